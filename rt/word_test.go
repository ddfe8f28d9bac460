package rt

import (
	"math"
	"math/big"
	"testing"
)

var (
	boundaryWords = []uint64{0, 1, 2, 7, 1<<32 - 1, 1 << 32, 1<<63 - 1, 1 << 63, math.MaxUint64 - 1, math.MaxUint64}
	wordModulus   = MustParseInt("18446744073709551616")
)

func joinWords(high, low uint64) Int {
	return IntFromUint64(high).Mul(wordModulus).Add(IntFromUint64(low))
}

func TestIntToWordWraps(t *testing.T) {
	for _, x := range boundaryInts() {
		expectInt(t, IntFromUint64(IntToWord(x)), new(big.Int).Mod(x.Big(), wordModulus.Big()), "IntToWord", x)
	}
}

func TestWordsAgreeWithIntegers(t *testing.T) {
	for _, a := range boundaryWords {
		x := IntFromUint64(a)
		expectInt(t, WordBitLen(a), x.BitLen().Big(), "WordBitLen", a)
		for _, b := range boundaryWords {
			y := IntFromUint64(b)
			expectInt(t, joinWords(MulWide(a, b)), x.Mul(y).Big(), "MulWide", a, b)
			expectInt(t, IntFromUint64(WordMin(a, b)), x.Min(y).Big(), "WordMin", a, b)
			expectInt(t, IntFromUint64(WordMax(a, b)), x.Max(y).Big(), "WordMax", a, b)
			for c := range uint64(2) {
				sum, carry := AddCarry(a, b, c)
				expectInt(t, joinWords(carry, sum), x.Add(y).Add(IntFromUint64(c)).Big(), "AddCarry", a, b, c)
				difference, borrow := SubBorrow(a, b, c)
				expectInt(t, joinWords(0, difference).Sub(joinWords(borrow, 0)), x.Sub(y).Sub(IntFromUint64(c)).Big(), "SubBorrow", a, b, c)
			}
			if b != 0 {
				if q, r := WordQuoRem(a, b); q != a/b || r != a%b || WordQuo(a, b) != q || WordRem(a, b) != r {
					t.Errorf("dividing %d by %d", a, b)
				}
			}
		}
	}
}

func TestWideDivision(t *testing.T) {
	for _, high := range boundaryWords {
		for _, low := range boundaryWords {
			for _, y := range boundaryWords[1:] {
				q, r := joinWords(high, low).QuoRem(IntFromUint64(y))
				expectInt(t, IntFromUint64(RemWide(high, low, y)), r.Big(), "RemWide", high, low, y)
				if q.GreaterEqual(wordModulus) {
					expectRaise(t, "does not fit", func() { DivWide(high, low, y) })
				} else if gotQ, gotR := DivWide(high, low, y); gotQ != IntToWord(q) || gotR != IntToWord(r) {
					t.Errorf("DivWide(%d, %d, %d) = %d, %d", high, low, y, gotQ, gotR)
				}
			}
		}
	}
}

func TestWordShift(t *testing.T) {
	for _, w := range boundaryWords {
		for _, count := range append(boundaryInts(), NewInt(63), NewInt(64), NewInt(-63), NewInt(-64)) {
			if got, want := WordShift(w, count), IntToWord(IntFromUint64(w).Shift(count.Min(NewInt(64)))); got != want {
				t.Errorf("WordShift(%d, %v) = %d, want %d", w, count, got, want)
			}
		}
	}
}

func TestWordErrors(t *testing.T) {
	expectRaise(t, "division by zero", func() { WordQuo(1, 0) })
	expectRaise(t, "division by zero", func() { WordRem(1, 0) })
	expectRaise(t, "division by zero", func() { WordQuoRem(1, 0) })
	expectRaise(t, "division by zero", func() { DivWide(0, 1, 0) })
	expectRaise(t, "division by zero", func() { RemWide(0, 1, 0) })
	expectRaise(t, "0 or 1, not 2", func() { AddCarry(0, 0, 2) })
	expectRaise(t, "0 or 1, not 2", func() { SubBorrow(0, 0, 2) })
}
