package optimise

// This file is the part of constant folding that gathers the constants of sums and comparisons, which
// inlining leaves apart. With (degree p) as (- (length v) 1):
//
//	(+ (degree p) 1)             →    (length v)
//	(= (degree p) 0)             →    (= (length v) 1)
//	(< (degree p) (degree q))    →    (< (length v) (length w))

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// maxOffsetBits keeps the sum of two offsets a short literal.
const maxOffsetBits = 32

func modestLiteral(x sema.Expr) (n rt.Int, ok bool) {
	if literal, isLiteral := x.(*sema.Literal); isLiteral {
		n = rt.MustParseInt(literal.Text)
		return n, n.BitLen().Small() <= maxOffsetBits
	}
	return n, false
}

// splitOffset returns the integer x as an expression plus a literal. The expression is nil if x is no such sum.
func splitOffset(x sema.Expr) (sema.Expr, rt.Int) {
	if op := PrimitiveOf(x); op == primitive.IntAdd || op == primitive.IntSub {
		args := x.(*sema.Call).Args
		if n, ok := modestLiteral(args[1]); ok && op == primitive.IntAdd {
			return args[0], n
		} else if ok {
			return args[0], n.Neg()
		}
	}
	return nil, rt.Int{}
}

func isComparison(op *primitive.Primitive) bool {
	return op != nil && slices.Contains([]string{"==", "!=", "<", "<=", ">", ">="}, op.Small.Operator)
}

// gathered returns x with one constant where it had two, or else x as it is.
func (f *folder) gathered(x *sema.Call) sema.Expr {
	if isComparison(PrimitiveOf(x)) {
		f.gatherComparison(x)
		return x
	}
	sum, outer := splitOffset(x)
	base, inner := splitOffset(sum)
	if base == nil {
		return x
	}
	op, total := primitive.IntAdd, inner.Add(outer)
	// Adding 0 is not idle if it makes 0 of the null integer.
	if from := PrimitiveOf(base); total.Sign() == 0 && (from == primitive.VectorLength || from != nil && from.Small.Wrapping != "") {
		return base
	} else if total.Sign() < 0 {
		op, total = primitive.IntSub, total.Neg()
	}
	x.Proc, x.Args = f.preludeProc(op), []sema.Expr{base, f.literal(x.Span, sema.IntegerType, total.String())}
	return x
}

func (f *folder) gatherComparison(x *sema.Call) {
	left, m := splitOffset(x.Args[0])
	if left == nil {
		return
	}
	if n, ok := modestLiteral(x.Args[1]); ok {
		x.Args = []sema.Expr{left, f.literal(x.Span, sema.IntegerType, n.Sub(m).String())}
	} else if right, n := splitOffset(x.Args[1]); right != nil && n.Equal(m) {
		x.Args = []sema.Expr{left, right}
	}
}
