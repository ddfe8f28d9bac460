package eval

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file compiles the nodes that choose, repeat or jump.

// control is expr for the nodes that bind, store or jump.
//
//newspeak:walker evaluate
func (c *compiler) control(x sema.Expr) code {
	switch x := x.(type) {
	case *sema.Block:
		return sequence(c.exprs(x.Exprs))
	case *sema.Bind:
		return c.bind(x.Vars, x.Value)
	case *sema.Assign:
		return c.assign(x)
	case *sema.If:
		test, yes, no := c.expr(x.Cond), c.expr(x.Then), c.expr(x.Else)
		return func(f *frame) rt.Value {
			if value := test(f); f.jump != noJump {
				return value
			} else if value.Bool() {
				return yes(f)
			}
			return no(f)
		}
	case *sema.Logical:
		tests := c.exprs(x.Exprs)
		return func(f *frame) (value rt.Value) {
			for _, test := range tests {
				value = test(f)
				if f.jump != noJump || value.Bool() != x.IsAnd {
					break
				}
			}
			return value
		}
	case *sema.Case:
		return c.choose(x)
	case *sema.Loop:
		return c.loop(x)
	case *sema.Break:
		return c.leave(x.Value, c.loops[x.Loop])
	case *sema.Return:
		if call, ok := x.Value.(*sema.Call); ok && c.isTailCall(call) {
			return c.tailCall(call)
		}
		return c.leave(x.Value, returning)
	case *sema.Try:
		return c.try(x)
	case *sema.Parallel:
		return c.parallel(x)
	}
	panic(fmt.Sprintf("eval: unknown expression %T", x))
}

func sequence(steps []code) code {
	if len(steps) == 1 {
		return steps[0]
	}
	return func(f *frame) (value rt.Value) {
		for _, step := range steps {
			value = step(f)
			if f.jump != noJump {
				break
			}
		}
		return value
	}
}

func (c *compiler) leave(x sema.Expr, to jump) code {
	result := c.expr(x)
	return func(f *frame) rt.Value {
		value := result(f)
		if f.jump == noJump {
			f.jump = to
		}
		return value
	}
}

func (c *compiler) choose(x *sema.Case) code {
	object, otherwise := c.expr(x.X), c.expr(x.Else)
	arms := slices.Repeat([]code{otherwise}, len(x.Of.Tags))
	for _, arm := range x.Arms {
		arms[slices.Index(x.Of.Tags, arm.Tag)] = c.expr(arm.Body)
	}
	return func(f *frame) rt.Value {
		header := rt.HeaderOf(object(f))
		if header.Tag() == rt.NoTag {
			f.at = &x.Span
			panic(rt.NullVariant(header))
		}
		return arms[header.Tag()-1](f)
	}
}

func (c *compiler) loop(x *sema.Loop) code {
	own := firstLoop + jump(len(c.loops))
	c.loops[x] = own
	var inits []code
	for _, init := range x.Inits {
		inits = append(inits, c.expr(init))
	}
	start := sequence(append(inits, c.expr(x.Over)))
	next := c.elements(x)
	test := constant(rt.BoolValue(false))
	if x.Test != nil {
		test = c.expr(x.Test)
	}
	iteration, result := sequence([]code{c.expr(x.Body), c.steps(x)}), c.expr(x.Result)
	return func(f *frame) rt.Value {
		over := start(f)
		value := over
		for i := 0; f.jump == noJump && next(f, over, i); i++ {
			rt.Poll()
			c.static.burn()
			value = test(f)
			if f.jump != noJump || value.Bool() {
				break
			}
			value = iteration(f)
		}
		if f.jump == noJump {
			value = result(f)
		}
		if f.jump == own {
			f.jump = noJump
		}
		return value
	}
}

// elements returns what starts an iteration of a loop over a vector, and reports whether there is one.
func (c *compiler) elements(x *sema.Loop) func(f *frame, over rt.Value, i int) bool {
	if x.Each == nil {
		return func(*frame, rt.Value, int) bool { return true }
	}
	initialiser, lookups := c.initialiser(x.Each), sequence(c.companions(x.Each))
	return func(f *frame, over rt.Value, i int) bool {
		if i >= over.Vector().Len() {
			return false
		}
		initialiser(f, over.Vector().At(i))
		lookups(f)
		return true
	}
}

// steps computes the next value of each variable, and then makes the variables of the next iteration.
func (c *compiler) steps(x *sema.Loop) code {
	var values []code
	var counts []int
	var stepped []*sema.Var
	for _, step := range x.Steps {
		values, counts = append(values, c.expr(step.Value)), append(counts, len(step.Places))
		for _, place := range step.Places {
			stepped = append(stepped, place.(*sema.VarRef).Var)
		}
	}
	for _, init := range x.Inits {
		for _, v := range init.Vars {
			if inCell(v) && !slices.Contains(stepped, v) {
				values, counts, stepped = append(values, c.read(v)), append(counts, 1), append(stepped, v)
			}
		}
	}
	var initialisers []store
	for _, v := range stepped {
		initialisers = append(initialisers, c.initialiser(v))
	}
	return func(f *frame) rt.Value {
		next := make([]rt.Value, 0, 4)
		for i, step := range values {
			value := step(f)
			if f.jump != noJump {
				return value
			}
			next = append(append(next, value), f.more[:counts[i]-1]...)
		}
		for i, initialiser := range initialisers {
			initialiser(f, next[i])
		}
		return rt.Value{}
	}
}

func (c *compiler) try(x *sema.Try) code {
	outer := c.inTry
	c.inTry = true
	body := c.expr(x.Body)
	c.inTry = outer
	initialiser, handler := c.initialiser(x.Message), c.expr(x.Handler)
	c.fn.cost += 2 // for rt.Try
	return func(f *frame) (value rt.Value) {
		err := rt.Try(func() { value = body(f) })
		if err == nil {
			return value
		}
		unwound.Store(0)
		initialiser(f, rt.StringValue(err.Error()))
		return handler(f)
	}
}

func (c *compiler) parallel(x *sema.Parallel) code {
	var branches []func(*frame) procedure
	for _, branch := range x.Branches {
		branches = append(branches, c.closure(&sema.Function{Body: branch}))
	}
	return func(f *frame) rt.Value {
		values := make([]rt.Value, len(branches))
		var jobs []func()
		for i, branch := range branches {
			p := branch(f)
			jobs = append(jobs, func() { values[i] = first(p(nil)) })
		}
		f.at = &x.Span
		rt.Parallel(jobs...)
		return f.give(values)
	}
}
