package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func TestAnyThreeShardsAreEnough(t *testing.T) {
	for _, text := range []string{"", "a", "\x00\xff\xfe bytes of any kind"} {
		shards, err := encode([]byte(text), 3, 6)
		if err != nil {
			t.Fatal(err)
		}
		for i := range shards {
			for j := range i {
				for k := range j {
					if got, err := decode([]shard{shards[i], shards[j], shards[k]}, len(text)); string(got) != text || err != nil {
						t.Errorf("shards %d, %d and %d give %q, %v; want %q", i, j, k, got, err, text)
					}
				}
			}
		}
	}
}

func TestRepeatedShardIsAnError(t *testing.T) {
	shards, _ := encode([]byte("text"), 2, 3)
	_, err := decode([]shard{shards[2], shards[2]}, 4)
	if _, ok := errors.AsType[*rt.Error](err); !ok || !strings.Contains(err.Error(), "cannot divide by 0 modulo 257") {
		t.Errorf("got error %v", err)
	}
}
