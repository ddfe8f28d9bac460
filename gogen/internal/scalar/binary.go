package scalar

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Polynomials over GF(2) modulo f, of degree above 8, packed 64 coefficients to a word.

// maxFoldShifts is the most shifts of each word for which folding beats Barrett's two products.
const maxFoldShifts = 24

// packed writes the arithmetic modulo f.
type packed struct {
	*source
	f      *big.Int
	degree int
}

func declareBinary(s *source, f *big.Int) {
	p := packed{s, f, f.BitLen() - 1}
	s.fields = list(s.fieldNames()) + " uint64"
	s.layout = "holds the coefficient of t^i in bit i"
	sum := s.limbsOf("x")
	for i, word := range s.limbsOf("y") {
		sum[i] += " ^ " + word
	}
	s.declare(".add", addHead+"\nreturn $T%s\n}", braced(sum))
	s.declare(".sub", `// sub returns x - y, which is x + y in characteristic 2.
		func (x $T) sub(y $T) $T { return x.add(y) }`)
	s.declare(".neg", `// neg returns -x, which is x in characteristic 2.
		func (x $T) neg() $T { return x }`)
	s.declare(".double", `// double returns x + x, which is 0 in characteristic 2.
		func ($T) double() $T { return $T{} }`)
	p.products()
	p.reduction()
	p.carrylessProduct()
	p.inverse()
	if s.Words() == 1 {
		declarePlainWord(s, "uint64")
	} else {
		declarePlainLimbs(s)
	}
}

// exponents lists the terms of a polynomial, highest first.
func exponents(f *big.Int) []int {
	var terms []int
	for i := f.BitLen() - 1; i >= 0; i-- {
		if f.Bit(i) == 1 {
			terms = append(terms, i)
		}
	}
	return terms
}

// polynomial writes f for a comment.
func polynomial(f *big.Int) string {
	var terms []string
	for _, e := range exponents(f) {
		switch e {
		case 0:
			terms = append(terms, "1")
		case 1:
			terms = append(terms, "t")
		default:
			terms = append(terms, fmt.Sprint("t^", e))
		}
	}
	return strings.Join(terms, " + ")
}

// wide returns the words of a product before reduction, and their declaration. Go keeps no array in
// registers, so a short product is separate variables.
func (p packed) wide() (words []string, declaration string) {
	if p.Words() > 1 {
		return numbered("c[%d]", 2*p.Words()), fmt.Sprintf("c [%d]uint64", 2*p.Words())
	}
	words = numbered("c%d", wordsFor(2*p.degree))
	return words, list(words) + " uint64"
}

func (p packed) products() {
	p.declare(".mul", "// mul returns x * y."+mulSignature+" return $pReduce($pProduct(x, y)) }")
	var halves []string
	for _, word := range p.limbsOf("x") {
		halves = append(halves, "$pSpread("+word+")", "$pSpread("+word+" >> 32)")
	}
	spread := list(halves[:wordsFor(2*p.degree)])
	if p.Words() > 1 {
		spread = fmt.Sprintf("[%d]uint64%s", 2*p.Words(), braced(halves[:wordsFor(2*p.degree)]))
	}
	p.declare(".square", "// square returns x * x. In characteristic 2 that doubles each exponent."+squareSignature+`
			return $pReduce(%s)
		}`, spread)
	p.declare("$pSpread", `// $pSpread moves bit i of a to bit 2i, for i < 32.
		func $pSpread(a uint64) uint64 {
			a = a&0xffff | a&0xffff0000<<16
			a = (a | a<<8) & 0x00ff00ff00ff00ff
			a = (a | a<<4) & 0x0f0f0f0f0f0f0f0f
			a = (a | a<<2) & 0x3333333333333333
			return (a | a<<1) & 0x5555555555555555
		}`)
}

// quotient writes the words of c / t^degree, where c has so many bits.
func (p packed) quotient(c []string, bits int) []string {
	words := make([]string, wordsFor(bits-p.degree))
	first, shift := p.degree/64, p.degree%64
	for i := range words {
		words[i] = c[first+i]
		if shift != 0 {
			words[i] += fmt.Sprint(">>", shift)
		}
		if shift != 0 && first+i+1 < wordsFor(bits) {
			words[i] += fmt.Sprintf(" | %s<<%d", c[first+i+1], 64-shift)
		}
	}
	return words
}

