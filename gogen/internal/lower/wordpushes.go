package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop pushes, as collect does. It appends to the vector's words, and hands
// them back when it leaves:
//
//	itemsWords := items.Reserve(last - i + 1)
//	for ; i <= last; i++ {
//		...
//		itemsWords = append(itemsWords, residue)
//	}
//	items.Extend(itemsWords)
//
// The vector is out of date meanwhile, so the loop may make no other use of it, under any name. A push
// waits as a store does. If a test still follows one, only the words of finished iterations are handed back.

type wordPushes struct {
	growing  []*growingVector
	accessed []sema.Expr // the vectors that the loop reads, measures or stores into
}

// A growingVector is one that the loop pushes on.
type growingVector struct {
	source sema.Expr
	words  *ir.Var
	pushes []ir.Stmt
	steady int // how many of the pushes every iteration makes
}

func (w *wordLoop) isSamePlace(x, y sema.Expr) bool { return w.invariantKey(x) == w.invariantKey(y) }

func (w *wordLoop) noteAccess(vector sema.Expr) {
	if !slices.ContainsFunc(w.accessed, func(other sema.Expr) bool { return w.isSamePlace(vector, other) }) {
		w.accessed = append(w.accessed, vector)
	}
}

// push checks a push where it stands, and leaves it waiting.
func (w *wordLoop) push(x *sema.Call) {
	target, item := x.Args[0], x.Args[1]
	if !w.isInvariant(target) || item.Info().Never || !w.hasWord(item) || !w.usesRuntime(2) {
		w.giveUp()
		return
	}
	word := w.stored(w.value(item), repOf(item.Info().Types[0]))
	v := w.growingVector(target)
	push := setTo(v.words, pure(ir.Name{Name: "append"}, v.words, word))
	v.pushes, w.waiting = append(v.pushes, push), append(w.waiting, push)
	if w.depth == 0 {
		v.steady++
	}
}

func (w *wordLoop) growingVector(x sema.Expr) *growingVector {
	if i := slices.IndexFunc(w.growing, func(v *growingVector) bool { return w.isSamePlace(v.source, x) }); i >= 0 {
		return w.growing[i]
	}
	words := &ir.Var{Name: nameOf(x) + "-words", Type: sliceOf(ir.Name{Name: "int64"}), Made: true, Changes: true}
	w.growing = append(w.growing, &growingVector{source: x, words: words})
	return w.growing[len(w.growing)-1]
}

// maxGrowing bounds the vectors that one loop pushes on, since each may have to be compared with all the others.
const maxGrowing = 8

// requireDistinctVectors guards the loop x with tests that no vector which grows has a second name in it.
func (w *wordLoop) requireDistinctVectors(x *sema.Loop) {
	if w.unfit || len(w.growing) > maxGrowing {
		w.giveUp()
		return
	}
	others := slices.Clone(w.accessed)
	for _, v := range w.growing {
		if slices.ContainsFunc(w.accessed, func(other sema.Expr) bool { return w.isSamePlace(v.source, other) }) {
			w.giveUp()
			return
		}
		if w.isUnaliased(v.source, x) {
			continue
		}
		for _, other := range others {
			if !w.differInType(v.source, other) {
				w.guards = append(w.guards, w.binary(w.operand(v.source, vector), "!=", w.operand(other, vector)))
			}
		}
		others = append(others, v.source)
	}
}

// differInType reports whether two vectors are known to have elements of different types.
func (b *body) differInType(x, y sema.Expr) bool {
	j, k := b.plan.KindOf(x), b.plan.KindOf(y)
	return j != nil && k != nil && j.Params[0] != nil && k.Params[0] != nil && j.Params[0].Decl != k.Params[0].Decl
}

// isUnaliased reports whether x is a variable that is bound to a new vector, and first used in the loop.
func (b *body) isUnaliased(x sema.Expr, loop *sema.Loop) (unaliased bool) {
	read, ok := x.(*sema.VarRef)
	if !ok {
		return false
	}
	isNew, reached := false, false
	var visit func(sema.Expr) bool
	visit = func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Bind:
			isNew = isNew || x.Vars[0] == read.Var && optimise.MakesVector(x.Value)
		case *sema.VarRef:
			isNew = isNew && x.Var != read.Var
		case *sema.Loop:
			if x == loop {
				for _, init := range x.Inits {
					sema.Inspect(init, visit)
				}
				unaliased, reached = isNew, true
			}
			isNew = false // another loop may have this one inside it
		case *sema.Lambda, *sema.Delay:
			isNew = false
		}
		return !reached
	}
	sema.Inspect(b.fast.Function.Body, visit)
	return unaliased && !read.Var.Assigned && !read.Var.Stepped
}

// finishPushes writes the entry and the exit of each vector that grows.
func (w *wordLoop) finishPushes(exposed map[ir.Stmt]bool) {
	for _, v := range w.growing {
		target := w.operand(v.source, vector)
		start := &ir.Call{Func: dot(target, "Words"), Effect: ir.Observes}
		if count := w.tripCount(); count != nil && v.steady > 0 {
			if v.steady > 1 {
				count = &ir.Binary{X: count, Op: "*", Y: number(v.steady)}
			}
			start = &ir.Call{Func: dot(target, "Reserve"), Args: []ir.Expr{count}}
		}
		w.guards, w.enter = append(w.guards, pure(dot(target, "CanAppend"))), append(w.enter, defineAs(v.words, start))

		var finished ir.Expr = v.words
		if slices.ContainsFunc(v.pushes, func(push ir.Stmt) bool { return exposed[push] }) {
			length := &ir.Var{Name: nameOf(v.source) + "-length", Type: ir.Name{Name: "int"}, Made: true, Changes: true}
			w.enter = append(w.enter, defineAs(length, pure(ir.Name{Name: "len"}, v.words)))
			w.stmt.Body = append(w.stmt.Body, setTo(length, pure(ir.Name{Name: "len"}, v.words)))
			finished = &ir.Index{X: v.words, Index: &ir.Unary{Op: ":", X: length}}
		}
		w.exit = append(w.exit, &ir.Do{Call: &ir.Call{Func: dot(target, "Extend"), Args: []ir.Expr{finished}}})
	}
}

// tripCount returns how many iterations are left on entry, or nil if that is not known. It may have overflowed.
func (w *wordLoop) tripCount() ir.Expr {
	v := w.induction
	if v == nil || w.exits > 1 {
		return nil
	}
	last, ahead := splitOffset(v.last)
	if v.stride == 1 && last == number(0) {
		return w.binary(constantWord(ahead+1), "-", v.home)
	} else if v.stride == 1 {
		return offset(w.binary(last, "-", v.home), ahead+1)
	}
	distance := w.binary(v.last, "-", v.home)
	if v.stride < 0 {
		distance = w.exact(v.home, "-", v.last)
	}
	if step := v.stride * sign(v.stride); step > 1 {
		distance = &ir.Binary{X: distance, Op: "/", Y: constantWord(step)}
	}
	return offset(distance, 1)
}
