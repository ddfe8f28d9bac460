package main

import (
	"fmt"
	"math/big"

	gnarkbls "github.com/consensys/gnark-crypto/ecc/bls12-381"
	gnarkbn "github.com/consensys/gnark-crypto/ecc/bn254"

	"github.com/newspeak-go/newspeak/corpus/benchmarks/peers/testdata/bn254"
	"github.com/newspeak-go/newspeak/corpus/benchmarks/peers/testdata/bn254library"
	"github.com/newspeak-go/newspeak/corpus/examples/bls12381"
)

func curveRaces() []race { return append(bn254Races(), bls12381Races()...) }

type point[P any] interface {
	Double() P
	Add(P) P
}

// doubleAndAdd repeats p = 2p + q. It starts from twice the generator, whose z is not one.
func doubleAndAdd[P point[P]](generator P, write func(P) string) side {
	q := generator.Double()
	return func(steps int) answer {
		p := q
		for range steps {
			p = p.Double().Add(q)
		}
		return later(p, write)
	}
}

type gnarkPoint[P any] interface {
	*P
	DoubleAssign() *P
	AddAssign(*P) *P
}

func gnarkDoubleAndAdd[P any, Pointer gnarkPoint[P]](q P, write func(P) string) side {
	Pointer(&q).DoubleAssign()
	return func(steps int) answer {
		p := q
		for range steps {
			Pointer(&p).DoubleAssign()
			Pointer(&p).AddAssign(&q)
		}
		return later(p, write)
	}
}

// words writes values with a space between them.
func words(values ...any) string { return fmt.Sprintln(values...) }

// affineOverFp2 writes the four coefficients of a point's coordinates.
func affineOverFp2[F any, E interface{ Parts() (F, F) }](x, y E) string {
	x0, x1 := x.Parts()
	y0, y1 := y.Parts()
	return words(x0, x1, y0, y1)
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func bn254Races() []race {
	j1, j2, a1, a2 := gnarkbn.Generators()
	fp := func(e interface{ BigInt(*big.Int) *big.Int }) bn254.Fp {
		return bn254.FpFromInteger(e.BigInt(new(big.Int)))
	}
	record := func(e gnarkbn.E2) bn254.Fp2 { return bn254.Fp2Element(fp(&e.A0), fp(&e.A1)) }
	library := func(e gnarkbn.E2) (x bn254library.Fp2) {
		err := x.UnmarshalBinary(append(e.A0.Marshal(), e.A1.Marshal()...))
		return must(x, err)
	}
	g1 := bn254.G1FromAffine(fp(&a1.X), fp(&a1.Y))
	g2 := bn254.G2FromAffine(record(a2.X), record(a2.Y))
	g2Library := bn254library.G2FromAffine(library(a2.X), library(a2.Y))
	return []race{
		{
			"Double and add: BN254's G1", gnark,
			doubleAndAdd(g1, func(p bn254.G1) string { return words(p.Affine()) }),
			gnarkDoubleAndAdd(j1, func(p gnarkbn.G1Jac) string {
				a := new(gnarkbn.G1Affine).FromJacobian(&p)
				return words(&a.X, &a.Y)
			}),
		},
		{
			"Double and add: BN254's G2, over a record", gnark,
			doubleAndAdd(g2, func(p bn254.G2) string { return affineOverFp2(p.Affine()) }),
			gnarkDoubleAndAdd(j2, func(p gnarkbn.G2Jac) string {
				a := new(gnarkbn.G2Affine).FromJacobian(&p)
				return words(&a.X.A0, &a.X.A1, &a.Y.A0, &a.Y.A1)
			}),
		},
		{
			"Double and add: BN254's G2, over `<Extension>`", gnark,
			doubleAndAdd(g2Library, func(p bn254library.G2) string { return words(p.Affine()) }),
			gnarkDoubleAndAdd(j2, func(p gnarkbn.G2Jac) string {
				a := new(gnarkbn.G2Affine).FromJacobian(&p)
				return words(library(a.X), library(a.Y))
			}),
		},
	}
}

func bls12381Races() []race {
	j1, j2, a1, a2 := gnarkbls.Generators()
	g1, g2 := bls12381.G1Generator(), bls12381.G2Generator()
	gnarkPair := func() gnarkbls.GT { return must(gnarkbls.Pair([]gnarkbls.G1Affine{a1}, []gnarkbls.G2Affine{a2})) }
	e, gnarkE := bls12381.Pair(g1, g2), gnarkPair()
	return []race{
		{
			"Double and add: BLS12-381's G1", gnark,
			doubleAndAdd(g1, func(p bls12381.G1) string { return words(p.Affine()) }),
			gnarkDoubleAndAdd(j1, func(p gnarkbls.G1Jac) string {
				a := new(gnarkbls.G1Affine).FromJacobian(&p)
				return words(&a.X, &a.Y, nil)
			}),
		},
		{
			"Double and add: BLS12-381's G2", gnark,
			doubleAndAdd(g2, func(p bls12381.G2) string { return words(p.Affine()) }),
			gnarkDoubleAndAdd(j2, func(p gnarkbls.G2Jac) string {
				a := new(gnarkbls.G2Affine).FromJacobian(&p)
				return words(ourFp2(a.X), ourFp2(a.Y), nil)
			}),
		},
		{"Product: BLS12-381's Fp12", gnark, func(steps int) answer {
			x := e
			for range steps {
				x = x.Mul(e)
			}
			return printed(x)
		}, func(steps int) answer {
			x := gnarkE
			for range steps {
				x.Mul(&x, &gnarkE)
			}
			return later(x, writeFp12)
		}},
		{"Pairing: BLS12-381", gnark, func(steps int) answer {
			var x bls12381.Fp12
			for range steps {
				x = bls12381.Pair(g1, g2)
			}
			return printed(x)
		}, func(steps int) answer {
			var x gnarkbls.GT
			for range steps {
				x = gnarkPair()
			}
			return later(x, writeFp12)
		}},
	}
}

func ourFp2(e gnarkbls.E2) bls12381.Fp2 {
	return bls12381.Fp2Element(
		bls12381.FpFromInteger(e.A0.BigInt(new(big.Int))), bls12381.FpFromInteger(e.A1.BigInt(new(big.Int))))
}

func writeFp12(e gnarkbls.GT) string {
	fp6 := func(e gnarkbls.E6) bls12381.Fp6 { return bls12381.Fp6Element(ourFp2(e.B0), ourFp2(e.B1), ourFp2(e.B2)) }
	return bls12381.Fp12Element(fp6(e.C0), fp6(e.C1)).String()
}
