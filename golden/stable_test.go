package golden

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/gogen"
)

// Go randomises the order of maps, so compiling again also finds output that depends on one.
func TestSameOutputInAnyFileOrder(t *testing.T) {
	eachCase(t, func(t *testing.T, c testCase) {
		l := c.load(t, halved)
		want := l.compile()
		if len(want) == 0 || c.mustBeRefused() != (len(l.diagnostics) > 0) {
			t.Fatalf("the case gives %d files, and the errors\n%v", len(want), l.diagnostics)
		}
		reversed := func(sources []source) []source {
			sources = halved(sources)
			slices.Reverse(sources)
			return sources
		}
		expectSame(t, "with the files in reverse order", want, c.load(t, reversed).compile())
	})
}

// halved cuts each source in two between definitions, since few cases have several files to reorder.
func halved(sources []source) (halves []source) {
	for _, s := range sources {
		cut := strings.LastIndex(s.text[:len(s.text)/2], "\n(def") + 1
		halves = append(halves, source{s.name, s.text[:cut]}, source{strings.TrimSuffix(s.name, ".nsp") + "-rest.nsp", s.text[cut:]})
	}
	return halves
}

// unrelated needs a type, tables, an overload, a constant, a helper function and a temporary: all
// that might tempt the generator to count or to rename.
const unrelated = `
(deftype Bystander params: ((bystand (fcn (<Bystander>) <integer>))))
(deftype Onlooker lex: ((seen <integer>)) restricts: ((<Bystander>)))
(defconst onlookers 123456789012345678901234567890)
(defproc show ((o <Onlooker>)) <string> "onlooker")
(defproc bystand ((o <Onlooker>)) <integer>
  (bind ((n o:seen)) (+ n (progn (setq n onlookers) n))))
`

// An edit changes the text of a case's first source.
type edit struct {
	what string
	// before gives the text to compare with. Nil leaves it as it is.
	before, after func(string) string
	// owner is part of the name of each function that may change.
	owner string
	adds  bool // functions
}

// tally is a procedure with a loop, a callee and a list, for an edit inside its body.
const tally = `
(deftype Notch lex: ((depth <integer>) (next _self)))
(defproc notch-up ((n <integer>)) <integer> (+ n 1))
(defproc tally-notches ((n <integer>)) <Notch>
  (bind ((sum 0))
    (repeat (step i 1 1 n)
      (setq sum (+ sum i)))
    (new <Notch> depth sum)))
`

func prefixed(prefix string) func(string) string {
	return func(text string) string { return prefix + "\n" + text }
}

var edits = []edit{
	{what: "a new comment", after: prefixed("; An aside.\n")},
	{what: "a new definition at the top", after: prefixed(unrelated), adds: true},
	{what: "a new definition at the end", after: func(text string) string { return text + "\n" + unrelated }, adds: true},
	{
		what: "a new line in a body", owner: "allyNotches",
		before: prefixed(tally),
		after:  prefixed(strings.Replace(tally, "      (setq sum", "      (setq sum (notch-up (* sum 123456789012345678901234567890)))\n      (setq sum", 1)),
	},
}

func TestEditsStayLocal(t *testing.T) {
	for name, optimise := range map[string]bool{"plain": false, "optimised": true} {
		options := plainOptions
		options.Optimise = optimise
		t.Run(name, func(t *testing.T) {
			eachCase(t, func(t *testing.T, c testCase) {
				if c.mustBeRefused() {
					return
				}
				unedited := functions(t, c.load(t, nil), options)
				for _, e := range edits {
					before := unedited
					if e.before != nil {
						before = functions(t, c.load(t, inFirstSource(e.before)), options)
					}
					e.check(t, before, functions(t, c.load(t, inFirstSource(e.after)), options))
				}
			})
		})
	}
}

func inFirstSource(change func(string) string) func([]source) []source {
	return func(sources []source) []source {
		// An importer would meet the same definitions twice, so only it gets them.
		if !strings.Contains(sources[0].name, "/") {
			sources[0].text = change(sources[0].text)
		}
		return sources
	}
}

func (e edit) check(t *testing.T, before, after map[string]string) {
	if e.adds && len(after) <= len(before) {
		t.Errorf("%s adds no function", e.what)
	}
	ownerChanges := false
	for name, text := range before {
		switch {
		case after[name] == text:
		case e.owner != "" && strings.Contains(name, e.owner):
			ownerChanges = true
		default:
			t.Errorf("%s changes %s\n%s", e.what, name, difference(text, after[name]))
		}
	}
	if e.owner != "" && !ownerChanges {
		t.Errorf("%s leaves its procedure as it was", e.what)
	}
}

// functions returns the text of each generated function by its file and heading, except for init,
// which serves a whole file.
func functions(t *testing.T, l *loader, options gogen.Options) map[string]string {
	generated := l.generate(false, options)
	if generated == nil {
		t.Fatalf("the case is refused:\n%v", l.diagnostics)
	}
	texts := map[string]string{}
	for name, text := range generated {
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		between := func(start, end token.Pos) string { return text[start-file.FileStart : end-file.FileStart] }
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name != "init" {
				texts[name+": "+between(f.Pos(), f.Name.End())] = between(f.Pos(), f.End()) + "\n"
			}
		}
	}
	return texts
}
