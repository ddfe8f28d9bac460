package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks widen-view, narrow-view and is?. Widening changes only what the checker knows.
// Narrowing adds a run-time test, and is? also records a fact for the branch that it guards.

func (b *bodyChecker) widenForm(n *frontend.Node) Expr {
	if !b.arity(n, 2, 2, "(widen-view value <Type>)") {
		return badExpr(n.Span)
	}
	x, want := b.value(n.Items[1]), b.types().spec(n.Items[2])
	if unusable := shortCircuited(n.Span, x); unusable != nil {
		return unusable
	}
	if !want.Valid() {
		return badExpr(n.Span)
	}
	t := typeOfExpr(x)
	if want.Is != nil && b.solver.Fits(t, want) == nil && !b.solver.Same(t.Exact, want.Is) {
		return b.elab.require(x, want, "widen-view")
	}
	if m := b.solver.FitsWithSubdomains(t, want); m != nil {
		b.errorf(n.Span, "this view is not wider: %s", explain.Mismatch(b.solver, m, explain.Source(n.Items[1].Span))).
			Help = "narrow-view tests the type at run time"
		return badExpr(n.Span)
	}
	widened := solver.Type{Exact: t.Exact, Views: want.Views}
	if want.Is == nil {
		widened = b.solver.Widened(t, want.Bound)
	}
	widened.Subdomains = want.Subdomains
	return &Retype{valued(n.Span, widened), x}
}

// readNarrowing checks the operands. Its second result is what the form comes to if they are in error.
func (b *bodyChecker) readNarrowing(n *frontend.Node) (narrowing, Expr) {
	if !b.arity(n, 2, 2, "("+n.Head()+" value type)") {
		return narrowing{}, badExpr(n.Span)
	}
	r := narrowing{value: b.value(n.Items[1])}
	typ := n.Items[2]
	if typ.Kind == frontend.TypeName || typ.Head() == "fcn" || b.types().isPattern(typ, "") {
		r.want = b.types().spec(typ)
		if !r.want.Valid() {
			return r, badExpr(n.Span)
		}
		return r, shortCircuited(n.Span, r.value)
	}
	r.typeValue = b.value(typ)
	if x := shortCircuited(n.Span, r.value, r.typeValue); x != nil {
		return r, x
	}
	t := typeOfExpr(r.typeValue)
	r.want = b.types().specOfValue(typ, b.solver.Identified(t, ""))
	if !r.want.Valid() {
		return r, badExpr(n.Span)
	}
	if r.want.Is != nil && !b.solver.IsDomain(r.want.Is) {
		r.want = nil
	}
	return r, nil
}

// isForm checks (is? value type), and records the facts that hold where it is true.
func (b *bodyChecker) isForm(n *frontend.Node) Expr {
	r, unusable := b.readNarrowing(n)
	if unusable != nil {
		return unusable
	}
	t := typeOfExpr(r.value)
	test := b.elab.valueTest(n.Span, &r)
	if test == nil {
		test = b.literal(n.Span, BooleanType, "true")
	}
	if !isInert(r.value) || isSave(r.value) {
		test = afterOperand(r.value, test)
	}
	if r.want != nil && (r.want.Is != nil || b.solver.Fits(t, r.want) != nil) && !b.solver.IsCircular(t.Exact, r.want) {
		b.learned[test] = []solver.Fact{{Of: t.Exact, Spec: &solver.Spec{Is: r.want.Is, Bound: r.want.Bound, Args: r.want.Args}}}
	}
	if r.want != nil && r.want.Subdomains != nil && t.Value != nil {
		b.learned[test] = append(b.learned[test], solver.Fact{Of: t.Value, Spec: &solver.Spec{Subdomains: r.want.Subdomains}})
	}
	return test
}

func isSave(x Expr) bool {
	_, ok := x.(*Save)
	return ok
}

// afterOperand evaluates x and then test. If all that test does with x is ask its type, x goes there.
func afterOperand(x, test Expr) Expr {
	saved, isSaved := x.(*Save)
	if simple, ok := test.(*Intrinsic); ok && isSaved {
		if of, ok := simple.Args[0].(*TypeOf); ok {
			if read, ok := of.X.(*VarRef); ok && read.Var == saved.Var {
				of.X = saved
				return test
			}
		}
	}
	if isSaved {
		x = bind(saved.Var, saved.X)
	}
	return block(test.Info().Span, x, test)
}

func (b *bodyChecker) narrowForm(n *frontend.Node) Expr {
	r, unusable := b.readNarrowing(n)
	if unusable != nil {
		return unusable
	}
	t := typeOfExpr(r.value)
	if r.want != nil && r.want.Subdomains != nil && b.solver.Fits(t, r.want) == nil {
		x := b.elab.require(r.value, r.want, "narrow-view")
		if isInvalid(x) {
			return x
		}
		return &Retype{valued(n.Span, b.solver.NarrowedTo(t, r.want)), x}
	}
	return b.elab.narrow(n.Span, r, n.Items[2].String())
}
