package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file is what the optimiser needs in order to specialise code for the types of one use.

// An Exact says how an exact type follows from other types. The zero Exact says nothing.
type Exact struct {
	// Decl is set for a named type, and for an art, whose Args say nothing where they are values.
	Decl *Decl
	Args []Exact
	// Root is set for the type of a formal, or another that is known only as itself. It is comparable.
	Root any
	// Of is set for a type that is the parameter Param of another.
	Of    *Exact
	Param *Param
}

// Exact returns the exact type of the value; for a table, that of the objects that it serves.
func (t Type) Exact() Exact { return exactOf(t.known.Exact) }

// exactOf keeps of a term what the optimiser can use.
func exactOf(t solver.Term) Exact {
	switch t := solver.Bare(t).(type) {
	case solver.Named:
		if t.Head.IsDomain() {
			return Exact{Decl: declOf(t.Head)}
		}
	case *solver.Art:
		x := Exact{Decl: declOf(t.Head), Args: make([]Exact, len(t.Args))}
		for i, arg := range t.Args {
			if t.Head.Params[i].IsType {
				x.Args[i] = exactOf(arg)
			}
		}
		return x
	case *solver.Unknown:
		return Exact{Root: t}
	case *solver.Projection:
		if t.Param.IsType {
			return Exact{Of: new(exactOf(t.Of)), Param: paramOf(t.Param)}
		}
	}
	return Exact{}
}

// SelfExact returns the type that the code and fields of d speak of as their own.
func (d *Decl) SelfExact() Exact { return exactOf(d.nominal.Self) }

// ArgExact returns the type that the edge gives the parent's i'th parameter.
func (e *Edge) ArgExact(i int) Exact { return exactOf(e.terms[i]) }

// ObjectType returns the type of a value that is declared as d.
func (d *Decl) ObjectType() Type {
	return Type{solver.Type{Exact: &solver.Unknown{}, Views: []solver.View{{Root: d.nominal}}}}
}

// TableType returns the type of a table of d.
func (d *Decl) TableType() Type {
	return Type{solver.TableType(&solver.Unknown{}, solver.View{Root: d.nominal})}
}

// Filled returns how the type or extension fills one of its members, or nil if it does not.
func (d *Decl) Filled(m *Member) *Fill { return d.filled.fills[m] }

// GivesNull reports whether the program says what the i'th field of d's null is. With i below 0, it
// reports whether it gives the null as a whole.
func (d *Decl) GivesNull(i int) bool {
	init := findInitial(d, nil, map[any]bool{}).initial
	return init != nil && (init.whole != nil || slices.ContainsFunc(init.fields, func(f initialField) bool { return f.index == i }))
}

// ViewAfresh returns the table that a lookup of a as seen from the domain type d finds: that of
// root, which is d or an extension of it, and then along path. root is nil if only the run time can tell.
func (m *Module) ViewAfresh(d, a *Decl) (root *Decl, path []*Edge) {
	s := solver.New(program{m.unit})
	if d.Restricts(a) {
		route := s.RouteTo(d.nominal, a.nominal)
		// A parent that it has under a condition may bring a path that renames nothing.
		if route.Renames() && slices.ContainsFunc(m.extensions, func(x *Decl) bool { return x.Restricts(a) && d.Restricts(x.subject()) }) {
			return nil, nil
		}
		return d, edgesOf(route.Edges())
	}
	for _, x := range m.extensions {
		if x.Restricts(a) && d.Restricts(x.subject()) {
			if x.subject() != d || x != a && x.Condition != nil {
				return nil, nil
			}
			return x, edgesOf(s.RouteTo(x.nominal, a.nominal).Edges())
		}
	}
	return nil, nil
}

// Denotes returns the type of the objects of the type that the value is, if that is known.
func (t Type) Denotes() Type {
	if t.known.Denotes == nil {
		return Type{}
	}
	return Type{*t.known.Denotes}
}

// SameExactType reports whether two values in one procedure are sure to have the same exact type.
func (m *Module) SameExactType(a, b Type) bool {
	return solver.New(program{m.unit}).Same(a.known.Exact, b.known.Exact)
}

// Builtin returns the declaration of a built-in type.
func (m *Module) Builtin(b Builtin) *Decl { return m.prelude.builtins[b] }
