package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// primitiveCall lowers a call of the prelude. Most are the Go that their entry names; a few have a
// better spelling where it is known how their operands are held.
func (b *body) primitiveCall(x *sema.Call, op *primitive.Primitive) (ir.Expr, []rep) {
	results := repsOf(x.Proc.Function.Results)
	switch {
	case !x.Implied && b.tracing.covers(x.Proc):
		return b.tracedPrimitive(x), results
	case op == primitive.VectorRef:
		return b.element(x)
	case op == primitive.VectorSet && repOf(x.Args[2].Info().Types[0]) == machineWord:
		args := b.operands(x.Args, []rep{vector, integer, machineWord})
		return &ir.Call{Func: dot(args[0], "SetWord"), Args: args[1:], Span: x.Span}, nil
	case op == primitive.Eq:
		if same := b.identity(x.Args[0], x.Args[1]); same != nil {
			return same, results
		}
	}
	return b.spell(op, x.Span, b.arguments(x)...), results
}

var effects = map[primitive.Effect]ir.Effect{
	primitive.Total: ir.Pure, primitive.Partial: ir.Observes, primitive.Impure: ir.Anything,
}

// spell returns the Go that an entry names, applied to operands that are lowered already.
func (b *body) spell(op *primitive.Primitive, span frontend.Span, args ...ir.Expr) ir.Expr {
	b.runtimeVersion = max(b.runtimeVersion, op.Since)
	if op.IsOperator() {
		return b.operator(op.Name, args)
	}
	call := &ir.Call{Func: b.rt(op.Name), Args: args, Effect: effects[op.Effect], Span: span}
	if method, ok := op.Method(); ok {
		call.Func, call.Args = dot(args[0], method), args[1:]
	}
	return call
}

// element reads a vector, straight from its packed words where the elements are known to be numbers.
func (b *body) element(x *sema.Call) (ir.Expr, []rep) {
	call, held := b.spell(primitive.VectorRef, x.Span, b.arguments(x)...).(*ir.Call), repOf(x.Types[0])
	method := call.Func.(*ir.Select)
	switch held {
	case integer:
		method.Name = "IntAt"
		return call, []rep{held}
	case machineWord:
		method.Name = "WordAt"
		return call, []rep{held}
	}
	d := held.layout
	if b.fast == nil || d == nil || !d.IsNumber() || repOf(d.Fields[0].Type) != integer {
		return call, []rep{anyValue}
	}
	method.Name = "NumberAt"
	header, n := &ir.Var{Name: "header", Made: true}, &ir.Var{Name: d.Fields[0].Name, Made: true}
	b.emit(&ir.Define{Origin: at(x.Span), Vars: []*ir.Var{header, n}, Values: []ir.Expr{call}})
	return b.structOf(d, nil, header, d.Fields, map[*sema.Field]ir.Expr{d.Fields[0]: n}), []rep{held}
}

func (b *body) operator(op string, args []ir.Expr) ir.Expr {
	// Go computes with constants exactly, and refuses some results. A real must round as it goes.
	if !slices.ContainsFunc(args, func(x ir.Expr) bool { _, isNumber := x.(ir.Number); return !isNumber }) {
		args[0] = pure(b.rt("Real"), args[0])
	}
	args = b.wordOperands(op, args)
	if len(args) == 1 {
		return &ir.Unary{Op: op, X: args[0]}
	}
	return b.binary(args[0], op, args[1])
}

// binary keeps linters from taking for a slip what the source does on purpose, as in a law that x equals x.
func (b *body) binary(x ir.Expr, op string, y ir.Expr) ir.Expr {
	if op != "+" && op != "*" && ir.Alike(x, y) {
		y = pure(b.rt("Same"), y)
	}
	return &ir.Binary{X: x, Op: op, Y: y}
}

// identity returns eq of two values that are held alike, or nil if only the runtime can tell.
func (b *body) identity(x, y sema.Expr) ir.Expr {
	held := repOf(x.Info().Types[0])
	if held != repOf(y.Info().Types[0]) {
		return nil
	}
	switch held.builtin {
	case sema.IntegerType:
		args := b.operands([]sema.Expr{x, y}, []rep{held, held})
		return pure(dot(args[0], "Eq"), args[1])
	case sema.NotBuiltin:
		// An object whose one field may turn out to be a number compares by value.
		if d := held.layout; d == nil || d.IsNumber() || len(d.Fields) == 0 ||
			len(d.Fields) == 1 && !d.Fields[0].Mutable && repOf(d.Fields[0].Type) == anyValue {
			return nil
		}
	case sema.RealType, sema.VectorType, sema.FunctionType:
		return nil
	}
	args := b.operands([]sema.Expr{x, y}, []rep{held, held})
	return b.binary(args[0], "==", args[1])
}
