package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file finds the table for a view. It starts from a table in scope that lies on the view's path,
// or else looks one up from the type-object, and then follows the path's edges. A procedure over <Field>
// that calls one over <Ring> passes field.Euclidean.Ring, with no lookup.
//
// A lookup that cannot fail and depends on one variable is hoisted to that variable's declaration. It
// is then a companion of the variable.

// table returns code for the table of the exact type t in the given view.
func (el *elaborator) table(span frontend.Span, t solver.Term, v solver.View) Expr {
	if x := el.tableInScope(span, t, v); x != nil {
		return x
	}
	if v.Passed {
		v.Passed = false
		return el.table(span, t, v)
	}
	return el.followPath(el.lookUpTable(span, t, declOf(v.Root)), v.Path())
}

// tableInScope returns a table in scope from which the view can be reached without a lookup.
func (el *elaborator) tableInScope(span frontend.Span, t solver.Term, v solver.View) Expr {
	own, _ := solver.HeadOf(el.solver.Resolve(t))
	for w := range el.witnesses(span) {
		if w.typ.Table == nil {
			continue
		}
		// A type has only one view as itself, however that was come by.
		have := w.typ.Views[0]
		path, leadsThere := v.PathFrom(have)
		if leadsThere && (have.Passed == v.Passed || own == v.Root) && el.solver.Same(w.typ.Exact, t) {
			return el.followPath(w.code(), path)
		}
	}
	return nil
}

// anyTableInScope returns a table of t in any view, or nil.
func (el *elaborator) anyTableInScope(t solver.Term, span frontend.Span) Expr {
	for w := range el.witnesses(span) {
		if w.typ.Table != nil && el.solver.Same(w.typ.Exact, t) {
			return w.code()
		}
	}
	return nil
}

// A parentStep is one edge from a table, which is a *Var or the Expr of an earlier step.
type parentStep struct {
	from any
	edge *solver.Edge
}

// followPath returns code for the table that the edges lead to from another.
func (el *elaborator) followPath(table Expr, path []*solver.Edge) Expr {
	if isInvalid(table) {
		return table
	}
	var from any = table
	if read, ok := table.(*VarRef); ok {
		from = read.Var
	}
	for _, edge := range path {
		next, isShared := el.sharedSteps[parentStep{from, edge}]
		if !isShared {
			next = Parent(table, edgeOf(edge))
		}
		if el.sharedSteps != nil {
			el.sharedSteps[parentStep{from, edge}] = next
		}
		table, from = next, next
	}
	return table
}

// Parent returns the table that one edge leads to from another.
func Parent(table Expr, edge *Edge) Expr {
	from := typeOfExpr(table)
	return &ParentTable{valued(table.Info().Span, solver.TableType(from.Exact, from.Views[0].Along(edge.solved))), table, edge}
}

// lookUpTable returns code for the table of t, in its default view as d.
func (el *elaborator) lookUpTable(span frontend.Span, t solver.Term, d *Decl) Expr {
	x := el.tableFromType(el.typeObject(span, t), t, d)
	lookup, ok := x.(*TableOf)
	if !ok {
		return x
	}
	anchor := el.anchorOf(lookup.X)
	if anchor == nil || !el.alwaysReaches(anchor, t, d) {
		lookup.Unsure = !el.solver.Reaches(el.solver.ObjectsOf(el.solver.ForgetNarrowing(t)), d.nominal)
		return x
	}
	// The lookup cannot fail and never changes, so it is done once, where its variable is declared.
	companion := &variable{v: &Var{Name: d.Name, Type: Type{typeOfExpr(x)}, Made: true}, frame: anchor.frame, anchor: anchor}
	anchor.companions = append(anchor.companions, companion)
	anchor.v.Companions = append(anchor.v.Companions, bind(companion.v, x))
	return el.use(span, companion)
}

// tableFromType returns code for the table, in its default view as d, of the type t whose type-object is given.
func (el *elaborator) tableFromType(typeObject Expr, t solver.Term, d *Decl) Expr {
	if isInvalid(typeObject) {
		return typeObject
	}
	if of, ok := withoutRetype(typeObject).(*TypeOf); ok {
		if table := typeOfExpr(of.X); table.Table == d.nominal && table.Views[0].Equal(solver.View{Root: d.nominal}) {
			return of.X
		}
	}
	return &TableOf{valued(typeObject.Info().Span, solver.TableType(t, solver.View{Root: d.nominal})), d, typeObject, false}
}

