package crossing

import (
	"hash/crc32"
	"math"
	"math/big"
	"testing"

	"example.com/m/check"
)

func elements(numbers ...int) (v []Fp) {
	for _, n := range numbers {
		v = append(v, FpFromInteger(n))
	}
	return v
}

func numbers(small ...int64) (v []*big.Int) {
	for _, n := range small {
		v = append(v, big.NewInt(n))
	}
	return v
}

func TestIntegers(t *testing.T) {
	n := new(big.Int).Lsh(big.NewInt(1), 100)
	want := n.String()
	RememberInPlace(n)
	Same(n).SetInt64(1)
	check.Text(t, want, n)
	n.SetInt64(2)
	Recall().SetInt64(3)
	Answer().SetInt64(4)
	check.Text(t, want+" 227", Recall(), Answer().BitLen())
	check.Fails(t, check.Error(Square(nil)), "nil")
	check.Fails(t, check.Error(SquareInt(math.MaxInt)), "fit")
	check.Fails(t, check.Error(Positive(big.NewInt(0))), "Positive")
	check.Text(t, "9 1", check.Must(SquareInt(-3)), -TickInPlace()+TickInPlace())
}

func TestScalarsAndBytes(t *testing.T) {
	b, w, r, s, y := Scalars(true, math.MaxUint64, 1.25, "é", "two words")
	check.Text(t, "false 0 2.5 é! two words", b, w, r, s, y)
	check.Text(t, "[255 1] [] true", Reversed([]byte{1, 255}), Reversed(nil), Hashed("abc") == uint64(crc32.ChecksumIEEE([]byte("abc"))))
	check.Text(t, "2 1", ByteAdd(4, 5), check.Must(SumBytes([]byte{6, 2})))
	check.Fails(t, check.Error(SumBytes([]byte{6, 7})), "no element")
	check.Fails(t, check.Panic(func() { ByteAdd(7, 0) }), "no element")
}

func TestLoans(t *testing.T) {
	v, w := elements(1, 2, 3), numbers(5, 6)
	TwiceInPlace(v[:2])
	TwiceInPlace(nil)
	CopyInPlace(v[1:], v[:2])
	check.Text(t, "[2 2 2]", v)
	check.NoAllocation(t, func() { TwiceInPlace(v[1:]) })
	first, second := w[0], w[1]
	check.Fails(t, FailMidwayInPlace(v, w), "midway")
	check.Text(t, "1 [1 6] 5 true", v[0], w, first, w[1] == second)
	BumpInPlace(w)
	check.Text(t, "[2 6]", w)
	StoreInSecondInPlace(w, w)
	check.Text(t, "[5 6]", w)
	check.Fails(t, check.Panic(func() { BumpInPlace(nil) }), "out of range")
	check.Fails(t, check.Panic(func() { BumpInPlace(make([]*big.Int, 1)) }), "nil")
	symbols := []string{"a", "b"}
	ShoutInPlace(symbols)
	check.Text(t, "[loud b]", symbols)
}

func TestNothingKeepsOrOutgrowsALoan(t *testing.T) {
	words := []uint64{1, 2, 3}
	check.Text(t, "3", GrowInPlace(words[:2]))
	check.Text(t, "[7 9 3]", words)
	reals, v := []float64{1}, elements(1)
	KeepInPlace(reals)
	reals[0], Kept()[0], Itself(v)[0], Table()[0] = 2, 3, Fp{}, 9
	check.Text(t, "[1] [1] [1 2 3]", Kept(), v, Table())
}

func TestRows(t *testing.T) {
	row := elements(1, 2)
	rows := [][]Fp{row, nil, row[1:]}
	BumpRowsInPlace(rows)
	check.Text(t, "[2 8]", row)
	check.NoAllocation(t, func() { BumpRowsInPlace(rows) })
	converted := [][]*big.Int{numbers(1), numbers(2, 3)}
	SwapRowsInPlace(converted)
	check.Text(t, "[[2 3] [1]]", converted)
}

func TestMaybeAndFuncs(t *testing.T) {
	i, found := Find(elements(4, 5), FpFromInteger(5))
	j, foundInNil := Find(nil, Fp{})
	check.Text(t, "1 true 0 false", i, found, j, foundInNil)
	n := big.NewInt(3)
	check.Text(t, "81 3", check.Must(ApplyTwice(func(x *big.Int) *big.Int { return x.Mul(x, x) }, n)), n)
	check.Fails(t, check.Error(ApplyTwice(nil, n)), "nil")
	check.Fails(t, check.Error(ApplyTwice(func(*big.Int) *big.Int { return nil }, n)), "nil")
	check.Text(t, "5 7", Adder(FpFromInteger(2))(FpFromInteger(3)), EachRow(func(row []int) { row[0] = 7 }))
	check.Text(t, "c", FirstOf(func(i int) (string, bool) { return "abc"[i:], i == 2 }))
}
