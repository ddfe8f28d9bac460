package sema

import "github.com/newspeak-go/newspeak/frontend"

func (e *env) delayForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, 1, "(delay value)") {
		return bad(n.Span)
	}
	f, elem := e.thunk(n.Items[1], "a delay", false)
	if !elem.valid() {
		return bad(n.Span)
	}
	typeObject := e.findTypeObject(n.Span, elem.exact)
	if typeObject == nil {
		e.errorf(n.Items[1].Span, "the exact type of a delayed value must be known before it is computed, but this is %s", describe(elem.exact)).
			Help = "give it a known type with narrow-view"
		return bad(n.Span)
	}
	return &Delay{valued(n.Span, e.containerOf(LazyType, elem)), typeObject, f}
}

// thunk checks an expression that is computed later, and returns it with the type of its value.
func (e *env) thunk(n *frontend.Node, form string, shared bool) (*Function, Type) {
	defer e.enterFrame(form)()
	e.frame.shared = shared
	x := e.value(n)
	if x.Info().Never {
		e.errorf(n.Span, "this never has a value, so there is no telling the type of %s", form)
	}
	t := typeOfExpr(x)
	return &Function{Results: []Type{t}, Body: &Return{never(n.Span), x}}, t
}

func (e *env) parallelForm(n *frontend.Node, m mode) Expr {
	x := &Parallel{ExprInfo: valued(n.Span)}
	for _, item := range n.Items[1:] {
		leave := e.enterFrame("a parallel")
		e.frame.shared = true
		var branch Expr
		if m.needsValues() {
			branch = e.value(item)
			x.Types = append(x.Types, typeOfExpr(branch))
		} else {
			branch = e.expr(item, forEffect)
		}
		leave()
		x.Branches, x.Never = append(x.Branches, branch), x.Never || branch.Info().Never
	}
	if x.Never {
		x.Types = nil
	}
	return m.apply(x)
}

// parallelCollectForm runs the clauses in order to make a lazy value for each round, and then
// forces them all at once.
func (e *env) parallelCollectForm(n *frontend.Node) Expr {
	var elem Type
	pending := e.collecting(n, func(last *frontend.Node) Expr {
		var f *Function
		if f, elem = e.thunk(last, "a parallel-collect", true); !elem.valid() {
			return bad(last.Span)
		}
		typeObject := e.findTypeObject(last.Span, elem.exact)
		if typeObject == nil {
			e.reportRoundDependence(last.Span, elem)
			return bad(last.Span)
		}
		return &Delay{valued(last.Span, e.containerOf(LazyType, elem)), typeObject, f}
	})
	if x := unusableOperands(n.Span, pending); x != nil {
		return x
	}
	// The call joins the last step of the block, which keeps the whole a flat sequence.
	steps := pending.(*Block).Exprs
	forced := &Intrinsic{valued(n.Span, e.containerOf(VectorType, elem)), OpForceAll, []Expr{steps[len(steps)-1]}}
	return ofForm(n, block(n.Span, append(steps[:len(steps)-1], forced)...))
}
