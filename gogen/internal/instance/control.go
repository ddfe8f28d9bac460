package instance

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks the nodes that choose, repeat or jump. A branch that a known test rules out is never looked at.

//newspeak:walker instantiate
func (b *body) control(x sema.Expr, isWanted bool) (values []value) {
	count := len(x.Info().Types)
	if !isWanted {
		count = 0
	}
	switch x := x.(type) {
	case *sema.Block:
		for i, part := range x.Exprs {
			values = b.expr(part, isWanted && i == len(x.Exprs)-1)
			if b.isDead {
				return nil
			}
		}
		return values
	case *sema.If:
		test := b.exprs([]sema.Expr{x.Cond})
		if b.isDead {
			return nil
		}
		return b.choose(test[0], count, b.later(x.Then, count > 0), b.later(x.Else, count > 0))
	case *sema.Logical:
		return b.logical(x)
	case *sema.Case:
		return b.takeApart(x, count)
	case *sema.Loop:
		return b.loop(x, count)
	case *sema.Break:
		values = b.expr(x.Value, b.loops[x.Loop].count > 0)
		if !b.isDead {
			b.jump(&b.loops[x.Loop].exit, values[:b.loops[x.Loop].count])
		}
		return nil
	case *sema.Return:
		b.finish(b.expr(x.Value, true))
		return nil
	case *sema.Try:
		return b.attempt(x, count)
	case *sema.Parallel:
		return b.parallel(x)
	}
	panic(fmt.Sprintf("instance: unknown expression %T", x))
}

func (b *body) later(x sema.Expr, isWanted bool) func() []value {
	return func() []value { return b.expr(x, isWanted) }
}

// leave adds a statement that control does not come back from.
func (b *body) leave(s *mir.Stmt) {
	b.Add(s)
	b.isDead = true
}

// raise stops with an error that shows the values, which have built-in types.
func (b *body) raise(parts ...value) []value {
	b.leave(&mir.Stmt{Op: mir.Raise, Args: b.operands(parts)})
	return nil
}

// A branch is a block that has been built, and the values at its end.
type branch struct {
	block  mir.Block
	values []value
	isDead bool
}

func (b *body) branch(build func() []value) (built branch) {
	built.block = b.Nested(func() { built.values = build() })
	built.isDead, b.isDead = b.isDead, false
	return built
}

// choose returns the first count values of one of two pieces of code.
func (b *body) choose(test value, count int, yes, no func() []value) []value {
	if test.isKnown() && test.known.Bool() {
		return yes()
	} else if test.isKnown() {
		return no()
	}
	branches := []branch{b.branch(yes), b.branch(no)}
	s := &mir.Stmt{Op: mir.If, Args: []mir.Operand{test.operand}}
	values := b.join(s, count, branches, func() *mir.Stmt { return &mir.Stmt{Op: mir.Yield} })
	s.Blocks = []mir.Block{branches[0].block, branches[1].block}
	b.Add(s)
	b.isDead = branches[0].isDead && branches[1].isDead
	return values
}

// join gives s a result for each value on which the live branches do not agree, and ends each branch
// with a statement that supplies those.
func (b *body) join(s *mir.Stmt, count int, branches []branch, end func() *mir.Stmt) []value {
	live := slices.DeleteFunc(slices.Clone(branches), func(each branch) bool { return each.isDead })
	if len(live) == 0 {
		return nil
	}
	values := slices.Clone(live[0].values[:count])
	var varying []int
	for i, first := range values {
		if slices.ContainsFunc(live, func(each branch) bool { return !agree(first, each.values[i]) }) {
			result := &mir.Value{Type: b.typeOf(first)}
			values[i], s.Results, varying = dynamic(result), append(s.Results, result), append(varying, i)
		}
	}
	for i, each := range branches {
		if each.isDead || varying == nil && s.Op == mir.If {
			continue
		}
		branches[i].block = append(each.block, b.Nested(func() {
			last := end()
			last.Args = b.operandsOf(mir.TypesOf(s.Results), mapped(varying, func(i int) value { return each.values[i] }))
			b.Add(last)
		})...)
	}
	return values
}

// agree reports whether two values are known to be the same.
func agree(v, w value) bool { return v.isKnown() && w.isKnown() && v.key() == w.key() }

