package golden

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"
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

func TestEditsStayLocal(t *testing.T) {
	edits := map[string]func(string) string{
		"a comment":               func(text string) string { return "; An aside.\n\n" + text },
		"a definition at the top": func(text string) string { return unrelated + "\n" + text },
		"a definition at the end": func(text string) string { return text + "\n" + unrelated },
	}
	eachCase(t, func(t *testing.T, c testCase) {
		if c.mustBeRefused() {
			return
		}
		before := functions(t, c.load(t, nil))
		for what, edit := range edits {
			after := functions(t, c.load(t, func(sources []source) []source {
				// An importer would meet the same definitions twice, so only it gets them.
				if !strings.Contains(sources[0].name, "/") {
					sources[0].text = edit(sources[0].text)
				}
				return sources
			}))
			if what != "a comment" && len(after) <= len(before) {
				t.Errorf("adding %s adds no function", what)
			}
			for name, text := range before {
				if after[name] != text {
					t.Errorf("adding %s changes %s\n%s", what, name, difference(text, after[name]))
				}
			}
		}
	})
}

// functions returns the text of each generated function by its file and heading, except for init,
// which serves a whole file.
func functions(t *testing.T, l *loader) map[string]string {
	generated := l.generate(false, plainOptions)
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
