package rt

import (
	"math"
	"math/big"
	"testing"
)

func lendAsBig(v *Vector) *Loan[*big.Int] {
	return Lend(v, func(x Value) *big.Int { return x.Int().Big() }, func(x *big.Int) Value { return IntFromBig(x).Value() })
}

func TestLoanStoresOnlyWhatChanged(t *testing.T) {
	v := NewVector(IntegerType, NullInt().Value(), NewInt(1).Shift(NewInt(64)).Value(), NewInt(2).Value())
	first, second := lendAsBig(v), lendAsBig(v)
	first.Slice[1].Neg(first.Slice[1])
	second.Slice[2] = big.NewInt(7)
	first.Return()
	second.Return()
	if v.String() != "[0, -18446744073709551616, 7]" || !Eq(v.At(0), NullInt().Value()) {
		t.Errorf("got %v", v)
	}
}

func TestLoanOfReadOnlyVector(t *testing.T) {
	v := readOnlyCopies([]Value{NewVector(RealType, RealValue(math.NaN()), RealValue(0)).Value()})[0].Vector()
	loan := Lend(v, Value.Real, RealValue)
	loan.Return()
	loan.Slice[1] = math.Copysign(0, -1)
	expectRaise(t, readOnlyError(v.typ).Message, loan.Return)
}

func TestFromGoSlice(t *testing.T) {
	if v := FromGoSlice(WordType, []uint64{1 << 63, 2}, WordValue); v.String() != "[9223372036854775808, 2]" {
		t.Errorf("got %v", v)
	}
	if v := FromGoSlice(StringType, nil, StringValue); v.Len() != 0 || v.Type() != VectorOf(StringType) {
		t.Errorf("a nil slice gives %v, of type %v", v, v.Type())
	}
	expectRaise(t, "the element has type <word>, not <real>", func() { FromGoSlice(RealType, []uint64{1}, WordValue) })
}
