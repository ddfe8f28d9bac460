package rt

import (
	"math/big"
	"math/bits"
)

// IsEven reports whether 2 divides x.
func (x Int) IsEven() bool { return lowBitOr(x, (*big.Int).Bit) == 0 }

// IsOdd reports whether 2 does not divide x.
func (x Int) IsOdd() bool { return lowBitOr(x, (*big.Int).Bit) != 0 }

func lowBitOr(x Int, bit func(*big.Int, int) uint) uint {
	if x.big == nil {
		return uint(x.small & 1)
	}
	return bit(x.big, 0)
}

// Bit reports whether bit i of x is set, counting from 0, in two's complement. A negative i is an error.
func (x Int) Bit(i Int) bool {
	if i.Sign() < 0 {
		panic(errorf("negative bit index %s", i.brief()))
	}
	n := shiftDistance(i)
	switch {
	case x.big == nil:
		return x.small>>n&1 != 0
	case n >= uint64(x.bitLen()):
		return x.Sign() < 0
	}
	// math/big would copy a negative x. Negation flips the bits above the lowest that is set.
	inMagnitude := x.big.Bits()[n/bits.UintSize]>>(n%bits.UintSize)&1 != 0
	return inMagnitude != (x.Sign() < 0 && int64(n) > x.trailingZeros())
}

// BitLen returns the number of bits in the magnitude of x, which is 0 for 0.
func (x Int) BitLen() Int { return NewInt(x.bitLen()) }

func (x Int) bitLen() int64 {
	if x.big == nil {
		return int64(bits.Len64(absUint64(x.small)))
	}
	return int64(x.big.BitLen())
}

// trailingZeros returns how often 2 divides x, which must not be 0.
func (x Int) trailingZeros() int64 {
	if x.big == nil {
		return int64(bits.TrailingZeros64(uint64(x.small)))
	}
	return int64(x.big.TrailingZeroBits())
}

// Shift returns x times 2 to the power count, rounded down: a positive count shifts left, and a
// negative one right.
func (x Int) Shift(count Int) Int {
	distance := shiftDistance(count)
	switch {
	case distance == 0 || x.Sign() == 0:
		return x.nonNull()
	case count.Sign() > 0:
		return x.shiftLeft(distance)
	case x.big == nil:
		return Int{small: x.small >> distance}
	}
	return adoptBig(new(big.Int).Rsh(x.big, uint(min(distance, uint64(x.bitLen())))))
}

// shiftDistance returns the magnitude of count. All distances from 2⁶³ up have the same effect.
func shiftDistance(count Int) uint64 {
	if n, ok := count.Int64(); ok {
		return absUint64(n)
	}
	return 1 << 63
}

func (x Int) shiftLeft(distance uint64) Int {
	if shifted := x.small << distance; x.big == nil && shifted>>distance == x.small {
		return Int{small: shifted}
	}
	if uint64(x.bitLen())+distance > maxIntBits {
		panic(tooLarge())
	}
	return adoptBig(new(big.Int).Lsh(x.sharedBig(), uint(distance)))
}

// And returns the bitwise and of x and y, in two's complement.
func (x Int) And(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{small: x.small & y.small}
	}
	return adoptBig(new(big.Int).And(x.sharedBig(), y.sharedBig()))
}

// Or returns the bitwise inclusive or of x and y, in two's complement.
func (x Int) Or(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{small: x.small | y.small}
	}
	return adoptBig(new(big.Int).Or(x.sharedBig(), y.sharedBig()))
}

// Xor returns the bitwise exclusive or of x and y, in two's complement.
func (x Int) Xor(y Int) Int {
	if x.big == nil && y.big == nil {
		return Int{small: x.small ^ y.small}
	}
	return adoptBig(new(big.Int).Xor(x.sharedBig(), y.sharedBig()))
}
