package main

// matrixProduct multiplies two matrices of order n, each held row after row.
func matrixProduct(left, right []uint64, n int, modulus uint64) []uint64 {
	product := make([]uint64, n*n)
	for row := range n {
		for column := range n {
			var dot uint64
			for k, entry := range left[row*n : (row+1)*n] {
				dot = (dot + entry*right[k*n+column]%modulus) % modulus
			}
			product[row*n+column] = dot
		}
	}
	return product
}

func modularMatrixProduct(size int, modulus uint64) int64 {
	squares := make([]uint64, size*size)
	cubes := make([]uint64, size*size)
	for cell := range squares {
		base := uint64(cell + 1)
		squares[cell] = base * base % modulus
		base = uint64(cell/size + 2*(cell%size) + 1)
		cubes[cell] = base * base * base % modulus
	}
	var total uint64
	for _, entry := range matrixProduct(squares, cubes, size, modulus) {
		total = (total + entry) % modulus
	}
	return int64(total)
}
