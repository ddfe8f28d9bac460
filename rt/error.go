package rt

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// An Error is a NEWSPEAK run-time error. It is raised by a panic, which [Try] turns into a result.
type Error struct {
	// Message says what went wrong, without a position. It is what catch binds.
	Message string

	cause error
	stack []uintptr
	trail []string // the places in interpreted code that it has passed, innermost first
}

const (
	capturedFrames  = 32 // bounded, so that an error costs the same at any depth
	reportedCallers = 8
)

// Error returns the message.
func (e *Error) Error() string { return e.Message }

// Unwrap returns the Go error that e stands for, or nil.
func (e *Error) Unwrap() error { return e.cause }

func errorf(format string, args ...any) *Error {
	return &Error{Message: fmt.Sprintf(format, args...), stack: captureStack()}
}

func captureStack() []uintptr {
	stack := make([]uintptr, capturedFrames)
	return stack[:runtime.Callers(3, stack)] // from the caller of our caller
}

// Check does nothing if err is nil, and otherwise panics with an [*Error] that is or wraps err.
func Check(err error) {
	if err != nil {
		panic(asError(err))
	}
}

func asError(err error) *Error {
	if e, ok := err.(*Error); ok {
		return e
	}
	return &Error{Message: err.Error(), cause: err, stack: captureStack()}
}

// Try calls f and returns the [*Error] that it raises, or nil. Any other panic passes through.
func Try(f func()) (err error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *Error:
			err = raised
		default:
			panic(raised)
		}
	}()
	f()
	return nil
}

// Main runs the body of a program. If that panics, Main prints the message and the source lines
// that led to it on standard error, and exits with status 1.
func Main(body func()) {
	defer exitOnPanic()
	body()
}

// Init returns the value of a package-level initialiser. It ends the program on a panic, as [Main]
// does.
func Init[T any](f func() T) T {
	defer exitOnPanic()
	return f()
}

func exitOnPanic() {
	raised := recover()
	if raised == nil {
		return
	}
	e, ok := raised.(*Error)
	// A deferred call runs on top of the stack that panicked, so the place can still be had.
	if overflow, isOverflow := raised.(stackOverflow); isOverflow {
		e = errorf("%v", overflow)
	} else if !ok {
		e = errorf("Go code panicked: %v", raised)
	} else if e.stack == nil {
		e = errorf("%s", e.Message)
	}
	e.report(os.Stderr)
	os.Exit(1)
}

// report prints e for the author of the program, who has no use for frames of the runtime.
func (e *Error) report(w io.Writer) {
	places := append(e.places(".nsp"), e.trail...)
	if len(places) == 0 {
		places = e.places("_nsp.go", "_nsp_fast.go", "_nsp_test.go")
	}
	if len(places) == 0 {
		fmt.Fprintf(w, "error: %s\n", e.Message)
		return
	}
	fmt.Fprintf(w, "%s: error: %s\n", places[0], e.Message)
	for _, place := range places[1:min(len(places), 1+reportedCallers)] {
		fmt.Fprintf(w, "  called from %s\n", place)
	}
}

// places lists the lines on e's stack whose file has one of the suffixes, innermost first and once each.
func (e *Error) places(suffixes ...string) []string {
	var places []string
	frames := runtime.CallersFrames(e.stack)
	for more := true; more; {
		var frame runtime.Frame
		// What called these is only the generated way in.
		frame, more = frames.Next()
		if slices.ContainsFunc([]string{"/rt.Main", "/rt.Test"}, func(s string) bool { return strings.HasSuffix(frame.Function, s) }) {
			break
		}
		if !slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(frame.File, suffix) }) {
			continue
		}
		place := fmt.Sprintf("%s:%d", shortPath(frame.File), frame.Line)
		if !slices.Contains(places, place) {
			places = append(places, place)
		}
	}
	return places
}

// shortPath names a file below the working directory as the user would.
func shortPath(file string) string {
	if dir, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(dir, file); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return file
}

// Test runs the body of a deftest, and fails the test t if that raises an error.
// It is for generated code.
func Test(t interface{ Fail() }, body func()) {
	err, failed := Try(body).(*Error)
	if !failed {
		return
	}
	// The methods of t that print would put a position of their own before ours.
	var text strings.Builder
	err.report(&text)
	message := strings.TrimSuffix(strings.Replace(text.String(), ": error: ", ": ", 1), "\n")
	switch t := t.(type) {
	case interface{ Output() io.Writer }: // since Go 1.25
		fmt.Fprintln(t.Output(), message)
	case interface{ Log(...any) }:
		t.Log(message)
	}
	t.Fail()
}
