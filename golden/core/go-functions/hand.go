package main

import (
	"errors"
	"math/big"
)

// square overwrites its argument, which must not change the caller's integer.
func square(n *big.Int) *big.Int { return n.Mul(n, n) }

func check(n int8) error {
	if n < 0 {
		return errors.New("negative")
	}
	return nil
}
