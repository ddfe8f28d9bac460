// Package toplevel holds what repl and calc share: a [Session] of definitions, and a [Console].
//
// A session is a module that is checked again in full after each definition (define.go), and then
// loaded into the evaluator, which keeps the values of the globals that have not changed. An
// expression is checked as the body of a procedure of that module, and run:
//
//	s, err := Open("")
//	outcome, err := s.Define(definition) // (defconst n 6)
//	values, err := s.Evaluate(expression) // (* n 7)
package toplevel

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/linked"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A Session is a module that grows, with the values of its constants and variables.
type Session struct {
	scratch *load.Scratch
	world   *eval.World
	module  *sema.Module // of the definitions in force
	entries []*entry
	waiting frontend.Diagnostics
}

// Open starts a session with the definitions of the module at path, or with none if that is empty.
func Open(path string) (*Session, error) {
	var target *srcdir.Target
	if path != "" {
		found, err := srcdir.Targets([]string{path})
		if err != nil {
			return nil, err
		}
		target = &found[0]
	}
	loader := load.NewSession(load.Interpreting)
	loader.KnownGo = linked.Signature
	scratch, err := loader.Scratch(target)
	if err != nil {
		return nil, err
	}
	s := &Session{scratch: scratch, world: linked.NewWorld()}
	s.world.GoFunctions = linked.Standard
	var forms []*frontend.Node
	for _, file := range scratch.Files {
		forms = append(forms, file.Forms...)
	}
	outcome, err := s.Define(forms...)
	if err == nil && len(outcome.Errors) > 0 {
		err = outcome.Errors
	}
	return s, err
}

// Module returns the definitions in force.
func (s *Session) Module() *sema.Module { return s.module }

// Evaluate returns the values of an expression. The error is a [frontend.Diagnostics] if the checker
// refuses it, and otherwise a [Failure].
func (s *Session) Evaluate(form *frontend.Node) (values []rt.Value, err error) {
	f, diagnostics := s.module.Expression(form)
	if len(diagnostics) > 0 {
		s.explainWaiting(diagnostics)
		return nil, diagnostics
	}
	err = Guard(func() { values = s.world.Run(f) })
	return values, err
}

// Test runs a test of the session's module.
func (s *Session) Test(test *sema.Test) error { return Guard(func() { s.world.Run(test.Body) }) }

// explainWaiting adds a note about a name that seems unknown only because its definition has an error.
func (s *Session) explainWaiting(diagnostics frontend.Diagnostics) {
	for _, d := range diagnostics {
		if d.Span.Source == nil {
			continue
		}
		words := strings.FieldsFunc(d.Span.Source.Text[d.Span.Start:d.Span.End], func(r rune) bool { return strings.ContainsRune("() \n", r) })
		for _, e := range s.entries {
			if name := nameOf(e.newest); e.inForce == nil && slices.Contains(words, name) {
				d.Notes = append(d.Notes, fmt.Sprintf("%s, at %v, is not in force; :waiting says why", name, e.newest.Span))
			}
		}
	}
}

// A Failure is what has ended an evaluation, as it is to be printed.
type Failure struct {
	Report string
	Cause  *rt.Error // nil if it is no error that try could catch
}

func (f Failure) Error() string { return f.Report }

// Guard runs the user's code. It returns a [Failure] if that has an error, recurses without end, or
// is interrupted.
func Guard(run func()) (err error) {
	defer stopOnInterrupt()()
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *rt.Error:
			var report strings.Builder
			raised.Report(&report)
			err = Failure{strings.TrimSuffix(report.String(), "\n"), raised}
		case eval.Overflow:
			err = Failure{Report: raised.Error()}
		case rt.Interrupted:
			err = Failure{Report: "interrupted"}
		default:
			if os.Getenv("GOTRACEBACK") != "" {
				panic(raised)
			}
			err = Failure{Report: fmt.Sprint("error: Go code panicked: ", raised)}
		}
	}()
	run()
	return nil
}

// Print writes a value with its type. It is the user's code that shows it, so that may fail.
func Print(w io.Writer, v rt.Value) error {
	return Guard(func() { fmt.Fprintf(w, "%s : %v\n", rt.Quote(v), v.Type()) })
}

// Report writes an error of one input.
func Report(w io.Writer, err error) {
	_, isFailure := errors.AsType[Failure](err)
	if _, isDiagnostics := errors.AsType[frontend.Diagnostics](err); !isFailure && !isDiagnostics {
		err = frontend.Diagnostics{{Message: err.Error()}}
	}
	fmt.Fprintln(w, err)
}
