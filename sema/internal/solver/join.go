package solver

import "slices"

// Join returns what is known of a value that has one type or the other, as after an if.
//
// If the exact types are the same, so is the result's. Otherwise it is a new unknown, bounded by the
// nearest common ancestor with the parameters that the two agree on: polynomials in x and in y over
// <integer> join to (art <Poly> <integer> _).
func (s *Solver) Join(a, b Type) Type {
	if !a.Valid() || !b.Valid() {
		return Type{}
	}
	var joined Type
	switch {
	case !s.Same(a.Exact, b.Exact):
		joined = s.Instance(s.commonSpec(a, b), "")
	case slices.EqualFunc(a.Views, b.Views, View.Equal):
		joined = a.OfAnyValue()
	default:
		// Only a view that both branches have can be kept.
		common := s.nearestCommon(a, b)
		joined = s.Widened(a, common)
		if !joined.Views[0].Equal(s.Widened(b, common).Views[0]) {
			joined.Views = []View{{Root: common}}
		}
	}
	if joined.Exact == a.Exact && a.Exact != b.Exact {
		joined.Exact = s.ForgetNarrowing(a.Exact)
	}
	if a.Value != nil && b.Value != nil && s.Same(a.Value, b.Value) && joined.Declared() == a.Declared() {
		joined.Value, joined.Denotes = a.Value, a.Denotes
	} else if a.Denotes != nil && b.Denotes != nil && s.IsDomain(a.Denotes.Exact) && s.IsDomain(b.Denotes.Exact) {
		joined = s.TypeValue(s.ObjectsOf(&Unknown{Spec: s.commonSpec(*a.Denotes, *b.Denotes)}))
	}
	for _, sub := range slices.Concat(a.Subdomains, b.Subdomains) {
		if within(a.Subdomains, sub) && within(b.Subdomains, sub) {
			joined.Subdomains = append(joined.Subdomains, sub)
		}
	}
	return joined
}

// nearestCommon returns the ancestor of both that no other common ancestor restricts; the first
// such in a's ancestry, if there are several.
func (s *Solver) nearestCommon(a, b Type) *Nominal {
	nearest := s.decls.Builtin(ObjectType)
	for _, n := range s.Ancestry(a) {
		if n.Extends == nil && n.Builtin != FunctionType && n.Restricts(nearest) && s.Reaches(b, n) {
			nearest = n
		}
	}
	return nearest
}

// commonSpec keeps the parameters that two different types agree on.
func (s *Solver) commonSpec(a, b Type) *Spec {
	common := &Spec{Bound: s.nearestCommon(a, b)}
	for _, p := range common.Bound.Params {
		var arg *Spec
		if value := s.Param(a.Exact, p); !p.Mutable && s.Same(value, s.Param(b.Exact, p)) {
			arg = &Spec{Is: s.ForgetNarrowing(value)}
		}
		common.Args = append(common.Args, arg)
	}
	return common
}
