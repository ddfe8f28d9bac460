package scalar

import (
	"fmt"
	"math/bits"
	"slices"
)

// Montgomery products for amd64. MULX leaves the flags alone, and ADCX and ADOX each use one of them,
// so the low and the high halves of a row of products are added in two chains at once.
//
// DX holds the multiplier, and AX and BX a product. The accumulator has the other registers. A round
// clears its lowest word, whose register then becomes the highest.

// accumulatorWords is how many words the accumulator has in the middle of a round.
func (l limbs) accumulatorWords() int {
	if l.hasSpareBit() {
		return l.Words() + 1
	}
	return l.Words() + 2
}

// hasAssemblyProducts reports whether the accumulator fits the registers, and the product is long
// enough to repay passing its operands in memory. It is not when reduction is nearly free.
func (l limbs) hasAssemblyProducts() bool {
	multiplications := 0
	for j := range l.Words() {
		if bits.OnesCount64(limb(plus(l.size, one), j)) > 1 {
			multiplications++
		}
	}
	nearlyFree := limb(l.size, 0) == 1<<64-1 && multiplications <= 1 && l.Words() <= maxInRegisters
	return l.Words() > 2 && !nearlyFree && l.accumulatorWords() <= len(registers)-3
}

// firstRow sets t to DX times y.
func firstRow(a *listing, y, t []string) {
	a.op("MULXQ", y[0], t[0], t[1])
	add := "ADDQ"
	for j := 1; j < len(y); j++ {
		a.op("MULXQ", y[j], "AX", t[j+1])
		a.op(add, "AX", t[j])
		add = "ADCQ"
	}
	a.op("ADCQ", "$0", t[len(y)])
	for _, top := range t[len(y)+1:] {
		a.op("XORQ", top, top)
	}
}

// addRow adds DX times y to t, whose last word is 0.
func addRow(a *listing, y, t []string) {
	top := t[len(t)-1]
	a.op("XORQ", top, top)
	for j := range y {
		a.op("MULXQ", y[j], "AX", "BX")
		a.op("ADOXQ", "AX", t[j])
		if t[j+1] == top {
			a.op("ADCXQ", top, "BX")
			a.op("ADOXQ", "BX", top)
			return
		}
		a.op("ADCXQ", "BX", t[j+1])
	}
	a.op("ADOXQ", top, t[len(y)])
	a.op("ADCXQ", top, top)
	a.op("MOVL", "$0", "AX")
	a.op("ADOXQ", "AX", top)
}

// clearLowWord adds to t the multiple of the modulus that makes its first word 0. From then on that
// word serves as the 0 with which a carry is added.
func (l limbs) clearLowWord(a *listing, t []string) {
	n, words := l.size, l.modulusInMemory()
	if limb(n, 0) == 1<<64-1 {
		// The multiplier m is the first word itself, so add m*(n+1) and subtract m.
		a.op("MOVQ", t[0], "DX")
		a.op("XORQ", t[0], t[0])
		n = plus(n, one)
	} else {
		a.op("MOVQ", "$"+literal(-wordInverse(n)), "DX")
		a.op("IMULQ", t[0], "DX")
		a.op("XORL", "AX", "AX")
	}
	zero, overflows := t[0], false
	for j := int(n.TrailingZeroBits() / 64); j < len(t); j++ {
		low, high := zero, zero
		switch word := limb(n, j); {
		case word == 0:
		case word == 1:
			low = "DX"
		case word != limb(l.size, j):
			a.op("MOVQ", "$"+literal(word), "AX")
			words[j] = "AX"
			fallthrough
		default:
			a.op("MULXQ", words[j], "AX", "BX")
			low, high, overflows = "AX", "BX", true
		}
		a.op("ADCXQ", low, t[j])
		if overflows && j+1 < len(t) {
			a.op("ADOXQ", high, t[j+1])
		}
	}
}

