package matrices

import (
	"testing"

	"example.com/m/check"
)

func TestSquare(t *testing.T) {
	m := check.Read[Square](t, "[0, 1, 2; 1, 0, 3; 4, 3, 8]")
	b := check.Read[Column](t, "[1; 2; 3]")
	check.Text(t, "10 8 3 true", m.Determinant(), m.Trace(), m.Rank(), m.Mul(check.Must(m.Inverse())) == SquareOne())
	check.Text(t, "[1; 2; 3]", ApplyTo(m, check.Must(SolveFor(m, b))))
	check.Fails(t, check.Error(SolveFor(Square{}, b)), "no solution")
	check.Fails(t, check.Error(Square{}.Inverse()), "no inverse")
	check.Fails(t, check.Error(m.Entry(3, 0)), "no entry")
	check.Fails(t, check.Error(SquareMatrix(nil)), "entries")
	m.Entries()[0] = FpFromInteger(9)
	check.Text(t, "0", check.Must(m.Entry(0, 0)))
	check.Refuses[Square](t, "1", "[1, 2, 3]", "[1, 2, 3; 4, 5, 6; 7, 8]", "[1, 2, 3; 4, 5, 6; 7, 8, 9")
	five := check.Read[Five](t, "[0, 1, 0, 0, 0; 2, 0, 0, 0, 0; 0, 0, 1, 0, 0; 0, 0, 0, 1, 5; 1, 0, 0, 0, 1]")
	check.Text(t, "5 true", five.Determinant(), five.Mul(five.Inverse()) == FiveOne())
	check.NoAllocation(t, func() { m = check.Must(m.Mul(m).Transpose().Inverse()) })
	check.NoAllocation(t, func() { _, _ = m.Determinant(), five.Mul(five.Inverse()).Determinant() })
}

func TestOtherShapesAndRings(t *testing.T) {
	wide := check.Read[Wide](t, "[1, 0, 0; 0, 0, 4]")
	check.Text(t, "[1, 0; 0, 0; 0, 4] [[0; 1; 0]]", wide.Transpose(), wide.NullSpace())
	check.Text(t, "[-1, 1; 2, -1]", check.Must(check.Read[Whole](t, "[1, 1; 2, 1]").Inverse()))
	check.Text(t, "[15, 17; 20, 9]", check.Must(check.Read[Hill](t, "[3, 3; 2, 5]").Inverse()))
	large := LargeTabulate(func(i, j int) Fp { return FpFromInteger(min(i, j) + 1) })
	check.Text(t, "1 0 50", large.Determinant(), Large{}.Determinant(), large.Add(Large{}).Entry(49, 90))
}
