package instance

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/sema"
)

// This file finds the constants of a type that its Go API needs.

// Zero returns what Go's zero value of t is to stand for: a library ring's zero, the zero or else the null of
// a type that is held by reference, and otherwise an object whose fields are these in turn.
func (s *Specialiser) Zero(t *repr.Type) (zero *mir.Const, err error) {
	_, err = s.build("zero", nil, func(b *body, _ []value) []value {
		zero = b.zero(t)
		return nil
	})
	return zero, err
}

func (b *body) zero(t *repr.Type) *mir.Const {
	constants := b.Program.Constants
	if t.Decl != nil && (t.ByReference || t.Decl.Module == b.library.Algebra) {
		if dists := b.dists(t, "zero"); dists != nil {
			b.setApartFromBlank(t)
			return dists[0]
		}
	}
	switch {
	case t.ByReference:
		return b.operand(b.null(t)).(*mir.Const)
	case t.HasVariants():
		b.facts.NoteNull(t)
		return constants.Intern(mir.Const{Type: t})
	case t.Kind == repr.Record:
		return constants.Intern(mir.Const{Type: t, Parts: mapped(t.Parts(), b.zero)})
	case t.Kind == repr.Vector:
		return constants.Intern(mir.Const{Type: t, IsFixed: true})
	}
	return constants.Blank(t)
}

// setApartFromBlank sees to it that no object of the library's type t is Go's zero value, unless its zero is.
// That could happen over a ring of the user's whose zero is held otherwise, as where elements are held as their
// logarithms. Such a ring is held by reference, since no object is nil.
func (b *body) setApartFromBlank(t *repr.Type) {
	for _, part := range t.Parts() {
		switch {
		case t.ByReference || part.ByReference || part.HasVariants() || part.Kind != repr.Record && part.Kind != repr.Array:
		case !b.IsUsers(part.Decl.Module):
			b.setApartFromBlank(part)
		case !slices.Contains(b.dists(part, "zero"), b.zero(part)):
			b.facts.NoteIdentity(part)
		}
	}
}

// dists returns the distinguished objects of t that have a name, or all if that is empty.
func (b *body) dists(t *repr.Type, name string) (constants []*mir.Const) {
	table, err := b.static.Table(t.Decl, t.Object)
	for _, m := range t.Decl.Members {
		if err != nil || m.Shape != nil || m.Show || name != "" && m.Name != name {
			continue
		}
		if v, err := b.static.Dist(table, m); err == nil {
			constants = append(constants, b.operand(value{known: v, name: m.Name}).(*mir.Const))
		}
	}
	return constants
}

// Examples returns the objects of t that the program names: its distinguished objects, and the user's constants.
func (s *Specialiser) Examples(t *repr.Type) (examples []*mir.Const, err error) {
	_, err = s.build("examples", nil, func(b *body, _ []value) []value {
		examples = b.dists(t, "")
		for _, g := range s.UsersGlobals() {
			if v, err := s.static.Global(g); err == nil && !g.Variable && v.Type() == t.Object {
				examples = append(examples, b.operand(value{known: v, name: g.Name}).(*mir.Const))
			}
		}
		return nil
	})
	return examples, err
}

// Definitions returns those of one kind in some modules, in order.
func Definitions[D sema.Definition](modules ...*sema.Module) (defs []D) {
	for _, m := range modules {
		for _, file := range m.Files {
			for _, def := range file.Definitions {
				if d, ok := def.(D); ok {
					defs = append(defs, d)
				}
			}
		}
	}
	return defs
}
