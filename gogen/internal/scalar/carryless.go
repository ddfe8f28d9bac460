package scalar

import (
	"fmt"
	"math/big"
	"strings"
)

// Products of polynomials over GF(2): by integer multiplication in Go, and by PCLMULQDQ on amd64.

// carrylessProduct declares the product of polynomials, before reduction.
func (p packed) carrylessProduct() {
	name := "$pProduct"
	if p.degree > 32 && p.Words() <= maxUnrolled {
		p.assemblyProduct()
		name = "$pProductGeneric"
	}
	_, result := p.wide()
	d := p.declare(name, `// %s returns the product of x and y as polynomials.
		func %[1]s(x, y $T) (%s) {`, name, result)
	switch {
	case p.degree <= 32:
		d.line("return $pCarryless(x.v, y.v)\n}")
	case p.Words() == 1:
		d.line("c1, c0 = $pCarryless(x.v, y.v)\nreturn c0, c1\n}")
	default:
		d.line(`for i, a := range x.number() {
				for j, b := range y.number() {
					hi, lo := $pCarryless(a, b)
					c[i+j] ^= lo
					c[i+j+1] ^= hi
				}
			}
			return c
		}`)
	}
	p.wordProduct()
}

func (p packed) wordProduct() {
	// A column of an integer product sums at most width/stride bits, and that must be below 2^stride.
	width, stride := min(p.degree, 64), 2
	for (width+stride-1)/stride >= 1<<stride {
		stride++
	}
	results := "hi, lo"
	if width <= 32 {
		results = "lo"
	}
	c := newChain(p.declare("$pCarryless", `// $pCarryless multiplies two polynomials of up to %d bits. It splits each into %d integers whose bits
		// are so far apart that, in their products, no carry reaches the next bit that counts.
		func $pCarryless(a, b uint64) (%s uint64) {`, width, stride, results))
	comb := new(big.Int)
	for i := 0; i < 64; i += stride {
		comb.SetBit(comb, i, 1)
	}
	masks := numbered("m%d", stride)
	c.line("const (")
	for i, mask := range masks {
		c.line("%s = 0x%016x", mask, limb(shifted(comb, i), 0))
	}
	c.line(")")
	c.assign(list(numbered("a%d", stride)), "%s", list(numbered("a&m%d", stride)))
	c.assign(list(numbered("b%d", stride)), "%s", list(numbered("b&m%d", stride)))
	for k := range stride {
		var terms []string
		for i := range stride {
			j := (k - i + stride) % stride
			terms = append(terms, fmt.Sprintf("a%d*b%d", i, j))
			if width > 32 {
				c.assign(fmt.Sprintf("h%d, l%[1]d", i), "bits.Mul64(a%d, b%d)", i, j)
			}
		}
		if width > 32 {
			terms = numbered("l%d", stride)
			c.line("hi |= (%s) & m%d", strings.Join(numbered("h%d", stride), " ^ "), (k+64*(stride-1))%stride)
		}
		c.line("lo |= (%s) & m%d", strings.Join(terms, " ^ "), k)
	}
	c.line("return %s\n}", results)
}

// assemblyProduct sums the products of words column by column, in X0.
func (p packed) assemblyProduct() {
	declareCLMULTest(p.source)
	var term, a listing
	term.op("MOVQ", "a", "X1")
	term.op("MOVQ", "b", "X2")
	term.op("PCLMULQDQ", "$0", "X2", "X1")
	term.op("PXOR", "X1", "X0")
	p.declareMacro("ADD_PRODUCT", "// ADD_PRODUCT adds the product of two words to X0.", []string{"a", "b"}, term)

	words := p.Words()
	x, y := p.argument("x", 0), p.argument("y", 1)
	a.op("PXOR", "X0", "X0")
	for k := range 2 * words {
		for i := max(0, k-words+1); i <= min(k, words-1); i++ {
			a.call("ADD_PRODUCT", x[i], y[k-i])
		}
		switch {
		case words == 1:
			a.op("MOVQ", "X0", fmt.Sprintf("c%d+%d(FP)", k, 16+8*k))
		case k%2 == 0:
			a.op("MOVO", "X0", "X3")
		default:
			// The caller copies an array in pairs of words, and would stall if they were stored singly.
			a.op("PUNPCKLQDQ", "X0", "X3")
			a.op("MOVUPS", "X3", fmt.Sprintf("c_%d+%d(FP)", k-1, 16*words+8*(k-1)))
		}
		if k < 2*words-1 {
			a.op("PSRLDQ", "$8", "X0")
		}
	}
	a.op("RET")
	_, result := p.wide()
	signature := "(x, y $T) (" + result + ")"
	p.declareText("$pProduct", signature, 32*words, p.guarded("$pProduct", "$pHasCLMUL", "$pProductGeneric", a))
	p.declareIn(otherFile, "$pProduct", "func $pProduct%s { return $pProductGeneric(x, y) }", signature)
}
