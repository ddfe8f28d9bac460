package main

import (
	"errors"
	"fmt"
	"sync"

	"github.com/newspeak-go/newspeak/corpus/examples/gohost/lagrange"
	"github.com/newspeak-go/newspeak/rt"
)

// field is (art <Residue> 257), the smallest prime field with room for a byte.
var field = lagrange.ResidueOf(rt.NewInt(257))

func residue(n int) rt.Value { return lagrange.Modulo(field, rt.NewInt(int64(n))).Value() }

// A shard holds the values at one point of many polynomials, one for each stripe of the text.
type shard struct {
	point  int
	values []rt.Value
}

// encode spreads text over total shards, of which any needed are enough to decode it.
// The first needed shards are the text itself, dealt out in turn and padded with zeros.
func encode(text []byte, needed, total int) ([]shard, error) {
	shards := make([]shard, needed)
	for i := range (len(text) + needed - 1) / needed * needed {
		var b byte
		if i < len(text) {
			b = text[i]
		}
		shards[i%needed].values = append(shards[i%needed].values, residue(int(b)))
	}
	for point := range shards {
		shards[point].point = point
	}
	return resample(shards, total)
}

// decode returns the text of the given length from as many shards as encode was told it needs.
func decode(shards []shard, length int) ([]byte, error) {
	dealt, err := resample(shards, len(shards))
	if err != nil {
		return nil, err
	}
	text := make([]byte, length)
	for i := range text {
		b, _ := lagrange.AsResidue(dealt[i%len(dealt)].values[i/len(dealt)]).Rep().Int64()
		text[i] = byte(b)
	}
	return text, nil
}

// resample computes the shards at the points 0 to count-1, each in a goroutine of its own.
func resample(known []shard, count int) ([]shard, error) {
	shards, failures := make([]shard, count), make([]error, count)
	var wg sync.WaitGroup
	for point := range count {
		wg.Go(func() {
			// NEWSPEAK errors are panics, as in math/big. Here two shards may share a point.
			if err := rt.Try(func() { shards[point] = shardAt(point, known) }); err != nil {
				failures[point] = fmt.Errorf("shard %d: %w", point, err)
			}
		})
	}
	wg.Wait()
	return shards, errors.Join(failures...)
}

func shardAt(point int, known []shard) shard {
	points := rt.NewVector(field)
	for _, s := range known {
		points.Push(residue(s.point))
	}
	result := shard{point: point}
	for stripe := range known[0].values {
		values := rt.NewVector(field)
		for _, s := range known {
			values.Push(s.values[stripe])
		}
		result.values = append(result.values, lagrange.Interpolate(residue(point), points, values))
	}
	return result
}
