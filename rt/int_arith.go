package rt

import (
	"math"
	"math/big"
	"math/bits"
)

// The hot methods of Int come in three parts, such as Add, addOr and addSlow. Go's inliner charges
// 57 of its budget of 80 for calling a named function, which leaves no room for a fast path, but
// only 17 for calling a parameter. So addOr takes addSlow as an argument, and the fast path lands
// in the caller of Add. TestFastPathsInline guards this.

// Add returns x + y.
func (x Int) Add(y Int) Int { return addOr(x, y, addSlow) }

func addOr(x, y Int, slow func(x, y Int) Int) Int {
	sum := x.small + y.small
	if x.big == nil && y.big == nil && (sum^x.small)&(sum^y.small) >= 0 {
		return Int{small: sum}
	}
	return slow(x, y)
}

func addSlow(x, y Int) Int { return adoptBig(roomForSum(x, y).Add(x.sharedBig(), y.sharedBig())) }

func roomForSum(x, y Int) *big.Int { return roomFor(max(x.digits(), y.digits()) + 1) }

// Sub returns x - y.
func (x Int) Sub(y Int) Int { return subOr(x, y, subSlow) }

func subOr(x, y Int, slow func(x, y Int) Int) Int {
	difference := x.small - y.small
	if x.big == nil && y.big == nil && (x.small^y.small)&(x.small^difference) >= 0 {
		return Int{small: difference}
	}
	return slow(x, y)
}

func subSlow(x, y Int) Int { return adoptBig(roomForSum(x, y).Sub(x.sharedBig(), y.sharedBig())) }

// Mul returns x * y.
func (x Int) Mul(y Int) Int { return mulOr(x, y, mulSlow) }

func mulOr(x, y Int, slow func(x, y Int) Int) Int {
	// The product of two int32s cannot overflow.
	if x.big == nil && y.big == nil && uint64((x.small+1<<31)|(y.small+1<<31)) < 1<<32 {
		return Int{small: x.small * y.small}
	}
	return slow(x, y)
}

func mulSlow(x, y Int) Int {
	if x.big == nil && y.big == nil {
		// The signed high half follows from the unsigned one, and must only repeat the sign.
		high, low := bits.Mul64(uint64(x.small), uint64(y.small))
		if int64(high)-(x.small>>63)&y.small-(y.small>>63)&x.small == int64(low)>>63 {
			return Int{small: int64(low)}
		}
	} else if x.bitLen()+y.bitLen()-1 > maxIntBits {
		panic(tooLarge())
	}
	return adoptBig(roomFor(x.digits()+y.digits()).Mul(x.sharedBig(), y.sharedBig()))
}

// Neg returns -x.
func (x Int) Neg() Int { return negOr(x, negSlow) }

func negOr(x Int, slow func(Int) Int) Int {
	if x.big == nil && x.small != math.MinInt64 {
		return Int{small: -x.small}
	}
	return slow(x)
}

func negSlow(x Int) Int { return adoptBig(roomFor(x.digits()).Neg(x.sharedBig())) }

// Abs returns the magnitude of x.
func (x Int) Abs() Int {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x.nonNull()
}

// Pow returns x to the power n; 0 to the power 0 is 1. A negative n is an error.
func (x Int) Pow(n Int) Int {
	switch {
	case n.Sign() < 0:
		panic(errorf("negative exponent %s", n.brief()))
	case n.Sign() == 0, x.small == -1 && n.IsEven():
		return NewInt(1)
	case x.bitLen() <= 1:
		return x.nonNull()
	case n.big != nil || n.small > maxIntBits/(x.bitLen()-1):
		panic(tooLarge())
	}
	// Factors of two cost one shift at the end instead of lengthening every product.
	twos := x.trailingZeros()
	odd := x.Shift(NewInt(-twos))
	power := odd
	for i := bits.Len64(uint64(n.small)) - 2; i >= 0; i-- {
		power = power.Mul(power)
		if n.small>>i&1 == 1 {
			power = power.Mul(odd)
		}
	}
	return power.Shift(NewInt(twos * n.small))
}
