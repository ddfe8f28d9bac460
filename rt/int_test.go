package rt

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

// boundaryInts returns null, the neighbours of every size at which a fast path ends, and seeded
// random integers of up to three words.
func boundaryInts() []Int {
	centres := []*big.Int{big.NewInt(0), big.NewInt(6), big.NewInt(46341), big.NewInt(3037000500)}
	for _, n := range []uint{31, 32, 62, 63, 64, 127, 128} {
		centres = append(centres, new(big.Int).Lsh(big.NewInt(1), n))
	}
	ints := []Int{NullInt()}
	addBothSigns := func(n *big.Int) { ints = append(ints, IntFromBig(n), IntFromBig(n.Neg(n))) }
	for _, centre := range centres {
		for offset := int64(-2); offset <= 2; offset++ {
			addBothSigns(new(big.Int).Add(centre, big.NewInt(offset)))
		}
	}
	random := rand.New(rand.NewPCG(1983, 7))
	for range 40 {
		n := new(big.Int)
		for range 1 + random.Uint64N(3) {
			n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(random.Uint64()>>random.Uint64N(64)))
		}
		addBothSigns(n)
	}
	return ints
}

// expectInt checks the value and that its form is the canonical one, which rules out null.
func expectInt(t *testing.T, got Int, want *big.Int, call ...any) {
	t.Helper()
	canonical := got.big == nil || got.small == 0 && !got.big.IsInt64()
	if !canonical || got.Big().Cmp(want) != 0 {
		t.Fatalf("%v = {small: %d, big: %v}, want %v", call, got.small, got.big, want)
	}
}

func expectRaise(t *testing.T, message string, f func()) {
	t.Helper()
	if err := Try(f); err == nil || !strings.Contains(err.Error(), message) {
		t.Fatalf("got error %v, want %q", err, message)
	}
}

func flooredMod(z, x, y *big.Int) *big.Int {
	if z.Mod(x, y); z.Sign() != 0 && y.Sign() < 0 {
		z.Add(z, y)
	}
	return z
}

func bigOrdered(side int) func(z, x, y *big.Int) *big.Int {
	return func(_, x, y *big.Int) *big.Int {
		if x.Cmp(y) == side {
			return x
		}
		return y
	}
}

var binaryIntOps = []struct {
	name    string
	divides bool
	ours    func(x, y Int) Int
	model   func(z, x, y *big.Int) *big.Int
}{
	{"Add", false, Int.Add, (*big.Int).Add},
	{"Sub", false, Int.Sub, (*big.Int).Sub},
	{"Mul", false, Int.Mul, (*big.Int).Mul},
	{"And", false, Int.And, (*big.Int).And},
	{"Or", false, Int.Or, (*big.Int).Or},
	{"Xor", false, Int.Xor, (*big.Int).Xor},
	{"Min", false, Int.Min, bigOrdered(-1)},
	{"Max", false, Int.Max, bigOrdered(1)},
	{"Gcd", false, Int.Gcd, func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) }},
	{"Quo", true, Int.Quo, (*big.Int).Quo},
	{"Rem", true, Int.Rem, (*big.Int).Rem},
	{"Mod", true, Int.Mod, flooredMod},
	{"QuoRem.q", true, func(x, y Int) Int { q, _ := x.QuoRem(y); return q }, (*big.Int).Quo},
	{"QuoRem.r", true, func(x, y Int) Int { _, r := x.QuoRem(y); return r }, (*big.Int).Rem},
}

func TestIntBinaryOperations(t *testing.T) {
	ints, pristine := boundaryInts(), boundaryInts()
	for _, op := range binaryIntOps {
		for _, x := range ints {
			for _, y := range ints {
				if op.divides && y.Big().Sign() == 0 {
					expectRaise(t, "division by zero", func() { op.ours(x, y) })
					continue
				}
				expectInt(t, op.ours(x, y), op.model(new(big.Int), x.Big(), y.Big()), op.name, x, y)
			}
		}
		if fmt.Sprint(ints) != fmt.Sprint(pristine) || nullBig.Sign() != 0 {
			t.Fatalf("%s changed an operand", op.name)
		}
	}
}

func TestIntComparisons(t *testing.T) {
	ints := boundaryInts()
	for _, x := range ints {
		for _, y := range append(boundaryInts(), x) { // equal values at other addresses, and at the same
			c := x.Big().Cmp(y.Big())
			sameNullness := (x.big == nullBig) == (y.big == nullBig)
			got := [...]bool{x.Equal(y), x.NotEqual(y), x.Less(y), x.LessEqual(y), x.Greater(y), x.GreaterEqual(y), x.Eq(y)}
			want := [...]bool{c == 0, c != 0, c < 0, c <= 0, c > 0, c >= 0, c == 0 && sameNullness}
			if got != want || x.Cmp(y) != c {
				t.Fatalf("comparing %v with %v: got %d %v, want %d %v", x, y, x.Cmp(y), got, c, want)
			}
		}
	}
}

