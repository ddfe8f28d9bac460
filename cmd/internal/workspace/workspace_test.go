package workspace

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
	"github.com/newspeak-go/newspeak/cmd/internal/testtree"
)

// A fakeCompiler takes each quoted text in a source for an import, and has every package need the runtime.
type fakeCompiler struct{}

func (fakeCompiler) Imports(file string) (imports []Import) {
	text, _ := os.ReadFile(file)
	for i, part := range strings.Split(string(text), `"`) {
		if i%2 == 1 {
			imports = append(imports, Import{part, filepath.Base(file) + ":1"})
		}
	}
	return imports
}

func (fakeCompiler) SupportOf(*Workspace, string, gomod.Location) []string {
	return []string{bundled.Runtime}
}

// writeModules writes a go.work of the Go modules example.com/a, b and c, each of which imports those listed for it.
func writeModules(t *testing.T, imports map[string]string) string {
	files := map[string]string{"go.work": "go 1.24\n\nuse (\n./a\n./b\n./c\n)\n"}
	for _, name := range []string{"a", "b", "c"} {
		files[name+"/go.mod"] = testtree.GoMod("example.com/"+name, "")
		for _, imported := range strings.Fields(imports[name]) {
			files[name+"/sub/x.nsp"] += `(import "example.com/` + imported + `")`
		}
	}
	root := testtree.New(t, files)
	t.Setenv("GOWORK", "")
	return root
}

func open(t *testing.T, dir string) *Workspace {
	t.Helper()
	main, err := gomod.Find(dir)
	if err != nil {
		t.Fatal(err)
	}
	w, err := Open(main, fakeCompiler{})
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func runtimeIn(module string) string { return "example.com/" + module + "/third_party/newspeak/rt" }

func TestModulesAgreeOnOneRuntime(t *testing.T) {
	for name, test := range map[string]struct {
		imports map[string]string
		owners  string // of the runtime that a, b and c use
	}{
		"apart":             {nil, "a b c"},
		"within one module": {map[string]string{"a": "a"}, "a b c"},
		"a chain":           {map[string]string{"a": "b", "b": "c"}, "c c c"},
		"a cycle":           {map[string]string{"b": "c", "c": "b"}, "a b b"},
	} {
		root := writeModules(t, test.imports)
		for i, module := range []string{"a", "b", "c"} {
			got := open(t, filepath.Join(root, module)).Layout.ImportPath(bundled.Runtime)
			if want := runtimeIn(strings.Fields(test.owners)[i]); got != want {
				t.Errorf("%s: %s uses %s, want %s", name, module, got, want)
			}
		}
	}
}

func TestAdoptNamesBothImports(t *testing.T) {
	w := open(t, filepath.Join(writeModules(t, map[string]string{"a": "b"}), "a"))
	location, err := w.Resolve("example.com/c")
	if err != nil {
		t.Fatal(err)
	}
	problem := w.Adopt(Import{"example.com/c", "y.nsp:2"}, location)
	want := []string{"example.com/b, imported at x.nsp:1, uses " + runtimeIn("b"), "example.com/c, imported at y.nsp:2, uses " + runtimeIn("c")}
	if problem == nil || !slices.Equal(problem.Notes, want) {
		t.Errorf("got %v, want the notes %q", problem, want)
	}
}

func TestPublishedUsesFollowGeneratedGo(t *testing.T) {
	root := writeModules(t, nil)
	testtree.Write(t, root, map[string]string{
		"b/x_nsp.go":      `package b; import "example.com/c"`,
		"b/x_nsp_test.go": `package b; import "` + runtimeIn("test") + `"`,
		"b/hand.go":       `package b; import "` + runtimeIn("hand") + `"`,
		"c/x_nsp.go":      `package c; import ("example.com/b"; "` + runtimeIn("c") + `")`,
	})
	if got := open(t, filepath.Join(root, "a")).publishedUses(filepath.Join(root, "b")); !slices.Equal(got, []string{runtimeIn("c")}) {
		t.Errorf("got %q", got)
	}
}

func TestOverlayHidesWhatIsNotInThePackage(t *testing.T) {
	dir := &srcdir.Dir{
		Path: t.TempDir(), Outputs: map[string]string{"a_nsp.go": "a.nsp", "b_nsp.go": "b.nsp"},
		HandWritten: map[string][]byte{"util.go": {}}, Others: []string{"kernel.s", "data.txt"},
	}
	for joinsGo, want := range map[bool][]string{true: {"b_nsp.go"}, false: {"b_nsp.go", "kernel.s", "util.go"}} {
		files := Build{Packages: []Package{{dir, map[string][]byte{"a_nsp.go": []byte("new")}, joinsGo}}}.overlay("")
		var hidden []string
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if files[name] == nil {
				hidden = append(hidden, filepath.Base(name))
			}
		}
		if !slices.Equal(hidden, want) || string(files[dir.Join("a_nsp.go")]) != "new" {
			t.Errorf("JoinsGo %v: the overlay is %q, and should hide %q", joinsGo, files, want)
		}
	}
}

func TestGoPackageIsLoadedOnce(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	root := testtree.New(t, map[string]string{
		"go.mod": testtree.GoMod("example.com/a", ""), "a.go": "package a\n\nfunc private() { notYetGenerated() }\n",
	})
	w, builds := open(t, root), 0
	build := func() Build {
		builds++
		return Build{Dir: root, Support: support.NewSet(w.Layout)}
	}
	for range 2 {
		if p, err := w.GoPackage("example.com/a", true, build); err != nil || p.Types.Scope().Lookup("private") == nil {
			t.Fatalf("private was not found: %v", err)
		}
		if _, err := w.GoPackage("example.com/a/later", false, build); err == nil {
			t.Fatal("a missing package was found")
		}
	}
	testtree.Write(t, root, map[string]string{"later/later.go": "package later\n"})
	w.ForgetFailures()
	for importPath, unexported := range map[string]bool{"example.com/a": true, "example.com/a/later": false} {
		if _, err := w.GoPackage(importPath, unexported, build); err != nil {
			t.Error(err)
		}
	}
	if builds != 3 {
		t.Errorf("the go command ran %d times, want once for each package and once for the retry", builds)
	}
}

func TestOurOwnPackagesAreReplacedOnlyIfRegenerated(t *testing.T) {
	root := testtree.New(t, map[string]string{"go.mod": testtree.GoMod(bundled.ModulePath, ""), bundled.Prelude + "/a.nsp": ""})
	w := open(t, root)
	for _, regenerated := range []bool{false, true} {
		set := support.NewSet(w.Layout)
		set.Regenerate = func(string) (map[string][]byte, bool) {
			return map[string][]byte{"a_nsp.go": []byte("package prelude\n")}, regenerated
		}
		set.Add(bundled.Prelude)
		files := w.supportOverlay(set)
		if replaced := files[filepath.Join(root, bundled.Prelude, "a_nsp.go")] != nil; replaced != regenerated || !regenerated && len(files) > 0 {
			t.Errorf("regenerated %v: the overlay has %q", regenerated, slices.Sorted(maps.Keys(files)))
		}
	}
}
