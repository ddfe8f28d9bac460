package primitive

import "github.com/newspeak-go/newspeak/rt"

// An entry has a name in Go only if some pass knows more of it than the entry says.

// Integers.
var (
	IntAdd    = define(Primitive{Name: "Int.Add", Func: rt.Int.Add, Effect: Total, Folds: onModestIntegers, Small: Small{Checked: "AddSmall", Results: "sum", Wrapping: "+"}})
	IntSub    = define(Primitive{Name: "Int.Sub", Func: rt.Int.Sub, Effect: Total, Folds: onModestIntegers, Small: Small{Checked: "SubSmall", Results: "difference", Wrapping: "-"}})
	IntMul    = define(Primitive{Name: "Int.Mul", Func: rt.Int.Mul, Effect: Total, Folds: onModestIntegers, Small: Small{Checked: "MulSmall", Results: "product", Wrapping: "*"}})
	IntNeg    = define(Primitive{Name: "Int.Neg", Func: rt.Int.Neg, Effect: Total, Folds: always})
	IntPow    = define(Primitive{Name: "Int.Pow", Func: rt.Int.Pow, Effect: Partial, Folds: onModestPower})
	IntQuo    = define(Primitive{Name: "Int.Quo", Func: rt.Int.Quo, Effect: Partial, Folds: onModestIntegers, Small: Small{Checked: "QuoSmall", Results: "quotient"}})
	IntRem    = define(Primitive{Name: "Int.Rem", Func: rt.Int.Rem, Effect: Partial, Folds: onModestIntegers, Small: Small{Checked: "RemSmall", Results: "remainder"}})
	IntQuoRem = define(Primitive{Name: "Int.QuoRem", Func: rt.Int.QuoRem, Effect: Partial, Small: Small{Checked: "QuoRemSmall", Results: "quotient remainder"}})
	IntMod    = define(Primitive{Name: "Int.Mod", Func: rt.Int.Mod, Effect: Partial, Folds: onModestIntegers, Small: Small{Checked: "ModSmall", Results: "residue"}})
	IntGcd    = define(Primitive{Name: "Int.Gcd", Func: rt.Int.Gcd, Effect: Total, Folds: onModestIntegers})
	IntAbs    = define(Primitive{Name: "Int.Abs", Func: rt.Int.Abs, Effect: Total, Folds: always, Small: Small{Checked: "AbsSmall", Results: "magnitude"}})
	IntMin    = define(Primitive{Name: "Int.Min", Func: rt.Int.Min, Effect: Total, Folds: onModestIntegers, Small: Small{Builtin: "min"}})
	IntMax    = define(Primitive{Name: "Int.Max", Func: rt.Int.Max, Effect: Total, Folds: onModestIntegers, Small: Small{Builtin: "max"}})

	IntEqual        = define(Primitive{Name: "Int.Equal", Func: rt.Int.Equal, Effect: Total, Folds: always, Small: Small{Operator: "=="}})
	IntNotEqual     = define(Primitive{Name: "Int.NotEqual", Func: rt.Int.NotEqual, Effect: Total, Folds: always, Small: Small{Operator: "!="}})
	IntLess         = define(Primitive{Name: "Int.Less", Func: rt.Int.Less, Effect: Total, Folds: always, Small: Small{Operator: "<"}})
	IntLessEqual    = define(Primitive{Name: "Int.LessEqual", Func: rt.Int.LessEqual, Effect: Total, Folds: always, Small: Small{Operator: "<="}})
	IntGreater      = define(Primitive{Name: "Int.Greater", Func: rt.Int.Greater, Effect: Total, Folds: always, Small: Small{Operator: ">"}})
	IntGreaterEqual = define(Primitive{Name: "Int.GreaterEqual", Func: rt.Int.GreaterEqual, Effect: Total, Folds: always, Small: Small{Operator: ">="}})

	IntIsEven = define(Primitive{Name: "Int.IsEven", Func: rt.Int.IsEven, Effect: Total, Folds: always})
	IntIsOdd  = define(Primitive{Name: "Int.IsOdd", Func: rt.Int.IsOdd, Effect: Total, Folds: always})
	IntBitLen = define(Primitive{Name: "Int.BitLen", Func: rt.Int.BitLen, Effect: Total, Folds: always})
	IntBit    = define(Primitive{Name: "Int.Bit", Func: rt.Int.Bit, Effect: Partial, Since: 2, Folds: always, Small: Small{Checked: "BitSmall", Results: "bit"}})
	IntShift  = define(Primitive{Name: "Int.Shift", Func: rt.Int.Shift, Effect: Partial, Folds: onModestShift, Small: Small{Checked: "ShiftSmall", Results: "shifted"}})
	IntAnd    = define(Primitive{Name: "Int.And", Func: rt.Int.And, Effect: Total, Folds: onModestIntegers, Small: Small{Operator: "&"}})
	IntOr     = define(Primitive{Name: "Int.Or", Func: rt.Int.Or, Effect: Total, Folds: onModestIntegers, Small: Small{Operator: "|"}})
	IntXor    = define(Primitive{Name: "Int.Xor", Func: rt.Int.Xor, Effect: Total, Folds: onModestIntegers, Small: Small{Operator: "^"}})
)

