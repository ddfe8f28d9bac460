package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop reads and writes packed vectors.

// Bounds, in bits, on what an index is computed from and on any step of the computation.
const (
	narrowBits = 30
	wordBits   = 62
)

// wrappingOperator returns the Go operator for x, if it is a call that has one for narrow operands.
func wrappingOperator(x sema.Expr) string {
	if op := optimise.PrimitiveOf(x); op != nil {
		return op.Small.Wrapping
	}
	return ""
}

// indexBits returns a bound on sums and products of narrow numbers.
func indexBits(x sema.Expr) int {
	if wrappingOperator(x) == "" {
		return narrowBits
	}
	call := x.(*sema.Call)
	if optimise.PrimitiveOf(x) == primitive.IntMul {
		return indexBits(call.Args[0]) + indexBits(call.Args[1])
	}
	return max(indexBits(call.Args[0]), indexBits(call.Args[1])) + 1
}

// index is value for a position in a vector. The numbers in one are narrow in any round that
// succeeds, so checking those, once each, saves checking every operation.
func (w *wordLoop) index(x sema.Expr) ir.Expr {
	if bits := indexBits(x); bits == narrowBits || bits > wordBits {
		return w.value(x)
	}
	return w.narrow(x)
}

func (w *wordLoop) narrow(x sema.Expr) ir.Expr {
	if call, ok := x.(*sema.Call); ok && wrappingOperator(x) != "" {
		return &ir.Binary{X: w.narrow(call.Args[0]), Op: wrappingOperator(x), Y: w.narrow(call.Args[1])}
	}
	word := w.value(x)
	if w.isInvariant(x) && !w.unfit {
		w.narrowed = append(w.narrowed, word)
	} else {
		w.leaveIf(ir.Not(pure(w.rt("IsNarrow"), word)))
	}
	return word
}

// packed returns the words of a vector, which are none if it is not packed, or is read-only and the
// loop stores into it.
func (w *wordLoop) packed(x, elem sema.Expr) ir.Expr {
	if held := repOf(elem.Info().Types[0]); !w.isInvariant(x) || held != integer && held != boolean && held != machineWord && !w.isNumber(elem) {
		return w.giveUp()
	}
	key, method := w.invariantKey(x), "Words"
	if slices.ContainsFunc(w.written, func(other sema.Expr) bool { return w.invariantKey(other) == key }) {
		method = "WritableWords"
	}
	return w.hoisted(key, &ir.Var{Name: "words", Made: true}, func() ir.Expr { return pure(dot(w.operand(x, vector), method)) })
}

// A waitingStore is made when the round has ended, if it is pending.
type waitingStore struct {
	pending *ir.Var
	cell    ir.Expr
}

func (w *wordLoop) element(x *sema.Call) ir.Expr {
	held := repOf(x.Types[0])
	words, index := w.packed(x.Args[0], x), w.temp("index", counter).Var
	w.emit(defineAs(index, w.index(x.Args[1])))
	var word ir.Expr
	if held == machineWord {
		w.leaveIf(ir.Not(pure(w.rt("InRange"), words, index)))
		word = w.temp("w", machineWord).Var
		w.emit(defineAs(word.(*ir.Var), toWord(&ir.Index{X: words, Index: index})))
	} else {
		word = w.checked(w.rt("SmallAt"), words, index)
	}
	for _, store := range w.waiting {
		// This read would miss the store.
		same := &ir.Binary{X: addressOf(store.cell), Op: "==", Y: addressOf(&ir.Index{X: words, Index: index})}
		w.leaveIf(&ir.Binary{X: store.pending, Op: "&&", Y: same})
	}
	if held == boolean {
		return &ir.Binary{X: word, Op: "!=", Y: number(0)}
	}
	return word
}

// setElement checks a store where it stands, and makes it when the round has ended.
func (w *wordLoop) setElement(x *sema.Call) {
	words, args := w.packed(x.Args[0], x.Args[2]), []ir.Expr{w.index(x.Args[1]), w.value(x.Args[2])}
	held := repOf(x.Args[2].Info().Types[0])
	if held == boolean {
		args[1] = pure(w.rt("SmallBool"), args[1])
	}
	if held == machineWord {
		args[1] = pure(ir.Name{Name: "int64"}, args[1])
		w.leaveIf(ir.Not(pure(w.rt("InRange"), words, args[0])))
	} else {
		w.leaveIf(ir.Not(pure(w.rt("CanStoreSmall"), words, args[0], args[1])))
	}
	pending, index, word := w.temp("stores", boolean).Var, w.temp("index", counter).Var, w.temp("item", counter).Var
	for _, v := range []*ir.Var{pending, index, word} {
		w.begin = append(w.begin, &ir.Define{Vars: []*ir.Var{v}})
	}
	w.emit(&ir.Assign{Places: []ir.Expr{pending, index, word}, Values: []ir.Expr{ir.True, args[0], args[1]}})
	cell := &ir.Index{X: words, Index: index}
	w.commit, w.waiting = append(w.commit, &ir.If{Cond: pending, Then: []ir.Stmt{setTo(cell, word)}}), append(w.waiting, waitingStore{pending, cell})
}
