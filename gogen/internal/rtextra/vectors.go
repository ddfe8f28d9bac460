package rtextra

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
)

// This file has the checks and copies for vectors that are Go slices. The messages are those of rt.Vector.

// Index returns i, which must be an index of a vector of that length.
func Index(i, length int) int {
	if uint(i) >= uint(length) {
		panic(outOfRange(int64(i), length))
	}
	return i
}

// Index64 is [Index] for an int64.
func Index64(i int64, length int) int {
	if uint64(i) >= uint64(length) {
		panic(outOfRange(i, length))
	}
	return int(i)
}

// IndexInt is [Index] for any integer.
func IndexInt(i rt.Int, length int) int {
	n, fits := i.Int64()
	if !fits || uint64(n) >= uint64(length) {
		panic(indexError(i, length))
	}
	return int(n)
}

// outOfRange stays a call, so that the checks are small enough to inline.
//
//go:noinline
func outOfRange(i int64, length int) *rt.Error { return indexError(i, length) }

func indexError(i any, length int) *rt.Error {
	return rt.NewError("index", i, "is out of range for a vector of length", length)
}

// maxLength keeps an absurd length from being a fatal error of Go's allocator.
const maxLength = 1 << (26 + 4*(^uint(0)>>63))

// Length returns n, which must be a length that a new vector can have.
func Length[N int | int64](n N) int {
	if n < 0 || n > maxLength {
		panic(rt.NewError("cannot make a vector of length", n))
	}
	return int(n)
}

// LengthInt is [Length] for any integer.
func LengthInt(n rt.Int) int {
	small, fits := n.Int64()
	if !fits {
		panic(rt.NewError("cannot make a vector of length", n))
	}
	return Length(small)
}

// Fill stores item throughout v, and returns v.
func Fill[T any](v []T, item T) []T {
	for i := range v {
		v[i] = item
	}
	return v
}

// Subvector returns a copy of the elements from start up to, but not including, end.
func Subvector[T any, N int | int64](v []T, start, end N) []T {
	if start < 0 || start > end || end > N(len(v)) {
		panic(notWithin(start, end, len(v)))
	}
	return slices.Clone(v[start:end])
}

// SubvectorInt is [Subvector] for any integers.
func SubvectorInt[T any](v []T, start, end rt.Int) []T {
	from, fromFits := start.Int64()
	to, toFits := end.Int64()
	if !fromFits || !toFits {
		panic(notWithin(start, end, len(v)))
	}
	return Subvector(v, from, to)
}

func notWithin(start, end any, length int) *rt.Error {
	return rt.NewError("the range from", start, "to", end, "is not within a vector of length", length)
}

// Boxed returns a pointer to v. A vector is held so if it grows where other code can see it.
func Boxed[T any](v []T) *[]T { return &v }

// SameElements reports whether u and v are one piece of memory.
func SameElements[T any](u, v []T) bool {
	return len(u) == len(v) && (len(u) == 0 || &u[0] == &v[0])
}

// Map returns a new slice of f of each element.
func Map[From, To any](v []From, f func(From) To) []To {
	mapped := make([]To, len(v))
	for i, x := range v {
		mapped[i] = f(x)
	}
	return mapped
}

// MapInto stores f of each element of source in target, as far as both reach.
func MapInto[From, To any](target []To, source []From, f func(From) To) {
	for i := range min(len(target), len(source)) {
		target[i] = f(source[i])
	}
}

// MapChangesInto is [MapInto] for only those elements of source that are not as they were before.
func MapChangesInto[From comparable, To any](target []To, source, before []From, f func(From) To) {
	for i := range min(len(target), len(source)) {
		if source[i] != before[i] {
			target[i] = f(source[i])
		}
	}
}

// MapChangedIntsInto is [MapChangesInto] for integers.
func MapChangedIntsInto[To any](target []To, source, before []rt.Int, f func(rt.Int) To) {
	for i := range min(len(target), len(source)) {
		if !source[i].Equal(before[i]) {
			target[i] = f(source[i])
		}
	}
}

// MapRowsInto is [MapInto] for rows, which keep their own memory if they keep their length.
func MapRowsInto[From, To any](target [][]To, source []From, f func(From) []To) {
	for i := range min(len(target), len(source)) {
		if row := f(source[i]); len(row) == len(target[i]) {
			copy(target[i], row)
		} else {
			target[i] = row
		}
	}
}

// GiveBack stores the elements of a copy in the slice that was lent, as far as both reach.
func GiveBack[T any](lent, copied []T) {
	if len(lent) > 0 && len(copied) > 0 && &lent[0] != &copied[0] {
		copy(lent, copied)
	}
}

// ShowElements returns the text of a vector.
func ShowElements[T any](v []T, show func(T) string) string {
	return "[" + strings.Join(Map(v, show), ", ") + "]"
}

// BytesToInts returns the value of each byte.
func BytesToInts(b rt.Bytes) []rt.Int { return Map([]byte(b), rt.FromGoInt[byte]) }

// IntsToBytes undoes [BytesToInts].
func IntsToBytes(v []rt.Int) rt.Bytes {
	data := make([]byte, len(v))
	for i, x := range v {
		n, fits := x.Int64()
		if !fits || uint64(n) > 0xff {
			panic(rt.NewError(x, "at index", i, "is not a byte, which is from 0 to 255"))
		}
		data[i] = byte(n)
	}
	return rt.Bytes(data)
}
