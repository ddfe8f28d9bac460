package rt

import (
	"math/bits"
	"slices"
)

// This file is for the loops that the optimiser runs on machine words. Each operation reports
// whether its result is right; if not, the generated code repeats it with [Int].

// IsSmall reports whether x is held in a machine word. It is for generated code.
func (x Int) IsSmall() bool { return x.big == nil }

// Small returns the word of an integer that is small. It is for generated code.
func (x Int) Small() int64 { return x.small }

// AddSmall returns x + y. It is for generated code.
func AddSmall(x, y int64) (int64, bool) {
	sum := x + y
	return sum, (sum^x)&(sum^y) >= 0
}

// SubSmall returns x - y. It is for generated code.
func SubSmall(x, y int64) (int64, bool) {
	difference := x - y
	return difference, (x^y)&(x^difference) >= 0
}

// MulSmall returns x * y. It is for generated code.
func MulSmall(x, y int64) (int64, bool) {
	product := x * y // one value for both paths lets Go jump straight to where the caller would
	if uint64(x|y) < 1<<31 {
		return product, true
	}
	// The signed high half follows from the unsigned one, and must only repeat the sign.
	high, _ := bits.Mul64(uint64(x), uint64(y))
	return product, int64(high)-(x>>63)&y-(y>>63)&x == product>>63
}

// QuoSmall is [Int.Quo]. It is for generated code.
func QuoSmall(x, y int64) (int64, bool) {
	if y <= 0 {
		return 0, false
	}
	return x / y, true
}

// RemSmall is [Int.Rem]. It is for generated code.
func RemSmall(x, y int64) (int64, bool) {
	if y <= 0 {
		return 0, false
	}
	return x % y, true
}

// ModSmall is [Int.Mod]. It is for generated code.
func ModSmall(x, y int64) (int64, bool) {
	if y <= 0 {
		return 0, false
	}
	return Residue(x, y), true
}

// QuoRemSmall is [Int.QuoRem]. It is for generated code.
func QuoRemSmall(x, y int64) (q, r int64, ok bool) {
	if y <= 0 {
		return 0, 0, false
	}
	return x / y, x % y, true
}

// AbsSmall is [Int.Abs]. It is for generated code.
func AbsSmall(x int64) (int64, bool) { return max(x, -x), x != spilled }

// ShiftSmall is [Int.Shift]. It is for generated code.
func ShiftSmall(x, count int64) (int64, bool) {
	if count < 0 {
		return x >> uint64(-count), true
	}
	return x << count, x<<count>>count == x
}

// BitSmall is [Int.Bit]. It is for generated code.
func BitSmall(x, i int64) (set, ok bool) { return x>>uint64(i)&1 != 0, i >= 0 }

// WordToSmall is [IntFromUint64]. It is for generated code.
func WordToSmall(w uint64) (int64, bool) { return int64(w), int64(w) >= 0 }

// AddCarrySmall is [AddCarry] for a carry that is 0 or 1. It is for generated code.
func AddCarrySmall(x, y, carry uint64) (sum, carryOut uint64) { return bits.Add64(x, y, carry) }

// SubBorrowSmall is [SubBorrow] for a borrow that is 0 or 1. It is for generated code.
func SubBorrowSmall(x, y, borrow uint64) (difference, borrowOut uint64) {
	return bits.Sub64(x, y, borrow)
}

// AddSmall is [Modulus.Add] for residues.
func (m *Modulus) AddSmall(x, y int64) (int64, bool) {
	return m.lower(uint64(x + y)), uint64(x) < m.n && uint64(y) < m.n
}

// MulSmall is [Modulus.Mul] for factors whose product is a word.
func (m *Modulus) MulSmall(x, y int64) (int64, bool) {
	return m.reduceWord(uint64(x * y)).small, uint64(x|y) < 1<<32 && m.n != 0
}

// ReduceSmall is [Modulus.Reduce].
func (m *Modulus) ReduceSmall(x int64) (int64, bool) {
	return m.reduceWord(uint64(x)).small, x >= 0 && m.n != 0
}

// Words returns the packed elements of a vector of numbers or booleans. It is for generated code.
func (v *Vector) Words() []int64 { return v.words }

// WritableWords is [Vector.Words], but gives none if the vector is read-only. It is for generated code.
func (v *Vector) WritableWords() []int64 {
	if v.readOnly {
		return nil
	}
	return v.words
}

// CanAppend reports whether a word that is appended to [Vector.Words], and handed to
// [Vector.Extend], is pushed. It is for generated code.
func (v *Vector) CanAppend() bool { return v.packed && !v.readOnly }

// maxReserved bounds what is wasted on a long loop that fails early.
const maxReserved = 1 << 20

// Reserve is [Vector.Words] for a loop that expects to append n more. It is for generated code.
func (v *Vector) Reserve(n int64) []int64 {
	if room := int64(cap(v.words) - len(v.words)); room < n && room < maxReserved/2 {
		v.setWords(slices.Grow(v.words, int(min(n, maxReserved))))
	}
	return v.words
}

// Extend takes back [Vector.Words] with what has been appended. It is for generated code.
func (v *Vector) Extend(words []int64) {
	if len(words) > len(v.words) {
		v.setWords(words)
		v.null = false
	}
}

// HasSmall reports whether words has an element i, which is held in its word. It is for generated code.
func HasSmall(words []int64, i int64) bool {
	return uint64(i) < uint64(len(words)) && words[i] != spilled
}

// Residue is [Int.Mod] for a y that is positive. It is for generated code.
func Residue(x, y int64) int64 {
	r := x % y
	return r + r>>63&y
}

// IsPackable reports whether a vector can hold the integer x as its word. It is for generated code.
func IsPackable(x int64) bool { return x != spilled }

// SmallAt returns an element of [Vector.Words]. It is for generated code.
func SmallAt(words []int64, i int64) (int64, bool) {
	if uint64(i) >= uint64(len(words)) {
		return 0, false
	}
	return words[i], words[i] != spilled
}

// InRange reports whether words has an element i. It is for generated code.
func InRange(words []int64, i int64) bool { return uint64(i) < uint64(len(words)) }

// CanStoreSmall reports whether words[i] = x is all that a store takes. It is for generated code.
func CanStoreSmall(words []int64, i, x int64) bool {
	_, ok := SmallAt(words, i)
	return ok && x != spilled
}

// SmallBool returns the word that stands for b in a vector. It is for generated code.
func SmallBool(b bool) int64 { return BoolValue(b).word }

// IsNarrow reports whether x is a natural number below 2^30. It is for generated code.
func IsNarrow(x int64) bool { return uint64(x) < 1<<30 }
