package solver

import "slices"

// Whether a type has a conditional parent is decided by backward chaining. With
//
//	(deftype Poly params: ((r <= <Ring>)) restricts: ((<UFD> when: (<= r <UFD>))))
//
// the goal "(art <Poly> (art <Poly> <integer>)) is a <UFD>" substitutes that type into the condition,
// which asks the same of the inner art, and then of <integer>. The goals of one query are tabled: one
// that is asked again while it is open is undecided, so that a condition may ask about itself.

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
	return closed && slices.Contains([]Builtin{TypeType, BooleanType, IntegerType, WordType, RealType, StringType, SymbolType}, n.Builtin)
}

type conditionKey struct {
	extension *Nominal
	of        Term
}

type answer struct {
	verdict Verdict
}

// A query is the goals that have been asked on the way to deciding one condition.
type query struct {
	goals []goal
}

type goal struct {
	conditionKey
	verdict Verdict
}

// These end the goals about a type whose parameters are bounded by the type itself, or whose
// condition asks about ever larger types.
const (
	maxNesting = 64
	maxGoals   = 500
)

// HasExtension decides whether the type t, which restricts the subject of x, has that extension.
func (s *Solver) HasExtension(x *Nominal, t Term) Verdict {
	if x.Condition == "" {
		return Holds
	}
	key := conditionKey{x, t}
	if known, ok := s.conditions[key]; ok && len(s.facts) == 0 {
		return known.verdict
	}
	condition := s.decls.Condition(x)
	if condition == nil || s.nesting > maxNesting {
		return Undecided
	}
	if s.query == nil {
		s.query = new(query)
		defer func() { s.query = nil }()
	}
	q := s.query
	if i := slices.IndexFunc(q.goals, func(g goal) bool { return g.extension == x && s.Same(g.of, t) }); i >= 0 {
		return q.goals[i].verdict
	} else if len(q.goals) == maxGoals {
		return Undecided
	}
	index := len(q.goals)
	q.goals = append(q.goals, goal{key, Undecided})
	s.nesting++
	verdict := s.Decide(condition, SelfIs(x.Subject(), Type{Exact: t}))
	s.nesting--
	q.goals[index].verdict = verdict
	if len(s.facts) == 0 && s.decls.Complete() {
		s.conditions[key] = answer{verdict}
	}
	return verdict
}
