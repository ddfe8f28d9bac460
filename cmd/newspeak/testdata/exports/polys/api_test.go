package polys

import (
	"math/big"
	"testing"

	"example.com/m/check"
)

func TestOverAField(t *testing.T) {
	p, q := check.Read[Poly](t, "x^2 + 3*x + 2"), check.Read[Poly](t, "x^2 + 4*x + 3")
	quotient, remainder, err := q.Quorem(p)
	check.Text(t, "x + 1 1 x + 1 <nil> 12 -1", p.Gcd(q), quotient, remainder, err, p.Evaluate(FpFromInteger(2)), Poly{}.Degree())
	points, images := []Fp{{}, FpFromInteger(1), FpFromInteger(2)}, []Fp{FpFromInteger(2), FpFromInteger(6), FpFromInteger(12)}
	check.Text(t, p.String(), check.Must(PolyInterpolate(points, images)))
	made := PolyPolynomial(images)
	images[0], made.Coefficients()[1] = Fp{}, Fp{}
	check.Text(t, "12*x^2 + 6*x + 2", made)
	check.Text(t, "[x + 1 x + 2 x + 3]", Split(p.Mul(q)))
	check.Refuses[Poly](t, "x^10000001", "y")
}

func TestOtherRings(t *testing.T) {
	p := check.Read[IntPoly](t, "-x^3 - 2*x + 100000000000000000000")
	check.Text(t, "x^6 + 4*x^4 - 200000000000000000000*x^3 + 4*x^2 - 400000000000000000000*x + 10000000000000000000000000000000000000000", p.Mul(p))
	r := check.Read[Ratio](t, "(x + 1)/(x + 2)")
	check.Text(t, "(2*x + 2)/(x + 2) 0 1", r.Add(r).Add(Ratio{}), Ratio{}, Ratio{}.Denominator())
	check.Read[Ratio](t, "3*x^2/(x + 2)")
	check.Refuses[Ratio](t, "1/0")
	m := check.Read[Multi](t, "x + y")
	check.Text(t, "x^2 + 2*x*y + y^2 x + y", m.Pow(big.NewInt(2)), Multi{}.Add(m))
	check.Refuses[Multi](t, "z")
}
