package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A subdomain has no type of its own. Its spec is that of its base, marked with the subdomain, so
// (defsubdomain even <integer> ...) gives the spec "exactly <integer>, and in <even>".

// subdomainSpec returns the spec written <s>.
func (dc declarer) subdomainSpec(s *Subdomain) *solver.Spec {
	if s.base == nil {
		dc.topLevel().declarations().declareSubdomain(s)
	}
	if !s.base.Valid() {
		return &solver.Spec{}
	}
	result := *s.base
	result.Subdomains = []*solver.Subdomain{s.solved}
	return &result
}

// declareSubdomain reads the bases of s.
func (dc declarer) declareSubdomain(s *Subdomain) {
	if !s.state.begin() {
		dc.errorf(s.Span, "a cycle: the subdomain %v is among its own bases", s)
		s.base = &solver.Spec{}
		return
	}
	bases := s.Form.Items[2:3]
	if n := bases[0]; n.Kind == frontend.List && len(n.Items) > 0 && n.Items[0].Kind != frontend.Name {
		bases = n.Items
	}
	base := *dc.types().spec(bases[0])
	base.Subdomains = slices.Clone(base.Subdomains)
	for _, n := range bases[1:] {
		other := *dc.types().spec(n)
		joined := append(base.Subdomains, other.Subdomains...)
		base.Subdomains, other.Subdomains = nil, nil
		if !other.Valid() {
			base = solver.Spec{}
		} else if !dc.solver.SameSpec(&base, &other) {
			dc.errorf(n.Span, "the bases of a subdomain must be of one type, but %s is of %s and %s of %s",
				bases[0], solver.DescribeSpec(&base), n, solver.DescribeSpec(&other))
			base = solver.Spec{}
		}
		base.Subdomains = joined
	}
	if !s.solved.HasPredicate && base.Valid() && base.Subdomains == nil {
		dc.errorf(s.Form.Span, "%v needs a predicate: (defsubdomain %s %s (x) test)", s, s.Name, s.Form.Items[2])
	}
	if s.base == nil {
		s.base = &base
	}
	s.solved.SetBases(s.base.Subdomains)
	plain := *s.base
	plain.Subdomains = nil
	f := &solver.Formal{Name: "x", Spec: &plain}
	if plain.Is == nil && plain.Bound != nil {
		f.Root = &solver.Unknown{Name: f.Name, OfValue: true, Spec: f.Spec}
	}
	dc.solver.SetFormalType(f)
	s.Test.sig = &solver.Signature{Formals: []*solver.Formal{f}, Results: []*solver.Spec{solver.BoundSpec(dc.builtin(BooleanType).nominal)}}
}
