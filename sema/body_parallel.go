package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks code that runs later or at the same time as other code. Each piece is a function of
// its own. A piece that runs in parallel may not assign a variable from outside it.

func (b *bodyChecker) delayForm(n *frontend.Node) Expr {
	if !b.arity(n, 1, 1, "(delay value)") {
		return badExpr(n.Span)
	}
	f, elem := b.thunk(n.Items[1], "a delay", false)
	if !elem.Valid() {
		return badExpr(n.Span)
	}
	typeObject := b.elab.findTypeObject(n.Span, elem.Exact)
	if typeObject == nil {
		b.errorf(n.Items[1].Span, "the exact type of a delayed value must be known before it is computed, but this is %s", solver.Describe(elem.Exact)).
			Help = "give it a known type with narrow-view"
		return badExpr(n.Span)
	}
	return &Delay{valued(n.Span, b.solver.ContainerOf(LazyType, elem)), typeObject, f}
}

// thunk checks an expression that is computed later, and returns it with the type of its value.
func (b *bodyChecker) thunk(n *frontend.Node, form string, shared bool) (*Function, solver.Type) {
	defer b.enterFrame(form)()
	b.frame.shared = shared
	x := b.value(n)
	if x.Info().Never {
		b.errorf(n.Span, "this never has a value, so there is no telling the type of %s", form)
	}
	t := typeOfExpr(x)
	return &Function{Results: []Type{{t}}, Body: &Return{never(n.Span), x}}, t
}

func (b *bodyChecker) parallelForm(n *frontend.Node, m mode) Expr {
	x := &Parallel{ExprInfo: valued(n.Span)}
	for _, item := range n.Items[1:] {
		leave := b.enterFrame("a parallel")
		b.frame.shared = true
		var branch Expr
		if m.needsValues() {
			branch = b.value(item)
			x.Types = append(x.Types, Type{typeOfExpr(branch)})
		} else {
			branch = b.expr(item, forEffect)
		}
		leave()
		x.Branches, x.Never = append(x.Branches, branch), x.Never || branch.Info().Never
	}
	if x.Never {
		x.Types = nil
	}
	return m.apply(x)
}

// parallelCollectForm runs the clauses in order to make a lazy value for each iteration, and then
// forces them all at once.
func (b *bodyChecker) parallelCollectForm(n *frontend.Node) Expr {
	var elem solver.Type
	pending := b.collecting(n, func(last *frontend.Node) Expr {
		var f *Function
		f, elem = b.thunk(last, "a parallel-collect", true)
		if !elem.Valid() {
			return badExpr(last.Span)
		}
		typeObject := b.elab.findTypeObject(last.Span, elem.Exact)
		if typeObject == nil {
			b.reportIterationDependence(last.Span, elem)
			return badExpr(last.Span)
		}
		return &Delay{valued(last.Span, b.solver.ContainerOf(LazyType, elem)), typeObject, f}
	})
	if x := shortCircuited(n.Span, pending); x != nil {
		return x
	}
	// The call joins the last step of the block, which keeps the whole a flat sequence.
	steps := pending.(*Block).Exprs
	forced := &Intrinsic{valued(n.Span, b.solver.ContainerOf(VectorType, elem)), OpForceAll, []Expr{steps[len(steps)-1]}}
	return ofForm(n, block(n.Span, append(steps[:len(steps)-1], forced)...))
}
