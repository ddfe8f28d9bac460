package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks do, the one loop that the tree has. A variable keeps the exact type of its first
// value, so no fixed point is needed: each step is simply required to have that type.

// A loopTarget is a loop that return-from-do can leave.
type loopTarget struct {
	loop   *Loop
	mode   mode
	values []Expr // of each way out
	barred string // the form that makes this loop, if it cannot be left so
}

func (b *bodyChecker) enterLoop(target *loopTarget) (leave func()) {
	f := b.frame
	f.loops = append(f.loops, target)
	return func() { f.loops = f.loops[:len(f.loops)-1] }
}

// doForm checks (do ((variable init step) ...) (test result ...) body ...).
func (b *bodyChecker) doForm(n *frontend.Node, m mode) Expr {
	const shape = "(do ((variable init step) ...) (test result ...) body ...)"
	if !b.arity(n, 2, -1, shape) {
		return m.apply(badExpr(n.Span))
	}
	entries, ok := b.entries(n.Items[1], "(variable init step)")
	exit := n.Items[2]
	if exit.Kind != frontend.List || len(exit.Items) == 0 {
		b.errorf(exit.Span, "expected (test result ...) here: a do is written %s", shape)
		ok = false
	} else if head := exit.Items[0]; head.Kind == frontend.Name && b.lookup(head) == nil && !declares(entries, head) &&
		(hasProc(b.home(head), head.Text) || b.names().namesLateProc(head) && b.ownParam(head) == nil) {
		b.errorf(exit.Span, "the test of a do stands in a list, with the results after it").Help = "write (" + exit.String() + " result ...)"
		ok = false
	}
	if !ok {
		return m.apply(badExpr(n.Span))
	}
	defer b.leave(b.enter())
	loop := new(Loop)
	inits := b.loopInits(entries)
	for i, entry := range entries {
		loop.Inits = append(loop.Inits, b.bindNames(entry.Span, variableNames(b.reporter, entry.Items[0]), inits[i], len(entry.Items) > 2))
	}
	target := &loopTarget{loop: loop, mode: m}
	leaveLoop := b.enterLoop(target)
	loop.Test = b.test(exit.Items[0])
	inside := b.enter()
	b.assume(loop.Test, true)
	endless := isLiteral(loop.Test, "false")
	if endless && len(exit.Items) == 1 {
		loop.Result = &Values{ExprInfo: never(exit.Span)}
	} else {
		loop.Result = b.sequence(exit.Span, exit.Items[1:], m)
	}
	b.leave(inside)
	b.assume(loop.Test, false)
	loop.Body = b.sequence(n.Span, n.Items[3:], forEffect)
	for i, entry := range entries {
		if len(entry.Items) > 2 {
			loop.Steps = append(loop.Steps, b.step(entry, loop.Inits[i].Vars))
		}
	}
	leaveLoop()
	b.leave(inside)
	if x := divergingInits(n.Span, inits); x != nil {
		return x
	}
	if endless {
		loop.Test, loop.Result = nil, nil
	} else {
		target.values = slices.Insert(target.values, 0, loop.Result)
	}
	loop.ExprInfo = b.joinBranches(n.Span, m, target.values...)
	return loop
}

func declares(entries []*frontend.Node, name *frontend.Node) bool {
	return slices.ContainsFunc(entries, func(entry *frontend.Node) bool {
		return anyNode(entry.Items[0], func(n *frontend.Node) bool { return sameName(n, name) })
	})
}

func divergingInits(span frontend.Span, inits []Expr) Expr {
	if slices.ContainsFunc(inits, func(x Expr) bool { return x.Info().Never }) {
		return block(span, inits...)
	}
	return nil
}

func isLiteral(x Expr, text string) bool {
	literal, ok := x.(*Literal)
	return ok && literal.Text == text
}

// loopInits checks the first values, all of them outside the loop.
func (b *bodyChecker) loopInits(entries []*frontend.Node) (inits []Expr) {
	for i, entry := range entries {
		if len(entry.Items) < 2 || len(entry.Items) > 3 {
			b.errorf(entry.Span, "a loop variable is written (variable init) or (variable init step)")
			inits = append(inits, badExpr(entry.Span))
			continue
		}
		if name := entry.Items[0]; name.Kind == frontend.Name && !name.Is("_") && declares(entries[:i], name) {
			b.errorf(name.Span, "%s is bound twice here", name)
		}
		inits = append(inits, b.expr(entry.Items[1], forValue))
	}
	return inits
}

// step checks the next values of the variables of one entry.
func (b *bodyChecker) step(entry *frontend.Node, vars []*Var) *Assign {
	n := entry.Items[2]
	step := &Assign{ExprInfo: valued(n.Span)}
	var specs []*solver.Spec
	for _, v := range vars {
		step.Places, specs = append(step.Places, ref(n.Span, v)), append(specs, solver.Exactly(v.Type.known))
	}
	step.Value = b.requireAll(b.expr(n, forValue), specs, func(i int) string { return "the next value of " + vars[i].Name },
		"the step is for "+explain.Plural(len(vars), "variable"))
	step.Never = step.Value.Info().Never
	return step
}

// breakForm checks return-from-do, whose value goes where the loop's does.
func (b *bodyChecker) breakForm(n *frontend.Node) Expr {
	if !b.arity(n, 0, 1, "(return-from-do) or (return-from-do value)") {
		return badExpr(n.Span)
	}
	loops := b.frame.loops
	if len(loops) == 0 {
		d := b.errorf(n.Span, "return-from-do stands outside any do or repeat")
		for f := b.frame; f.outer != nil; f = f.outer {
			if len(f.outer.loops) > 0 {
				d.Message = "return-from-do cannot leave " + b.frame.describe()
			}
		}
		return badExpr(n.Span)
	}
	target := loops[len(loops)-1]
	if target.barred != "" {
		b.errorf(n.Span, "return-from-do cannot leave %s", target.barred).Help = "end it with a while or until clause"
		return badExpr(n.Span)
	}
	value := b.sequence(n.Span, n.Items[1:], target.mode)
	if value.Info().Never {
		return value
	}
	// With no error reported, a value that has no type is in code that is never reached.
	if !isInvalid(value) || len(*b.sink) > 0 {
		target.values = append(target.values, value)
	}
	return &Break{never(n.Span), target.loop, value}
}
