// Package docs tests the examples in the manual. Run it with -update to rewrite quoted results.
//
// The words after a code fence say what a block is:
//
//	lisp              a program, main.nsp
//	lisp continued    one that also has the definitions, other than main, of the sound ones before
//	                  it, back to the last that is not continued
//	lisp module NAME  the module example.com/manual/NAME, for others to import
//
// Each program is followed by one or more blocks that belong to it:
//
//	text input        its standard input
//	text output       what it prints, any run-time error included
//	text errors       what check prints in refusing it
//	text tests        what test prints
//	go NAME ...       the generated functions whose names match, without their comments; a method is Type.Name
package docs

import (
	"flag"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the results that the pages quote")

// The other pages are console sessions, which the command's own tests follow.
var patterns = []string{"../README.md", "tutorial.md", "language.md", "language/*.md", "prelude.md", "algebra.md", "generated-go.md", "performance.md"}

func TestExamples(t *testing.T) {
	// Go reruns a cached test only if something that the test itself has opened changes.
	for _, dir := range []string{"../cmd", "../corpus", "../frontend", "../gogen", "../rt", "../sema"} {
		must(t, filepath.WalkDir(dir, func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	var pages []*page
	var examples []*example
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("no page matches %s", pattern)
		}
		for _, name := range paths {
			p := readPage(t, name)
			found := p.examples(t)
			if len(found) == 0 {
				t.Fatalf("%s has no examples", name)
			}
			pages, examples = append(pages, p), append(examples, found...)
		}
	}
	w := newWorkspace(t, examples)
	for _, e := range examples {
		for _, b := range e.results {
			got := w.result(t, e, b)
			if !*update && got != b.text {
				t.Errorf("%s: the page has\n%s\nbut the example gives\n%s", b.place, b.text, got)
			}
			b.text = got
		}
	}
	if *update {
		for _, p := range pages {
			must(t, os.WriteFile(p.path, []byte(p.String()), 0o666))
		}
	}
}

// TestEveryPageIsRun finds a page for users that has examples, but that no test has been told of.
func TestEveryPageIsRun(t *testing.T) {
	sessionTest := read(t, "../cmd/newspeak/docs_test.go")
	example := regexp.MustCompile("(?m)^ *```(lisp|console)")
	must(t, fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".md" || name == "architecture.md" || !example.MatchString(read(t, name)) {
			return err
		}
		isListed := slices.ContainsFunc(patterns, func(pattern string) bool {
			matches, _ := path.Match(pattern, name)
			return matches
		})
		if !isListed && !strings.Contains(sessionTest, strconv.Quote(name)) {
			t.Errorf("nothing runs the examples in %s: list it in patterns, or in the command's TestDocs", name)
		}
		return nil
	}))
}

// TestPreludeIsListed requires prelude.md to name everything that the prelude defines.
func TestPreludeIsListed(t *testing.T) {
	manual := read(t, "prelude.md")
	sources, _ := filepath.Glob("../corpus/prelude/*.nsp")
	if len(sources) == 0 {
		t.Fatal("the prelude has no sources")
	}
	definition := regexp.MustCompile(`(?m)^\(def\w+ (\S+)`)
	for _, source := range sources {
		for _, match := range definition.FindAllStringSubmatch(read(t, source), -1) {
			name := match[1]
			if !strings.Contains(manual, "("+name+" ") && !strings.Contains(manual, "("+name+")") &&
				!strings.Contains(manual, "`"+name+"`") && !strings.Contains(manual, "<"+name+">") {
				t.Errorf("prelude.md does not mention %s, from %s", name, filepath.Base(source))
			}
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
