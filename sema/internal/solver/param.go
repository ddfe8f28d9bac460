package solver

import "slices"

// A projection t::p is reduced when it is built. If a bound of t gives p a value, that is the result.
// If p belongs to an ancestor of a bound, the value is what the edges up to that ancestor give it. With
//
//	(deftype Poly params: ((r <= <Ring>)) restricts: ((<Module> (scalars r))))
//
// the scalars of (art <Poly> <integer>) are <integer>, and those of an unknown <Poly> t are t::r.

// Param returns a parameter of the type t. One value is a parameter of many ancestors, so it is named
// by way of the first bound of t, and all its names give the same term.
func (s *Solver) Param(t Term, p *Param) Term {
	bounds := s.bounds(t)
	var value Term
	for _, spec := range bounds {
		// A pattern that a later test has shown may say more of a parameter that is known already.
		switch arg := spec.arg(p.Index); {
		case spec.Bound != p.Owner || arg == nil:
		case value == nil && arg.Bound != nil && arg.Bound.Frozen:
			value = Named{arg.Bound}
		case value == nil:
			value = arg.Is
		case arg.Is == nil:
			value = &Narrowed{value, arg}
		}
	}
	if value != nil {
		return value
	}
	for _, spec := range bounds {
		if spec.Bound == p.Owner {
			break
		}
		if value := s.paramOfAncestor(t, spec.Bound, p); value != nil {
			return value
		}
		if value := s.paramPassedUp(t, spec.Bound, p); value != nil {
			return value
		}
	}
	return &Projection{t, p}
}

// paramOfAncestor returns the value that the edges from n up to p's owner give p, or nil if there are none.
func (s *Solver) paramOfAncestor(t Term, n *Nominal, p *Param) Term {
	from := n
	if !n.Restricts(p.Owner) {
		extensions := s.decls.Extensions()
		i := slices.IndexFunc(extensions, func(x *Nominal) bool { return x.Restricts(p.Owner) && n.Restricts(x.Subject()) })
		if i < 0 {
			return nil
		}
		from = extensions[i]
	}
	last := LastEdge(from, p.Owner)
	if value := s.decls.EdgeTerms(last)[p.Index]; value != nil {
		return s.memoised(t, p, func() Term { return s.Subst(value, SelfIs(last.Child.Subject(), Type{Exact: t})) })
	}
	return &Projection{t, p}
}

// An inheritedParam is a parameter of a type, as worked out under a number of facts.
type inheritedParam struct {
	of, value Term
	facts     int
}

// memoised calls compute for the parameter p of t, unless an enclosing call has done so or is doing
// so. Each of many ancestors may name a parameter twice, and a type may be its own parameter.
// A value that is too large to write out is known only as that parameter.
func (s *Solver) memoised(t Term, p *Param, compute func() Term) Term {
	if s.inherited == nil {
		s.inherited = map[*Param][]*inheritedParam{}
		defer func() { s.inherited = nil }()
	}
	for _, earlier := range s.inherited[p] {
		if earlier.facts == len(s.facts) && s.Same(earlier.of, t) {
			return earlier.value
		}
	}
	entry := &inheritedParam{t, &Projection{t, p}, len(s.facts)}
	s.inherited[p] = append(s.inherited[p], entry)
	if value := compute(); !IsTooLarge(value) {
		entry.value = value
	}
	return entry.value
}

// paramPassedUp handles a type that was known as n before it was known as p's owner: if the owner
// hands p straight to an ancestor of n, it is that ancestor's parameter.
func (s *Solver) paramPassedUp(t Term, n *Nominal, p *Param) Term {
	for _, edge := range p.Owner.Parents {
		for i, value := range s.decls.EdgeTerms(edge) {
			if passed, ok := value.(*Projection); !ok || passed.Param != p {
				continue
			}
			if n.Restricts(edge.Parent) {
				return s.Param(t, edge.Parent.Params[i])
			}
			if found := s.paramPassedUp(t, n, edge.Parent.Params[i]); found != nil {
				return found
			}
		}
	}
	return nil
}

// ParamType returns the type of the expression x::p, where x has the exact type t.
func (s *Solver) ParamType(t Term, p *Param) Type {
	declared := s.decls.ParamSpec(p)
	if !declared.Valid() {
		return Type{}
	}
	if p.Mutable {
		return s.Instance(s.SubstSpec(declared, SelfIs(p.Owner, Type{Exact: t})), "")
	}
	value := s.Param(t, p)
	if p.IsType {
		return s.TypeValue(s.alsoKnownAs(s.ObjectsOf(value), declared.Declared()))
	}
	result := s.alsoKnownAs(s.TypeOfValue(value), declared.Declared())
	result.Value, result.Subdomains = value, declared.Subdomains
	return result
}
