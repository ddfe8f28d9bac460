package rt

import (
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
)

// A Type is a type-object: a named type, or an art made from one. Equal types are the same pointer.
type Type struct {
	decl     *declaration
	params   []Value // an art's values; nil for a named type
	fresh    bool    // made by fresh-art, so equal to no other
	shape    shape   // shared by the type's ordinary objects
	variants []shape // the same, for each tag

	tables   atomic.Pointer[tableSet]
	vectorOf atomic.Pointer[Type]
	lazyOf   atomic.Pointer[Type]
	hasZero  atomic.Int32 // 0 until HasZero has looked, then 1 for no and 2 for yes
}

func newType(d *declaration, params []Value) *Type {
	t := &Type{decl: d, params: params}
	t.shape.typ = t
	for i := range d.tags {
		t.variants = append(t.variants, shape{typ: t, tag: Tag(i + 1)})
	}
	return t
}

// The built-in types. VectorType and LazyType have no objects: see [VectorOf] and [LazyOf].
var (
	ObjectType  = builtin("object", 0)
	TypeType    = builtin("type", 0)
	BooleanType = builtin("boolean", 0)
	IntegerType = builtin("integer", 0)
	WordType    = builtin("word", 0)
	RealType    = builtin("real", 0)
	StringType  = builtin("string", 0)
	SymbolType  = builtin("symbol", 0)
	BytesType   = builtin("bytes", 0)
	VectorType  = builtin("Vector", 1)
	LazyType    = builtin("Lazy", 1)

	funcTemplate = builtin("Function", 1)
)

func builtin(name string, params int) *Type {
	d := &declaration{name: name, params: params, represented: name != "object"}
	d.named = newType(d, nil)
	return d.named
}

// Value returns t as an object.
func (t *Type) Value() Value { return Value{ref: t} }

// IsDomain reports whether t can have objects: it has a representation, and a value for each parameter.
func (t *Type) IsDomain() bool { return t.decl.represented && t.complete() }

func (t *Type) complete() bool { return t.params != nil || t.decl.params == 0 }

// Param returns the i'th value that the art t was made from.
func (t *Type) Param(i int) Value {
	if !t.complete() {
		panic(errorf("%v needs values for its parameters", t))
	}
	if i < 0 || i >= len(t.params) {
		panic(errorf("%v has no parameter %d", t, i))
	}
	if cell, ok := t.params[i].ref.(*Cell); ok {
		return cell.Get()
	}
	return t.params[i]
}

// Restricts reports whether t is bound or a restriction of it.
func (t *Type) Restricts(bound *Type) bool {
	if answer, ok := t.knownToRestrict(bound); ok {
		return answer
	}
	return new(builder).restricts(t, bound)
}

// knownToRestrict answers Restricts if it can without building anything.
func (t *Type) knownToRestrict(bound *Type) (answer, ok bool) {
	switch {
	case t == bound || bound == ObjectType || t.decl.named == bound:
		return true, true
	case bound.params != nil:
		return false, true
	}
	if v := t.tables.Load().find(bound.decl); v != nil {
		return v.table != nil, true
	}
	return false, false
}

// String returns the type as it is written in NEWSPEAK.
func (t *Type) String() string {
	if t.params == nil {
		return "<" + t.decl.name + ">"
	}
	if t.decl == funcTemplate.decl {
		return showFuncType(t)
	}
	var b strings.Builder
	form := "art"
	if t.fresh {
		form = "fresh-art"
	}
	fmt.Fprintf(&b, "(%s <%s>", form, t.decl.name)
	for i := range t.params {
		b.WriteString(" " + showParam(t.Param(i)))
	}
	return b.String() + ")"
}

// showParam writes a value as the source would, so that its ends can be seen.
func showParam(v Value) string {
	switch x := v.ref.(type) {
	case string:
		return strconv.Quote(x)
	case Bytes:
		return `(hex->bytes "` + x.String() + `")`
	case Symbol:
		if x == "" || strings.ContainsAny(string(x), " \t()';\"") {
			return "|" + string(x) + "|"
		}
	}
	return v.String()
}
