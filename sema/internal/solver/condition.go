package solver

// Whether a type has a conditional parent is decided by backward chaining. With
//
//	(deftype Poly params: ((r <= <Ring>)) restricts: ((<UFD> when: (<= r <UFD>))))
//
// the goal "(art <Poly> (art <Poly> <integer>)) is a <UFD>" substitutes that type into the condition,
// which asks the same of the inner art, and then of <integer>.
//
// The goals of one query are tabled. One that is asked again while it is open is undecided, so a
// condition may ask about itself. A condition may also ask about ever larger types, so a query has a
// budget: enough to take its type apart completely, and a fixed amount more.

// What a query may spend beyond taking its type apart.
const (
	spareNesting = 64
	spareGoals   = 500
)

type conditionKey struct {
	extension *Nominal
	of        Term
}

// An answer is a verdict, and whether the budget ran out on the way to it.
type answer struct {
	verdict Verdict
	cutOff  bool
}

// A query holds the goals that have been asked on the way to deciding one condition.
type query struct {
	goals     map[goalClass][]*goal
	goalsLeft int
}

// A goalClass is equal for goals that are the same, which saves comparing most pairs.
type goalClass struct {
	extension *Nominal
	depth     int
}

type goal struct {
	of Term
	answer
}

// HasExtension decides whether the type t, which restricts the subject of x, has that extension.
func (s *Solver) HasExtension(x *Nominal, t Term) Verdict {
	a := s.answerFor(x, t)
	if a.cutOff {
		s.cutOffs++
	}
	return a.verdict
}

// ExceedsBudget reports whether HasExtension is undecided because its budget ran out.
func (s *Solver) ExceedsBudget(x *Nominal, t Term) bool {
	a := s.answerFor(x, t)
	return a.verdict == Undecided && a.cutOff
}

func (s *Solver) answerFor(x *Nominal, t Term) answer {
	if x.Condition == "" {
		return answer{verdict: Holds}
	}
	key := conditionKey{x, t}
	if known, ok := s.conditions[key]; ok && len(s.facts) == 0 {
		return known
	}
	condition := s.decls.Condition(x)
	if condition == nil {
		return answer{verdict: Undecided}
	}
	isOutermost := s.nesting == 0
	if s.query == nil {
		size := weight(t)
		s.query = &query{goals: map[goalClass][]*goal{}, goalsLeft: spareGoals + size*len(s.decls.Extensions())}
		defer func() { s.query = nil }()
		if isOutermost {
			s.nestingLimit = spareNesting + size
		}
	}
	a := s.pursue(x, t, condition)
	// With a budget of its own, a goal that was cut off within another might be decided.
	if len(s.facts) == 0 && s.decls.Complete() && (isOutermost || !a.cutOff || a.verdict != Undecided) {
		s.conditions[key] = a
	}
	return a
}

// pursue answers a goal of the current query, from its table if it can.
func (s *Solver) pursue(x *Nominal, t Term, condition Formula) answer {
	q, class := s.query, goalClass{x, s.depth(t)}
	for _, earlier := range q.goals[class] {
		if s.Same(earlier.of, t) {
			return earlier.answer
		}
	}
	if s.nesting > s.nestingLimit || q.goalsLeft == 0 {
		return answer{Undecided, true}
	}
	g := &goal{of: t}
	q.goals[class] = append(q.goals[class], g)
	q.goalsLeft--

	before := s.cutOffs
	s.nesting++
	verdict := s.Decide(condition, SelfIs(x.Subject(), Type{Exact: t}))
	s.nesting--
	g.answer = answer{verdict, s.cutOffs > before}
	return g.answer
}

// depth counts the arts of declared types that nest in t, by way of the first such argument of each.
func (s *Solver) depth(t Term) (depth int) {
	for args := []Term{t}; len(args) > 0; {
		if a, ok := s.Resolve(args[0]).(*Art); ok && a.Head.HasTable() {
			depth, args = depth+1, a.Args
		} else {
			args = args[1:]
		}
	}
	return depth
}

// weight counts the parts of t, with those of the patterns that its unknowns fit.
func weight(t Term) (parts int) {
	var addPattern func(*Spec)
	addPattern = func(spec *Spec) {
		if spec == nil || parts > MaxParts {
			return
		}
		parts += 1 + countParts(spec.Is)
		for _, arg := range spec.Args {
			addPattern(arg)
		}
	}
	Mentions(t, func(part Term) bool {
		parts++
		if u, ok := part.(*Unknown); ok {
			addPattern(u.Spec)
		}
		return parts > MaxParts
	})
	return parts
}
