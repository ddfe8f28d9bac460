package rt

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A Lazy is a value that is computed once, when it is first forced.
type Lazy struct {
	typ     *Type
	done    atomic.Bool
	mutex   sync.Mutex // held while computing
	compute func() Value
	value   Value
	err     *Error
}

// LazyOf returns (art <Lazy> elem).
func LazyOf(elem *Type) *Type { return containerOf(LazyType, &elem.lazyOf, elem) }

// Delay returns a Lazy whose value compute gives, which must have the type elem.
func Delay(elem *Type, compute func() Value) *Lazy { return &Lazy{typ: LazyOf(elem), compute: compute} }

// Type returns the type of l. Its parameter is the type of the value.
func (l *Lazy) Type() *Type { return l.typ }

// Value returns l itself as an object, without forcing it.
func (l *Lazy) Value() Value { return Value{ref: l} }

// String returns l as NEWSPEAK prints it, without forcing it.
func (l *Lazy) String() string { return l.Value().String() }

// Force returns the value. If computing it was an error, every call raises that error.
func (l *Lazy) Force() Value {
	if !l.done.Load() {
		l.forceOnce()
	}
	if l.err != nil {
		panic(l.err)
	}
	return l.value
}

func (l *Lazy) forceOnce() {
	forcing.count.Add(1)
	defer forcing.count.Add(-1)
	if !l.mutex.TryLock() && !l.wait() {
		return
	}
	defer l.mutex.Unlock()
	if l.done.Load() {
		return
	}
	if err := Try(func() { l.value = l.compute() }); err != nil {
		l.err = err.(*Error)
	}
	l.compute = nil
	l.done.Store(true)
}

// forcing finds a value that needs itself, which would otherwise wait for ever. Go does not say
// which goroutine holds a lock, so it counts: if every force under way is on the stack of a
// goroutine that is waiting, none of them can end.
var forcing struct {
	count   atomic.Int64
	mutex   sync.Mutex
	waiters []*waiter
}

type waiter struct {
	awaited *Lazy
	forces  int64 // how many are on its stack
}

// wait returns when l is done, or with true once it has l's lock.
func (l *Lazy) wait() bool {
	self := &waiter{l, framesOfCaller()}
	forcing.mutex.Lock()
	forcing.waiters = append(forcing.waiters, self)
	forcing.mutex.Unlock()
	defer func() {
		forcing.mutex.Lock()
		defer forcing.mutex.Unlock()
		forcing.waiters = slices.DeleteFunc(forcing.waiters, func(w *waiter) bool { return w == self })
	}()
	for pause := time.Microsecond; !l.done.Load(); pause = min(2*pause, time.Millisecond) {
		if l.mutex.TryLock() {
			return true
		}
		if allForcesWait() {
			panic(errorf("a delayed value needs itself to be computed"))
		}
		time.Sleep(pause)
	}
	return false
}

func allForcesWait() bool {
	forcing.mutex.Lock()
	defer forcing.mutex.Unlock()
	running := forcing.count.Load()
	for _, w := range forcing.waiters {
		if w.awaited.done.Load() {
			return false
		}
		running -= w.forces
	}
	return running == 0
}

// framesOfCaller counts the frames on this stack of the function that called its caller.
func framesOfCaller() (count int64) {
	pcs := make([]uintptr, 64)
	n := runtime.Callers(3, pcs)
	for ; n == len(pcs); n = runtime.Callers(3, pcs) {
		pcs = make([]uintptr, 4*n)
	}
	frames := runtime.CallersFrames(pcs[:n])
	first, more := frames.Next()
	for count = 1; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); frame.Function == first.Function {
			count++
		}
	}
	return count
}
