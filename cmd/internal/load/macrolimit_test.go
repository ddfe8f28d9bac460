package load

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/testtree"
	"github.com/newspeak-go/newspeak/frontend"
)

// largeMacro defines (large), of which one use fits the limit on all macro uses and two do not.
var largeMacro = `(defmacro drop (&rest x) 0)
(defmacro repeated (x) (drop` + strings.Repeat(" x", 600) + `))
(defmacro large () (repeated "` + strings.Repeat("x", 64_000) + `"))
`

const overrun = "forms in all"

func parsed(t *testing.T, text string) *frontend.File {
	t.Helper()
	file, errors := frontend.Parse("input.nsp", []byte(text))
	if errors != nil {
		t.Fatal(errors)
	}
	return file
}

func TestMacroLimitSpansFilesAndModules(t *testing.T) {
	for name, files := range map[string]map[string]string{
		"files": {"a.nsp": largeMacro + "(defconst a (large))", "b.nsp": "(defconst b (large))"},
		"modules": {
			"go.mod": testtree.GoMod("example.com/m", ""), "a/a.nsp": largeMacro + "(defconst a (large))",
			"b.nsp": `(import "example.com/m/a") (defconst b (large))`,
		},
		// The definitions that later uses would have made are missing, which must not be reported too.
		"definitions": {
			"a.nsp": largeMacro + `(defmacro keep (name &rest x) (defconst name 1))
				(defmacro define (name x) (keep name` + strings.Repeat(" x", 600) + `))
				(defmacro heavy (name) (define name "` + strings.Repeat("x", 64_000) + `"))`,
			"b.nsp": "(heavy a) (heavy b) (heavy c) (defconst d (+ a b c))",
		},
	} {
		_, err := NewSession(Checking).Load(srcdir.Target{Dir: testtree.New(t, files)})
		errors, _ := err.(frontend.Diagnostics)
		if len(errors) != 1 || !strings.Contains(errors[0].Message, overrun) || filepath.Base(errors[0].Span.Source.Name) != "b.nsp" {
			t.Errorf("%s: want one error of the total in b.nsp, got %.500v", name, err)
		}
	}
}

func TestMacroLimitStartsAgainAtATopLevel(t *testing.T) {
	t.Chdir(t.TempDir())
	scratch, err := NewSession(Interpreting).Scratch(nil)
	if err != nil {
		t.Fatal(err)
	}
	files := []*frontend.File{parsed(t, largeMacro+"(defconst a (large))")}
	for range 3 {
		module, errors := scratch.Check(files)
		if errors != nil {
			t.Fatalf("%.500v", errors)
		}
		for input, wantErrors := range map[string]int{"(large)": 0, "(+ 1 (large))": 0, "(+ (large) (large))": 1} {
			if _, errors := module.Expression(parsed(t, input).Forms[0]); len(errors) != wantErrors {
				t.Errorf("%s: want %d errors, got %.500v", input, wantErrors, errors)
			}
		}
	}
}

func TestMacroLimitStartsAgainInAnEditor(t *testing.T) {
	editor := NewEditor()
	for i, uses := range []string{"(large)", "(large)", "(+ (large) (large))", "(large)"} {
		editor.Open("untitled", largeMacro+"(defconst a "+uses+")")
		errors := editor.Check(editor.TargetOf("untitled"), nil, nil).Errors
		if want := strings.Count(uses, "(large)") - 1; len(errors) != want {
			t.Errorf("check %d: want %d errors, got %.500v", i, want, errors)
		}
	}
}
