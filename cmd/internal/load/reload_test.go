package load

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/testtree"
	"github.com/newspeak-go/newspeak/frontend"
)

// writeChain writes the modules a, b and c, each of which imports the next and passes its value on.
func writeChain(t *testing.T) string {
	return testtree.New(t, map[string]string{
		"go.mod":  testtree.GoMod("example.com/m", ""),
		"a/a.nsp": `(import "example.com/m/b") (defproc a () <integer> b)`,
		"b/b.nsp": `(import "example.com/m/c") (defconst b c)`,
		"c/c.nsp": `(defconst c 1)`,
	})
}

func TestEditorRechecksJustWhatAnEditReaches(t *testing.T) {
	root, editor := writeChain(t), NewEditor()
	check := func(wantErrors int) (b, c *Package) {
		t.Helper()
		a := editor.Check(srcdir.Target{Dir: filepath.Join(root, "a")}, nil, nil)
		if len(a.Errors) != wantErrors {
			t.Fatalf("want %d errors, got\n%v", wantErrors, a.Errors)
		}
		return a.p.imports[0], a.p.imports[0].imports[0]
	}
	oldB, oldC := check(0)
	editor.Open(filepath.Join(root, "b", "b.nsp"), `(import "example.com/m/c") (defconst b c) ; edited`)
	if b, c := check(0); b == oldB || c != oldC {
		t.Error("an edit to b must drop b and keep c")
	}
	editor.Open(filepath.Join(root, "c", "c.nsp"), `(defconst c "text")`)
	check(1)
}

func TestEditorSeesChangesToGo(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	root := testtree.New(t, map[string]string{
		"go.mod": testtree.GoMod("example.com/m", ""), "m.nsp": `(defgo f () (values) "f")`, "m.go": "package m\n\nfunc f() {}\n",
	})
	editor := NewEditor()
	before := editor.Check(srcdir.Target{Dir: root}, nil, nil)
	if before.Errors != nil || !editor.IsCurrent(before) {
		t.Fatalf("the first check must be current and have no errors:\n%v", before.Errors)
	}
	testtree.Write(t, root, map[string]string{"m.go": "package m\n\nfunc renamed() {}\n"})
	if editor.IsCurrent(before) {
		t.Error("the check is still current")
	}
	if errors := editor.Check(srcdir.Target{Dir: root}, nil, nil).Errors; !strings.Contains(errors.Error(), "has no function f") {
		t.Errorf("got %q", errors)
	}
}

func TestScratchReloadsAnImportThatFailed(t *testing.T) {
	root := writeChain(t)
	t.Chdir(root)
	testtree.Write(t, root, map[string]string{"c/c.nsp": "(defconst c missing)"})
	scratch, err := NewSession(Interpreting).Scratch(nil)
	if err != nil {
		t.Fatal(err)
	}
	files := []*frontend.File{parsed(t, `(import "example.com/m/b")`)}
	if module, errors := scratch.Check(files); module != nil || !strings.Contains(errors.Error(), "missing") {
		t.Fatalf("got %q", errors)
	}
	testtree.Write(t, root, map[string]string{"c/c.nsp": "(defconst c 1)"})
	if module, errors := scratch.Check(files); module == nil {
		t.Errorf("once the import is mended, got %q", errors)
	}
}
