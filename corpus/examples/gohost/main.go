// Gohost is a Go program with a NEWSPEAK package of its own. It protects a text with a Reed-Solomon
// erasure code: it spreads the text over five shards, loses two, and gets the text back from the
// other three. Go does the bookkeeping, and package lagrange the algebra.
//
// Usage:
//
//	gohost [TEXT...]
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"strings"
)

func main() {
	log.SetFlags(0)
	text := cmp.Or(strings.Join(os.Args[1:], " "), "Any three will do")
	shards, err := encode([]byte(text), 3, 5)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range shards {
		fmt.Printf("shard %d: %v\n", s.point, s.values)
	}
	recovered, err := decode([]shard{shards[1], shards[3], shards[4]}, len(text))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("without shards 0 and 2: %s\n", recovered)
}
