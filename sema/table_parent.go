package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks the code that gives a parent's parameters their values, and that every path to one
// ancestor gives them the same.

// checkClauses checks the code that runs when a type's tables are bound.
func (tb *tableBuilder) checkClauses(d *Decl) {
	tb.declarations().members(d)
	tb.code().checkCondition(d)
	d.broken = d.broken || slices.ContainsFunc(d.Parents, func(edge *Edge) bool { return edge.Parent.broken })
	in := tb.forTableOf(d)
	for _, edge := range d.Parents {
		for _, p := range edge.Parent.Params {
			edge.Args = append(edge.Args, in.edgeArgument(edge, p))
		}
	}
	if !d.broken && d.filled.refines == nil {
		tb.checkPathsAgree(d)
	}
	tb.checkMissingFields(d)
}

// edgeArgument checks the value that an edge gives one of the parent's parameters.
func (tb *tableBuilder) edgeArgument(edge *Edge, p *Param) Expr {
	d, n := edge.Child, edgeValue(edge, p)
	if n == nil {
		if !d.broken {
			tb.errorf(edge.clause.Span, "%v gives no value for the parameter %s of %v", d, p.Name, edge.Parent).
				Help = fmt.Sprintf("write (%v (%s value)), or give %v a parameter named %[2]s", edge.Parent, p.Name, d)
		}
		d.broken = true
		return badExpr(edge.clause.Span)
	}
	if own := d.subject().paramNamed(n.Text); p.Mutable && n.Kind == frontend.Name && own != nil && own.Mutable {
		return tb.sharedCell(n, own, p)
	}
	if p.Mutable && len(d.Params) > 0 && !d.declared.mutableParams && !d.broken {
		tb.errorf(n.Span, "the parameter %s of %v is mutable, so %v can have no arts either", p.Name, p.Owner, d).
			Help = fmt.Sprintf("give %v a parameter %s with mutable: true, and make its types with fresh-art", d, p.Name)
	}
	x := tb.checkCode(func(b *bodyChecker) Expr {
		want := b.solver.SubstSpec(b.declarations().paramSpec(p), solver.SelfIs(p.Owner.nominal, d.nominal.SelfType()))
		x := b.valueFor(n, want)
		if t := typeOfExpr(x); p.solved.IsType && b.declarations().edgeTerms(edge)[p.Index] != nil && t.Denotes != nil {
			// Nothing is left to the run time that the clause itself can say.
			if m := b.solver.Fits(*t.Denotes, want); m != nil {
				b.types().reportBound(x.Info().Span, *t.Denotes, p, want)
				return badExpr(n.Span)
			}
		}
		return b.elab.paramArgument(x, p, want)
	})
	if isInvalid(x) {
		d.broken = true
	} else if p.Mutable {
		x = &Intrinsic{valued(n.Span, tb.solver.ObjectsOf(&solver.Unknown{})), OpNewCell, []Expr{x}}
	}
	return x
}

// sharedCell passes a mutable parameter on to a parent, so that a store through either is seen by both.
func (tb *tableBuilder) sharedCell(n *frontend.Node, own, parents *Param) Expr {
	if !tb.solver.SameSpec(own.spec, tb.solver.SubstSpec(tb.declarations().paramSpec(parents), solver.SelfIs(parents.Owner.nominal, own.Owner.nominal.SelfType()))) {
		tb.errorf(n.Span, "the mutable parameter %s must have the type that it has in %v", own.Name, parents.Owner)
	}
	cell := tb.body.elab.paramRef(n.Span, own.Owner.nominal.Self, own)
	return &Intrinsic{valued(n.Span, tb.solver.ObjectsOf(&solver.Unknown{})), OpCell, []Expr{cell}}
}

// checkPathsAgree checks that every path to an ancestor gives its parameters the same values.
func (tb *tableBuilder) checkPathsAgree(d *Decl) {
	edges := slices.Concat(d.Bases, d.Parents)
	if len(edges) < 2 {
		return
	}
	type given struct {
		value string
		term  solver.Term
		edge  *Edge
	}
	first := map[*Param]given{}
	for _, edge := range edges {
		for _, a := range edge.Parent.ancestry() {
			for _, p := range a.Params {
				value, text := tb.valueAlong(edge, p)
				earlier, ok := first[p]
				if !ok {
					first[p] = given{text, value, edge}
				} else if !tb.solver.Same(earlier.term, value) && (value != nil || earlier.term != nil || earlier.value != text) {
					tb.errorf(edge.clause.Span, "two paths from %v to %v disagree on its parameter %s", d, a, p.Name).Notes = []string{
						fmt.Sprintf("through %v it is %s", earlier.edge.Parent, earlier.value),
						fmt.Sprintf("through %v it is %s", edge.Parent, text),
					}
					d.broken = true
					return
				}
			}
		}
	}
}

// valueAlong returns the value of an ancestor's parameter on the leftmost path that starts with
// edge, and its text. The term is nil for a computed value, which only its text can vouch for.
func (tb *tableBuilder) valueAlong(edge *Edge, p *Param) (solver.Term, string) {
	self := edge.Child.subject().nominal.Self
	if slices.Contains(edge.Child.Bases, edge) {
		value := tb.solver.Param(self, p.solved)
		return value, solver.Describe(value)
	}
	// Stand an art of the parent in for the type, so that no other path is taken.
	standIn := &solver.Art{Head: edge.Parent.nominal}
	for i, value := range tb.declarations().edgeTerms(edge) {
		if value == nil {
			name := "its own"
			if n := edgeValue(edge, edge.Parent.Params[i]); n != nil {
				name = n.String()
			}
			value = &solver.Unknown{Name: name, Type: &solver.Type{}}
		}
		standIn.Args = append(standIn.Args, value)
	}
	value := tb.solver.Param(standIn, p.solved)
	computed := false
	text := solver.Printer{Leaf: func(t solver.Term, _ bool) (string, bool) {
		if u, ok := t.(*solver.Unknown); ok && u != self && u.Holder == nil {
			computed = true
		}
		if projected, ok := t.(*solver.Projection); ok && projected.Of == solver.Term(standIn) {
			computed = true
			last := solver.LastEdge(edge.Parent.nominal, projected.Param.Owner)
			return fmt.Sprintf("%v, as %v computes it", edgeValue(edgeOf(last), paramOf(projected.Param)), last.Child), true
		}
		return "", false
	}}.Term(value)
	if computed {
		return nil, text
	}
	return value, text
}
