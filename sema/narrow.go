package sema

import "github.com/newspeak-go/newspeak/frontend"

func (e *env) widenForm(n *frontend.Node) Expr {
	if !e.arity(n, 2, 2, "(widen-view value <Type>)") {
		return bad(n.Span)
	}
	x, want := e.value(n.Items[1]), e.spec(n.Items[2])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	if !want.valid() {
		return bad(n.Span)
	}
	t := typeOfExpr(x)
	m := e.fits(t, want)
	if m == nil && want.is != nil && !e.same(t.exact, want.is) {
		return e.require(x, want, "widen-view")
	}
	if m == nil {
		m = e.fitsSubdomains(t, want)
	}
	if m != nil {
		e.errorf(n.Span, "this view is not wider: %s", e.explain(m, sourceText(n.Items[1].Span))).
			Help = "narrow-view tests the type at run time"
		return bad(n.Span)
	}
	widened := Type{exact: t.exact, views: want.views}
	if want.is == nil {
		widened = e.widened(t, want.bound)
	}
	widened.subdomains = want.subdomains
	return &Retype{valued(n.Span, widened), x}
}

// A narrowing is the operands of narrow-view or is?.
type narrowing struct {
	value Expr
	want  *spec
	// typeValue is set if the type is given by code that must run. If it may not be a domain type,
	// the test is whether the value's type restricts it.
	typeValue Expr
}

func (e *env) readNarrowing(n *frontend.Node) (narrowing, Expr) {
	if !e.arity(n, 2, 2, "("+n.Head()+" value type)") {
		return narrowing{}, bad(n.Span)
	}
	r := narrowing{value: e.value(n.Items[1])}
	typ := n.Items[2]
	if typ.Kind == frontend.TypeName || typ.Head() == "fcn" || e.isPattern(typ, "") {
		if r.want = e.spec(typ); !r.want.valid() {
			return r, bad(n.Span)
		}
		return r, unusableOperands(n.Span, r.value)
	}
	r.typeValue = e.value(typ)
	if x := unusableOperands(n.Span, r.value, r.typeValue); x != nil {
		return r, x
	}
	t := typeOfExpr(r.typeValue)
	if r.want = e.specOfValue(typ, e.identified(t, "")); !r.want.valid() {
		return r, bad(n.Span)
	}
	if r.want.is != nil && !e.isDomain(r.want.is) {
		r.want = nil
	}
	return r, nil
}

// narrowed returns what is known of the value once the test has passed.
func (e *env) narrowedType(t Type, want *spec) Type {
	switch {
	case want == nil:
		return t
	case want.is != nil:
		return Type{exact: want.is, views: want.views, subdomains: want.subdomains}
	case e.fits(t, want) == nil:
		t = e.widened(t, want.bound)
	default:
		t = Type{exact: &narrowed{t.exact, want}, views: []view{{root: want.bound}}}
	}
	t.subdomains = want.subdomains
	return t
}

// valueTest returns the test of whether the value fits, or nil if it surely does. It may save the
// value, so the value comes first in whatever code uses the test.
func (e *env) valueTest(span frontend.Span, r *narrowing) Expr {
	t := typeOfExpr(r.value)
	boolean := valued(span, e.scalar(BooleanType))
	defer e.withOperands(&r.value)()
	var test Expr
	if r.typeValue != nil {
		op := OpSameType
		if r.want == nil || r.want.is == nil {
			op = OpRestricts
		}
		return &Intrinsic{boolean, op, []Expr{&TypeOf{valued(span, e.typeValue(t)), again(&r.value)}, r.typeValue}}
	}
	test, known := e.typeTest(span, t, r.want)
	if known == fails {
		return e.literal(span, BooleanType, "false")
	}
	for _, sub := range r.want.subdomains {
		if e.lastingMembership(t, sub) != holds {
			member := retype(again(&r.value), e.narrowedType(t, r.want))
			test = e.all(span, test, e.memberTest(member, sub))
		}
	}
	return test
}

func (e *env) isForm(n *frontend.Node) Expr {
	r, unusable := e.readNarrowing(n)
	if unusable != nil {
		return unusable
	}
	t := typeOfExpr(r.value)
	test := e.valueTest(n.Span, &r)
	if test == nil {
		test = e.literal(n.Span, BooleanType, "true")
	}
	if !isInert(r.value) || isSave(r.value) {
		test = afterOperand(r.value, test)
	}
	if r.want != nil && (r.want.is != nil || e.fits(t, r.want) != nil) && !e.isCircular(t.exact, r.want) {
		e.learned[test] = []fact{{t.exact, &spec{is: r.want.is, bound: r.want.bound, args: r.want.args}}}
	}
	if r.want != nil && r.want.subdomains != nil && t.value != nil {
		e.learned[test] = append(e.learned[test], fact{t.value, &spec{subdomains: r.want.subdomains}})
	}
	return test
}

