package ownfield

import (
	"encoding/json"
	"testing"

	"example.com/m/check"
)

func TestAsBytes(t *testing.T) {
	v := []byte{0, 1, 2, 3, 4}
	DoubleAllInPlace(v)
	check.Text(t, "[0 2 4 1 3] 2 3", v, ByteMul(3, 4), check.Must(ByteInverse(2)))
	check.Fails(t, check.Error(ByteInverse(5)), "no element")
}

func TestExtension(t *testing.T) {
	check.Text(t, "0 r + 1", Pair{}, Pair{}.NthElement(6).Add(Pair{}))
	for i := 1; i < 25; i++ {
		x := Pair{}.NthElement(i)
		check.Text(t, "1 false", x.Mul(check.Must(x.Inverse())), x.Equal(Pair{}))
	}
	check.Fails(t, check.Error(json.Marshal(Pair{})), "no encoding")
}
