package sema

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A folder computes tests on constants, so that a condition or a subdomain can be decided at compile
// time. It follows bind, if, and, or and the primitives that fold, and calls no other procedure.
//
// For (defsubdomain odd <integer> (n) (= (mod n 2) 1)) and the argument 7, n is given 7, the predicate
// folds to true, and the call needs no run-time test.
//
// Its values are those of [primitive.FoldRule]. nil means that a value is left to the run time.
type folder struct {
	solver    *solver.Solver
	sub       solver.Substitution
	variables map[*Var]any
}

func newFolder(s *solver.Solver, sub solver.Substitution) folder {
	return folder{s, sub, map[*Var]any{}}
}

func (f folder) verdict(test Expr) solver.Verdict {
	if outcome, ok := f.fold(test).(bool); ok {
		return solver.VerdictOf(outcome)
	}
	return solver.Undecided
}

func decodeConstant(c solver.Constant) any {
	switch c.Type.Builtin {
	case IntegerType:
		return rt.MustParseInt(c.Text)
	case RealType:
		x, _ := strconv.ParseFloat(c.Text, 64)
		return x
	case BooleanType:
		return c.Text == "true"
	case StringType:
		return c.Text
	case SymbolType:
		return rt.Symbol(c.Text)
	}
	return nil
}

func (f folder) fold(x Expr) any {
	if value := typeOfExpr(x).Value; value != nil {
		if c, ok := f.solver.Resolve(f.solver.Subst(value, f.sub)).(solver.Constant); ok {
			return decodeConstant(c)
		}
	}
	switch x := x.(type) {
	case *VarRef:
		return f.variables[x.Var]
	case *Retype:
		return f.fold(x.X)
	case *Block:
		return f.block(x)
	case *If:
		if outcome, ok := f.fold(x.Cond).(bool); ok && outcome {
			return f.fold(x.Then)
		} else if ok && x.Else != nil {
			return f.fold(x.Else)
		}
	case *Logical:
		for _, part := range x.Exprs {
			if outcome := f.fold(part); outcome != x.IsAnd {
				return outcome
			}
		}
		return x.IsAnd
	case *Intrinsic:
		return f.call(primitive.OfOp(x.Op), x.Args)
	case *Call:
		return f.call(x.Proc.tableEntry(), x.Args)
	}
	return nil
}

// block folds a sequence in which all but the last step bind one variable each.
func (f folder) block(x *Block) any {
	last := len(x.Exprs) - 1
	for _, step := range x.Exprs[:last] {
		b, ok := step.(*Bind)
		if !ok || len(b.Vars) != 1 {
			return nil
		}
		f.variables[b.Vars[0]] = f.fold(b.Value)
		if f.variables[b.Vars[0]] == nil {
			return nil
		}
	}
	return f.fold(x.Exprs[last])
}

func (f folder) call(entry *primitive.Primitive, args []Expr) any {
	if entry == nil || entry.Folds == nil {
		return nil
	}
	// An eq of different types is not folded, so that it stays a run-time test.
	if entry == primitive.Eq && !f.solver.Same(typeOfExpr(args[0]).Exact, typeOfExpr(args[1]).Exact) {
		return nil
	}
	operands := mapped(args, f.fold)
	if slices.Contains(operands, nil) {
		return nil
	}
	return entry.Fold(operands...)
}
