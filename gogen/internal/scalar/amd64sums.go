package scalar

import (
	"fmt"
	"slices"
)

// Residues in amd64 assembly: how operands come and go, and sums.

// maxInRegisters is the most limbs of a struct that Go's compiler keeps in registers. It copies a
// larger one through memory, 16 bytes at a time, and again for each call that it inlines.
const maxInRegisters = 4

// A frame says where a function of assembly finds the words of its operands and puts its result.
type frame struct {
	x, y, z   []string
	signature string
	bytes     int
	inPlace   bool // x and y are pointers, held in CX and DI, and the result replaces x
}

// binaryFrame returns the frame for two operands. Pointers save copies of a struct that is in memory,
// but they take registers, and leave no room in the result for what the registers cannot hold.
func (l limbs) binaryFrame() frame {
	words := l.Words()
	if words <= maxInRegisters || 2*words+1 > len(registers) {
		return frame{l.argument("x", 0), l.argument("y", 1), l.argument("z", 2), "(x, y $T) (z $T)", 24 * words, false}
	}
	f := frame{signature: "(x, y *$T)", bytes: 16, inPlace: true}
	for i := range words {
		f.x, f.y = append(f.x, fmt.Sprintf("%d(CX)", 8*i)), append(f.y, fmt.Sprintf("%d(DI)", 8*i))
	}
	f.z = f.x
	return f
}

func (l limbs) unaryFrame() frame {
	return frame{x: l.argument("x", 0), z: l.argument("z", 1), signature: "(x $T) (z $T)", bytes: 16 * l.Words()}
}

// enter starts a function's body.
func (f frame) enter() (a listing) {
	if f.inPlace {
		a.op("MOVQ", "x+0(FP)", "CX")
		a.op("MOVQ", "y+8(FP)", "DI")
	}
	return a
}

// methodBody writes the Go that calls a function of two operands, and ends the method.
func (f frame) methodBody(function string) string {
	if f.inPlace {
		return "\n" + function + "(&x, &y)\nreturn x\n}"
	}
	return " return " + function + "(x, y) }"
}

func (l limbs) modulusInMemory() []string {
	words := make([]string, l.Words())
	for i := range words {
		words[i] = fmt.Sprintf("modulus<>+%d(SB)", 8*i)
	}
	return words
}

func (l limbs) hasSpareBit() bool { return l.size.BitLen() < 64*l.Words() }

func (l limbs) declareModulusData() {
	d := l.declareIn(assemblyFile, "modulus", "// The modulus, least significant word first.")
	for i, address := range l.modulusInMemory() {
		d.line("DATA %s/8, $0x%016x", address, limb(l.size, i))
	}
	d.line("GLOBL modulus<>(SB), RODATA|NOPTR, $%d", 8*l.Words())
}

// copies finds a place for a copy of each word of t: a register that is not busy, or else the result.
func copies(t, z []string, busy ...string) []string {
	free := slices.DeleteFunc(slices.Clone(registers), func(r string) bool {
		return slices.Contains(t, r) || slices.Contains(busy, r)
	})
	places := slices.Clone(z)
	copy(places, free)
	return places
}

// storeReduced returns the residue of t, which is less than twice the modulus. Without a spare bit,
// t has one more register.
func (l limbs) storeReduced(a *listing, f frame, t []string) {
	t, top := t[:l.Words()], t[l.Words():]
	saved := copies(t, f.z, top...)
	a.note("Subtract the modulus, unless that borrows.")
	a.each("MOVQ", t, saved)
	a.chained("SUBQ", "SBBQ", l.modulusInMemory(), t)
	if len(top) > 0 {
		a.op("SBBQ", "$0", top[0])
	}
	a.each("CMOVQCS", saved, t)
	l.store(a, f, t)
}

// store returns t. A processor cannot forward two stores to one load, so words that the caller
// will copy in pairs are stored in pairs.
func (l limbs) store(a *listing, f frame, t []string) {
	if f.inPlace {
		a.op("MOVQ", "x+0(FP)", "CX")
	}
	z := f.z
	for l.Words() > maxInRegisters && len(t) >= 2 {
		a.call("STORE_PAIR", t[0], t[1], z[0])
		t, z = t[2:], z[2:]
	}
	a.each("MOVQ", t, z)
	a.op("RET")
}

// declareAssemblyBasics declares what sums and products share.
func (l limbs) declareAssemblyBasics() {
	l.declareModulusData()
	var a listing
	a.op("MOVQ", "low", "X0")
	a.op("MOVQ", "high", "X1")
	a.op("PUNPCKLQDQ", "X1", "X0")
	a.op("MOVUPS", "X0", "to")
	l.declareMacro("STORE_PAIR", "// STORE_PAIR stores two words at once, as the caller will load them, lest its load stall.",
		[]string{"low", "high", "to"}, a)
}

// assemblySums declares add and sub for amd64. They need no extension of the instruction set.
func (l limbs) assemblySums() {
	words, f := l.Words(), l.binaryFrame()
	t := registers[:words]

	a := f.enter()
	a.each("MOVQ", f.x, t)
	a.chained("ADDQ", "ADCQ", f.y, t)
	sum := t
	if !l.hasSpareBit() {
		sum = registers[:words+1]
		a.op("SBBQ", sum[words], sum[words])
		a.op("NEGQ", sum[words])
	}
	l.storeReduced(&a, f, sum)
	l.declareIn(amd64File, ".add", addHead+"%s", f.methodBody("$pAdd"))
	l.declareText("$pAdd", f.signature, f.bytes, a)

	a = f.enter()
	a.each("MOVQ", f.x, t)
	a.chained("SUBQ", "SBBQ", f.y, t)
	a.note("Add the modulus, and keep the sum if that borrowed.")
	a.op("SBBQ", "DX", "DX")
	saved := copies(t, f.z, "DX")
	a.each("MOVQ", t, saved)
	a.chained("ADDQ", "ADCQ", l.modulusInMemory(), t)
	a.op("TESTQ", "DX", "DX")
	a.each("CMOVQEQ", saved, t)
	l.store(&a, f, t)
	l.declareIn(amd64File, ".sub", subHead+"%s", f.methodBody("$pSub"))
	l.declareText("$pSub", f.signature, f.bytes, a)
}
