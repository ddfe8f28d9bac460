package together

import (
	"math/big"
	"testing"

	"example.com/m/check"
	"example.com/m/crossing"
	"example.com/m/polys"
	"example.com/m/residues"
)

// Each package has a runtime of its own, so one takes the other's errors for a Go callback's panics.
func TestPackagesLink(t *testing.T) {
	square := func(n *big.Int) *big.Int { return residues.WordFromInteger(n).Pow(big.NewInt(2)).Lift() }
	n := check.Must(crossing.ApplyTwice(square, big.NewInt(2)))
	check.Text(t, "[x + 16]", polys.Split(check.Read[polys.Poly](t, "x + "+n.String())))
	check.Fails(t, check.Panic(func() { _, _ = crossing.ApplyTwice(func(*big.Int) *big.Int { return square(nil) }, n) }), "nil")
}
