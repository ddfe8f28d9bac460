package rtextra

import "github.com/newspeak-go/newspeak/rt"

// ownTable returns the table of t as itself. The private tables give it the methods that are asked for here.
func ownTable(t *rt.Type) any { return rt.Dynamic{Declared: t}.In(nil, t) }

// NewObject returns an object of t. The tag is 0 unless t has variants, which count from 1. The fields are
// in the order of t's declaration, less those of the other variants.
func NewObject(t *rt.Type, tag int, fields ...rt.Value) rt.Value {
	return ownTable(t).(objectMaker).MakeObject(tag, fields)
}

type objectMaker interface {
	MakeObject(tag int, fields []rt.Value) rt.Value
}

// FieldType returns the exact type of the values in a field of t's objects, or nil if they may be of several.
func FieldType(t *rt.Type, index int) *rt.Type { return ownTable(t).(fieldTyper).FieldType(index) }

type fieldTyper interface{ FieldType(index int) *rt.Type }

// ObjectField returns a field of an object. The index counts the fields of every variant.
func ObjectField(v rt.Value, index int) rt.Value {
	inStruct := len(rt.Unwrap(v).(interface{ Fields() []rt.Field }).Fields())
	if ObjectTag(v) != 0 {
		inStruct-- // the first stands for the tag
	}
	if index >= inStruct {
		return rt.HeaderOf(v).Added(index - inStruct)
	}
	return rt.FieldOf(v, index)
}

// ObjectTag returns which variant an object is, counting from 1. It is 0 for a null, and for a type without variants.
func ObjectTag(v rt.Value) int { return int(rt.HeaderOf(v).Tag()) }

// IsNullObject reports whether v is the null of a declared type.
func IsNullObject(v rt.Value) bool {
	header := rt.HeaderOf(v)
	return !header.IsUnset() && header.IsNull()
}
