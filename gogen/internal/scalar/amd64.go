package scalar

import (
	"fmt"
	"slices"
	"strings"
)

// Assembly for amd64: its registers, its text, and sums. Operands and results pass by value on the
// stack, so that a method which calls it inlines and nothing escapes.

// registers are those that a function may use. BP is the frame pointer, and dynamic linking takes R15.
var registers = []string{"R8", "R9", "R10", "R11", "R12", "R13", "R14", "SI", "DI", "CX", "BX", "AX", "DX"}

// maxInRegisters is the most limbs of a struct that Go's compiler keeps in registers. It copies a
// larger one through memory, 16 bytes at a time.
const maxInRegisters = 4

// A listing is a run of instructions.
type listing []string

func (a *listing) op(mnemonic string, operands ...string) {
	*a = append(*a, strings.TrimSpace(fmt.Sprintf("%-7s %s", mnemonic, list(operands))))
}

func (a *listing) note(text string) { *a = append(*a, "", "// "+text) }

func (a *listing) call(macro string, arguments ...string) {
	*a = append(*a, macro+"("+list(arguments)+")")
}

// chained applies one instruction to the first pair of words, and its form with a carry to the rest.
func (a *listing) chained(first, rest string, from, to []string) {
	for i := range from {
		a.op(first, from[i], to[i])
		first = rest
	}
}

func (a *listing) each(mnemonic string, from, to []string) { a.chained(mnemonic, mnemonic, from, to) }

// declareMacro declares a macro of the assembly file. It goes before every function, or vet would
// take the arguments that it names for those of the function above it.
func (s *source) declareMacro(name, doc string, parameters []string, body listing) {
	d := s.declareIn(assemblyFile, name, "%s\n#define %s(%s) \\", doc, name, list(parameters))
	d.text.WriteString("\t" + strings.Join(body, "; \\\n\t") + "\n")
	s.decls = s.decls[:len(s.decls)-1]
	at := slices.IndexFunc(s.decls, func(d *decl) bool { return d.file == assemblyFile && strings.HasPrefix(d.name, "$p") })
	if at < 0 {
		at = len(s.decls)
	}
	s.decls = slices.Insert(s.decls, at, d)
}

// declareText declares a function of the assembly file, with so many bytes of arguments and results.
func (s *source) declareText(name, signature string, argumentBytes int, body listing) {
	s.declareIn(amd64File, name, "func %s%s", name, signature)
	d := s.declareIn(assemblyFile, name, "// func %[1]s%s\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d", name, signature, argumentBytes)
	for _, line := range body {
		if line != "" && !strings.HasSuffix(line, ":") {
			line = "\t" + line
		}
		d.text.WriteString(line + "\n")
	}
}

// argument lists the words of the argument or result that comes at this position.
func (l limbs) argument(name string, position int) []string {
	words := l.fieldNames()
	for i, field := range words {
		words[i] = fmt.Sprintf("%s_%s+%d(FP)", name, field, 8*(position*len(words)+i))
	}
	return words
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

// storeReduced returns the residue of t, which is less than twice the modulus, in z. Without a spare
// bit, t has one more register.
func (l limbs) storeReduced(a *listing, t, z []string) {
	t, top := t[:l.Words()], t[l.Words():]
	saved := copies(t, z, top...)
	a.note("Subtract the modulus, unless that borrows.")
	a.each("MOVQ", t, saved)
	a.chained("SUBQ", "SBBQ", l.modulusInMemory(), t)
	if len(top) > 0 {
		a.op("SBBQ", "$0", top[0])
	}
	a.each("CMOVQCS", saved, t)
	l.store(a, t, z)
}

// store returns t in z. A processor cannot forward two stores to one load, so words that the caller
// will copy in pairs are stored in pairs.
func (l limbs) store(a *listing, t, z []string) {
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
	words := l.Words()
	x, y, z := l.argument("x", 0), l.argument("y", 1), l.argument("z", 2)
	t := registers[:words]

	var a listing
	a.each("MOVQ", x, t)
	a.chained("ADDQ", "ADCQ", y, t)
	sum := t
	if !l.hasSpareBit() {
		sum = registers[:words+1]
		a.op("SBBQ", sum[words], sum[words])
		a.op("NEGQ", sum[words])
	}
	l.storeReduced(&a, sum, z)
	l.declareIn(amd64File, ".add", addHead+" return $pAdd(x, y) }")
	l.declareText("$pAdd", "(x, y $T) (z $T)", 24*words, a)

	a = nil
	a.each("MOVQ", x, t)
	a.chained("SUBQ", "SBBQ", y, t)
	a.note("Add the modulus, and keep the sum if that borrowed.")
	a.op("SBBQ", "DX", "DX")
	saved := copies(t, z, "DX")
	a.each("MOVQ", t, saved)
	a.chained("ADDQ", "ADCQ", l.modulusInMemory(), t)
	a.op("TESTQ", "DX", "DX")
	a.each("CMOVQEQ", saved, t)
	l.store(&a, t, z)
	l.declareIn(amd64File, ".sub", subHead+" return $pSub(x, y) }")
	l.declareText("$pSub", "(x, y $T) (z $T)", 24*words, a)
}
