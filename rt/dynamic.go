package rt

import (
	"io"
	"slices"
	"strings"
	"sync/atomic"
)

// This file is for the evaluator, which does at run time what generated code does with Go's types.

// Define gives d the tables that newTable makes. It is for the evaluator.
func Define[T any](d *Decl[T], newTable func() *T) { d.loaded.Store(load(newTable)) }

// A Dynamic is a [Decl] whose tables are of any Go type. It is for the evaluator.
type Dynamic struct{ Declared }

// Get is [Decl.Get].
func (d Dynamic) Get() *Type { return d.declaration().named }

// Blank returns a table that belongs to no type.
func (d Dynamic) Blank() any { return d.declaration().newTable() }

// Layout returns how the type's objects are held.
func (d Dynamic) Layout() Layout { return d.declaration().layout }

// Art returns an art, without building its tables.
func (d Dynamic) Art(values []Value, fresh bool) *Type {
	if fresh {
		return d.declaration().freshArt(values)
	}
	return d.declaration().art(values)
}

// In is [Decl.In], or [Decl.Of] if v is nil.
func (d Dynamic) In(v *View, t *Type) any {
	if v == nil {
		return d.declaration().of(t)
	}
	return d.declaration().in(v, t)
}

// Embed is [Decl.Embed] for a new table, which it returns.
func (d Dynamic) Embed(v *View, params []Value) any {
	table := d.declaration().newTable()
	v.embed(d.declaration(), table, params)
	return table
}

// Parent is [Decl.Parent].
func (d Dynamic) Parent(v *View, params []Value) any { return v.parentTable(d.declaration(), params) }

// Base is [Decl.Base].
func (d Dynamic) Base(v *View) any { return v.baseTable(d.declaration()) }

// TableOf returns the start of any table. It is for the evaluator.
func TableOf(table any) *Table { return table.(generatedTable).base() }

// A DynamicSlot is a slot that can trade its function with a field of any table, given that
// field's address or another DynamicSlot. It is for the evaluator.
type DynamicSlot interface {
	Load(field any)
	Store(field any)
}

type dynamicEntry struct{ slot DynamicSlot }

func (e dynamicEntry) field() any          { return e.slot }
func (e dynamicEntry) copyFrom(from entry) { e.slot.Load(from.field()) }

// Slot is the function [Slot] for the evaluator.
func (v *View) Slot(key string, slot DynamicSlot) { v.add(key, dynamicEntry{slot}) }

// Wrap returns a Value that holds a pointer, which need be no object. It is for the evaluator.
func Wrap(pointer any) Value { return Value{ref: pointer} }

// Unwrap undoes [Wrap]. For an object of a declared type, it returns a pointer to its struct.
// It is for the evaluator.
func Unwrap(v Value) any {
	switch v.ref.(type) {
	case *shape, *bigNumber:
		return Object{shapeOf(v)}.fill(fieldsOf(v))
	}
	return v.ref
}

// HeaderOf returns the header of an object of a declared type. It is for the evaluator.
func HeaderOf(v Value) Object { return Object{shapeOf(v)} }

// Build returns the object with the header o, whose struct has the given fields. A variant's tag is
// not among them. It is for the evaluator.
func (o Object) Build(fields []Value) Value { return draft{o.fill(fields), o.shape}.value() }

func (o Object) fill(values []Value) instance {
	body := o.shape.typ.decl.layout.alloc()
	*body.header() = o
	for i, f := range ownFields(body) {
		f.set(values[i])
	}
	return body
}

func ownFields(body instance) []Field {
	if body.header().shape.typ.decl.tags != nil {
		return body.Fields()[1:]
	}
	return body.Fields()
}

// FieldOf returns the i'th field of an object's struct. It is for the evaluator.
func FieldOf(v Value, i int) Value { return ownFields(Unwrap(v).(instance))[i].get() }

// SetFieldOf stores the i'th field of an object's struct. It is for the evaluator.
func SetFieldOf(v Value, i int, field Value) { ownFields(v.ref.(instance))[i].set(field) }

// Unset returns what stands for a field that has no value. It is for the evaluator.
func Unset() Value { return unset }

// A DynamicLaw is the arguments of [Law]. It is for the evaluator.
type DynamicLaw struct {
	Bound         Declared
	Name, Formals string
	Check         func(table any, values []Value)
}

// SetDynamicLaws replaces the laws that are tried after those of generated code. It is for the evaluator.
func SetDynamicLaws(list []DynamicLaw) {
	interpretedLaws = nil
	for _, l := range list {
		interpretedLaws = append(interpretedLaws, law{l.Bound, l.Name, strings.Fields(l.Formals), l.Check})
	}
}

// From returns e with one more place that led to it, written as file:line. It is for the evaluator.
func (e *Error) From(place string) *Error {
	passed := *e
	if !slices.Contains(e.trail, place) {
		passed.trail = append(slices.Clip(e.trail), place)
	}
	return &passed
}

// Report prints e as [Main] does. It is for the evaluator.
func (e *Error) Report(w io.Writer) { e.report(w) }

// Interrupted is what [Poll] panics with. It is no [Error], so that try cannot catch it.
type Interrupted struct{}

var interrupting atomic.Bool

// Interrupt makes [Poll] panic, or stops it doing so. It is for the evaluator.
func Interrupt(on bool) { interrupting.Store(on) }

// Poll is called wherever a long computation is sure to pass, as when it makes a vector or a big
// integer. It is for the evaluator.
func Poll() {
	if interrupting.Load() {
		panic(Interrupted{})
	}
}

// Parts returns the name of t's declaration, and the values that t was made from. It is for the evaluator.
func Parts(t *Type) (name string, values []Value) {
	for i := range t.params {
		values = append(values, t.Param(i))
	}
	return t.decl.name, values
}