// Words. The checker computes nothing with them, so none of these folds.
var (
	IntToWord  = define(Primitive{Name: "IntToWord", Func: rt.IntToWord, Effect: Total})
	WordToInt  = define(Primitive{Name: "IntFromUint64", Func: rt.IntFromUint64, Effect: Total, Small: Small{Checked: "WordToSmall", Results: "integer"}})
	WordMin    = define(Primitive{Name: "WordMin", Func: rt.WordMin, Effect: Total, Small: Small{Itself: true}})
	WordMax    = define(Primitive{Name: "WordMax", Func: rt.WordMax, Effect: Total, Small: Small{Itself: true}})
	_          = define(Primitive{Name: "WordQuo", Func: rt.WordQuo, Effect: Partial, Small: Small{Itself: true, Needs: LastIsNonzero}})
	WordRem    = define(Primitive{Name: "WordRem", Func: rt.WordRem, Effect: Partial, Small: Small{Itself: true, Needs: LastIsNonzero}})
	_          = define(Primitive{Name: "WordQuoRem", Func: rt.WordQuoRem, Effect: Partial, Small: Small{Itself: true, Results: "quotient remainder", Needs: LastIsNonzero}})
	WordShift  = define(Primitive{Name: "WordShift", Func: rt.WordShift, Effect: Partial, Small: Small{Itself: true}})
	WordBitLen = define(Primitive{Name: "WordBitLen", Func: rt.WordBitLen, Effect: Total, Small: Small{Itself: true}})
	_          = define(Primitive{Name: "AddCarry", Func: rt.AddCarry, Effect: Partial, Small: Small{Unchecked: "AddCarrySmall", Results: "sum carry", Needs: LastIsBit}})
	_          = define(Primitive{Name: "SubBorrow", Func: rt.SubBorrow, Effect: Partial, Small: Small{Unchecked: "SubBorrowSmall", Results: "difference borrow", Needs: LastIsBit}})
	MulWide    = define(Primitive{Name: "MulWide", Func: rt.MulWide, Effect: Partial, Small: Small{Itself: true, Results: "high low"}})
	_          = define(Primitive{Name: "DivWide", Func: rt.DivWide, Effect: Partial, Small: Small{Itself: true, Results: "quotient remainder", Needs: LastAboveFirst}})
	_          = define(Primitive{Name: "RemWide", Func: rt.RemWide, Effect: Partial, Small: Small{Itself: true, Needs: LastIsNonzero}})
)

// Reals.
var (
	_       = define(Primitive{Name: "IntToReal", Func: rt.IntToReal, Effect: Total})
	_       = define(Primitive{Name: "Floor", Func: rt.Floor, Effect: Partial})
	RealMul = define(Primitive{Name: "RealMul", Func: rt.RealMul, Effect: Total, Folds: always})
	_       = define(Primitive{Name: "RealAbs", Func: rt.RealAbs, Effect: Total, Folds: always})
	_       = define(Primitive{Name: "RealMin", Func: rt.RealMin, Effect: Total})
	_       = define(Primitive{Name: "RealMax", Func: rt.RealMax, Effect: Total})
	_       = define(Primitive{Name: "Sqrt", Func: rt.Sqrt, Effect: Total})
)

