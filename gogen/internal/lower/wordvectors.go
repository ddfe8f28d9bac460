package lower

import (
	"math"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop reads and checks packed vectors.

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

// index is value for a position in a vector. The numbers in one are narrow in any iteration that
// succeeds, so checking those, once each, saves checking every operation.
func (w *wordLoop) index(x sema.Expr) ir.Expr {
	// A sum with a small constant that overflows is too far from 0 to be in range, so it needs no check.
	if from, n := splitConstant(x); n != 0 {
		index := w.index(from)
		if !isModest(index) {
			index = w.named(index, counter)
		}
		return offset(index, n)
	}
	if bits := indexBits(x); bits == narrowBits || bits > wordBits {
		return w.value(x)
	}
	return w.narrow(x)
}

func (w *wordLoop) narrow(x sema.Expr) ir.Expr {
	if call, ok := x.(*sema.Call); ok && wrappingOperator(x) != "" {
		return w.exact(w.narrow(call.Args[0]), wrappingOperator(x), w.narrow(call.Args[1]))
	}
	word := w.value(x)
	if !isModest(word) {
		word = w.named(word, counter)
		w.requireNarrow(word)
	}
	return word
}

// position returns an index that Go will accept on any machine.
func (w *wordLoop) position(x sema.Expr) ir.Expr {
	index := w.index(x)
	if n, ok := modest(index); ok && n >= 0 {
		return index
	}
	return w.named(index, counter)
}

// hasWord reports whether a packed vector can hold x in a way that the loop knows.
func (w *wordLoop) hasWord(x sema.Expr) bool {
	held := repOf(x.Info().Types[0])
	return held == integer || held == boolean || held == machineWord || w.isNumber(x)
}

// packed returns the words of a vector, which are none if it is not packed, or is read-only and the
// loop stores into it.
func (w *wordLoop) packed(x, elem sema.Expr) ir.Expr {
	if !w.isInvariant(x) || !w.hasWord(elem) {
		return w.giveUp()
	}
	w.noteAccess(x)
	key, method := w.invariantKey(x), "Words"
	if slices.ContainsFunc(w.written, func(other sema.Expr) bool { return w.invariantKey(other) == key }) {
		method = "WritableWords"
	}
	return w.hoisted(key, &ir.Var{Name: nameOf(x) + "-words", Made: true}, func() ir.Expr { return pure(dot(w.operand(x, vector), method)) })
}

// requireInRange leaves unless words has an element at index. An access that may not happen is
// tested where it stands, since its condition may be what keeps it in range.
func (w *wordLoop) requireInRange(words, index ir.Expr) {
	inRange := func(index ir.Expr) ir.Expr { return pure(w.rt("InRange"), words, index) }
	test := ir.Not(inRange(index))
	if w.depth == 0 && w.requireThroughout(index, inRange) {
		w.learn(keyOf(leftIf, test))
	}
	w.leaveIf(test)
}

// requirePacked leaves unless an element exists and is held in its word. No store of a word loop changes that.
func (w *wordLoop) requirePacked(words, index ir.Expr) {
	test := pure(w.rt("CanStoreSmall"), words, index, number(0))
	if w.usesRuntime(2) {
		test = pure(w.rt("HasSmall"), words, index)
	}
	w.leaveIf(ir.Not(test))
}

// usesRuntime reports whether the loop may use what a format version added, and if so notes that it does.
func (w *wordLoop) usesRuntime(version int) bool {
	if w.module.versions.Runtime != 0 && w.module.versions.Runtime < version {
		return false
	}
	w.version = max(w.version, version)
	return true
}

func (w *wordLoop) element(x *sema.Call) ir.Expr {
	held := repOf(x.Types[0])
	words, index := w.packed(x.Args[0], x), w.position(x.Args[1])
	// Any vector may be this one under another name, so a read waits for every store before it.
	word := w.once(keyOf(w.storeCount, words, index), func() []ir.Expr {
		item := w.result(nameOf(x.Args[0])+"-item", x.Types[0])
		if held == machineWord {
			w.requireInRange(words, index)
			w.flushStores()
			return []ir.Expr{w.kept(item, toWord(&ir.Index{X: words, Index: index}))}
		}
		if held == boolean {
			item = w.temp(item.Name, counter).Var
		}
		w.requirePacked(words, index)
		w.flushStores()
		return []ir.Expr{w.withWidth(w.kept(item, &ir.Index{X: words, Index: index}), packableWidth)}
	})[0]
	if held == boolean {
		return &ir.Binary{X: word, Op: "!=", Y: number(0)}
	}
	return word
}

// setElement checks a store where it stands, and leaves it waiting.
func (w *wordLoop) setElement(x *sema.Call) {
	words, index, word := w.packed(x.Args[0], x.Args[2]), w.position(x.Args[1]), w.value(x.Args[2])
	held := repOf(x.Args[2].Info().Types[0])
	if held == machineWord {
		w.requireInRange(words, index)
	} else {
		w.requirePacked(words, index)
	}
	w.store(&ir.Index{X: words, Index: index}, w.stored(word, held))
}

// stored returns the int64 that stands for x in a vector, and leaves if there is none.
func (w *wordLoop) stored(x ir.Expr, held rep) ir.Expr {
	switch {
	case held == boolean:
		return pure(w.rt("SmallBool"), x)
	case held == machineWord:
		return fromWord(x)
	case w.isPackable(x):
	case w.usesRuntime(2):
		w.leaveIf(ir.Not(pure(w.rt("IsPackable"), x)))
	default:
		w.leaveIf(w.infix(x, "==", constantWord(math.MinInt64), counter))
	}
	return x
}
