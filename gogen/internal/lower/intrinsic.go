package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// A runtimeCall describes an intrinsic that is one function of the runtime. The last of its
// params stands for any further arguments.
type runtimeCall struct {
	name    string
	params  []rep
	results []rep
	effect  ir.Effect
}

var runtimeCalls = map[sema.Op]runtimeCall{
	sema.OpSameParam: {"SameParam", []rep{anyValue}, []rep{boolean}, ir.Observes},
	sema.OpBounded:   {"Bounded", []rep{typeObject}, []rep{typeObject}, ir.Observes},
	sema.OpNarrow:    {"Narrow", []rep{anyValue, typeObject}, []rep{anyValue}, ir.Observes},
	sema.OpNarrowIf:  {"NarrowIf", []rep{anyValue, boolean, text}, []rep{anyValue}, ir.Observes},
	sema.OpExpect:    {"Expect", []rep{text, typeObject}, nil, ir.Observes},
	sema.OpFuncType:  {"FuncType", []rep{text, anyValue}, []rep{typeObject}, ir.Pure},
	sema.OpNewCell:   {"NewCell", []rep{anyValue}, []rep{anyValue}, ir.Pure},
	sema.OpForceAll:  {"ForceAll", []rep{vector}, []rep{vector}, ir.Anything},
	sema.OpCheckLaws: {"CheckLaws", []rep{vector}, nil, ir.Anything},
}

var showingCalls = map[sema.Op]string{
	sema.OpError: "NewError", sema.OpWrite: "Write", sema.OpWriteln: "Writeln", sema.OpConcat: "Concat",
	sema.OpQuote: "Quote",
}

func (b *body) intrinsic(x *sema.Intrinsic) (ir.Expr, []rep) {
	call := func(f ir.Expr, effect ir.Effect, args ...ir.Expr) *ir.Call {
		return &ir.Call{Func: f, Args: args, Effect: effect, Span: x.Span}
	}
	if c, ok := runtimeCalls[x.Op]; ok {
		params := slices.Clone(c.params)
		for len(params) < len(x.Args) {
			params = append(params, params[len(params)-1])
		}
		return b.remembered(x, func(b *body) ir.Expr { return call(b.rt(c.name), c.effect, b.operands(x.Args, params)...) }), c.results
	}
	if name, ok := showingCalls[x.Op]; ok {
		parts := make([]part, len(x.Args))
		for i, arg := range x.Args {
			parts[i] = b.shown(arg)
		}
		return call(b.rt(name), ir.Anything, b.inOrder(parts, nil)...), repsOf(x.Types)
	}
	switch x.Op {
	case sema.OpNot:
		return ir.Not(b.operand(x.Args[0], boolean)), []rep{boolean}
	case sema.OpSameType:
		args := b.operands(x.Args, []rep{typeObject, typeObject})
		return b.binary(args[0], "==", args[1]), []rep{boolean}
	case sema.OpRestricts:
		args := b.operands(x.Args, []rep{typeObject, typeObject})
		if b.view != nil {
			return call(dot(b.view, "Restricts"), ir.Observes, args...), []rep{boolean}
		}
		return call(dot(args[0], "Restricts"), ir.Pure, args[1]), []rep{boolean}
	case sema.OpVector:
		last := len(x.Args) - 1
		items := b.operands(x.Args[:last], make([]rep, last))
		return call(b.rt("NewVector"), ir.Pure, append([]ir.Expr{b.operand(x.Args[last], typeObject)}, items...)...), []rep{vector}
	case sema.OpMember:
		held := repOf(x.Types[0])
		return call(b.rt("Member"), ir.Observes, b.operands(x.Args, []rep{held, boolean, text})...), []rep{held}
	case sema.OpFuncAs:
		args := b.operands(x.Args, []rep{function, typeObject})
		return call(dot(args[0], "As"), ir.Pure, args[1]), []rep{function}
	case sema.OpCell:
		ref := x.Args[0].(*sema.ParamRef)
		return pure(dot(b.paramField(ref), "Value")), []rep{anyValue}
	}
	object, _ := b.natural(x.Args[0])
	return call(b.rt("UnsetField"), ir.Observes, dot(object, "Object"), b.operand(x.Args[1], text)), nil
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
