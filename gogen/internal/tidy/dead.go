package tidy

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// NEWSPEAK has no variable without a value, so a first value is often never read. Linters object
// to that in Go.

type varSet map[*ir.Var]bool

// A deadStores finds the values of one function that no path reads.
type deadStores struct {
	tracked varSet
	atLoop  map[*ir.For]varSet // what may be read after a round starts, or the loop ends
}

// dropDeadStores keeps only the effects of those values.
func dropDeadStores(f *ir.Func) {
	d := deadStores{varSet{}, map[*ir.For]varSet{}}
	var escaped []*ir.Var
	ir.WalkAll(f.Body, func(node any) bool {
		switch n := node.(type) {
		case *ir.Func:
			free, _ := ir.FreeVars(n.Body)
			escaped = append(escaped, free...)
			return false
		case *ir.Unary:
			escaped = append(escaped, ir.Stores(n)...)
		case *ir.Define:
			for _, v := range n.Vars {
				if v != nil && v.Changes && v.Type != nil {
					d.tracked[v] = true
				}
			}
		}
		return true
	})
	for _, v := range escaped {
		delete(d.tracked, v)
	}
	if len(d.tracked) > 0 {
		f.Body = d.block(f.Body, varSet{})
	}
}

// addReads adds to live what node reads.
func (d deadStores) addReads(live varSet, node any) {
	ir.Walk(node, func(node any) bool {
		if v, ok := node.(*ir.Var); ok && d.tracked[v] {
			live[v] = true
		}
		store, ok := node.(*ir.Assign)
		if !ok {
			return true
		}
		for i, x := range slices.Concat(store.Places, store.Values) {
			if _, isVar := x.(*ir.Var); !isVar || i >= len(store.Places) {
				d.addReads(live, x)
			}
		}
		return false
	})
}

// block works backwards. It changes live from what is read after stmts to what is read from their start.
func (d deadStores) block(stmts []ir.Stmt, live varSet) (result []ir.Stmt) {
	for _, s := range slices.Backward(stmts) {
		kept := d.statement(s, live)
		slices.Reverse(kept)
		result = append(result, kept...)
	}
	slices.Reverse(result)
	return result
}

func (d deadStores) statement(s ir.Stmt, live varSet) []ir.Stmt {
	kept := []ir.Stmt{s}
	switch s := s.(type) {
	case *ir.Define:
		if v := s.Vars[0]; len(s.Vars) == 1 && s.Values != nil && d.tracked[v] && !live[v] {
			kept = append(Discard(s.Origin, s.Values[0]), &ir.Define{Origin: s.Origin, Vars: s.Vars})
		}
		for _, v := range s.Vars {
			delete(live, v)
		}
	case *ir.Assign:
		dead := varSet{}
		for _, v := range ir.Stores(s) {
			dead[v] = d.tracked[v] && !live[v]
			delete(live, v)
		}
		if blankOut(s, dead) {
			kept = discardAll(s.Origin, s.Values)
		}
	case *ir.Return:
		clear(live)
	case *ir.Branch:
		maps.Copy(live, d.atLoop[s.Loop])
	case *ir.For:
		d.loop(s, live)
		return kept
	case *ir.If:
		if d.branches(s, live); s.Init != nil {
			d.addReads(live, s.Init)
		}
		d.addReads(live, s.Cond)
		return kept
	case *ir.Switch:
		d.branches(s, live) // which cover everything, since one is the default
		d.addReads(live, s.Tag)
		return kept
	}
	for _, each := range kept {
		d.addReads(live, each)
	}
	return kept
}

func (d deadStores) branches(s ir.Stmt, live varSet) {
	after := maps.Clone(live)
	clear(live)
	for _, block := range ir.Blocks(s) {
		own := maps.Clone(after)
		*block = d.block(*block, own)
		maps.Copy(live, own)
	}
}

func (d deadStores) loop(s *ir.For, live varSet) {
	d.addReads(live, s)
	ir.WalkAll(s.Body, func(node any) bool {
		for _, v := range ir.Declared(node) {
			delete(live, v) // each round has its own
		}
		return true
	})
	d.atLoop[s] = maps.Clone(live)
	s.Body = d.block(s.Body, maps.Clone(live))
}
