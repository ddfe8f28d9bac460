package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// subdomainSpec returns the spec written <s>.
func (e *env) subdomainSpec(s *Subdomain) *spec {
	if s.base == nil {
		e.topLevel().declareSubdomain(s)
	}
	if !s.base.valid() {
		return &spec{}
	}
	result := *s.base
	result.subdomains = []*Subdomain{s}
	return &result
}

// declareSubdomain reads the bases of s.
func (e *env) declareSubdomain(s *Subdomain) {
	if !s.state.begin() {
		e.errorf(s.Span, "a cycle: the subdomain %v is among its own bases", s)
		s.base = &spec{}
		return
	}
	bases := s.Form.Items[2:3]
	if n := bases[0]; n.Kind == frontend.List && len(n.Items) > 0 && n.Items[0].Kind != frontend.Name {
		bases = n.Items
	}
	base := *e.spec(bases[0])
	base.subdomains = slices.Clone(base.subdomains)
	for _, n := range bases[1:] {
		other := *e.spec(n)
		joined := append(base.subdomains, other.subdomains...)
		base.subdomains, other.subdomains = nil, nil
		if !other.valid() {
			base = spec{}
		} else if !e.sameSpec(&base, &other) {
			e.errorf(n.Span, "the bases of a subdomain must be of one type, but %s is of %s and %s of %s",
				bases[0], describeSpec(&base), n, describeSpec(&other))
			base = spec{}
		}
		base.subdomains = joined
	}
	if !s.hasOwn && base.valid() && base.subdomains == nil {
		e.errorf(s.Form.Span, "%v needs a predicate: (defsubdomain %s %s (x) test)", s, s.Name, s.Form.Items[2])
	}
	if s.base == nil {
		s.base = &base
	}
	for _, b := range s.base.subdomains {
		for _, tested := range b.tested {
			if !slices.Contains(s.tested, tested) {
				s.tested = append(s.tested, tested)
			}
		}
	}
	if s.hasOwn {
		s.tested = append(s.tested, s)
	}
	plain := *s.base
	plain.subdomains = nil
	f := &formal{name: "x", spec: &plain}
	if plain.is == nil && plain.bound != nil {
		f.root = &unknown{name: f.name, ofValue: true, spec: f.spec}
	}
	e.setFormalType(f)
	s.Test.sig = &signature{[]*formal{f}, []*spec{boundSpec(e.builtin(BooleanType))}}
}

// checkSubdomain makes the procedure that tests for s: its bases first, then its own predicate.
func (e *env) checkSubdomain(s *Subdomain) {
	p := s.Test
	if !e.subdomainSpec(s).valid() || !p.bodyState.begin() {
		return
	}
	defer p.bodyState.finish()
	var names []formalSyntax
	if s.hasOwn {
		list := s.Form.Items[3]
		if list.Kind != frontend.List || len(list.Items) != 1 || list.Items[0].Kind != frontend.Name {
			e.topLevel().errorf(list.Span, "expected one variable in parentheses, for the predicate to test")
			return
		}
		names = []formalSyntax{{name: list.Items[0]}}
	}
	e.inFunction(&p.uses).checkTwice(func(e *env) Expr {
		p.Function = e.declareFormals(p.sig, names, true)
		var tests []Expr
		for _, base := range s.base.subdomains {
			tests = append(tests, e.memberTest(ref(s.Span, p.Function.Formals[0]), base))
		}
		if s.hasOwn {
			e.scope[len(e.scope)-1].typ.subdomains = s.base.subdomains
			s.predicate = e.test(s.Form.Items[4])
			tests = append(tests, s.predicate)
		}
		p.Function.Body = &Return{never(s.Span), e.all(s.Span, tests...)}
		return nil
	})
}

// within reports whether a member of all the given subdomains must be a member of want.
func (e *env) within(have []*Subdomain, want *Subdomain) bool {
	isTested := func(s *Subdomain) bool {
		return slices.ContainsFunc(have, func(h *Subdomain) bool { return slices.Contains(h.tested, s) })
	}
	if want.hasOwn {
		return isTested(want)
	}
	return len(have) > 0 && !slices.ContainsFunc(want.tested, func(s *Subdomain) bool { return !isTested(s) })
}

// membership tells whether a value of type t, which fits the base of s, is in s.
func (e *env) membership(t Type, s *Subdomain) verdict {
	if !t.valid() || e.within(t.subdomains, s) {
		return holds
	}
	value, ok := e.resolve(t.value).(constant)
	if !ok {
		return undecided
	}
	for _, tested := range s.tested {
		if e.within(t.subdomains, tested) {
			continue
		}
		if known := e.passes(value, tested); known != holds {
			return known
		}
	}
	return holds
}

// passes tries the predicate that s adds to those of its bases.
func (e *env) passes(value constant, s *Subdomain) verdict {
	if e.checkSubdomain(s); s.predicate == nil || s.Test.bodyState != finished {
		return undecided
	}
	evaluator := e.evaluator(nil)
	evaluator.variables[s.Test.Function.Formals[0]] = value
	return evaluator.verdict(s.predicate)
}

// lastingMembership is membership for a test. What held of an object that can change may hold no longer.
func (e *env) lastingMembership(t Type, s *Subdomain) verdict {
	if !e.deeplyImmutable(t.exact) {
		return undecided
	}
	return e.membership(t, s)
}

// memberTest returns the call that tests x, which fits the base of s.
func (e *env) memberTest(x Expr, s *Subdomain) Expr {
	c := &candidate{sig: s.Test.sig, proc: s.Test}
	if c.sub, _ = e.accepts(c.sig, typesOf([]Expr{x})); c.sub == nil {
		// It is the base by its exact type, though it is viewed more widely.
		x = retype(x, e.objectsOf(typeOfExpr(x).exact))
		c.sub, _ = e.accepts(c.sig, typesOf([]Expr{x}))
	}
	return e.invoke(x.Info().Span, c, []Expr{x})
}

// checkMember returns x, or code that stops if x is not in s.
func (e *env) checkMember(x Expr, s *Subdomain) Expr {
	span, t := x.Info().Span, typeOfExpr(x)
	member := x
	if read, ok := x.(*VarRef); !ok || read.Types[0].exact != read.Var.Type.exact {
		member = again(&x)
	}
	test := e.memberTest(member, s)
	t.subdomains = append(slices.Clip(t.subdomains), s)
	return &Intrinsic{valued(span, t), OpMember, []Expr{x, test, e.literal(span, StringType, s.String())}}
}
