package reach

// This file follows what the runtime does when it builds a type's tables.
//
// It binds the type, its ancestors, and their conditional extensions. It binds an extension from another
// module only when asked for a type that the extension brings. Then it fills the type's own table, starting
// from the fills of the embedded parent, and copies the entries to the other tables under their renamings.
// So a call of a slot is a call of that slot's image in every bound restriction.

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

func (s *Set) make(d *sema.Decl) {
	if !d.HasTable() || !isNew(s.Made, d) {
		return
	}
	s.asked[d] = true
	s.bind(d)
	if d.Layout == nil {
		return
	}
	// Go may make an object field by field.
	if _, ok := s.fieldTypes[d]; !ok {
		s.fieldTypes[d] = d.FieldTypeObjects()
	}
	s.FieldTypes[d] = s.fieldTypes[d]
	s.add(d.Module, s.FieldTypes[d]...)
}

func (s *Set) bind(d *sema.Decl) {
	if !d.HasTable() || !isNew(s.Bound, d) {
		return
	}
	m := d.Module
	s.variables(m, d.Self)
	s.add(m, d.Condition)
	for _, p := range d.Params {
		s.asked[p.Type.Table()] = true
	}
	for _, edge := range d.Bases {
		s.asked[edge.Parent] = true
	}
	for _, edge := range d.Parents {
		s.add(m, edge.Args...)
		s.bind(edge.Parent)
	}
	for _, x := range d.Conditional {
		s.bind(x)
	}
	s.add(m, d.Fills.FieldTypes...)
	if null := d.Fills.Null; null != nil {
		s.function(m, null.Whole)
		for _, f := range null.Fields {
			s.function(m, f.Value)
		}
	}
}

// followTables reaches all that follows from the types made and the slots called so far.
func (s *Set) followTables() {
	size := func() int { return len(s.asked) + len(s.Bound) + len(s.called) }
	for before := -1; before != size(); {
		before = size()
		for _, law := range s.laws {
			if s.checksLaws && s.mayHave(law.Bound) && isNew(s.Laws, law) {
				s.asked[law.Bound] = true
				s.function(law.Module, law.Check)
			}
		}
		for _, d := range s.decls {
			if d.Bases != nil && !s.Bound[d] {
				s.extendIfAsked(d)
			}
			if s.Bound[d] {
				s.passOnCalls(d)
			}
		}
	}
	for _, d := range s.decls {
		if s.Made[d] || s.Bound[d] && d.Bases != nil {
			for _, member := range d.Members {
				if s.called[member] || member.Show { // any message may print an object
					s.fill(d, member)
				}
			}
		}
	}
}

// mayHave reports whether the code can have a type that restricts d. It can have any that is built in.
func (s *Set) mayHave(d *sema.Decl) bool { return s.Bound[d] || !d.HasTable() }

func (s *Set) extendIfAsked(x *sema.Decl) {
	if !s.bringsAsked(x) {
		return
	}
	// The type that it extends may itself be gained by an extension.
	subject := x.Bases[0].Parent
	s.asked[subject] = true
	if s.mayHave(subject) {
		s.bind(x)
	}
}

func (s *Set) bringsAsked(d *sema.Decl) bool {
	return d.HasTable() && (s.asked[d] || slices.ContainsFunc(d.Parents, func(edge *sema.Edge) bool { return s.bringsAsked(edge.Parent) }))
}

// passOnCalls marks the members of d that are called through its parents, and those that it copies from its bases.
func (s *Set) passOnCalls(d *sema.Decl) {
	for _, edge := range d.Parents {
		for i, own := range edge.Members {
			if s.called[edge.Parent.Members[i]] {
				s.called[own] = true
			}
		}
	}
	for _, edge := range d.Bases {
		for i, own := range edge.Members {
			if s.called[own] {
				s.called[edge.Parent.Members[i]] = true
			}
		}
	}
}

// fill reaches what d's own table ends up with for a member.
func (s *Set) fill(d *sema.Decl, member *sema.Member) {
	for _, fill := range d.Fills.Members {
		if fill.Member != member || len(fill.Choices) == 0 {
			continue
		}
		if isNew(s.Fills, fill) {
			for _, choice := range fill.Choices {
				s.add(d.Module, choice.Guard)
				s.function(d.Module, choice.Function)
			}
		}
		return
	}
	if edge := d.Embedded; edge != nil {
		if i := slices.Index(edge.Members, member); i >= 0 {
			s.fill(edge.Parent, edge.Parent.Members[i])
		}
	}
}

// Absent returns the members that tables can do without. Members that are copied to each other stay or go
// together. They stay if one is called, or if one is renamed, since renamings decide which view is the default.
func (s *Set) Absent() (absent []*sema.Member) {
	neighbours := map[*sema.Member][]*sema.Member{}
	var needed []*sema.Member
	for _, d := range s.decls {
		for _, edge := range slices.Concat(d.Bases, d.Parents) {
			for i, own := range edge.Members {
				theirs := edge.Parent.Members[i]
				neighbours[own], neighbours[theirs] = append(neighbours[own], theirs), append(neighbours[theirs], own)
				if s.Bound[d] && own.Key != theirs.Key {
					needed = append(needed, own)
				}
			}
		}
	}
	for member := range s.called {
		needed = append(needed, member)
	}
	present := map[*sema.Member]bool{}
	for ; len(needed) > 0; needed = needed[1:] {
		if isNew(present, needed[0]) {
			needed = append(needed, neighbours[needed[0]]...)
		}
	}
	for _, d := range s.decls {
		for _, member := range d.Members {
			if !present[member] {
				absent = append(absent, member)
			}
		}
	}
	return absent
}
