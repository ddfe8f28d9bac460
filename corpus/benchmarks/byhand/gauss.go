package main

import (
	"math/big"
	"slices"
)

// determinant overwrites rows as it eliminates.
func determinant(rows [][]big.Rat) *big.Rat {
	product := big.NewRat(1, 1)
	var factor, scaled big.Rat
	for k := range rows {
		offset := slices.IndexFunc(rows[k:], func(row []big.Rat) bool { return row[k].Sign() != 0 })
		if offset < 0 {
			return new(big.Rat)
		}
		if offset > 0 {
			rows[k], rows[k+offset] = rows[k+offset], rows[k]
			product.Neg(product)
		}
		pivots := rows[k]
		product.Mul(product, &pivots[k])
		for _, row := range rows[k+1:] {
			factor.Quo(&row[k], &pivots[k])
			for column := k + 1; column < len(row); column++ {
				row[column].Sub(&row[column], scaled.Mul(&factor, &pivots[column]))
			}
		}
	}
	return product
}

func rationalDeterminant(size int, modulus int64) *big.Int {
	rows := make([][]big.Rat, size)
	for i := range rows {
		rows[i] = make([]big.Rat, size)
		for j := range rows[i] {
			cell := int64(i*size + j)
			rows[i][j].SetFrac64(scatter(cell, 1000003)%19-9, cell%7+1)
		}
	}
	det := determinant(rows)
	sum := new(big.Int).Add(det.Num(), det.Denom())
	return sum.Mod(sum, big.NewInt(modulus))
}
