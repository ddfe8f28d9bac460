package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A constant has the type of its value, so it is checked when its name is first met, even in a signature.

// checkGlobal checks the value of a constant or variable, unless that has begun.
func (cc codeChecker) checkGlobal(g *Global) {
	if !g.state.begin() {
		return
	}
	cc.computing = append(cc.computing, g.Name)
	defer func() { g.state, cc.computing = finished, cc.computing[:len(cc.computing)-1] }()
	n := g.Form.Items[len(g.Form.Items)-1]
	in := cc.inCode(&g.uses)
	x := in.checkCode(func(b *bodyChecker) Expr { return b.value(n) })
	if x.Info().Never {
		cc.diagnostics = append(cc.diagnostics, &frontend.Diagnostic{Span: n.Span, Message: "this never has a value to give " + g.Name})
	}
	t := typeOfExpr(x)
	if !t.Valid() {
		return
	}
	if u, ok := t.Exact.(*solver.Unknown); ok && u.Name == "" {
		u.Name, u.OfValue = g.Name, true
	}
	if g.Variable {
		t = t.OfAnyValue()
	} else {
		t = markHeldBy(in.solver, g, in.solver.Stable(t, g.Name))
	}
	g.Type, g.Value = Type{t}, &Function{Results: []Type{{t}}, Body: &Return{never(n.Span), x}}
}

// markHeldBy notes in t's value that the constant g holds it, which makes g a witness everywhere.
func markHeldBy(s *solver.Solver, g *Global, t solver.Type) solver.Type {
	switch value := t.Value.(type) {
	case *solver.Unknown:
		if value.Holder == nil {
			value.Holder = g
		}
	case *solver.Art:
		if value.Holder == nil {
			return s.TypeValue(s.ObjectsOf(&solver.Art{Head: value.Head, Args: value.Args, Holder: g}))
		}
	}
	return t
}
