package rt

import (
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// tracer holds the state of each goroutine that is inside a traced call.
var tracer struct {
	mutex   sync.Mutex
	threads map[int]*traceThread // by the goroutine's number
	out     *os.File
	showing atomic.Int64 // how many of them are showing a value
}

// A traceThread is touched only by its own goroutine.
type traceThread struct {
	goroutine int
	depth     int
	showing   bool
}

const (
	mainGoroutine = 1
	deepestBars   = 24 // beyond it, the depth is written as a number
)

// Trace runs the body of a procedure for `newspeak run --trace`. The body passes its arguments to
// enter, again at each tail call of itself, and its results to leave. It is for generated code.
func Trace(name, place string, body func(enter, leave func(...Value))) {
	t := currentThread()
	if t.showing {
		// These calls are the tracer's own, and showing their arguments might never end.
		body(func(...Value) {}, func(...Value) {})
		return
	}
	depth := t.depth
	t.depth++
	defer t.unwind(depth)
	if place != "" {
		place = "  ; " + place
	}
	enter := func(args ...Value) { t.print(depth, name+"("+t.show(args)+")"+place) }
	leave := func(results ...Value) {
		if len(results) == 0 {
			t.print(depth, "=> (values)")
		} else {
			t.print(depth, "=> "+t.show(results))
		}
	}
	// Raising the error again after the stack has unwound keeps the cost linear in the depth.
	if err := Try(func() { body(enter, leave) }); err != nil {
		t.print(depth, "=> error: "+err.Error())
		panic(err)
	}
}

func currentThread() *traceThread {
	goroutine := goroutineNumber()
	tracer.mutex.Lock()
	defer tracer.mutex.Unlock()
	if tracer.threads == nil {
		tracer.threads, tracer.out = map[int]*traceThread{}, traceFile()
	}
	if tracer.threads[goroutine] == nil {
		tracer.threads[goroutine] = &traceThread{goroutine: goroutine}
	}
	return tracer.threads[goroutine]
}

// traceFile returns where the trace goes. The command reads the program's standard error through a
// pipe, so it lends its own, on which the trace stays in step with standard output.
func traceFile() *os.File {
	if descriptor, err := strconv.Atoi(os.Getenv("NEWSPEAK_TRACE_FD")); err == nil && descriptor > 2 {
		return os.NewFile(uintptr(descriptor), "trace")
	}
	return os.Stderr
}

// goroutineNumber reads the heading of a traceback. That takes a walk of the whole stack, which a
// program with one goroutine is spared.
func goroutineNumber() int {
	number := mainGoroutine
	if runtime.NumGoroutine() > 1 {
		heading := make([]byte, 64)
		fmt.Sscanf(string(heading[:runtime.Stack(heading, false)]), "goroutine %d", &number)
	}
	return number
}

func (t *traceThread) unwind(depth int) {
	t.depth = depth
	if depth == 0 {
		tracer.mutex.Lock()
		defer tracer.mutex.Unlock()
		delete(tracer.threads, t.goroutine)
	}
}

var traceEscapes = strings.NewReplacer("\n", `\n`, "\r", `\r`)

func (t *traceThread) print(depth int, event string) {
	margin := strings.Repeat("| ", min(depth, deepestBars))
	if depth > deepestBars {
		margin += fmt.Sprintf("[%d] ", depth)
	}
	if t.goroutine != mainGoroutine {
		margin = fmt.Sprintf("goroutine %d: %s", t.goroutine, margin)
	}
	tracer.out.WriteString(margin + traceEscapes.Replace(event) + "\n")
}

func (t *traceThread) show(values []Value) string {
	t.showing = true
	tracer.showing.Add(1)
	defer func() {
		t.showing = false
		tracer.showing.Add(-1)
	}()
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = showOrType(v)
	}
	return strings.Join(texts, ", ")
}

// showOrType falls back on the type of a value whose show fails, which must not stop the program.
func showOrType(v Value) (text string) {
	defer func() {
		if recover() != nil {
			text = "#" + v.Type().String()
		}
	}()
	return showParam(v)
}

// refuseForceByTracer stops a show that would compute a lazy value for the trace alone. That would
// move the value's effects, and might need a value that is being computed.
func refuseForceByTracer() {
	if tracer.showing.Load() == 0 {
		return
	}
	goroutine := goroutineNumber()
	tracer.mutex.Lock()
	t := tracer.threads[goroutine]
	tracer.mutex.Unlock()
	if t != nil && t.showing {
		panic(errorf("a trace does not force lazy values"))
	}
}
