package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// test checks a condition.
func (e *env) test(n *frontend.Node) Expr {
	x := e.value(n)
	if t := typeOfExpr(x); t.valid() && !e.same(t.exact, named{e.builtin(BooleanType)}) {
		e.reportTest(n.Span, t)
		return bad(n.Span)
	}
	return x
}

func (e *env) reportTest(span frontend.Span, t Type) {
	e.errorf(span, "a test must be a <boolean>, but %s is %s", sourceText(span), anObjectOf(e.describeType(t))).
		Help = "compare it with something: nothing else counts as true or false"
}

// assume adds what a test shows when it has the given outcome, until the scope is left.
func (e *env) assume(test Expr, outcome bool) {
	switch x := test.(type) {
	case *Logical:
		if x.IsAnd == outcome {
			for _, part := range x.Exprs {
				e.assume(part, outcome)
			}
		}
	case *Intrinsic:
		if x.Op == OpNot {
			e.assume(x.Args[0], !outcome)
		}
	}
	if outcome {
		e.facts = append(slices.Clip(e.facts), e.learned[test]...)
	}
}

func (e *env) not(x Expr) Expr {
	if x.Info().Never {
		return x
	}
	return &Intrinsic{valued(x.Info().Span, e.scalar(BooleanType)), OpNot, []Expr{x}}
}

// all joins tests with and. It skips nil, which stands for true, and returns nil if that leaves none.
func (e *env) all(span frontend.Span, tests ...Expr) Expr {
	switch tests = slices.DeleteFunc(tests, func(x Expr) bool { return x == nil }); len(tests) {
	case 0:
		return nil
	case 1:
		return tests[0]
	}
	return &Logical{valued(span, e.scalar(BooleanType)), true, tests}
}

