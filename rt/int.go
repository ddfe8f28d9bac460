package rt

import (
	"math"
	"math/big"
	"math/bits"
)

// An Int is an immutable integer of any size. The zero Int is 0. Arithmetic allocates nothing
// while operands and results fit an int64.
//
// Compare with [Int.Equal] or [Int.Cmp]. A method that cannot give a result panics with an
// [*Error]; that includes a product, power or shift of more than about 2³⁰ bits.
type Int struct {
	_ [0]func() // == would compare big integers by address
	// big is nil exactly when the value fits small, except in the null integer. When big is set,
	// small is 0, so a fast path that has seen a non-zero small need not look at big.
	small int64
	big   *big.Int
}

// nullBig marks the null integer by its address. Its value, 0, is what the slow paths compute with.
var nullBig = new(big.Int)

// maxIntBits turns a result that would exhaust memory, which Go cannot recover from, into an
// error. It is low enough for bit lengths to fit a 32-bit int, so every platform has the same limit.
const maxIntBits = 1 << 30

func tooLarge() *Error { return errorf("the integer would be too large (over 2^30 bits)") }

// NewInt returns n as an Int.
func NewInt(n int64) Int { return Int{small: n} }

// NullInt returns (dist null <integer>). It counts as 0 everywhere but in [Int.Eq], and no
// arithmetic yields it.
func NullInt() Int { return Int{big: nullBig} }

// IntFromUint64 returns n as an Int.
func IntFromUint64(n uint64) Int { return fromUint64Or(n, (*big.Int).SetUint64) }

// fromUint64Or is split off so that it can be inlined, as addOr is.
func fromUint64Or(n uint64, set func(*big.Int, uint64) *big.Int) Int {
	if n <= math.MaxInt64 {
		return Int{small: int64(n)}
	}
	return Int{big: set(new(big.Int), n)}
}

// IntFromBig returns the value of n, which the caller may go on to change. A nil n is an error.
func IntFromBig(n *big.Int) Int {
	if n == nil {
		panic(errorf("a nil *big.Int is not an integer"))
	}
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{big: new(big.Int).Set(n)}
}

// adoptBig returns n in canonical form. Nothing may change n afterwards.
func adoptBig(n *big.Int) Int {
	if n.IsInt64() {
		return Int{small: n.Int64()}
	}
	return Int{big: n}
}

// roomFor returns a big.Int with space for the given number of digits. For a short number that
// takes one allocation, where math/big would make two.
func roomFor(digits int) *big.Int {
	Poll()
	switch {
	case digits <= 4:
		return withDigits(func(d *[4]big.Word) []big.Word { return d[:0] })
	case digits <= 12:
		return withDigits(func(d *[12]big.Word) []big.Word { return d[:0] })
	case digits <= 28:
		return withDigits(func(d *[28]big.Word) []big.Word { return d[:0] })
	}
	return new(big.Int).SetBits(make([]big.Word, 0, digits))
}

func withDigits[Array any](slice func(*Array) []big.Word) *big.Int {
	both := new(struct {
		n      big.Int
		digits Array
	})
	return both.n.SetBits(slice(&both.digits))
}

// digits returns at least the number of digits that math/big has for x.
func (x Int) digits() int {
	if x.big == nil {
		return 64 / bits.UintSize
	}
	return len(x.big.Bits())
}

// Big returns x as a new big.Int, which the caller may change.
func (x Int) Big() *big.Int {
	if x.big == nil {
		return big.NewInt(x.small)
	}
	return new(big.Int).Set(x.big)
}

// sharedBig returns x as an operand for math/big, not to be changed.
func (x Int) sharedBig() *big.Int {
	if x.big == nil {
		return big.NewInt(x.small)
	}
	return x.big
}

// Int64 returns x and true if x fits an int64, and otherwise 0 and false.
func (x Int) Int64() (int64, bool) { return x.small, x.big == nil || x.big == nullBig }

// nonNull returns x, or 0 for the null integer.
func (x Int) nonNull() Int {
	if x.big == nullBig {
		return Int{}
	}
	return x
}

// absUint64 is exact even for the least int64, whose negation wraps to itself.
func absUint64(n int64) uint64 {
	if n < 0 {
		return uint64(-n)
	}
	return uint64(n)
}

type goInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// FromGoInt returns n, of any Go integer type, as an Int.
func FromGoInt[T goInteger](n T) Int {
	if n < 0 {
		return NewInt(int64(n))
	}
	return IntFromUint64(uint64(n))
}

// ToGoInt returns x as any Go integer type. It panics with an [*Error] if x does not fit.
func ToGoInt[T goInteger](x Int) T {
	if n, ok := x.Int64(); ok {
		if t := T(n); int64(t) == n && (t < 0) == (n < 0) {
			return t
		}
	} else if x.big.IsUint64() {
		if t := T(x.big.Uint64()); t > 0 && uint64(t) == x.big.Uint64() {
			return t
		}
	}
	panic(errorf("%s does not fit Go's %T", x.brief(), T(0)))
}
