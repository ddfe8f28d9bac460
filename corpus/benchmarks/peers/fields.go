package main

import (
	"math/big"

	blsfp "github.com/consensys/gnark-crypto/ecc/bls12-381/fp"
	blsfr "github.com/consensys/gnark-crypto/ecc/bls12-381/fr"
	bnfp "github.com/consensys/gnark-crypto/ecc/bn254/fp"
	secpfp "github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	"github.com/consensys/gnark-crypto/field/babybear"
	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/newspeak-go/newspeak/corpus/benchmarks/peers/testdata/bn254"
	"github.com/newspeak-go/newspeak/corpus/benchmarks/peers/testdata/fields"
	"github.com/newspeak-go/newspeak/corpus/examples/bls12381"
)

const gnark = "gnark-crypto"

// fieldRaces repeats x = x*y + y. Each loop is written out, since a generic one would keep Go from inlining.
func fieldRaces() []race {
	// Both are wider than any of the moduli.
	x0, y0 := new(big.Int).Exp(big.NewInt(3), big.NewInt(300), nil), new(big.Int).Exp(big.NewInt(5), big.NewInt(200), nil)
	return []race{
		{"Product and sum: Goldilocks, 64 bits", gnark, func(steps int) answer {
			x, y := fields.GoldilocksFromInteger(x0), fields.GoldilocksFromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(goldilocks.Element).SetBigInt(x0), *new(goldilocks.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
		{"Product and sum: BabyBear, 31 bits", gnark, func(steps int) answer {
			x, y := fields.BabyBearFromInteger(x0), fields.BabyBearFromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(babybear.Element).SetBigInt(x0), *new(babybear.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
		{"Product and sum: BN254's Fp, 254 bits", gnark, func(steps int) answer {
			x, y := bn254.FpFromInteger(x0), bn254.FpFromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(bnfp.Element).SetBigInt(x0), *new(bnfp.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
		{"Product and sum: secp256k1's Fp, 256 bits", gnark, func(steps int) answer {
			x, y := fields.Secp256k1FromInteger(x0), fields.Secp256k1FromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(secpfp.Element).SetBigInt(x0), *new(secpfp.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
		{"Product and sum: BLS12-381's Fr, 255 bits", gnark, func(steps int) answer {
			x, y := fields.FrFromInteger(x0), fields.FrFromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(blsfr.Element).SetBigInt(x0), *new(blsfr.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
		{"Product and sum: BLS12-381's Fp, 381 bits", gnark, func(steps int) answer {
			x, y := bls12381.FpFromInteger(x0), bls12381.FpFromInteger(y0)
			for range steps {
				x = x.Mul(y).Add(y)
			}
			return printed(x)
		}, func(steps int) answer {
			x, y := *new(blsfp.Element).SetBigInt(x0), *new(blsfp.Element).SetBigInt(y0)
			for range steps {
				x.Mul(&x, &y).Add(&x, &y)
			}
			return printed(x.BigInt(new(big.Int)))
		}},
	}
}
