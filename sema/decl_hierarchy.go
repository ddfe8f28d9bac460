package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// The hierarchy is built from names alone, before any type expression is read:
//
//  1. An extend of one of the module's own types is merged into that type's clauses.
//  2. Each unconditional entry of a restricts clause becomes an edge.
//  3. The types are sorted topologically, which finds and cuts cycles.
//  4. In that order, each gets its ancestors, and whether it has a representation and is frozen.
//  5. Conditional parents, and parents given to imported types, become extensions.
//
// So (deftype Z5 lex: (...) restricts: ((<Field>))) comes after <Field>, has all its ancestors, and is
// frozen, since it has fields and no parameters.

// A hierarchyBuilder settles which types restrict which.
type hierarchyBuilder struct{ *context }

// build needs nothing but the names of the types.
func (h hierarchyBuilder) build(extends []placedForm, inspects []*frontend.Node) {
	var foreign []placedForm
	for _, extend := range extends {
		if !h.mergeExtend(extend) {
			foreign = append(foreign, extend)
		}
	}
	for _, d := range h.decls {
		for _, entry := range d.declared.syntax.restricts {
			if conditionIn(entry.clause) == nil {
				h.addParent(d, entry)
			}
		}
	}
	h.sortDecls()
	for _, d := range h.decls {
		h.settle(d)
	}
	for _, d := range slices.Clone(h.decls) {
		for _, entry := range d.declared.syntax.restricts {
			if conditionIn(entry.clause) != nil {
				h.addConditional(d, entry)
			}
		}
	}
	h.addForeignExtensions(foreign)
	for _, form := range inspects {
		h.collectInspect(form)
	}
}

// addParent reads one entry of a restricts clause.
func (h hierarchyBuilder) addParent(d *Decl, entry restrictsEntry) {
	parent := h.names().findDecl(entry.clause.Items[0])
	if parent == nil {
		d.broken = true
		return
	}
	edge := newEdge(d, parent)
	edge.clause, edge.form = entry.clause, entry.form
	edge.values, edge.solved.Renames = make([]*frontend.Node, len(parent.Params)), map[string]string{}
	items := entry.clause.Items[1:]
	for ; len(items) > 0 && items[0].Kind != frontend.Keyword; items = items[1:] {
		if !h.readSetting(edge, items[0]) {
			d.broken = true
		}
	}
	h.onlyKeywords(items, "when")
	d.Parents = append(d.Parents, edge)
}

// readSetting reads (param value) or (name new-name).
func (h hierarchyBuilder) readSetting(edge *Edge, pair *frontend.Node) bool {
	name := pair.Head()
	if name == "" || len(pair.Items) != 2 {
		h.errorf(pair.Span, "expected (parameter value) or (name new-name)")
		return false
	}
	i := slices.IndexFunc(edge.Parent.Params, func(p *Param) bool { return p.Name == name })
	if _, renamed := edge.solved.Renames[name]; renamed || i >= 0 && edge.values[i] != nil {
		h.errorf(pair.Span, "%s is given twice", name)
		return false
	}
	if i >= 0 {
		edge.values[i] = pair.Items[1]
	} else {
		edge.solved.Renames[name] = pair.Items[1].Text
		h.module.slotNames[pair.Items[1].Text] = true
	}
	return true
}

func conditionIn(clause *frontend.Node) *frontend.Node {
	i := slices.IndexFunc(clause.Items, func(n *frontend.Node) bool { return n.Kind == frontend.Keyword && n.Text == "when" })
	if i < 0 || i+1 == len(clause.Items) {
		return nil
	}
	return clause.Items[i+1]
}

