package scalar

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// A number is a non-negative integer in unrolled code. Knowing its bound is what lets a chain of
// carries stop early, and so what makes a spare bit of the modulus pay.
type number struct {
	limbs []string // Go expressions, least significant first; "" is known to be 0
	max   *big.Int
}

func (n number) limb(i int) string {
	if i < len(n.limbs) {
		return n.limbs[i]
	}
	return ""
}

// split returns n modulo 2^(64*words), and the quotient.
func (n number) split(words int) (low, high number) {
	words = min(words, len(n.limbs))
	return number{n.limbs[:words], ones(64 * words)}, number{n.limbs[words:], above(n.max, 64*words)}
}

// A chain writes the straight-line body of a function.
type chain struct {
	*decl
	declared map[string]bool
}

func newChain(d *decl) *chain { return &chain{d, map[string]bool{"_": true}} }

// assign writes an assignment, which declares any variable that is new.
func (c *chain) assign(variables, format string, args ...any) {
	operator := "="
	for name := range strings.SplitSeq(variables, ", ") {
		if !c.declared[name] {
			operator = ":="
		}
		c.declared[name] = true
	}
	c.line("%s %s %s", variables, operator, fmt.Sprintf(format, args...))
}

func orZero(expr string) string {
	if expr == "" {
		return "0"
	}
	return expr
}

// variables names the limbs of a result, from a first index upward.
func variables(stem string, first int) func(int) string {
	return func(i int) string { return fmt.Sprint(stem, first+i) }
}

// add writes a + b into variables, in as many words as the bound on the sum needs.
func (c *chain) add(name func(int) string, a, b number, bound *big.Int) number {
	return number{c.addWords(name, a, b, wordsFor(bound.BitLen())), bound}
}

// addWords writes the low count words of a + b.
func (c *chain) addWords(name func(int) string, a, b number, count int) []string {
	sum := make([]string, count)
	carry := ""
	for i := range sum {
		x, y := a.limb(i), b.limb(i)
		if x == "" {
			x, y = y, x
		}
		if carry == "" && y == "" {
			sum[i] = x
			// A limb that passes through must not stay in a variable that the next row overwrites.
			if x != "" && x != name(i) && name(i) != "_" {
				sum[i] = name(i)
				c.assign(name(i), "%s", x)
			}
			continue
		}
		sum[i] = name(i)
		if x == "" {
			c.assign(name(i), "c")
			carry = ""
			continue
		}
		out := "c"
		if i == count-1 {
			out = "_"
		}
		c.assign(name(i)+", "+out, "bits.Add64(%s, %s, %s)", x, orZero(y), orZero(carry))
		carry = "c"
	}
	return sum
}

// A factor is one word of a multiplicand: a Go expression, and its value if that is a constant.
type factor struct {
	expr     string
	constant bool
	value    uint64
}

func variableFactors(limbs []string) []factor {
	factors := make([]factor, len(limbs))
	for i, expr := range limbs {
		factors[i] = factor{expr: expr}
	}
	return factors
}

// row writes the product of one word and a multiplicand into l0, l1 and so on. The bound is the
// product's. Constant words that are 0 or a power of two cost no multiplication.
func (c *chain) row(multiplier string, multiplicand []factor, bound *big.Int) number {
	return c.rowInto(variables("l", 0), multiplier, multiplicand, bound)
}

// addRow writes t + multiplier*multiplicand*2^(64i) into the variables from ti upward, since the
// words of t below i are finished. The bounds are the product's and the sum's.
func (c *chain) addRow(t number, i int, multiplier string, multiplicand []string, rowBound, bound *big.Int) number {
	low, high := t.split(i)
	var sum number
	if len(high.limbs) == 0 {
		sum = c.rowInto(variables("t", i), multiplier, variableFactors(multiplicand), rowBound)
	} else {
		sum = c.add(variables("t", i), high, c.row(multiplier, variableFactors(multiplicand), rowBound), above(bound, 64*i))
	}
	return number{slices.Concat(low.limbs, sum.limbs), bound}
}

func (c *chain) rowInto(name func(int) string, multiplier string, multiplicand []factor, bound *big.Int) number {
	count := wordsFor(bound.BitLen())
	low, high := make([]string, count+1), make([]string, count+1)
	for i, f := range multiplicand[:min(count, len(multiplicand))] {
		h, l := fmt.Sprint("h", i), name(i)
		if len(multiplicand) == 1 {
			h = name(1)
		}
		switch shift := bits.TrailingZeros64(f.value); {
		case f.constant && f.value == 0:
			continue
		case f.constant && f.value == 1:
			h, l = "", multiplier
		case i+1 == count:
			c.assign(l, "%s * %s", multiplier, f.expr)
		case f.constant && f.value == 1<<shift:
			c.assign(h+", "+l, "%[1]s>>%d, %[1]s<<%[3]d", multiplier, 64-shift, shift)
		default:
			c.assign(h+", "+l, "bits.Mul64(%s, %s)", multiplier, f.expr)
		}
		low[i], high[i+1] = l, h
	}
	// Below the first word where two halves overlap there is nothing to add.
	var product []string
	for i := 0; i < count && (low[i] == "" || high[i] == ""); i++ {
		product = append(product, low[i]+high[i])
	}
	first := len(product)
	upper := func(i int) string { return name(first + i) }
	rest := c.addWords(upper, number{limbs: low[first:]}, number{limbs: high[first:]}, count-first)
	return number{append(product, rest...), bound}
}
