package algebra

import (
	"encoding/binary"
	"math/big"

	"github.com/newspeak-go/newspeak/rt"
)

// This file holds what NEWSPEAK code needs of math/big beyond the prelude.

// bigProbablyPrime runs the Baillie-PSW test and further Miller-Rabin rounds, whose bases depend
// only on n.
func bigProbablyPrime(n *big.Int) bool { return n.ProbablyPrime(4) }

// bigPowerMod needs a natural exponent and a positive modulus.
func bigPowerMod(x, exponent, modulus *big.Int) *big.Int {
	return new(big.Int).Exp(x, exponent, modulus)
}

// bigInverseMod returns 0 if x has no inverse. The modulus must be positive.
func bigInverseMod(x, modulus *big.Int) *big.Int {
	if inverse := new(big.Int).ModInverse(x, modulus); inverse != nil {
		return inverse
	}
	return new(big.Int)
}

// bigToLimbs returns the magnitude of x in base 2⁶⁴, lowest digit first. It goes through bytes
// because the size of a big.Word varies.
func bigToLimbs(x *big.Int) *rt.Vector {
	bytes := x.FillBytes(make([]byte, (x.BitLen()+63)/64*8))
	limbs := rt.NewVector(rt.WordType)
	for end := len(bytes); end > 0; end -= 8 {
		limbs.Push(rt.WordValue(binary.BigEndian.Uint64(bytes[end-8:])))
	}
	return limbs
}

// bigFromLimbs undoes bigToLimbs.
func bigFromLimbs(limbs *rt.Vector) *big.Int {
	bytes := make([]byte, 0, 8*limbs.Len())
	for i := limbs.Len() - 1; i >= 0; i-- {
		bytes = binary.BigEndian.AppendUint64(bytes, limbs.At(i).Word())
	}
	return new(big.Int).SetBytes(bytes)
}
