package eval

import (
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// intrinsic calls the function in the entry of an operation, unless that is too slow or needs the frame.
func (c *compiler) intrinsic(x *sema.Intrinsic) code {
	switch x.Op {
	case primitive.OpNot:
		return c.then(x.Args[0], func(_ *frame, test rt.Value) rt.Value { return rt.BoolValue(!test.Bool()) })
	case primitive.OpCell:
		return c.paramField(x.Args[0].(*sema.ParamRef))
	case primitive.OpRestricts:
		return withOperands(c.exprs(x.Args), &x.Span, func(f *frame, types []rt.Value) rt.Value {
			if f.view != nil {
				return rt.BoolValue(f.view.Restricts(types[0].AsType(), types[1].AsType()))
			}
			return rt.BoolValue(types[0].AsType().Restricts(types[1].AsType()))
		})
	}
	return c.invoke(adapt(primitive.OfOp(x.Op).Func), x.Args, &x.Span)
}
