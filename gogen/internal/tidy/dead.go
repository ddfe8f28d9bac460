package tidy

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// NEWSPEAK has no variable without a value, so a first value is often never read. Linters object
// to that in Go.

type varSet map[*ir.Var]bool

// A deadStores finds the values of one function that no path needs. A value that only goes into
// such values is one of them.
type deadStores struct {
	tracked varSet
	loops   map[*ir.For]*loopNeeds
	// grew is set by a pass that finds a loop to need more. The pass after the last such one may drop.
	grew, drops bool
}

// A loopNeeds holds the variables that may be read from three places in a loop.
type loopNeeds struct{ atTest, atContinue, atBreak varSet }

// dropDeadStores keeps only the effects of those values.
func dropDeadStores(f *ir.Func) {
	d := &deadStores{tracked: varSet{}, loops: map[*ir.For]*loopNeeds{}}
	var escaped, stored []*ir.Var
	for _, v := range f.Params {
		d.tracked[v] = true
	}
	ir.WalkAll(f.Body, func(node any) bool {
		switch n := node.(type) {
		case *ir.Func:
			free, _ := ir.FreeVars(n.Body)
			escaped = append(escaped, free...)
			return false
		case *ir.Unary:
			escaped = append(escaped, ir.Stores(n)...)
		case *ir.Assign:
			stored = append(stored, ir.Stores(n)...)
		case *ir.Define:
			for _, v := range n.Vars {
				if v != nil && v.Type != nil {
					d.tracked[v] = true
				}
			}
		}
		return true
	})
	for _, v := range escaped {
		delete(d.tracked, v)
	}
	if !slices.ContainsFunc(stored, func(v *ir.Var) bool { return d.tracked[v] }) {
		return
	}
	for d.grew = true; d.grew; {
		d.grew = false
		d.block(f.Body, varSet{})
	}
	d.drops = true
	f.Body = d.block(f.Body, varSet{})
}

// pass changes live from what is read after node, which has no blocks, to what is read from its start.
func (d *deadStores) pass(live varSet, node any) {
	reads := []any{node}
	for _, v := range ir.Declared(node) {
		delete(live, v)
	}
	if store, ok := node.(*ir.Assign); ok {
		reads = nil
		for i, x := range slices.Concat(store.Places, store.Values) {
			if v, isVar := x.(*ir.Var); isVar && i < len(store.Places) {
				delete(live, v)
			} else {
				reads = append(reads, x)
			}
		}
	}
	for _, read := range reads {
		ir.Walk(read, func(node any) bool {
			if v, ok := node.(*ir.Var); ok && d.tracked[v] {
				live[v] = true
			}
			return true
		})
	}
}

// block works backwards, as pass does. It returns what is left of stmts.
func (d *deadStores) block(stmts []ir.Stmt, live varSet) (result []ir.Stmt) {
	for _, s := range slices.Backward(stmts) {
		for _, kept := range slices.Backward(d.needed(s, live)) {
			d.statement(kept, live)
			result = append(result, kept)
		}
	}
	if !d.drops {
		return stmts
	}
	slices.Reverse(result)
	return result
}

// needed returns s without its stores into variables that are not live. It leaves s as it is.
func (d *deadStores) needed(s ir.Stmt, live varSet) []ir.Stmt {
	dead := varSet{}
	for _, v := range append(ir.Stores(s), ir.Declared(s)...) {
		if d.tracked[v] && !live[v] {
			dead[v] = true
		}
	}
	if len(dead) == 0 {
		return []ir.Stmt{s}
	}
	switch s := s.(type) {
	case *ir.Define:
		if s.Values == nil {
			break
		}
		kept := defineWithout(&ir.Define{Origin: s.Origin, Vars: slices.Clone(s.Vars), Values: slices.Clone(s.Values)}, dead)
		for _, v := range s.Vars {
			if dead[v] {
				kept = append(kept, &ir.Define{Origin: s.Origin, Vars: []*ir.Var{v}})
			}
		}
		return kept
	case *ir.Assign:
		rest := &ir.Assign{Origin: s.Origin, Places: slices.Clone(s.Places), Values: slices.Clone(s.Values)}
		if blankOut(rest, dead) {
			return discardAll(s.Origin, len(s.Places), s.Values)
		} else if !dropSelfAssignments(rest) {
			return nil
		}
		return []ir.Stmt{rest}
	}
	return []ir.Stmt{s}
}

func (d *deadStores) statement(s ir.Stmt, live varSet) {
	switch s := s.(type) {
	case *ir.Return:
		clear(live)
		d.pass(live, s)
	case *ir.Branch:
		clear(live)
		if needs := d.loops[s.Loop]; s.Continue {
			maps.Copy(live, needs.atContinue)
		} else {
			maps.Copy(live, needs.atBreak)
		}
	case *ir.For:
		d.loop(s, live)
	case *ir.If:
		d.branches(s, live)
		d.pass(live, s.Cond)
		if s.Init != nil {
			d.pass(live, s.Init)
		}
	case *ir.Switch:
		d.branches(s, live) // which cover everything, since one is the default
		d.pass(live, s.Tag)
	default:
		d.pass(live, s)
	}
}

func (d *deadStores) branches(s ir.Stmt, live varSet) {
	after := maps.Clone(live)
	clear(live)
	for _, block := range ir.Blocks(s) {
		own := maps.Clone(after)
		*block = d.block(*block, own)
		maps.Copy(live, own)
	}
}

// loop goes through one round, which ends with what the last pass found the next to need.
func (d *deadStores) loop(s *ir.For, live varSet) {
	if d.loops[s] == nil {
		d.loops[s] = &loopNeeds{atTest: varSet{}}
	}
	needs := d.loops[s]
	needs.atBreak, needs.atContinue = maps.Clone(live), maps.Clone(needs.atTest)
	if s.Post != nil {
		d.pass(needs.atContinue, s.Post)
	}
	clear(live)
	maps.Copy(live, needs.atContinue)
	s.Body = d.block(s.Body, live)
	if s.Cond != nil || s.Range != nil {
		maps.Copy(live, needs.atBreak)
	}
	if s.Cond != nil {
		d.pass(live, s.Cond)
	}
	before := len(needs.atTest)
	maps.Copy(needs.atTest, live)
	d.grew = d.grew || len(needs.atTest) > before
	if s.Range != nil {
		d.pass(live, s.Range)
	}
	if s.Init != nil {
		d.pass(live, s.Init)
	}
}
