package solver

// A call is matched against a signature in two steps. Each formal's unknowns are first bound to its
// argument, since formals may mention each other in any order. Then each argument must fit its
// formal's spec under that substitution. For ((a <Ring>) (b ~a)) and arguments in Z/5 and Z/7, ~a is
// bound to Z/5, and the second argument fails.

// A Mismatch is why a value does not fit a spec. It is put into words only if it is reported.
type Mismatch struct {
	Kind      MismatchKind
	Arg       int // which argument, in a call
	Want      *Spec
	Got       Type
	Param     *Param    // for WrongParam
	Inner     *Mismatch // for WrongParam of a type parameter
	Subdomain *Subdomain
	RenamedTo string
}

// A MismatchKind is a way not to fit.
type MismatchKind uint8

// The kinds of mismatch.
const (
	WrongType MismatchKind = iota
	WrongParam
	NotAType
	NotADomain
	OutsideSubdomain
	NeedsCheck // it may be in the subdomain: only a run-time test can tell
	Renamed    // it fits, but in a view that has another name for the operation
)

// Fits returns why t does not fit spec, or nil if it does. It leaves subdomains aside.
func (s *Solver) Fits(t Type, spec *Spec) *Mismatch {
	switch {
	case !t.Valid() || !spec.Valid():
		return nil
	case spec.Is != nil:
		if s.Same(t.Exact, spec.Is) || s.functionFits(t.Exact, spec.Is) {
			return nil
		}
		return &Mismatch{Want: spec, Got: t}
	case !s.Reaches(t, spec.Bound):
		return &Mismatch{Want: spec, Got: t}
	}
	for i, arg := range spec.Args {
		if arg == nil {
			continue
		}
		p := spec.Bound.Params[i]
		if arg.Is != nil {
			if !s.Same(s.Param(t.Exact, p), arg.Is) {
				return &Mismatch{Kind: WrongParam, Want: spec, Got: t, Param: p}
			}
		} else if objects := s.ParamType(t.Exact, p).Denotes; objects != nil {
			if inner := s.Fits(*objects, arg); inner != nil {
				return &Mismatch{Kind: WrongParam, Want: spec, Got: t, Param: p, Inner: inner}
			}
		}
	}
	return nil
}

// FitsWithSubdomains is Fits, and then finds the first subdomain of spec that t is outside, or else
// one that needs a test.
func (s *Solver) FitsWithSubdomains(t Type, spec *Spec) *Mismatch {
	found := s.Fits(t, spec)
	if found != nil {
		return found
	}
	for _, sub := range spec.Subdomains {
		switch s.membership(t, sub) {
		case Fails:
			return &Mismatch{Kind: OutsideSubdomain, Want: spec, Got: t, Subdomain: sub}
		case Undecided:
			found = &Mismatch{Kind: NeedsCheck, Want: spec, Got: t, Subdomain: sub}
		}
	}
	return found
}

// FitsWithoutCoercion reports whether t fits spec with no run-time test or change of function type.
func (s *Solver) FitsWithoutCoercion(t Type, spec *Spec) bool {
	if spec.Is != nil && t.Valid() && !s.Same(t.Exact, spec.Is) {
		return false
	}
	return s.FitsWithSubdomains(t, spec) == nil
}

// FitsDeclared is the quick part of a match: it looks at the declared types alone.
func (s *Solver) FitsDeclared(arg Type, f *Formal) *Mismatch {
	if f.IsType {
		if !arg.Is(TypeType) {
			return &Mismatch{Kind: NotAType, Want: f.Spec, Got: arg}
		}
		arg = s.Denoted(arg)
		if !s.IsDomain(arg.Exact) && !IsUnknown(Bare(arg.Exact)) {
			return &Mismatch{Kind: NotADomain, Want: f.Spec, Got: arg}
		}
	}
	if n := f.Spec.Declared(); n != nil && !f.Spec.Tied && !s.Reaches(arg, n) {
		return &Mismatch{Want: f.Spec, Got: arg}
	}
	return nil
}

// Accepts matches arguments against a signature with as many formals. A mismatch of kind NeedsCheck
// comes with a substitution, which is good once the test has passed.
func (s *Solver) Accepts(sig *Signature, args []Type) (Substitution, *Mismatch) {
	// Most candidates fail on a declared type, which takes no substitution to see.
	for i, f := range sig.Formals {
		if m := s.FitsDeclared(args[i], f); m != nil {
			m.Arg = i
			return nil, m
		}
	}
	sub := Substitution{}
	for i, f := range sig.Formals {
		s.BindFormal(sub, f, s.Identified(args[i], ""))
	}
	var unchecked *Mismatch
	for i, f := range sig.Formals {
		want := s.SubstSpec(f.Spec, sub)
		m := s.FitsWithSubdomains(s.Constrained(f, args[i]), want)
		if m == nil {
			continue
		}
		m.Arg = i
		if m.Kind != NeedsCheck {
			return nil, m
		}
		unchecked = m
	}
	return sub, unchecked
}

// BindFormal adds to sub what an argument, which has a term for its value, gives the unknowns of f.
func (s *Solver) BindFormal(sub Substitution, f *Formal, arg Type) {
	if f.Root != nil {
		sub[f.Root] = s.Constrained(f, arg)
	}
	if f.Value != nil && f.Value.Type == nil {
		sub[f.Value] = s.Denoted(arg)
	} else if f.Value != nil {
		sub[f.Value] = arg
	}
}

// Constrained returns the type that the spec of f speaks of: the argument's, or that of its objects.
func (s *Solver) Constrained(f *Formal, arg Type) Type {
	if f.IsType {
		return s.Denoted(arg)
	}
	return arg
}

// Covers reports whether wide accepts, with no run-time test, whatever narrow does.
func (s *Solver) Covers(wide, narrow *Signature) bool {
	_, m := s.Accepts(wide, narrow.FormalTypes())
	return m == nil
}

// Results returns the types of the values of a call.
func (s *Solver) Results(sig *Signature, sub Substitution) []Type {
	types := make([]Type, len(sig.Results))
	for i, spec := range sig.Results {
		types[i] = s.Instance(s.SubstSpec(spec, sub), "")
	}
	return types
}

// functionFits reports whether a function of type got can stand for one of type want: its
// arguments are contravariant, and its results covariant.
func (s *Solver) functionFits(got, want Term) bool {
	f, okF := s.Resolve(got).(*Function)
	g, okG := s.Resolve(want).(*Function)
	if !okF || !okG || len(f.Sig.Formals) != len(g.Sig.Formals) || len(f.Sig.Results) != len(g.Sig.Results) {
		return false
	}
	sub, m := s.Accepts(f.Sig, g.Sig.FormalTypes())
	if m != nil {
		return false
	}
	for i, result := range s.Results(f.Sig, sub) {
		if !s.FitsWithoutCoercion(result, g.Sig.Results[i]) {
			return false
		}
	}
	// Nothing wraps the function, so the functions that it takes must need no change of type.
	for i, formal := range f.Sig.Formals {
		if !s.FitsWithoutCoercion(g.Sig.Formals[i].Type, s.SubstSpec(formal.Spec, sub)) {
			return false
		}
	}
	return true
}
