package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks bind. A variable has the exact type of its first value. With a declared bound, as in
// (bind ((x <Ring> 1)) ...), one that is assigned may hold any value that fits, so each read of it has a
// new unknown type.

// bindForm checks (bind (binding ...) body ...). Each binding sees those before it.
func (b *bodyChecker) bindForm(n *frontend.Node, m mode) Expr {
	if !b.arity(n, 1, -1, "(bind ((variable value) ...) body ...)") {
		return m.apply(badExpr(n.Span))
	}
	entries, ok := b.entries(n.Items[1], "(variable value)")
	if !ok {
		return m.apply(badExpr(n.Span))
	}
	defer b.leave(b.enter())
	var exprs []Expr
	for _, entry := range entries {
		exprs = append(exprs, b.binding(entry))
	}
	return block(n.Span, append(exprs, b.sequence(n.Span, n.Items[2:], m))...)
}

// binding checks (v e), (v type e) or ((a b) e), and declares the variables.
func (b *bodyChecker) binding(entry *frontend.Node) Expr {
	names := variableNames(b.reporter, entry.Items[0])
	switch count := len(entry.Items); {
	case count == 2:
		return b.bindNames(entry.Span, names, b.expr(entry.Items[1], forValue), false)
	case count == 3 && entry.Items[0].Kind == frontend.Name && len(names) == 1:
		return b.typedBinding(entry)
	}
	b.errorf(entry.Span, "a binding is written (variable value), (variable <type> value) or ((a b) values)")
	return b.bindNames(entry.Span, names, badExpr(entry.Span), false)
}

// variableNames reads v or (a b).
func variableNames(r reporter, n *frontend.Node) (names []*frontend.Node) {
	items := []*frontend.Node{n}
	if n.Kind == frontend.List && len(n.Items) > 0 {
		items = n.Items
	}
	for _, name := range items {
		if !name.Is("_") && slices.ContainsFunc(names, func(other *frontend.Node) bool { return sameName(other, name) }) {
			r.errorf(name.Span, "%s is bound twice here", name)
		}
		r.newName(name, "a variable")
		names = append(names, name)
	}
	return names
}

// bindNames declares a variable for each value of x.
func (b *bodyChecker) bindNames(span frontend.Span, names []*frontend.Node, x Expr, stepped bool) *Bind {
	info := x.Info()
	types := info.Types
	if len(types) != len(names) {
		if !info.Never && !isInvalid(x) {
			b.reportCount(x, "the binding has "+explain.Plural(len(names), "variable"))
		}
		types = make([]Type, len(names))
	}
	bound := &Bind{ExprInfo: ExprInfo{Span: span, Never: info.Never}, Value: x}
	for i, name := range names {
		bound.Vars = append(bound.Vars, b.declare(name, types[i].known, stepped).v)
	}
	// A variable that names a type holds its table, which is what most uses of it need.
	if table, ok := withoutRetype(x).(*TypeOf); ok && len(names) == 1 && typeOfExpr(table.X).Table != nil {
		if v := bound.Vars[0]; !v.Assigned && !stepped {
			bound.Value, v.Type = table.X, Type{typeOfExpr(table.X)}
		}
	}
	return bound
}

// typedBinding checks (v type e). The variable is viewed as the declared type, and no more.
func (b *bodyChecker) typedBinding(entry *frontend.Node) Expr {
	name, want := entry.Items[0], b.types().spec(entry.Items[1])
	x := b.valueFor(entry.Items[2], want)
	if !x.Info().Never {
		x = b.elab.require(x, want, name.Text)
	}
	t := typeOfExpr(x)
	switch {
	case !want.Valid():
		t = solver.Type{}
	case !t.Valid() || b.assigned[name]:
		t = b.solver.Instance(want, "")
	case want.Is != nil:
		t.Views, t.Subdomains = want.Views, want.Subdomains
	default:
		t, t.Subdomains = b.solver.Widened(t, want.Bound), want.Subdomains
	}
	v := b.declare(name, t, false)
	if v.v.Assigned && t.Valid() {
		v.declared = want
	}
	return &Bind{ExprInfo{Span: entry.Span, Never: x.Info().Never}, []*Var{v.v}, x}
}
