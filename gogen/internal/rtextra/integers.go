package rtextra

import (
	"math/big"
	"math/bits"

	"github.com/newspeak-go/newspeak/rt"
)

// This file has what the algebra library needs of math/big, for vectors that are Go slices.

// ProbablyPrime runs the Baillie-PSW test and further Miller-Rabin rounds, whose bases depend only on n.
func ProbablyPrime(n rt.Int) bool { return n.Big().ProbablyPrime(4) }

// PowerMod needs a natural exponent and a positive modulus.
func PowerMod(x, exponent, modulus rt.Int) rt.Int {
	return rt.IntFromBig(new(big.Int).Exp(x.Big(), exponent.Big(), modulus.Big()))
}

// InverseMod returns 0 if x has no inverse. The modulus must be positive.
func InverseMod(x, modulus rt.Int) rt.Int {
	if inverse := new(big.Int).ModInverse(x.Big(), modulus.Big()); inverse != nil {
		return rt.IntFromBig(inverse)
	}
	return rt.Int{}
}

const wordsPerLimb = 64 / bits.UintSize

// ToLimbs returns the magnitude of x in base 2⁶⁴, lowest digit first.
func ToLimbs(x rt.Int) []uint64 {
	n := x.Big()
	return limbsOf(n, (n.BitLen()+63)/64)
}

// FromLimbs undoes [ToLimbs].
func FromLimbs(limbs []uint64) rt.Int { return rt.IntFromBig(bigOf(limbs)) }

// MulLimbs returns a product with as many limbs as both its factors.
func MulLimbs(u, v []uint64) []uint64 {
	x := bigOf(u)
	y := x
	if !SameElements(u, v) {
		y = bigOf(v)
	}
	return limbsOf(new(big.Int).Mul(x, y), len(u)+len(v))
}

func limbsOf(n *big.Int, count int) []uint64 {
	limbs := make([]uint64, count)
	for i, word := range n.Bits() {
		limbs[i/wordsPerLimb] |= uint64(word) << (i % wordsPerLimb * bits.UintSize)
	}
	return limbs
}

func bigOf(limbs []uint64) *big.Int {
	words := make([]big.Word, len(limbs)*wordsPerLimb)
	for i := range words {
		words[i] = big.Word(limbs[i/wordsPerLimb] >> (i % wordsPerLimb * bits.UintSize))
	}
	return new(big.Int).SetBits(words)
}