// Text and input.
var (
	StringLength = define(Primitive{Name: "StringLength", Func: rt.StringLength, Effect: Total, Folds: always})
	_            = define(Primitive{Name: "Substring", Func: rt.Substring, Effect: Partial})
	_            = define(Primitive{Name: "MustParseInt", Func: rt.MustParseInt, Effect: Partial})
	_            = define(Primitive{Name: "NewSymbol", Func: rt.NewSymbol, Effect: Total})
	_            = define(Primitive{Name: "Symbol.Length", Func: rt.Symbol.Length, Effect: Total, Folds: always})
	SymbolString = define(Primitive{Name: "Symbol.String", Func: rt.Symbol.String, Effect: Partial})
	_            = define(Primitive{Name: "Symbol.Substring", Func: rt.Symbol.Substring, Effect: Partial})
	ReadLine     = define(Primitive{Name: "ReadLine", Func: rt.ReadLine, Effect: Impure})
	EndOfInput   = define(Primitive{Name: "EndOfInput", Func: rt.EndOfInput, Effect: Impure})
	Arguments    = define(Primitive{Name: "Arguments", Func: rt.Arguments, Effect: Partial})
)

// Bytes. The checker has no constants of that type, so nothing here folds.
var (
	BytesLength   = define(Primitive{Name: "Bytes.Length", Func: rt.Bytes.Length, Effect: Total, Since: 2})
	BytesRef      = define(Primitive{Name: "Bytes.Ref", Func: rt.Bytes.Ref, Effect: Partial, Since: 2})
	_             = define(Primitive{Name: "Bytes.Slice", Func: rt.Bytes.Slice, Effect: Partial, Since: 2})
	_             = define(Primitive{Name: "Bytes.Append", Func: rt.Bytes.Append, Effect: Total, Since: 2})
	_             = define(Primitive{Name: "IntToBytes", Func: rt.IntToBytes, Effect: Partial, Since: 2})
	_             = define(Primitive{Name: "Bytes.Int", Func: rt.Bytes.Int, Effect: Partial, Since: 2})
	_             = define(Primitive{Name: "StringToBytes", Func: rt.StringToBytes, Effect: Total, Since: 2})
	_             = define(Primitive{Name: "Bytes.Text", Func: rt.Bytes.Text, Effect: Total, Since: 2})
	_             = define(Primitive{Name: "HexToBytes", Func: rt.HexToBytes, Effect: Partial, Since: 2})
	_             = define(Primitive{Name: "Bytes.String", Func: rt.Bytes.String, Effect: Total, Since: 2})
	VectorToBytes = define(Primitive{Name: "VectorToBytes", Func: rt.VectorToBytes, Effect: Partial, Since: 2})
	BytesToVector = define(Primitive{Name: "Bytes.Vector", Func: rt.Bytes.Vector, Effect: Partial, Since: 2})
)

// Vectors.
var (
	MakeVector   = define(Primitive{Name: "MakeVector", Func: rt.MakeVector, Effect: Partial})
	VectorLength = define(Primitive{Name: "Vector.Length", Func: (*rt.Vector).Length, Effect: Partial})
	VectorRef    = define(Primitive{Name: "Vector.Ref", Func: (*rt.Vector).Ref, Effect: Partial})
	VectorSet    = define(Primitive{Name: "Vector.Set", Func: (*rt.Vector).Set, Effect: Impure})
	VectorPush   = define(Primitive{Name: "Vector.Push", Func: (*rt.Vector).Push, Effect: Impure})
	VectorSlice  = define(Primitive{Name: "Vector.Slice", Func: (*rt.Vector).Slice, Effect: Partial})
)

// Any object.
var (
	Eq         = define(Primitive{Name: "Eq", Func: rt.Eq, Effect: Total, Folds: withoutNaN})
	ShowFields = define(Primitive{Name: "ShowFields", Func: rt.ShowFields, Effect: Impure})
	Restricts  = define(Primitive{Name: "Type.Restricts", Func: (*rt.Type).Restricts, Effect: Partial})
	Force      = define(Primitive{Name: "Lazy.Force", Func: (*rt.Lazy).Force, Effect: Impure})
)
