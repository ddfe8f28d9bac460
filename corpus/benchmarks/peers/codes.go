package main

import (
	"crypto/sha256"
	"fmt"
	"math/rand"
	"slices"

	"github.com/klauspost/reedsolomon"

	"github.com/newspeak-go/newspeak/corpus/benchmarks/peers/testdata/fields"
	"github.com/newspeak-go/newspeak/corpus/examples/erasure"
)

const (
	dataShards, parityShards = 10, 4
	shardSize                = 16 << 10
)

func codeRaces() []race {
	encoder := must(reedsolomon.New(dataShards, parityShards, reedsolomon.WithMaxGoroutines(1)))
	return []race{
		{"Multiply and accumulate: GF(256), 16 KiB", "a table in plain Go", accumulating(fields.MultiplyAdd), accumulating(multiplyAddByTable)},
		{
			"Encode: 10 + 4 shards of 16 KiB", "reedsolomon",
			encoding(func(shards [][]byte) error { return erasure.Encode(shards, dataShards) }),
			encoding(encoder.Encode),
		},
	}
}

func accumulating(multiplyAdd func(sum, row []byte, c byte)) side {
	sum, row := make([]byte, shardSize), noise(shardSize)
	return func(steps int) answer {
		clear(sum)
		for i := range steps {
			multiplyAdd(sum, row, byte(i)|0x80)
		}
		return later(sum, digest)
	}
}

func encoding(encode func(shards [][]byte) error) side {
	block := noise((dataShards + parityShards) * shardSize)
	shards := slices.Collect(slices.Chunk(block, shardSize))
	return func(steps int) answer {
		for range steps {
			must(0, encode(shards))
		}
		return later(block, digest)
	}
}

// products is the multiplication table modulo x^8 + x^4 + x^3 + x^2 + 1.
var products = func() (table [256][256]byte) {
	for a := range table {
		for b := 1; b < 256; b++ {
			half := table[a][b/2]
			table[a][b] = half<<1 ^ half>>7*0x1d ^ byte(a*(b%2))
		}
	}
	return table
}()

func multiplyAddByTable(sum, row []byte, c byte) {
	times, sum := &products[c], sum[:len(row)]
	for i, x := range row {
		sum[i] ^= times[x]
	}
}

func noise(length int) []byte {
	data := make([]byte, length)
	rand.New(rand.NewSource(1)).Read(data)
	return data
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