// anchorOf returns the variable from which x is computed, if x is the same throughout its life.
func (el *elaborator) anchorOf(x Expr) *variable {
	onlyType := false
	for {
		switch part := x.(type) {
		case *TypeOf:
			x, onlyType = part.X, true
		case *ParamRef:
			x, onlyType = part.Table, false
		case *ParentTable:
			x, onlyType = part.Table, false
		case *Retype:
			x = part.X
		case *VarRef:
			if (part.Var.Assigned || part.Var.Stepped) && !onlyType {
				return nil
			}
			for _, v := range slices.Backward(el.scope) {
				if v.v == part.Var || slices.ContainsFunc(v.companions, func(c *variable) bool { return c.v == part.Var }) {
					return v.anchor
				}
			}
			return nil
		default:
			return nil
		}
	}
}

// alwaysReaches reports whether t was known to restrict d when the anchor was declared.
func (el *elaborator) alwaysReaches(anchor *variable, t solver.Term, d *Decl) bool {
	then := anchor.solver
	own := anchor.typ
	if own.Denotes != nil {
		own = *own.Denotes
	}
	if then.Same(own.Exact, t) {
		return then.IsDomain(t) && (then.Reaches(own, d.nominal) || then.Reaches(then.ObjectsOf(own.Exact), d.nominal))
	}
	return then.Reaches(then.ObjectsOf(then.ForgetNarrowing(t)), d.nominal)
}

// tableOfOperand returns the table for the view v of objects, where x is one of them or is their
// type. The result takes the place of x, and has its effects.
func (el *elaborator) tableOfOperand(x Expr, objects solver.Type, v solver.View) Expr {
	span := x.Info().Span
	if isInert(x) {
		defer el.withOperands(new(x))()
		return el.table(span, objects.Exact, v)
	}
	if v.Passed {
		if table := el.tableInScope(span, objects.Exact, v); table != nil {
			return block(span, x, table)
		}
	}
	if t := typeOfExpr(x); !t.Is(TypeType) || !el.solver.Same(el.solver.Denoted(t).Exact, objects.Exact) && t.Denotes != nil {
		x = &TypeOf{valued(span, el.solver.TypeValue(objects)), x}
	}
	return el.followPath(el.tableFromType(x, objects.Exact, declOf(v.Root)), v.Path())
}

// paramRef returns code for a parameter as the table of the type t holds it.
func (el *elaborator) paramRef(span frontend.Span, t solver.Term, p *Param) Expr {
	if !p.Owner.HasTable() {
		return &ParamRef{valued(span, p.Type.known), el.typeObject(span, t), p}
	}
	// Every view has the same parameters, so any table of t that leads to their owner will do.
	for w := range el.variableWitnesses(span) {
		if d := w.typ.Table; d != nil && d.Restricts(p.Owner.nominal) && el.solver.Same(w.typ.Exact, t) {
			return el.paramIn(el.followPath(w.code(), el.solver.RouteTo(d, p.Owner.nominal).Edges()), t, p)
		}
	}
	v, ok := el.solver.ViewAs(el.solver.ObjectsOf(t), p.Owner.nominal)
	if !ok {
		v = solver.View{Root: p.Owner.nominal}
	}
	return el.paramIn(el.table(span, t, v), t, p)
}

func (el *elaborator) paramIn(table Expr, t solver.Term, p *Param) Expr {
	held := p.Type
	if held.known.Table != nil {
		held = Type{solver.TableType(el.solver.Param(t, p.solved), held.known.Views[0])}
	}
	return &ParamRef{valued(table.Info().Span, held.known), table, p}
}

// paramValue turns what paramRef gives into the parameter's value, which has the given type.
func (el *elaborator) paramValue(x Expr, t solver.Type) Expr {
	if typeOfExpr(x).Table != nil {
		return &TypeOf{valued(x.Info().Span, t), x}
	}
	return retype(x, t)
}

// readParam returns code for the value of a parameter of the type t.
func (el *elaborator) readParam(span frontend.Span, t solver.Term, p *Param) Expr {
	return el.paramValue(el.paramRef(span, t, p), el.solver.Refined(el.solver.ParamType(t, p.solved)))
}
