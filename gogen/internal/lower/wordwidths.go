package lower

import (
	"math/bits"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file is bit-width analysis for a word loop, which leaves out the checks that cannot fail.
//
// A word has width n if its magnitude is below 2^n. A constant has its own, and a remainder that of its
// divisor. A sum is one bit wider than its operands, and a product as wide as both together:
//
//	(* 3 (- (rem x 19) 9))    →    3 * (x%19 - 9)

// The widths with a meaning of their own.
const (
	lengthWidth   = 48 // no memory holds a longer vector
	packableWidth = 63 // any word but the least, which a vector keeps for elements that do not fit
	fullWidth     = 64
)

func (f *wordFacts) widthOf(x ir.Expr) int {
	if n, ok := valueOfConstant(x); ok {
		return bits.Len64(uint64(max(n, -n)))
	}
	if width, ok := f.widths[x]; ok {
		return width
	}
	return fullWidth
}

// withWidth notes the width of x, and returns x.
func (f *wordFacts) withWidth(x ir.Expr, width int) ir.Expr {
	if !isNumeral(x) {
		f.widths[x] = min(width, f.widthOf(x))
	}
	return x
}

func (w *wordLoop) isPackable(x ir.Expr) bool { return w.widthOf(x) <= packableWidth || w.counters[x] }

// bounded returns a sum, difference or product if the widths of its operands show that it fits, or else nil.
func (w *wordLoop) bounded(op *primitive.Primitive, args []ir.Expr) ir.Expr {
	if op.Small.Wrapping == "" {
		return nil
	}
	x, y := args[0], args[1]
	width := max(w.widthOf(x), w.widthOf(y)) + 1
	if op == primitive.IntMul {
		width = w.widthOf(x) + w.widthOf(y)
	}
	if width > wordBits {
		return nil
	}
	return w.withWidth(w.exact(x, op.Small.Wrapping, y), width)
}

// divided returns a quotient, remainder or residue. It tests the divisor apart, which is once for all if that is fixed.
func (w *wordLoop) divided(op *primitive.Primitive, x, y ir.Expr) ir.Expr {
	if n, isConstant := valueOfConstant(y); !isConstant || n <= 1 {
		y = w.named(y, counter) // Go and its linters object to some constants
		w.leaveIf(w.infix(y, "<=", number(0), counter))
	}
	result, width := w.infix(x, "/", y, counter), w.widthOf(x)
	switch op {
	case primitive.IntRem:
		result, width = w.infix(x, "%", y, counter), min(w.widthOf(y), packableWidth)
	case primitive.IntMod:
		result, width = pure(w.rt("Residue"), x, y), min(w.widthOf(y), packableWidth)
	}
	// In a variable, it cannot be moved ahead of the test.
	return w.once(keyOf("", result), func() []ir.Expr {
		v := w.temp(op.Small.Results, counter).Var
		w.unnamed[v] = true
		return []ir.Expr{w.withWidth(w.kept(v, result), width)}
	})[0]
}

// negated returns the opposite of x, if that needs no check. Otherwise it returns nil.
func (w *wordLoop) negated(x ir.Expr) ir.Expr {
	if n, ok := valueOfConstant(x); ok && w.isPackable(x) {
		return constantWord(-n)
	}
	if _, isVar := x.(*ir.Var); isVar && w.isPackable(x) {
		return w.withWidth(&ir.Unary{Op: "-", X: x}, min(w.widthOf(x), packableWidth))
	}
	return nil
}
