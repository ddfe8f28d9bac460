package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// table returns code for the table of the exact type t in the given view.
func (e *env) table(span frontend.Span, t term, v view) Expr {
	if x := e.tableAtHand(span, t, v); x != nil {
		return x
	}
	if v.given {
		v.given = false
		return e.table(span, t, v)
	}
	return followPath(e.lookUpTable(span, t, v.root), v.path)
}

// tableAtHand returns a table in scope from which the view can be reached without a lookup.
func (e *env) tableAtHand(span frontend.Span, t term, v view) Expr {
	own, _ := closedDecl(e.resolve(t))
	for w := range e.witnesses(span) {
		if w.typ.table == nil {
			continue
		}
		// A type has only one view as itself, however that was come by.
		have := w.typ.views[0]
		if have.root == v.root && (have.given == v.given || own == v.root) &&
			len(have.path) <= len(v.path) && slices.Equal(have.path, v.path[:len(have.path)]) && e.same(w.typ.exact, t) {
			return followPath(w.code(), v.path[len(have.path):])
		}
	}
	return nil
}

// anyTableAtHand returns a table of t in any view, or nil.
func (e *env) anyTableAtHand(t term, span frontend.Span) Expr {
	for w := range e.witnesses(span) {
		if w.typ.table != nil && e.same(w.typ.exact, t) {
			return w.code()
		}
	}
	return nil
}

func followPath(table Expr, path []*Edge) Expr {
	for _, edge := range path {
		if !isBad(table) {
			table = Parent(table, edge)
		}
	}
	return table
}

// Parent returns the table that one edge leads to from another.
func Parent(table Expr, edge *Edge) Expr {
	from := typeOfExpr(table)
	return &ParentTable{valued(table.Info().Span, tableType(from.exact, from.views[0].along(edge))), table, edge}
}

// lookUpTable returns code for the table of t, viewed afresh as d.
func (e *env) lookUpTable(span frontend.Span, t term, d *Decl) Expr {
	x := e.tableFromType(e.typeObject(span, t), t, d)
	lookup, ok := x.(*TableOf)
	if !ok {
		return x
	}
	anchor := e.anchorOf(lookup.X)
	if anchor == nil || !e.alwaysReaches(anchor, t, d) {
		lookup.Unsure = !e.reaches(e.objectsOf(e.forgetNarrowing(t)), d)
		return x
	}
	// The lookup cannot fail and never changes, so it is done once, where its variable is born.
	companion := &variable{v: &Var{Name: d.Name, Type: typeOfExpr(x), Made: true}, frame: anchor.frame, anchor: anchor}
	anchor.companions = append(anchor.companions, companion)
	anchor.v.Companions = append(anchor.v.Companions, bind(companion.v, x))
	return e.use(span, companion)
}

// tableFromType returns code for the table, viewed afresh as d, of the type t whose type-object is given.
func (e *env) tableFromType(typeObject Expr, t term, d *Decl) Expr {
	if isBad(typeObject) {
		return typeObject
	}
	if of, ok := plain(typeObject).(*TypeOf); ok {
		if table := typeOfExpr(of.X); table.table == d && table.views[0].equal(view{root: d}) {
			return of.X
		}
	}
	return &TableOf{valued(typeObject.Info().Span, tableType(t, view{root: d})), d, typeObject, false}
}

// anchorOf returns the variable from which x is computed, if x is the same throughout its life.
func (e *env) anchorOf(x Expr) *variable {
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
			for _, v := range slices.Backward(e.scope) {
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
func (e *env) alwaysReaches(anchor *variable, t term, d *Decl) bool {
	then := e.withFacts(e.facts[:min(anchor.factCount, len(e.facts))])
	own := anchor.typ
	if own.denotes != nil {
		own = *own.denotes
	}
	if then.same(own.exact, t) {
		return then.isDomain(t) && (then.reaches(own, d) || then.reaches(then.objectsOf(own.exact), d))
	}
	return then.reaches(then.objectsOf(then.forgetNarrowing(t)), d)
}

// tableOfOperand returns the table for the view v of objects, where x is one of them or is their
// type. The result takes the place of x, and has its effects.
func (e *env) tableOfOperand(x Expr, objects Type, v view) Expr {
	span := x.Info().Span
	if isInert(x) {
		defer e.withOperands(new(x))()
		return e.table(span, objects.exact, v)
	}
	if v.given {
		if table := e.tableAtHand(span, objects.exact, v); table != nil {
			return block(span, x, table)
		}
	}
	if t := typeOfExpr(x); !t.is(TypeType) || !e.same(e.denoted(t).exact, objects.exact) && t.denotes != nil {
		x = &TypeOf{valued(span, e.typeValue(objects)), x}
	}
	return followPath(e.tableFromType(x, objects.exact, v.root), v.path)
}

// paramRef returns code for a parameter as the table of the type t holds it.
func (e *env) paramRef(span frontend.Span, t term, p *Param) Expr {
	if !p.Owner.HasTable() {
		return &ParamRef{valued(span, p.Type), e.typeObject(span, t), p}
	}
	// Every view has the same parameters, so any table of t that leads to their owner will do.
	for w := range e.variableWitnesses(span) {
		if d := w.typ.table; d != nil && d.restricts(p.Owner) && e.same(w.typ.exact, t) {
			return e.paramIn(followPath(w.code(), e.routeTo(d, p.Owner).edges()), t, p)
		}
	}
	v, way := e.viewAs(e.objectsOf(t), p.Owner)
	if way == nil {
		v = view{root: p.Owner}
	}
	return e.paramIn(e.table(span, t, v), t, p)
}

func (e *env) paramIn(table Expr, t term, p *Param) Expr {
	held := p.Type
	if held.table != nil {
		held = tableType(e.param(t, p), held.views[0])
	}
	return &ParamRef{valued(table.Info().Span, held), table, p}
}

// paramValue turns what paramRef gives into the parameter's value, which has the given type.
func (e *env) paramValue(x Expr, t Type) Expr {
	if typeOfExpr(x).table != nil {
		return &TypeOf{valued(x.Info().Span, t), x}
	}
	return retype(x, t)
}

// readParam returns code for the value of a parameter of the type t.
func (e *env) readParam(span frontend.Span, t term, p *Param) Expr {
	return e.paramValue(e.paramRef(span, t, p), e.refined(e.paramType(t, p)))
}
