package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A value that fits a spec is passed as it is, with two exceptions. A subdomain that it is not known to
// be in adds a run-time test, and a function whose type merely fits gets the type that is wanted. So
// passing n to a formal of type <even> gives Member(n, IsEven(n)).

// coerce returns x as a value that fits s, with any test that takes, or nil and the reason.
func (el *elaborator) coerce(x Expr, s *solver.Spec) (Expr, *solver.Mismatch) {
	t := typeOfExpr(x)
	if !t.Valid() || !s.Valid() {
		return x, nil
	}
	if m := el.solver.Fits(t, s); m != nil {
		return nil, m
	}
	span := x.Info().Span
	if s.Is != nil && !el.solver.Same(t.Exact, s.Is) {
		x = &Intrinsic{valued(span, el.solver.ObjectsOf(s.Is)), OpFuncAs, []Expr{x, el.typeObject(span, s.Is)}}
	}
	for _, sub := range s.Subdomains {
		switch el.solver.LastingMembership(t, sub) {
		case solver.Fails:
			return nil, &solver.Mismatch{Kind: solver.OutsideSubdomain, Want: s, Got: t, Subdomain: sub}
		case solver.Undecided:
			x = el.checkMember(x, subdomainOf(sub))
		}
	}
	return x, nil
}

// require is coerce that reports the error. what names the place that x is for.
func (el *elaborator) require(x Expr, s *solver.Spec, what string) Expr {
	fitted, m := el.coerce(x, s)
	if m == nil {
		return fitted
	}
	span := x.Info().Span
	el.errorf(span, "wrong type for %s: %s", what, explain.Mismatch(el.solver, m, explain.Source(span)))
	return badExpr(span)
}

// memberTest returns the call that tests x, which fits the base of s.
func (el *elaborator) memberTest(x Expr, s *Subdomain) Expr {
	c := &candidate{sig: s.Test.sig, proc: s.Test}
	c.sub, _ = el.solver.Accepts(c.sig, typesOf([]Expr{x}))
	if c.sub == nil {
		// It is the base by its exact type, though it is viewed more widely.
		x = retype(x, el.solver.ObjectsOf(typeOfExpr(x).Exact))
		c.sub, _ = el.solver.Accepts(c.sig, typesOf([]Expr{x}))
	}
	return el.invoke(x.Info().Span, c, []Expr{x})
}

// checkMember returns x, or code that stops if x is not in s.
func (el *elaborator) checkMember(x Expr, s *Subdomain) Expr {
	span, t := x.Info().Span, typeOfExpr(x)
	member := x
	if read, ok := x.(*VarRef); !ok || !read.keepsExactType() {
		member = reuse(&x)
	}
	test := el.memberTest(member, s)
	t.Subdomains = append(slices.Clip(t.Subdomains), s.solved)
	return &Intrinsic{valued(span, t), OpMember, []Expr{x, test, el.literal(span, StringType, s.String())}}
}

// bounded returns the type x, after a run-time test that it is a domain type within the bound.
func (el *elaborator) bounded(span frontend.Span, x Expr, bound *Decl) Expr {
	return &Intrinsic{valued(span, typeOfExpr(x)), OpBounded, []Expr{x, el.typeLit(span, bound)}}
}

// paramArgument returns x as the value of the parameter p, with any test that is left to run time.
func (el *elaborator) paramArgument(x Expr, p *Param, want *solver.Spec) Expr {
	t, span := typeOfExpr(x), x.Info().Span
	if !t.Valid() || !want.Valid() {
		return x
	}
	if !p.solved.IsType {
		fitted, m := el.coerce(x, want)
		if m != nil {
			el.types().reportArtValue(span, p, m)
			return badExpr(span)
		}
		return fitted
	}
	if !el.types().checkTypeArgument(span, t, p, want) {
		return badExpr(span)
	}
	objects := el.solver.Denoted(t)
	if el.solver.IsDomain(objects.Exact) && el.solver.Fits(objects, want) == nil {
		return x
	}
	checked := el.bounded(span, x, declOf(want.Bound))
	if !want.HasConstraints() {
		return checked
	}
	objects.Exact = &solver.Narrowed{Term: objects.Exact, Spec: &solver.Spec{Bound: want.Bound}}
	checked = retype(checked, el.solver.TypeValue(objects))
	defer el.withOperands(&checked)()
	test, known := el.typeTest(span, objects.AlsoViewedAs(want.Bound), want)
	if known == solver.Fails {
		el.types().reportBound(span, objects, p, want)
		return badExpr(span)
	}
	if known == solver.Holds {
		return checked
	}
	return &Intrinsic{valued(span, t), OpNarrowIf, []Expr{checked, test, el.literal(span, StringType, solver.DescribeSpec(want))}}
}
