// Package repl is the read-eval-print loop for NEWSPEAK itself.
//
// An input is read until its parentheses balance. One that starts with a colon is a command
// (commands.go). In any other, definitions go to the toplevel.Session, and expressions are evaluated
// and printed with their types: (+ 1 2) prints 3 : <integer>. Piped definitions are batched until an
// expression or a command needs them, so that they may refer to each other in any order.
package repl

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/toplevel"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// sourceName is what messages call the text that has been typed.
const sourceName = "input"

type repl struct {
	*toplevel.Session
	interactive bool
	// batch holds piped definitions until something needs them, since they may need each other.
	batch    []*frontend.Node
	reported map[string]bool // the errors of waiting definitions that the user has seen
	failed   bool            // in the current input
	quitting bool
}

// Run reads and evaluates inputs until they end, starting with the module at path if that is not
// empty. ok is false if one failed, unless the input is a terminal.
func Run(path string) (ok bool, err error) {
	session, err := toplevel.Open(path)
	if err != nil {
		return false, err
	}
	r := &repl{Session: session, interactive: toplevel.IsTerminal()}
	ok, err = toplevel.Console{
		Name: "repl", Greeting: "NEWSPEAK. Type :help for the commands, and Ctrl-D to leave.",
		Comment: ";", IsComplete: isComplete, Handle: r.handle, Words: r.words,
	}.Run(func() bool { return r.quitting })
	r.failed = false
	r.flush()
	return ok && !r.failed || r.interactive, err
}

func (r *repl) fail(err error) {
	if err != nil {
		toplevel.Report(os.Stderr, err)
		r.failed = true
	}
}

func (r *repl) handle(text string, linesBefore int) bool {
	r.failed = false
	if line, isCommand := strings.CutPrefix(strings.TrimSpace(text), ":"); isCommand {
		r.flush()
		r.fail(r.command(strings.Fields(line)))
		return !r.failed
	}
	file, errors := frontend.ParseAfter(sourceName, linesBefore, []byte(text))
	if len(errors) > 0 {
		r.fail(errors)
		return false
	}
	for _, form := range file.Forms {
		definesHead := func(def *frontend.Node) bool { return len(def.Items) > 1 && def.Items[1].Is(form.Head()) }
		if !r.Module().IsDefinition(form) || slices.ContainsFunc(r.batch, definesHead) {
			r.flush() // the batch may define a macro that makes this form a definition, or a procedure that makes it a call
		}
		if r.Module().IsDefinition(form) {
			r.batch = append(r.batch, form)
		} else {
			r.evaluate(form)
		}
	}
	if r.interactive {
		r.flush()
	}
	return !r.failed
}

func (r *repl) evaluate(form *frontend.Node) {
	values, err := r.Evaluate(form)
	r.fail(err)
	for _, v := range values {
		r.fail(toplevel.Print(os.Stdout, v))
	}
}

// flush gives the session the definitions that have been read, and runs the tests among them.
func (r *repl) flush() {
	forms := r.batch
	r.batch = nil
	if forms == nil {
		return
	}
	outcome, err := r.Define(forms...)
	if err != nil && len(forms) > 1 {
		// A constant that fails must not take the others with it.
		for _, form := range forms {
			_, err := r.Define(form)
			r.fail(err)
		}
		outcome, err = toplevel.Outcome{Errors: r.Waiting()}, nil
	}
	r.fail(err)
	if err != nil {
		return
	}
	r.reportOutcome(outcome)
	for _, file := range r.Module().Files {
		for _, def := range file.Definitions {
			if test, ok := def.(*sema.Test); ok && slices.Contains(forms, file.Syntax.Forms[0]) {
				r.fail(r.Test(test))
			}
		}
	}
}

// reportOutcome reports the errors that are new, and what has been initialised again.
func (r *repl) reportOutcome(outcome toplevel.Outcome) {
	var unseen frontend.Diagnostics
	reported := map[string]bool{}
	for _, d := range outcome.Errors {
		text := frontend.Diagnostics{d}.Error()
		reported[text] = true
		if !r.reported[text] {
			unseen = append(unseen, d)
		}
	}
	r.reported = reported
	if unseen != nil {
		r.fail(unseen)
	}
	if !r.interactive {
		return
	}
	if unseen != nil {
		fmt.Println("note: a definition with an error is kept, and comes into force once others mend it")
	} else if len(outcome.Errors) > 0 {
		fmt.Println("note: some definitions are not in force; :waiting says why")
	}
	for _, g := range outcome.Reinitialised {
		fmt.Printf("note: %s has been initialised again\n", g.Name)
	}
}

// isComplete reports whether every parenthesis is closed. No other token spans lines.
func isComplete(text string) bool {
	depth := 0
	for line := range strings.Lines(text) {
		var closer rune // of the string or symbol that is open
		for i, escaped := 0, false; i < len(line) && (closer != 0 || line[i] != ';'); i++ {
			switch c := rune(line[i]); {
			case escaped:
				escaped = false
			case closer != 0:
				escaped = c == '\\' && closer == '"'
				if c == closer {
					closer = 0
				}
			case c == '"' || c == '|':
				closer = c
			case c == '(':
				depth++
			case c == ')':
				depth--
			}
		}
		if closer != 0 {
			return true // which is an error that more text cannot mend
		}
	}
	return depth <= 0
}

func (r *repl) words(before string) (words []string, typed int) {
	typed = len(before) - strings.LastIndexAny(before, " \t()'~") - 1
	if !strings.HasPrefix(before, ":") || typed < len(before) {
		return r.Module().Vocabulary(true), typed
	}
	for _, c := range commands {
		words = append(words, ":"+c.name)
	}
	return words, typed
}
