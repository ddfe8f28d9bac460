package rt

import (
	"math/big"
	"math/bits"
)

func divisionByZero() *Error { return errorf("division by zero") }

// Quo returns x / y, rounded toward zero. A zero y is an error.
func (x Int) Quo(y Int) Int { return quoOr(x, y, quoSlow) }

func quoOr(x, y Int, slow func(x, y Int) Int) Int {
	if x.big == nil && y.small > 0 {
		return Int{small: x.small / y.small}
	}
	return slow(x, y)
}

func quoSlow(x, y Int) Int {
	q, _ := quoRemSlow(x, y)
	return q
}

// Rem returns the remainder that [Int.Quo] leaves, which has the sign of x. A zero y is an error.
func (x Int) Rem(y Int) Int { return remOr(x, y, remSlow) }

func remOr(x, y Int, slow func(x, y Int) Int) Int {
	if x.big == nil && y.small != 0 {
		return Int{small: x.small % y.small}
	}
	return slow(x, y)
}

func remSlow(x, y Int) Int {
	switch {
	case y.Sign() == 0:
		panic(divisionByZero())
	case y.big != nil:
		return adoptBig(new(big.Int).Rem(x.sharedBig(), y.big))
	}
	// Reducing a big integer by a small modulus is common, and needs no room for a quotient.
	r := int64(remByWord(x.big.Bits(), absUint64(y.small)))
	return Int{small: r * int64(x.big.Sign())}
}

func remByWord(digits []big.Word, divisor uint64) (r uint64) {
	for i := len(digits) - 1; i >= 0; i-- {
		high, low := r, uint64(digits[i])
		if bits.UintSize == 32 {
			high, low = r>>32, r<<32|low
		}
		_, r = bits.Div64(high, low, divisor)
	}
	return r
}

// QuoRem returns both [Int.Quo] and [Int.Rem]. A zero y is an error.
func (x Int) QuoRem(y Int) (q, r Int) { return quoRemOr(x, y, quoRemSlow) }

func quoRemOr(x, y Int, slow func(x, y Int) (q, r Int)) (q, r Int) {
	if x.big == nil && y.small > 0 {
		return Int{small: x.small / y.small}, Int{small: x.small % y.small}
	}
	return slow(x, y)
}

func quoRemSlow(x, y Int) (q, r Int) {
	switch {
	case y.Sign() == 0:
		panic(divisionByZero())
	case y.small == 1:
		return x.nonNull(), Int{}
	case y.small == -1: // the one divisor that can overflow
		return x.Neg(), Int{}
	case x.big == nil && y.big == nil:
		return Int{small: x.small / y.small}, Int{small: x.small % y.small}
	}
	quotient, remainder := roomFor(max(x.digits()-y.digits(), 0)+1).QuoRem(x.sharedBig(), y.sharedBig(), new(big.Int))
	return adoptBig(quotient), adoptBig(remainder)
}

// Mod returns x modulo y, which has the sign of y. A zero y is an error.
func (x Int) Mod(y Int) Int { return modOr(x, y, modSlow) }

func modOr(x, y Int, slow func(x, y Int) Int) Int {
	if x.big == nil && y.small > 0 {
		r := x.small % y.small
		return Int{small: r + (r>>63)&y.small}
	}
	return slow(x, y)
}

func modSlow(x, y Int) Int {
	r := x.Rem(y)
	if r.Sign() == -y.Sign() {
		return r.Add(y)
	}
	return r
}

// Gcd returns the greatest common divisor of x and y. It is never negative, and 0 only if both are.
func (x Int) Gcd(y Int) Int {
	// One division by a small operand makes both small.
	if x.big != nil && y.small != 0 {
		x = x.Rem(y)
	} else if y.big != nil && x.small != 0 {
		y = y.Rem(x)
	}
	if x.big == nil && y.big == nil {
		return IntFromUint64(binaryGcd(absUint64(x.small), absUint64(y.small)))
	}
	return adoptBig(new(big.Int).GCD(nil, nil, x.sharedBig(), y.sharedBig()))
}

func binaryGcd(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return a | b
	}
	twos := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << twos
}
