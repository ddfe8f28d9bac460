package scalar

import (
	"fmt"
	"math/big"
)

// Residues of one word. Sums and products are kept small enough for Go to inline them.

const (
	addHead = `// add returns x + y.
		func (x $T) add(y $T) $T {`
	subHead = `// sub returns x - y.
		func (x $T) sub(y $T) $T {`
	mulSignature = `
		func (x $T) mul(y $T) $T {`
)

// A word is the unsigned type that holds residues modulo n.
type word struct {
	*source
	bits int // 32 or 64
}

// wordResidues chooses the representation for a modulus n <= 2^64.
func wordResidues(n *big.Int) (radix *big.Int, declare func(*source)) {
	var declareMul func(word)
	switch {
	case isPowerOfTwo(n):
		declareMul = word.maskedMul
	case n.Bit(0) == 0 && n.BitLen() <= 32:
		declareMul = word.barrettMul
	case n.Bit(0) == 0:
		declareMul = word.reciprocalMul
	case n.BitLen() <= 32:
		radix, declareMul = new(big.Int).Neg(pow2(64)), word.halfMontgomeryMul
	case n.BitLen() < 64 && isPowerOfTwo(plus(n, one)):
		declareMul = word.mersenneMul
	default:
		radix, declareMul = pow2(64), word.montgomeryMul
	}
	return radix, func(s *source) {
		w := word{s, 64}
		if bitsBelow(n) < 32 || n.Cmp(pow2(32)) == 0 {
			w.bits = 32
		}
		s.fields = "v " + w.goType()
		w.sums()
		declareNegAndDouble(s)
		declareMul(w)
		declareSquareByMul(s)
		declareResidueInverse(s)
		w.conversions()
	}
}

func declareNegAndDouble(s *source) {
	s.declare(".neg", `// neg returns -x.
		func (x $T) neg() $T { return $T{}.sub(x) }`)
	s.declare(".double", `// double returns x + x.
		func (x $T) double() $T { return x.add(x) }`)
}

func declareSquareByMul(s *source) {
	s.declare(".square", `// square returns x * x.
		func (x $T) square() $T { return x.mul(x) }`)
}

func (w word) goType() string            { return fmt.Sprint("uint", w.bits) }
func (w word) widen(expr string) string  { return converted(expr, w.goType(), "uint64") }
func (w word) narrow(expr string) string { return converted(expr, "uint64", w.goType()) }

// corrected writes d, plus the modulus if d is negative as a signed number of so many bits.
func corrected(bits int) string {
	return fmt.Sprintf("d + $pModulus&uint%[1]d(int%[1]d(d)>>%d)", bits, bits-1)
}

func (w word) sums() {
	if isPowerOfTwo(w.size) {
		w.declare("$pMask", "const $pMask = 1<<%d - 1", bitsBelow(w.size))
		w.declare(".add", addHead+" return $T{(x.v + y.v) & $pMask} }")
		w.declare(".sub", subHead+" return $T{(x.v - y.v) & $pMask} }")
		return
	}
	w.declare("$pModulus", "const $pModulus = %s", literal(w.size.Uint64()))
	if w.size.BitLen() < w.bits {
		w.declare(".add", addHead+"\nd := x.v + y.v - $pModulus\nreturn $T{%s}\n}", corrected(w.bits))
		w.declare(".sub", subHead+"\nd := x.v - y.v\nreturn $T{%s}\n}", corrected(w.bits))
		return
	}
	w.declare(".add", addHead+`
			d, borrow := bits.Sub64(x.v, $pModulus-y.v, 0)
			return $T{d + $pModulus&-borrow}
		}`)
	w.declare(".sub", subHead+`
			d, borrow := bits.Sub64(x.v, y.v, 0)
			return $T{d + $pModulus&-borrow}
		}`)
}

func (w word) maskedMul() {
	w.declare(".mul", "// mul returns x * y."+mulSignature+" return $T{x.v * y.v & $pMask} }")
}

