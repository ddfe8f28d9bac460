package scalar

import (
	"fmt"
	"math/big"
)

// Residues of several words, as fields of a struct, since Go keeps no array in registers.

// maxUnrolled is the most limbs for which arithmetic is written without loops.
const maxUnrolled = 9

// limbs writes the arithmetic modulo a number of several words.
type limbs struct{ *source }

// limbResidues chooses the representation for a modulus n > 2^64.
func limbResidues(n *big.Int) (radix *big.Int, declare func(*source)) {
	words := wordsBelow(n)
	sums, products := limbs.unrolledSums, limbs.barrettProducts
	switch {
	case isPowerOfTwo(n):
		sums, products = limbs.maskedSums, limbs.maskedProducts
	case words <= maxUnrolled && foldable(n):
		products = limbs.foldedProducts
	case words <= maxUnrolled && n.Bit(0) == 1:
		radix, products = pow2(64*words), limbs.montgomeryProducts
	case n.Bit(0) == 1:
		radix, products = pow2(64*words), limbs.loopedMontgomeryProducts
	}
	if words > maxUnrolled && !isPowerOfTwo(n) {
		sums = limbs.loopedSums
	}
	return radix, func(s *source) {
		l := limbs{s}
		s.fields = list(s.fieldNames()) + " uint64"
		l.modulus()
		sums(l)
		declareNegAndDouble(s)
		products(l)
		declareResidueInverse(s)
		l.conversions()
	}
}

func (l limbs) modulus() {
	if isPowerOfTwo(l.size) {
		return
	}
	words := literals(l.size, l.Words())
	if l.Words() <= maxUnrolled {
		d := l.declare("$pN0", "// The words of the modulus, least significant first.\nconst (")
		for i, word := range words {
			d.line("$pN%d = %s", i, word)
		}
		d.line(")")
		words = numbered("$pN%d", l.Words())
		d.others = words[1:]
	}
	l.declare("$pModulus", "var $pModulus = [$N]uint64%s", braced(words))
}

// operand returns the limbs of a reduced variable.
func (l limbs) operand(variable string) number {
	return number{l.limbsOf(variable), minus(l.size, one)}
}

// subtract writes the low words of a - b into variables, and leaves the borrow in c.
func (l limbs) subtract(c *chain, name func(int) string, a, b []string) []string {
	difference := make([]string, l.Words())
	borrow := "0"
	for i := range difference {
		difference[i] = name(i)
		c.assign(name(i)+", c", "bits.Sub64(%s, %s, %s)", a[i], b[i], borrow)
		borrow = "c"
	}
	return difference
}

// returnCorrected ends a function with t, plus the modulus if there was a borrow.
func (l limbs) returnCorrected(c *chain, t []string) {
	c.assign("mask", "-c")
	masked := numbered("$pN%d&mask", l.Words())
	for i := range masked {
		switch limb(l.size, i) {
		case 0:
			masked[i] = ""
		case 1<<64 - 1:
			masked[i] = "mask"
		}
	}
	t = c.addWords(func(i int) string { return t[i] }, number{limbs: t}, number{limbs: masked}, l.Words())
	c.line("return $T%s\n}", braced(t))
}

// returnReduced ends a function with the residue of t, which is in variables and less than twice the modulus.
func (l limbs) returnReduced(c *chain, t number) {
	c.line("\n// Subtract the modulus, and add it back if that borrows.")
	difference := l.subtract(c, func(i int) string { return t.limbs[i] }, t.limbs, numbered("$pN%d", l.Words()))
	if top := t.limb(l.Words()); top != "" {
		c.assign("_, c", "bits.Sub64(%s, 0, c)", top)
	}
	l.returnCorrected(c, difference)
}

func (l limbs) unrolledSums() {
	x, y := l.operand("x"), l.operand("y")
	l.declareAssemblyBasics()
	file := mainFile
	if l.Words() > maxInRegisters {
		l.assemblySums()
		file = otherFile
	}
	c := newChain(l.declareIn(file, ".add", addHead))
	l.returnReduced(c, c.add(variables("t", 0), x, y, plus(x.max, y.max)))

	c = newChain(l.declareIn(file, ".sub", subHead))
	difference := l.subtract(c, variables("t", 0), x.limbs, y.limbs)
	c.line("\n// Add the modulus if that borrowed.")
	l.returnCorrected(c, difference)
}

// returnMasked ends a function with t modulo a power of two.
func (l limbs) returnMasked(d *decl, t []string) {
	if bits := bitsBelow(l.size) % 64; bits != 0 {
		t[len(t)-1] += fmt.Sprintf(" & (1<<%d - 1)", bits)
	}
	d.line("return $T%s\n}", braced(t))
}

func (l limbs) maskedSums() {
	x, y := l.operand("x"), l.operand("y")
	c := newChain(l.declare(".add", addHead))
	l.returnMasked(c.decl, c.addWords(variables("t", 0), x, y, l.Words()))

	c = newChain(l.declare(".sub", subHead))
	last := l.Words() - 1
	borrow := "0"
	for i := range last {
		c.assign(fmt.Sprintf("t%d, c", i), "bits.Sub64(%s, %s, %s)", x.limbs[i], y.limbs[i], borrow)
		borrow = "c"
	}
	c.assign(fmt.Sprintf("t%d, _", last), "bits.Sub64(%s, %s, c)", x.limbs[last], y.limbs[last])
	l.returnMasked(c.decl, numbered("t%d", l.Words()))
}

func (l limbs) conversions() {
	if l.radix == nil {
		declarePlainLimbs(l.source)
		return
	}
	l.layout = fmt.Sprintf("is held in Montgomery form, as the residue times 2^%d, low word first", 64*l.Words())
	l.declare(".number", `// number returns the residue of x, least significant word first.
		func (x $T) number() [$N]uint64 {
			x = x.mul($T{l0: 1})
			return [$N]uint64%s
		}`, braced(l.limbsOf("x")))
	l.declare("$pFromNumber", `// $pFromNumber returns the element whose residue is n, which must be less than the modulus.
		func $pFromNumber(n [$N]uint64) $T {
			radixSquared := %s
			return $T%s.mul(radixSquared)
		}`, l.element(l.radix), braced(numbered("n[%d]", l.Words())))
}
