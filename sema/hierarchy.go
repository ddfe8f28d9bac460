package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// buildHierarchy settles which types restrict which, from names alone.
func (e *env) buildHierarchy() {
	var foreign []placedForm
	for _, extend := range e.extends {
		if !e.mergeExtend(extend) {
			foreign = append(foreign, extend)
		}
	}
	for _, d := range e.decls {
		for _, entry := range d.syntax.restricts {
			if conditionIn(entry.clause) == nil {
				e.addParent(d, entry)
			}
		}
	}
	e.sortDecls()
	for _, d := range e.decls {
		e.settle(d)
	}
	for _, d := range slices.Clone(e.decls) {
		for _, entry := range d.syntax.restricts {
			if conditionIn(entry.clause) != nil {
				e.addConditional(d, entry)
			}
		}
	}
	e.addForeignExtensions(foreign)
	for _, form := range e.inspects {
		e.collectInspect(form)
	}
}

// addParent reads one entry of a restricts clause.
func (e *env) addParent(d *Decl, entry restrictsEntry) {
	parent := e.findDecl(entry.clause.Items[0])
	if parent == nil {
		d.broken = true
		return
	}
	edge := &Edge{
		Child: d, Parent: parent, clause: entry.clause, form: entry.form,
		renames: map[string]string{}, values: make([]*frontend.Node, len(parent.Params)),
	}
	items := entry.clause.Items[1:]
	for ; len(items) > 0 && items[0].Kind != frontend.Keyword; items = items[1:] {
		if !e.readSetting(edge, items[0]) {
			d.broken = true
		}
	}
	e.onlyKeywords(items, "when")
	d.Parents = append(d.Parents, edge)
}

// readSetting reads (param value) or (name new-name).
func (e *env) readSetting(edge *Edge, pair *frontend.Node) bool {
	name := pair.Head()
	if name == "" || len(pair.Items) != 2 {
		e.errorf(pair.Span, "expected (parameter value) or (name new-name)")
		return false
	}
	i := slices.IndexFunc(edge.Parent.Params, func(p *Param) bool { return p.Name == name })
	if _, renamed := edge.renames[name]; renamed || i >= 0 && edge.values[i] != nil {
		e.errorf(pair.Span, "%s is given twice", name)
		return false
	}
	if i >= 0 {
		edge.values[i] = pair.Items[1]
	} else {
		edge.renames[name] = pair.Items[1].Text
		e.module.slotNames[pair.Items[1].Text] = true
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
func (e *env) sortDecls() {
	state := map[*Decl]progress{}
	var sorted, path []*Decl
	var visit func(*Decl)
	visit = func(d *Decl) {
		if d.Module != e.module || d.Builtin != NotBuiltin || state[d] != notBegun {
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
				if i := slices.IndexFunc(member.syntax.restricts, func(entry restrictsEntry) bool { return entry.form.Head() == "extend" }); i >= 0 {
					span = member.syntax.restricts[i].clause.Span
				}
			}
			e.errorf(span, "a cycle in restricts: %v restricts %s", d, strings.Join(names, ", which restricts "))
			d.broken = true
			return true
		})
		state[d], path, sorted = finished, path[:len(path)-1], append(sorted, d)
	}
	for _, d := range e.decls {
		visit(d)
	}
	e.decls = sorted
}

// settle works out what follows from d's parents, which are settled already.
func (e *env) settle(d *Decl) {
	d.Parents = slices.DeleteFunc(d.Parents, func(edge *Edge) bool {
		if edge.Parent.final {
			e.reportFrozen(edge)
			d.broken = true
		}
		return edge.Parent.Builtin > ObjectType
	})
	if len(d.Parents) == 0 {
		d.Parents = []*Edge{{Child: d, Parent: e.builtin(ObjectType)}}
	}
	d.ancestors = map[*Decl]bool{}
	d.represented = d.syntax.hasLex
	for _, edge := range d.Parents {
		d.ancestors[edge.Parent] = true
		maps.Copy(d.ancestors, edge.Parent.ancestors)
		d.represented = d.represented || edge.Parent.represented
		d.broken = d.broken || edge.Parent.broken
	}
	if d.Bases != nil {
		return
	}
	d.final = e.flag(d.syntax.frozen, d.isDomain())
	d.frozen = d.final && d.isDomain()
	d.setSelf()
}

func (e *env) reportFrozen(edge *Edge) {
	parent := edge.Parent
	d := e.errorf(edge.clause.Items[0].Span, "%v is frozen, so %v cannot restrict it", parent, edge.Child)
	if parent.Builtin != NotBuiltin {
		d.Help = "give " + edge.Child.String() + " a field of that type, or use defsubdomain"
	} else {
		d.Help = "add frozen: false to the deftype of " + parent.String()
	}
}
