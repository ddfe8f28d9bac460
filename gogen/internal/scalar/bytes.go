package scalar

import (
	"fmt"
	"math/big"
)

// Rings whose elements are plain bytes. Their tables have 256 entries each way, so that Go checks no index.
// They are allocated, since returning them by value would put them all in the frame of the package's
// initialiser, and on s390x such a large frame gave wrong tables.

func declareByteResidues(s *source) {
	s.declare("$pModulus", "const $pModulus = %v", s.size)
	if !s.xorAdds {
		s.declare("$pAdd", `// $pAdd returns x + y.
			func $pAdd(x, y $T) $T {
				d := int32(x) + int32(y) - $pModulus
				return $T(d + $pModulus&(d>>31))
			}`)
		s.declare("$pSub", `// $pSub returns x - y.
			func $pSub(x, y $T) $T {
				d := int32(x) - int32(y)
				return $T(d + $pModulus&(d>>31))
			}`)
	}
	declareByteNegAndDouble(s)
	// The reciprocal errs by less than 2^-24 and a product is below 2^16, so the quotient errs by less
	// than 1/256, which cannot reach the next integer. It is below 256, so 32 bits hold it unshifted.
	s.declare("$pMul", `// $pMul returns x * y. It divides by multiplying, which takes the same time for all values.
		func $pMul(x, y $T) $T {
			const reciprocal = (1<<24 + $pModulus - 1) / $pModulus
			product := uint32(x) * uint32(y)
			return $T(product - (product*reciprocal>>24)*$pModulus)
		}`)
	declareByteSquareAndInverse(s, 1%s.size.Int64())
}

func declareBinaryByte(s *source, f *big.Int) {
	declareByteNegAndDouble(s)
	s.declare("$pProducts", `// $pProducts[x][y] is x * y modulo %s.
		var $pProducts = func() *[256][256]$T {
			table := new([256][256]$T)
			for x := range %[2]v {
				for y := 1; y < %[2]v; y++ {
					// By Horner's rule, x*y is x*(y/t)*t + x*(y mod t).
					product := int(table[x][y>>1])<<1 ^ x*(y&1)
					if product >= %[2]v {
						product ^= %#[3]x
					}
					table[x][y] = $T(product)
				}
			}
			return table
		}()`, polynomial(f), s.size, f)
	declareTableProducts(s, 1)
}

func declareTabulated(s *source, p int, powers []byte) {
	if !s.xorAdds {
		s.declare("$pDigitwise", `// $pDigitwise tabulates x + scale*y, digit by digit in base %[1]d.
			func $pDigitwise(scale int) *[256][256]$T {
				table := new([256][256]$T)
				for x := range %[2]v {
					for y := range %[2]v {
						for place := 1; place < %[2]v; place *= %[1]d {
							table[x][y] += $T((x/place + scale*(y/place)) %% %[1]d * place)
						}
					}
				}
				return table
			}`, p, s.size)
		s.declare("$pSums", "var $pSums = $pDigitwise(1)")
		s.declare("$pDifferences", "var $pDifferences = $pDigitwise(%d)", p-1)
		s.declare("$pAdd", `// $pAdd returns x + y.
			func $pAdd(x, y $T) $T { return $pSums[x][y] }`)
		s.declare("$pSub", `// $pSub returns x - y.
			func $pSub(x, y $T) $T { return $pDifferences[x][y] }`)
	}
	declareByteNegAndDouble(s)
	numbers := make([]string, len(powers))
	for i, power := range powers {
		numbers[i] = fmt.Sprint(power)
	}
	s.declare("$pPowers", `// $pPowers[i] is the ith power of a generator of the units.
		var $pPowers = [...]$T%s`, braced(numbers))
	s.declare("$pProducts", `// $pProducts[x][y] is x * y.
		var $pProducts = func() *[256][256]$T {
			table := new([256][256]$T)
			for i, x := range $pPowers {
				for j, y := range $pPowers {
					table[x][y] = $pPowers[(i+j)%%len($pPowers)]
				}
			}
			return table
		}()`)
	declareTableProducts(s, int64(powers[0]))
}

func declareByteNegAndDouble(s *source) {
	if s.xorAdds {
		s.declare("$pNeg", `// $pNeg returns -x, which is x in characteristic 2.
			func $pNeg(x $T) $T { return x }`)
		s.declare("$pDouble", `// $pDouble returns x + x, which is 0 in characteristic 2.
			func $pDouble($T) $T { return 0 }`)
		return
	}
	s.declare("$pNeg", `// $pNeg returns -x.
		func $pNeg(x $T) $T { return $pSub(0, x) }`)
	s.declare("$pDouble", `// $pDouble returns x + x.
		func $pDouble(x $T) $T { return $pAdd(x, x) }`)
}

func declareTableProducts(s *source, unity int64) {
	s.declare("$pMul", `// $pMul returns x * y.
		func $pMul(x, y $T) $T { return $pProducts[x][y] }`)
	s.declare("$pRow", `// $pRow returns the products by c, which the caller must not change.
		func $pRow(c $T) *[256]$T { return &$pProducts[c] }`)
	declareByteSquareAndInverse(s, unity)
	if s.xorAdds {
		declareAddMultiple(s)
	}
}

// declareByteSquareAndInverse builds on $pMul. The ring's 1 has the number unity.
func declareByteSquareAndInverse(s *source, unity int64) {
	s.declare("$pSquare", `// $pSquare returns x * x.
		func $pSquare(x $T) $T { return $pMul(x, x) }`)
	if unity == 0 {
		s.declare("$pInverse", `// $pInverse returns 1/x. The only element is its own inverse.
			func $pInverse(x $T) ($T, bool) { return x, true }`)
		return
	}
	s.declare("$pInverses", `// $pInverses[x] is 1/x, or 0 if there is none.
		var $pInverses = func() (table [256]$T) {
			for x := range %v {
				for y := range x + 1 {
					if $pMul($T(x), $T(y)) == %d {
						table[x], table[y] = $T(y), $T(x)
					}
				}
			}
			return table
		}()`, s.size, unity)
	s.declare("$pInverse", `// $pInverse returns 1/x, and whether there is one.
		func $pInverse(x $T) ($T, bool) { return $pInverses[x], $pInverses[x] != 0 }`)
}
