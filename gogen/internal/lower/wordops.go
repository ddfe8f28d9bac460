package lower

import (
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// The primitives that a word loop can do: by a Go operator, or by a function of the runtime that
// says whether the result is right.
var (
	wordOperators = map[string]string{
		"Int.Equal": "==", "Int.NotEqual": "!=", "Int.Less": "<", "Int.LessEqual": "<=", "Int.Greater": ">", "Int.GreaterEqual": ">=",
		"Int.And": "&", "Int.Or": "|", "Int.Xor": "^",
	}
	checkedOperations = map[string]string{
		"Int.Add": "AddSmall", "Int.Sub": "SubSmall", "Int.Mul": "MulSmall", "Int.Quo": "QuoSmall", "Int.Rem": "RemSmall", "Int.Mod": "ModSmall",
	}
)

// checked returns the first result of a call whose second says whether the round can go on.
func (w *wordLoop) checked(f ir.Expr, args ...ir.Expr) ir.Expr {
	result, ok := w.temp("w", counter).Var, w.temp("ok", boolean).Var
	w.emit(&ir.Define{Vars: []*ir.Var{result, ok}, Values: []ir.Expr{pure(f, args...)}})
	w.leaveIf(ir.Not(ok))
	return result
}

func (w *wordLoop) valuesOf(list []sema.Expr) (words []ir.Expr) {
	for _, x := range list {
		words = append(words, w.value(x))
	}
	return words
}

func (w *wordLoop) operation(x *sema.Call) ir.Expr {
	name := x.Proc.Primitive
	switch name {
	case "Vector.Ref":
		return w.element(x)
	case "Vector.Length":
		if w.isInvariant(x.Args[0]) {
			return pure(ir.Name{Name: "int64"}, pure(dot(w.operand(x.Args[0], vector), "Len")))
		}
	}
	if !strings.HasPrefix(name, "Int.") {
		return w.giveUp()
	}
	args := w.valuesOf(x.Args)
	switch {
	case wordOperators[name] != "":
		return &ir.Binary{X: args[0], Op: wordOperators[name], Y: args[1]}
	case checkedOperations[name] != "":
		return w.checked(w.rt(checkedOperations[name]), args...)
	case name == "Int.Neg":
		return w.checked(w.rt("SubSmall"), number(0), args[0])
	case name == "Int.Min" || name == "Int.Max":
		return pure(ir.Name{Name: strings.ToLower(name[len("Int."):])}, args...)
	case name == "Int.IsEven":
		return &ir.Binary{X: &ir.Binary{X: args[0], Op: "&", Y: number(1)}, Op: "==", Y: number(0)}
	case name == "Int.IsOdd":
		return &ir.Binary{X: &ir.Binary{X: args[0], Op: "&", Y: number(1)}, Op: "!=", Y: number(0)}
	}
	return w.giveUp()
}

func (w *wordLoop) reduced(x *optimise.Reduce) ir.Expr {
	if !w.isInvariant(x.Modulus) {
		return w.giveUp()
	}
	method, operands := reduction(x)
	return w.checked(dot(w.operand(x.Modulus, modulus), method+"Small"), w.valuesOf(operands)...)
}

// Bounds, in bits, on what an index is computed from and on any step of the computation.
const (
	narrowBits = 30
	wordBits   = 62
)

var indexOperators = map[string]string{"Int.Add": "+", "Int.Sub": "-", "Int.Mul": "*"}

// indexBits returns a bound on sums and products of narrow numbers.
func indexBits(x sema.Expr) int {
	call, ok := x.(*sema.Call)
	switch {
	case !ok || indexOperators[call.Proc.Primitive] == "":
		return narrowBits
	case call.Proc.Primitive == "Int.Mul":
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
	if call, ok := x.(*sema.Call); ok && indexOperators[call.Proc.Primitive] != "" {
		return &ir.Binary{X: w.narrow(call.Args[0]), Op: indexOperators[call.Proc.Primitive], Y: w.narrow(call.Args[1])}
	}
	word := w.value(x)
	if w.isInvariant(x) && !w.unfit {
		w.narrowed = append(w.narrowed, word)
	} else {
		w.leaveIf(ir.Not(pure(w.rt("IsNarrow"), word)))
	}
	return word
}

// packed returns the words of a vector, which are none if it is not packed or, for a store, is read-only.
func (w *wordLoop) packed(x, elem sema.Expr, method string) ir.Expr {
	if held := repOf(elem.Info().Types[0]); !w.isInvariant(x) || held != integer && held != boolean && !w.isPlainNumber(elem) {
		return w.giveUp()
	}
	words := &ir.Var{Name: "words", Made: true}
	w.enter = append(w.enter, defineAs(words, pure(dot(w.operand(x, vector), method))))
	return words
}

func (w *wordLoop) element(x *sema.Call) ir.Expr {
	if w.stored {
		return w.giveUp()
	}
	word := w.checked(w.rt("SmallAt"), w.packed(x.Args[0], x, "Words"), w.index(x.Args[1]))
	if repOf(x.Types[0]) == boolean {
		return &ir.Binary{X: word, Op: "!=", Y: number(0)}
	}
	return word
}

// setElement checks a store where it stands, and makes it when the round has ended.
func (w *wordLoop) setElement(x *sema.Call) {
	words, args := w.packed(x.Args[0], x.Args[2], "WritableWords"), []ir.Expr{w.index(x.Args[1]), w.value(x.Args[2])}
	if repOf(x.Args[2].Info().Types[0]) == boolean {
		args[1] = pure(w.rt("SmallBool"), args[1])
	}
	w.leaveIf(ir.Not(pure(w.rt("CanStoreSmall"), words, args[0], args[1])))
	pending, index, word := w.temp("stores", boolean).Var, w.temp("index", counter).Var, w.temp("item", counter).Var
	for _, v := range []*ir.Var{pending, index, word} {
		w.begin = append(w.begin, &ir.Define{Vars: []*ir.Var{v}})
	}
	w.emit(&ir.Assign{Places: []ir.Expr{pending, index, word}, Values: []ir.Expr{ir.True, args[0], args[1]}})
	w.commit, w.stored = append(w.commit, &ir.If{Cond: pending, Then: []ir.Stmt{setTo(&ir.Index{X: words, Index: index}, word)}}), true
}
