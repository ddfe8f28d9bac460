package rt

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// helpers counts the goroutines that are running parallel work, besides those that asked for it.
// One count for the whole program keeps nested parallel forms within GOMAXPROCS.
var helpers atomic.Int64

func takeHelper() bool {
	if helpers.Add(1) < int64(runtime.GOMAXPROCS(0)) {
		return true
	}
	helpers.Add(-1)
	return false
}

// Parallel runs the branches on as many cores as are free, and returns when all have ended. If any
// stops with an error, it raises that of the first in order, as running them in turn would.
// It is for generated code.
func Parallel(branches ...func()) { forEach(len(branches), func(i int) { branches[i]() }) }

// ForceAll returns the values of a vector of lazy values, computed in parallel.
// It is for generated code.
func ForceAll(pending *Vector) *Vector {
	items := make([]Value, len(pending.items))
	forEach(len(items), func(i int) { items[i] = pending.items[i].Lazy().compute() })
	return vectorOf(VectorOf(pending.typ.Param(0).AsType().Param(0).AsType()), items)
}

func forEach(count int, job func(int)) {
	var (
		next    atomic.Int64
		working atomic.Int64 // the caller, and its helpers
		group   sync.WaitGroup
		mutex   sync.Mutex
		failure any
		failed  = count
	)
	attempt := func(i int) {
		defer func() {
			if problem := recover(); problem != nil {
				// Jobs are taken in order, so all before this one have begun and none after it is needed.
				next.Store(int64(count))
				mutex.Lock()
				defer mutex.Unlock()
				if i < failed {
					failure, failed = problem, i
				}
			}
		}()
		job(i)
	}
	var work func()
	work = func() {
		for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
			if i+1 < count && takeHelper() {
				group.Add(1)
				working.Add(1)
				tasks.count.Add(1)
				go help(work, &working, &group)
			}
			attempt(i)
		}
	}
	working.Add(1)
	work()
	stopWorking(&working)
	if working.Load() > 0 && tasks.forces.Load() > 0 {
		defer beginWaiting(func() bool { return working.Load() == 0 })()
	}
	group.Wait()
	if failure != nil {
		panic(failure)
	}
}

func help(work func(), working *atomic.Int64, group *sync.WaitGroup) {
	defer group.Done()
	defer tasks.count.Add(-1)
	defer stopWorking(working)
	work()
}

// stopWorking leaves a core to other work. The last to stop keeps its own for the caller to go on with.
func stopWorking(working *atomic.Int64) {
	if working.Add(-1) > 0 {
		helpers.Add(-1)
	}
}
