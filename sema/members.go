package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// members returns d's slots and distinguished objects. Those that arrive by two paths under one
// name are one; under two names they are two, which is how a ring holds two monoids.
func (e *env) members(d *Decl) []*Member {
	if !d.membersState.begin() {
		return d.Members
	}
	defer d.membersState.finish()
	e = e.inClausesOf(d)
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		e.inherit(edge)
	}
	for _, entry := range d.syntax.slots {
		e.declareSlot(d, entry)
	}
	for _, entry := range d.syntax.dists {
		if e.newName(entry.Items[0], "a distinguished object") && entry.Head() != "null" {
			d.memberFor(&Member{Name: entry.Head(), identity: distIdentity}).Form = entry
		}
	}
	for _, m := range d.Members {
		m.Key = m.Name
		if i := slices.Index(d.membersNamed[m.Name], m); i > 0 {
			m.Key = fmt.Sprint(m.Name, " ", i+1)
		}
	}
	d.Embedded = embeddedParent(d)
	return d.Members
}

const distIdentity = "dist"

func (d *Decl) addMember(m *Member) *Member {
	m.Owner, m.index = d, len(d.Members)
	d.Members = append(d.Members, m)
	d.membersNamed[m.Name] = append(d.membersNamed[m.Name], m)
	return m
}

// memberFor returns d's member with the name and identity of like, which it adds if there is none.
func (d *Decl) memberFor(like *Member) *Member {
	for _, m := range d.membersNamed[like.Name] {
		if m.identity == like.identity {
			return m
		}
	}
	return d.addMember(like)
}

func (d *Decl) distNamed(name string) *Member {
	if i := slices.IndexFunc(d.membersNamed[name], func(m *Member) bool { return m.Shape == nil }); i >= 0 {
		return d.membersNamed[name][i]
	}
	return nil
}

func (e *env) inherit(edge *Edge) {
	d := edge.Child
	for _, inherited := range e.members(edge.Parent) {
		name := inherited.Name
		if renamed, ok := edge.renames[name]; ok {
			name = renamed
		}
		m := d.memberFor(&Member{
			Name: name, Shape: inherited.Shape, Show: inherited.Show,
			sig: inherited.sig, selector: inherited.selector, identity: inherited.identity,
		})
		m.sources = append(m.sources, memberSource{edge, inherited})
		for _, domain := range inherited.domains {
			m.addDomain(domain)
		}
		edge.Members = append(edge.Members, m)
	}
	if edge.clause == nil {
		return
	}
	for _, pair := range edge.clause.Items[1:] {
		if _, ok := edge.renames[pair.Head()]; !ok || len(pair.Items) != 2 {
			continue
		}
		if len(edge.Parent.membersNamed[pair.Head()]) == 0 && !edge.Parent.broken {
			diagnostic := e.errorf(pair.Items[0].Span, "%v has no parameter or distinguished object named %s", edge.Parent, pair.Head())
			suggest(diagnostic, pair.Head(), append(edge.Parent.paramNames(), edge.Parent.memberNames()...), "%s")
			d.broken = true
		} else if !e.newName(pair.Items[1], "a procedure or distinguished object") {
			d.broken = true
		}
	}
}

func (d *Decl) memberNames() (names []string) {
	for _, m := range d.Members {
		names = append(names, m.Name)
	}
	return names
}

// addDomain keeps only the narrowest restatements of a slot.
func (m *Member) addDomain(domain *signature) {
	boundOf := func(sig *signature) *Decl { return sig.formals[m.selector].spec.decl() }
	if slices.ContainsFunc(m.domains, func(old *signature) bool { return boundOf(old).restricts(boundOf(domain)) }) {
		return
	}
	m.domains = slices.DeleteFunc(m.domains, func(old *signature) bool { return boundOf(domain).restricts(boundOf(old)) })
	m.domains = append(m.domains, domain)
}

func (e *env) declareSlot(d *Decl, entry *frontend.Node) {
	name, n := entry.Head(), entry.Items[1]
	if n.Head() == "sub-fcn" {
		if !e.restateSlot(d, entry) {
			d.broken = true
		}
		return
	}
	selector := selectorIn(d, n)
	sig := e.functionSignature(n, selector)
	if sig == nil || !sig.valid() || slices.ContainsFunc(sig.results, func(s *spec) bool { return !s.valid() }) {
		d.broken = true
		return
	}
	m := d.memberFor(&Member{Name: name, Shape: e.shapeOf(sig), sig: sig, selector: selector, identity: slotIdentity(sig, selector)})
	if m.Form != nil {
		e.alreadyDefined(entry.Items[0], "the functional parameter "+name, m.Form.Span)
	}
	m.Form = entry
	m.addDomain(sig)
}

