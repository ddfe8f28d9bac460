package instance

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks the prelude's primitives and the checker's intrinsics. Those on numbers and text stay as
// they are. The others work on any object, and become code for the one type that they meet.

func (b *body) primitive(p *sema.Proc, args []value) []value {
	op := primitive.Named(p.Primitive)
	if op.Effect != primitive.Impure && op != primitive.Arguments && op != primitive.MakeVector && b.areConstant(args) {
		values, ok := b.folded(eval.Primitive(op, knownValues(args), len(p.Function.Results)))
		if op == primitive.VectorRef && !b.isDead {
			values[0].isFrozen, ok = true, true // as the vector is
		}
		if ok {
			return values
		}
	}
	switch op {
	case primitive.Eq:
		return []value{b.eq(args[0], args[1])}
	case primitive.ShowFields:
		return b.showFields(args[0])
	case primitive.Restricts:
		b.needsTables("chooses a type at run time")
	case primitive.Force:
		lazy := b.operand(args[0])
		return dynamics(b.Add(&mir.Stmt{Op: mir.Apply, Args: []mir.Operand{lazy}}, lazy.TypeOf().Results...))
	case primitive.Arguments:
		return []value{dynamic(b.Runtime("ArgumentTexts", mir.Reads|mir.Allocates, b.representation(rt.VectorOf(rt.StringType))))}
	case primitive.VectorToBytes:
		return []value{dynamic(b.Runtime("IntsToBytes", mir.Reads|mir.Fails, b.builtin(rt.BytesType), b.operand(args[0])))}
	case primitive.BytesToVector:
		return []value{dynamic(b.Runtime("BytesToInts", mir.Allocates, b.representation(rt.VectorOf(rt.IntegerType)), b.operand(args[0])))}
	case primitive.MakeVector:
		return []value{dynamic(b.Value(mir.Make, b.representation(rt.VectorOf(args[1].exactType())), b.operands(args)...))}
	case primitive.VectorLength, primitive.VectorRef, primitive.VectorSet, primitive.VectorPush, primitive.VectorSlice:
		return b.onVector(op, args)
	}
	results := mapped(p.Function.Results, func(t sema.Type) *repr.Type { return b.representation(b.static.Named(t.Decl())) })
	return dynamics(b.Add(&mir.Stmt{Op: mir.Primitive, Args: b.operands(args), Attributes: mir.Attributes{Entry: op}}, results...))
}

func (b *body) integerOp(op *primitive.Primitive, result *rt.Type, args ...mir.Operand) mir.Operand {
	return b.Add(&mir.Stmt{Op: mir.Primitive, Args: args, Attributes: mir.Attributes{Entry: op}}, b.builtin(result))[0]
}

func (b *body) length(vector mir.Operand) mir.Operand {
	return b.Value(mir.Length, b.builtin(rt.IntegerType), vector)
}

func (b *body) onVector(op *primitive.Primitive, args []value) []value {
	if (op == primitive.VectorSet || op == primitive.VectorPush) && args[0].isKnown() && args[0].isFrozen {
		if refusal := eval.RefusalOfStores(args[0].known.Vector()); refusal != "" {
			return b.raise(b.text(refusal))
		}
		b.needsTables("stores into a vector that cannot be changed")
	}
	vector := b.operand(args[0])
	t := vector.TypeOf()
	index := func() mir.Operand {
		return b.Value(mir.Index, b.builtin(rt.IntegerType), b.operand(args[1]), b.length(vector))
	}
	element := func() mir.Operand { return b.operandsOf([]*repr.Type{t.Elem}, args[len(args)-1:])[0] }
	switch op {
	case primitive.VectorLength:
		return []value{dynamic(b.length(vector))}
	case primitive.VectorRef:
		return []value{dynamic(b.Value(mir.Get, t.Elem, vector, index()))}
	case primitive.VectorSlice:
		return []value{dynamic(b.Value(mir.Slice, t, vector, b.operand(args[1]), b.operand(args[2])))}
	case primitive.VectorSet:
		b.Do(mir.Put, vector, index(), element())
	default:
		b.Do(mir.Push, vector, element())
	}
	return nil
}