func isSave(x Expr) bool {
	_, ok := x.(*Save)
	return ok
}

// afterOperand evaluates x and then test. If all that test does with x is ask its type, x goes there.
func afterOperand(x, test Expr) Expr {
	saved, isSaved := x.(*Save)
	if simple, ok := test.(*Intrinsic); ok && isSaved {
		if of, ok := simple.Args[0].(*TypeOf); ok {
			if read, ok := of.X.(*VarRef); ok && read.Var == saved.Var {
				of.X = saved
				return test
			}
		}
	}
	if isSaved {
		x = bind(saved.Var, saved.X)
	}
	return block(test.Info().Span, x, test)
}

func (e *env) narrowForm(n *frontend.Node) Expr {
	r, unusable := e.readNarrowing(n)
	if unusable != nil {
		return unusable
	}
	t := typeOfExpr(r.value)
	if r.want != nil && r.want.subdomains != nil && e.fits(t, r.want) == nil {
		x := e.require(r.value, r.want, "narrow-view")
		if isBad(x) {
			return x
		}
		return &Retype{valued(n.Span, e.narrowedType(t, r.want)), x}
	}
	return e.narrow(n.Span, r, n.Items[2].String())
}

// narrow returns the value as one that fits, or code that stops if it does not.
func (e *env) narrow(span frontend.Span, r narrowing, written string) Expr {
	t := typeOfExpr(r.value)
	result := valued(span, e.narrowedType(t, r.want))
	var bound Expr
	switch want := r.want; {
	case r.typeValue != nil && (want == nil || want.is == nil || isClosed(want.is)):
		bound = r.typeValue
	case r.typeValue != nil:
	case want.subdomains == nil && e.fitsWithoutCoercion(t, want):
		return &Retype{result, r.value}
	case want.subdomains != nil:
	case want.is == nil && !want.hasDemands():
		bound = e.typeLit(span, want.bound)
	case isClosed(want.is):
		bound = e.typeObject(span, want.is)
	}
	if bound != nil {
		return &Intrinsic{result, OpNarrow, []Expr{r.value, bound}}
	}
	test := e.valueTest(span, &r)
	if test == nil {
		return &Retype{result, r.value}
	}
	return &Intrinsic{result, OpNarrowIf, []Expr{r.value, test, e.literal(span, StringType, written)}}
}

// isClosed reports whether t is a type that nothing restricts.
func isClosed(t term) bool {
	switch t := bare(t).(type) {
	case named:
		return t.decl.frozen
	case *art, *function:
		return true
	}
	return false
}

// typeTest returns code that tells whether the exact type of t fits want, unless that is known.
func (e *env) typeTest(span frontend.Span, t Type, want *spec) (Expr, verdict) {
	compare := func(op Op, args ...Expr) Expr { return &Intrinsic{valued(span, e.scalar(BooleanType)), op, args} }
	if want.is != nil {
		if e.same(t.exact, want.is) {
			return nil, holds
		} else if e.distinct(t.exact, want.is) {
			return nil, fails
		}
		return compare(OpSameType, e.typeObject(span, t.exact), e.typeObject(span, want.is)), undecided
	}
	var test Expr
	if !e.reaches(t, want.bound) && !e.reaches(e.objectsOf(t.exact), want.bound) {
		if !e.mayReach(t.exact, want.bound) {
			return nil, fails
		}
		test = compare(OpRestricts, e.typeObject(span, t.exact), e.typeLit(span, want.bound))
		t.exact = &narrowed{t.exact, &spec{bound: want.bound}}
	}
	for i, arg := range want.args {
		if arg == nil {
			continue
		}
		p := want.bound.Params[i]
		switch value := e.param(t.exact, p); {
		case p.isType:
			inner, known := e.typeTest(span, e.denoted(e.paramType(t.exact, p)), arg)
			if known == fails {
				return nil, fails
			}
			test = e.all(span, test, inner)
		case e.distinct(value, arg.is):
			return nil, fails
		case !e.same(value, arg.is):
			test = e.all(span, test, compare(OpSameParam, e.readParam(span, t.exact, p), e.valueObject(span, arg.is)))
		}
	}
	if test == nil {
		return nil, holds
	}
	return test, undecided
}

// distinct reports whether a and b are known to stand for different things.
func (e *env) distinct(a, b term) bool {
	a, b = e.resolve(a), e.resolve(b)
	if x, ok := a.(constant); ok {
		y, ok := b.(constant)
		return ok && x != y && x.decl.Builtin != RealType
	}
	declA, closedA := closedDecl(a)
	declB, closedB := closedDecl(b)
	if !closedA || !closedB {
		return false
	}
	x, artA := a.(*art)
	y, artB := b.(*art)
	if declA != declB || artA != artB {
		return true
	}
	for i := 0; artA && i < len(x.args); i++ {
		if e.distinct(x.args[i], y.args[i]) {
			return true
		}
	}
	return false
}
