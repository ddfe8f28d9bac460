package scalar

import (
	"fmt"
	"math/big"
)

// Unrolled products of limbs. Variable ti holds the word of weight 2^(64i).

const squareSignature = `
	func (x $T) square() $T {`

var maxWord = ones(64)

// maxLimb bounds word i of a reduced element.
func (l limbs) maxLimb(i int) *big.Int {
	if i < l.Words()-1 {
		return maxWord
	}
	return above(minus(l.size, one), 64*i)
}

// product writes x * y in full.
func (l limbs) product(c *chain) number {
	x, y := l.operand("x"), l.operand("y")
	t := number{max: new(big.Int)}
	for i, word := range x.limbs {
		row := times(l.maxLimb(i), y.max)
		bound := plus(t.max, shifted(row, 64*i))
		if i == len(x.limbs)-1 {
			bound = times(x.max, y.max)
		}
		t = c.addRow(t, i, word, y.limbs, row, bound)
		c.line("")
	}
	return t
}

// squared writes x * x in full, with each product of two different words made once.
func (l limbs) squared(c *chain) number {
	x := l.operand("x")
	c.line("// The products of different words.")
	t := number{[]string{""}, new(big.Int)}
	for i, word := range x.limbs[:len(x.limbs)-1] {
		_, rest := x.split(i + 1)
		row := times(maxWord, rest.max)
		t = c.addRow(t, 2*i+1, word, rest.limbs, row, plus(t.max, shifted(row, 64*(2*i+1))))
	}
	c.line("\n// Twice those, and the squares of the words.")
	bound := times(x.max, x.max)
	twice := shifted(t.max, 1)
	if twice.Cmp(bound) > 0 {
		twice = bound
	}
	t = c.add(variables("t", 0), t, t, twice)
	var squares number
	for i, word := range x.limbs {
		high, low := fmt.Sprint("h", i), fmt.Sprint("l", i)
		if i == 0 {
			low = "t0"
		}
		if 2*i+1 == wordsFor(bound.BitLen()) {
			c.assign(low, "%s * %[1]s", word)
		} else {
			c.assign(high+", "+low, "bits.Mul64(%s, %[1]s)", word)
		}
		squares.limbs = append(squares.limbs, low, high)
	}
	t = c.add(variables("t", 0), t, squares, bound)
	c.line("")
	return t
}

// montgomeryStep writes (t + m*n) / 2^64, for the word m that makes it exact. The low word of t is
// in variable number i of the stem.
func (l limbs) montgomeryStep(c *chain, t number, stem string, i int) number {
	n, bound := l.size, above(plus(t.max, times(maxWord, l.size)), 64)
	if limb(n, 0) == 1<<64-1 {
		// Then m is the low word of t, and t + m*n is t - m + m*(n+1): the low word just goes.
		rest := above(plus(n, one), 64)
		var factors []factor
		for j := range wordsFor(rest.BitLen()) {
			factors = append(factors, factor{literal(limb(rest, j)), true, limb(rest, j)})
		}
		_, high := t.split(1)
		return c.add(variables(stem, i+1), high, c.row(t.limbs[0], factors, times(maxWord, rest)), bound)
	}
	c.assign("m", "%s * $pNegInverse", t.limbs[0])
	var factors []factor
	for j := range l.Words() {
		factors = append(factors, factor{fmt.Sprint("$pN", j), true, limb(n, j)})
	}
	row := c.row("m", factors, times(maxWord, n))
	name := func(j int) string {
		if j == 0 {
			return "_"
		}
		return fmt.Sprint(stem, i+j)
	}
	return number{c.addWords(name, t, row, 1+wordsFor(bound.BitLen()))[1:], bound}
}

func (l limbs) declareNegInverse() {
	l.declare("$pNegInverse", `// $pNegInverse is -1/modulus, modulo 2^64.
		const $pNegInverse = %s`, literal(-wordInverse(l.size)))
}

// A heading is how a product is declared: as the method, or as the function that assembly falls back on.
type heading struct{ name, title, signature string }

func method(name, signature string) heading { return heading{name, name[1:], signature} }

func function(name, parameters string) heading {
	return heading{name, name, fmt.Sprintf("\nfunc %s(%s $T) $T {", name, parameters)}
}

