package lower

import (
	"math"
	"math/big"
	"strconv"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// This file is the constants of a word loop. They are Go's untyped ones, with which Go computes
// exactly and refuses some results, so one goes in a variable wherever that could happen.

// named returns x, but a constant in a variable.
func (w *wordLoop) named(x ir.Expr, held rep) ir.Expr {
	if !isNumeral(x) {
		return x
	}
	v := w.temp("constant", held).Var
	return w.hoisted(keyOf("constant", v.Type, x), v, func() ir.Expr { return x })
}

// infix applies an operator to two words that are held alike.
func (w *wordLoop) infix(x ir.Expr, op string, y ir.Expr, held rep) ir.Expr {
	// Linters object to an operation whose constant decides its result.
	decides := func(x ir.Expr) bool {
		text, _ := x.(ir.Number)
		isOrder := oppositeOrders[op] != ""
		return text == "0" && (op == "&" || op == "|" || op == "^" || isOrder && held == machineWord) || isOrder && len(text) >= extremeDigits
	}
	if decides(x) || isNumeral(y) {
		x = w.named(x, held)
	}
	if decides(y) {
		y = w.named(y, held)
	}
	return w.binary(x, op, y)
}

// extremeDigits is the length of the greatest int64.
const extremeDigits = 19

// wordLiteral returns an integer modulo 2^64.
func wordLiteral(text string) ir.Expr {
	n, _ := new(big.Int).SetString(text, 10)
	return ir.Number(n.And(n, new(big.Int).SetUint64(math.MaxUint64)).String())
}

// toWord converts an int64 to a uint64.
func toWord(x ir.Expr) ir.Expr {
	if text, ok := x.(ir.Number); ok {
		return wordLiteral(string(text))
	}
	return pure(ir.Name{Name: "uint64"}, x)
}

// fromWord converts a uint64 to an int64.
func fromWord(x ir.Expr) ir.Expr {
	if text, ok := x.(ir.Number); ok {
		n, _ := strconv.ParseUint(string(text), 10, 64)
		return constantWord(int64(n))
	}
	return pure(ir.Name{Name: "int64"}, x)
}

// exact returns a sum, difference or product that is known not to overflow, in its simplest form.
func (w *wordLoop) exact(x ir.Expr, op string, y ir.Expr) ir.Expr {
	m, isLeftConstant := valueOfConstant(x)
	n, isRightConstant := valueOfConstant(y)
	switch {
	case op == "*" && isLeftConstant && isRightConstant:
		return constantWord(m * n)
	case op == "+" && isRightConstant:
		return offset(x, n)
	case op == "-" && isRightConstant:
		return offset(x, -n)
	case op == "+" && isLeftConstant:
		return offset(y, m)
	}
	return w.binary(x, op, y)
}

// splitOffset returns x as the sum of an expression and a modest constant, which may be 0.
func splitOffset(x ir.Expr) (ir.Expr, int64) {
	if n, ok := modest(x); ok {
		return number(0), n
	}
	if sum, ok := x.(*ir.Binary); ok {
		if n, ok := modest(sum.Y); ok && sum.Op == "+" {
			return sum.X, n
		} else if ok && sum.Op == "-" {
			return sum.X, -n
		}
	}
	return x, 0
}

// offset returns x + n.
func offset(x ir.Expr, n int64) ir.Expr {
	if m, ok := valueOfConstant(x); ok {
		return constantWord(m + n)
	}
	x, m := splitOffset(x)
	n += m
	switch {
	case n > 0:
		return &ir.Binary{X: x, Op: "+", Y: constantWord(n)}
	case n < 0:
		return &ir.Binary{X: x, Op: "-", Y: constantWord(-n)}
	}
	return x
}

func constantWord(n int64) ir.Expr { return ir.Number(strconv.FormatInt(n, 10)) }

func isNumeral(x ir.Expr) bool {
	_, ok := x.(ir.Number)
	return ok
}

func valueOfConstant(x ir.Expr) (int64, bool) {
	text, _ := x.(ir.Number)
	n, err := strconv.ParseInt(string(text), 10, 64)
	return n, err == nil
}

// modest returns the value of a constant whose magnitude is narrow.
func modest(x ir.Expr) (int64, bool) {
	n, ok := valueOfConstant(x)
	return n, ok && -1<<narrowBits < n && n < 1<<narrowBits
}

func isModest(x ir.Expr) bool {
	_, ok := modest(x)
	return ok
}