func (w word) barrettMul() {
	w.declare(".mul", `// mul returns x * y, by Barrett's reduction: q is the quotient or one less.`+mulSignature+`
			product := %s * %s
			q, _ := bits.Mul64(product, 1<<64/$pModulus)
			d := product - q*$pModulus - $pModulus
			return $T{%s}
		}`, w.widen("x.v"), w.widen("y.v"), w.narrow(corrected(64)))
}

func (w word) reciprocalMul() {
	w.declare(".mul", `// mul returns x * y. It divides by a reciprocal, after Möller and Granlund, with the divisor
		// shifted to fill a word. The first quotient may be one too many or one too few.`+mulSignature+`
			const (
				shift = %d
				divisor = $pModulus << shift
				reciprocal = (1<<128-1)/divisor - 1<<64
			)
			hi, lo := bits.Mul64(x.v<<shift, y.v)
			q, fraction := bits.Mul64(hi, reciprocal)
			fraction, carry := bits.Add64(fraction, lo, 0)
			r := lo - (q+hi+carry+1)*divisor
			_, borrow := bits.Sub64(fraction, r, 0)
			r, borrow = bits.Sub64(r+divisor&-borrow, divisor, 0)
			return $T{(r + divisor&-borrow) >> shift}
		}`, 64-w.size.BitLen())
}

func (w word) mersenneMul() {
	w.declare(".mul", `// mul returns x * y. Since 2^%[1]d is 1, the bits above the first %[1]d are added to them.`+mulSignature+`
			hi, lo := bits.Mul64(x.v, y.v<<%[2]d)
			d := hi + lo>>%[2]d - $pModulus
			return $T{%[3]s}
		}`, w.size.BitLen(), 64-w.size.BitLen(), corrected(64))
}

func (w word) declareModulusInverse() {
	w.declare("$pModulusInverse", `// $pModulusInverse is 1/$pModulus modulo 2^64.
		const $pModulusInverse = %s`, literal(wordInverse(w.size)))
}

func (w word) halfMontgomeryMul() {
	w.layout = "is held in Montgomery form, as the residue times -2^64"
	w.declareModulusInverse()
	w.declare(".mul", `// mul returns x * y. The product fits a word, so a multiple of the modulus has it as its low word.
		// The high word is then the product over -2^64, and is already reduced.`+mulSignature+`
			hi, _ := bits.Mul64(%s*%s*$pModulusInverse, $pModulus)
			return $T{%s}
		}`, w.widen("x.v"), w.widen("y.v"), w.narrow("hi"))
}

func (w word) montgomeryMul() {
	w.layout = "is held in Montgomery form, as the residue times 2^64"
	d := w.declare(".mul", `// mul returns x * y. It subtracts the multiple of the modulus that has the same low word as the
		// product, which leaves the product over 2^64 in the high word.`+mulSignature+`
		hi, lo := bits.Mul64(x.v, y.v)`)
	gap := minus(pow2(64), minus(w.size, one))
	if j := gap.BitLen() - 1; isPowerOfTwo(gap) && j >= 32 {
		d.line(`// The modulus is 2^64 - 2^%[1]d + 1 and its inverse is 2^%[1]d + 1, so shifts do for products.
			m, carry := bits.Add64(lo, lo<<%[1]d, 0)
			lo, _ = bits.Sub64(m, m>>%[2]d, carry)
			hi, carry = bits.Sub64(hi, lo, 0)
			return $T{hi + $pModulus&-carry}
		}`, j, 64-j)
		return
	}
	w.declareModulusInverse()
	d.line(`multiple, _ := bits.Mul64(lo*$pModulusInverse, $pModulus)
		d, borrow := bits.Sub64(hi, multiple, 0)
		return $T{d + $pModulus&-borrow}
	}`)
}

func (w word) conversions() {
	if w.radix == nil {
		declarePlainWord(w.source, w.goType())
		return
	}
	w.declare("$pFromUint64", fromUint64Head+`
			return $T{%s}.mul(%s) // the square of the radix
		}`, w.narrow("n % $pModulus"), w.element(w.radix))
	w.declare(".toUint64", `// toUint64 returns the residue of x.
		func (x $T) toUint64() uint64 { return %s }`, w.widen("x.mul($T{1}).v"))
}
