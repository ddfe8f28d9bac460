package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Typing is flow-sensitive. A test records in learned the facts that it shows, and each branch that it
// guards assumes them. In
//
//	(if (is? x <Field>) then (inverse x) else x)
//
// the first branch knows that ~x restricts <Field>. The type of the whole is the join of the branches'.

// test checks a condition.
func (b *bodyChecker) test(n *frontend.Node) Expr {
	x := b.value(n)
	if t := typeOfExpr(x); t.Valid() && !b.solver.Same(t.Exact, solver.Named{Head: b.builtin(BooleanType).nominal}) {
		b.reportTest(n.Span, t)
		return badExpr(n.Span)
	}
	return x
}

func (b *bodyChecker) reportTest(span frontend.Span, t solver.Type) {
	b.errorf(span, "a test must be a <boolean>, but %s is %s", explain.Source(span), explain.OfType(explain.Type(b.solver, t))).
		Help = "compare it with something: nothing else counts as true or false"
}

// assume adds what a test shows when it has the given outcome, until the scope is left.
func (b *bodyChecker) assume(test Expr, outcome bool) {
	switch x := test.(type) {
	case *Logical:
		if x.IsAnd == outcome {
			for _, part := range x.Exprs {
				b.assume(part, outcome)
			}
		}
	case *Intrinsic:
		if x.Op == OpNot {
			b.assume(x.Args[0], !outcome)
		}
	}
	if outcome {
		b.solver = b.solver.Assuming(b.learned[test]...)
	}
}

// logicalForm checks and and or. Each operand assumes that those before it did not decide.
func (b *bodyChecker) logicalForm(n *frontend.Node) Expr {
	defer b.leave(b.enter())
	x := &Logical{ExprInfo: valued(n.Span, b.solver.Scalar(BooleanType)), IsAnd: n.Head() == "and"}
	for _, item := range n.Items[1:] {
		test := b.test(item)
		b.assume(test, x.IsAnd)
		x.Exprs = append(x.Exprs, test)
	}
	switch {
	case len(x.Exprs) == 0 && x.IsAnd:
		return b.literal(n.Span, BooleanType, "true")
	case len(x.Exprs) == 0:
		return b.literal(n.Span, BooleanType, "false")
	case x.Exprs[0].Info().Never:
		return x.Exprs[0]
	}
	for len(x.Exprs) > maxChain {
		var groups []Expr
		for group := range slices.Chunk(x.Exprs, maxChain) {
			groups = append(groups, &Logical{x.ExprInfo, x.IsAnd, group})
		}
		x.Exprs = groups
	}
	return x
}

// An ifClause is a test and the forms that it guards. The test of an else is nil.
type ifClause struct {
	word, test *frontend.Node
	body       []*frontend.Node
}

// readIf splits an if at its words, and reports whether it is well formed.
func readIf(r reporter, n *frontend.Node) (clauses []ifClause, ok bool) {
	for items := n.Items; len(items) > 0; {
		clause := ifClause{word: items[0]}
		if len(clauses) > 0 && clauses[len(clauses)-1].test == nil {
			r.errorf(items[0].Span, "nothing can follow the else of an if, but here is %s", items[0])
			return nil, false
		}
		items = items[1:]
		if !clause.word.Is("else") {
			if len(items) < 2 || !items[1].Is("then") {
				span := clause.word.Span
				if len(items) > 0 {
					span = items[0].Span
				}
				r.errorf(span, "%s needs a test and then the word then", clause.word).
					Help = "write (if test then value elseif test then value else value)"
				return nil, false
			}
			clause.test, items = items[0], items[2:]
		}
		end := slices.IndexFunc(items, func(n *frontend.Node) bool { return n.Is("else") || n.Is("elseif") })
		if end < 0 {
			end = len(items)
		}
		clause.body, items = items[:end], items[end:]
		clauses = append(clauses, clause)
	}
	return clauses, true
}

func (b *bodyChecker) ifForm(n *frontend.Node, m mode) Expr {
	clauses, ok := readIf(b.reporter, n)
	if !ok {
		return m.apply(badExpr(n.Span))
	}
	if clauses[len(clauses)-1].test == nil || !m.needsValues() {
		return b.ifClauses(n.Span, clauses, m)
	}
	// Without else it has no value.
	return m.apply(b.ifClauses(n.Span, clauses, forEffect))
}

