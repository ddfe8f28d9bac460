package eval

import (
	"reflect"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file calls the functions in the table of primitives: directly for the commonest signatures, and
// by reflection for the rest.

func (c *compiler) primitive(x *sema.Call) code {
	function := primitiveOf(x.Proc)
	// Most operations are these, and they need no list of arguments.
	switch op := function.(type) {
	case func(x, y rt.Int) rt.Int:
		return c.binary(x, func(x, y rt.Value) rt.Value { return op(x.Int(), y.Int()).Value() })
	case func(x, y rt.Int) bool:
		return c.binary(x, func(x, y rt.Value) rt.Value { return rt.BoolValue(op(x.Int(), y.Int())) })
	case func(x, y rt.Value) bool:
		return c.binary(x, func(x, y rt.Value) rt.Value { return rt.BoolValue(op(x, y)) })
	case func(*rt.Vector, rt.Int) rt.Value:
		return c.binary(x, func(v, i rt.Value) rt.Value { return op(v.Vector(), i.Int()) })
	}
	return c.invoke(adapt(function), x.Args, &x.Span)
}

func (c *compiler) binary(x *sema.Call, op func(x, y rt.Value) rt.Value) code {
	left, right := c.expr(x.Args[0]), c.expr(x.Args[1])
	return func(f *frame) rt.Value {
		a := left(f)
		if f.jump != noJump {
			return a
		}
		b := right(f)
		if f.jump != noJump {
			return b
		}
		f.at = &x.Span
		return op(a, b)
	}
}

// operandTypes gives the Go type of each type that Go's own operators take.
var operandTypes = map[sema.Builtin]reflect.Type{
	sema.BooleanType: reflect.TypeFor[bool](), sema.WordType: reflect.TypeFor[uint64](), sema.RealType: reflect.TypeFor[float64](),
	sema.StringType: reflect.TypeFor[string](), sema.SymbolType: reflect.TypeFor[rt.Symbol](), sema.BytesType: reflect.TypeFor[rt.Bytes](),
}

// primitiveOf returns the Go function that a procedure of the prelude is.
func primitiveOf(p *sema.Proc) any {
	var first reflect.Type
	formals := p.Function.Formals
	if len(formals) > 0 {
		first = operandTypes[formals[0].Type.Decl().Builtin]
	}
	return primitive.Named(p.Primitive).FuncFor(first, len(formals))
}
