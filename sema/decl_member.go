package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A type's members are those of its parents, each under the name that the edge gives it, and then its
// own. Two that arrive under one name with the same signature are merged. With
//
//	(deftype Ring restricts: ((<Monoid> (op +)) (<Monoid> (op *))))
//
// a <Ring> has the two members + and *, each from the op of <Monoid>. Edge.Members records that mapping.

// members returns d's slots and distinguished objects. Those that arrive by two paths under one
// name are one; under two names they are two, which is how a ring holds two monoids.
func (dc declarer) members(d *Decl) []*Member {
	if !d.declared.membersState.begin() {
		return d.Members
	}
	defer d.declared.membersState.finish()
	dc = dc.inClausesOf(d).declarations()
	for _, edge := range slices.Concat(d.Bases, d.Parents) {
		dc.inherit(edge)
	}
	for _, entry := range d.declared.syntax.slots {
		dc.declareSlot(d, entry)
	}
	for _, entry := range d.declared.syntax.dists {
		if dc.newName(entry.Items[0], "a distinguished object") && entry.Head() != "null" {
			d.memberFor(&Member{Name: entry.Head(), identity: distIdentity}).Form = entry
		}
	}
	for _, m := range d.Members {
		m.Key = m.Name
		if i := slices.Index(d.declared.membersNamed[m.Name], m); i > 0 {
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
	d.declared.membersNamed[m.Name] = append(d.declared.membersNamed[m.Name], m)
	return m
}

// memberFor returns d's member with the name and identity of like, which it adds if there is none.
func (d *Decl) memberFor(like *Member) *Member {
	for _, m := range d.declared.membersNamed[like.Name] {
		if m.identity == like.identity {
			return m
		}
	}
	return d.addMember(like)
}

// inherit gives the child of an edge a member for each of the parent's.
func (dc declarer) inherit(edge *Edge) {
	d := edge.Child
	for _, inherited := range dc.members(edge.Parent) {
		name := inherited.Name
		if renamed, ok := edge.solved.Renames[name]; ok {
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
		if _, ok := edge.solved.Renames[pair.Head()]; !ok || len(pair.Items) != 2 {
			continue
		}
		if len(edge.Parent.declared.membersNamed[pair.Head()]) == 0 && !edge.Parent.broken {
			diagnostic := dc.errorf(pair.Items[0].Span, "%v has no parameter or distinguished object named %s", edge.Parent, pair.Head())
			suggest(diagnostic, pair.Head(), append(edge.Parent.paramNames(), edge.Parent.memberNames()...), "%s")
			d.broken = true
		} else if !dc.newName(pair.Items[1], "a procedure or distinguished object") {
			d.broken = true
		}
	}
}

// addDomain keeps only the narrowest restatements of a slot.
func (m *Member) addDomain(domain *solver.Signature) {
	boundOf := func(sig *solver.Signature) *Decl { return declOf(sig.Formals[m.selector].Spec.Declared()) }
	if slices.ContainsFunc(m.domains, func(old *solver.Signature) bool { return boundOf(old).Restricts(boundOf(domain)) }) {
		return
	}
	m.domains = slices.DeleteFunc(m.domains, func(old *solver.Signature) bool { return boundOf(domain).Restricts(boundOf(old)) })
	m.domains = append(m.domains, domain)
}

// declareSlot reads an entry of params: that is a functional parameter.
func (dc declarer) declareSlot(d *Decl, entry *frontend.Node) {
	name, n := entry.Head(), entry.Items[1]
	if n.Head() == "sub-fcn" {
		if !dc.restateSlot(d, entry) {
			d.broken = true
		}
		return
	}
	selector := selectorIn(d, n)
	sig := dc.types().functionSignature(n, selector)
	if sig == nil || !sig.Valid() || slices.ContainsFunc(sig.Results, func(s *solver.Spec) bool { return !s.Valid() }) {
		d.broken = true
		return
	}
	m := d.memberFor(&Member{Name: name, Shape: dc.shapeOf(sig), sig: sig, selector: selector, identity: slotIdentity(sig, selector)})
	if m.Form != nil {
		dc.alreadyDefined(entry.Items[0], "the functional parameter "+name, m.Form.Span)
	}
	m.Form = entry
	m.addDomain(sig)
}

// restateSlot reads (name (sub-fcn <Name> <Parent> parents-name)).
func (dc declarer) restateSlot(d *Decl, entry *frontend.Node) bool {
	name, n := entry.Head(), entry.Items[1]
	if !dc.arity(n, 3, 3, "(sub-fcn <ThisType> <Parent> name)") {
		return false
	}
	own, parent, old := dc.names().findDecl(n.Items[1]), dc.names().findDecl(n.Items[2]), n.Items[3]
	switch {
	case own == nil || parent == nil:
		return false
	case own != d:
		dc.errorf(n.Items[1].Span, "a sub-fcn restates a parameter for the type being declared, which is %v", d)
		return false
	case parent == d || !d.Restricts(parent):
		if !d.broken {
			dc.errorf(n.Items[2].Span, "%v does not restrict %v", d, parent)
		}
		return false
	}
	dc.members(parent)
	if !slices.ContainsFunc(parent.declared.membersNamed[old.Text], func(m *Member) bool { return m.Shape != nil }) {
		if !parent.broken {
			suggest(dc.errorf(old.Span, "%v has no functional parameter %s", parent, old), old.Text, parent.memberNames(), "%s")
		}
		return false
	}
	found := false
	for _, m := range d.declared.membersNamed[name] {
		if m.Shape != nil && comesFrom(m, parent, old.Text, map[*Member]bool{}) {
			m.Form, found = entry, true
			m.addDomain(dc.solver.Restate(m.sig, m.selector, d.nominal.SelfType()))
		}
	}
	if !found {
		dc.errorf(entry.Items[0].Span, "the %s of %v is not named %s in %v", old, parent, name, d).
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
func slotIdentity(sig *solver.Signature, selector int) string {
	neutral := *sig
	neutral.Formals = slices.Clone(sig.Formals)
	neutral.Formals[selector] = &solver.Formal{Spec: &solver.Spec{}, Root: sig.Formals[selector].Root}
	return solver.Printer{Leaf: func(t solver.Term, _ bool) (string, bool) {
		switch t := t.(type) {
		case solver.Named:
			return declOf(t.Head).Module.Path + t.Head.String(), true
		case *solver.Projection:
			return declOf(t.Param.Owner).Module.Path + t.Param.Owner.String() + solver.Describe(t), true
		}
		return "", false
	}}.Function(&neutral)
}

// shapeOf returns the types in a slot's function. All restrictions share it, so whatever depends on
// an argument's exact type is an <object>.
func (dc declarer) shapeOf(sig *solver.Signature) *Function {
	shared := func(s *solver.Spec, isSelf bool) solver.Type {
		if isSelf || s.Is != nil && solver.IsOpen(solver.Bare(s.Is)) {
			return dc.solver.ObjectsOf(&solver.Unknown{})
		}
		return dc.solver.Instance(s, "")
	}
	shape := new(Function)
	for _, f := range sig.Formals {
		shape.Formals = append(shape.Formals, &Var{Made: true, Type: Type{shared(f.Spec, f.Root != nil && f.Root.Name == solver.SelfName)}})
	}
	for _, s := range sig.Results {
		shape.Results = append(shape.Results, Type{shared(s, false)})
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
		if edge.Parent.nominal.Represented {
			return 1<<20 + edge.Parent.nominal.AncestorCount()
		}
		return len(edge.Parent.Members)
	}
	for _, edge := range d.Parents {
		// An extension takes the fills of a parent with fields from its base instead.
		usable := edge.Parent.HasTable() && len(edge.solved.Renames) == 0 && (d.Bases == nil || !edge.Parent.nominal.Represented) &&
			embeddingDepth(edge.Parent) < maxEmbedding
		if usable && (best == nil || weight(edge) > weight(best)) {
			best = edge
		}
	}
	return best
}
