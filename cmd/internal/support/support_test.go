package support

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/testtree"
)

const (
	algebra = "corpus/algebra"
	ours    = bundled.ModulePath + "/"
	appCopy = "example.com/app/third_party/newspeak/"
	libCopy = "example.com/lib/third_party/newspeak/"
)

// newApp writes the Go module example.com/app, with more lines in its go.mod.
func newApp(t *testing.T, more string) *gomod.Module {
	t.Helper()
	m, err := gomod.Find(testtree.New(t, map[string]string{"go.mod": testtree.GoMod("example.com/app", more)}))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLayout(t *testing.T) {
	plain, requiring := newApp(t, ""), newApp(t, "require "+bundled.ModulePath+" v1.0.0\n")
	for name, test := range map[string]struct {
		main             *gomod.Module
		adopted          []string
		runtime, algebra string // their roots
	}{
		"no Go module":            {nil, nil, ours, ours},
		"its own copy":            {plain, nil, appCopy, appCopy},
		"our module required":     {requiring, nil, ours, ours},
		"another's runtime":       {requiring, []string{libCopy + "rt"}, libCopy, appCopy},
		"our runtime, adopted":    {plain, []string{ours + "rt"}, ours, ours},
		"another's whole library": {plain, []string{libCopy + algebra, libCopy + "rt"}, libCopy, libCopy},
	} {
		l := NewLayout(test.main)
		if problem := l.Adopt(test.adopted, "lib"); problem != nil {
			t.Fatalf("%s: %s", name, problem.Message)
		}
		for bundle, root := range map[string]string{algebra: test.algebra, bundled.Runtime: test.runtime} {
			if got := l.ImportPath(bundle); got != root+bundle || l.OwnsCopy(bundle) != (root == appCopy) {
				t.Errorf("%s: %s is at %s, and OwnsCopy is %v; want it under %s", name, bundle, got, l.OwnsCopy(bundle), root)
			}
		}
	}
}

func TestTwoCopiesAreRefused(t *testing.T) {
	l := NewLayout(newApp(t, ""))
	l.ImportPath(algebra)
	problem := l.Adopt([]string{libCopy + algebra, libCopy + "rt"}, "lib")
	if problem == nil || !strings.Contains(problem.Message, "two copies of the runtime") {
		t.Fatalf("got %v", problem)
	}
	if want := []string{"example.com/app uses " + appCopy + "rt", "lib uses " + libCopy + "rt"}; !slices.Equal(problem.Notes, want) {
		t.Errorf("got %q, want %q", problem.Notes, want)
	}
}

func importing(importPath string) string { return "package p\n\nimport _ \"" + importPath + "\"\n" }

func TestSetIsClosedAndRelocated(t *testing.T) {
	l := NewLayout(newApp(t, ""))
	l.Adopt([]string{libCopy + "rt"}, "lib")
	s := NewSet(l)
	s.AddImportedBy(map[string][]byte{"a.go": []byte(importing(ours + algebra))})
	if len(s.Names()) > 0 {
		t.Errorf("an import from outside the layout added %q", s.Names())
	}
	s.AddImportedBy(map[string][]byte{"a.go": []byte(importing(appCopy + algebra))})
	if s.Files(algebra) == nil || s.Files(bundled.Runtime) == nil {
		t.Fatalf("the set has only %q", s.Names())
	}
	for _, name := range s.Names() {
		for base, text := range s.Files(name) {
			if !srcdir.IsOurs(text) || gosource.IsTest(base) || bytes.Contains(text, []byte("\n//go:generate")) {
				t.Errorf("%s/%s is not fit to be copied", name, base)
			}
			for _, imported := range gosource.Imports(text) {
				if _, other, ok := bundled.Split(imported); ok && (imported != l.ImportPath(other) || s.Files(other) == nil) {
					t.Errorf("%s/%s imports %s", name, base, imported)
				}
			}
		}
	}
}

func TestRegenerateReplacesTheEmbeddedGo(t *testing.T) {
	s := NewSet(NewLayout(nil))
	s.Regenerate = func(name string) (map[string][]byte, bool) {
		return map[string][]byte{"new_nsp.go": []byte(importing(ours + "rt")), "new_nsp_test.go": []byte("package p")}, name == algebra
	}
	s.Add(algebra)
	files := s.Files(algebra)
	if files["new_nsp.go"] == nil || files["new_nsp_test.go"] != nil || !s.IsRegenerated(algebra) || s.IsRegenerated(bundled.Runtime) {
		t.Error("just the regenerated package must have the new Go, without its tests")
	}
	for base := range bundled.Generated(algebra) {
		if files[base] != nil {
			t.Errorf("the embedded %s is there too", base)
		}
	}
}

func TestUpdateCopy(t *testing.T) {
	const old, users = "third_party/newspeak/corpus/algebra/old.go", "third_party/newspeak/corpus/algebra/users.go"
	for name, test := range map[string]struct {
		imported, adopted string // by a Go file of the module; from another module
		regenerated       bool   // whether that file is about to be replaced
		written, removed  bool   // whether the library is copied; whether its old file goes
	}{
		"unused":                      {imported: "fmt", removed: true},
		"imported by hand":            {imported: appCopy + algebra, written: true, removed: true},
		"imported by replaced output": {imported: appCopy + algebra, regenerated: true, removed: true},
		"imported, but now elsewhere": {imported: appCopy + algebra, adopted: libCopy + algebra},
	} {
		app := newApp(t, "")
		testtree.Write(t, app.Dir, map[string]string{old: bundled.CopyHeader + "\n", users: "package algebra\n", "a/a.go": importing(test.imported)})
		files := output.Files{}
		if test.regenerated {
			files[filepath.Join(app.Dir, "a", "a.go")] = []byte("package p\n")
		}
		l := NewLayout(app)
		l.Adopt(strings.Fields(test.adopted), "lib")
		if err := NewSet(l).UpdateCopy(files, Copied(app)); err != nil {
			t.Fatal(err)
		}
		written := false
		for file, text := range files {
			written = written || text != nil && filepath.Dir(file) == CopyDir(app, algebra)
		}
		_, removed := files[filepath.Join(app.Dir, old)]
		_, touched := files[filepath.Join(app.Dir, users)]
		if written != test.written || removed != test.removed || touched {
			t.Errorf("%s: written %v, old file removed %v, user's file touched %v", name, written, removed, touched)
		}
	}
}
