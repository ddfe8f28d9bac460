package residues

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"example.com/m/check"
)

type residue[T any] interface {
	comparable
	Add(T) T
	Sub(T) T
	Mul(T) T
	Neg() T
	Pow(*big.Int) T
	Equal(T) bool
	Inverse() (T, error)
	Lift() *big.Int
}

func againstBig[T residue[T]](t *testing.T, from func(*big.Int) T, modulus string) {
	n, _ := new(big.Int).SetString(modulus, 0)
	numbers := []*big.Int{big.NewInt(0), big.NewInt(1), big.NewInt(-1), big.NewInt(1000003), n, new(big.Int).Lsh(n, 70)}
	for random := rand.New(rand.NewSource(1)); len(numbers) < 12; {
		numbers = append(numbers, new(big.Int).Rand(random, n))
	}
	same := func(got T, want *big.Int) {
		t.Helper()
		check.Text(t, new(big.Int).Mod(want, n).String(), got.Lift())
		if got != from(want) || !got.Equal(from(want)) {
			t.Errorf("%v differs from %v", got, from(want))
		}
	}
	var zero T
	same(zero, n)
	for _, a := range numbers {
		x := from(a)
		for _, b := range numbers {
			same(x.Add(from(b)), new(big.Int).Add(a, b))
			same(x.Sub(from(b)), new(big.Int).Sub(a, b))
			same(x.Mul(from(b)), new(big.Int).Mul(a, b))
		}
		same(x.Neg(), new(big.Int).Neg(a))
		same(x.Pow(numbers[11]), new(big.Int).Exp(x.Lift(), numbers[11], n))
		if want := new(big.Int).ModInverse(x.Lift(), n); want != nil {
			same(check.Must(x.Inverse()), want)
		} else {
			check.Fails(t, check.Error(x.Inverse()), "no inverse")
		}
		same(check.Read[T](t, x.Lift().String()), a)
		size := (new(big.Int).Sub(n, big.NewInt(1)).BitLen() + 7) / 8
		check.Binary(t, x, fmt.Sprintf("%0*x", 2*size, x.Lift()))
		check.NoAllocation(t, func() { x = x.Mul(x).Add(x).Sub(x.Neg()) })
	}
	check.Refuses[T](t, n.String(), "-1", "0x1", "1_0")
}

func TestArithmetic(t *testing.T) {
	againstBig(t, WordFromInteger, "0xffffffff00000001")
	againstBig(t, P256FromInteger, "0xffffffff00000001000000000000000000000000ffffffffffffffffffffffff")
	againstBig(t, EdFromInteger, "0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed")
	againstBig(t, CompositeFromInteger, new(big.Int).Mul(big.NewInt(1000003*998244353), big.NewInt(4294967311)).String())
	againstBig(t, EvenFromInteger, "0x10000000000000000")
	againstBig(t, WideEvenFromInteger, "1"+fmt.Sprintf("%040d", 0))
}

func TestSmallModuli(t *testing.T) {
	check.Text(t, "11 1 0 true", ClockFromInteger(-1).Lift(), ClockFromInteger(5).Mul(ClockFromInteger(5)), TrivialOne(), TrivialOne() == Trivial{})
	check.Binary(t, TrivialOne(), "")
	check.Fails(t, new(Clock).UnmarshalBinary([]byte{12}), "modulus")
	q, ok := EvenFromInteger(big.NewInt(6)).TryQuotient(EvenFromInteger(big.NewInt(2)))
	check.Text(t, "3 true", q, ok)
}

func TestVerbsAndKeys(t *testing.T) {
	x := EdFromInteger(big.NewInt(255))
	check.Text(t, `255 255 255 255 255 ff "255" [  255] [255] {255} 255`, fmt.Sprintf("%v %+v %#v %s %d %x %q [%5v] %v %v %v", x, x, x, x, x, x, x, x, []Ed{x}, struct{ X Ed }{x}, &x))
	counts := map[Ed]int{x: 1}
	counts[x.Add(EdOne()).Sub(EdOne())]++
	check.Text(t, `{"255":2}`, string(check.Must(json.Marshal(counts))))
	check.Fails(t, check.Panic(func() { x.Div(Ed{}) }), "")
	check.Fails(t, check.Panic(func() { EdFromInteger(nil) }), "nil")
}
