package solver

import "slices"

// A Type is what the checker knows about a value. The exact type decides whether two values may meet.
// The views decide which procedure a call means, and which table the callee gets.
type Type struct {
	Exact Term   // nil after an error
	Views []View // the declared type first; then any that a test has shown it to have too
	// Value is a term for the value itself, if that is known to stay the same.
	Value Term
	// Denotes is set for a value of type <type>: the type of that type's objects.
	Denotes    *Type
	Subdomains []*Subdomain
	Table      *Nominal // set if this is no object but a table
}

// TableType returns the type of the table of an exact type in one view.
func TableType(exact Term, v View) Type {
	return Type{Exact: exact, Views: []View{v}, Table: v.Target()}
}

// Valid is false after an error.
func (t Type) Valid() bool { return t.Exact != nil }

// Declared returns the declared type, or nil for a table.
func (t Type) Declared() *Nominal {
	if len(t.Views) == 0 || t.Table != nil {
		return nil
	}
	return t.Views[0].Target()
}

// Is reports whether t is declared as a built-in type.
func (t Type) Is(b Builtin) bool { return t.Declared() != nil && t.Declared().Builtin == b }

// OfAnyValue forgets what holds of this value only, and keeps what holds of its whole type.
func (t Type) OfAnyValue() Type { return Type{Exact: t.Exact, Views: t.Views} }

// DenotedOrSelf returns the type of the objects of a type value, and any other type as it is.
func (t Type) DenotedOrSelf() Type {
	if t.Denotes != nil {
		return *t.Denotes
	}
	return t
}

// AlsoViewedAs adds the default view as n, which takes the place of the views that it implies.
func (t Type) AlsoViewedAs(n *Nominal) Type {
	if slices.ContainsFunc(t.Views, func(v View) bool { return v.Target().Restricts(n) }) {
		return t
	}
	// A view that a caller chose says more than its type does, so it stays.
	t.Views = slices.DeleteFunc(slices.Clone(t.Views), func(v View) bool {
		return n.Restricts(v.Target()) && (!v.Passed || !v.Target().HasTable())
	})
	if n.Represented || len(t.Views) == 0 {
		t.Views = slices.Insert(t.Views, 0, View{Root: n})
	} else {
		t.Views = append(t.Views, View{Root: n})
	}
	return t
}

// alsoKnownAs adds a view as n, unless t has one already by any means.
func (s *Solver) alsoKnownAs(t Type, n *Nominal) Type {
	if !t.Valid() || s.Reaches(t, n) {
		return t
	}
	return t.AlsoViewedAs(n)
}

// Scalar returns the type of a value of a built-in domain type.
func (s *Solver) Scalar(b Builtin) Type {
	n := s.decls.Builtin(b)
	return Type{Exact: Named{n}, Views: []View{{Root: n}}}
}

// ContainerOf returns the type of a vector or lazy value that holds objects of type elem.
func (s *Solver) ContainerOf(container Builtin, elem Type) Type {
	return s.ObjectsOf(&Art{Head: s.decls.Builtin(container), Args: []Term{s.withViews(elem)}})
}

// ObjectsOf returns the type of an object whose exact type is t, in the default view of each bound.
func (s *Solver) ObjectsOf(t Term) Type {
	result := Type{Exact: t}
	if t != nil {
		for _, spec := range s.bounds(t) {
			result = result.AlsoViewedAs(spec.Bound)
		}
	}
	return result
}

// Instance returns the type of some value that fits spec. For a pattern, that is a new unknown.
func (s *Solver) Instance(spec *Spec, name string) Type {
	switch {
	case spec.Is != nil:
		return Type{Exact: spec.Is, Views: spec.Views, Subdomains: spec.Subdomains}
	case spec.Bound == nil:
		return Type{}
	}
	exact := &Unknown{Name: name, OfValue: true, Spec: spec}
	return Type{Exact: exact, Views: []View{{Root: spec.Bound}}, Subdomains: spec.Subdomains}
}

// TypeValue returns the type of an expression whose value is the type of the given objects.
func (s *Solver) TypeValue(objects Type) Type {
	if !objects.Valid() {
		return Type{}
	}
	t := s.Scalar(TypeType)
	objects = objects.OfAnyValue()
	t.Denotes, t.Value = &objects, s.withViews(objects)
	return t
}

