package doc

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
)

func subjectNamed(t *testing.T, name string) Subject {
	t.Helper()
	module, goDoc, err := load.NewSession(load.Checking).Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return Subject{module, goDoc}
}

func subjectWith(t *testing.T, source string) Subject {
	t.Helper()
	name := filepath.Join(t.TempDir(), "m.nsp")
	if err := os.WriteFile(name, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	return subjectNamed(t, name)
}

func TestAlgebraSite(t *testing.T) {
	algebra := subjectNamed(t, "algebra")
	files, err := Site(algebra)
	if err != nil {
		t.Fatal(err)
	}
	if files["index.html"] == nil {
		t.Fatal("the site has no index")
	}
	if again, _ := Site(algebra); !maps.EqualFunc(files, again, bytes.Equal) {
		t.Error("two runs differ")
	}
	reference := regexp.MustCompile(`(?:href=|src=|"file": )"([^"#][^"]*)"`)
	for name, text := range files {
		for _, match := range reference.FindAllSubmatch(text, -1) {
			if files[string(match[1])] == nil {
				t.Errorf("%s refers to %s, which is not in the site", name, match[1])
			}
		}
	}

	p := newLibrary(algebra.Module, false).hierarchy(algebra.Module)
	if len(p.Boxes) == 0 || len(p.Lines) == 0 {
		t.Fatal("the picture of the hierarchy is empty")
	}
	for i, a := range p.Boxes {
		if a.X < 0 || a.X+a.Width > p.Width || a.Y+a.Height > p.Height {
			t.Errorf("%s is outside the picture", a.Label)
		}
		for _, b := range p.Boxes[:i] {
			if a.Y == b.Y && a.X < b.X+b.Width && b.X < a.X+a.Width {
				t.Errorf("%s overlaps %s", a.Label, b.Label)
			}
		}
	}
	for _, l := range p.Lines {
		if p.Boxes[l.Parent].Y >= p.Boxes[l.Child].Y {
			t.Errorf("%s, but is not below it", l.Hint)
		}
	}
}

func TestPrivateThingsAreSeenOnlyFromInside(t *testing.T) {
	s := subjectWith(t, `(deftype T lex: ((n <integer>)) sealed: true) (defproc peek ((x <T>)) <integer> private: true x:n)`)
	inside, _ := Operations(s.Module, "<T>")
	outside, _ := Describe(s.Module, "<T>")
	for _, secret := range []string{"peek", "(n <integer>)"} {
		if !strings.Contains(inside, secret) || strings.Contains(outside, secret) {
			t.Errorf("%s should be in only the first of\n%s\n%s", secret, inside, outside)
		}
	}
	if text, err := Procedures(s.Module, "peek"); !strings.Contains(text, "peek ((x <T>)) <integer>") {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestCommentsCannotCommandTheTerminal(t *testing.T) {
	text, _ := Describe(subjectWith(t, "; a\x1b[2Jb\u202ec\n(deftype T)").Module, "T")
	if !strings.Contains(text, "a\ufffd[2Jb\ufffdc") {
		t.Errorf("got %q", text)
	}
}

// The ladder has 2^40 paths, so this ends only if none of the work follows each of them.
func TestLadderOfDiamonds(t *testing.T) {
	source := "(deftype T0 params: ((f (fcn (<T0>) <boolean>)))) (deflaw holds ((x <T0>)) (f x))\n"
	for i := range 40 {
		source += fmt.Sprintf("(deftype L%d restricts: ((<T%[1]d>))) (deftype R%[1]d restricts: ((<T%[1]d>)))"+
			"(deftype T%d restricts: ((<L%[1]d>) (<R%[1]d>)))\n", i, i+1)
	}
	s := subjectWith(t, source)
	if text, err := Describe(s.Module, "T40"); strings.Count(text, "holds ((x <T0>))") != 1 {
		t.Errorf("got %s, %v", text, err)
	}
	if p := newLibrary(s.Module, false).hierarchy(s.Module); len(p.Lines) != 160 {
		t.Errorf("drew %d lines", len(p.Lines))
	}
}

func TestPrivateDefinitionsAreNotListed(t *testing.T) {
	overview := Overview(subjectWith(t, `
		(defmacro shown-macro () 1) (defmacro secret-macro () private: true 1)
		(defconst shown-constant 1) (defconst secret-constant private: true 1)
		(defproc shown-proc () (values)) (defproc secret-proc () (values) private: true)
		(deftype shown-type) (deftype secret-type private: true)`))
	for _, kind := range []string{"macro", "constant", "proc", "type"} {
		if !strings.Contains(overview, "shown-"+kind) || strings.Contains(overview, "secret-"+kind) {
			t.Errorf("just the public %s should be in\n%s", kind, overview)
		}
	}
}

func TestOverviewListsTheGoAPI(t *testing.T) {
	overview := Overview(subjectWith(t, `(import algebra)
; The field of seven.
(export-type Fp (art <Zmodp> 7) - (inverse errors: true))
(export secret)
; Known to Go alone.
(defproc secret () <integer> private: true 1)`))
	const want = `
Go types:
    Fp (art <Zmodp> 7)
        The field of seven.

Exported with Fp:
    -                       The negation of a.
    -                       The difference, a less b.
    (inverse errors: true)  The inverse of a.

Exported as Go functions:
    secret  Known to Go alone.
`
	if !strings.HasSuffix(overview, want) {
		t.Errorf("got\n%s\nwant it to end%s", overview, want)
	}
}

// In the order given, every one of these arcs crosses every other.
func TestLayoutRemovesCrossings(t *testing.T) {
	const pairs = 6
	var vertices []*vertex
	for range 2 * pairs {
		vertices = append(vertices, &vertex{width: 40})
	}
	var arcs []*arc
	for i := range pairs {
		arcs = append(arcs, &arc{parent: vertices[i], child: vertices[len(vertices)-1-i]})
	}
	layOut(vertices, arcs)
	for i, a := range arcs {
		for j, b := range arcs[:i] {
			if (a.parent.x < b.parent.x) != (a.child.x < b.child.x) {
				t.Errorf("arcs %d and %d cross", j, i)
			}
		}
	}
}
