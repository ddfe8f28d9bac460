package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// An extension is a Decl that holds parents which a type does not have outright. For
//
//	(deftype Poly params: ((r <= <Ring>)) restricts: ((<Ring>) (<Euclidean> when: (<= r <Field>))))
//
// the checker makes an extension Poly-Euclidean, with the base <Poly> and the parent <Euclidean>. It has
// a table of its own, which the run time builds for each art whose condition holds. An extend of an
// imported type makes one too, since that type's table is generated already.

// extendClauses reads an extend form.
func (h hierarchyBuilder) extendClauses(extend placedForm) (restricts []restrictsEntry, dists []*frontend.Node) {
	clauses := h.onlyKeywords(extend.form.Items[2:], "restricts", "dist")
	entries, _ := h.entries(clauses["restricts"], "(<Parent>)")
	for _, clause := range entries {
		restricts = append(restricts, restrictsEntry{clause, extend})
	}
	dists, _ = h.entries(clauses["dist"], "(name field value ...)")
	return restricts, dists
}

// mergeExtend makes an extend of one of the module's own types part of that type's declaration.
// It returns false if the type is another module's.
func (h hierarchyBuilder) mergeExtend(extend placedForm) bool {
	if !h.arity(extend.form, 1, -1, "(extend <Type> restricts: ((<Parent>) ...))") {
		return true
	}
	d := h.names().findDecl(extend.form.Items[1])
	if d == nil {
		return true
	}
	if d.Module != h.module || d.Builtin != NotBuiltin {
		return false
	}
	restricts, dists := h.extendClauses(extend)
	d.declared.syntax.restricts = append(d.declared.syntax.restricts, restricts...)
	d.declared.syntax.dists = append(d.declared.syntax.dists, dists...)
	return true
}

// newExtension starts an extension of base, whose parents are those in entries.
func (h hierarchyBuilder) newExtension(base *Decl, entries []restrictsEntry) *Decl {
	x := extending(base, Header{Module: h.module, Span: entries[0].clause.Span})
	x.broken, x.declared.syntax.condition = base.broken, conditionIn(entries[0].clause)
	if x.declared.syntax.condition != nil {
		x.nominal.Condition = x.declared.syntax.condition.String()
	}
	for _, entry := range entries {
		h.addParent(x, entry)
	}
	h.settle(x)
	x.Name = base.Name + "-" + x.Parents[0].Parent.Name
	x.nominal.Name = x.Name
	for _, edge := range x.Parents {
		if edge.Parent.nominal.Represented && !base.Restricts(edge.Parent) {
			how := "outside its own module"
			if x.declared.syntax.condition != nil {
				how = "under a condition"
			}
			h.errorf(edge.clause.Span, "%v has fields, so %v cannot gain it as a parent %s", edge.Parent, base, how)
			x.broken = true
		} else if edge.Parent.Restricts(base) && edge.clause != nil {
			h.errorf(edge.clause.Span, "a cycle in restricts: %v already restricts %v", edge.Parent, base)
			x.broken = true
		}
	}
	x.nominal.Represented = false
	h.buildOnEarlier(x)
	h.decls = append(h.decls, x)
	h.module.addExtension(x)
	return x
}

// buildOnEarlier has x share what its subject has already gained from other extensions.
func (h hierarchyBuilder) buildOnEarlier(x *Decl) {
	for _, earlier := range h.module.extensions {
		if earlier.declared.syntax.condition != nil || !x.subject().Restricts(earlier.subject()) {
			continue
		}
		for a := range earlier.nominal.Ancestors() {
			if a.HasTable() && x.nominal.Restricts(a) {
				x.Bases = append(x.Bases, newEdge(x, earlier))
				break
			}
		}
	}
}

func (h hierarchyBuilder) addConditional(d *Decl, entry restrictsEntry) {
	x := h.newExtension(d, []restrictsEntry{entry})
	d.Conditional = append(d.Conditional, x)
	h.placeAfter(x, d)
}

// addForeignExtensions makes one extension of each imported type for all its unconditional
// parents, and one for each conditional parent.
func (h hierarchyBuilder) addForeignExtensions(extends []placedForm) {
	var bases []*Decl
	entries, dists := map[*Decl][]restrictsEntry{}, map[*Decl][]*frontend.Node{}
	for _, extend := range extends {
		base := h.names().findDecl(extend.form.Items[1])
		restricts, moreDists := h.extendClauses(extend)
		if len(restricts) == 0 {
			h.errorf(extend.form.Span, "outside the module of %v, an extend must give it a parent of this module", base)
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
				h.addForeign(base, group, dists[base])
			}
		}
	}
}

// addForeign makes an extension of an imported type. This module must define each ancestor that it
// gains, so that no two modules can give a type the same parent in different ways.
func (h hierarchyBuilder) addForeign(base *Decl, entries []restrictsEntry, dists []*frontend.Node) {
	x := h.newExtension(base, entries)
	x.Form, x.Span, x.declared.syntax.dists = entries[0].form, entries[0].form.Items[1].Span, dists
	file := entries[0].file
	after := slices.IndexFunc(file.Definitions, func(def Definition) bool {
		return def.Head().Span.Origin().Start > x.Span.Origin().Start
	})
	if after < 0 {
		after = len(file.Definitions)
	}
	file.Definitions = slices.Insert(file.Definitions, after, Definition(x))
	gained := func(a *Decl) bool {
		return !slices.ContainsFunc(x.Bases, func(edge *Edge) bool { return edge.Parent.Restricts(a) })
	}
	for _, a := range x.ancestry()[1:] {
		switch {
		case !gained(a) || x.broken:
		case a.Module != h.module:
			h.errorf(x.Span, "this module cannot make %v restrict %v, since it defines neither", base, a).
				Help = "put the extend in the module of one of them, or wrap " + base.String() + " in a type of your own"
			x.broken = true
		case !slices.ContainsFunc(a.Parents, func(edge *Edge) bool { return gained(edge.Parent) }):
			// Every other ancestor gained restricts one of these, so the run time finds x from it.
			a.GainedBy = append(a.GainedBy, x)
		}
	}
}

// extending returns an extension of base that has no parents yet.
func extending(base *Decl, header Header) *Decl {
	x := newDecl(header)
	x.Bases = []*Edge{newEdge(x, base)}
	x.nominal.Extends, x.nominal.Self = base.nominal, base.nominal.Self
	return x
}

// newRefinement returns an extension of d whose one parent is x, an extension of an ancestor of d.
func (h hierarchyBuilder) newRefinement(d, x *Decl) *Decl {
	refined := extending(d, Header{Name: d.Name + "-" + x.Parents[0].Parent.Name, Module: h.module, Span: d.Span})
	refined.Parents = []*Edge{newEdge(refined, x)}
	h.settle(refined)
	return refined
}
