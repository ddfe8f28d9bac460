package eval

import (
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

func (c *compiler) intrinsic(x *sema.Intrinsic) code {
	switch x.Op {
	case sema.OpNot:
		return c.then(x.Args[0], func(_ *frame, test rt.Value) rt.Value { return rt.BoolValue(!test.Bool()) })
	case sema.OpCell:
		return c.paramField(x.Args[0].(*sema.ParamRef))
	case sema.OpRestricts:
		return withOperands(c.exprs(x.Args), &x.Span, func(f *frame, types []rt.Value) rt.Value {
			if f.view != nil {
				return rt.BoolValue(f.view.Restricts(types[0].AsType(), types[1].AsType()))
			}
			return rt.BoolValue(types[0].AsType().Restricts(types[1].AsType()))
		})
	case sema.OpVector:
		last := len(x.Args) - 1
		return withOperands(c.exprs(x.Args), &x.Span, func(_ *frame, args []rt.Value) rt.Value {
			return rt.NewVector(args[last].AsType(), args[:last]...).Value()
		})
	}
	return c.invoke(adapt(intrinsics[x.Op]), x.Args, &x.Span)
}

var intrinsics = map[sema.Op]any{
	sema.OpError:     func(parts ...any) { panic(rt.NewError(parts...)) },
	sema.OpWrite:     rt.Write,
	sema.OpWriteln:   rt.Writeln,
	sema.OpConcat:    rt.Concat,
	sema.OpQuote:     rt.Quote,
	sema.OpSameType:  func(a, b *rt.Type) bool { return a == b },
	sema.OpSameParam: rt.SameParam,
	sema.OpBounded:   rt.Bounded,
	sema.OpNarrow:    rt.Narrow,
	sema.OpNarrowIf:  rt.NarrowIf,
	sema.OpMember:    rt.Member[rt.Value],
	sema.OpExpect:    rt.Expect,
	sema.OpFuncType:  rt.FuncType,
	sema.OpFuncAs:    (*rt.Func).As,
	sema.OpNewCell:   rt.NewCell,
	sema.OpUnset:     func(object rt.Value, field string) { panic(rt.UnsetField(rt.HeaderOf(object), field)) },
	sema.OpForceAll:  rt.ForceAll,
	sema.OpCheckLaws: rt.CheckLaws,
}
