package primitive

import (
	"cmp"

	"github.com/newspeak-go/newspeak/rt"
)

// Go's own operators, on words, reals, booleans, strings, symbols and bytes. A loop on machine words uses
// them as they are, so they need no Small.
var (
	_       = define(Primitive{Name: "+", Func: Overloads{add[uint64], add[float64]}, Effect: Total, Folds: always})
	_       = define(Primitive{Name: "-", Func: Overloads{subtract[uint64], subtract[float64], negate[uint64], negate[float64]}, Effect: Total, Folds: always})
	_       = define(Primitive{Name: "*", Func: func(x, y uint64) uint64 { return x * y }, Effect: Total})
	_       = define(Primitive{Name: "/", Func: func(x, y float64) float64 { return x / y }, Effect: Total, Folds: always})
	WordAnd = define(Primitive{Name: "&", Func: func(x, y uint64) uint64 { return x & y }, Effect: Total})
	WordOr  = define(Primitive{Name: "|", Func: func(x, y uint64) uint64 { return x | y }, Effect: Total})
	WordXor = define(Primitive{Name: "^", Func: Overloads{func(x, y uint64) uint64 { return x ^ y }, func(x uint64) uint64 { return ^x }}, Effect: Total})

	Not   = define(Primitive{Name: "!", Func: func(x bool) bool { return !x }, Effect: Total, Folds: always})
	Equal = comparison("==", equal[uint64], equal[float64], equal[string], equal[rt.Symbol], equal[rt.Bytes], equal[bool])
	_     = comparison("!=", unequal[uint64], unequal[float64], unequal[string], unequal[rt.Symbol], unequal[rt.Bytes], unequal[bool])
	_     = comparison("<", less[uint64], less[float64], less[string], less[rt.Symbol], less[rt.Bytes])
	_     = comparison("<=", atMost[uint64], atMost[float64], atMost[string], atMost[rt.Symbol], atMost[rt.Bytes])
	_     = comparison(">", greater[uint64], greater[float64], greater[string], greater[rt.Symbol], greater[rt.Bytes])
	_     = comparison(">=", atLeast[uint64], atLeast[float64], atLeast[string], atLeast[rt.Symbol], atLeast[rt.Bytes])
)

func comparison(operator string, overloads ...any) *Primitive {
	return define(Primitive{Name: operator, Func: Overloads(overloads), Effect: Total, Folds: withoutNaN})
}

func add[T uint64 | float64](x, y T) T      { return x + y }
func subtract[T uint64 | float64](x, y T) T { return x - y }
func negate[T uint64 | float64](x T) T      { return -x }

func equal[T comparable](x, y T) bool    { return x == y }
func unequal[T comparable](x, y T) bool  { return x != y }
func less[T cmp.Ordered](x, y T) bool    { return x < y }
func atMost[T cmp.Ordered](x, y T) bool  { return x <= y }
func greater[T cmp.Ordered](x, y T) bool { return x > y }
func atLeast[T cmp.Ordered](x, y T) bool { return x >= y }
