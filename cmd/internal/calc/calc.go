// Package calc is the calculator: infix over the algebra library, with the types inferred.
//
// Values have their exact types at run time. For each call, the library says to which types the
// arguments coerce, and the checker which of those some procedure accepts. No type of the library's
// takes part in any other way than a user's can.
package calc

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode"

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
	return err == nil && report(c.execute(os.Stdout, text, 0)), err
}

// Run holds a session. It reports whether all went well, as it always has for a person at a terminal.
func Run(module string) (ok bool, err error) {
	c, err := open(module)
	if err != nil {
		return false, err
	}
	quitting := false
	ok, err = toplevel.Dialogue{
		Name: "calc", Greeting: "NEWSPEAK calculator. Type :help for examples, and Ctrl-D to leave.",
		IsComplete: infix.IsComplete, Words: c.completions,
		Handle: func(text string, linesBefore int) bool {
			line, isCommand := strings.CutPrefix(strings.TrimSpace(text), ":")
			if !isCommand {
				return report(c.execute(os.Stdout, text, linesBefore))
			}
			quitting = line == "quit"
			return quitting || report(c.command(strings.Fields(line)))
		},
	}.Run(func() bool { return quitting })
	return ok || toplevel.IsTerminal(), err
}

func report(err error) (ok bool) {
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
	if stopped := toplevel.Guard(func() {
		for _, s := range statements {
			if err = c.statement(out, s); err != nil {
				return
			}
		}
	}); stopped != nil {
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
			if err := rt.Try(func() { text.WriteString(rt.Quote(v.Value) + " : " + v.Type().String() + "\n") }); err != nil {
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

const help = `  (x + 1/2)^3                      a name with no value is an indeterminate
  p := x^4 + 1                     name a value; % is the last one, and ; hides it
  f(n) := if n = 0 then 1 else n*f(n - 1)
  factor(p :: Poly(Zmodp(17), x))  :: converts, even if that loses information
  inverse([1, 2; 3, 4])            a matrix; [1, 2] is a list, and so is [n^2 for n in 1..9]
  exp(x)                           a power series
:help NAME    show the procedures of a name, or the parameters of a type; Tab completes names
:forget NAME  make a name an indeterminate again
:quit         leave, as Ctrl-D does
`

func (c *calculator) command(words []string) error {
	switch name := strings.Join(words[:min(1, len(words))], ""); {
	case name == "help" && len(words) == 1:
		_, err := os.Stdout.WriteString(help)
		return err
	case name == "help" && len(words) == 2:
		return c.explain(c.spelling(words[1]))
	case name == "forget" && len(words) == 2:
		if _, ok := c.globals[words[1]]; !ok {
			return fmt.Errorf("%s has no value to forget", words[1])
		}
		delete(c.globals, words[1])
		return nil
	}
	return fmt.Errorf("the commands are :help, :help NAME, :forget NAME and :quit")
}

func (c *calculator) explain(name string) error {
	show := func(heading string, form *frontend.Node) {
		fmt.Println(heading)
		if form != nil {
			for _, line := range form.Doc() {
				fmt.Println("    " + line)
			}
		}
	}
	if d := c.decls[strings.Trim(name, "<>")]; d != nil {
		show(c.usage(strings.Trim(name, "<>")), d.Form)
		return nil
	}
	o := c.operations[name]
	if o == nil {
		return fmt.Errorf("%s", strings.TrimSuffix("the library has no "+name+"; "+suggestion(name, c.names()), "; "))
	}
	for _, p := range o.procs {
		show(fmt.Sprint(name, " ", p.Items[2], " ", p.Items[3]), p)
	}
	if o.procs == nil {
		fmt.Println(name, "is a functional parameter")
	}
	return nil
}

// words lists, in order, the names that mean something.
func (c *calculator) words() []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(c.names(), maps.Keys(c.globals)))))
}

func (c *calculator) completions(before string) (words []string, typed int) {
	if strings.HasPrefix(before, ":") && !strings.Contains(before, " ") {
		return []string{":forget", ":help", ":quit"}, len(before)
	}
	words = c.words()
	word := before[len(strings.TrimRightFunc(before, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-?", r)
	})):]
	// A hyphen that no name has is a minus.
	for strings.Contains(word, "-") && !slices.ContainsFunc(words, func(w string) bool { return strings.HasPrefix(w, word) }) {
		_, word, _ = strings.Cut(word, "-")
	}
	return words, len(word)
}
