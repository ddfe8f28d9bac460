// Package crash replaces the goroutine dump of a Go program that ran out of stack or memory with a
// few lines about its NEWSPEAK source. The program cannot do this itself: both errors are fatal.
//
// A [Filter] copies the program's output, and holds back only a line that could be the start of a
// dump, such as "runtime: goroutine stack exceeds". From there on it buffers. At the end it parses the
// frames of the goroutine at fault, whose line directives name .nsp files, and reports the procedures
// that recur (summary.go).
package crash

import (
	"bytes"
	"io"
)

// A cause is a fatal error, known by how the Go runtime starts to report it.
type cause struct{ opening, message, help string }

const recursionHelp = "check that the recursion reaches its base case; only a procedure's tail calls to itself use no stack"

var causes = []cause{
	{"runtime: goroutine stack exceeds ", "stack overflow", recursionHelp},
	{"runtime: out of memory", "out of memory", ""},
	{"fatal error: runtime: out of memory", "out of memory", ""},
}

// maxDump bounds what a Filter keeps. The goroutine at fault comes early in a dump.
const maxDump = 1 << 20

// A Filter passes a program's output on as it comes, up to the start of a dump.
type Filter struct {
	w     io.Writer
	held  []byte // what may be the start of a dump, or the dump itself
	cause *cause
	// midLine is set while the rest of a line that opened no dump goes by.
	midLine bool
}

// NewFilter returns a filter that writes to w.
func NewFilter(w io.Writer) *Filter { return &Filter{w: w} }

// Write implements io.Writer.
func (f *Filter) Write(p []byte) (int, error) {
	var pass []byte
	for line := range bytes.Lines(p) {
		if len(f.held) < maxDump {
			f.held = append(f.held, line...)
		}
		if f.cause == nil && (f.midLine || !f.mayOpenDump()) {
			pass = append(pass, f.held...)
			f.held = f.held[:0]
			f.midLine = line[len(line)-1] != '\n'
		}
	}
	_, err := f.w.Write(pass)
	return len(p), err
}

func (f *Filter) mayOpenDump() bool {
	for i, c := range causes {
		if bytes.HasPrefix(f.held, []byte(c.opening)) {
			f.cause = &causes[i]
			return true
		}
		if bytes.HasPrefix([]byte(c.opening), f.held) {
			return true
		}
	}
	return false
}

// Finish ends the output. If it held a dump, Finish writes a summary and reports true.
// procedureAt names the procedure that holds a line of a .nsp file, or returns "".
func (f *Filter) Finish(procedureAt func(file string, line int) string) bool {
	frames := parseFrames(f.held)
	if f.cause == nil || len(frames) == 0 {
		f.w.Write(f.held)
		return false
	}
	io.WriteString(f.w, summarize(*f.cause, frames, procedureAt))
	return true
}
