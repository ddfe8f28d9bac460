package rt

import (
	"math/big"
	"math/bits"
)

// IntToWord returns x modulo 2⁶⁴. [IntFromUint64] goes the other way.
func IntToWord(x Int) uint64 {
	if x.big == nil {
		return uint64(x.small)
	}
	return lowWord(x.big)
}

func lowWord(n *big.Int) (low uint64) {
	digits := n.Bits()
	for i, digit := range digits[:min(len(digits), 64/bits.UintSize)] {
		low |= uint64(digit) << (i * bits.UintSize)
	}
	if n.Sign() < 0 {
		return -low
	}
	return low
}

// WordQuo returns x / y, rounded down. It panics with an [*Error] if y is 0.
func WordQuo(x, y uint64) uint64 { return x / nonZero(y, divisionByZero) }

// WordRem returns x modulo y. It panics with an [*Error] if y is 0.
func WordRem(x, y uint64) uint64 { return x % nonZero(y, divisionByZero) }

// WordQuoRem returns both [WordQuo] and [WordRem].
func WordQuoRem(x, y uint64) (q, r uint64) { return x / nonZero(y, divisionByZero), x % y }

// nonZero takes its failure as a parameter so that its callers can be inlined, as addOr does.
func nonZero(y uint64, failure func() *Error) uint64 {
	if y == 0 {
		panic(failure())
	}
	return y
}

// WordMin returns the lesser of x and y.
func WordMin(x, y uint64) uint64 { return min(x, y) }

// WordMax returns the greater of x and y.
func WordMax(x, y uint64) uint64 { return max(x, y) }

// WordShift shifts x left by a positive count, or right by a negative one, and drops the bits that
// leave the word.
func WordShift(x uint64, count Int) uint64 {
	if count.big != nil && count.big != nullBig {
		return 0
	}
	if count.small < 0 {
		return x >> uint64(-count.small)
	}
	return x << uint64(count.small)
}

// WordBitLen returns the number of bits needed to write x, which is 0 for 0.
func WordBitLen(x uint64) Int { return NewInt(int64(bits.Len64(x))) }

// AddCarry returns x + y + carry modulo 2⁶⁴, and the carry out. It panics with an [*Error] unless
// carry is 0 or 1.
func AddCarry(x, y, carry uint64) (sum, carryOut uint64) {
	return bits.Add64(x, y, singleBit(carry, badCarry))
}

// SubBorrow returns x - y - borrow modulo 2⁶⁴, and the borrow out. It panics with an [*Error]
// unless borrow is 0 or 1.
func SubBorrow(x, y, borrow uint64) (difference, borrowOut uint64) {
	return bits.Sub64(x, y, singleBit(borrow, badCarry))
}

// singleBit refuses the carries for which the results of math/bits differ between platforms.
func singleBit(carry uint64, failure func(uint64) *Error) uint64 {
	if carry > 1 {
		panic(failure(carry))
	}
	return carry
}

func badCarry(carry uint64) *Error { return errorf("a carry or borrow must be 0 or 1, not %d", carry) }

// MulWide returns the two halves of the 128-bit product of x and y.
func MulWide(x, y uint64) (high, low uint64) { return bits.Mul64(x, y) }

// DivWide divides high·2⁶⁴ + low by y. It panics with an [*Error] unless y > high, which is when
// the quotient fits a word.
func DivWide(high, low, y uint64) (q, r uint64) {
	if nonZero(y, divisionByZero) <= high {
		panic(errorf("the quotient does not fit a <word>"))
	}
	return bits.Div64(high, low, y)
}

// RemWide returns high·2⁶⁴ + low modulo y. It panics with an [*Error] if y is 0.
func RemWide(high, low, y uint64) uint64 {
	if high >= y { // never so for a product of residues, which then costs one division
		high = WordRem(high, y)
	}
	_, r := bits.Div64(high, low, y)
	return r
}