// assemblyProducts declares mul and square for amd64, which fall back on $pMulGeneric and $pSquareGeneric.
func (l limbs) assemblyProducts() {
	declareADXTest(l.source)
	t := numbered("t%d", l.accumulatorWords())
	var reduce listing
	l.clearLowWord(&reduce, t)
	l.declareMacro("REDUCE", "// REDUCE adds to t the multiple of the modulus that clears t0.", t, reduce)
	l.assemblyMul()

	const head = "// square returns x * x." + squareSignature
	l.declareIn(otherFile, ".square", head+" return $pSquareGeneric(x) }")
	if l.size.BitLen() > 64*l.Words()-2 {
		l.declareIn(amd64File, ".square", head+" return x.mul(x) }")
		return
	}
	var a listing
	f := l.unaryFrame()
	l.rounds(&a, f, l.squareRow)
	l.declareIn(amd64File, ".square", head+" return $pSquare(x) }")
	l.declareText("$pSquare", f.signature, f.bytes, l.guarded("$pSquare", "$pHasADX", "$pSquareGeneric", a))
}

func (l limbs) assemblyMul() {
	f := l.binaryFrame()
	a, y := f.enter(), f.y
	if !f.inPlace {
		// MULX is quicker from a register, so those that are free hold words of y.
		y = slices.Clone(f.y)
		held := copy(y, registers[l.accumulatorWords():len(registers)-3])
		a.each("MOVQ", f.y[:held], y)
	}
	t := numbered("t%d", l.accumulatorWords())
	var row listing
	row.op("MOVQ", "word", "DX")
	addRow(&row, y, t)
	l.declareMacro("ADD_ROW", "// ADD_ROW adds word times y to t. The low halves of the products carry in OF, and the high in CF.",
		append([]string{"word"}, t...), row)
	l.rounds(&a, f, func(a *listing, i int, t []string) {
		if i > 0 {
			a.call("ADD_ROW", append([]string{f.x[i]}, t...)...)
			return
		}
		a.op("MOVQ", f.x[0], "DX")
		firstRow(a, y, t)
	})

	const head = "// mul returns x * y." + mulSignature
	l.declareIn(otherFile, ".mul", head+" return $pMulGeneric(x, y) }")
	l.declareIn(amd64File, ".mul", head+"%s", f.methodBody("$pMul"))
	fallback := "$pMulGeneric"
	if f.inPlace {
		fallback = "$pMulInPlace"
		l.declareIn(amd64File, fallback, "func $pMulInPlace(x, y *$T) { *x = $pMulGeneric(*x, *y) }")
	}
	l.declareText("$pMul", f.signature, f.bytes, l.guarded("$pMul", "$pHasADX", fallback, a))
}

// squareRow adds word i of x times itself and twice the words above it, so that no product is made
// twice. The accumulator can then reach three times the modulus, which takes two spare bits.
func (l limbs) squareRow(a *listing, i int, t []string) {
	f := l.unaryFrame()
	x := f.x
	doubled := copies(t, f.z, "AX", "BX", "DX") // word j+1 of 2x, from j = 0
	if i == 0 {
		a.note("Double the words of x above the first.")
		add := "ADDQ"
		for j, place := range doubled[:len(x)-1] {
			through := place
			if !slices.Contains(registers, place) {
				through = "AX"
			}
			a.op("MOVQ", x[j+1], through)
			a.op(add, through, through)
			if through != place {
				a.op("MOVQ", through, place)
			}
			add = "ADCQ"
		}
	}
	factors := append([]string{"DX"}, doubled[i:len(x)-1]...)
	a.note(fmt.Sprintf("Word %d of x, times itself and twice what is above it.", i))
	a.op("MOVQ", x[i], "DX")
	if i == 0 {
		firstRow(a, factors, t)
		return
	}
	if len(factors) > 1 {
		a.op("ANDQ", "$-2", factors[1]) // the bit that came from word i
	}
	addRow(a, factors, t[i:])
}

// rounds ends the body of a Montgomery product, given the row that each round adds.
func (l limbs) rounds(a *listing, f frame, row func(a *listing, i int, t []string)) {
	t := registers[:l.accumulatorWords()]
	for i := range l.Words() {
		row(a, i, t)
		a.call("REDUCE", t...)
		t = slices.Concat(t[1:], t[:1])
	}
	l.storeReduced(a, f, t[:len(t)-1])
}
