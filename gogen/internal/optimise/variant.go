package optimise

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// Bounds that keep the cost of following ownership in proportion to the code.
const (
	maxVariants  = 12 // of one body, including those that are later found not to be needed
	maxFollowed  = 24 // variables in one body
	maxLoopDepth = 5
)

// inferOwnership follows every variant until the results settle. A result starts out owned, and
// loses that if any path returns an object that is not.
func (o *optimiser) inferOwnership() {
	for _, b := range o.bodyList {
		o.findFollowed(b)
	}
	for _, b := range o.bodyList {
		o.variant(b, make([]level, len(b.function.Formals)))
	}
	for len(o.stale) > 0 {
		c := o.stale[0]
		o.stale, c.isStale = o.stale[1:], false
		if result := o.follow(c); result < c.result {
			c.result = result
			for _, caller := range c.callers {
				o.markStale(caller)
			}
		}
	}
	o.mergeVariants()
}

// mergeVariants sends calls to the variant that owns nothing, where the one that they have does
// nothing with what it owns.
func (o *optimiser) mergeVariants() {
	plain := func(c *Specialisation) *Specialisation { return c.body.variants[0] }
	differs := map[*Specialisation]bool{}
	for _, c := range o.variants {
		if !maps.Equal(c.Reuses, plain(c).Reuses) || !maps.EqualFunc(c.Frees, plain(c).Frees, slices.Equal) {
			differs[c] = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, c := range o.variants {
			for call, callee := range c.Calls {
				if other := plain(c).Calls[call]; !differs[c] && callee != other && (differs[callee] || differs[other]) {
					differs[c], changed = true, true
				}
			}
		}
	}
	for _, c := range o.variants {
		for call, callee := range c.Calls {
			if !differs[callee] {
				c.Calls[call] = plain(callee)
			}
		}
	}
}

// findFollowed picks the variables of b that hold lists and that only b's own code can see.
func (o *optimiser) findFollowed(b *body) {
	vars, opaque := slices.Clone(b.function.Formals), loopDepth(b.function.Body) > maxLoopDepth
	sema.Inspect(b.function.Body, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Bind:
			vars = append(vars, x.Vars...)
		case *sema.Try, *sema.Parallel:
			// A handler sees objects that a failed call has half changed, and branches run in no order.
			opaque = true
		}
		return true
	})
	if opaque {
		return
	}
	b.live = &liveness{optimiser: o, tracked: map[*sema.Var]bool{}, after: map[sema.Expr]uses{}, exits: map[*sema.Loop]uses{}}
	for _, v := range vars {
		if !v.Captured && v.Type.Table() == nil && o.isList(o.kinds[v]) && len(b.vars) < maxFollowed {
			b.vars, b.live.tracked[v] = append(b.vars, v), true
		}
	}
	if len(b.vars) > 0 {
		b.live.before(b.function.Body, nil)
	}
}

func loopDepth(x sema.Expr) (depth int) {
	for _, part := range sema.Parts(x) {
		depth = max(depth, loopDepth(part))
	}
	if _, isLoop := x.(*sema.Loop); isLoop {
		depth++
	}
	return depth
}

// variant returns the version of b that is given its arguments at these levels.
func (o *optimiser) variant(b *body, levels []level) *Specialisation {
	for i, v := range b.function.Formals {
		// A procedure that makes no list has no use for the objects of one.
		if b.live == nil || !b.live.tracked[v] || !o.isList(b.resultType) {
			levels[i] = borrowed
		}
	}
	if i := slices.IndexFunc(b.variants, func(c *Specialisation) bool { return slices.Equal(c.levels, levels) }); i >= 0 {
		return b.variants[i]
	}
	if len(b.variants) >= maxVariants && slices.Max(levels) > borrowed {
		return o.variant(b, make([]level, len(levels)))
	}
	c := &Specialisation{
		Of: b.proc, Function: b.function, Types: b.types, Tables: b.tables, planner: o, body: b, levels: levels, result: o.settle(b.resultType, deep),
		Calls: map[*sema.Call]*Specialisation{}, Reuses: map[*sema.New]*sema.Var{}, Frees: map[*sema.Return][]*sema.Var{},
	}
	for _, l := range levels {
		c.Owns = append(c.Owns, l > borrowed)
	}
	b.variants, o.variants = append(b.variants, c), append(o.variants, c)
	o.markStale(c)
	return c
}

func (o *optimiser) markStale(c *Specialisation) {
	if !c.isStale {
		c.isStale, o.stale = true, append(o.stale, c)
	}
}

func (o *optimiser) noteCaller(callee, caller *Specialisation) {
	if n := len(callee.callers); n == 0 || callee.callers[n-1] != caller {
		callee.callers = append(callee.callers, caller)
	}
}

// follow finds what c can reuse and which variants it calls, and returns how far its result is owned.
func (o *optimiser) follow(c *Specialisation) level {
	b := c.body
	// This is what the calls come to that are inside function values, or in code that is not followed.
	for _, call := range b.calls {
		c.Calls[call] = o.variant(o.targets[call], make([]level, len(call.Args)))
	}
	if b.live == nil {
		return borrowed
	}
	w := &owner{
		optimiser: o, copy: c, vars: b.vars, live: b.live, result: deep, exits: map[*sema.Loop]*exit{},
		now: &state{levels: map[*sema.Var]level{}, empty: map[place]bool{}},
	}
	for i, v := range b.function.Formals {
		if c.levels[i] > borrowed {
			w.now.levels[v] = c.levels[i]
		}
	}
	w.value(b.function.Body)
	return w.result
}
