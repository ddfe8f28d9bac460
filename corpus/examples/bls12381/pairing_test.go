package bls12381_test

import (
	"fmt"
	"math/big"
	"math/rand"
	"testing"

	"github.com/newspeak-go/newspeak/corpus/examples/bls12381"
)

// A BLS signature is the secret's multiple of a point that stands for the message. The pairing
// checks it against the public key.
func Example() {
	secret, g := big.NewInt(1983), bls12381.G1Generator()
	public := g.Multiple(secret)

	message := bls12381.G2Generator().Double() // a real scheme hashes to the curve
	signature := message.Multiple(secret)

	fmt.Println(bls12381.Pair(g, signature) == bls12381.Pair(public, message))
	fmt.Println(bls12381.Pair(g, signature) == bls12381.Pair(public, message.Double()))
	// Output:
	// true
	// false
}

func TestPairingIsBilinear(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	p, q := bls12381.G1Generator(), bls12381.G2Generator()
	scalars := []*big.Int{big.NewInt(0), big.NewInt(-1), new(big.Int).Rand(random, bls12381.Order())}
	for _, a := range scalars {
		b := new(big.Int).Rand(random, bls12381.Order())
		got, want := bls12381.Pair(p.Multiple(a), q.Multiple(b)), bls12381.Pair(p, q).Pow(new(big.Int).Mul(a, b))
		if got != want {
			t.Errorf("e(a*P, b*Q) is not e(P, Q)^(a*b) for a = %v and b = %v", a, b)
		}
	}
}

func TestAffineCoordinates(t *testing.T) {
	q := bls12381.G2Generator().Double()
	x, y, err := q.Affine()
	if err != nil {
		t.Fatal(err)
	}
	if back, err := bls12381.G2FromAffine(x, y); err != nil || !back.Equal(q) {
		t.Errorf("%v comes back as %v, %v", q, back, err)
	}
	if _, err := bls12381.G2FromAffine(y, x); err == nil {
		t.Error("a point off the curve is accepted")
	}
	if _, _, err := q.Sub(q).Affine(); err == nil {
		t.Error("the point at infinity has coordinates")
	}
}

func TestArithmeticDoesNotAllocate(t *testing.T) {
	p, q := bls12381.G1Generator(), bls12381.G2Generator()
	e := bls12381.Pair(p, q)
	if n := testing.AllocsPerRun(10, func() { p, q, e = p.Double().Add(p), q.Double().Add(q), e.Mul(e) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
