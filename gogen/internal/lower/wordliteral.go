package lower

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// A word literal is a typed constant in Go, and beside a variable it needs no type:
//
//	(logand x 0xffw)    →    x & 0xff
//
// Go computes with constants exactly and refuses a result that a word would wrap. So where there is no
// variable, one operand is kept from being a constant:
//
//	(- 0w 1w)           →    rt.Same(uint64(0)) - 1

var goWord = ir.Name{Name: "uint64"}

// typedWord returns a word literal as a Go constant, in hexadecimal if the source has it so.
func typedWord(x *sema.Literal) ir.Expr {
	digits := x.Text
	if span := x.Span; span.Source != nil {
		written := strings.TrimSuffix(span.Source.Text[span.Start:span.End], "w")
		n, err := strconv.ParseUint(written, 0, 64)
		if err == nil && strings.HasPrefix(written, "0x") && strconv.FormatUint(n, 10) == x.Text {
			digits = written
		}
	}
	return pure(goWord, ir.Number(digits))
}

// untypedWord undoes typedWord, if x is such a constant.
func untypedWord(x ir.Expr) (digits ir.Number, ok bool) {
	if call, isCall := x.(*ir.Call); isCall && call.Func == ir.Expr(goWord) {
		digits, ok = call.Args[0].(ir.Number)
	}
	return digits, ok
}

// wordOperands returns the operands of one of Go's operators, with any word constants as it needs them.
func (m *module) wordOperands(op string, args []ir.Expr) []ir.Expr {
	isOther := func(x ir.Expr) bool { _, ok := untypedWord(x); return !ok }
	operands, onlyConstants := slices.Clone(args), !slices.ContainsFunc(args, isOther)
	for i, x := range args {
		digits, ok := untypedWord(x)
		switch {
		case !ok:
		case i == 0 && onlyConstants, looksLikeSlip(op, digits):
			operands[i] = pure(m.rt("Same"), x)
		default:
			operands[i] = digits
		}
	}
	return operands
}

// looksLikeSlip reports whether linters may object that an operator is pointless with this operand, as in x >= 0.
func looksLikeSlip(op string, digits ir.Number) bool {
	n, _ := strconv.ParseUint(string(digits), 0, 64)
	switch op {
	case "<", "<=", ">", ">=":
		return n == 0 || n == math.MaxUint64
	case "&", "|", "^":
		return n == 0
	}
	return false
}
