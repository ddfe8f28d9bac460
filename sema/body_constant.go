package sema

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// An evaluator computes tests on constants that use only the prelude. Its values are *big.Int,
// float64, string and bool; nil means that the value is left to the run time.
type evaluator struct {
	solver    *solver.Solver
	sub       solver.Substitution
	variables map[*Var]any
}

// maxConstantBits keeps a test on constants from taking the compiler long.
const maxConstantBits = 1 << 16

func newEvaluator(s *solver.Solver, sub solver.Substitution) evaluator {
	return evaluator{s, sub, map[*Var]any{}}
}

func (v evaluator) verdict(test Expr) solver.Verdict {
	if b, ok := v.evaluate(test).(bool); ok {
		return solver.VerdictOf(b)
	}
	return solver.Undecided
}

func decodeConstant(c solver.Constant) any {
	switch c.Type.Builtin {
	case IntegerType:
		n, _ := new(big.Int).SetString(c.Text, 10)
		return n
	case RealType:
		x, _ := strconv.ParseFloat(c.Text, 64)
		return x
	case BooleanType:
		return c.Text == "true"
	case StringType, SymbolType:
		return c.Text
	}
	return nil
}

func (v evaluator) evaluate(x Expr) any {
	if value := typeOfExpr(x).Value; value != nil {
		if c, ok := v.solver.Resolve(v.solver.Subst(value, v.sub)).(solver.Constant); ok {
			return decodeConstant(c)
		}
	}
	switch x := x.(type) {
	case *VarRef:
		if c, ok := v.variables[x.Var].(solver.Constant); ok {
			return decodeConstant(c)
		}
		return v.variables[x.Var]
	case *Retype:
		return v.evaluate(x.X)
	case *Block:
		for _, step := range x.Exprs[:len(x.Exprs)-1] {
			b, ok := step.(*Bind)
			if !ok || len(b.Vars) != 1 {
				return nil
			}
			if v.variables[b.Vars[0]] = v.evaluate(b.Value); v.variables[b.Vars[0]] == nil {
				return nil
			}
		}
		return v.evaluate(x.Exprs[len(x.Exprs)-1])
	case *If:
		if b, ok := v.evaluate(x.Cond).(bool); ok && b {
			return v.evaluate(x.Then)
		} else if ok && x.Else != nil {
			return v.evaluate(x.Else)
		}
	case *Logical:
		for _, part := range x.Exprs {
			if b := v.evaluate(part); b != x.IsAnd {
				return b
			}
		}
		return x.IsAnd
	case *Intrinsic:
		if x.Op == OpNot {
			if b, ok := v.evaluate(x.Args[0]).(bool); ok {
				return !b
			}
		}
	case *Call:
		return v.call(x)
	}
	return nil
}

func (v evaluator) call(x *Call) any {
	if x.Proc.Primitive == "" || len(x.Args) == 0 || len(x.Args) > 2 {
		return nil
	}
	name := x.Proc.Name
	a, b := v.evaluate(x.Args[0]), v.evaluate(x.Args[len(x.Args)-1])
	if len(x.Args) == 1 {
		return unaryConstant(name, a)
	}
	if !v.solver.Same(typeOfExpr(x.Args[0]).Exact, typeOfExpr(x.Args[1]).Exact) || a == nil || b == nil {
		return nil
	}
	switch a := a.(type) {
	case *big.Int:
		if result := compared(name, a.Cmp(b.(*big.Int))); result != nil {
			return result
		}
		return integerConstant(name, a, b.(*big.Int))
	case float64:
		return realConstant(name, a, b.(float64))
	case string:
		return compared(name, strings.Compare(a, b.(string)))
	case bool:
		if name == "=" || name == "eq" || name == "!=" {
			return (a == b) != (name == "!=")
		}
	}
	return nil
}

func compared(name string, order int) any {
	result, ok := map[string]bool{
		"=": order == 0, "eq": order == 0, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
	}[name]
	if !ok {
		return nil
	}
	return result
}

func unaryConstant(name string, value any) any {
	switch x := value.(type) {
	case *big.Int:
		switch name {
		case "-", "minus":
			return new(big.Int).Neg(x)
		case "abs":
			return new(big.Int).Abs(x)
		case "even?", "odd?":
			return (x.Bit(0) == 0) == (name == "even?")
		case "bit-length":
			return big.NewInt(int64(x.BitLen()))
		}
	case float64:
		switch name {
		case "-":
			return -x
		case "abs":
			return max(x, -x)
		}
	case string:
		if name == "length" {
			return big.NewInt(int64(utf8.RuneCountInString(x)))
		}
	}
	return nil
}

func integerConstant(name string, a, b *big.Int) any {
	z := new(big.Int)
	small := b.IsInt64() && b.BitLen() < 17
	switch {
	case a.BitLen() > maxConstantBits || b.BitLen() > maxConstantBits:
	case name == "+" || name == "plus":
		return z.Add(a, b)
	case name == "-" || name == "minus":
		return z.Sub(a, b)
	case name == "*" || name == "times":
		return z.Mul(a, b)
	case name == "gcd":
		return z.GCD(nil, nil, a, b)
	case name == "logand":
		return z.And(a, b)
	case name == "logior":
		return z.Or(a, b)
	case name == "logxor":
		return z.Xor(a, b)
	case name == "min" || name == "max":
		if (a.Cmp(b) < 0) == (name == "min") {
			return a
		}
		return b
	case name == "^" && small && b.Sign() >= 0 && int64(a.BitLen())*b.Int64() <= 2*maxConstantBits:
		return z.Exp(a, b, nil)
	case name == "shift" && small && b.Sign() >= 0:
		return z.Lsh(a, uint(b.Int64()))
	case name == "shift" && small:
		return z.Rsh(a, uint(-b.Int64()))
	case b.Sign() == 0:
	case name == "quo":
		return z.Quo(a, b)
	case name == "rem":
		return z.Rem(a, b)
	case name == "mod":
		if z.Rem(a, b); z.Sign() != 0 && z.Sign() != b.Sign() {
			z.Add(z, b)
		}
		return z
	}
	return nil
}

func realConstant(name string, a, b float64) any {
	switch name {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return float64(a * b)
	case "/":
		return a / b
	}
	if a != a || b != b {
		return nil
	}
	return compared(name, cmp.Compare(a, b))
}
