package main

func mapped[T any](items []T, f func(T) T) []T {
	results := make([]T, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

func filtered[T any](items []T, passes func(T) bool) []T {
	passed := make([]T, 0, len(items))
	for _, item := range items {
		if passes(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

func folded[T any](items []T, result T, combine func(T, T) T) T {
	for _, item := range items {
		result = combine(result, item)
	}
	return result
}

func oddValueHash(size, modulus int64) int64 {
	points := make([]int64, 1000)
	for i := range points {
		points[i] = int64(i + 1)
	}
	var hash int64
	for k := int64(1); k <= size; k++ {
		all := mapped(points, func(x int64) int64 { return (k*x*x + 1) % modulus })
		odd := filtered(all, func(y int64) bool { return y%2 != 0 })
		hash = folded(odd, hash, func(h, y int64) int64 { return (31*h + y) % modulus })
	}
	return hash
}
