// Package scalar writes the arithmetic of one finite ring, known at generation time, as Go.
//
// The shape of the modulus chooses how an element is held and how a product is reduced:
//
//	Z/n, n = 2^k           the residue; a mask
//	Z/n, n = 2^k - small   the residue; the high half is folded onto the low
//	Z/n, n odd             the residue times a radix; Montgomery's reduction
//	Z/n, n even            the residue; Barrett's reduction
//	GF(2)[t]/(f)           packed bits; folding if f is sparse, else Barrett's reduction
//	at most 256 elements   a byte; tables made at initialisation, except for residues
//
// Each representation declares all that it can, and [Ring.Files] keeps what the wanted operations
// reach. For Residues(1<<31 - 1), the type name Fp and the operation Add, that is:
//
//	type Fp struct{ v uint32 }
//
//	const fpModulus = 0x7fffffff
//
//	func (x Fp) add(y Fp) Fp {
//		d := x.v + (y.v - fpModulus)
//		return Fp{d + fpModulus&uint32(int32(d)>>31)}
//	}
//
// Every element has a number: its residue, its bit pattern or its byte. Elements are always fully
// reduced, so Go's zero value is 0 and == is equality.
//
// On amd64, Montgomery products of 3 to 9 words, sums of 5 to 9, carry-less products and [AddMultiple] are assembly.
// It jumps to the Go on a processor that lacks its instructions, and the build tag purego leaves it out.
//
// Add, Sub, Neg, Double, Mul, Square, Equal and IsZero neither branch nor index on values, except in
// the byte rings of [Binary] and [Tabulated], which look up tables. Outside those, AppendBytes and
// ToUint64 do not either, and FromBytes branches only on whether it refuses. Inverse, FromBig and ToBig
// take variable time, and so may FromUint64, which divides if the ring has one word.
package scalar

import (
	"fmt"
	"math/big"
	"slices"
)

// A Ring is a finite ring together with the way that Go holds its elements.
type Ring struct {
	size    *big.Int
	radix   *big.Int // an element is held as its number times radix, modulo size; nil stands for 1
	isByte  bool
	xorAdds bool // a byte ring whose sum is Go's ^
	hasRows bool // a byte ring with a table of products
	declare func(*source)
}

// Residues returns Z/n, for n >= 1.
func Residues(n *big.Int) *Ring {
	if n.Sign() <= 0 {
		panic(fmt.Sprintf("scalar: the modulus %v is not positive", n))
	}
	r := &Ring{size: new(big.Int).Set(n)}
	if r.Words() == 1 {
		r.radix, r.declare = wordResidues(r.size)
	} else {
		r.radix, r.declare = limbResidues(r.size)
	}
	return r
}

// ByteResidues returns Z/n, for 1 <= n <= 256, held as a byte that is the residue.
func ByteResidues(n int) *Ring {
	if n < 1 || n > 256 {
		panic(fmt.Sprintf("scalar: residues modulo %d do not fit a byte", n))
	}
	return &Ring{size: big.NewInt(int64(n)), isByte: true, xorAdds: n == 2, declare: declareByteResidues}
}

// Binary returns GF(2)[t]/(modulus), where bit i is the coefficient of t^i. The modulus has degree 1
// or more and need not be irreducible. Up to degree 8 an element is a byte.
func Binary(modulus *big.Int) *Ring {
	degree := modulus.BitLen() - 1
	if modulus.Sign() < 0 || degree < 1 {
		panic(fmt.Sprintf("scalar: %#x is not a polynomial of degree 1 or more", modulus))
	}
	f := new(big.Int).Set(modulus)
	if degree > 8 {
		return &Ring{size: pow2(degree), declare: func(s *source) { declareBinary(s, f) }}
	}
	declare := func(s *source) { declareBinaryByte(s, f) }
	return &Ring{size: pow2(degree), isByte: true, xorAdds: true, hasRows: true, declare: declare}
}

// Tabulated returns the field of len(powers)+1 <= 256 elements and characteristic p, held as a byte.
// powers[i] is the number of g^i for a generator g, and numbers add digit by digit in base p.
func Tabulated(p int, powers []byte) *Ring {
	size := len(powers) + 1
	if p < 2 || size > 256 || size%p != 0 {
		panic(fmt.Sprintf("scalar: no field of characteristic %d and %d elements fits a byte", p, size))
	}
	powers = slices.Clone(powers)
	declare := func(s *source) { declareTabulated(s, p, powers) }
	return &Ring{size: big.NewInt(int64(size)), isByte: true, xorAdds: p == 2, hasRows: true, declare: declare}
}

// Size returns the number of elements.
func (r *Ring) Size() *big.Int { return new(big.Int).Set(r.size) }

// IsByte reports whether the Go type is an alias of byte, whose operations are functions.
// Otherwise it is a struct, and an operation on an element is a method.
func (r *Ring) IsByte() bool { return r.isByte }

// Words returns how many 64-bit words a value takes, rounded up.
func (r *Ring) Words() int { return wordsBelow(r.size) }

// Literal returns the Go literals of the fields, in order, of the element with this number, which is
// taken modulo the size. For a byte ring that is the number alone.
func (r *Ring) Literal(number *big.Int) []string {
	held := new(big.Int).Set(number)
	if r.radix != nil {
		held.Mul(held, r.radix)
	}
	held.Mod(held, r.size)
	if r.isByte {
		return []string{held.String()}
	}
	return literals(held, r.Words())
}
