package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// collectParam sorts one entry of params: into the ordinary parameters and the functional ones.
func (e *env) collectParam(d *Decl, entry *frontend.Node) {
	items := entry.Items
	if !e.newName(items[0], "a parameter") {
		return
	}
	isType := len(items) > 2 && items[1].Is("<=")
	if isType {
		items = items[1:]
	}
	if len(items) < 2 {
		e.errorf(entry.Span, "the parameter %s needs a type, as in (%[1]s <integer>) or (%[1]s <= <Bound>)", entry.Head())
		return
	}
	if !isType && (items[1].Head() == "sub-fcn" || selectorIn(d, items[1]) >= 0) {
		if len(items) > 2 {
			e.errorf(items[2].Span, "a functional parameter is written (name (fcn (type ...) result)), with nothing after")
		}
		d.syntax.slots = append(d.syntax.slots, entry)
		e.module.slotNames[entry.Head()] = true
		return
	}
	if d.paramNamed(entry.Head()) != nil {
		e.errorf(entry.Items[0].Span, "%v has two parameters named %s", d, entry.Head())
		return
	}
	p := &Param{Name: entry.Head(), Owner: d, Index: len(d.Params), Form: entry}
	p.isType = isType || items[1].Kind == frontend.TypeName && items[1].Text == "type" && e.module.types["type"] == nil
	p.Mutable = e.flag(e.onlyKeywords(items[2:], "mutable")["mutable"], false)
	if p.Mutable && p.isType {
		e.errorf(entry.Span, "a type parameter cannot be mutable")
		p.Mutable = false
	}
	d.mutableParams = d.mutableParams || p.Mutable
	d.Params = append(d.Params, p)
}

// selectorIn returns the first argument of a function type that names d, or -1.
func selectorIn(d *Decl, n *frontend.Node) int {
	if n.Head() != "fcn" || len(n.Items) < 2 {
		return -1
	}
	return slices.IndexFunc(n.Items[1].Items, func(arg *frontend.Node) bool {
		return arg.Is(selfName) || arg.Kind == frontend.TypeName && arg.Text == d.Name
	})
}

func (d *Decl) paramNamed(name string) *Param {
	if i := slices.IndexFunc(d.Params, func(p *Param) bool { return p.Name == name }); i >= 0 {
		return d.Params[i]
	}
	return nil
}

func (d *Decl) paramNames() (names []string) {
	for _, p := range d.Params {
		names = append(names, p.Name)
	}
	return names
}

func (e *env) paramSpec(p *Param) *spec {
	if e.paramSpecs(p.Owner); p.spec == nil {
		return &spec{bound: e.builtin(ObjectType)}
	}
	return p.spec
}

