// Byhand does the jobs of the NEWSPEAK kernels in the directory above, as a Go programmer would for
// one type at a time. The algorithms are the same. Numbers are machine words, unchecked, wherever
// the measured sizes allow, so a modulus must be below 2^31.
//
//	byhand NAME SIZE MODULUS
package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
)

func main() {
	sum, err := checksum(os.Args[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println(sum)
}

// checksum runs the kernel that args ask for. The result is an int64 or a *big.Int.
func checksum(args []string) (any, error) {
	if len(args) != 3 {
		return nil, errors.New("usage: byhand NAME SIZE MODULUS")
	}
	size, err := strconv.Atoi(args[1])
	if err != nil {
		return nil, err
	}
	modulus, err := strconv.ParseInt(args[2], 10, 32)
	if err != nil {
		return nil, err
	}
	switch args[0] {
	case "euclid":
		return gcdTableSum(int64(size)), nil
	case "listmul-z":
		return integerSquaring(size), nil
	case "listmul-zp":
		return modularSquaring(size, field(modulus)), nil
	case "tower":
		return towerProduct(size), nil
	case "matmul-zp":
		return modularMatrixProduct(size, uint64(modulus)), nil
	case "tree":
		return treeSearch(int64(size), modulus), nil
	case "gauss-q":
		return rationalDeterminant(size, modulus), nil
	case "split-z":
		return digitsOfE(int64(size), modulus), nil
	case "gaussian":
		return gaussianProduct(int64(size), modulus), nil
	case "pipeline":
		return oddValueHash(int64(size), modulus), nil
	case "mandelbrot":
		return escapeTimeSum(size), nil
	case "particles":
		return particlePositions(size, modulus), nil
	case "heapsort":
		return sortedHash(size, modulus), nil
	}
	return nil, fmt.Errorf("no kernel is called %s", args[0])
}
