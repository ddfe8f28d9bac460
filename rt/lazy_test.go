package rt

import (
	"runtime"
	"sync/atomic"
	"testing"
	"weak"
)

const needsItself = "a delayed value needs itself to be computed"

// awaitWaiters returns once n goroutines are waiting for values that others are computing.
func awaitWaiters(n int) {
	for waiting := 0; waiting < n; runtime.Gosched() {
		tasks.mutex.Lock()
		waiting = len(tasks.waiters)
		tasks.mutex.Unlock()
	}
}

func TestLazyIsComputedOnceForAllGoroutines(t *testing.T) {
	const goroutines = 8
	var runs atomic.Int32
	lazy := Delay(linkType.Get(), func() Value {
		runs.Add(1)
		awaitWaiters(goroutines - 1)
		return Box(cycleOf(1))
	})
	var got [goroutines]Value
	together(goroutines, func(i int) { got[i] = lazy.Force() })
	for _, v := range got {
		if !Eq(v, got[0]) || runs.Load() != 1 {
			t.Fatalf("computed %d times", runs.Load())
		}
	}
}

func TestLazyErrorReachesEveryGoroutine(t *testing.T) {
	const goroutines = 4
	lazy := Delay(IntegerType, func() Value {
		awaitWaiters(goroutines - 1)
		panic(NewError("no value"))
	})
	together(goroutines, func(int) { expectRaise(t, "no value", func() { lazy.Force() }) })
}

func TestLazyThatNeedsItself(t *testing.T) {
	for _, length := range []int{1, 2, 300} {
		ring := make([]*Lazy, length)
		for i := range ring {
			ring[i] = Delay(IntegerType, func() Value { return ring[(i+1)%length].Force() })
		}
		expectRaise(t, needsItself, func() { ring[0].Force() })
	}
}

func TestLaziesThatNeedEachOtherAcrossGoroutines(t *testing.T) {
	meet := make(chan struct{})
	var pair [2]*Lazy
	pair[0] = Delay(IntegerType, func() Value { meet <- struct{}{}; return pair[1].Force() })
	pair[1] = Delay(IntegerType, func() Value { <-meet; return pair[0].Force() })
	together(2, func(i int) { expectRaise(t, needsItself, func() { pair[i].Force() }) })
}

func TestLazyThatNeedsItselfThroughParallelWork(t *testing.T) {
	withCores(t, 2)
	// The meeting puts the second branch on another goroutine than the one that is forcing.
	meet := make(chan struct{})
	var knot *Lazy
	knot = Delay(IntegerType, func() Value {
		Parallel(func() { <-meet }, func() { meet <- struct{}{}; knot.Force() })
		return Value{}
	})
	expectRaise(t, needsItself, func() { knot.Force() })
}

func TestParallelWorkInsideALazyIsNotTakenForACycle(t *testing.T) {
	withCores(t, 4)
	for range 20 {
		meet := make(chan struct{})
		busy := Delay(IntegerType, func() Value {
			Parallel(func() { <-meet }, func() {
				meet <- struct{}{}
				awaitWaiters(1)
				for range 100 {
					runtime.Gosched()
				}
			})
			return Value{}
		})
		together(2, func(int) {
			if err := Try(func() { busy.Force() }); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSharedLaziesAreNotTakenForACycle(t *testing.T) {
	withCores(t, 4)
	for range 20 {
		fib := make([]*Lazy, 90)
		for i := range fib {
			fib[i] = Delay(IntegerType, func() Value {
				if runtime.Gosched(); i < 2 {
					return integer(int64(i))
				}
				var a, b Int
				if i%3 == 0 {
					Parallel(func() { a = fib[i-1].Force().Int() }, func() { b = fib[i-2].Force().Int() })
				} else {
					a, b = fib[i-1].Force().Int(), fib[i-2].Force().Int()
				}
				return a.Add(b).Value()
			})
		}
		together(4, func(g int) {
			if err := Try(func() { fib[len(fib)-1-10*g].Force() }); err != nil {
				t.Error(err)
			}
		})
		if got := fib[89].Force(); !Eq(got, integer(1779979416004714189)) {
			t.Fatalf("got %v", got)
		}
	}
}

// A stream would otherwise keep every cell that it has passed.
func TestForcedLazyDropsItsClosure(t *testing.T) {
	captured := cycleOf(1)
	pointer := weak.Make(captured)
	lazy := Delay(IntegerType, func() Value { return captured.item.Value() })
	lazy.Force()
	if runtime.GC(); pointer.Value() != nil {
		t.Error("what the closure captured is still alive")
	}
	runtime.KeepAlive(lazy)
}
