package solver

import "slices"

// A term has bounds from two sources: its own, such as the spec of the formal that introduced it, and
// those that the facts add. With (x <Ring>), inside (if (is? x <Field>) then ...), ~x has both.

// bounds returns every pattern that the type t is known to fit, its own first.
func (s *Solver) bounds(t Term) []*Spec {
	known := s.OwnBounds(t)
	for _, f := range s.facts {
		switch {
		case !f.Spec.Valid() || !s.Same(f.Of, t):
		case f.Spec.Is != nil:
			known = append(known, s.OwnBounds(f.Spec.Is)...)
		default:
			known = append(known, f.Spec)
		}
	}
	return known
}

// OwnBounds returns the patterns that t fits by its construction. There is always at least one.
func (s *Solver) OwnBounds(t Term) []*Spec {
	switch t := t.(type) {
	case Named:
		return []*Spec{{Bound: t.Head}}
	case *Art:
		spec := &Spec{Bound: t.Head}
		for _, arg := range t.Args {
			spec.Args = append(spec.Args, &Spec{Is: arg})
		}
		return []*Spec{spec}
	case *Unknown:
		if t.Spec != nil && t.Spec.Bound != nil {
			return []*Spec{t.Spec}
		}
	case *Narrowed:
		return append(s.OwnBounds(t.Term), t.Spec)
	case *Function:
		return []*Spec{{Bound: s.decls.Builtin(FunctionType)}}
	case TypeOfParam:
		return s.declaredBounds(t.Projection)
	case *Projection:
		return append(s.declaredBounds(t), s.constraintsOn(t)...)
	}
	return []*Spec{{Bound: s.decls.Builtin(ObjectType)}}
}

// declaredBounds returns what the declaration of a parameter says of it.
func (s *Solver) declaredBounds(p *Projection) []*Spec {
	spec := s.decls.ParamSpec(p.Param)
	switch {
	case spec.Is != nil:
		return s.OwnBounds(spec.Is)
	case !spec.Valid():
		return []*Spec{{Bound: s.decls.Builtin(ObjectType)}}
	case spec.HasConstraints():
		spec = s.SubstSpec(spec, SelfIs(p.Param.Owner, Type{Exact: p.Of}))
	}
	return []*Spec{spec}
}

// constraintsOn returns what the patterns that a type fits say of one of its parameters.
func (s *Solver) constraintsOn(p *Projection) (found []*Spec) {
	for _, spec := range s.bounds(p.Of) {
		for i, arg := range spec.Args {
			if arg == nil || arg.Is != nil {
				continue
			}
			if other := spec.Bound.Params[i]; other == p.Param || s.Same(s.Param(p.Of, other), p) {
				found = append(found, arg)
			}
		}
	}
	return found
}

// Refined adds to t the views and subdomains that the facts give it.
func (s *Solver) Refined(t Type) Type {
	if len(s.facts) == 0 || t.Exact == nil {
		return t
	}
	for _, spec := range s.bounds(t.Exact)[len(s.OwnBounds(t.Exact)):] {
		t = t.AlsoViewedAs(spec.Bound)
	}
	for _, f := range s.facts {
		if f.Spec.Subdomains != nil && t.Value != nil && s.Same(f.Of, t.Value) {
			t.Subdomains = slices.Concat(t.Subdomains, f.Spec.Subdomains)
		}
	}
	if t.Denotes != nil {
		t.Denotes = new(s.Refined(*t.Denotes))
	}
	return t
}

// NarrowedTo returns what is known of a value of type t once it has passed a test for want.
func (s *Solver) NarrowedTo(t Type, want *Spec) Type {
	switch {
	case want == nil:
		return t
	case want.Is != nil:
		return Type{Exact: want.Is, Views: want.Views, Subdomains: want.Subdomains}
	case s.Fits(t, want) == nil:
		t = s.Widened(t, want.Bound)
	default:
		t = Type{Exact: &Narrowed{t.Exact, want}, Views: []View{{Root: want.Bound}}}
	}
	t.Subdomains = want.Subdomains
	return t
}
