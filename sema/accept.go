package sema

import "slices"

// A mismatch is why a value does not fit a spec. It is put into words only if it is reported.
type mismatch struct {
	kind      mismatchKind
	arg       int // which argument, in a call
	want      *spec
	got       Type
	param     *Param    // for wrongParam
	inner     *mismatch // for wrongParam of a type parameter
	subdomain *Subdomain
	renamedTo string
}

type mismatchKind uint8

const (
	wrongType mismatchKind = iota
	wrongParam
	notAType
	notADomain
	outsideSubdomain
	needsCheck // it may be in the subdomain: only a run-time test can tell
	renamed
)

// fits returns why t does not fit s, or nil if it does. It leaves subdomains to fitsSubdomains.
func (e *env) fits(t Type, s *spec) *mismatch {
	switch {
	case !t.valid() || !s.valid():
		return nil
	case s.is != nil:
		if e.same(t.exact, s.is) || e.functionFits(t.exact, s.is) {
			return nil
		}
		return &mismatch{want: s, got: t}
	case !e.reaches(t, s.bound):
		return &mismatch{want: s, got: t}
	}
	for i, arg := range s.args {
		if arg == nil {
			continue
		}
		p := s.bound.Params[i]
		if arg.is != nil {
			if !e.same(e.param(t.exact, p), arg.is) {
				return &mismatch{kind: wrongParam, want: s, got: t, param: p}
			}
		} else if inner := e.fitsDenoted(e.paramType(t.exact, p), arg); inner != nil {
			return &mismatch{kind: wrongParam, want: s, got: t, param: p, inner: inner}
		}
	}
	return nil
}

func (e *env) fitsDenoted(typeValue Type, s *spec) *mismatch {
	if typeValue.denotes == nil {
		return nil
	}
	return e.fits(*typeValue.denotes, s)
}

// fitsSubdomains returns the first subdomain of s that t is outside, or else one that needs a test.
func (e *env) fitsSubdomains(t Type, s *spec) (found *mismatch) {
	for _, sub := range s.subdomains {
		switch e.membership(t, sub) {
		case fails:
			return &mismatch{kind: outsideSubdomain, want: s, got: t, subdomain: sub}
		case undecided:
			found = &mismatch{kind: needsCheck, want: s, got: t, subdomain: sub}
		}
	}
	return found
}

// accepts matches arguments against a signature. A mismatch of kind needsCheck comes with a
// substitution that is good once the test has passed.
func (e *env) accepts(sig *signature, args []Type) (substitution, *mismatch) {
	// Most candidates fail on a declared type, which takes no substitution to see.
	for i, f := range sig.formals {
		if m := e.fitsDeclared(args[i], f); m != nil {
			m.arg = i
			return nil, m
		}
	}
	sub := substitution{}
	for i, f := range sig.formals {
		arg := e.identified(args[i], "")
		switch {
		case f.root != nil && f.isType:
			sub[f.root] = *arg.denotes
		case f.root != nil:
			sub[f.root] = arg
		}
		if f.value != nil && f.value.typ == nil {
			sub[f.value] = e.denoted(arg)
		} else if f.value != nil {
			sub[f.value] = arg
		}
	}
	var unchecked *mismatch
	for i, f := range sig.formals {
		arg, want := args[i], e.substSpec(f.spec, sub)
		if f.isType {
			arg = e.denoted(arg)
		}
		m := e.fits(arg, want)
		if m == nil {
			m = e.fitsSubdomains(arg, want)
		}
		if m == nil {
			continue
		}
		if m.arg = i; m.kind != needsCheck {
			return nil, m
		}
		unchecked = m
	}
	return sub, unchecked
}

// denoted returns the type of the objects of the type that a <type> value holds.
func (e *env) denoted(t Type) Type {
	if t.denotes == nil {
		return e.objectsOf(&unknown{unchecked: true})
	}
	return *t.denotes
}

func (e *env) fitsDeclared(arg Type, f *formal) *mismatch {
	if f.isType {
		if !arg.is(TypeType) {
			return &mismatch{kind: notAType, want: f.spec, got: arg}
		}
		if arg = e.denoted(arg); !e.isDomain(arg.exact) && !isUnknown(bare(arg.exact)) {
			return &mismatch{kind: notADomain, want: f.spec, got: arg}
		}
	}
	if d := f.spec.decl(); d != nil && !f.spec.tied && !e.reaches(arg, d) {
		return &mismatch{want: f.spec, got: arg}
	}
	return nil
}

// covers reports whether wide accepts, with no run-time test, whatever narrow does.
func (e *env) covers(wide, narrow *signature) bool {
	_, m := e.accepts(wide, narrow.formalTypes())
	return m == nil
}

// functionFits reports whether a function of type got can stand for one of type want: its
// arguments may only be wider, and its results only narrower.
func (e *env) functionFits(got, want term) bool {
	f, okF := e.resolve(got).(*function)
	g, okG := e.resolve(want).(*function)
	if !okF || !okG || len(f.sig.formals) != len(g.sig.formals) || len(f.sig.results) != len(g.sig.results) {
		return false
	}
	sub, m := e.accepts(f.sig, g.sig.formalTypes())
	if m != nil {
		return false
	}
	for i, result := range e.results(f.sig, sub) {
		if !e.fitsWithoutCoercion(result, g.sig.results[i]) {
			return false
		}
	}
	// Nothing wraps the function, so the functions that it takes must need no change of type.
	for i, formal := range f.sig.formals {
		if !e.fitsWithoutCoercion(g.sig.formals[i].typ, e.substSpec(formal.spec, sub)) {
			return false
		}
	}
	return true
}

func (e *env) fitsWithoutCoercion(t Type, s *spec) bool {
	if s.is != nil && t.valid() && !e.same(t.exact, s.is) {
		return false
	}
	return e.fits(t, s) == nil && e.fitsSubdomains(t, s) == nil
}

// sameFunctionType compares function types as the run time does: by their text and its parts.
func (e *env) sameFunctionType(a, b *function) bool {
	textA, partsA := e.functionText(a)
	textB, partsB := e.functionText(b)
	return textA == textB && slices.EqualFunc(partsA, partsB, e.same)
}

// results returns the types of the values of a call.
func (e *env) results(sig *signature, sub substitution) []Type {
	types := make([]Type, len(sig.results))
	for i, s := range sig.results {
		types[i] = e.instance(e.substSpec(s, sub), "")
	}
	return types
}

// coerce returns x as a value that fits s, with any test that takes, or nil and the reason.
func (e *env) coerce(x Expr, s *spec) (Expr, *mismatch) {
	t := typeOfExpr(x)
	if !t.valid() || !s.valid() {
		return x, nil
	}
	if m := e.fits(t, s); m != nil {
		return nil, m
	}
	span := x.Info().Span
	if s.is != nil && !e.same(t.exact, s.is) {
		x = &Intrinsic{valued(span, e.objectsOf(s.is)), OpFuncAs, []Expr{x, e.typeObject(span, s.is)}}
	}
	for _, sub := range s.subdomains {
		switch e.lastingMembership(t, sub) {
		case fails:
			return nil, &mismatch{kind: outsideSubdomain, want: s, got: t, subdomain: sub}
		case undecided:
			x = e.checkMember(x, sub)
		}
	}
	return x, nil
}

// require is coerce that reports the error. what names the place that x is for.
func (e *env) require(x Expr, s *spec, what string) Expr {
	fitted, m := e.coerce(x, s)
	if m == nil {
		return fitted
	}
	span := x.Info().Span
	e.errorf(span, "wrong type for %s: %s", what, e.explain(m, sourceText(span)))
	return bad(span)
}
