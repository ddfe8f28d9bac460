package algebra

import (
	"math/big"
	"math/bits"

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

// bigToLimbs returns the magnitude of x in base 2⁶⁴, lowest digit first.
func bigToLimbs(x *big.Int) *rt.Vector { return paddedLimbs(x, (x.BitLen()+63)/64) }

// bigFromLimbs undoes bigToLimbs.
func bigFromLimbs(limbs *rt.Vector) *big.Int {
	digits := make([]big.Word, limbs.Len()*digitsPerLimb)
	for i, limb := range limbs.Words() {
		for j := range digitsPerLimb {
			digits[i*digitsPerLimb+j] = big.Word(limb >> (j * bits.UintSize))
		}
	}
	return new(big.Int).SetBits(digits)
}

// bigMulLimbs returns a product with as many limbs as both its factors.
func bigMulLimbs(u, v *rt.Vector) *rt.Vector {
	x := bigFromLimbs(u)
	y := x
	if v != u {
		y = bigFromLimbs(v)
	}
	return paddedLimbs(new(big.Int).Mul(x, y), u.Len()+v.Len())
}

const digitsPerLimb = 64 / bits.UintSize

func paddedLimbs(x *big.Int, count int) *rt.Vector {
	limbs := rt.MakeVector(rt.FromGoInt(count), rt.WordValue(0))
	words := limbs.WritableWords()
	for i, digit := range x.Bits() {
		words[i/digitsPerLimb] |= int64(digit) << (i % digitsPerLimb * bits.UintSize)
	}
	return limbs
}
