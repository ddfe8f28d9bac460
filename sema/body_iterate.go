package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// The clauses of repeat and collect are compiled to one Loop. Each clause adds bindings that are made
// once, loop variables, and stages that each iteration goes through before the body. So
//
//	(repeat (step i 1 1 n) (suchthat (odd? i)) (writeln i))
//
// becomes
//
//	(do ((i 1 (+ i 1))) ((> i n)) (if (odd? i) then (writeln i)))

// An iteration is the clauses of a repeat or collect on their way to being a Loop.
type iteration struct {
	body     *bodyChecker
	span     frontend.Span
	loop     *Loop
	before   []Expr  // bindings that are made once, ahead of the loop
	stages   []stage // what each iteration does before the body
	unusable Expr
}

// A stage is one thing that an iteration does: it ends the loop, skips the iteration, or binds a variable.
type stage struct {
	stop, filter, bind Expr
	generator          bool // its stop depends on no other clause
}

var clauseNames = []string{"in", "on", "step", "while", "until", "suchthat"}

var clauseShapes = map[string]string{
	"in": "(in variable sequence)", "on": "(on variable sequence)", "step": "(step variable from by to), where to is optional",
	"while": "(while test)", "until": "(until test)", "suchthat": "(suchthat test)",
}

// beginIteration checks what the clauses evaluate once. The returned function brings their
// variables into scope and checks the rest.
func (b *bodyChecker) beginIteration(n *frontend.Node, clauses []*frontend.Node) (it *iteration, enter func()) {
	it = &iteration{body: b, span: n.Span, loop: &Loop{ExprInfo: valued(n.Span)}}
	var inner []func()
	outer := b.notYetBound
	defer func() { b.notYetBound = outer }()
	for _, clause := range clauses {
		head := clause.Head()
		least, most := 2, 2
		switch head {
		case "step":
			least, most = 3, 4
		case "while", "until", "suchthat":
			least, most = 1, 1
		}
		if clauseShapes[head] == "" {
			d := b.errorf(clause.Span, "expected a clause: in, on, step, while, until or suchthat")
			if !suggest(d, head, clauseNames, "%s") {
				d.Help = "only the last form is the body; group several with progn"
			}
		}
		if clauseShapes[head] == "" || !b.arity(clause, least, most, clauseShapes[head]) ||
			least > 1 && !b.newName(clause.Items[1], "a variable") {
			it.unusable = badExpr(n.Span)
			return it, nil
		}
		if name := clause.Items[1]; least > 1 && !name.Is("_") {
			if slices.Contains(b.notYetBound[len(outer):], name.Text) && name.Span.Expansion == nil {
				b.errorf(name.Span, "%s is bound twice here", name)
			}
			b.notYetBound = append(slices.Clip(b.notYetBound), name.Text)
		}
		switch head {
		case "in", "on":
			inner = append(inner, it.sequenceClause(clause, len(inner) == 0))
		case "step":
			inner = append(inner, it.stepClause(clause))
		default:
			inner = append(inner, func() { it.testClause(clause) })
		}
	}
	return it, func() {
		for _, check := range inner {
			check()
		}
	}
}

// finish puts the stages around the body, and returns the loop.
func (it *iteration) finish(body Expr) Expr {
	stages := it.stages
	// A sequence ends the loop even in an iteration that an earlier suchthat skips.
	if at := slices.IndexFunc(stages, func(s stage) bool { return s.filter != nil }); at >= 0 {
		slices.SortStableFunc(stages[at:], func(a, b stage) int {
			if a.generator == b.generator {
				return 0
			} else if a.generator {
				return -1
			}
			return 1
		})
	}
	if len(stages) > 0 && stages[0].stop != nil && it.loop.Each == nil {
		it.loop.Test, stages = stages[0].stop, stages[1:]
	}
	for _, s := range slices.Backward(stages) {
		switch test := s.stop; {
		case s.bind != nil:
			body = block(it.span, s.bind, body)
		case s.filter != nil && s.filter.Info().Never:
			body = s.filter
		case s.filter != nil:
			body = &If{valued(s.filter.Info().Span), s.filter, body, nil}
		case test.Info().Never:
			body = test
		default:
			span := test.Info().Span
			body = block(it.span, &If{valued(span), test, &Break{never(span), it.loop, noValues(span)}, nil}, body)
		}
	}
	it.loop.Body, it.loop.Result = body, noValues(it.span)
	return it.loop
}

// repeatForm checks (repeat clause ... body ...).
func (b *bodyChecker) repeatForm(n *frontend.Node) Expr {
	if !b.arity(n, 1, -1, "(repeat clause ... body)") {
		return badExpr(n.Span)
	}
	// The body may be several forms: it starts at the first that is no clause.
	items := n.Items[1:]
	count := slices.IndexFunc(items, func(item *frontend.Node) bool {
		if head := item.Head(); head != "" && item != items[len(items)-1] && b.isMisspeltClause(item.Items[0]) {
			return false
		}
		return clauseShapes[item.Head()] == "" || item.Head() == "while" && len(item.Items) > 2
	})
	if count < 0 {
		count = len(items)
	}
	defer b.leave(b.enter())
	it, enter := b.beginIteration(n, items[:count])
	if enter == nil {
		return it.unusable
	}
	defer b.enterLoop(&loopTarget{loop: it.loop, mode: forEffect})()
	enter()
	loop := it.finish(b.sequence(n.Span, items[count:], forEffect))
	if it.unusable != nil {
		return it.unusable
	}
	return block(n.Span, append(it.before, loop)...)
}

func (b *bodyChecker) isMisspeltClause(head *frontend.Node) bool {
	_, isNear := frontend.Suggest(head.Text, clauseNames)
	return isNear && !b.names().mayName(head) && b.lookup(head) == nil && b.names().findMacro(head) == nil && forms[head.Text] == nil
}
