package primitive

import (
	"math"
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/rt"
)

// The checker decides conditions and subdomain tests on constants, such as (odd? 7), by
// calling the very functions that the program would. So the two cannot disagree.
//
// Folding more of a released primitive is not free: a test that fails at compile time refuses a
// program, where before it was an error only if that code ran.

// A FoldRule reports whether the checker may compute a call on these constants. Each is an rt.Int, a
// float64, a bool, a string or an rt.Symbol.
type FoldRule func(operands []any) bool

// Fold computes p on constants. It returns nil if that is left to the run time, as a failure is.
func (p *Primitive) Fold(operands ...any) (result any) {
	if p.Folds == nil || len(operands) == 0 || !p.Folds(operands) {
		return nil
	}
	f := reflect.ValueOf(p.FuncFor(reflect.TypeOf(operands[0]), len(operands)))
	in := make([]reflect.Value, len(operands))
	for i, operand := range operands {
		if f.Type().In(i) == reflect.TypeFor[rt.Value]() {
			operand = boxed(operand)
		}
		in[i] = reflect.ValueOf(operand)
	}
	if err := rt.Try(func() { result = f.Call(in)[0].Interface() }); err != nil {
		return nil
	}
	return result
}

func boxed(constant any) rt.Value {
	switch c := constant.(type) {
	case float64:
		return rt.RealValue(c)
	case bool:
		return rt.BoolValue(c)
	case string:
		return rt.StringValue(c)
	}
	return constant.(interface{ Value() rt.Value }).Value()
}

// These keep a test on constants from taking the compiler long.
const (
	maxConstantBits = 1 << 16
	maxCountBits    = 16 // of an exponent or a shift
)

func always([]any) bool { return true }

func withoutNaN(operands []any) bool {
	return !slices.ContainsFunc(operands, func(x any) bool {
		real, ok := x.(float64)
		return ok && math.IsNaN(real)
	})
}

func onModestIntegers(operands []any) bool {
	return !slices.ContainsFunc(operands, func(x any) bool { return bitLength(x) > maxConstantBits })
}

func onModestShift(operands []any) bool {
	return onModestIntegers(operands) && bitLength(operands[1]) <= maxCountBits
}

func onModestPower(operands []any) bool {
	return onModestShift(operands) && bitLength(operands[0])*operands[1].(rt.Int).Small() <= 2*maxConstantBits
}

func bitLength(integer any) int64 { return integer.(rt.Int).BitLen().Small() }
