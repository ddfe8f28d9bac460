package rt

import (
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
	refuseForceByTracer()
	tasks.forces.Add(1)
	defer tasks.forces.Add(-1)
	tasks.count.Add(1)
	defer tasks.count.Add(-1)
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

// wait returns when l is done, or with true once it has l's lock.
func (l *Lazy) wait() bool {
	defer beginWaiting(l.done.Load)()
	for pause := time.Microsecond; !l.done.Load(); pause = min(2*pause, time.Millisecond) {
		if l.mutex.TryLock() {
			return true
		}
		if allTasksWait() {
			panic(errorf("a delayed value needs itself to be computed"))
		}
		time.Sleep(pause)
	}
	return false
}
