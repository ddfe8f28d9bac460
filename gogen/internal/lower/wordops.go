package lower

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file is how a word loop computes primitives.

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
	case op.IsOperator() && len(args) == 1: // of words or booleans, since nothing else gets this far
		return []ir.Expr{w.operator(op.Name, []ir.Expr{w.named(args[0], machineWord)})}
	case op.IsOperator():
		return []ir.Expr{w.infix(args[0], op.Name, args[1], machineWord)}
	case small.Operator != "":
		return []ir.Expr{w.infix(args[0], small.Operator, args[1], counter)}
	case small.Builtin != "":
		if isNumeral(args[1]) {
			args[0] = w.named(args[0], counter)
		}
		return []ir.Expr{pure(ir.Name{Name: small.Builtin}, args...)}
	case op == primitive.IntQuo || op == primitive.IntRem || op == primitive.IntMod && w.usesRuntime(2):
		return []ir.Expr{w.divided(op, args[0], args[1])}
	case small.Checked != "":
		if sum := w.safeSum(op, args); sum != nil {
			return []ir.Expr{sum}
		}
		if result := w.bounded(op, args); result != nil {
			return []ir.Expr{result}
		}
		return w.checked(small.Results, x.Types, pure(w.rt(small.Checked), args...))
	case small.Unchecked != "" || small.Itself:
		return w.unchecked(x, op, args)
	}
	return []ir.Expr{w.giveUp()}
}

// ownOperation returns the word for a primitive whose entry cannot say how to compute it, or else nil.
func (w *wordLoop) ownOperation(x *sema.Call, op *primitive.Primitive) ir.Expr {
	lowBit := func(comparison string) ir.Expr {
		return &ir.Binary{X: w.infix(w.value(x.Args[0]), "&", number(1), counter), Op: comparison, Y: number(0)}
	}
	switch op {
	case primitive.VectorRef:
		return w.element(x)
	case primitive.VectorLength:
		if v := x.Args[0]; w.isInvariant(v) {
			w.noteAccess(v)
			return w.withWidth(w.hoisted(w.invariantKey(v)+" length", w.temp(nameOf(v)+"-length", counter).Var, func() ir.Expr {
				return pure(ir.Name{Name: "int64"}, pure(dot(w.operand(v, vector), "Len")))
			}), lengthWidth)
		}
	case primitive.IntToWord:
		if literal, ok := x.Args[0].(*sema.Literal); ok {
			return wordLiteral(literal.Text)
		}
		return toWord(w.value(x.Args[0]))
	case primitive.IntNeg:
		operand := w.value(x.Args[0])
		if negation := w.negated(operand); negation != nil {
			return negation
		}
		return w.checked("negation", x.Types, pure(w.rt(primitive.IntSub.Small.Checked), number(0), operand))[0]
	case primitive.IntIsEven:
		return lowBit("==")
	case primitive.IntIsOdd:
		return lowBit("!=")
	}
	return nil
}

// safeSum returns a word plus or minus a constant, if range analysis shows that it fits. Otherwise it returns nil.
func (w *wordLoop) safeSum(op *primitive.Primitive, args []ir.Expr) ir.Expr {
	if op != primitive.IntAdd && op != primitive.IntSub {
		return nil
	}
	x, y := args[0], args[1]
	if op == primitive.IntAdd && isNumeral(x) {
		x, y = y, x
	}
	n, ok := modest(y)
	if !ok {
		return nil
	} else if op == primitive.IntSub {
		n = -n
	}
	return w.uncheckedOffset(x, n)
}

// checked returns the results of a call whose last says whether the others are right.
func (w *wordLoop) checked(roles string, types []sema.Type, call ir.Expr) []ir.Expr {
	return w.once(keyOf("", call), func() []ir.Expr { return w.check(w.resultsFor(roles, types), call) })
}

func (w *wordLoop) check(results []*ir.Var, call ir.Expr) []ir.Expr {
	fits := w.temp("fits", boolean).Var
	fits.Transient = true
	w.emit(&ir.Define{Vars: append(slices.Clip(results), fits), Values: []ir.Expr{call}})
	w.leaveIf(ir.Not(fits))
	return asExprs(results)
}

// resultsFor returns a variable for each type, named by the words of roles as far as they go.
func (w *wordLoop) resultsFor(roles string, types []sema.Type) (results []*ir.Var) {
	names := append(strings.Fields(roles), slices.Repeat([]string{"result"}, len(types))...)
	for i, t := range types {
		results = append(results, w.result(names[i], t))
	}
	return results
}

// unchecked tests the precondition of a primitive, and then calls a function that cannot fail.
func (w *wordLoop) unchecked(x *sema.Call, op *primitive.Primitive, args []ir.Expr) []ir.Expr {
	switch last := args[len(args)-1]; op.Small.Needs {
	case primitive.LastIsNonzero:
		if !isNumeral(last) || last == number(0) {
			w.leaveIf(w.infix(last, "==", number(0), machineWord))
		}
	case primitive.LastAboveFirst:
		w.leaveIf(w.infix(last, "<=", args[0], machineWord))
	case primitive.LastIsBit:
		// A test between two additions would keep Go from chaining them through the carry flag.
		if !w.isBit[last] && last != number(0) && last != number(1) {
			w.leaveIf(w.infix(last, ">", number(1), machineWord))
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
	return w.once(keyOf("", call), func() []ir.Expr {
		results := w.resultsFor(op.Small.Results, x.Types)
		w.emit(&ir.Define{Vars: results, Values: []ir.Expr{call}})
		w.isBit[results[1]] = op.Small.Needs == primitive.LastIsBit
		return asExprs(results)
	})
}

var reductionRoles = map[string]string{"Add": "sum", "Mul": "product", "Reduce": "residue"}

func (w *wordLoop) reduced(x *optimise.Reduce) ir.Expr {
	if !w.isInvariant(x.Modulus) {
		return w.giveUp()
	}
	method, operands := reduction(x)
	call := pure(dot(w.operand(x.Modulus, modulus), method+"Small"), w.valuesOf(operands)...)
	return w.withWidth(w.checked(reductionRoles[method], x.Types, call)[0], packableWidth)
}
