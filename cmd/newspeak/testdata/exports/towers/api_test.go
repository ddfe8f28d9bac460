package towers

import (
	"math/big"
	"testing"

	"example.com/m/check"
)

func TestTower(t *testing.T) {
	x := check.Read[Fp12](t, "((u + 1)*v^2 + 3*u*v + (u + 5))*w + (v + (2*u + 7))")
	check.Text(t, "1 true", x.Mul(check.Must(x.Inverse())), Fp12{} == x.Sub(x))
	check.Text(t, "u + 4", check.Read[Fp12](t, "w").Pow(big.NewInt(6)))
	check.Fails(t, check.Error(Fp12{}.Inverse()), "no inverse")
	check.Binary(t, check.Read[Fp2](t, "2*u + 1"), "00000000000000010000000000000002")
	check.Refuses[Fp12](t, "w^2", "v^3", "(w)*w", "2305843009213693951*w")
	y, z := check.Read[Quintic](t, "x^4 + 3"), check.Read[Flat](t, "x^11 + 12*x")
	check.Text(t, "1 1", y.Div(y), z.Div(z))
	check.NoAllocation(t, func() { x = x.Mul(x).Add(x).Div(x) })
	check.NoAllocation(t, func() { x = x.Mul(Fp12Constant(Fp6Constant(Fp2Constant(x.Norm().Norm().Norm())))) })
	check.NoAllocation(t, func() { y, z = y.Mul(y).Div(y), z.Mul(z).Div(z) })
}

func TestOverOtherRings(t *testing.T) {
	x := check.Read[Root2](t, "-1/2*r + 3")
	check.Text(t, "17/2 1/17*r + 6/17", x.Norm(), check.Must(x.Inverse()))
	check.Text(t, "0 0 1 true", Root2{}, Rational{}, Rational{}.Denominator(), Root2{}.Add(x).Equal(x))
	check.Refuses[Rational](t, "1/0", "1/2/3")
	check.Text(t, "25 -i", check.Read[Gaussian](t, "-3*i - 4").Norm(), check.Must(check.Read[Gaussian](t, "i").Inverse()))
	check.Fails(t, check.Error(check.Read[Gaussian](t, "i + 1").Inverse()), "no inverse")
	check.Text(t, "false true", check.Read[Dual](t, "e").IsUnit(), check.Read[Dual](t, "e + 2").IsUnit())
}
