package lower

import (
	"reflect"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// intrinsic lowers an operation of the runtime. Any that is not named here is a call of the Go in its
// entry, whose function says how the operands and results are held.
func (b *body) intrinsic(x *sema.Intrinsic) (ir.Expr, []rep) {
	op := primitive.OfOp(x.Op)
	switch x.Op {
	case primitive.OpNot:
		return ir.Not(b.operand(x.Args[0], boolean)), []rep{boolean}
	case primitive.OpRestricts:
		args := b.operands(x.Args, []rep{typeObject, typeObject})
		if b.view != nil {
			// The answer may change only while the type's tables are being built.
			return &ir.Call{Func: dot(b.view, "Restricts"), Args: args, Effect: ir.Observes, Span: x.Span}, []rep{boolean}
		}
		return &ir.Call{Func: dot(args[0], "Restricts"), Args: args[1:], Effect: ir.Pure, Span: x.Span}, []rep{boolean}
	case primitive.OpVector:
		last := len(x.Args) - 1
		items := b.operands(x.Args[:last], make([]rep, last))
		return b.spell(op, x.Span, append([]ir.Expr{b.operand(x.Args[last], typeObject)}, items...)...), []rep{vector}
	case primitive.OpMember:
		held := repOf(x.Types[0]) // the function is generic
		return b.spell(op, x.Span, b.operands(x.Args, []rep{held, boolean, text})...), []rep{held}
	case primitive.OpCell:
		return b.spell(op, frontend.Span{}, b.paramField(x.Args[0].(*sema.ParamRef))), []rep{anyValue}
	case primitive.OpUnset:
		object, _ := b.natural(x.Args[0])
		return b.spell(op, x.Span, dot(object, "Object"), b.operand(x.Args[1], text)), nil
	}

	signature := reflect.TypeOf(op.Func)
	var results []rep
	for result := range signature.Outs() {
		results = append(results, repOfGo(result))
	}
	return b.remembered(x, func(b *body) ir.Expr {
		parts := make([]part, len(x.Args))
		for i, arg := range x.Args {
			if param := paramType(signature, i); param.Kind() == reflect.Interface {
				parts[i] = b.shown(arg)
			} else {
				parts[i] = b.part(arg, repOfGo(param))
			}
		}
		return b.spell(op, x.Span, b.inOrder(parts, nil)...)
	}), results
}

// paramType returns the type of a function's i'th argument, which may be one of its variadic ones.
func paramType(function reflect.Type, i int) reflect.Type {
	if last := function.NumIn() - 1; function.IsVariadic() && i >= last {
		return function.In(last).Elem()
	}
	return function.In(i)
}

// repOfGo returns the rep whose Go type is t.
func repOfGo(t reflect.Type) rep {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	for builtin, r := range builtinReps {
		if r.goType == t.Name() {
			return rep{builtin: builtin}
		}
	}
	if t != reflect.TypeFor[rt.Value]() {
		panic("lower: no value is held as a " + t.String())
	}
	return anyValue
}

// shown lowers a value that is only to be printed, which Go's own constants can be too.
func (b *body) shown(x sema.Expr) part {
	p := b.naturalPart(x)
	if literal, ok := x.(*sema.Literal); ok && p.rep == integer && len(literal.Text) < 10 {
		p.value = ir.Number(literal.Text)
	} else if ok && p.rep.builtin == sema.SymbolType {
		p.value = ir.String(literal.Text)
	}
	return p
}
