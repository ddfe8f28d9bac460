package optimise

// This file gives a loop over the elements of a vector of numbers an index, so that it can be a word loop:
//
//	(repeat (in x v)                (do ((i 0 (+ i 1)))
//	  (setq sum (+ sum x)))             ((>= i (length v)))
//	                                  (bind ((x (ref v i))) (setq sum (+ sum x))))
//
// Both ask for the length in every iteration, so both see the elements that are pushed meanwhile.

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// index rewrites a specialised loop, if its iterations are quick enough for that to matter.
func (h *host) index(loop *sema.Loop) {
	isLoop := func(x sema.Expr) bool { _, ok := x.(*sema.Loop); return ok }
	if loop.Each == nil || loop.Test != nil || loop.Over.Info().Never || !isNumeric(h.kinds[loop.Each]) ||
		h.makesCalls(loop.Body) || contains(loop.Body, isLoop) {
		return
	}
	h.giveIndex(loop)
	h.body.score++ // as for any other ref of a number
}

// giveIndex rewrites a loop over the elements of a vector, which has no other test.
func (h *host) giveIndex(loop *sema.Loop) {
	span, integer := loop.Span, h.module.Builtin(sema.IntegerType).ObjectType()
	vector := h.fixedVector(loop)
	i := &sema.Var{Name: "i", Type: integer, Made: true, Stepped: true}
	h.kinds[i] = h.evaluate(integer.Exact(), nil)
	number := func(text string) sema.Expr { return &sema.Literal{ExprInfo: valued(span, integer), Text: text} }
	call := func(op *primitive.Primitive, result sema.Type, args ...sema.Expr) sema.Expr {
		return h.primitiveCall(span, op, result, args...)
	}
	element := call(primitive.VectorRef, loop.Each.Type, h.read(span, vector), h.read(span, i))
	h.kinds[element] = h.kinds[loop.Each]
	length := call(primitive.VectorLength, integer, h.read(span, vector))
	next := call(primitive.IntAdd, integer, h.read(span, i), number("1"))

	loop.Inits = append(loop.Inits, binding(i, number("0")))
	loop.Test = call(primitive.IntGreaterEqual, h.module.Builtin(sema.BooleanType).ObjectType(), h.read(span, i), length)
	loop.Body = sequence(span, binding(loop.Each, element), loop.Body)
	loop.Steps = append(slices.Clip(loop.Steps), &sema.Assign{ExprInfo: valued(span), Places: []sema.Expr{h.read(span, i)}, Value: next})
	loop.Each, loop.Over = nil, nil
}

// fixedVector returns a variable that holds the loop's vector throughout.
func (h *host) fixedVector(loop *sema.Loop) *sema.Var {
	if read, ok := loop.Over.(*sema.VarRef); ok && !read.Var.Assigned && !read.Var.Stepped {
		return read.Var
	}
	v := &sema.Var{Name: "items", Type: loop.Over.Info().Types[0], Made: true}
	h.kinds[v], loop.Inits = h.kinds[loop.Over], append(loop.Inits, binding(v, loop.Over))
	return v
}

func (o *optimiser) primitiveCall(span frontend.Span, op *primitive.Primitive, result sema.Type, args ...sema.Expr) sema.Expr {
	return &sema.Call{ExprInfo: valued(span, result), Proc: o.preludeProc(op), Args: args}
}

// preludeProc returns the procedure that stands for a primitive.
func (o *optimiser) preludeProc(op *primitive.Primitive) *sema.Proc {
	procs := o.module.Builtin(sema.IntegerType).Module.Contents().Procs
	return procs[slices.IndexFunc(procs, func(p *sema.Proc) bool { return primitive.Named(p.Primitive) == op })]
}
