package sema

import (
	"cmp"
	"slices"
)

// A verdict is what the checker can tell of a test.
type verdict uint8

const (
	undecided verdict = iota
	holds
	fails
)

func verdictOf(b bool) verdict {
	if b {
		return holds
	}
	return fails
}

type conditionKey struct {
	extension *Decl
	of        term
}

// A question is undecided while it is being answered, so that a condition may ask about itself.
type question struct {
	conditionKey
	answer verdict
}

// These end the questions about a type whose parameters are bounded by the type itself, or whose
// condition asks about ever larger types.
const (
	maxConditionDepth = 64
	maxQuestions      = 500
)

// checkCondition checks the when: of an extension.
func (e *env) checkCondition(x *Decl) {
	if x.syntax.condition == nil || !x.conditionState.begin() {
		return
	}
	in := e.inTableOf(x)
	in.checkTwice(func(e *env) Expr {
		x.Condition = e.test(x.syntax.condition)
		e.assume(x.Condition, true)
		x.assumed = e.facts
		return nil
	})
	x.broken = x.broken || isBad(x.Condition)
	x.conditionState.finish()
}

// assumeCondition adds what is known in the tables of an extension because its condition holds.
func (e *env) assumeCondition(x *Decl) {
	if x.refines == nil {
		e.facts = slices.Concat(e.facts, x.assumed)
		return
	}
	sub := selfIs(x.refines.subject(), x.selfType())
	for _, f := range x.refines.assumed {
		e.facts = append(slices.Clip(e.facts), fact{e.subst(f.of, sub), e.substSpec(f.spec, sub)})
	}
}

// conditionSpec returns the pattern that the types which have the extension x are known to fit.
func (e *env) conditionSpec(x *Decl) *spec {
	subject := x.subject()
	s := &spec{bound: subject, args: make([]*spec, len(subject.Params))}
	for _, f := range x.assumed {
		if p, ok := f.of.(*projection); ok && p.param.Owner == subject {
			s.args[p.param.Index] = f.spec
		}
	}
	return s
}

// conditionOf decides whether the type t, which restricts the subject of x, has that extension.
func (e *env) conditionOf(x *Decl, t term) verdict {
	if x.syntax.condition == nil {
		return holds
	}
	key := conditionKey{x, t}
	if known, ok := e.conditions[key]; ok && len(e.facts) == 0 {
		return known
	}
	if e.checkCondition(x); x.conditionState != finished || e.conditionDepth > maxConditionDepth {
		return undecided
	}
	if i := slices.IndexFunc(e.asked, func(q question) bool { return q.extension == x && e.same(q.of, t) }); i >= 0 {
		return e.asked[i].answer
	} else if len(e.asked) == maxQuestions {
		return undecided
	}
	index := len(e.asked)
	e.asked = append(e.asked, question{key, undecided})
	e.conditionDepth++
	known := e.decide(x.Condition, selfIs(x.subject(), Type{exact: t}))
	e.conditionDepth--
	if e.asked[index].answer = known; index == 0 {
		e.asked = nil
	}
	if len(e.facts) == 0 && !e.declaring {
		e.conditions[key] = known
	}
	return known
}

// decide works out a test from what is known of the types and constants in it.
func (e *env) decide(test Expr, sub substitution) verdict {
	valueOf := func(x Expr) term { return e.subst(typeOfExpr(x).value, sub) }
	switch x := test.(type) {
	case *Logical:
		decisive, result := verdictOf(!x.IsAnd), verdictOf(x.IsAnd)
		for _, part := range x.Exprs {
			switch known := e.decide(part, sub); known {
			case decisive:
				return known
			case undecided:
				result = undecided
			}
		}
		return result
	case *Intrinsic:
		if x.Op == OpNot {
			return [...]verdict{undecided: undecided, holds: fails, fails: holds}[e.decide(x.Args[0], sub)]
		}
		if x.Op == OpRestricts {
			t := valueOf(x.Args[0])
			bound, ok := e.resolve(valueOf(x.Args[1])).(named)
			switch {
			case t == nil || !ok:
			case e.reaches(e.objectsOf(t), bound.decl):
				return holds
			case !e.mayReach(t, bound.decl):
				return fails
			}
			return undecided
		}
	case *Call:
		if isEquality(x.Proc) {
			if a, b := valueOf(x.Args[0]), valueOf(x.Args[1]); e.same(a, b) && e.isReflexive(x, sub) {
				return holds
			} else if a != nil && b != nil && e.distinct(a, b) {
				return fails
			}
		}
	}
	return e.evaluator(sub).verdict(test)
}

