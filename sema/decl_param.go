package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file reads the types of a type's ordinary parameters, and the values that its edges give to those
// of its parents. Both are in terms of the type's Self: in (<Module> (scalars r)), the value is _self::r.

// selectorIn returns the first argument of a function type that names d, or -1.
func selectorIn(d *Decl, n *frontend.Node) int {
	if n.Head() != "fcn" || len(n.Items) < 2 {
		return -1
	}
	return slices.IndexFunc(n.Items[1].Items, func(arg *frontend.Node) bool {
		return arg.Is(solver.SelfName) || arg.Kind == frontend.TypeName && arg.Text == d.Name
	})
}

func (dc declarer) paramSpec(p *Param) *solver.Spec {
	dc.paramSpecs(p.Owner)
	if p.spec == nil {
		return &solver.Spec{Bound: dc.builtin(ObjectType).nominal}
	}
	return p.spec
}

// paramSpecs reads the types of d's parameters, each of which may use those before it.
func (dc declarer) paramSpecs(d *Decl) {
	if !d.declared.paramsState.begin() {
		return
	}
	defer d.declared.paramsState.finish()
	for _, p := range d.Params {
		in := dc.inClausesOf(d)
		in.paramLimit = p
		switch items := p.Form.Items; {
		case items[1].Is("<=") && len(items) > 2:
			p.spec = in.types().typeBound(items[2])
		case p.solved.IsType:
			p.spec = &solver.Spec{Bound: dc.builtin(ObjectType).nominal}
		default:
			p.spec = in.types().spec(items[1])
		}
		if !p.spec.Valid() {
			d.broken = true
			continue
		}
		switch bound := p.spec.Declared(); {
		case !p.solved.IsType:
			p.Type = Type{dc.solver.Instance(p.spec, "")}
		case bound.HasTable():
			p.Type = Type{solver.TableType(&solver.Projection{Of: d.nominal.Self, Param: p.solved}, solver.View{Root: bound})}
		default:
			p.Type = Type{dc.solver.Scalar(TypeType)}
		}
	}
}

// edgeValue returns the source of the value that an edge gives a parameter, or nil if there is none.
func edgeValue(edge *Edge, p *Param) *frontend.Node {
	if n := edge.values[p.Index]; n != nil || edge.Child.subject().paramNamed(p.Name) == nil {
		return n
	}
	return &frontend.Node{Kind: frontend.Name, Text: p.Name, Span: edge.clause.Items[0].Span}
}

// edgeTerms returns what is known at compile time of the values that an edge gives.
// Errors in them are reported when they are checked as code.
func (dc declarer) edgeTerms(edge *Edge) []solver.Term {
	if edge.termState.begin() {
		edge.terms = make([]solver.Term, len(edge.Parent.Params))
		for _, p := range edge.Parent.Params {
			if n := edgeValue(edge, p); n != nil && !p.Mutable {
				in := dc.inClausesOf(edge.Child)
				in.sink = new(frontend.Diagnostics)
				in.quiet = true
				if t := in.types().staticArgument(n, p); len(*in.sink) == 0 {
					edge.terms[p.Index] = t.Value
				}
			}
		}
		edge.termState.finish()
	}
	return edge.terms
}
