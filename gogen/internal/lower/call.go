package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// arguments lowers the tables and arguments of a call, in the order that the Go function takes them.
func (b *body) arguments(x *sema.Call) []ir.Expr {
	var parts []part
	if c := b.callee(x); c != nil {
		parts = b.specialisedParts(x, c)
	} else {
		for i, v := range slices.Concat(x.Proc.Function.Formals, x.Proc.Function.Tables) {
			parts = append(parts, b.part(slices.Concat(x.Args, x.Tables)[i], repOf(v.Type)))
		}
	}
	if b.dying[x] != nil || slices.ContainsFunc(parts[len(x.Args):], mayFail) {
		values := b.settled(parts)
		b.release(x)
		return tablesFirst(x, values)
	}
	// Other tables depend on no order, though they may use what an argument has saved.
	args := b.inOrder(parts[:len(x.Args)], nil)
	return append(b.inOrder(parts[len(x.Args):], nil), args...)
}

// mayFail reports whether a table must wait for the arguments, though Go's text has it before them.
func mayFail(table part) bool { return ir.EffectsOf(table.value).Ordered }

func (b *body) call(x *sema.Call) (ir.Expr, []rep) {
	p := x.Proc
	results := repsOf(p.Function.Results)
	if op := optimise.PrimitiveOf(x); op != nil {
		return b.primitiveCall(x, op)
	}
	if c := b.callee(x); c != nil {
		return b.specialisedCall(x, c)
	}
	names := b.names.Proc(p)
	call := &ir.Call{Func: b.in(p.Module, names.Func), Args: b.arguments(x), Span: x.Span}
	switch receiver := naming.ReceiverOf(p); {
	case p == b.entryOf:
		call.Func = b.entered(p)
	case p.Module == b.Module:
	case receiver == nil && names.Entry != "":
		call.Func = b.in(p.Module, names.Entry)
	case receiver == nil:
	case receiver.Type.Table().Module != p.Module:
		call.Func = dot(b.in(p.Module, naming.Linkage), names.Link)
	default:
		i := slices.Index(slices.Concat(p.Function.Tables, p.Function.Formals), receiver)
		table := call.Args[i]
		if i > 0 && !ir.EffectsOf(table).None() {
			// The receiver moves to the front, so what was before it must be evaluated first.
			for j, r := range repsOfVars(p.Function.Formals[:i]) {
				call.Args[j] = b.save(part{span: x.Span, value: call.Args[j], rep: r})
			}
		}
		call.Func, call.Args = dot(withoutAddress(table), names.Link), slices.Delete(call.Args, i, i+1)
	}
	return call, results
}

// takesOnlyBasics reports whether x gives nothing but Go's basic types to a procedure that may lack effects.
func takesOnlyBasics(x *sema.Call) bool {
	isCompound := func(v *sema.Var) bool { return !repOf(v.Type).isBasic() }
	return !x.Proc.Effects && len(x.Tables) == 0 && !slices.ContainsFunc(x.Proc.Function.Formals, isCompound)
}

func (b *body) slotCall(x *sema.SlotCall) (ir.Expr, []rep) {
	shape := x.Member.Shape
	var parts []part
	for i, arg := range x.Args {
		parts = append(parts, b.part(arg, repOf(shape.Formals[i].Type)))
	}
	call := &ir.Call{Span: x.Span}
	if x.Member.Show {
		call.Func = dot(b.inOrder(parts, nil)[0], "String")
		return call, repsOf(shape.Results)
	}
	var slot part
	slot.before = b.block(func() { slot.value = b.member(x.Table, x.Member) })
	if mayFail(slot) {
		call.Args = b.settled(parts)
	} else {
		call.Args = b.inOrder(parts, nil)
	}
	b.emit(slot.before...)
	call.Func = slot.value
	return call, repsOf(shape.Results)
}

// apply calls a function value. With several results, the Go value is a slice of them.
func (b *body) apply(x *sema.Apply) (ir.Expr, []rep) {
	args := b.operands(append([]sema.Expr{x.Func}, x.Args...), append([]rep{function}, make([]rep, len(x.Args))...))
	method := "Call"
	if len(x.Types) != 1 {
		method = "Apply"
	}
	return &ir.Call{Func: dot(args[0], method), Args: args[1:], Span: x.Span}, make([]rep, len(x.Types))
}
