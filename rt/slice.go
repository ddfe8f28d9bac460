package rt

import "slices"

// A vector crosses to a Go function as a slice by copying in and copying out. Only the elements that
// the function changed are copied out. So one that just reads can be given a vector that is read-only
// or shared between goroutines, and a vector that is passed twice keeps the stores made through either.

// A Loan is a vector of scalars that is lent to a Go function as a slice. It is for generated code.
type Loan[E any] struct {
	Slice []E

	vector *Vector
	lent   []Value
	fromGo func(E) Value
}

// Lend copies the elements of v to a slice. It is for generated code.
func Lend[E any](v *Vector, toGo func(Value) E, fromGo func(E) Value) *Loan[E] {
	lent := slices.AppendSeq(make([]Value, 0, v.Len()), v.All())
	slice := make([]E, len(lent))
	for i, element := range lent {
		slice[i] = toGo(element)
	}
	return &Loan[E]{Slice: slice, vector: v, lent: lent, fromGo: fromGo}
}

// Return stores in the vector each element of the slice that has changed.
func (l *Loan[E]) Return() {
	for i, before := range l.lent {
		if after := l.fromGo(l.Slice[i]); !sameInGo(before, after) {
			l.vector.Set(NewInt(int64(i)), after)
		}
	}
}

// sameInGo differs from Eq: the null integer crosses as 0, and the zeros of a real are two values.
func sameInGo(a, b Value) bool {
	return a.identity() == b.identity() || a.Type() == IntegerType && b.Type() == IntegerType && a.Int().Equal(b.Int())
}

// FromGoSlice returns a new vector of the elements of slice, which fromGo turns into objects of the
// type elem. It is for generated code.
func FromGoSlice[E any](elem *Type, slice []E, fromGo func(E) Value) *Vector {
	v := newVector(VectorOf(elem), len(slice))
	for i, element := range slice {
		v.Set(NewInt(int64(i)), fromGo(element))
	}
	return v
}