// restateSlot reads (name (sub-fcn <Name> <Parent> parents-name)).
func (e *env) restateSlot(d *Decl, entry *frontend.Node) bool {
	name, n := entry.Head(), entry.Items[1]
	if !e.arity(n, 3, 3, "(sub-fcn <ThisType> <Parent> name)") {
		return false
	}
	own, parent, old := e.findDecl(n.Items[1]), e.findDecl(n.Items[2]), n.Items[3]
	switch {
	case own == nil || parent == nil:
		return false
	case own != d:
		e.errorf(n.Items[1].Span, "a sub-fcn restates a parameter for the type being declared, which is %v", d)
		return false
	case parent == d || !d.restricts(parent):
		if !d.broken {
			e.errorf(n.Items[2].Span, "%v does not restrict %v", d, parent)
		}
		return false
	}
	e.members(parent)
	if !slices.ContainsFunc(parent.membersNamed[old.Text], func(m *Member) bool { return m.Shape != nil }) {
		if !parent.broken {
			suggest(e.errorf(old.Span, "%v has no functional parameter %s", parent, old), old.Text, parent.memberNames(), "%s")
		}
		return false
	}
	found := false
	for _, m := range d.membersNamed[name] {
		if m.Shape != nil && comesFrom(m, parent, old.Text, map[*Member]bool{}) {
			m.Form, found = entry, true
			m.addDomain(e.restate(m.sig, m.selector, d.selfType()))
		}
	}
	if !found {
		e.errorf(entry.Items[0].Span, "the %s of %v is not named %s in %v", old, parent, name, d).
			Help = fmt.Sprintf("rename it in the restricts clause: (%v (%s %s))", parent, old, name)
	}
	return found
}

func comesFrom(m *Member, ancestor *Decl, name string, seen map[*Member]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	return m.Owner == ancestor && m.Name == name ||
		slices.ContainsFunc(m.sources, func(s memberSource) bool { return comesFrom(s.member, ancestor, name, seen) })
}

// slotIdentity is equal for slots whose signatures differ only in the type that selects the table.
func slotIdentity(sig *signature, selector int) string {
	neutral := *sig
	neutral.formals = slices.Clone(sig.formals)
	neutral.formals[selector] = &formal{spec: &spec{}, root: sig.formals[selector].root}
	return describer{leaf: func(t term, _ bool) (string, bool) {
		switch t := t.(type) {
		case named:
			return t.decl.Module.Path + t.decl.String(), true
		case *projection:
			return t.param.Owner.Module.Path + t.param.Owner.String() + describe(t), true
		}
		return "", false
	}}.function(&neutral)
}

// shapeOf returns the types in a slot's function. All restrictions share it, so whatever depends on
// an argument's exact type is an <object>.
func (e *env) shapeOf(sig *signature) *Function {
	shared := func(s *spec, isSelf bool) Type {
		if isSelf || s.is != nil && (isUnknown(bare(s.is)) || isProjection(bare(s.is))) {
			return e.objectsOf(&unknown{})
		}
		return e.instance(s, "")
	}
	shape := new(Function)
	for _, f := range sig.formals {
		shape.Formals = append(shape.Formals, &Var{Made: true, Type: shared(f.spec, f.root != nil && f.root.name == selfName)})
	}
	for _, s := range sig.results {
		shape.Results = append(shape.Results, shared(s, false))
	}
	return shape
}

// maxEmbedding bounds a chain of embedded tables. Go makes a wrapper for each method at each level.
const maxEmbedding = 12

func embeddingDepth(d *Decl) (depth int) {
	for ; d.Embedded != nil; d = d.Embedded.Parent {
		depth++
	}
	return depth
}

// embeddedParent picks the parent that saves most: the one that brings the fields, or else the
// most members. One that renames cannot be embedded, since its names would mislead.
func embeddedParent(d *Decl) (best *Edge) {
	weight := func(edge *Edge) int {
		if edge.Parent.represented {
			return 1<<20 + len(edge.Parent.ancestors)
		}
		return len(edge.Parent.Members)
	}
	for _, edge := range d.Parents {
		// An extension takes the fills of a parent with fields from its base instead.
		usable := edge.Parent.HasTable() && len(edge.renames) == 0 && (d.Bases == nil || !edge.Parent.represented) &&
			embeddingDepth(edge.Parent) < maxEmbedding
		if usable && (best == nil || weight(edge) > weight(best)) {
			best = edge
		}
	}
	return best
}