func isEquality(p *Proc) bool {
	return p.Primitive == "Int.Equal" || p.Primitive == "Eq" || p.Primitive == "=="
}

// isReflexive reports whether a test of equality holds of two parameters that are given one value.
// A NaN is not = to itself, and an art may hold copies of an object, which are not eq.
func (e *env) isReflexive(test *Call, sub substitution) bool {
	operand := typeOfExpr(test.Args[0])
	if test.Proc.Primitive != "Eq" {
		return !operand.is(RealType)
	}
	d, closed := closedDecl(e.resolve(e.subst(operand.exact, sub)))
	return closed && slices.Contains([]Builtin{TypeType, BooleanType, IntegerType, WordType, RealType, StringType, SymbolType}, d.Builtin)
}

// conditionalChoices returns the procedures that fill a slot better than sure does, for those arts
// of d that fit their patterns. Narrower ones come first, and otherwise earlier ones.
func (e *env) conditionalChoices(d *Decl, m *Member, sure *Choice) (choices []*Choice) {
	widest := e.withConditions(d)
	order, args := e.walk(widest), e.restate(m.sig, m.selector, widest).formalTypes()
	rank := func(p *Proc) int { return slices.Index(order, p.sig.formals[m.selector].typ.Decl()) }
	for _, c := range e.procCandidates(e.procsForSlot(m.Name, args)) {
		if c.proc == sure.proc || len(c.sig.formals) != len(m.sig.formals) || rank(c.proc) < 0 {
			continue
		}
		narrower, wider := e.covers(sure.proc.sig, c.sig), e.covers(c.sig, sure.proc.sig)
		if sure.proc.Name == m.Name && (wider || !narrower && rank(c.proc) > rank(sure.proc)) {
			continue
		}
		if choice := e.conditionalChoice(d, m, c); choice != nil {
			choices = append(choices, choice)
		}
	}
	slices.SortStableFunc(choices, func(a, b *Choice) int {
		return cmp.Compare(precedence(&candidate{proc: a.proc}, e.module), precedence(&candidate{proc: b.proc}, e.module))
	})
	var sorted []*Choice
	for len(choices) > 0 {
		// The first that no other is strictly narrower than.
		i := slices.IndexFunc(choices, func(c *Choice) bool {
			return !slices.ContainsFunc(choices, func(other *Choice) bool {
				return e.covers(c.proc.sig, other.proc.sig) && !e.covers(other.proc.sig, c.proc.sig)
			})
		})
		i = max(i, 0)
		sorted, choices = append(sorted, choices[i]), slices.Delete(choices, i, i+1)
	}
	return sorted
}

// withConditions returns the type of d's objects as if every condition held. It is the same for a
// type and all its extensions, so that they agree on a slot that they share.
func (e *env) withConditions(d *Decl) Type {
	t := d.subject().selfType()
	for _, x := range e.module.extensions {
		if d.subject().restricts(x.subject()) {
			t.views = append(t.views, view{root: x})
		}
	}
	return t
}

// conditionalChoice returns how c fills the slot if d's art fits its pattern, or nil if none can.
func (e *env) conditionalChoice(d *Decl, m *Member, c *candidate) *Choice {
	self, span := d.selfType(), c.proc.Span
	pattern := c.sig.formals[m.selector].typ.exact
	// The adapter is checked for the procedure's own pattern, which the guard vouches for.
	var want *spec
	fitting := Type{exact: pattern, views: self.views}
	if root, ok := pattern.(*unknown); ok && root.spec != nil {
		want = e.substSpec(root.spec, substitution{root: self})
		fitting = Type{exact: &narrowed{root, &spec{bound: d.subject()}}, views: self.views}.alsoViewedAs(root.spec.bound)
	} else if decl, closed := closedDecl(pattern); closed && decl == d.subject() && !mentions(pattern, isUnknown) {
		want = &spec{is: pattern}
	} else {
		return nil
	}
	if want.mentions(func(t term) bool { return isUnknown(t) && t != d.self && heldBy(t) == nil }) {
		return nil // the pattern depends on another argument
	}
	guard, known := e.typeTest(span, self, want)
	if known != undecided {
		return nil
	}
	defer e.leave(e.enter())
	e.addTables(d, d.Self, fitting.exact)
	sig := e.restate(m.sig, m.selector, fitting)
	if len(e.applicable(m.Name, []*candidate{c}, sig.formalTypes(), false)) == 0 {
		return nil
	}
	choice := e.adapter(d, m, sig, c)
	if choice != nil {
		choice.Guard = guard
	}
	return choice
}
