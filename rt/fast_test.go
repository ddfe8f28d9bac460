package rt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// boundarySmalls returns the boundary integers that are small, and seeded ones of every length.
func boundarySmalls() (words []int64) {
	for _, x := range boundaryInts() {
		if x.IsSmall() {
			words = append(words, x.Small())
		}
	}
	random := rand.New(rand.NewPCG(1983, 11))
	for length := range 64 {
		words = append(words, int64(random.Uint64())>>length)
	}
	return words
}

// expectWord checks a result that may be declined, but not when it is wanted.
func expectWord(t *testing.T, got int64, ok, wanted bool, want *big.Int, call ...any) {
	t.Helper()
	if ok && big.NewInt(got).Cmp(want) != 0 || wanted && !ok {
		t.Fatalf("%v = %d, %t; want %v", call, got, ok, want)
	}
}

func TestSmallArithmetic(t *testing.T) {
	quotient := func(x, y int64) (int64, bool) { q, _, ok := QuoRemSmall(x, y); return q, ok }
	remainder := func(x, y int64) (int64, bool) { _, r, ok := QuoRemSmall(x, y); return r, ok }
	words := boundarySmalls()
	for _, op := range []struct {
		name    string
		divides bool
		ours    func(x, y int64) (int64, bool)
		model   func(z, x, y *big.Int) *big.Int
	}{
		{"AddSmall", false, AddSmall, (*big.Int).Add},
		{"SubSmall", false, SubSmall, (*big.Int).Sub},
		{"MulSmall", false, MulSmall, (*big.Int).Mul},
		{"QuoSmall", true, QuoSmall, (*big.Int).Quo},
		{"RemSmall", true, RemSmall, (*big.Int).Rem},
		{"ModSmall", true, ModSmall, flooredMod},
		{"QuoRemSmall.q", true, quotient, (*big.Int).Quo},
		{"QuoRemSmall.r", true, remainder, (*big.Int).Rem},
	} {
		for _, x := range words {
			for _, y := range words {
				got, ok := op.ours(x, y)
				if !op.divides || y != 0 {
					want := op.model(new(big.Int), big.NewInt(x), big.NewInt(y))
					expectWord(t, got, ok, want.IsInt64() && (!op.divides || y > 0), want, op.name, x, y)
				} else if ok {
					t.Fatalf("%s divides %d by zero", op.name, x)
				}
			}
		}
	}
}

func TestSmallConversions(t *testing.T) {
	for _, x := range boundarySmalls() {
		want := new(big.Int).Abs(big.NewInt(x))
		got, ok := AbsSmall(x)
		expectWord(t, got, ok, want.IsInt64(), want, "AbsSmall", x)

		want.SetUint64(uint64(x))
		got, ok = WordToSmall(uint64(x))
		expectWord(t, got, ok, want.IsInt64(), want, "WordToSmall", x)

		if IsNarrow(x) != (x >= 0 && x < 1<<30) {
			t.Fatalf("IsNarrow(%d) is wrong", x)
		}
	}
	if NullInt().IsSmall() {
		t.Error("the null is small, so a word loop would turn it into 0")
	}
}

func TestShiftSmall(t *testing.T) {
	counts := []int64{math.MinInt64, -1 << 32, 1 << 32, math.MaxInt64}
	for count := int64(-66); count <= 66; count++ {
		counts = append(counts, count)
	}
	for _, x := range boundarySmalls() {
		for _, count := range counts {
			// Past 128 places, nothing changes about whether the result fits.
			want := new(big.Int).Lsh(big.NewInt(x), uint(min(max(count, 0), 128)))
			want.Rsh(want, uint(-max(min(count, 0), -128)))
			got, ok := ShiftSmall(x, count)
			expectWord(t, got, ok, want.IsInt64(), want, "ShiftSmall", x, count)
		}
	}
}

func TestSmallCarries(t *testing.T) {
	words := boundarySmalls()
	wide := func(w uint64) *big.Int { return new(big.Int).SetUint64(w) }
	for i, signed := range words {
		for j, other := range words {
			x, y, carry := uint64(signed), uint64(other), uint64(i^j)&1
			sum, out := AddCarrySmall(x, y, carry)
			total := wide(x).Add(wide(x), wide(y))
			if got := wide(out).Lsh(wide(out), 64); got.Add(got, wide(sum)).Cmp(total.Add(total, wide(carry))) != 0 {
				t.Fatalf("AddCarrySmall(%d, %d, %d) = %d, %d", x, y, carry, sum, out)
			}
			if back, borrow := SubBorrowSmall(sum, y, carry); back != x || borrow != out {
				t.Fatalf("SubBorrowSmall(%d, %d, %d) = %d, %d", sum, y, carry, back, borrow)
			}
		}
	}
}

// operandsFor returns the integers at which arithmetic modulo n changes its method, and seeded residues.
func operandsFor(n Int, random *rand.Rand) []Int {
	operands := []Int{NullInt(), NewInt(math.MinInt64)}
	for _, centre := range []Int{{}, n, n.Add(n), n.Quo(NewInt(2)), NewInt(1 << 32), NewInt(math.MaxInt64)} {
		operands = append(operands, centre.Sub(NewInt(1)), centre.Add(Int{}), centre.Add(NewInt(1)))
	}
	for range 6 {
		operands = append(operands, NewInt(random.Int64()).Mod(n), NewInt(random.Int64()>>random.IntN(63)))
	}
	return operands
}

