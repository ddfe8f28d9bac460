package asbyte

import (
	"testing"

	"example.com/m/check"
)

func TestBytesAreNumberedByNthElement(t *testing.T) {
	const w, v = 2, 4
	root, ok := RootOf(v + w)
	check.Text(t, "6 4 true", ByteMul(v, v), root, ok)
	check.Text(t, "x^2 + v*x + w 2", PolyPolynomial([]byte{w, v, 1}), check.Read[Poly](t, "x^2 + v*x + w").Evaluate(v))
	m := check.Must(SquareMatrix([]byte{0, w, 0, 0, v, 0, 0, 0, 0, 0, 1, 15, 0, 0, 0, 1}))
	check.Text(t, "8 [1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1]", m.Determinant(), m.Mul(m.Inverse()).Entries())
	check.Fails(t, check.Error(SquareMatrix(append(make([]byte, 15), 16))), "no element")
}