func (l limbs) montgomeryProducts() {
	l.declareNegInverse()
	x, y := l.operand("x"), l.operand("y")
	mul, square := method(".mul", mulSignature), method(".square", squareSignature)
	if l.hasAssemblyProducts() {
		l.assemblyProducts()
		mul, square = function("$pMulGeneric", "x, y"), function("$pSquareGeneric", "x")
	}
	c := newChain(l.declare(mul.name, `// %s returns x * y, by Montgomery's method. Each round adds y times a word of x, and then
		// the multiple of the modulus that clears the lowest word, which is dropped.%s`, mul.title, mul.signature))
	t := number{max: new(big.Int)}
	for i, word := range x.limbs {
		factors, bound := variableFactors(y.limbs), times(maxWord, y.max)
		if i == 0 {
			t = c.rowInto(variables("t", 0), word, factors, bound)
		} else {
			c.line("")
			t = c.add(variables("t", i), t, c.row(word, factors, bound), plus(t.max, bound))
		}
		t = l.montgomeryStep(c, t, "t", i)
	}
	l.returnReduced(c, t)

	c = newChain(l.declare(square.name, "// %s returns x * x, making each product of two words once.%s", square.title, square.signature))
	low, high := l.squared(c).split(l.Words())
	c.line("// Divide the low half by the radix, a word at a time, and add the high half.")
	for i := range l.Words() {
		low = l.montgomeryStep(c, low, "r", i)
		c.line("")
	}
	l.returnReduced(c, c.add(variables("t", l.Words()), low, high, plus(low.max, high.max)))
}

// A folding reduces a product modulo n = 2^k - gap in two steps: at the boundary of the words, where
// 2^(64*words) is wordGap, and then at bit k.
type folding struct {
	k            int
	gap, wordGap *big.Int
	once, twice  *big.Int // bounds on the value after each step
}

func foldingOf(n *big.Int) folding {
	k, width := n.BitLen(), 64*wordsBelow(n)
	f := folding{k: k, gap: minus(pow2(k), n)}
	f.wordGap = shifted(f.gap, width-k)
	f.once = plus(ones(width), times(above(times(n, n), width), f.wordGap))
	f.twice = plus(ones(k), times(above(f.once, k), f.gap))
	return f
}

// foldable reports whether n is so near a power of two that each step multiplies by one word, and
// one subtraction finishes.
func foldable(n *big.Int) bool {
	f := foldingOf(n)
	return f.wordGap.IsUint64() && above(f.once, f.k).IsUint64() && f.twice.Cmp(shifted(n, 1)) < 0
}

func (l limbs) foldedProducts() {
	f := foldingOf(l.size)
	c := newChain(l.declare(".mul", "// mul returns x * y. The modulus is 2^%d - %v, so high bits fold onto low ones."+mulSignature, f.k, f.gap))
	l.returnFolded(c, f, l.product(c))
	c = newChain(l.declare(".square", "// square returns x * x, making each product of two words once."+squareSignature))
	l.returnFolded(c, f, l.squared(c))
}

func (l limbs) returnFolded(c *chain, f folding, product number) {
	words := l.Words()
	t, high := product.split(words)
	c.line("// 2^%d is %v.", 64*words, f.wordGap)
	row := c.row(literal(f.wordGap.Uint64()), variableFactors(high.limbs), times(high.max, f.wordGap))
	t = c.add(variables("t", 0), t, row, plus(t.max, row.max))

	c.line("\n// Once more, for what is left above %d bits.", f.k)
	top, used := t.limb(words), f.k%64
	if used != 0 {
		last := t.limbs[words-1]
		c.assign("top", "%s<<%d | %s>>%d", top, 64-used, last, used)
		c.line("%s &= 1<<%d - 1", last, used)
		top = "top"
	}
	t, _ = t.split(words)
	gap := factor{literal(f.gap.Uint64()), true, f.gap.Uint64()}
	row = c.row(top, []factor{gap}, times(above(f.once, f.k), f.gap))
	l.returnReduced(c, c.add(variables("t", 0), t, row, f.twice))
}

func (l limbs) maskedProducts() {
	defer declareSquareByMul(l.source)
	c := newChain(l.declare(".mul", "// mul returns x * y."+mulSignature))
	if l.Words() > maxUnrolled {
		l.declareSchoolbook()
		c.line("a, b := x.number(), y.number()\nvar t [$N]uint64\n$pSchoolbook(t[:], a[:], b[:])")
		l.returnMasked(c.decl, numbered("t[%d]", l.Words()))
		return
	}
	x, y := l.operand("x"), l.operand("y")
	t := number{max: new(big.Int)}
	for i, word := range x.limbs {
		t = c.addRow(t, i, word, y.limbs, ones(64*(l.Words()-i)), ones(64*l.Words()))
		c.line("")
	}
	l.returnMasked(c.decl, t.limbs)
}