func TestModulus(t *testing.T) {
	random := rand.New(rand.NewPCG(1983, 13))
	moduli := boundaryInts()
	for _, word := range boundarySmalls() {
		moduli = append(moduli, NewInt(word))
	}
	for _, n := range slices.DeleteFunc(moduli, func(n Int) bool { return n.Sign() == 0 }) {
		m, operands := newModulus(n), operandsFor(n, random)
		reduced := func(x *big.Int) *big.Int { return flooredMod(new(big.Int), x, n.Big()) }
		isResidue := func(x Int) bool { return n.small >= 2 && x.small >= 0 && x.small < n.small }
		for _, x := range operands {
			expectInt(t, m.Reduce(x), reduced(x.Big()), "Reduce", n, x)
			if got, ok := m.ReduceSmall(x.small); x.IsSmall() {
				expectWord(t, got, ok, n.small >= 2 && x.small >= 0, reduced(x.Big()), "ReduceSmall", n, x)
			}
			for _, y := range operands {
				sum, product := reduced(new(big.Int).Add(x.Big(), y.Big())), reduced(new(big.Int).Mul(x.Big(), y.Big()))
				expectInt(t, m.Add(x, y), sum, "Add", n, x, y)
				expectInt(t, m.Mul(x, y), product, "Mul", n, x, y)
				if x.IsSmall() && y.IsSmall() {
					wanted := isResidue(x) && isResidue(y)
					got, ok := m.AddSmall(x.small, y.small)
					expectWord(t, got, ok, wanted, sum, "AddSmall", n, x, y)
					got, ok = m.MulSmall(x.small, y.small)
					expectWord(t, got, ok, wanted && n.small <= 1<<32, product, "MulSmall", n, x, y)
				}
			}
		}
	}
}

func TestModulusOfZeroFailsOnlyWhenUsed(t *testing.T) {
	for _, zero := range []Int{{}, NullInt()} {
		m := newModulus(zero)
		expectRaise(t, "division by zero", func() { m.Add(Int{}, Int{}) })
		expectRaise(t, "division by zero", func() { m.Mul(Int{}, Int{}) })
		expectRaise(t, "division by zero", func() { m.Reduce(Int{}) })
		_, adds := m.AddSmall(0, 0)
		_, multiplies := m.MulSmall(0, 0)
		if _, reduces := m.ReduceSmall(0); adds || multiplies || reduces {
			t.Error("a word loop would divide by zero without an error")
		}
	}
}

func TestOneTypeDividesBySeveralParameters(t *testing.T) {
	table, x := &residueType.Art(integer(1009)).Table, NewInt(1).Shift(NewInt(100))
	for range 2 {
		for _, n := range []Int{NewInt(1009), NewInt(7), IntFromUint64(1<<63 + 5), IntFromUint64(1<<63 + 7)} {
			expectInt(t, table.ModulusOf(n).Reduce(x), x.Mod(n).Big(), "ModulusOf", n)
		}
	}
}

func TestFits(t *testing.T) {
	nested := taggedWith(residueType.Art(integer(5)).Type.Value())
	for i, test := range []struct {
		pattern []Declared
		want    bool
	}{
		{[]Declared{&taggedType, nil}, true},
		{[]Declared{&taggedType, &residueType, nil}, true},
		{[]Declared{&taggedType, &taggedType, nil}, false},
		{[]Declared{&taggedType, IntegerType}, false},
		{[]Declared{&taggedType, &magmaType}, false}, // a copy is for one exact type, not its restrictions
		{[]Declared{&residueType, nil}, false},
	} {
		if nested.Fits(test.pattern...) != test.want {
			t.Errorf("whether %v fits pattern %d should be %t", nested, i, test.want)
		}
	}
}

func TestHasZero(t *testing.T) {
	within := func(v Value) *Type { return taggedWith(taggedWith(v).Value()) }
	for typ, want := range map[*Type]bool{
		IntegerType: false, taggedWith(integer(1)): false, within(integer(1)): false,
		taggedWith(integer(0)): true, within(integer(0)): true, taggedWith(NullInt().Value()): true,
	} {
		for range 2 { // the second answer is the remembered one
			if typ.HasZero() != want {
				t.Errorf("whether %v has a zero should be %t", typ, want)
			}
		}
	}
}

func TestEndlessLinksCannotBeCaught(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the links go on without end")
		}
	}()
	_ = Try(func() { Deeper(Deeper(maxLinks - 1)) })
}

// What a word loop reads and stores must be what Ref and Set would.
func TestWordsOfAVector(t *testing.T) {
	ints := boundaryInts()
	v := NewVector(IntegerType)
	for _, x := range ints {
		v.Push(x.Value())
	}
	for i, x := range ints {
		at := int64(i)
		got, ok := SmallAt(v.Words(), at)
		if ok != (x.IsSmall() && x.small != math.MinInt64) || ok && got != x.small {
			t.Fatalf("SmallAt gives %d, %t for %v", got, ok, x)
		}
		if CanStoreSmall(v.WritableWords(), at, 1) != ok || CanStoreSmall(v.WritableWords(), at, math.MinInt64) {
			t.Fatalf("CanStoreSmall is wrong over %v", x)
		}
	}
	for _, i := range []int64{-1, int64(len(ints)), 1 << 32, math.MinInt64} {
		if _, ok := SmallAt(v.Words(), i); ok || InRange(v.Words(), i) || CanStoreSmall(v.Words(), i, 1) {
			t.Errorf("the index %d is taken for one in range", i)
		}
	}
	if frozen := taggedWith(integers(1).Value()).params[0].Vector(); len(frozen.Words()) != 1 || len(frozen.WritableWords()) != 0 {
		t.Error("the vector in a type's parameter must be readable and no more")
	}
}
