package rt

import (
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
)

// tasks finds a lazy value that needs itself, which would otherwise wait for ever. Go does not say
// which goroutine holds a lock, so it counts: if every force and every helper of parallel work is
// on the stack of a goroutine that is waiting, none of them can end.
var tasks struct {
	count   atomic.Int64
	forces  atomic.Int64 // among them
	mutex   sync.Mutex
	waiters []*waiter
}

type waiter struct {
	isOver func() bool
	tasks  int64 // how many are on its stack
}

// beginWaiting notes that this goroutine does nothing until isOver holds.
func beginWaiting(isOver func() bool) (end func()) {
	self := &waiter{isOver, tasksOnStack()}
	tasks.mutex.Lock()
	defer tasks.mutex.Unlock()
	tasks.waiters = append(tasks.waiters, self)
	return func() {
		tasks.mutex.Lock()
		defer tasks.mutex.Unlock()
		tasks.waiters = slices.DeleteFunc(tasks.waiters, func(w *waiter) bool { return w == self })
	}
}

func allTasksWait() bool {
	tasks.mutex.Lock()
	defer tasks.mutex.Unlock()
	running := tasks.count.Load()
	for _, w := range tasks.waiters {
		if w.isOver() {
			return false
		}
		running -= w.tasks
	}
	return running == 0
}

func tasksOnStack() (count int64) {
	pcs := make([]uintptr, 64)
	n := runtime.Callers(1, pcs)
	for ; n == len(pcs); n = runtime.Callers(1, pcs) {
		pcs = make([]uintptr, 4*n)
	}
	frames := runtime.CallersFrames(pcs[:n])
	self, more := frames.Next()
	ownPackage := strings.TrimSuffix(self.Function, "tasksOnStack")
	for more {
		var frame runtime.Frame
		frame, more = frames.Next()
		if frame.Function == ownPackage+"(*Lazy).forceOnce" || frame.Function == ownPackage+"help" {
			count++
		}
	}
	return count
}
