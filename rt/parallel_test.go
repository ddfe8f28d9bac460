package rt

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func TestParallelUsesEveryCore(t *testing.T) {
	const cores = 4
	withCores(t, cores)
	// No branch can end until all have begun.
	var begun sync.WaitGroup
	begun.Add(cores)
	Parallel(slices.Repeat([]func(){func() { begun.Done(); begun.Wait() }}, cores)...)
}

func TestNestedParallelWorkStaysWithinGOMAXPROCS(t *testing.T) {
	for _, cores := range []int{1, 2, 4} {
		withCores(t, cores)
		var mutex sync.Mutex
		var running, most, leaves int
		count := func(change int) {
			mutex.Lock()
			defer mutex.Unlock()
			running += change
			most, leaves = max(most, running), leaves+max(change, 0)
		}
		var tree func(depth int)
		tree = func(depth int) {
			if depth > 0 {
				forEach(4, func(int) { tree(depth - 1) })
				return
			}
			count(1)
			runtime.Gosched()
			count(-1)
		}
		tree(6)
		if most > cores || leaves != 4096 {
			t.Errorf("with %d cores, %d of %d jobs ran at once", cores, most, leaves)
		}
	}
}

func TestParallelRaisesTheFirstErrorInOrder(t *testing.T) {
	withCores(t, 2)
	secondFailed := make(chan struct{})
	expectRaise(t, "first", func() {
		Parallel(
			func() { <-secondFailed; panic(NewError("first")) },
			func() { defer close(secondFailed); panic(NewError("second")) },
		)
	})
}

func TestParallelWaitsForBranchesThatOutliveAnError(t *testing.T) {
	withCores(t, 2)
	begun, failed := make(chan struct{}), make(chan struct{})
	var ended atomic.Bool
	expectRaise(t, "early", func() {
		Parallel(
			func() { <-begun; defer close(failed); panic(NewError("early")) },
			func() { close(begun); <-failed; runtime.Gosched(); ended.Store(true) },
		)
	})
	if !ended.Load() {
		t.Error("the error was raised while a branch was still running")
	}
	if n := helpers.Load(); n != 0 {
		t.Errorf("%d helpers are still counted", n)
	}
}

func TestParallelBeginsNothingAfterAnError(t *testing.T) {
	withCores(t, 1)
	expectRaise(t, "stop", func() {
		Parallel(func() { panic(NewError("stop")) }, func() { t.Error("a later branch ran") })
	})
}

func TestForceAllKeepsTheOrder(t *testing.T) {
	withCores(t, 4)
	pending, want := NewVector(LazyOf(IntegerType)), integers()
	for i := range int64(1000) {
		pending.Push(Delay(IntegerType, func() Value { runtime.Gosched(); return integer(i) }).Value())
		want.Push(integer(i))
	}
	if got := ForceAll(pending); !SameParam(got.Value(), want.Value()) {
		t.Errorf("got %v", got)
	}
}