// Denoted is the inverse of TypeValue. If nothing is known of the type, its objects get a new unknown.
func (s *Solver) Denoted(t Type) Type {
	if t.Denotes == nil {
		return s.ObjectsOf(&Unknown{Unchecked: true})
	}
	return *t.Denotes
}

// withViews returns t's exact type, narrowed by any bound that only its views know.
func (s *Solver) withViews(t Type) Term {
	exact := t.Exact
	if _, closed := HeadOf(exact); closed {
		return exact
	}
	for _, v := range t.Views {
		n := v.Target()
		if !slices.ContainsFunc(s.OwnBounds(exact), func(spec *Spec) bool { return spec.Bound.Restricts(n) }) {
			exact = &Narrowed{exact, &Spec{Bound: n}}
		}
	}
	return exact
}

// Identified gives t a term for its value, if it has none. The term is new, so it equals no other.
func (s *Solver) Identified(t Type, name string) Type {
	switch {
	case !t.Valid():
	case t.Is(TypeType) && t.Value == nil:
		t = s.TypeValue(s.ObjectsOf(&Unknown{Name: name, Unchecked: true}))
	case t.Is(TypeType) && t.Denotes == nil: // a parameter that was declared as a plain value
		t.Denotes = new(s.ObjectsOf(&Unknown{Name: name, Unchecked: true}))
	case t.Value == nil:
		t.Value = &Unknown{Name: name, Type: new(t)}
	}
	return t
}

// Stable gives t a term for its value if nothing can change that value, and otherwise none.
func (s *Solver) Stable(t Type, name string) Type {
	if _, isParam := t.Value.(*Projection); isParam {
		return t // a type keeps a read-only copy
	}
	if !s.DeeplyImmutable(t.Exact) {
		t.Value = nil
		return t
	}
	t = s.Identified(t, name)
	if u, ok := Bare(t.Value).(*Unknown); ok && u.Name == "" {
		u.Name = name
	}
	return t
}

// TypeOfValue returns the type of the value that a term stands for.
func (s *Solver) TypeOfValue(value Term) Type {
	switch v := Bare(value).(type) {
	case Constant:
		return s.ObjectsOf(Named{v.Type})
	case *Unknown:
		if v.Type != nil {
			return s.ObjectsOf(v.Type.Exact)
		}
	case *Projection:
		if v.Param.IsType {
			break
		}
		if spec := s.decls.ParamSpec(v.Param); spec.Is != nil {
			return s.ObjectsOf(s.Subst(spec.Is, SelfIs(v.Param.Owner, Type{Exact: v.Of})))
		}
		return s.ObjectsOf(TypeOfParam{v})
	}
	return s.Scalar(TypeType)
}

// IsDomain reports whether the type t is known to have objects.
func (s *Solver) IsDomain(t Term) bool {
	switch t := s.Resolve(t).(type) {
	case Named:
		return t.Head.IsDomain()
	case *Art:
		return t.Head.Represented
	case *Unknown:
		return !t.Unchecked
	}
	return true
}

// maxImmutableDepth ends the walk of a type whose fields name ever larger arts.
const maxImmutableDepth = 8

// DeeplyImmutable reports whether nothing that an object of type t can reach can change.
func (s *Solver) DeeplyImmutable(t Term) bool { return s.immutableBelow(t, 0, new([]Term)) }

// immutableBelow passes over the types already visited, since one mutable part anywhere settles the answer.
func (s *Solver) immutableBelow(t Term, depth int, visited *[]Term) bool {
	if _, ok := s.Resolve(t).(*Function); ok {
		return true
	}
	n, closed := HeadOf(s.Resolve(t))
	if !closed || n.Builtin == VectorType || depth > maxImmutableDepth {
		return false
	}
	if slices.ContainsFunc(*visited, func(other Term) bool { return s.Same(other, t) }) {
		return true
	}
	*visited = append(*visited, t)
	for _, f := range s.decls.Fields(n) {
		if f.Mutable || f.Spec.Is == nil ||
			!s.immutableBelow(s.Subst(f.Spec.Is, SelfIs(n, Type{Exact: t})), depth+1, visited) {
			return false
		}
	}
	return true
}
