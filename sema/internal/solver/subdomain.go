package solver

import "slices"

// A Subdomain is the values of a type that satisfy some predicates: its own, and those of its bases.
// The solver does not reason about what a predicate means. One subdomain lies within another if it
// has all the other's predicates, and a constant is in one if they evaluate to true.
type Subdomain struct {
	Name         string
	Module       string // tells apart subdomains of one name
	HasPredicate bool   // of its own
	Origin       any

	// predicates lists, once each and bases first, the subdomains whose own predicates its members pass.
	predicates []*Subdomain
}

// SetBases says which subdomains d lies in. They must have their own bases already.
func (d *Subdomain) SetBases(bases []*Subdomain) {
	for _, base := range bases {
		for _, p := range base.predicates {
			if !slices.Contains(d.predicates, p) {
				d.predicates = append(d.predicates, p)
			}
		}
	}
	if d.HasPredicate {
		d.predicates = append(d.predicates, d)
	}
}

func (d *Subdomain) String() string { return "<" + d.Name + ">" }

// within reports whether a member of all the given subdomains must be a member of want.
func within(have []*Subdomain, want *Subdomain) bool {
	passes := func(p *Subdomain) bool {
		return slices.ContainsFunc(have, func(h *Subdomain) bool { return slices.Contains(h.predicates, p) })
	}
	if want.HasPredicate {
		return passes(want)
	}
	return len(have) > 0 && !slices.ContainsFunc(want.predicates, func(p *Subdomain) bool { return !passes(p) })
}

// membership tells whether a value of type t, which fits the base of d, is in d.
func (s *Solver) membership(t Type, d *Subdomain) Verdict {
	if !t.Valid() || within(t.Subdomains, d) {
		return Holds
	}
	value, ok := s.Resolve(t.Value).(Constant)
	if !ok {
		return Undecided
	}
	for _, p := range d.predicates {
		if within(t.Subdomains, p) {
			continue
		}
		if verdict := s.decls.Satisfies(s, value, p); verdict != Holds {
			return verdict
		}
	}
	return Holds
}

// LastingMembership tells whether a test for d can be left out. What held of an object that can
// change may hold no longer.
func (s *Solver) LastingMembership(t Type, d *Subdomain) Verdict {
	if !s.DeeplyImmutable(t.Exact) {
		return Undecided
	}
	return s.membership(t, d)
}
