package main

import "math/big"

// splitSum returns 1/a + 1/(a (a+1)) + ..., where a is start and the last factor is end - 1.
func splitSum(start, end int64) (num, den *big.Int) {
	if start+1 == end {
		return big.NewInt(1), big.NewInt(start)
	}
	middle := (start + end) / 2
	num, den = splitSum(start, middle)
	highNum, highDen := splitSum(middle, end)
	num.Add(num.Mul(num, highDen), highNum)
	return num, den.Mul(den, highDen)
}

func digitsOfE(size, modulus int64) *big.Int {
	num, den := splitSum(1, size+1)
	digits := new(big.Int).Exp(big.NewInt(10), big.NewInt(size), nil)
	digits.Mul(digits, num.Add(num, den))
	digits.Quo(digits, den)
	return digits.Mod(digits, big.NewInt(modulus))
}