// sortDecls puts parents before their restrictions, and cuts each cycle after reporting it.
func (h hierarchyBuilder) sortDecls() {
	state := map[*Decl]progress{}
	var sorted, path []*Decl
	var visit func(*Decl)
	visit = func(d *Decl) {
		if d.Module != h.module || d.Builtin != NotBuiltin || state[d] != notBegun {
			return
		}
		state[d], path = underWay, append(path, d)
		d.Parents = slices.DeleteFunc(d.Parents, func(edge *Edge) bool {
			if state[edge.Parent] != underWay {
				visit(edge.Parent)
				return false
			}
			var names []string
			for _, member := range path[slices.Index(path, edge.Parent):] {
				names = append(names, member.String())
			}
			// An extend that closes a cycle is likelier to be the mistake than the deftypes are.
			span := edge.clause.Span
			for _, member := range path[slices.Index(path, edge.Parent):] {
				if i := slices.IndexFunc(member.declared.syntax.restricts, func(entry restrictsEntry) bool { return entry.form.Head() == "extend" }); i >= 0 {
					span = member.declared.syntax.restricts[i].clause.Span
				}
			}
			h.errorf(span, "a cycle in restricts: %v restricts %s", d, strings.Join(names, ", which restricts "))
			d.broken = true
			return true
		})
		state[d], path, sorted = finished, path[:len(path)-1], append(sorted, d)
	}
	for _, d := range h.decls {
		visit(d)
	}
	h.decls = sorted
}

// settle works out what follows from d's parents, which are settled already.
func (h hierarchyBuilder) settle(d *Decl) {
	d.Parents = slices.DeleteFunc(d.Parents, func(edge *Edge) bool {
		if edge.Parent.declared.final {
			h.reportFrozen(edge)
			d.broken = true
		}
		return edge.Parent.Builtin > ObjectType
	})
	if len(d.Parents) == 0 {
		d.Parents = []*Edge{newEdge(d, h.builtin(ObjectType))}
	}
	d.nominal.Represented = d.declared.syntax.hasLex
	for _, edge := range d.Parents {
		d.nominal.AddParent(edge.solved)
		d.nominal.Represented = d.nominal.Represented || edge.Parent.nominal.Represented
		d.broken = d.broken || edge.Parent.broken
	}
	if d.Bases != nil {
		return
	}
	d.declared.final = h.flag(d.declared.syntax.frozen, d.nominal.IsDomain())
	d.nominal.SetFrozen(d.declared.final && d.nominal.IsDomain())
}

func (h hierarchyBuilder) reportFrozen(edge *Edge) {
	parent := edge.Parent
	d := h.errorf(edge.clause.Items[0].Span, "%v is frozen, so %v cannot restrict it", parent, edge.Child)
	if parent.Builtin != NotBuiltin {
		d.Help = "give " + edge.Child.String() + " a field of that type, or use defsubdomain"
	} else {
		d.Help = "add frozen: false to the deftype of " + parent.String()
	}
}

func newDecl(header Header) *Decl {
	d := &Decl{Header: header, declared: declNotes{membersNamed: map[string][]*Member{}}}
	d.nominal = &solver.Nominal{Name: header.Name, Origin: d}
	return d
}

func newEdge(child, parent *Decl) *Edge {
	edge := &Edge{Child: child, Parent: parent}
	edge.solved = &solver.Edge{Child: child.nominal, Parent: parent.nominal, Origin: edge}
	return edge
}

func (d *Decl) addParam(p *Param, isType bool) {
	p.Owner, p.Index = d, len(d.Params)
	p.solved = &solver.Param{Name: p.Name, IsType: isType, Mutable: p.Mutable, Origin: p}
	d.Params = append(d.Params, p)
	d.nominal.AddParam(p.solved)
}

func (h hierarchyBuilder) collectInspect(form *frontend.Node) {
	if !h.arity(form, 1, -1, "(inspect <Type> ...)") {
		return
	}
	for _, n := range form.Items[1:] {
		d := h.names().findDecl(n)
		if d == nil {
			continue
		}
		for _, a := range d.ancestry() {
			if a.declared.sealed && a.Module != h.module {
				h.errorf(n.Span, "%v is sealed: only its own module may look inside it", a)
			}
		}
		h.module.inspected[d] = true
	}
}
