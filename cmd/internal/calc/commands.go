package calc

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/newspeak-go/newspeak/frontend"
)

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
	case name == "quit" && len(words) == 1:
		c.quitting = true
		return nil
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