func (b *body) logical(x *sema.Logical) (values []value) {
	var from func(i int) []value
	from = func(i int) []value {
		if len(x.Exprs) == 0 {
			return []value{known(rt.BoolValue(x.IsAnd))}
		}
		test := b.expr(x.Exprs[i], true)
		if b.isDead || i == len(x.Exprs)-1 {
			return test
		}
		rest, settled := func() []value { return from(i + 1) }, func() []value { return []value{known(rt.BoolValue(!x.IsAnd))} }
		if x.IsAnd {
			return b.choose(test[0], 1, rest, settled)
		}
		return b.choose(test[0], 1, settled, rest)
	}
	if b.saves != nil {
		return from(0)
	}
	b.saves = new(mir.Block)
	tests := b.Nested(func() { values = from(0) })
	b.Block, b.saves = slices.Concat(b.Block, *b.saves, tests), nil
	return values
}

func (b *body) takeApart(x *sema.Case, count int) []value {
	objects := b.expr(x.X, true)
	if b.isDead {
		return nil
	}
	object := objects[0]
	if object.isKnown() || b.facts.hasNull(b.typeOf(object)) {
		b.unless(b.hasTag(object, 0), false, func() {
			b.raise(b.text(fmt.Sprintf("cannot take apart the null of %v: it has no tag", object.exactType())))
		})
	}
	var from func(i int) []value
	from = func(i int) []value {
		if i == len(x.Arms) {
			return b.expr(x.Else, count > 0)
		} else if i == len(x.Arms)-1 && x.Else == nil {
			return b.expr(x.Arms[i].Body, count > 0)
		}
		test := b.hasTag(object, slices.Index(x.Of.Tags, x.Arms[i].Tag)+1)
		return b.choose(test, count, b.later(x.Arms[i].Body, count > 0), func() []value { return from(i + 1) })
	}
	if b.isDead {
		return nil
	}
	return from(0)
}

// unless adds code that runs if a test does not come out as expected.
func (b *body) unless(test value, expected bool, build func()) {
	branches := []func() []value{func() []value { build(); return nil }, func() []value { return nil }}
	if expected {
		slices.Reverse(branches)
	}
	b.choose(test, 0, branches[0], branches[1])
}

// An exit is where a Return or a Break goes.
type exit struct {
	leave func(values []value)
	try   *tryBlock // the innermost that is around its target
}

// jump takes an exit, by way of each try that stands between.
func (b *body) jump(to *exit, values []value) {
	if b.try != to.try {
		b.leaveTry(to, values)
	} else {
		to.leave(values)
	}
}

// finish returns from the function, unless control does not get here.
func (b *body) finish(values []value) {
	if !b.isDead {
		b.jump(b.exit, values)
	}
}

// returnFromInstance also joins the values with those of the other returns.
func (b *body) returnFromInstance(values []value) {
	inst := b.instance
	if inst.source != nil {
		values = values[:len(inst.source.Results)]
	}
	if !inst.returns {
		inst.returns, inst.results = true, make([]result, len(values))
		for i, v := range values {
			if !v.isType() {
				inst.results[i].typ = b.typeOf(v)
			}
			if v.isKnown() && b.isShareable(v) {
				inst.results[i].known = &v
			}
		}
	}
	var operands []mir.Operand
	for i, v := range values {
		r := &inst.results[i]
		if r.known != nil && !agree(*r.known, v) {
			r.known = nil
		}
		if r.typ != nil {
			operands = append(operands, b.operandsOf([]*repr.Type{r.typ}, values[i:i+1])...)
		} else if r.known == nil {
			b.needsTables("chooses a type at run time")
		}
	}
	b.leave(&mir.Stmt{Op: mir.Return, Args: operands})
}

func (b *body) parallel(x *sema.Parallel) (values []value) {
	var declarations mir.Block
	var jobs []mir.Operand
	var cells []*mir.Cell
	ends := true
	lambdas := b.Nested(func() {
		for _, each := range x.Branches {
			jobs = append(jobs, b.closure(b.Program.Types.Func(nil, nil), func([]value) {
				values := b.expr(each, len(x.Types) > 0)
				ends = ends && !b.isDead
				if ends && len(x.Types) > 0 {
					cells = append(cells, b.emptyCell(&declarations, "part", b.typeOf(values[0])))
					b.store(cells[len(cells)-1:], values[:1])
				}
			}))
		}
	})
	b.Block = slices.Concat(b.Block, declarations, lambdas)
	b.Native(mir.Native{Name: "Parallel", Effect: mir.Anything}, jobs)
	if !ends {
		b.leave(&mir.Stmt{Op: mir.Stuck})
		return nil
	}
	return mapped(cells, b.load)
}
