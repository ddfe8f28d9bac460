package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file lowers if, and, and or within a word loop.

// chosen returns the values of an if.
func (w *wordLoop) chosen(x *sema.If) (words []ir.Expr) {
	if isNever(x.Then) || isNever(x.Else) {
		w.choose(x, func(branch sema.Expr) { words = w.values(branch) })
		return words
	}
	if isSelection(x) {
		return []ir.Expr{w.selected(x)}
	}
	for _, t := range x.Types {
		result := w.result(w.roleOf(x, "choice"), t)
		w.emit(&ir.Define{Vars: []*ir.Var{result}})
		words = append(words, result)
	}
	widths := make([]int, len(words))
	var deliver func(sema.Expr)
	deliver = func(branch sema.Expr) {
		if inner, ok := branch.(*sema.If); ok && !inner.Never && !isSelection(inner) {
			w.choose(inner, deliver)
			return
		}
		values := w.values(branch)
		w.emit(&ir.Assign{Places: slices.Clone(words), Values: values})
		for i := range widths {
			widths[i] = max(widths[i], w.widthOf(values[i]))
		}
	}
	w.choose(x, deliver)
	for i, word := range words {
		w.withWidth(word, widths[i])
	}
	return words
}

func isSelection(x *sema.If) bool {
	return len(x.Types) == 1 && isSumOfPlaces(x.Then) && isSumOfPlaces(x.Else)
}

// selected computes both branches and then picks one, which Go does without a jump. Such a choice, as in
// subtracting a modulus, is often a toss-up. If the other branch overflows, the ordinary code sorts it out.
func (w *wordLoop) selected(x *sema.If) ir.Expr {
	cond, then, otherwise := w.value(x.Cond), w.value(x.Then), w.value(x.Else)
	result := w.result(w.roleOf(x, "choice"), x.Types[0])
	w.emit(defineAs(result, otherwise), &ir.If{Cond: cond, Then: []ir.Stmt{setTo(result, then)}})
	return w.withWidth(result, max(w.widthOf(then), w.widthOf(otherwise)))
}

// isSumOfPlaces reports whether x is at most one sum or difference of integers that are at hand.
func isSumOfPlaces(x sema.Expr) bool {
	isAtHand := func(x sema.Expr) bool {
		switch x.(type) {
		case *sema.Literal, *sema.VarRef, *sema.ParamRef:
			return repOf(x.Info().Types[0]) == integer
		}
		return false
	}
	if op := optimise.PrimitiveOf(x); op == primitive.IntAdd || op == primitive.IntSub {
		operands := x.(*sema.Call).Args
		return isAtHand(operands[0]) && isAtHand(operands[1])
	}
	return isAtHand(x)
}

func isNever(x sema.Expr) bool { return x != nil && x.Info().Never }

// choose lowers an if. A branch that never comes back is left to the ordinary code.
func (w *wordLoop) choose(x *sema.If, deliver func(sema.Expr)) {
	if isNever(x.Then) && isNever(x.Else) {
		w.emit(&ir.Branch{Loop: w.stmt})
		return
	}
	cond := w.value(x.Cond)
	switch {
	case isNever(x.Then):
		w.leaveIf(cond)
		deliver(x.Else)
	case isNever(x.Else):
		w.leaveIf(negate(cond))
		deliver(x.Then)
	default:
		w.prepareBranches(x.Then, x.Else)
		w.emit(&ir.If{Cond: cond, Then: w.branch(func() { deliver(x.Then) }), Else: w.branch(func() { deliver(x.Else) })})
	}
}

// prepareBranches does what cannot wait until inside code that may not run: it gives shadows to
// the variables that the code assigns, and makes the waiting stores that it could see.
func (w *wordLoop) prepareBranches(branches ...sema.Expr) {
	if w.depth > 0 {
		w.flushStores() // the outermost branch has seen to the shadows
		return
	}
	for _, branch := range branches {
		sema.Inspect(branch, func(x sema.Expr) bool {
			if store, ok := x.(*sema.Assign); ok {
				w.shadowPlaces(store)
			} else if op := optimise.PrimitiveOf(x); op == primitive.VectorRef || op == primitive.VectorSet || op == primitive.VectorPush {
				w.flushStores()
			}
			return !isNever(x)
		})
	}
}

// branch returns the statements that write emits, as code that may not run.
func (w *wordLoop) branch(write func()) []ir.Stmt {
	known, waiting := len(w.learnt), w.waiting
	w.depth, w.waiting = w.depth+1, nil
	stmts := w.block(func() {
		write()
		w.flushStores()
	})
	w.depth, w.waiting = w.depth-1, waiting
	w.forgetAfter(known)
	return stmts
}

func (w *wordLoop) shortCircuit(x *sema.Logical) ir.Expr {
	op, name := "||", "either"
	if x.IsAnd {
		op, name = "&&", "both"
	}
	first := w.value(x.Exprs[0])
	w.prepareBranches(x.Exprs[1:]...)
	var result *ir.Var
	for _, next := range x.Exprs[1:] {
		var second ir.Expr
		before := w.branch(func() { second = w.value(next) })
		if result == nil && before == nil && canJoin(first, second) {
			first = w.binary(first, op, second)
			continue
		}
		if result == nil {
			result = w.result(name, x.Types[0])
			w.emit(defineAs(result, first))
			first = result
		}
		undecided := first
		if !x.IsAnd {
			undecided = ir.Not(first)
		}
		w.emit(&ir.If{Cond: undecided, Then: append(before, setTo(result, second))})
	}
	return first
}

// canJoin reports whether go vet accepts two tests in one condition, whatever they compare.
func canJoin(x, y ir.Expr) bool {
	hasOp := func(test ir.Expr, ops ...string) bool {
		binary, ok := test.(*ir.Binary)
		return ok && slices.Contains(ops, binary.Op)
	}
	return !hasOp(x, "&&", "||") && !hasOp(y, "&&", "||") && !(hasOp(x, "==", "!=") && hasOp(y, "==", "!="))
}