// ifClauses checks the first clause, and then the rest as its else.
func (b *bodyChecker) ifClauses(span frontend.Span, clauses []ifClause, m mode) Expr {
	first := clauses[0]
	if first.test == nil {
		return b.sequence(first.word.Span, first.body, m)
	}
	x := &If{Cond: b.test(first.test)}
	outer := b.enter()
	b.assume(x.Cond, true)
	x.Then = b.sequence(first.word.Span, first.body, m)
	b.leave(outer)
	if len(clauses) == 1 {
		x.ExprInfo = valued(span)
	} else {
		b.assume(x.Cond, false)
		rest := span
		if next := clauses[1].word.Span; next.Expansion == span.Expansion {
			rest.Start = next.Start
		}
		x.Else = b.ifClauses(rest, clauses[1:], m)
		b.leave(outer)
		x.ExprInfo = b.joinBranches(span, m, x.Then, x.Else)
	}
	if x.Cond.Info().Never {
		return x.Cond
	}
	return x
}

// joinBranches returns what is known of a form that has the values of one of its branches.
func (b *bodyChecker) joinBranches(span frontend.Span, m mode, branches ...Expr) ExprInfo {
	joined := never(span)
	for _, branch := range branches {
		switch info := branch.Info(); {
		case info.Never:
		case !m.keepsValues():
			joined.Never = false
		case isInvalid(branch):
			return *badExpr(span).Info()
		case joined.Never:
			joined = ExprInfo{Span: span, Types: slices.Clone(info.Types)}
		case len(info.Types) != len(joined.Types):
			b.reportCount(branch, "an earlier branch has "+explain.Plural(len(joined.Types), "value"))
			return *badExpr(span).Info()
		default:
			for i, t := range info.Types {
				joined.Types[i] = Type{b.solver.Join(joined.Types[i].known, t.known)}
			}
		}
	}
	return joined
}

func (b *bodyChecker) returnForm(n *frontend.Node) Expr {
	if !b.arity(n, 0, 1, "(return) or (return value)") {
		return badExpr(n.Span)
	}
	if b.frame.result.finish == nil {
		b.errorf(n.Span, "return cannot leave %s", b.frame.describe())
		return badExpr(n.Span)
	}
	x := b.sequence(n.Span, n.Items[1:], b.frame.result)
	if !x.Info().Never && len(x.Info().Types) > 0 && !isInvalid(x) {
		b.reportCount(x, "there is no result to return")
	}
	return block(n.Span, x, &Return{never(n.Span), noValues(n.Span)})
}

func (f *frame) describe() string {
	if f.name == "" {
		return "this: it is not inside a procedure"
	}
	return f.name
}

// tryForm checks (try body ... catch message handler ...).
func (b *bodyChecker) tryForm(n *frontend.Node, m mode) Expr {
	at := slices.IndexFunc(n.Items, func(n *frontend.Node) bool { return n.Is("catch") })
	if at < 0 || at+1 == len(n.Items) {
		b.errorf(n.Span, "this try is malformed: it is written (try body ... catch message handler ...)")
		return m.apply(badExpr(n.Span))
	}
	if again := slices.IndexFunc(n.Items[at+1:], func(n *frontend.Node) bool { return n.Is("catch") }); again >= 0 {
		b.errorf(n.Items[at+1+again].Span, "a try has one catch, which takes every error")
		return m.apply(badExpr(n.Span))
	}
	// The body's value becomes the result outside, so that a failed test of it is not caught.
	// The handler runs outside anyway, so it is in tail position.
	inner, handler := m, m
	if m.finish != nil {
		inner = (mode{discard: m.results == 0})
		if !m.inTail {
			handler = inner
		}
	}
	x := &Try{Body: b.sequence(n.Span, n.Items[1:at], inner)}
	outer := b.enter()
	if !b.newName(n.Items[at+1], "the message") {
		return m.apply(badExpr(n.Span))
	}
	x.Message = b.declare(n.Items[at+1], b.solver.Scalar(StringType), false).v
	x.Handler = b.sequence(n.Items[at].Span, n.Items[at+2:], handler)
	b.leave(outer)
	x.ExprInfo = b.joinBranches(n.Span, inner, x.Body, x.Handler)
	return m.apply(x)
}
