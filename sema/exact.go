package sema

import "slices"

// This file is what an optimiser needs to make a copy of code for the types of one use.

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
func (t Type) Exact() Exact { return exactOf(t.exact) }

func exactOf(t term) Exact {
	switch t := bare(t).(type) {
	case named:
		if t.decl.isDomain() {
			return Exact{Decl: t.decl}
		}
	case *art:
		x := Exact{Decl: t.decl, Args: make([]Exact, len(t.args))}
		for i, arg := range t.args {
			if t.decl.Params[i].isType {
				x.Args[i] = exactOf(arg)
			}
		}
		return x
	case *unknown:
		return Exact{Root: t}
	case *projection:
		if t.param.isType {
			return Exact{Of: new(exactOf(t.of)), Param: t.param}
		}
	}
	return Exact{}
}

// SelfExact returns the type that the code and fields of d speak of as their own.
func (d *Decl) SelfExact() Exact { return exactOf(d.self) }

// ArgExact returns the type that the edge gives the parent's i'th parameter.
func (e *Edge) ArgExact(i int) Exact { return exactOf(e.terms[i]) }

// ObjectType returns the type of a value that is declared as d.
func (d *Decl) ObjectType() Type { return Type{exact: &unknown{}, views: []view{{root: d}}} }

// TableType returns the type of a table of d.
func (d *Decl) TableType() Type { return tableType(&unknown{}, view{root: d}) }

// Restricts reports whether a is d or one of its ancestors, leaving extensions aside.
func (d *Decl) Restricts(a *Decl) bool { return d.restricts(a) }

// Filled returns how the type or extension fills one of its members, or nil if it does not.
func (d *Decl) Filled(m *Member) *Fill { return d.fills[m] }

// GivesNull reports whether the program says what the i'th field of d's null is. With i below 0, it
// reports whether it gives the null as a whole.
func (d *Decl) GivesNull(i int) bool {
	init := findInitial(d, nil, map[any]bool{}).initial
	return init != nil && (init.whole != nil || slices.ContainsFunc(init.fields, func(f initialField) bool { return f.index == i }))
}

// ViewAfresh returns the table that a lookup of a as seen from the domain type d finds: that of
// root, which is d or an extension of it, and then along path. root is nil if only the run time can tell.
func (m *Module) ViewAfresh(d, a *Decl) (root *Decl, path []*Edge) {
	e := (&checker{module: m}).topLevel()
	if d.restricts(a) {
		way := e.routeTo(d, a)
		// A parent that it has under a condition may bring a path that renames nothing.
		if way.renames && slices.ContainsFunc(m.extensions, func(x *Decl) bool { return x.restricts(a) && d.restricts(x.subject()) }) {
			return nil, nil
		}
		return d, way.edges()
	}
	for _, x := range m.extensions {
		if x.restricts(a) && d.restricts(x.subject()) {
			if x.subject() != d || x != a && x.Condition != nil {
				return nil, nil
			}
			return x, e.routeTo(x, a).edges()
		}
	}
	return nil, nil
}

// Denotes returns the type of the objects of the type that the value is, if that is known.
func (t Type) Denotes() Type {
	if t.denotes == nil {
		return Type{}
	}
	return *t.denotes
}

// SameExactType reports whether two values in one procedure are sure to have the same exact type.
func (m *Module) SameExactType(a, b Type) bool {
	return (&checker{module: m}).topLevel().same(a.exact, b.exact)
}

// Builtin returns the declaration of a built-in type.
func (m *Module) Builtin(b Builtin) *Decl { return m.prelude.builtins[b] }
