// Package calc is the calculator: infix notation over the algebra library, with the types inferred.
//
// Input is parsed by package infix and interpreted (evaluate.go). Every value has its exact type at
// run time, so each call is resolved as it is reached. The library says to which types the arguments
// can be coerced (plan.go), and the checker which of those some procedure accepts (compile.go). So
// a user's domain takes part just by what it declares.
//
// For example, in x + 1/2, the x is a Poly(integer), and 1/2 moves to the rationals since the
// integers have no /. The sum converts both to their common type, Poly(rational), and calls its +.
package calc

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/calc/infix"
	"github.com/newspeak-go/newspeak/cmd/internal/toplevel"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

func open(module string) (*calculator, error) {
	l, err := openLibrary(module)
	if err != nil {
		return nil, err
	}
	return &calculator{planner: &planner{library: l, heads: map[string]*planTree{}}, globals: map[string]value{}}, nil
}

// Evaluate prints the value of some text, and reports whether it has one. module is the path of the
// user's own definitions, or empty.
func Evaluate(module, text string) (ok bool, err error) {
	c, err := open(module)
	return err == nil && c.handle(text, 0), err
}

// Run reads and evaluates inputs until they end. ok is false if one failed, unless the input is a terminal.
func Run(module string) (ok bool, err error) {
	c, err := open(module)
	if err != nil {
		return false, err
	}
	ok, err = toplevel.Console{
		Name: "calc", Greeting: "NEWSPEAK calculator. Type :help for examples, and Ctrl-D to leave.",
		Comment: "#", IsComplete: infix.IsComplete, Handle: c.handle, Words: c.completions,
	}.Run(func() bool { return c.quitting })
	return ok || toplevel.IsTerminal(), err
}

func (c *calculator) handle(text string, linesBefore int) (ok bool) {
	var err error
	if line, isCommand := strings.CutPrefix(strings.TrimSpace(text), ":"); isCommand {
		err = c.command(strings.Fields(line))
	} else {
		err = c.execute(os.Stdout, text, linesBefore)
	}
	if err != nil {
		toplevel.Report(os.Stderr, err)
	}
	return err == nil
}

// execute carries out the statements of one input, as far as the first that fails.
func (c *calculator) execute(out io.Writer, text string, linesBefore int) (err error) {
	empty, _ := frontend.ParseAfter("input", linesBefore, nil)
	source := empty.Source
	source.Text = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\r\n", "\n")
	statements, err := infix.Parse(source, c.has)
	if err != nil {
		return err
	}
	c.depth.Store(0)
	stopped := toplevel.Guard(func() {
		for _, s := range statements {
			// Even a question about types can fail, if it runs the code of the user's module.
			raised := rt.Try(func() { err = c.statement(out, s) })
			if raised != nil {
				err = located(s.Value.Span(), raised)
			}
			if err != nil {
				return
			}
		}
	})
	if stopped != nil {
		return stopped
	}
	return err
}

func (c *calculator) statement(out io.Writer, s infix.Statement) error {
	at := s.Value.Span()
	values, err := c.values(s.Value, nil)
	if err != nil {
		return calledFrom(at, err)
	}
	if len(s.Targets) > 0 && len(s.Targets) != len(values) {
		return failure(at, "this has %s, for %s", plural(len(values), "value"), plural(len(s.Targets), "name"))
	}
	// Showing a series computes it, so that comes before anything is assigned.
	var text strings.Builder
	for _, v := range values {
		switch {
		case s.Quiet || v.function != nil && len(s.Targets) > 0:
		case v.function != nil:
			fmt.Fprintln(&text, v.function)
		default:
			err := rt.Try(func() { text.WriteString(rt.Quote(v.Value) + " : " + v.Type().String() + "\n") })
			if err != nil {
				return calledFrom(at, located(at, err))
			}
		}
	}
	for i, target := range s.Targets {
		if f := values[i].function; f != nil && f.name == "" {
			f.name = target.Text
		}
		c.globals[target.Text] = values[i]
	}
	if len(values) > 0 && values[0].function == nil {
		c.globals["%"] = values[0]
	}
	_, err = io.WriteString(out, text.String())
	return err
}

// calledFrom tells which input has led to an error in an earlier one.
func calledFrom(at frontend.Span, err error) error {
	d, ok := err.(frontend.Diagnostics)
	if !ok || d[0].Span.Source == at.Source {
		return err
	}
	noted := *d[0] // a series keeps its error, and may raise it again
	noted.Notes = append(slices.Clip(noted.Notes), "called from "+at.String())
	return frontend.Diagnostics{&noted}
}

func (f *function) String() string {
	if f.lambda == nil {
		return f.name + " : function"
	}
	body := f.lambda.Body.Span()
	return fmt.Sprintf("(%s) -> %s : function", strings.Join(f.lambda.Formals, ", "), body.Source.Text[body.Start:body.End])
}