func TestIntUnaryOperations(t *testing.T) {
	for _, x := range boundaryInts() {
		n := x.Big()
		expectInt(t, x.Neg(), new(big.Int).Neg(n), "Neg", x)
		expectInt(t, x.Abs(), new(big.Int).Abs(n), "Abs", x)
		expectInt(t, x.BitLen(), big.NewInt(int64(n.BitLen())), "BitLen", x)
		expectInt(t, MustParseInt(n.String()), n, "MustParseInt", x)
		if odd := n.Bit(0) == 1; x.Sign() != n.Sign() || x.IsOdd() != odd || x.IsEven() == odd {
			t.Errorf("%v: Sign %d, IsOdd %t, IsEven %t", x, x.Sign(), x.IsOdd(), x.IsEven())
		}
		if small, ok := x.Int64(); ok != n.IsInt64() || ok && small != n.Int64() {
			t.Errorf("%v: Int64 gives %d, %t", x, small, ok)
		}
		const verbs = "%v %+[1]d %#[1]x %[1]b %030[1]d %-30[1]s|"
		if x.String() != n.String() || fmt.Sprintf(verbs, x) != fmt.Sprintf(verbs, n) {
			t.Errorf("%v prints as %s and %s", n, x.String(), fmt.Sprintf(verbs, x))
		}
	}
}

func TestIntPowAndShift(t *testing.T) {
	for _, x := range boundaryInts() {
		for _, n := range []int64{0, 1, 2, 3, 7, 30, 31, 32, 33, 39, 40, 61, 62, 63, 64, 65, 128, 200} {
			expectInt(t, x.Pow(NewInt(n)), new(big.Int).Exp(x.Big(), big.NewInt(n), nil), "Pow", x, n)
			expectInt(t, x.Shift(NewInt(n)), new(big.Int).Lsh(x.Big(), uint(n)), "Shift", x, n)
			expectInt(t, x.Shift(NewInt(-n)), new(big.Int).Rsh(x.Big(), uint(n)), "Shift", x, -n)
		}
		expectInt(t, x.Pow(NullInt()), big.NewInt(1), "Pow", x, "null")
		expectInt(t, x.Shift(NullInt()), x.Big(), "Shift", x, "null")
		expectRaise(t, "negative exponent -1", func() { x.Pow(NewInt(-1)) })
	}
}

func TestIntBit(t *testing.T) {
	indexes := boundaryInts()
	for i := range int64(200) {
		indexes = append(indexes, NewInt(i))
	}
	for _, x := range boundaryInts() {
		for _, i := range indexes {
			small, ok := BitSmall(x.small, i.small)
			if i.Sign() < 0 {
				expectRaise(t, "negative bit index -", func() { x.Bit(i) })
			} else if want := x.Shift(i.Neg()).IsOdd(); x.Bit(i) != want {
				t.Fatalf("bit %v of %v is not %v", i, x, want)
			}
			if x.IsSmall() && i.IsSmall() && (ok != (i.Sign() >= 0) || ok && small != x.Bit(i)) {
				t.Fatalf("BitSmall(%v, %v) = %v, %v", x, i, small, ok)
			}
		}
	}
}

func TestIntBitDoesNotAllocate(t *testing.T) {
	large := NewInt(3).Shift(NewInt(1000))
	for _, x := range []Int{NewInt(-5), large, large.Neg()} {
		for _, i := range []Int{NewInt(1), NewInt(1001), large} {
			if testing.AllocsPerRun(5, func() { x.Bit(i) }) != 0 {
				t.Errorf("bit %s of %s allocates", i.brief(), x.brief())
			}
		}
	}
}

func TestIntHugeCounts(t *testing.T) {
	for _, count := range boundaryInts() {
		if count.LessEqual(NewInt(maxIntBits)) {
			continue
		}
		for _, x := range boundaryInts() {
			expectInt(t, x.Shift(count.Neg()), big.NewInt(int64(min(x.Sign(), 0))), "Shift", x, count.Neg())
			if x.Sign() == 0 {
				expectInt(t, x.Shift(count), new(big.Int), "Shift", x, count)
			} else {
				expectRaise(t, "too large", func() { x.Shift(count) })
			}
			if x.bitLen() <= 1 {
				expectInt(t, x.Pow(count), new(big.Int).Exp(x.Big(), count.Big(), nil), "Pow", x, count)
			} else {
				expectRaise(t, "too large", func() { x.Pow(count) })
			}
		}
	}
	half := NewInt(2).Pow(NewInt(maxIntBits / 2))
	expectRaise(t, "too large", func() { half.Mul(half) })
	expectRaise(t, "(an integer of 536870913 bits) does not fit", func() { ToGoInt[int](half) })
}

func TestIntSharesNothingWithBig(t *testing.T) {
	const text = "100000000000000000000"
	n, _ := new(big.Int).SetString(text, 10)
	x := IntFromBig(n)
	n.SetInt64(1)
	x.Big().SetInt64(2)
	NullInt().Big().SetInt64(3)
	if x.String() != text || NullInt().String() != "0" {
		t.Errorf("got %v and null %v", x, NullInt())
	}
	expectRaise(t, "nil", func() { IntFromBig(nil) })
}

