package solver

import "slices"

// A Formula is a condition over the parameters of a type, in terms of its Self.
type Formula interface{ isFormula() }

type (
	// And holds if all its parts do.
	And []Formula
	// Or holds if any of its parts does.
	Or []Formula
	// Not holds if its part fails.
	Not struct{ Formula Formula }
	// Restricts holds if Type is Bound, or a restriction of it.
	Restricts struct{ Type, Bound Term }
	// Equal compares two values. Where their terms do not settle it, Otherwise may.
	Equal struct {
		Left, Right Type
		ByIdentity  bool // eq, rather than =
		Otherwise   Computed
	}
	// Computed is a test that only the caller can evaluate, on the constants that sub puts in it.
	Computed func(s *Solver, sub Substitution) Verdict
)

func (And) isFormula()       {}
func (Or) isFormula()        {}
func (Not) isFormula()       {}
func (Restricts) isFormula() {}
func (Equal) isFormula()     {}
func (Computed) isFormula()  {}

// Decide works out a formula from what is known of the types and constants that sub puts in it.
func (s *Solver) Decide(formula Formula, sub Substitution) Verdict {
	switch f := formula.(type) {
	case And:
		return s.decideEach(f, sub, Fails, Holds)
	case Or:
		return s.decideEach(f, sub, Holds, Fails)
	case Not:
		return [...]Verdict{Undecided: Undecided, Holds: Fails, Fails: Holds}[s.Decide(f.Formula, sub)]
	case Restricts:
		return s.decideRestricts(s.Subst(f.Type, sub), s.Subst(f.Bound, sub))
	case Equal:
		return s.decideEqual(f, sub)
	}
	return formula.(Computed)(s, sub)
}

// decideEach returns decisive if any part has that verdict, and otherwise if all have the other.
func (s *Solver) decideEach(parts []Formula, sub Substitution, decisive, otherwise Verdict) Verdict {
	for _, part := range parts {
		switch s.Decide(part, sub) {
		case decisive:
			return decisive
		case Undecided:
			otherwise = Undecided
		}
	}
	return otherwise
}

func (s *Solver) decideRestricts(t, bound Term) Verdict {
	named, ok := s.Resolve(bound).(Named)
	switch {
	case t == nil || !ok:
	case s.Reaches(s.ObjectsOf(t), named.Head):
		return Holds
	case !s.MayReach(t, named.Head):
		return Fails
	}
	return Undecided
}

func (s *Solver) decideEqual(f Equal, sub Substitution) Verdict {
	a, b := s.Subst(f.Left.Value, sub), s.Subst(f.Right.Value, sub)
	switch {
	case s.Same(a, b) && s.isReflexive(f, sub):
		return Holds
	case a != nil && b != nil && s.Distinct(a, b):
		return Fails
	}
	return f.Otherwise(s, sub)
}

// isReflexive reports whether an equality holds of two parameters that are given one value.
// A NaN is not = to itself, and an art may hold copies of an object, which are not eq.
func (s *Solver) isReflexive(f Equal, sub Substitution) bool {
	if !f.ByIdentity {
		return !f.Left.Is(RealType)
	}
	n, closed := HeadOf(s.Resolve(s.Subst(f.Left.Exact, sub)))
	return closed && slices.Contains([]Builtin{TypeType, BooleanType, IntegerType, WordType, RealType, StringType, SymbolType, BytesType}, n.Builtin)
}
