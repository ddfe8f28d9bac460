package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file builds the run-time tests of is? and narrow-view. It leaves out each part that the solver
// can decide. If p is a <Poly>, a test for (art <Poly> (<= <Field>) _) is only Restricts(p::r, <Field>).

// A narrowing is the operands of narrow-view or is?.
type narrowing struct {
	value Expr
	want  *solver.Spec
	// typeValue is set if the type is given by code that must run. If it may not be a domain type,
	// the test is whether the value's type restricts it.
	typeValue Expr
}

// valueTest returns the test of whether the value fits, or nil if it surely does. It may save the
// value, so the value comes first in whatever code uses the test.
func (el *elaborator) valueTest(span frontend.Span, r *narrowing) Expr {
	t := typeOfExpr(r.value)
	boolean := valued(span, el.solver.Scalar(BooleanType))
	defer el.withOperands(&r.value)()
	var test Expr
	if r.typeValue != nil {
		op := OpSameType
		if r.want == nil || r.want.Is == nil {
			op = OpRestricts
		}
		return &Intrinsic{boolean, op, []Expr{&TypeOf{valued(span, el.solver.TypeValue(t)), reuse(&r.value)}, r.typeValue}}
	}
	test, known := el.typeTest(span, t, r.want)
	if known == solver.Fails {
		return el.literal(span, BooleanType, "false")
	}
	for _, sub := range r.want.Subdomains {
		if el.solver.LastingMembership(t, sub) != solver.Holds {
			member := retype(reuse(&r.value), el.solver.NarrowedTo(t, r.want))
			test = el.all(span, test, el.memberTest(member, subdomainOf(sub)))
		}
	}
	return test
}

// narrow returns the value as one that fits, or code that stops if it does not.
func (el *elaborator) narrow(span frontend.Span, r narrowing, written string) Expr {
	t := typeOfExpr(r.value)
	result := valued(span, el.solver.NarrowedTo(t, r.want))
	var bound Expr
	switch want := r.want; {
	case r.typeValue != nil && (want == nil || want.Is == nil || solver.IsFinal(want.Is)):
		bound = r.typeValue
	case r.typeValue != nil:
	case want.Subdomains == nil && el.solver.FitsWithoutCoercion(t, want):
		return &Retype{result, r.value}
	case want.Subdomains != nil:
	case want.Is == nil && !want.HasConstraints():
		bound = el.typeLit(span, declOf(want.Bound))
	case solver.IsFinal(want.Is):
		bound = el.typeObject(span, want.Is)
	}
	if bound != nil {
		return &Intrinsic{result, OpNarrow, []Expr{r.value, bound}}
	}
	test := el.valueTest(span, &r)
	if test == nil {
		return &Retype{result, r.value}
	}
	return &Intrinsic{result, OpNarrowIf, []Expr{r.value, test, el.literal(span, StringType, written)}}
}

// typeTest returns code that tells whether the exact type of t fits want, unless that is known.
func (el *elaborator) typeTest(span frontend.Span, t solver.Type, want *solver.Spec) (Expr, solver.Verdict) {
	compare := func(op Op, args ...Expr) Expr {
		return &Intrinsic{valued(span, el.solver.Scalar(BooleanType)), op, args}
	}
	if want.Is != nil {
		if el.solver.Same(t.Exact, want.Is) {
			return nil, solver.Holds
		} else if el.solver.Distinct(t.Exact, want.Is) {
			return nil, solver.Fails
		}
		return compare(OpSameType, el.typeObject(span, t.Exact), el.typeObject(span, want.Is)), solver.Undecided
	}
	var test Expr
	if !el.solver.Reaches(t, want.Bound) && !el.solver.Reaches(el.solver.ObjectsOf(t.Exact), want.Bound) {
		if !el.solver.MayReach(t.Exact, want.Bound) {
			return nil, solver.Fails
		}
		test = compare(OpRestricts, el.typeObject(span, t.Exact), el.typeLit(span, declOf(want.Bound)))
		t.Exact = &solver.Narrowed{Term: t.Exact, Spec: &solver.Spec{Bound: want.Bound}}
	}
	for i, arg := range want.Args {
		if arg == nil {
			continue
		}
		p := want.Bound.Params[i]
		switch value := el.solver.Param(t.Exact, p); {
		case p.IsType:
			inner, known := el.typeTest(span, el.solver.Denoted(el.solver.ParamType(t.Exact, p)), arg)
			if known == solver.Fails {
				return nil, solver.Fails
			}
			test = el.all(span, test, inner)
		case el.solver.Distinct(value, arg.Is):
			return nil, solver.Fails
		case !el.solver.Same(value, arg.Is):
			test = el.all(span, test, compare(OpSameParam, el.readParam(span, t.Exact, paramOf(p)), el.valueObject(span, arg.Is)))
		}
	}
	if test == nil {
		return nil, solver.Holds
	}
	return test, solver.Undecided
}

func (el *elaborator) not(x Expr) Expr {
	if x.Info().Never {
		return x
	}
	return &Intrinsic{valued(x.Info().Span, el.solver.Scalar(BooleanType)), OpNot, []Expr{x}}
}

// all joins tests with and. It skips nil, which stands for true, and returns nil if that leaves none.
func (el *elaborator) all(span frontend.Span, tests ...Expr) Expr {
	tests = slices.DeleteFunc(tests, func(x Expr) bool { return x == nil })
	switch len(tests) {
	case 0:
		return nil
	case 1:
		return tests[0]
	}
	return &Logical{valued(span, el.solver.Scalar(BooleanType)), true, tests}
}
