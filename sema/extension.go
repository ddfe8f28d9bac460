package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// extendClauses reads an extend form.
func (e *env) extendClauses(extend placedForm) (restricts []restrictsEntry, dists []*frontend.Node) {
	clauses := e.onlyKeywords(extend.form.Items[2:], "restricts", "dist")
	entries, _ := e.entries(clauses["restricts"], "(<Parent>)")
	for _, clause := range entries {
		restricts = append(restricts, restrictsEntry{clause, extend})
	}
	dists, _ = e.entries(clauses["dist"], "(name field value ...)")
	return restricts, dists
}

// mergeExtend makes an extend of one of the module's own types part of that type's declaration.
// It returns false if the type is another module's.
func (e *env) mergeExtend(extend placedForm) bool {
	if !e.arity(extend.form, 1, -1, "(extend <Type> restricts: ((<Parent>) ...))") {
		return true
	}
	d := e.findDecl(extend.form.Items[1])
	if d == nil {
		return true
	}
	if d.Module != e.module || d.Builtin != NotBuiltin {
		return false
	}
	restricts, dists := e.extendClauses(extend)
	d.syntax.restricts = append(d.syntax.restricts, restricts...)
	d.syntax.dists = append(d.syntax.dists, dists...)
	return true
}

// newExtension starts an extension of base, whose parents are those in entries.
func (e *env) newExtension(base *Decl, entries []restrictsEntry) *Decl {
	x := newDecl(Header{Module: e.module, Span: entries[0].clause.Span})
	x.Bases = []*Edge{{Child: x, Parent: base}}
	x.self, x.broken = base.self, base.broken
	x.syntax.condition = conditionIn(entries[0].clause)
	for _, entry := range entries {
		e.addParent(x, entry)
	}
	e.settle(x)
	x.Name = base.Name + "-" + x.Parents[0].Parent.Name
	for _, edge := range x.Parents {
		if edge.Parent.represented && !base.restricts(edge.Parent) {
			how := "outside its own module"
			if x.syntax.condition != nil {
				how = "under a condition"
			}
			e.errorf(edge.clause.Span, "%v has fields, so %v cannot gain it as a parent %s", edge.Parent, base, how)
			x.broken = true
		} else if edge.Parent.restricts(base) && edge.clause != nil {
			e.errorf(edge.clause.Span, "a cycle in restricts: %v already restricts %v", edge.Parent, base)
			x.broken = true
		}
	}
	x.represented = false
	e.buildOnEarlier(x)
	e.decls = append(e.decls, x)
	e.module.extensions = append(e.module.extensions, x)
	return x
}

// buildOnEarlier has x share what its subject has already gained from other extensions.
func (e *env) buildOnEarlier(x *Decl) {
	for _, earlier := range e.module.extensions {
		if earlier.syntax.condition != nil || !x.subject().restricts(earlier.subject()) {
			continue
		}
		for a := range earlier.ancestors {
			if a.HasTable() && x.ancestors[a] {
				x.Bases = append(x.Bases, &Edge{Child: x, Parent: earlier})
				break
			}
		}
	}
}

func (e *env) addConditional(d *Decl, entry restrictsEntry) {
	x := e.newExtension(d, []restrictsEntry{entry})
	d.Conditional = append(d.Conditional, x)
	e.placeAfter(x, d)
}

// addForeignExtensions makes one extension of each imported type for all its unconditional
// parents, and one for each conditional parent.
func (e *env) addForeignExtensions(extends []placedForm) {
	var bases []*Decl
	entries, dists := map[*Decl][]restrictsEntry{}, map[*Decl][]*frontend.Node{}
	for _, extend := range extends {
		base := e.findDecl(extend.form.Items[1])
		restricts, moreDists := e.extendClauses(extend)
		if len(restricts) == 0 {
			e.errorf(extend.form.Span, "outside the module of %v, an extend must give it a parent of this module", base)
			continue
		}
		if entries[base] == nil {
			bases = append(bases, base)
		}
		entries[base], dists[base] = append(entries[base], restricts...), append(dists[base], moreDists...)
	}
	for _, base := range bases {
		groups := [][]restrictsEntry{nil}
		for _, entry := range entries[base] {
			if conditionIn(entry.clause) == nil {
				groups[0] = append(groups[0], entry)
			} else {
				groups = append(groups, []restrictsEntry{entry})
			}
		}
		for _, group := range groups {
			if len(group) > 0 {
				e.addForeign(base, group, dists[base])
			}
		}
	}
}

func (e *env) addForeign(base *Decl, entries []restrictsEntry, dists []*frontend.Node) {
	x := e.newExtension(base, entries)
	x.Form, x.Span, x.syntax.dists = entries[0].form, entries[0].form.Items[1].Span, dists
	file := entries[0].file
	after := slices.IndexFunc(file.Definitions, func(def Definition) bool {
		return def.Head().Span.Origin().Start > x.Span.Origin().Start
	})
	e.place(x, file)
	if after >= 0 {
		file.Definitions = slices.Insert(file.Definitions[:len(file.Definitions)-1], after, Definition(x))
	}
	gained := func(a *Decl) bool {
		return !slices.ContainsFunc(x.Bases, func(edge *Edge) bool { return edge.Parent.restricts(a) })
	}
	for _, a := range walkFrom(x, nil, map[*Decl]bool{})[1:] {
		switch {
		case !gained(a) || x.broken:
		case a.Module != e.module:
			e.errorf(x.Span, "this module cannot make %v restrict %v, since it defines neither", base, a).
				Help = "put the extend in the module of one of them, or wrap " + base.String() + " in a type of your own"
			x.broken = true
		case !slices.ContainsFunc(a.Parents, func(edge *Edge) bool { return gained(edge.Parent) }):
			// Every other ancestor gained restricts one of these, so the run time finds x from it.
			a.GainedBy = append(a.GainedBy, x)
		}
	}
}

// refineExtensions lets d's own procedures fill the slots that an ancestor gains from an extension.
func (e *env) refineExtensions(d *Decl) {
	if !d.represented || d.broken {
		return
	}
	for _, x := range e.module.extensions {
		if x.subject() == d || !d.restricts(x.subject()) || x.broken {
			continue
		}
		refined := newDecl(Header{Name: d.Name + "-" + x.Parents[0].Parent.Name, Module: e.module, Span: d.Span})
		refined.Bases = []*Edge{{Child: refined, Parent: d}}
		refined.Parents = []*Edge{{Child: refined, Parent: x}}
		refined.self, refined.refines = d.self, x
		e.settle(refined)
		e.checkClauses(refined)
		e.fill(refined)
		if len(refined.Fills.Members) > 0 || e.ancestorRefines(d, x) {
			d.Conditional = append(d.Conditional, refined)
			e.placeAfter(refined, d)
		}
	}
}

func (e *env) ancestorRefines(d, x *Decl) bool {
	for a := range d.ancestors {
		if slices.ContainsFunc(a.Conditional, func(other *Decl) bool { return other.refines == x }) {
			return true
		}
	}
	return false
}
