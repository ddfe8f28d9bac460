package main

type gaussian struct{ re, im int64 }

func multiplier(modulus int64) func(a, b gaussian) gaussian {
	return func(a, b gaussian) gaussian {
		re := (a.re*b.re - a.im*b.im) % modulus
		if re < 0 {
			re += modulus
		}
		return gaussian{re, (a.re*b.im + a.im*b.re) % modulus}
	}
}

func risingProduct(multiply func(a, b gaussian) gaussian, n int64) gaussian {
	product := gaussian{1, 0}
	for k := range n {
		product = multiply(product, gaussian{k + 1, 1})
	}
	return product
}

func gaussianProduct(size, modulus int64) int64 {
	product := risingProduct(multiplier(modulus), size)
	return product.re + product.im
}
