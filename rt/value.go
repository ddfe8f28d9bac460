package rt

import (
	"math"
	"math/big"
)

// A Value is any NEWSPEAK object, and knows its type. The zero Value is the integer 0.
// Compare values with [Eq].
//
// Small integers, booleans, words, reals and objects whose only field is such a number are held
// inline, so making a Value of one allocates nothing.
type Value struct {
	_ [0]func() // == would compare big integers by address
	// ref is nil for a small integer, a tag or a *shape for the other inline values, and
	// otherwise the object itself.
	ref  any
	word int64
}

type (
	booleanTag struct{}
	wordTag    struct{}
	realTag    struct{}
	unsetTag   struct{} // a field that has been given no value and whose type has no null
)

var unset = Value{ref: unsetTag{}}

// Value returns x as an object.
func (x Int) Value() Value {
	if x.big == nil {
		return Value{word: x.small}
	}
	return Value{ref: x.big}
}

// Value returns s as an object.
func (s Symbol) Value() Value { return Value{ref: s} }

// BoolValue returns b as an object.
func BoolValue(b bool) Value {
	if b {
		return Value{ref: booleanTag{}, word: 1}
	}
	return Value{ref: booleanTag{}}
}

// WordValue returns w as an object.
func WordValue(w uint64) Value { return Value{ref: wordTag{}, word: int64(w)} }

// RealValue returns x as an object.
func RealValue(x float64) Value { return Value{ref: realTag{}, word: int64(math.Float64bits(x))} }

// StringValue returns s as an object.
func StringValue(s string) Value { return Value{ref: s} }

// Int returns the integer that v holds. Like the other conversions, it panics with an [*Error]
// if v has another type.
func (v Value) Int() Int {
	if v.ref == nil {
		return Int{small: v.word}
	}
	if n, ok := v.ref.(*big.Int); ok {
		return Int{big: n}
	}
	panic(errNotInteger)
}

// These conversions are on every hot path. Describing the value would keep Go from inlining them.
var (
	errNotInteger = &Error{Message: "the value is not an <integer>"}
	errOtherType  = &Error{Message: "the value has another type than the one asked for"}
)

// Bool returns the boolean that v holds.
func (v Value) Bool() bool { refAs[booleanTag](v, BooleanType); return v.word != 0 }

// Word returns the word that v holds.
func (v Value) Word() uint64 { refAs[wordTag](v, WordType); return uint64(v.word) }

// Real returns the real that v holds.
func (v Value) Real() float64 { refAs[realTag](v, RealType); return v.float() }

// Text returns the string that v holds. To print any value, use [Value.String].
func (v Value) Text() string { return refAs[string](v, StringType) }

// Symbol returns the symbol that v holds.
func (v Value) Symbol() Symbol { return refAs[Symbol](v, SymbolType) }

// AsType returns the type-object that v holds. The type of v is [Value.Type].
func (v Value) AsType() *Type { return refAs[*Type](v, TypeType) }

// Vector returns the vector that v holds.
func (v Value) Vector() *Vector { return refAs[*Vector](v, VectorType) }

// Func returns the function that v holds.
func (v Value) Func() *Func { return refAs[*Func](v, funcTemplate) }

// Lazy returns the delayed value that v holds.
func (v Value) Lazy() *Lazy { return refAs[*Lazy](v, LazyType) }

func refAs[T any](v Value, want *Type) T {
	x, ok := v.ref.(T)
	if !ok {
		panic(notA(v, want))
	}
	return x
}

func notA(v Value, want any) *Error {
	return errorf("%s has type %v, not %v", showParam(v), v.Type(), want)
}

func (v Value) float() float64 { return math.Float64frombits(uint64(v.word)) }

// IsUnset reports whether v stands for a field that has no value. It is for generated code.
func (v Value) IsUnset() bool { return v.ref == unsetTag{} }

// Type returns the exact type of v.
func (v Value) Type() *Type {
	switch x := v.ref.(type) {
	case nil, *big.Int:
		return IntegerType
	case *shape:
		return x.typ
	case booleanTag:
		return BooleanType
	case wordTag:
		return WordType
	case realTag:
		return RealType
	case string:
		return StringType
	case Symbol:
		return SymbolType
	case Bytes:
		return BytesType
	case *Type:
		return TypeType
	case *Vector:
		return x.typ
	case *Func:
		return x.typ
	case *Lazy:
		return x.typ
	case *bigNumber:
		return x.shape.typ
	case instance:
		return x.header().shape.typ
	}
	panic(errorf("the field has no value"))
}