// paramSpecs reads the types of d's parameters, each of which may use those before it.
func (e *env) paramSpecs(d *Decl) {
	if !d.paramsState.begin() {
		return
	}
	defer d.paramsState.finish()
	for _, p := range d.Params {
		in := e.inClausesOf(d)
		in.paramLimit = p
		switch items := p.Form.Items; {
		case items[1].Is("<=") && len(items) > 2:
			p.spec = in.typeBound(items[2])
		case p.isType:
			p.spec = &spec{bound: e.builtin(ObjectType)}
		default:
			p.spec = in.spec(items[1])
		}
		if !p.spec.valid() {
			d.broken = true
			continue
		}
		switch bound := p.spec.decl(); {
		case !p.isType:
			p.Type = e.instance(p.spec, "")
		case bound.HasTable():
			p.Type = tableType(&projection{d.self, p}, view{root: bound})
		default:
			p.Type = e.scalar(TypeType)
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
func (e *env) edgeTerms(edge *Edge) []term {
	if edge.termState.begin() {
		edge.terms = make([]term, len(edge.Parent.Params))
		for _, p := range edge.Parent.Params {
			if n := edgeValue(edge, p); n != nil && !p.Mutable {
				in := e.inClausesOf(edge.Child)
				in.sink = new(frontend.Diagnostics)
				in.quiet = true
				if t := in.staticArgument(n, p); len(*in.sink) == 0 {
					edge.terms[p.Index] = t.value
				}
			}
		}
		edge.termState.finish()
	}
	return edge.terms
}

// checkClauses checks the code that runs when a type's tables are bound.
func (e *env) checkClauses(d *Decl) {
	e.members(d)
	e.checkCondition(d)
	d.broken = d.broken || slices.ContainsFunc(d.Parents, func(edge *Edge) bool { return edge.Parent.broken })
	in := e.inTableOf(d)
	in.assumeCondition(d)
	for _, edge := range d.Parents {
		for _, p := range edge.Parent.Params {
			edge.Args = append(edge.Args, in.edgeArgument(edge, p))
		}
	}
	if !d.broken && d.refines == nil {
		e.checkPathsAgree(d)
	}
	e.checkMissingFields(d)
}

func (e *env) edgeArgument(edge *Edge, p *Param) Expr {
	d, n := edge.Child, edgeValue(edge, p)
	if n == nil {
		if !d.broken {
			e.errorf(edge.clause.Span, "%v gives no value for the parameter %s of %v", d, p.Name, edge.Parent).
				Help = fmt.Sprintf("write (%v (%s value)), or give %v a parameter named %[2]s", edge.Parent, p.Name, d)
		}
		d.broken = true
		return bad(edge.clause.Span)
	}
	if own := d.subject().paramNamed(n.Text); p.Mutable && n.Kind == frontend.Name && own != nil && own.Mutable {
		return e.sharedCell(n, own, p)
	}
	if p.Mutable && len(d.Params) > 0 && !d.mutableParams && !d.broken {
		e.errorf(n.Span, "the parameter %s of %v is mutable, so %v can have no arts either", p.Name, p.Owner, d).
			Help = fmt.Sprintf("give %v a parameter %s with mutable: true, and make its types with fresh-art", d, p.Name)
	}
	x := e.checkTwice(func(e *env) Expr {
		want := e.substSpec(e.paramSpec(p), selfIs(p.Owner, d.selfType()))
		x := e.expecting(n, want)
		if t := typeOfExpr(x); p.isType && e.edgeTerms(edge)[p.Index] != nil && t.denotes != nil {
			// Nothing is left to the run time that the clause itself can say.
			if m := e.fits(*t.denotes, want); m != nil {
				e.reportBound(x.Info().Span, *t.denotes, p, want)
				return bad(n.Span)
			}
		}
		return e.paramArgument(x, p, want)
	})
	if isBad(x) {
		d.broken = true
	} else if p.Mutable {
		x = &Intrinsic{valued(n.Span, e.objectsOf(&unknown{})), OpNewCell, []Expr{x}}
	}
	return x
}

// sharedCell passes a mutable parameter on to a parent, so that a store through either is seen by both.
func (e *env) sharedCell(n *frontend.Node, own, parents *Param) Expr {
	if !e.sameSpec(own.spec, e.substSpec(e.paramSpec(parents), selfIs(parents.Owner, own.Owner.selfType()))) {
		e.errorf(n.Span, "the mutable parameter %s must have the type that it has in %v", own.Name, parents.Owner)
	}
	cell := e.paramRef(n.Span, own.Owner.self, own)
	return &Intrinsic{valued(n.Span, e.objectsOf(&unknown{})), OpCell, []Expr{cell}}
}

// checkPathsAgree checks that every path to an ancestor gives its parameters the same values.
func (e *env) checkPathsAgree(d *Decl) {
	edges := slices.Concat(d.Bases, d.Parents)
	if len(edges) < 2 {
		return
	}
	type given struct {
		value string
		term  term
		edge  *Edge
	}
	first := map[*Param]given{}
	for _, edge := range edges {
		for _, a := range walkFrom(edge.Parent, nil, map[*Decl]bool{}) {
			for _, p := range a.Params {
				value, text := e.valueAlong(edge, p)
				earlier, ok := first[p]
				if !ok {
					first[p] = given{text, value, edge}
				} else if !e.same(earlier.term, value) && (value != nil || earlier.term != nil || earlier.value != text) {
					e.errorf(edge.clause.Span, "two paths from %v to %v disagree on its parameter %s", d, a, p.Name).Notes = []string{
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
func (e *env) valueAlong(edge *Edge, p *Param) (term, string) {
	self := edge.Child.subject().self
	if slices.Contains(edge.Child.Bases, edge) {
		value := e.param(self, p)
		return value, describe(value)
	}
	// Stand an art of the parent in for the type, so that no other path is taken.
	standIn := &art{decl: edge.Parent}
	for i, value := range e.edgeTerms(edge) {
		if value == nil {
			name := "its own"
			if n := edgeValue(edge, edge.Parent.Params[i]); n != nil {
				name = n.String()
			}
			value = &unknown{name: name, typ: &Type{}}
		}
		standIn.args = append(standIn.args, value)
	}
	value := e.param(standIn, p)
	computed := false
	text := describer{leaf: func(t term, _ bool) (string, bool) {
		if u, ok := t.(*unknown); ok && u != self && u.global == nil {
			computed = true
		}
		if projected, ok := t.(*projection); ok && projected.of == term(standIn) {
			computed = true
			last := lastEdge(edge.Parent, projected.param.Owner)
			return fmt.Sprintf("%v, as %v computes it", edgeValue(last, projected.param), last.Child), true
		}
		return "", false
	}}.term(value)
	if computed {
		return nil, text
	}
	return value, text
}
