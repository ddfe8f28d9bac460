package rt

import (
	"iter"
	"os"
	"slices"
	"sync/atomic"
)

// A Vector is a growable sequence of objects that all have one exact type.
type Vector struct {
	typ      *Type
	items    []Value
	null     bool
	readOnly bool
}

// VectorOf returns (art <Vector> elem).
func VectorOf(elem *Type) *Type { return containerOf(VectorType, &elem.vectorOf, elem) }

// containerOf returns an art of a built-in container. The element type remembers it, which is
// quicker than a lookup and lets the two be collected together.
func containerOf(template *Type, cache *atomic.Pointer[Type], elem *Type) *Type {
	if cache.Load() == nil {
		cache.CompareAndSwap(nil, newType(template.decl, []Value{Bounded(elem, ObjectType).Value()}))
	}
	return cache.Load()
}

// NewVector returns a vector of the given items, which must all have the type elem.
func NewVector(elem *Type, items ...Value) *Vector {
	for _, item := range items {
		Expect("an element", item.Type(), elem)
	}
	return &Vector{typ: VectorOf(elem), items: slices.Clone(items)}
}

// maxVectorLength keeps an absurd length from being a fatal error of Go's allocator.
const maxVectorLength = 1 << (26 + 4*(^uint(0)>>63))

// MakeVector returns a vector that holds item n times.
func MakeVector(n Int, item Value) *Vector {
	length, ok := n.Int64()
	if !ok || length < 0 || length > maxVectorLength {
		panic(errorf("cannot make a vector of length %v", n))
	}
	return &Vector{typ: VectorOf(item.Type()), items: slices.Repeat([]Value{item}, int(length))}
}

// Arguments returns the program's arguments, as a vector of strings.
func Arguments() *Vector {
	v := NewVector(StringType)
	for _, arg := range os.Args[min(1, len(os.Args)):] {
		v.Push(StringValue(arg))
	}
	return v
}

// Type returns the vector's type. Its parameter is the type of the elements.
func (v *Vector) Type() *Type { return v.typ }

// Value returns v as an object.
func (v *Vector) Value() Value { return Value{ref: v} }

// String returns the vector as NEWSPEAK prints it.
func (v *Vector) String() string { return v.Value().String() }

// Len returns the number of elements.
func (v *Vector) Len() int { return len(v.items) }

// Length is [Vector.Len] as an integer.
func (v *Vector) Length() Int { return Int{small: int64(len(v.items))} }

// At returns the element at index i, counting from 0.
func (v *Vector) At(i int) Value { return v.Ref(Int{small: int64(i)}) }

// All returns the elements in order, including any that are pushed meanwhile.
func (v *Vector) All() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := 0; i < len(v.items) && yield(v.items[i]); i++ {
		}
	}
}

// Ref is [Vector.At] for an integer.
func (v *Vector) Ref(i Int) Value {
	if i.big == nil && uint64(i.small) < uint64(len(v.items)) {
		return v.items[i.small]
	}
	return v.items[v.index(i)]
}

func (v *Vector) index(i Int) int64 {
	n, ok := i.Int64()
	if !ok || n < 0 || n >= int64(len(v.items)) {
		panic(errorf("index %v is out of range for a vector of length %d", i, len(v.items)))
	}
	return n
}

// Slice returns a new vector of the elements from start up to, but not including, end.
func (v *Vector) Slice(start, end Int) *Vector {
	from, fromFits := start.Int64()
	to, toFits := end.Int64()
	if !fromFits || !toFits || from < 0 || from > to || to > int64(len(v.items)) {
		panic(errorf("the range from %v to %v is not within a vector of length %d", start, end, len(v.items)))
	}
	return &Vector{typ: v.typ, items: slices.Clone(v.items[from:to])}
}

// Set stores item at index i.
func (v *Vector) Set(i Int, item Value) {
	v.checkStore(item)
	v.items[v.index(i)] = item
}

// Push adds item at the end.
func (v *Vector) Push(item Value) {
	v.checkStore(item)
	v.items, v.null = append(v.items, item), false
}

func (v *Vector) checkStore(item Value) {
	if v.readOnly && v.null {
		panic(errorf("this null of %v is shared, and cannot be changed", v.typ))
	}
	if v.readOnly {
		panic(readOnlyError(v.typ))
	}
	Expect("the element", item.Type(), v.typ.params[0].ref.(*Type))
}
