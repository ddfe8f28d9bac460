package rt

import "cmp"

// Sign returns -1, 0 or 1 as x is negative, zero or positive.
func (x Int) Sign() int {
	if x.big != nil {
		return x.big.Sign()
	}
	return int(x.small>>63) | int(uint64(-x.small)>>63)
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x Int) Cmp(y Int) int {
	x, y = x.nonNull(), y.nonNull()
	switch {
	case x.big == nil && y.big == nil:
		return cmp.Compare(x.small, y.small)
	case x.big == nil: // a big integer lies beyond every small one
		return -y.big.Sign()
	case y.big == nil:
		return x.big.Sign()
	}
	return x.big.Cmp(y.big)
}

// Equal reports whether x = y.
func (x Int) Equal(y Int) bool { return equalOr(x, y, Int.Cmp) }

// NotEqual reports whether x ≠ y.
func (x Int) NotEqual(y Int) bool { return !equalOr(x, y, Int.Cmp) }

func equalOr(x, y Int, compare func(x, y Int) int) bool {
	return x.small == y.small && (x.big == y.big || compare(x, y) == 0)
}

// Eq is NEWSPEAK's eq: like [Int.Equal], except that the null integer is eq only to itself.
func (x Int) Eq(y Int) bool { return (x.big == nullBig) == (y.big == nullBig) && x.Equal(y) }

// Less reports whether x < y.
func (x Int) Less(y Int) bool { return lessOr(x, y, Int.Cmp) }

// LessEqual reports whether x ≤ y.
func (x Int) LessEqual(y Int) bool { return !lessOr(y, x, Int.Cmp) }

// Greater reports whether x > y.
func (x Int) Greater(y Int) bool { return lessOr(y, x, Int.Cmp) }

// GreaterEqual reports whether x ≥ y.
func (x Int) GreaterEqual(y Int) bool { return !lessOr(x, y, Int.Cmp) }

func lessOr(x, y Int, compare func(x, y Int) int) bool {
	if x.big == y.big { // both small, or one and the same
		return x.small < y.small
	}
	return compare(x, y) < 0
}

// Min returns the lesser of x and y.
func (x Int) Min(y Int) Int { return minOr(x, y, minSlow) }

func minOr(x, y Int, slow func(x, y Int) Int) Int {
	if x.big == nil && y.big == nil {
		return Int{small: min(x.small, y.small)}
	}
	return slow(x, y)
}

func minSlow(x, y Int) Int {
	if y.Less(x) {
		x = y
	}
	return x.nonNull()
}

// Max returns the greater of x and y.
func (x Int) Max(y Int) Int { return maxOr(x, y, maxSlow) }

func maxOr(x, y Int, slow func(x, y Int) Int) Int {
	if x.big == nil && y.big == nil {
		return Int{small: max(x.small, y.small)}
	}
	return slow(x, y)
}

func maxSlow(x, y Int) Int {
	if y.Greater(x) {
		x = y
	}
	return x.nonNull()
}