func TestParseInt(t *testing.T) {
	for text, want := range map[string]int64{"+7": 7, "-0": 0, "010": 10, strings.Repeat("0", 50) + "1": 1} {
		expectInt(t, MustParseInt(text), big.NewInt(want), text)
	}
	long := strings.Repeat("9", 100)
	for _, text := range []string{"", "-", "--1", " 1", "1\n", "1_000", "0x10", "1.0", "1e3", "٣", long + "x", long + "_9"} {
		expectRaise(t, "is not an integer", func() { MustParseInt(text) })
	}
	expectRaise(t, `"`+long[:40]+`"... is not`, func() { MustParseInt(long + "x") })
}

func TestIntInJSON(t *testing.T) {
	const text = `["-5","18446744073709551616"]`
	var ints []Int
	if err := json.Unmarshal([]byte(text), &ints); err != nil {
		t.Fatal(err)
	}
	if ints[0].UnmarshalText([]byte("five")) == nil {
		t.Error("five was read as an integer")
	}
	if got, err := json.Marshal(ints); err != nil || string(got) != text {
		t.Errorf("got %s, %v", got, err)
	}
}

func checkGoInt[T goInteger](t *testing.T, least, most T) {
	low, high := MustParseInt(fmt.Sprint(least)), MustParseInt(fmt.Sprint(most))
	for _, x := range append(boundaryInts(), low, high, low.Sub(NewInt(1)), high.Add(NewInt(1))) {
		if x.Less(low) || x.Greater(high) {
			expectRaise(t, fmt.Sprintf("%v does not fit Go's %T", x, most), func() { ToGoInt[T](x) })
		} else {
			expectInt(t, FromGoInt(ToGoInt[T](x)), x.Big(), "round trip", x, most)
		}
	}
}

func TestGoIntegers(t *testing.T) {
	checkGoInt[int](t, math.MinInt, math.MaxInt)
	checkGoInt[int8](t, math.MinInt8, math.MaxInt8)
	checkGoInt[int16](t, math.MinInt16, math.MaxInt16)
	checkGoInt[int32](t, math.MinInt32, math.MaxInt32)
	checkGoInt[int64](t, math.MinInt64, math.MaxInt64)
	checkGoInt[uint](t, 0, math.MaxUint)
	checkGoInt[uint8](t, 0, math.MaxUint8)
	checkGoInt[uint16](t, 0, math.MaxUint16)
	checkGoInt[uint32](t, 0, math.MaxUint32)
	checkGoInt[uint64](t, 0, math.MaxUint64)
	checkGoInt[uintptr](t, 0, ^uintptr(0))
}

var intSink Int

func TestSmallIntsDoNotAllocate(t *testing.T) {
	expectNone := func(f func() Int, call ...any) {
		if Try(func() { intSink = f() }) != nil || intSink.big != nil {
			return
		}
		if testing.AllocsPerRun(5, func() { intSink = f() }) != 0 {
			t.Errorf("%v allocates", call)
		}
	}
	values := []int64{math.MinInt64, -3037000499, -63, -2, -1, 0, 1, 3, 39, 63, 1 << 32, math.MaxInt64}
	for _, a := range values {
		x := NewInt(a)
		expectNone(x.Neg, "Neg", x)
		expectNone(x.Abs, "Abs", x)
		for _, b := range values {
			y := NewInt(b)
			expectNone(func() Int { return x.Pow(y) }, "Pow", x, y)
			expectNone(func() Int { return x.Shift(y) }, "Shift", x, y)
			for _, op := range binaryIntOps {
				if op.name == "QuoRem.r" && a == math.MinInt64 && b == -1 {
					continue // the quotient is big
				}
				expectNone(func() Int { return op.ours(x, y) }, op.name, x, y)
			}
		}
	}
}

func TestFastPathsInline(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() {
		t.Skip("needs to run the compiler")
	}
	out, err := exec.Command("go", "build", "-gcflags=-m", ".").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	// A method that merely calls its fast path would inline too, so both parts are named.
	for _, name := range strings.Fields(`Int.Add addOr Int.Sub subOr Int.Mul mulOr Int.Neg negOr
		Int.Quo quoOr Int.Rem remOr Int.QuoRem quoRemOr Int.Mod modOr Int.Equal Int.NotEqual equalOr
		Int.Less Int.LessEqual Int.Greater Int.GreaterEqual lessOr Int.IsEven Int.IsOdd lowBitOr
		IntFromUint64 fromUint64Or IntToWord WordQuo WordRem nonZero AddCarry SubBorrow singleBit`) {
		if !strings.Contains(string(out), "can inline "+name+"\n") {
			t.Errorf("%s is not inlined", name)
		}
	}
}

func BenchmarkIntMultiplyAddMod(b *testing.B) {
	sum, modulus := NewInt(1), MustParseInt("2147483647")
	for i := range int64(b.N) {
		if x := NewInt(i & math.MaxInt32); !x.Equal(modulus) {
			sum = sum.Add(x.Mul(x).Mod(modulus)).Mod(modulus)
		}
	}
	intSink = sum
}
