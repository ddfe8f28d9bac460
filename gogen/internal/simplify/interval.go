package simplify

import (
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
)

// An interval is the integers from low to high. A bound of the size of infinity stands for none.
// The zero interval is empty, and is the range of a value that no code has been found to give yet.
type interval struct {
	low, high rt.Int
	isSet     bool
}

var (
	one      = rt.NewInt(1)
	infinity = one.Shift(rt.NewInt(200))
	anything = interval{infinity.Neg(), infinity, true}
	// huge is where bounds are given up, so far below infinity that no arithmetic on an infinite bound comes back under it.
	huge = one.Shift(rt.NewInt(130))
)

func between(low, high rt.Int) interval {
	if low.Less(huge.Neg()) {
		low = anything.low
	}
	if high.Greater(huge) {
		high = anything.high
	}
	return interval{low.Min(huge), high.Max(huge.Neg()), true}
}

func fromTo(low, high int64) interval { return between(rt.NewInt(low), rt.NewInt(high)) }

func (a interval) equal(b interval) bool {
	return a.isSet == b.isSet && a.low.Equal(b.low) && a.high.Equal(b.high)
}

func (a interval) within(b interval) bool { return a.join(b).equal(b) }

func (a interval) isNatural() bool { return a.low.Sign() >= 0 }

func (a interval) isBounded() bool { return a.low.Greater(anything.low) && a.high.Less(anything.high) }

func (a interval) join(b interval) interval {
	if !a.isSet {
		return b
	} else if !b.isSet {
		return a
	}
	return interval{a.low.Min(b.low), a.high.Max(b.high), true}
}

// meet returns the part of a within b. If there is none the code cannot run, and any answer is right.
func (a interval) meet(b interval) interval {
	if low, high := a.low.Max(b.low), a.high.Min(b.high); a.isSet && b.isSet && low.LessEqual(high) {
		return interval{low, high, true}
	}
	return a
}

// widen returns a range that holds both, where a bound that has moved has gone on to the next of a few likely ones.
func (a interval) widen(b interval, maxLength rt.Int) interval {
	next := a.join(b)
	if !a.isSet {
		return next
	}
	stop := func(bound rt.Int) rt.Int {
		for _, likely := range []rt.Int{{}, one, maxLength, maxLength.Add(one)} {
			if bound.LessEqual(likely) {
				return likely
			}
		}
		return infinity
	}
	if next.low.Less(a.low) {
		next.low = stop(next.low.Neg()).Neg()
	}
	if next.high.Greater(a.high) {
		next.high = stop(next.high)
	}
	return next
}

func (a interval) negated() interval { return interval{a.high.Neg(), a.low.Neg(), true} }

func (a interval) magnitude() rt.Int { return a.low.Abs().Max(a.high.Abs()) }

// corners returns the range of an operation that is monotonic in each operand.
func corners(a, b interval, op func(x, y rt.Int) rt.Int) (result interval) {
	for _, x := range []rt.Int{a.low, a.high} {
		for _, y := range []rt.Int{b.low, b.high} {
			result = result.join(between(op(x, y), op(x, y)))
		}
	}
	return result
}

// resultRange returns the range of the i'th result of a primitive on integers.
func resultRange(op *primitive.Primitive, i int, a, b interval) interval {
	switch {
	case op == primitive.IntAdd:
		return between(a.low.Add(b.low), a.high.Add(b.high))
	case op == primitive.IntSub:
		return between(a.low.Sub(b.high), a.high.Sub(b.low))
	case op == primitive.IntMul:
		return corners(a, b, rt.Int.Mul)
	case op == primitive.IntMin:
		return corners(a, b, rt.Int.Min)
	case op == primitive.IntMax:
		return corners(a, b, rt.Int.Max)
	case op == primitive.IntNeg:
		return a.negated()
	case op == primitive.IntAbs:
		return between(rt.Int{}, a.magnitude())
	case op == primitive.IntQuo, op == primitive.IntQuoRem && i == 0:
		if a.isBounded() && b.low.Sign() > 0 {
			return corners(a, b, rt.Int.Quo)
		} else if a.isNatural() && b.isNatural() {
			return between(rt.Int{}, a.high)
		}
		return between(a.magnitude().Neg(), a.magnitude())
	case op == primitive.IntRem, op == primitive.IntQuoRem:
		most := a.magnitude().Min(b.magnitude().Sub(one).Max(rt.Int{}))
		return between(a.low.Min(rt.Int{}).Max(most.Neg()), a.high.Max(rt.Int{}).Min(most))
	case op == primitive.IntMod:
		return between(b.low.Add(one).Min(rt.Int{}), b.high.Sub(one).Max(rt.Int{}))
	case op == primitive.IntShift && b.high.Sign() <= 0:
		return a.join(fromTo(0, 0))
	case op == primitive.IntShift && b.high.Less(rt.NewInt(64)):
		return between(a.low.Min(rt.Int{}).Shift(b.high), a.high.Max(rt.Int{}).Shift(b.high))
	case op == primitive.IntAnd && a.isNatural() && b.isNatural():
		return between(rt.Int{}, a.high.Min(b.high))
	case op == primitive.IntAnd && a.isNatural():
		return between(rt.Int{}, a.high)
	case op == primitive.IntAnd && b.isNatural():
		return between(rt.Int{}, b.high)
	case op == primitive.IntAnd, op == primitive.IntOr, op == primitive.IntXor:
		limit := one.Shift(a.magnitude().Max(b.magnitude()).BitLen())
		if a.isNatural() && b.isNatural() {
			return between(rt.Int{}, limit.Sub(one))
		}
		return between(limit.Neg(), limit)
	case op == primitive.IntBitLen && a.isBounded():
		return between(rt.Int{}, a.magnitude().BitLen())
	case op == primitive.IntBitLen:
		return fromTo(0, maxIntegerBits)
	}
	return anything
}

// maxIntegerBits is above the runtime's limit, which only sums can pass, a bit at a time.
const maxIntegerBits = 1<<30 + 1<<29
