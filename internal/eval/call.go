package eval

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file compiles calls. A tail call that leads back to its caller leaves the next frame in the current
// one, and run takes it up in a loop, so such recursion takes no stack.

func (c *compiler) call(x *sema.Call) code {
	switch p := x.Proc; {
	case p.Primitive != "":
		return c.primitive(x)
	case c.library(p.Module) != nil:
		link, count := c.link(p), len(x.Args)
		return c.invoke(func(operands []rt.Value) (rt.Value, []rt.Value) {
			return link(slices.Concat(operands[count:], operands[:count]))
		}, sema.Parts(x), &x.Span)
	}
	prepare := c.prepare(x)
	return func(f *frame) rt.Value {
		callee, value := prepare(f)
		if callee != nil {
			value, f.more = callee.run()
		}
		return value
	}
}

// isTailCall reports whether a call that is returned can take the place of the current one. Others
// could too, but an error would then not say where it was called from.
func (c *compiler) isTailCall(x *sema.Call) bool {
	return !c.inTry && c.outer == nil && x.Proc.Primitive == "" && c.library(x.Proc.Module) == nil &&
		leadsBack(x.Proc.Function, c.fn.source, map[*sema.Function]bool{})
}

// leadsBack reports whether from is to, or reaches it by calls in tail position.
func leadsBack(from, to *sema.Function, seen map[*sema.Function]bool) (found bool) {
	if from == to || seen[from] {
		return from == to
	}
	seen[from] = true
	sema.Inspect(from.Body, func(x sema.Expr) bool {
		if ret, ok := x.(*sema.Return); ok {
			call, isCall := ret.Value.(*sema.Call)
			found = found || isCall && leadsBack(call.Proc.Function, to, seen)
		}
		return !found
	})
	return found
}

func (c *compiler) tailCall(x *sema.Call) code {
	prepare := c.prepare(x)
	return func(f *frame) rt.Value {
		callee, value := prepare(f)
		if f.jump == noJump { // otherwise an operand has returned, perhaps by a tail call of its own
			f.next, f.jump = callee, returning
		}
		return value
	}
}

// prepare returns code that gives the frame for a call, or else the value of a jump out of its operands.
func (c *compiler) prepare(x *sema.Call) func(*frame) (*frame, rt.Value) {
	fn, operands := c.function(x.Proc.Name, x.Proc.Function), c.exprs(sema.Parts(x))
	return func(f *frame) (*frame, rt.Value) {
		callee := fn.newFrame()
		for i, operand := range operands {
			value := operand(f)
			if f.jump != noJump {
				return nil, value
			}
			// The tables are evaluated last, and passed first.
			callee.slots[(i+len(x.Tables))%len(operands)] = value
		}
		f.at = &x.Span
		return callee, rt.Value{}
	}
}

func (c *compiler) invoke(p procedure, operands []sema.Expr, at *frontend.Span) code {
	return withOperands(c.exprs(operands), at, func(f *frame, values []rt.Value) (value rt.Value) {
		value, f.more = p(values)
		return value
	})
}

func (c *compiler) slotCall(x *sema.SlotCall) code {
	if x.Member.Show {
		return c.invoke(func(args []rt.Value) (rt.Value, []rt.Value) { return rt.StringValue(args[0].String()), nil }, x.Args, &x.Span)
	}
	find, last := c.member(x.Member), len(x.Args)
	return c.invoke(func(operands []rt.Value) (rt.Value, []rt.Value) {
		return callSlot(find(rt.Unwrap(operands[last])), operands[:last])
	}, sema.Parts(x), &x.Span)
}
