package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// A loop whose counter is declared just before it, and stepped last in its body, takes both into its header.
//
//	i := 0
//	for i < len(v) {      →    for i := range v {
//		use(v[i])                  use(v[i])
//		i++                    }
//	}

func countLoops(stmts []ir.Stmt) []ir.Stmt {
	for i := 0; i < len(stmts); i++ {
		for _, block := range ir.Blocks(stmts[i]) {
			*block = countLoops(*block)
		}
		loop, ok := stmts[i].(*ir.For)
		if !ok {
			continue
		}
		if at := counterOf(loop, stmts[:i], stmts[i+1:]); at >= 0 {
			last := len(loop.Body) - 1
			loop.Init, loop.Post, loop.Body = stmts[at].(*ir.Define), loop.Body[last].(*ir.Assign), loop.Body[:last]
			loop.Above = slices.Concat(loop.Init.Above, loop.Above)
			asRange(loop)
			stmts, i = slices.Delete(stmts, at, at+1), i-1
		}
	}
	return stmts
}

// counterOf returns the place among the statements before a loop of the one that declares its counter, or -1.
func counterOf(loop *ir.For, before, after []ir.Stmt) int {
	if loop.Cond == nil || loop.Init != nil || loop.Post != nil || len(loop.Body) < 2 || ir.Branches(loop.Body, loop, true) {
		return -1
	}
	step, ok := loop.Body[len(loop.Body)-1].(*ir.Assign)
	if !ok || len(step.Places) != 1 || len(ir.Stores(step)) != 1 {
		return -1
	}
	counter := ir.Stores(step)[0]
	free, _ := ir.FreeVars(loop.Body)
	used, _ := ir.FreeVars([]ir.Stmt{step})
	if counter.Shared || mentions(counter, after...) > 0 || mentions(counter, &ir.If{Cond: loop.Cond}) == 0 ||
		slices.ContainsFunc(used, func(v *ir.Var) bool { return !slices.Contains(free, v) }) {
		return -1
	}
	for at, s := range slices.Backward(before) {
		define, ok := s.(*ir.Define)
		if !ok || len(define.Vars) != 1 {
			break
		} else if define.Vars[0] == counter && len(define.Values) == 1 && (at == len(before)-1 || ir.EffectsOf(define).Droppable()) {
			return at
		} else if mentions(counter, s) > 0 || !ir.EffectsOf(define).Droppable() {
			break
		}
	}
	return -1
}

// isSimpleValue reports whether x has no index in it, which the effects of an expression do not count as a read.
func isSimpleValue(x ir.Expr) bool {
	return !ir.Contains([]ir.Stmt{&ir.Return{Values: []ir.Expr{x}}}, func(node any) bool { _, isIndex := node.(*ir.Index); return isIndex })
}

// asRange writes a loop from 0 by 1 to a fixed limit with range.
func asRange(loop *ir.For) {
	counter := loop.Init.Vars[0]
	test, isTest := loop.Cond.(*ir.Binary)
	step, isStep := loop.Post.Values[0].(*ir.Binary)
	if _, assigned := ir.FreeVars(loop.Body); !isTest || !isStep || assigned[counter] || loop.Init.Values[0] != ir.Expr(ir.Number("0")) ||
		step.X != ir.Expr(counter) || step.Op != "+" || step.Y != ir.Expr(ir.Number("1")) || test.X != ir.Expr(counter) || test.Op != "<" ||
		!ir.EffectsOf(test.Y).None() || !isSimpleValue(test.Y) {
		return
	}
	loop.Range = test.Y
	if length, ok := test.Y.(*ir.Call); ok && length.Func == ir.Expr(ir.Name{Name: "len"}) {
		loop.Range = length.Args[0]
		if first, ok := loop.Body[0].(*ir.Define); ok && len(first.Values) == 1 && ir.Alike(first.Values[0], &ir.Index{X: loop.Range, Index: counter}) {
			loop.Item, loop.Body = first.Vars[0], loop.Body[1:]
		}
	}
	loop.Init, loop.Cond, loop.Post = nil, nil, nil
	if mentions(counter, loop.Body...) > 0 {
		loop.Each = counter
	}
}
