package rt

import (
	"strings"
	"sync"
)

// A Func is a function value.
type Func struct {
	typ      *Type
	code     any   // one of the types in Code; nil in a null
	original *Func // set if this is another function seen at a wider type
}

// Code is the Go functions that a [Func] can hold. The last form is for any function with more
// than three arguments or without exactly one result.
type Code interface {
	func() Value | func(Value) Value | func(Value, Value) Value | func(Value, Value, Value) Value |
		func([]Value) []Value
}

// NewFunc returns a function of type t, which code must honour.
func NewFunc[C Code](t *Type, code C) *Func { return &Func{typ: t, code: code} }

// NamedFunc is [NewFunc] for a procedure that is used as a value, which is one object however often
// that is written. It is for generated code.
func NamedFunc[C Code](t *Type, name string, code C) *Func {
	f, ok := namedFuncs.Load(funcName{t, name})
	if !ok {
		f, _ = namedFuncs.LoadOrStore(funcName{t, name}, NewFunc(t, code))
	}
	return f.(*Func)
}

type funcName struct {
	typ  *Type
	name string
}

// namedFuncs is as large as the program's text, since their types are all constants.
var namedFuncs sync.Map

// FuncType returns a function type from its NEWSPEAK text, in which each # stands for the next
// of parts: an exact type or a parameter's value. An @ is the same for a type that is a bound.
//
//	rt.FuncType("(fcn (#) #)", rt.IntegerType.Value(), rt.BooleanType.Value())
func FuncType(text string, parts ...Value) *Type {
	return funcTemplate.decl.art(append([]Value{StringValue(text)}, parts...))
}

func showFuncType(t *Type) string {
	var b strings.Builder
	parts := t.params[1:]
	for _, r := range t.params[0].Text() {
		if (r == '#' || r == '@') && len(parts) > 0 {
			b.WriteString(showParam(parts[0]))
			parts = parts[1:]
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Type returns the function's type.
func (f *Func) Type() *Type { return f.typ }

// Value returns f as an object.
func (f *Func) Value() Value { return Value{ref: f} }

// String returns the function as NEWSPEAK prints it.
func (f *Func) String() string { return f.Value().String() }

// As returns f at the type t, which it must fit. It is for generated code.
func (f *Func) As(t *Type) *Func {
	if f.code == nil {
		return t.Null().Func()
	}
	return &Func{typ: t, code: f.code, original: f.identity()}
}

func (f *Func) identity() *Func {
	if f.original != nil {
		return f.original
	}
	return f
}

// Call calls a function that has one result. It does not check the types of the arguments.
func (f *Func) Call(args ...Value) Value {
	switch code := f.code.(type) {
	case func() Value:
		return code()
	case func(Value) Value:
		return code(args[0])
	case func(Value, Value) Value:
		return code(args[0], args[1])
	case func(Value, Value, Value) Value:
		return code(args[0], args[1], args[2])
	}
	// The copy keeps args on the caller's stack in the cases above.
	return f.Apply(append([]Value(nil), args...)...)[0]
}

// Apply calls a function that has any number of results.
func (f *Func) Apply(args ...Value) []Value {
	switch code := f.code.(type) {
	case nil:
		panic(errorf("cannot call a null function of type %v", f.typ))
	case func([]Value) []Value:
		return code(args)
	}
	return []Value{f.Call(args...)}
}
