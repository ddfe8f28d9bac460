package lower

import (
	"math"
	"math/big"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// checked returns the first result of a call whose second says whether the round can go on.
func (w *wordLoop) checked(f ir.Expr, args ...ir.Expr) ir.Expr {
	result, ok := w.temp("w", counter).Var, w.temp("ok", boolean).Var
	w.emit(&ir.Define{Vars: []*ir.Var{result, ok}, Values: []ir.Expr{pure(f, args...)}})
	w.leaveIf(ir.Not(ok))
	return result
}

// wordLiteral returns an integer modulo 2^64, as a Go constant.
func wordLiteral(text string) ir.Expr {
	n, _ := new(big.Int).SetString(text, 10)
	return toWord(ir.Number(n.And(n, new(big.Int).SetUint64(math.MaxUint64)).String()))
}

func toWord(x ir.Expr) ir.Expr { return pure(ir.Name{Name: "uint64"}, x) }

func (w *wordLoop) valuesOf(list []sema.Expr) (words []ir.Expr) {
	for _, x := range list {
		words = append(words, w.value(x))
	}
	return words
}

// operation returns a word for each result of a call.
func (w *wordLoop) operation(x *sema.Call) []ir.Expr {
	op := optimise.PrimitiveOf(x)
	if op == nil || len(x.Args) == 0 {
		return []ir.Expr{w.giveUp()}
	}
	if word := w.ownOperation(x, op); word != nil {
		return []ir.Expr{word}
	}
	args, small := w.valuesOf(x.Args), op.Small
	switch {
	case w.unfit:
	case op.IsOperator():
		return []ir.Expr{w.operator(op.Name, args)} // of words or booleans, since nothing else gets this far
	case small.Operator != "":
		return []ir.Expr{w.binary(args[0], small.Operator, args[1])}
	case small.Builtin != "":
		return []ir.Expr{pure(ir.Name{Name: small.Builtin}, args...)}
	case small.Checked != "":
		return w.checkedResults(x.Types, w.rt(small.Checked), args)
	case small.Unchecked != "" || small.Itself:
		return w.unchecked(x, op, args)
	}
	return []ir.Expr{w.giveUp()}
}

// ownOperation returns the word for a primitive whose entry cannot say how to compute it, or else nil.
func (w *wordLoop) ownOperation(x *sema.Call, op *primitive.Primitive) ir.Expr {
	lowBit := func(comparison string) ir.Expr {
		return &ir.Binary{X: &ir.Binary{X: w.value(x.Args[0]), Op: "&", Y: number(1)}, Op: comparison, Y: number(0)}
	}
	switch op {
	case primitive.VectorRef:
		return w.element(x)
	case primitive.VectorLength:
		if w.isInvariant(x.Args[0]) {
			return pure(ir.Name{Name: "int64"}, pure(dot(w.operand(x.Args[0], vector), "Len")))
		}
	case primitive.IntToWord:
		if literal, ok := x.Args[0].(*sema.Literal); ok {
			return w.value(&sema.Literal{ExprInfo: x.ExprInfo, Text: literal.Text})
		}
		return toWord(w.value(x.Args[0]))
	case primitive.IntNeg:
		return w.checked(w.rt(primitive.IntSub.Small.Checked), number(0), w.value(x.Args[0]))
	case primitive.IntIsEven:
		return lowBit("==")
	case primitive.IntIsOdd:
		return lowBit("!=")
	}
	return nil
}

// checkedResults is checked for any number of results, of the given types.
func (w *wordLoop) checkedResults(types []sema.Type, f ir.Expr, args []ir.Expr) []ir.Expr {
	results, ok := w.resultWords(types), w.temp("ok", boolean).Var
	w.emit(&ir.Define{Vars: append(results, ok), Values: []ir.Expr{pure(f, args...)}})
	w.leaveIf(ir.Not(ok))
	return asExprs(results)
}

func (w *wordLoop) resultWords(types []sema.Type) (words []*ir.Var) {
	for _, t := range types {
		words = append(words, w.word("w", t))
	}
	return words
}

// unchecked tests the precondition of a primitive, and then calls a function that cannot fail.
func (w *wordLoop) unchecked(x *sema.Call, op *primitive.Primitive, args []ir.Expr) []ir.Expr {
	switch last := args[len(args)-1]; op.Small.Needs {
	case primitive.LastIsNonzero:
		w.leaveIf(&ir.Binary{X: last, Op: "==", Y: number(0)})
	case primitive.LastAboveFirst:
		w.leaveIf(&ir.Binary{X: last, Op: "<=", Y: args[0]})
	case primitive.LastIsBit:
		// A test between two additions would keep Go from chaining them through the carry flag.
		if !w.carries[last] {
			w.leaveIf(&ir.Binary{X: last, Op: ">", Y: number(1)})
		}
	}

	call := pure(w.rt(op.Small.Unchecked), args...)
	if op.Small.Itself {
		for i, arg := range x.Args {
			if repOf(arg.Info().Types[0]) == integer {
				args[i] = pure(w.rt("NewInt"), args[i])
			}
		}
		call = w.spell(op, frontend.Span{}, args...).(*ir.Call)
		call.Effect = ir.Pure
	}
	if len(x.Types) == 1 && op.Small.Itself && repOf(x.Types[0]) == integer {
		return []ir.Expr{pure(dot(call, "Small"))}
	} else if len(x.Types) == 1 {
		return []ir.Expr{call}
	}
	results := w.resultWords(x.Types)
	w.emit(&ir.Define{Vars: results, Values: []ir.Expr{call}})
	w.carries[results[1]] = op.Small.Needs == primitive.LastIsBit
	return asExprs(results)
}

func (w *wordLoop) reduced(x *optimise.Reduce) ir.Expr {
	if !w.isInvariant(x.Modulus) {
		return w.giveUp()
	}
	method, operands := reduction(x)
	return w.checked(dot(w.operand(x.Modulus, modulus), method+"Small"), w.valuesOf(operands)...)
}
