package rt

import "math"

// An Object is the header of every generated struct: it ties the object to its type.
type Object struct{ shape *shape }

// A shape is shared by all ordinary objects of a type, or of one of its variants, which saves each a
// word for its tag. An object has one of its own if it is a null, a read-only copy, or of a
// restriction that adds fields to the Go struct.
type shape struct {
	typ      *Type
	tag      Tag
	added    []Value
	null     bool
	readOnly bool
}

// An instance is a pointer to a generated struct.
type instance interface {
	header() *Object
	Fields() []Field
}

var _ interface{ header() *Object } = (*Object)(nil) // so every generated struct has it

func (o *Object) header() *Object { return o }

// Type returns the object's exact type.
func (o Object) Type() *Type {
	if o.shape == nil {
		panic(errNoType)
	}
	return o.shape.typ
}

var errNoType = &Error{Message: "the object has no type: make it with its constructor"}

// IsNull reports whether the object is the null of its type.
func (o Object) IsNull() bool { return o.shape.null }

// Tag says which variant the object is. A null, and an object of a type without variants, has [NoTag].
func (o Object) Tag() Tag { return o.shape.tag }

// Variant returns the header for a new object with the given tag. It is for generated code.
func (o Object) Variant(tag Tag) Object {
	if o.shape.added != nil {
		o.shape.tag = tag
		return o
	}
	return Object{&o.shape.typ.variants[tag-1]}
}

// IsUnset reports whether the object stands for a field that has no value. It is for generated code.
func (o Object) IsUnset() bool { return o.shape == nil }

// Added returns the i'th of the fields that a restriction adds. It is for generated code.
func (o Object) Added(i int) Value { return o.shape.added[i] }

// With stores the i'th added field and returns o. It is for generated code.
func (o Object) With(i int, v Value) Object {
	o.CheckWritable()
	o.shape.added[i] = v
	return o
}

// CheckWritable panics if the object is a null, or a type's read-only copy. It is for generated code.
func (o Object) CheckWritable() {
	if o.shape.null {
		panic(errorf("cannot store into the null of %v", o.shape.typ))
	}
	if o.shape.readOnly {
		panic(readOnlyError(o.shape.typ))
	}
}

func readOnlyError(t *Type) *Error {
	return errorf("this %v is the parameter of a type, and cannot be changed", t)
}

// Box returns a generated struct as an object. It is for generated code.
func Box[T any](x *T) Value { return Value{ref: x} }

// Unbox undoes [Box]. It is for generated code.
func Unbox[T any](v Value) *T {
	x, ok := v.ref.(*T)
	if !ok {
		panic(errOtherType)
	}
	return x
}

// A bigNumber is a one-number object whose integer does not fit in a Value.
type bigNumber struct {
	shape *shape
	n     Int
}

// PackInt returns the object with header o and the one field n. It is for generated code.
func (o Object) PackInt(n Int) Value {
	if n.big != nil {
		return Value{ref: &bigNumber{o.shape, n}}
	}
	return Value{ref: o.shape, word: n.small}
}

// PackWord is [Object.PackInt] for a word.
func (o Object) PackWord(w uint64) Value { return Value{ref: o.shape, word: int64(w)} }

// PackReal is [Object.PackInt] for a real.
func (o Object) PackReal(x float64) Value { return o.PackWord(math.Float64bits(x)) }

// UnpackInt undoes [Object.PackInt]. It is for generated code.
func (v Value) UnpackInt() (Object, Int) {
	if s, ok := v.ref.(*shape); ok {
		return Object{s}, Int{small: v.word}
	}
	if b, ok := v.ref.(*bigNumber); ok {
		return Object{b.shape}, b.n
	}
	panic(errOtherType)
}

// UnpackWord undoes [Object.PackWord].
func (v Value) UnpackWord() (Object, uint64) {
	s, ok := v.ref.(*shape)
	if !ok {
		panic(errOtherType)
	}
	return Object{s}, uint64(v.word)
}

// UnpackReal undoes [Object.PackReal].
func (v Value) UnpackReal() (Object, float64) {
	o, bits := v.UnpackWord()
	return o, math.Float64frombits(bits)
}

// shapeOf returns nil if v is of a built-in type.
func shapeOf(v Value) *shape {
	switch x := v.ref.(type) {
	case *shape:
		return x
	case *bigNumber:
		return x.shape
	case instance:
		return x.header().shape
	}
	return nil
}
