package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A loopTarget is a loop that return-from-do can leave.
type loopTarget struct {
	loop   *Loop
	mode   mode
	values []Expr // of each way out
	barred string // the form that makes this loop, if it cannot be left so
}

func (e *env) enterLoop(target *loopTarget) (leave func()) {
	f := e.frame
	f.loops = append(f.loops, target)
	return func() { f.loops = f.loops[:len(f.loops)-1] }
}

func (e *env) doForm(n *frontend.Node, m mode) Expr {
	const shape = "(do ((variable init step) ...) (test result ...) body ...)"
	if !e.arity(n, 2, -1, shape) {
		return m.apply(bad(n.Span))
	}
	entries, ok := e.entries(n.Items[1], "(variable init step)")
	exit := n.Items[2]
	if exit.Kind != frontend.List || len(exit.Items) == 0 {
		e.errorf(exit.Span, "expected (test result ...) here: a do is written %s", shape)
		ok = false
	} else if head := exit.Items[0]; head.Kind == frontend.Name && e.lookup(head) == nil && !declares(entries, head) &&
		hasProc(e.home(head), head.Text) {
		e.errorf(exit.Span, "the test of a do stands in a list, with the results after it").Help = "write (" + exit.String() + " result ...)"
		ok = false
	}
	if !ok {
		return m.apply(bad(n.Span))
	}
	defer e.leave(e.enter())
	loop := new(Loop)
	inits := e.loopInits(entries)
	for i, entry := range entries {
		loop.Inits = append(loop.Inits, e.bindNames(entry.Span, e.variableNames(entry.Items[0]), inits[i], len(entry.Items) > 2))
	}
	target := &loopTarget{loop: loop, mode: m}
	leaveLoop := e.enterLoop(target)
	loop.Test = e.test(exit.Items[0])
	inside := e.enter()
	e.assume(loop.Test, true)
	endless := isLiteral(loop.Test, "false")
	if endless && len(exit.Items) == 1 {
		loop.Result = &Values{ExprInfo: never(exit.Span)}
	} else {
		loop.Result = e.sequence(exit.Span, exit.Items[1:], m)
	}
	e.leave(inside)
	e.assume(loop.Test, false)
	loop.Body = e.sequence(n.Span, n.Items[3:], forEffect)
	for i, entry := range entries {
		if len(entry.Items) > 2 {
			loop.Steps = append(loop.Steps, e.step(entry, loop.Inits[i].Vars))
		}
	}
	leaveLoop()
	e.leave(inside)
	if x := unusableInits(n.Span, inits); x != nil {
		return x
	}
	if endless {
		loop.Test, loop.Result = nil, nil
	} else {
		target.values = slices.Insert(target.values, 0, loop.Result)
	}
	loop.ExprInfo = e.joinBranches(n.Span, m, target.values...)
	return loop
}

func declares(entries []*frontend.Node, name *frontend.Node) bool {
	return slices.ContainsFunc(entries, func(entry *frontend.Node) bool {
		return anyNode(entry.Items[0], func(n *frontend.Node) bool { return sameName(n, name) })
	})
}

func unusableInits(span frontend.Span, inits []Expr) Expr {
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
func (e *env) loopInits(entries []*frontend.Node) (inits []Expr) {
	for i, entry := range entries {
		if len(entry.Items) < 2 || len(entry.Items) > 3 {
			e.errorf(entry.Span, "a loop variable is written (variable init) or (variable init step)")
			inits = append(inits, bad(entry.Span))
			continue
		}
		if name := entry.Items[0]; name.Kind == frontend.Name && !name.Is("_") && declares(entries[:i], name) {
			e.errorf(name.Span, "%s is bound twice here", name)
		}
		inits = append(inits, e.expr(entry.Items[1], forValue))
	}
	return inits
}

func (e *env) step(entry *frontend.Node, vars []*Var) *Assign {
	n := entry.Items[2]
	step := &Assign{ExprInfo: valued(n.Span)}
	var specs []*spec
	for _, v := range vars {
		step.Places, specs = append(step.Places, ref(n.Span, v)), append(specs, exactly(v.Type))
	}
	step.Value = e.requireAll(e.expr(n, forValue), specs, func(i int) string { return "the next value of " + vars[i].Name },
		"the step is for "+plural(len(vars), "variable"))
	step.Never = step.Value.Info().Never
	return step
}

func (e *env) breakForm(n *frontend.Node) Expr {
	if !e.arity(n, 0, 1, "(return-from-do) or (return-from-do value)") {
		return bad(n.Span)
	}
	loops := e.frame.loops
	if len(loops) == 0 {
		d := e.errorf(n.Span, "return-from-do stands outside any do or repeat")
		for f := e.frame; f.outer != nil; f = f.outer {
			if len(f.outer.loops) > 0 {
				d.Message = "return-from-do cannot leave " + e.frame.describe()
			}
		}
		return bad(n.Span)
	}
	target := loops[len(loops)-1]
	if target.barred != "" {
		e.errorf(n.Span, "return-from-do cannot leave %s", target.barred).Help = "end it with a while or until clause"
		return bad(n.Span)
	}
	value := e.sequence(n.Span, n.Items[1:], target.mode)
	if value.Info().Never {
		return value
	}
	// With no error reported, a value that has no type is in code that is never reached.
	if !isBad(value) || len(*e.sink) > 0 {
		target.values = append(target.values, value)
	}
	return &Break{never(n.Span), target.loop, value}
}
