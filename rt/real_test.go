package rt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestShowReal(t *testing.T) {
	for want, x := range map[string]float64{
		"0.0": 0, "-0.0": math.Copysign(0, -1), "2.0": 2, "-1.5": -1.5, "0.0001": 1e-4, "1e-05": 1e-5,
		"1000000.0": 1e6, "1e+16": 1e16, "1e+100": 1e100, "5e-324": math.SmallestNonzeroFloat64,
		"0.30000000000000004": Real(0.1) + Real(0.2), "Inf": Real(1) / Real(0), "-Inf": math.Inf(-1), "NaN": math.NaN(),
	} {
		if got := showReal(x); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	random := rand.New(rand.NewPCG(1983, 7))
	for range 2000 {
		x := math.Ldexp(random.NormFloat64(), int(random.Int32N(160))-80)
		text := showReal(x)
		if back, err := strconv.ParseFloat(text, 64); err != nil || back != x || !strings.ContainsAny(text, ".e") {
			t.Errorf("%b shows as %s", x, text)
		}
	}
}

func TestIntToRealRoundsCorrectly(t *testing.T) {
	ints := append(boundaryInts(), NewInt(2).Pow(NewInt(1024)), NewInt(-3).Pow(NewInt(1001)))
	for _, size := range []int64{53, 62, 63, 64, 100, 1023} {
		for _, halves := range []int64{1, 3, 1<<53 - 1} {
			tie := NewInt(1<<53 + halves).Shift(NewInt(size - 53))
			ints = append(ints, tie, tie.Neg(), tie.Add(NewInt(1)), tie.Sub(NewInt(1)))
		}
	}
	for _, x := range ints {
		want, _ := strconv.ParseFloat(x.String(), 64) // out of range, it gives the infinity we want
		if got := IntToReal(x); got != want {
			t.Errorf("IntToReal(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestFloor(t *testing.T) {
	for _, size := range []float64{0, 5e-324, 0.5, 1, 2.5, 1<<52 - 0.5, 1<<63 - 1024, 1 << 63, 1<<63 + 2048, math.MaxFloat64} {
		for _, x := range []float64{size, -size} {
			exact := new(big.Rat).SetFloat64(x)
			expectInt(t, Floor(x), new(big.Int).Div(exact.Num(), exact.Denom()), "Floor", x)
		}
	}
	for _, x := range []float64{math.Inf(1), math.Inf(-1), math.NaN()} {
		expectRaise(t, showReal(x)+" has no floor", func() { Floor(x) })
	}
}

func TestRealMulIsNeverFused(t *testing.T) {
	x, _ := strconv.ParseFloat("0.1", 64)
	if got := RealMul(x, 10) - 1; got != 0 {
		t.Errorf("got %v, want 0", got)
	}
}

func TestRealFunctions(t *testing.T) {
	if RealAbs(-2) != 2 || RealMin(1, 2) != 1 || RealMax(1, 2) != 2 || Sqrt(2.25) != 1.5 {
		t.Error("wrong result for ordinary numbers")
	}
	for i, x := range []float64{RealMin(1, math.NaN()), RealMax(math.NaN(), 1), Sqrt(-1)} {
		if !math.IsNaN(x) {
			t.Errorf("case %d: got %v, want NaN", i, x)
		}
	}
}
