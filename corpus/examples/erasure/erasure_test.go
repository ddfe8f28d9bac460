package erasure_test

import (
	"bytes"
	"fmt"
	"math/rand"
	"slices"
	"testing"

	"github.com/newspeak-go/newspeak/corpus/examples/erasure"
)

func Example() {
	shards := [][]byte{[]byte("any "), []byte("3 of"), []byte(" 5 !"), make([]byte, 4), make([]byte, 4)}
	if err := erasure.Encode(shards, 3); err != nil {
		panic(err)
	}

	clear(shards[0])
	clear(shards[1])
	err := erasure.Reconstruct(shards, 3, []bool{false, false, true, true, true})
	fmt.Printf("%q %v\n", shards[:3], err)

	fmt.Println(erasure.Reconstruct(shards, 3, []bool{false, false, false, true, true}))
	// Output:
	// ["any " "3 of" " 5 !"] <nil>
	// only 2 shards are intact, and 3 are needed
}

func TestEveryPatternOfLoss(t *testing.T) {
	const k, n, size = 4, 8, 33
	split := func(block []byte) [][]byte { return slices.Collect(slices.Chunk(block, size)) }
	whole := make([]byte, n*size)
	rand.New(rand.NewSource(1)).Read(whole)
	data := bytes.Clone(whole[:k*size])
	if err := erasure.Encode(split(whole), k); err != nil || !bytes.HasPrefix(whole, data) {
		t.Fatalf("encoding fails, or changes the data: %v", err)
	}
	for pattern := range 1 << n {
		block, intact, left := bytes.Clone(whole), make([]bool, n), n
		for i, shard := range split(block) {
			intact[i] = pattern>>i&1 == 1
			if !intact[i] {
				copy(shard, bytes.Repeat([]byte{'?'}, size))
				left--
			}
		}
		err := erasure.Reconstruct(split(block), k, intact)
		if (err == nil) != (left >= k) || err == nil && !bytes.Equal(block, whole) {
			t.Errorf("with the shards %v: %v, %x", intact, err, block)
		}
	}
}

func TestShapesThatAreNoCode(t *testing.T) {
	for name, err := range map[string]error{
		"no data":         erasure.Encode(make([][]byte, 2), 0),
		"too few shards":  erasure.Encode(make([][]byte, 2), 3),
		"too many shards": erasure.Encode(make([][]byte, 257), 1),
		"two lengths":     erasure.Encode([][]byte{{1, 2}, {3}}, 1),
		"too few flags":   erasure.Reconstruct(make([][]byte, 2), 1, []bool{true}),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestEncodingDoesNotAllocate(t *testing.T) {
	shards := slices.Collect(slices.Chunk(make([]byte, 500), 100))
	if n := testing.AllocsPerRun(10, func() { _ = erasure.Encode(shards, 3) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
