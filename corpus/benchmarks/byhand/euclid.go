package main

func commonDivisor(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func gcdTableSum(size int64) int64 {
	var total int64
	for i := range size {
		for j := range size {
			total += commonDivisor(i+1, j+1)
		}
	}
	return total
}
