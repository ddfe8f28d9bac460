// Peers times standalone packages beside the Go libraries that do the same work. It is a module of its own,
// so that nothing else depends on those. The packages under testdata have no Go until measure makes it:
//
//	go run ./corpus/benchmarks/measure -only standalone
//
// For each race it checks that both sides give one answer, and prints a line of JSON.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"testing"
	"time"
)

// A side takes so many steps from a fixed start. It leaves writing down the answer until the clock has stopped.
type side func(steps int) answer

type answer func() string

func later[T any](result T, write func(T) string) answer {
	return func() string { return write(result) }
}

func printed[T any](result T) answer {
	return func() string { return fmt.Sprint(result) }
}

// A race is one piece of work, done by generated Go and by a peer.
type race struct {
	work, peerName string
	ours, peer     side
}

// A result is what one step costs.
type result struct {
	Work, Peer            string
	OurNanos, PeerNanos   float64
	OurAllocs, PeerAllocs float64
}

const (
	checkedSteps = 5
	// A lap is short enough that some fall between the interruptions of a busy machine.
	lap = time.Millisecond
)

func main() {
	laps := flag.Int("laps", 100, "take the best of `N` short runs")
	flag.Parse()
	log.SetFlags(0)
	races := slices.Concat(fieldRaces(), curveRaces(), codeRaces())
	for _, r := range races {
		if ours, peer := r.ours(checkedSteps)(), r.peer(checkedSteps)(); ours != peer {
			log.Fatalf("%s: we get %s, and %s gets %s", r.work, ours, r.peerName, peer)
		}
	}
	for _, r := range races {
		if err := json.NewEncoder(os.Stdout).Encode(r.run(*laps)); err != nil {
			log.Fatal(err)
		}
	}
}

func (r race) run(laps int) result {
	ourSteps, peerSteps := r.ours.stepsInLap(), r.peer.stepsInLap()
	ours, peer := math.Inf(1), math.Inf(1)
	for range laps {
		ours = min(ours, float64(r.ours.time(ourSteps))/float64(ourSteps))
		peer = min(peer, float64(r.peer.time(peerSteps))/float64(peerSteps))
	}
	return result{r.work, r.peerName, ours, peer, r.ours.allocations(), r.peer.allocations()}
}

func (s side) time(steps int) time.Duration {
	start := time.Now()
	s(steps)
	return time.Since(start)
}

func (s side) stepsInLap() int {
	steps := 1
	for min(s.time(steps), s.time(steps), s.time(steps)) < lap {
		steps *= 2
	}
	return steps
}

// allocations counts those of one step, without those of the start and the answer.
func (s side) allocations() float64 {
	count := func(steps int) float64 { return testing.AllocsPerRun(5, func() { s(steps) }) }
	return count(2) - count(1)
}