func (b *body) intrinsic(x *sema.Intrinsic, args []value) []value {
	op := primitive.OfOp(x.Op)
	switch x.Op {
	case primitive.OpError, primitive.OpWrite, primitive.OpWriteln, primitive.OpConcat:
		return b.message(x.Op, args)
	case primitive.OpQuote:
		return b.quote(args[0])
	case primitive.OpVector:
		last := len(args) - 1
		t := b.representation(rt.VectorOf(b.knownType(args[last])))
		return []value{dynamic(b.Value(mir.New, t, b.operandsOf(slices.Repeat([]*repr.Type{t.Elem}, last), args[:last])...))}
	case primitive.OpForceAll:
		pending := b.operand(args[0])
		t := b.representation(rt.VectorOf(pending.TypeOf().Elem.Results[0].Object))
		return []value{dynamic(b.Runtime("CallAll", mir.Anything, t, pending))}
	case primitive.OpCheckLaws:
		b.checkLaws(args[0], false)
		return nil
	case primitive.OpNewCell, primitive.OpCell:
		b.needsTables("uses a type with a mutable parameter")
	}
	if b.areConstant(args) {
		return b.evaluate(x, args)
	}
	switch x.Op {
	case primitive.OpNot:
		return []value{dynamic(b.integerOp(op, rt.BooleanType, args[0].operand))}
	case primitive.OpNarrow:
		bound := b.knownType(args[1])
		return b.narrowed(args[0], known(rt.BoolValue(args[0].exactType().Restricts(bound))), fmt.Sprintf("has type %v, not %v", args[0].exactType(), bound))
	case primitive.OpNarrowIf:
		return b.narrowed(args[0], args[1], fmt.Sprintf("has type %v, not %s", args[0].exactType(), args[2].known.Text()))
	case primitive.OpMember:
		return b.narrowed(args[0], args[1], "is not in the subdomain "+args[2].known.Text())
	case primitive.OpSameParam:
		if kind := b.typeOf(args[0]).Kind; kind < repr.Scalar || args[0].exactType() != args[1].exactType() {
			return []value{b.eq(args[0], args[1])}
		}
	case primitive.OpFuncAs:
		return []value{b.functionAs(args[0], b.representation(b.knownType(args[1])))}
	}
	b.needsTables("makes a type at run time")
	return nil
}

// narrowed returns v, after stopping with the complaint unless the test holds.
func (b *body) narrowed(v, test value, complaint string) []value {
	b.unless(test, true, func() {
		if quoted := b.quote(v); !b.isDead {
			b.raise(quoted[0], b.text(complaint))
		}
	})
	return []value{v}
}

// functionAs returns a function at another type that it fits.
func (b *body) functionAs(function value, t *repr.Type) value {
	return dynamic(b.closure(t, func(args []value) { b.finish(b.apply(function, args)) }))
}

// message shows some values, for an error, for output or as a string.
func (b *body) message(op primitive.Op, args []value) []value {
	var parts []value
	for _, arg := range args {
		if arg.isKnown() || b.typeOf(arg).Kind >= repr.Scalar {
			shown := b.show(arg)
			if b.isDead {
				return nil
			}
			arg = shown[0]
		}
		parts = append(parts, arg)
	}
	switch op {
	case primitive.OpError:
		return b.raise(parts...)
	case primitive.OpConcat:
		return []value{b.concat(parts...)}
	}
	b.Native(mir.Native{Name: primitive.OfOp(op).Name, Effect: mir.Anything}, b.operands(parts))
	return nil
}

func (b *body) concat(parts ...value) value {
	if b.areConstant(parts) {
		return b.text(rt.Concat(mapped(parts, func(v value) any { return v.known })...))
	}
	return dynamic(b.Value(mir.Concat, b.builtin(rt.StringType), b.operands(parts)...))
}

// quote shows a value as a message quotes it.
func (b *body) quote(v value) []value {
	text := b.builtin(rt.StringType)
	switch t := v.exactType(); {
	case v.isKnown() && (t == rt.StringType || t == rt.SymbolType || t == rt.BytesType):
		return []value{b.text(rt.Quote(v.known))}
	case t == rt.StringType:
		return dynamics(b.Native(mir.Native{Package: ir.Package{Path: "strconv", Name: "strconv"}, Name: "Quote"}, []mir.Operand{v.operand}, text))
	case t == rt.BytesType:
		return []value{b.concat(b.text(`(hex->bytes "`), v, b.text(`")`))}
	case t == rt.SymbolType:
		return []value{dynamic(b.Runtime("QuoteSymbol", 0, text, v.operand))}
	}
	return b.show(v)
}
