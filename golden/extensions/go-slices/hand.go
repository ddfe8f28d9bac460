package main

import (
	"errors"
	"math/big"
	"slices"

	"github.com/newspeak-go/newspeak/rt"
)

type (
	digest  []byte
	level   int8
	levels  []level
	celsius float64
)

var kept []byte

func scribble(b digest) digest {
	b[0]++
	kept = b
	return b
}

func scribbleAgain() { kept[0]++ }

func raise(by int8, all levels) levels {
	for i := range all {
		all[i] += level(by)
	}
	return all[:1]
}

func fillThenFail(words []uint64) error {
	words[0] = 1 << 63
	return errors.New("out of words")
}

func square(all []*big.Int) (count int, err error) {
	for _, n := range all {
		n.Mul(n, n)
	}
	return len(all), nil
}

func forget(all []*big.Int) { all[0] = nil }

func setEnds(first, last []int64) { first[0], last[len(last)-1] = -1, -2 }

func freezing(all []celsius) (flags []bool) {
	for _, c := range all {
		flags = append(flags, c <= 0)
	}
	return flags
}

func reverseEach(shards []digest, integers []rt.Int, symbols []rt.Symbol, values []rt.Value) {
	slices.Reverse(shards[0])
	slices.Reverse(integers)
	slices.Reverse(symbols)
	slices.Reverse(values)
}

func doubled(b rt.Bytes) rt.Bytes { return b + b }
