package lower

import (
	"go/token"
	"math"
	"math/big"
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
		"Int.Abs": "AbsSmall", "Int.Shift": "ShiftSmall", "IntFromUint64": "WordToSmall",
	}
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

func (w *wordLoop) operation(x *sema.Call) ir.Expr {
	name := x.Proc.Primitive
	switch name {
	case "Vector.Ref":
		return w.element(x)
	case "Vector.Length":
		if w.isInvariant(x.Args[0]) {
			return pure(ir.Name{Name: "int64"}, pure(dot(w.operand(x.Args[0], vector), "Len")))
		}
	case "IntToWord":
		if literal, ok := x.Args[0].(*sema.Literal); ok {
			return w.value(&sema.Literal{ExprInfo: x.ExprInfo, Text: literal.Text})
		}
		return toWord(w.value(x.Args[0]))
	}
	if name == "" || len(x.Args) == 0 {
		return w.giveUp()
	}
	args := w.valuesOf(x.Args)
	switch {
	case !token.IsIdentifier(name) && !strings.Contains(name, ".") && !w.unfit:
		return w.operator(name, args) // of words or booleans, since nothing else gets this far
	case name == "WordMin" || name == "WordMax":
		return pure(w.rt(name), args...)
	case name == "WordShift":
		return pure(w.rt(name), args[0], pure(w.rt("NewInt"), args[1]))
	case name == "WordBitLen":
		return pure(dot(pure(w.rt(name), args[0]), "Small"))
	case name == "WordQuo" || name == "WordRem" || name == "RemWide":
		w.leaveIf(&ir.Binary{X: args[len(args)-1], Op: "==", Y: number(0)})
		return pure(w.rt(name), args...)
	case wordOperators[name] != "":
		return w.binary(args[0], wordOperators[name], args[1])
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

// pair is operation for the primitives that have two results.
func (w *wordLoop) pair(x *sema.Call) []ir.Expr {
	name := x.Proc.Primitive
	if name == "" {
		return nil
	}
	args := w.valuesOf(x.Args)
	first, second := w.word("w", x.Types[0]), w.word("w", x.Types[1])
	define := &ir.Define{Vars: []*ir.Var{first, second}, Values: []ir.Expr{pure(w.rt(name), args...)}}
	var failed ir.Expr // after the call
	switch name {
	case "MulWide":
	case "AddCarry", "SubBorrow":
		// A test between two additions would keep Go from chaining them through the carry flag.
		if !w.carries[args[2]] {
			w.leaveIf(&ir.Binary{X: args[2], Op: ">", Y: number(1)})
		}
		define.Values[0], w.carries[second] = pure(w.rt(name+"Small"), args...), true
	case "WordQuoRem":
		w.leaveIf(&ir.Binary{X: args[1], Op: "==", Y: number(0)})
	case "DivWide":
		w.leaveIf(&ir.Binary{X: args[2], Op: "<=", Y: args[0]})
	case "Int.QuoRem":
		ok := w.temp("ok", boolean).Var
		define.Vars, define.Values[0], failed = append(define.Vars, ok), pure(w.rt("QuoRemSmall"), args...), ir.Not(ok)
	default:
		return nil
	}
	if w.emit(define); failed != nil {
		w.leaveIf(failed)
	}
	return []ir.Expr{first, second}
}

func (w *wordLoop) reduced(x *optimise.Reduce) ir.Expr {
	if !w.isInvariant(x.Modulus) {
		return w.giveUp()
	}
	method, operands := reduction(x)
	return w.checked(dot(w.operand(x.Modulus, modulus), method+"Small"), w.valuesOf(operands)...)
}