func (e *env) logicalForm(n *frontend.Node) Expr {
	defer e.leave(e.enter())
	x := &Logical{ExprInfo: valued(n.Span, e.scalar(BooleanType)), IsAnd: n.Head() == "and"}
	for _, item := range n.Items[1:] {
		test := e.test(item)
		e.assume(test, x.IsAnd)
		x.Exprs = append(x.Exprs, test)
	}
	switch {
	case len(x.Exprs) == 0 && x.IsAnd:
		return e.literal(n.Span, BooleanType, "true")
	case len(x.Exprs) == 0:
		return e.literal(n.Span, BooleanType, "false")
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

func (e *env) readIf(n *frontend.Node) (clauses []ifClause, ok bool) {
	for items := n.Items; len(items) > 0; {
		clause := ifClause{word: items[0]}
		if len(clauses) > 0 && clauses[len(clauses)-1].test == nil {
			e.errorf(items[0].Span, "nothing can follow the else of an if, but here is %s", items[0])
			return nil, false
		}
		if items = items[1:]; !clause.word.Is("else") {
			if len(items) < 2 || !items[1].Is("then") {
				span := clause.word.Span
				if len(items) > 0 {
					span = items[0].Span
				}
				e.errorf(span, "%s needs a test and then the word then", clause.word).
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

func (e *env) ifForm(n *frontend.Node, m mode) Expr {
	clauses, ok := e.readIf(n)
	if !ok {
		return m.apply(bad(n.Span))
	}
	if clauses[len(clauses)-1].test == nil || !m.needsValues() {
		return e.ifClauses(n.Span, clauses, m)
	}
	// Without else it has no value.
	return m.apply(e.ifClauses(n.Span, clauses, forEffect))
}

func (e *env) checkpoint() int { return len(*e.sink) }

// rollBack forgets the errors since a checkpoint, and reports whether there were none.
func (e *env) rollBack(checkpoint int) bool {
	clean := len(*e.sink) == checkpoint
	*e.sink = (*e.sink)[:checkpoint]
	return clean
}

func (e *env) ifClauses(span frontend.Span, clauses []ifClause, m mode) Expr {
	first := clauses[0]
	if first.test == nil {
		return e.sequence(first.word.Span, first.body, m)
	}
	x := &If{Cond: e.test(first.test)}
	outer := e.enter()
	e.assume(x.Cond, true)
	x.Then = e.sequence(first.word.Span, first.body, m)
	e.leave(outer)
	if len(clauses) == 1 {
		x.ExprInfo = valued(span)
	} else {
		e.assume(x.Cond, false)
		rest := span
		if next := clauses[1].word.Span; next.Expansion == span.Expansion {
			rest.Start = next.Start
		}
		x.Else = e.ifClauses(rest, clauses[1:], m)
		e.leave(outer)
		x.ExprInfo = e.joinBranches(span, m, x.Then, x.Else)
	}
	if x.Cond.Info().Never {
		return x.Cond
	}
	return x
}

// joinBranches returns what is known of a form that has the values of one of its branches.
func (e *env) joinBranches(span frontend.Span, m mode, branches ...Expr) ExprInfo {
	joined := never(span)
	for _, branch := range branches {
		switch info := branch.Info(); {
		case info.Never:
		case !m.keepsValues():
			joined.Never = false
		case isBad(branch):
			return *bad(span).Info()
		case joined.Never:
			joined = valued(span, slices.Clone(info.Types)...)
		case len(info.Types) != len(joined.Types):
			e.reportCount(branch, "an earlier branch has "+plural(len(joined.Types), "value"))
			return *bad(span).Info()
		default:
			for i, t := range info.Types {
				joined.Types[i] = e.join(joined.Types[i], t)
			}
		}
	}
	return joined
}

func (e *env) returnForm(n *frontend.Node) Expr {
	if !e.arity(n, 0, 1, "(return) or (return value)") {
		return bad(n.Span)
	}
	if e.frame.result.finish == nil {
		e.errorf(n.Span, "return cannot leave %s", e.frame.describe())
		return bad(n.Span)
	}
	x := e.sequence(n.Span, n.Items[1:], e.frame.result)
	if !x.Info().Never && len(x.Info().Types) > 0 && !isBad(x) {
		e.reportCount(x, "there is no result to return")
	}
	return block(n.Span, x, &Return{never(n.Span), noValues(n.Span)})
}

func (f *frame) describe() string {
	if f.name == "" {
		return "this: it is not inside a procedure"
	}
	return f.name
}

func (e *env) tryForm(n *frontend.Node, m mode) Expr {
	at := slices.IndexFunc(n.Items, func(n *frontend.Node) bool { return n.Is("catch") })
	if at < 0 || at+1 == len(n.Items) {
		e.errorf(n.Span, "this try is malformed: it is written (try body ... catch message handler ...)")
		return m.apply(bad(n.Span))
	}
	if again := slices.IndexFunc(n.Items[at+1:], func(n *frontend.Node) bool { return n.Is("catch") }); again >= 0 {
		e.errorf(n.Items[at+1+again].Span, "a try has one catch, which takes every error")
		return m.apply(bad(n.Span))
	}
	// The body's value becomes the result outside, so that a failed test of it is not caught.
	// The handler runs outside anyway, so it is in tail position.
	inner, handler := m, m
	if m.finish != nil {
		if inner = (mode{discard: m.results == 0}); !m.inTail {
			handler = inner
		}
	}
	x := &Try{Body: e.sequence(n.Span, n.Items[1:at], inner)}
	outer := e.enter()
	if !e.newName(n.Items[at+1], "the message") {
		return m.apply(bad(n.Span))
	}
	x.Message = e.declare(n.Items[at+1], e.scalar(StringType), false).v
	x.Handler = e.sequence(n.Items[at].Span, n.Items[at+2:], handler)
	e.leave(outer)
	x.ExprInfo = e.joinBranches(n.Span, inner, x.Body, x.Handler)
	return m.apply(x)
}
