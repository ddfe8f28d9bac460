package eval

import (
	"cmp"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// primitives holds the runtime's function for each name that the prelude gives one.
var primitives = Symbols{
	"Int.Add": rt.Int.Add, "Int.Sub": rt.Int.Sub, "Int.Mul": rt.Int.Mul, "Int.Neg": rt.Int.Neg, "Int.Pow": rt.Int.Pow,
	"Int.Quo": rt.Int.Quo, "Int.Rem": rt.Int.Rem, "Int.QuoRem": rt.Int.QuoRem, "Int.Mod": rt.Int.Mod, "Int.Gcd": rt.Int.Gcd,
	"Int.Abs": rt.Int.Abs, "Int.Min": rt.Int.Min, "Int.Max": rt.Int.Max, "Int.IsEven": rt.Int.IsEven, "Int.IsOdd": rt.Int.IsOdd,
	"Int.Equal": rt.Int.Equal, "Int.NotEqual": rt.Int.NotEqual, "Int.Less": rt.Int.Less, "Int.LessEqual": rt.Int.LessEqual,
	"Int.Greater": rt.Int.Greater, "Int.GreaterEqual": rt.Int.GreaterEqual,
	"Int.And": rt.Int.And, "Int.Or": rt.Int.Or, "Int.Xor": rt.Int.Xor, "Int.Shift": rt.Int.Shift, "Int.BitLen": rt.Int.BitLen,

	"IntToWord": rt.IntToWord, "IntFromUint64": rt.IntFromUint64, "WordMin": rt.WordMin, "WordMax": rt.WordMax,
	"WordQuo": rt.WordQuo, "WordRem": rt.WordRem, "WordQuoRem": rt.WordQuoRem, "WordShift": rt.WordShift, "WordBitLen": rt.WordBitLen,
	"AddCarry": rt.AddCarry, "SubBorrow": rt.SubBorrow, "MulWide": rt.MulWide, "DivWide": rt.DivWide, "RemWide": rt.RemWide,

	"IntToReal": rt.IntToReal, "RealMul": rt.RealMul, "RealAbs": rt.RealAbs, "RealMin": rt.RealMin, "RealMax": rt.RealMax,
	"Sqrt": rt.Sqrt, "Floor": rt.Floor,

	"StringLength": rt.StringLength, "Substring": rt.Substring, "MustParseInt": rt.MustParseInt, "NewSymbol": rt.NewSymbol,
	"Symbol.Length": rt.Symbol.Length, "Symbol.String": rt.Symbol.String, "Symbol.Substring": rt.Symbol.Substring,
	"ReadLine": rt.ReadLine, "EndOfInput": rt.EndOfInput, "Arguments": rt.Arguments,

	"MakeVector": rt.MakeVector, "Vector.Length": (*rt.Vector).Length, "Vector.Ref": (*rt.Vector).Ref,
	"Vector.Set": (*rt.Vector).Set, "Vector.Push": (*rt.Vector).Push, "Vector.Slice": (*rt.Vector).Slice,

	"Eq": rt.Eq, "ShowFields": rt.ShowFields, "Type.Restricts": (*rt.Type).Restricts, "Lazy.Force": (*rt.Lazy).Force,
}

func (c *compiler) primitive(x *sema.Call) code {
	function := primitiveOf(x.Proc)
	// Most operations are these, and they need no list of arguments.
	switch op := function.(type) {
	case func(x, y rt.Int) rt.Int:
		return c.binary(x, func(x, y rt.Value) rt.Value { return op(x.Int(), y.Int()).Value() })
	case func(x, y rt.Int) bool:
		return c.binary(x, func(x, y rt.Value) rt.Value { return rt.BoolValue(op(x.Int(), y.Int())) })
	case func(x, y rt.Value) bool:
		return c.binary(x, func(x, y rt.Value) rt.Value { return rt.BoolValue(op(x, y)) })
	case func(*rt.Vector, rt.Int) rt.Value:
		return c.binary(x, func(v, i rt.Value) rt.Value { return op(v.Vector(), i.Int()) })
	}
	return c.invoke(adapt(function), x.Args, &x.Span)
}

func (c *compiler) binary(x *sema.Call, op func(x, y rt.Value) rt.Value) code {
	left, right := c.expr(x.Args[0]), c.expr(x.Args[1])
	return func(f *frame) rt.Value {
		a := left(f)
		if f.jump != noJump {
			return a
		}
		b := right(f)
		if f.jump != noJump {
			return b
		}
		f.at = &x.Span
		return op(a, b)
	}
}

// primitiveOf returns the Go function that a procedure of the prelude is.
func primitiveOf(p *sema.Proc) any {
	if function := primitives[p.Primitive]; function != nil {
		return function
	}
	formals := p.Function.Formals
	op := p.Primitive
	if len(formals) == 1 {
		op += "x"
	}
	switch formals[0].Type.Decl().Builtin {
	case sema.WordType:
		if function := wordOperators[op]; function != nil {
			return function
		}
		return arithmetic[uint64](op)
	case sema.RealType:
		return arithmetic[float64](op)
	case sema.StringType:
		return comparison[string](op)
	case sema.SymbolType:
		return comparison[rt.Symbol](op)
	}
	return booleanOperators[op]
}

// An x after an operator stands for its one operand.
var (
	wordOperators = Symbols{
		"&": func(x, y uint64) uint64 { return x & y }, "|": func(x, y uint64) uint64 { return x | y },
		"^": func(x, y uint64) uint64 { return x ^ y }, "^x": func(x uint64) uint64 { return ^x },
	}
	booleanOperators = Symbols{
		"==": func(x, y bool) bool { return x == y }, "!=": func(x, y bool) bool { return x != y }, "!x": func(x bool) bool { return !x },
	}
)

func arithmetic[T uint64 | float64](op string) any {
	switch op {
	case "+":
		return func(x, y T) T { return x + y }
	case "-":
		return func(x, y T) T { return x - y }
	case "*":
		return func(x, y T) T { return x * y }
	case "/":
		return func(x, y T) T { return x / y }
	case "-x":
		return func(x T) T { return -x }
	}
	return comparison[T](op)
}

func comparison[T cmp.Ordered](op string) any {
	return Symbols{
		"==": func(x, y T) bool { return x == y }, "!=": func(x, y T) bool { return x != y },
		"<": func(x, y T) bool { return x < y }, "<=": func(x, y T) bool { return x <= y },
		">": func(x, y T) bool { return x > y }, ">=": func(x, y T) bool { return x >= y },
	}[op]
}
