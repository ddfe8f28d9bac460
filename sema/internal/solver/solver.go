package solver

import "slices"

// Declarations is what the solver needs to know of a program, beyond the shape of its hierarchy.
// An answer may be worked out on demand, and working it out may use the solver again.
type Declarations interface {
	Builtin(Builtin) *Nominal
	// Extensions returns those in sight, in the order that they were declared.
	Extensions() []*Nominal
	// ParamSpec returns what the value of a parameter fits, or for a type parameter, its objects.
	ParamSpec(*Param) *Spec
	// EdgeTerms returns what an edge gives each of the parent's parameters, in terms of the child's
	// Self. A term is nil where only the run time knows the value.
	EdgeTerms(*Edge) []Term
	// Fields returns the fields of a type's objects, in terms of its Self.
	Fields(*Nominal) []Field
	// HasMember reports whether a type has a slot or distinguished object of that name.
	HasMember(n *Nominal, name string) bool
	// Condition returns the condition of an extension that has one, or nil while that is being checked.
	Condition(extension *Nominal) Formula
	// Satisfies tries a constant on the predicate that a subdomain adds to those of its bases.
	Satisfies(*Solver, Constant, *Subdomain) Verdict
	// Complete reports whether all is declared, so that no answer will change.
	Complete() bool
}

// A Field is what the solver needs to know of a field of an object.
type Field struct {
	Spec    *Spec
	Mutable bool
}

// A Fact is what a test has shown, within one branch: that an exact type fits Spec, or that a value
// is in the subdomains of Spec.
type Fact struct {
	Of   Term
	Spec *Spec
}

// A Solver answers questions under a fixed list of facts. Solvers that derive from one another share
// their caches, and may not be used from two goroutines at once.
type Solver struct {
	*shared
	facts []Fact
	query *query // the condition that is being decided under these facts, if any
}

// shared is the state that does not depend on facts.
type shared struct {
	decls      Declarations
	conditions map[conditionKey]answer // decided with no facts
	// nesting counts the conditions that are being decided, one within another.
	nesting, nestingLimit int
	cutOffs               int // how many answers so far have run out of budget
	// inherited holds the parameters that one outermost call of Param has followed.
	inherited map[*Param][]*inheritedParam
}

// New returns a solver that knows no facts.
func New(decls Declarations) *Solver {
	return &Solver{shared: &shared{decls: decls, conditions: map[conditionKey]answer{}}}
}

// Extensions returns those in sight, in the order that they were declared.
func (s *Solver) Extensions() []*Nominal { return s.decls.Extensions() }

// Facts returns the facts that s knows, oldest first.
func (s *Solver) Facts() []Fact { return s.facts }

// Assuming returns a solver that knows the given facts too.
func (s *Solver) Assuming(facts ...Fact) *Solver {
	if len(facts) == 0 {
		return s
	}
	return s.knowing(slices.Concat(s.facts, facts))
}

// WithoutFacts returns a solver for the same program that knows no facts.
func (s *Solver) WithoutFacts() *Solver { return s.knowing(nil) }

func (s *Solver) knowing(facts []Fact) *Solver { return &Solver{shared: s.shared, facts: facts} }

// A Verdict is the answer to a question that may have to wait until run time.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Holds
	Fails
)

// VerdictOf returns the verdict for a known outcome.
func VerdictOf(outcome bool) Verdict {
	if outcome {
		return Holds
	}
	return Fails
}
