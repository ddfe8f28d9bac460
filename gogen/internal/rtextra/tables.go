package rtextra

import "github.com/newspeak-go/newspeak/rt"

// This file takes vectors and functions to and from the values of the code that runs on tables.

// PartType returns the type of a vector's elements, or of a function's arguments and then its results.
func PartType(t *rt.Type, index int) *rt.Type {
	_, parts := rt.Parts(t)
	if parts[0].Type() == rt.StringType {
		index++ // past the text of a function type
	}
	return parts[index].AsType()
}

// VectorValue returns a vector of the type t that has the elements of v.
func VectorValue[T any](t *rt.Type, v []T, convert func(T) rt.Value) rt.Value {
	return rt.FromGoSlice(PartType(t, 0), v, convert).Value()
}

// VectorElements undoes [VectorValue].
func VectorElements[T any](v rt.Value, convert func(rt.Value) T) []T {
	elements := make([]T, v.Vector().Len())
	for i := range elements {
		elements[i] = convert(v.Vector().At(i))
	}
	return elements
}

// WatchVector returns a function that stores in lent the elements of v that have changed meanwhile.
func WatchVector[T any](lent []T, v rt.Value, convert func(rt.Value) T) func() {
	before := VectorElements(v, func(x rt.Value) rt.Value { return x })
	return func() {
		for i, old := range before {
			if now := v.Vector().At(i); !rt.Eq(old, now) {
				lent[i] = convert(now)
			}
		}
	}
}

// FuncValue returns a function of the type t.
func FuncValue(t *rt.Type, code func([]rt.Value) []rt.Value) rt.Value {
	return rt.NewFunc(t, code).Value()
}

// ApplyValue calls the function that f is.
func ApplyValue(f rt.Value, args ...rt.Value) []rt.Value { return f.Func().Apply(args...) }
