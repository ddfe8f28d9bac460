package scalar

import (
	"fmt"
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
// enough to repay passing its operands in memory.
func (l limbs) hasAssemblyProducts() bool {
	return l.Words() > 2 && l.accumulatorWords() <= len(registers)-3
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
	a.op("MOVQ", "$"+literal(-wordInverse(l.size)), "DX")
	a.op("IMULQ", t[0], "DX")
	a.op("XORL", "AX", "AX")
	zero, overflows := t[0], false
	for j := range t {
		low, high := zero, zero
		switch word := limb(l.size, j); word {
		case 0:
		case 1:
			low = "DX"
		default:
			a.op("MULXQ", l.modulusInMemory()[j], "AX", "BX")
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
	var row, reduce listing
	row.op("MOVQ", "word", "DX")
	addRow(&row, l.argument("y", 1), t)
	l.declareMacro("ADD_ROW", "// ADD_ROW adds word times y to t. The low halves of the products carry in OF, and the high in CF.",
		append([]string{"word"}, t...), row)
	l.clearLowWord(&reduce, t)
	l.declareMacro("REDUCE", "// REDUCE adds to t the multiple of the modulus that clears t0.", t, reduce)

	x, y := l.argument("x", 0), l.argument("y", 1)
	l.declareIn(amd64File, ".mul", "// mul returns x * y."+mulSignature+" return $pMul(x, y) }")
	l.declareIn(otherFile, ".mul", "// mul returns x * y."+mulSignature+" return $pMulGeneric(x, y) }")
	l.declareRounds("$pMul", "(x, y $T) (z $T)", 2, func(a *listing, i int, t []string) {
		if i > 0 {
			a.call("ADD_ROW", append([]string{x[i]}, t...)...)
			return
		}
		a.op("MOVQ", x[0], "DX")
		firstRow(a, y, t)
	})

	l.declareIn(otherFile, ".square", "// square returns x * x."+squareSignature+" return $pSquareGeneric(x) }")
	if l.size.BitLen() > 64*l.Words()-2 {
		l.declareIn(amd64File, ".square", "// square returns x * x."+squareSignature+" return $pMul(x, x) }")
		return
	}
	l.declareIn(amd64File, ".square", "// square returns x * x."+squareSignature+" return $pSquare(x) }")
	l.declareRounds("$pSquare", "(x $T) (z $T)", 1, l.squareRow)
}

// squareRow adds word i of x times itself and twice the words above it, so that no product is made
// twice. The accumulator can then reach three times the modulus, which takes two spare bits.
func (l limbs) squareRow(a *listing, i int, t []string) {
	x := l.argument("x", 0)
	doubled := copies(t, l.argument("z", 1), "AX", "BX", "DX") // word j+1 of 2x, from j = 0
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

// declareRounds declares a Montgomery product of so many operands, given the row that each round adds.
func (l limbs) declareRounds(name, signature string, operands int, row func(a *listing, i int, t []string)) {
	var a listing
	a.op("CMPB", "·$pHasADX(SB)", "$0")
	a.op("JEQ", "generic")
	t := registers[:l.accumulatorWords()]
	for i := range l.Words() {
		row(&a, i, t)
		a.call("REDUCE", t...)
		t = slices.Concat(t[1:], t[:1])
	}
	l.storeReduced(&a, t[:len(t)-1], l.argument("z", operands))
	a = append(a, "", "generic:")
	a.op("JMP", "·"+name+"Generic(SB)")
	l.declareText(name, signature, 8*l.Words()*(operands+1), a)
	l.declareIn(amd64File, name, "var _, _ = $pHasADX, %sGeneric // used by the assembly", name)
}

func declareADXTest(s *source) {
	s.declareIn(amd64File, "$pHasADX", `// $pHasADX tells whether the processor has MULX, ADCX and ADOX. If not, the assembly jumps to Go.
		var $pHasADX = $pProbeADX()`)
	var a listing
	a.op("MOVB", "$0", "ok+0(FP)")
	a.op("XORL", "AX", "AX")
	a.op("CPUID")
	a.op("CMPL", "AX", "$7")
	a.op("JLT", "done")
	a.note("In leaf 7, bit 8 of BX is BMI2 and bit 19 is ADX.")
	a.op("MOVL", "$7", "AX")
	a.op("XORL", "CX", "CX")
	a.op("CPUID")
	a.op("NOTL", "BX")
	a.op("TESTL", "$(1<<8 | 1<<19)", "BX")
	a.op("SETEQ", "ok+0(FP)")
	a = append(a, "", "done:")
	a.op("RET")
	s.declareText("$pProbeADX", "() (ok bool)", 1, a)
}