// remainder writes the words of c modulo t^degree.
func (p packed) remainder(c []string) []string {
	words := slices.Clone(c[:p.Words()])
	if p.degree%64 != 0 {
		words[len(words)-1] += fmt.Sprintf("&(1<<%d-1)", p.degree%64)
	}
	return words
}

func (p packed) reduction() {
	const signature = "\nfunc $pReduce(%s) $T {"
	tail := new(big.Int).SetBit(p.f, p.degree, 0)
	terms, bits := exponents(tail), 2*p.degree-1
	words, declaration := p.wide()
	gain := p.degree - max(tail.BitLen()-1, 0) // how many bits a fold takes off
	if folds := (p.degree - 2 + gain) / gain; folds*len(terms) > maxFoldShifts {
		d := p.declare("$pReduce", "// $pReduce returns c modulo %#x, by Barrett's reduction, which is exact for polynomials."+signature, p.f, declaration)
		d.line(`// The reciprocal is t^%d over the modulus. Both are written without their leading terms.
			reciprocal, modulus := %s, %s`, 2*p.degree, p.element(p.reciprocal()), p.element(tail))
		d.line("q := $T%s", braced(p.quotient(words, 2*p.degree)))
		d.line("low := $T%s", braced(p.remainder(words)))
		// A product in separate words must leave out any that is not read.
		forHigh, forLow := "c", "c"
		if len(words) == 2 {
			forHigh, forLow = "c0, c1", "c0, _"
		} else if len(words) == 1 {
			forHigh, forLow = "c0", "c0"
		}
		if p.degree == 64 {
			forHigh = "_, c1"
		}
		d.line("%s = $pProduct(q, reciprocal)\nq = q.add($T%s)", forHigh, braced(p.quotient(words, 2*p.degree)))
		d.line("%s = $pProduct(q, modulus)\nreturn low.add($T%s)\n}", forLow, braced(p.remainder(words)))
		return
	}
	c := newChain(p.declare("$pReduce", "// $pReduce returns c modulo %s, by folding high terms onto low ones."+signature, polynomial(p.f), declaration))
	for ; bits > p.degree && len(terms) > 0; bits -= gain {
		high := p.quotient(words, bits)
		names := numbered("h%d", len(high))
		for i, name := range names {
			c.assign(name, "%s", high[i])
		}
		low := p.remainder(words)
		for i := range max(len(low), wordsFor(bits-gain)) {
			sum := shiftedWords(names, bits-p.degree, terms, i)
			if i < len(low) {
				sum = append([]string{low[i]}, sum...)
			}
			if value := orZero(strings.Join(sum, " ^ ")); value != words[i] {
				c.line("%s = %s", words[i], value)
			}
		}
		c.line("")
	}
	if len(terms) == 0 {
		words = p.remainder(words)
	}
	c.line("return $T%s\n}", braced(words[:p.Words()]))
}

// shiftedWords lists what falls in word i when h, which has so many bits, is shifted by each exponent.
func shiftedWords(h []string, bits int, exponents []int, i int) []string {
	var parts []string
	for _, e := range exponents {
		j, shift := i-e/64, e%64
		switch {
		case j < 0 || 64*i >= bits+e:
			continue
		case shift == 0:
			parts = append(parts, h[j])
			continue
		}
		if j < len(h) {
			parts = append(parts, fmt.Sprintf("%s<<%d", h[j], shift))
		}
		if j > 0 {
			parts = append(parts, fmt.Sprintf("%s>>%d", h[j-1], 64-shift))
		}
	}
	return parts
}

// reciprocal returns t^(2*degree) / f.
func (p packed) reciprocal() *big.Int {
	q, r := new(big.Int), pow2(2*p.degree)
	for r.BitLen() > p.degree {
		shift := r.BitLen() - 1 - p.degree
		q.SetBit(q, shift, 1)
		r.Xor(r, shifted(p.f, shift))
	}
	return q
}
