package small

import (
	"math/big"
	"testing"

	"example.com/m/check"
)

func TestKnownAnswers(t *testing.T) {
	check.Text(t, "1 1", GF7FromInteger(big.NewInt(3)).Mul(GF7{}.NthElement(5)), GF251{}.NthElement(250).Mul(GF251{}.NthElement(250)))
	if got := (GF256{}.NthElement(0x57).Mul(GF256{}.NthElement(0x83))); got != (GF256{}.NthElement(0xc1)) { // from FIPS 197
		t.Error(got)
	}
	check.Text(t, "t^7 + t^2 + t + 1", check.Read[GF128](t, "t^127").Mul(check.Read[GF128](t, "t")))
	check.Text(t, "t^12 + t^3 + t + 1", check.Read[GF65536](t, "t^8").Pow(big.NewInt(2)))
}

func TestEveryElementIsReadBack(t *testing.T) {
	for i := range 243 {
		if x := (GF243{}.NthElement(i)); check.Read[GF243](t, x.String()) != x {
			t.Error(x)
		}
		if x := (GF16{}.NthElement(i)); check.Read[GF16](t, x.String()) != x {
			t.Error(x)
		}
	}
	check.Refuses[GF243](t, "t^5", "3*t", "t*t")
	check.Refuses[GF128](t, "t^128", "2")
}

func TestBinary(t *testing.T) {
	check.Binary(t, check.Read[GF243](t, "2*t^3 + 1"), "0100000200")
	check.Binary(t, check.Read[GF16](t, "(w + 1)*v + w"), "00010101")
	check.Binary(t, GF256{}.NthElement(3), "0101000000000000")
	check.Fails(t, new(GF243).UnmarshalBinary([]byte{0, 0, 3, 0, 0}), "modulus")
}

func TestNoAllocation(t *testing.T) {
	x, y, z := GF243{}.NthElement(100), GF65536{}.NthElement(999), GF128{}.NthElement(big.NewInt(12345))
	check.NoAllocation(t, func() { x, y, z = x.Mul(x).Div(x), y.Mul(y).Div(y), z.Mul(z).Div(z) })
}
