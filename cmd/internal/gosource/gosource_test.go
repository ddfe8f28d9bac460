package gosource

import (
	"go/token"
	"slices"
	"testing"
)

func texts(files map[string]string) map[string][]byte {
	all := map[string][]byte{}
	for name, text := range files {
		all[name] = []byte(text)
	}
	return all
}

func TestDeclaredName(t *testing.T) {
	for _, test := range []struct {
		files      map[string]string
		name, file string
	}{
		{nil, "", ""},
		{map[string]string{"a_test.go": "package x_test", "b.go": "package y\nfunc broken("}, "y", "b.go"},
		{map[string]string{"a_test.go": "package x_test"}, "x", "a_test.go"},
		{map[string]string{"a.go": "//go:build ignore\n\npackage main", "b.go": "not Go", "c.go": "package z"}, "z", "c.go"},
	} {
		if name, file := DeclaredName(Parse(token.NewFileSet(), texts(test.files))); name != test.name || file != test.file {
			t.Errorf("%q: got %q from %q, want %q from %q", test.files, name, file, test.name, test.file)
		}
	}
}

func TestDerivedName(t *testing.T) {
	for importPath, want := range map[string]string{
		"example.com/poly": "poly", "example.com/poly/v2": "poly", "example.com/go-poly": "gopoly",
		"example.com/2d": "pkg2d", "example.com/main": "pkgmain", "example.com/type": "pkgtype",
	} {
		if got := DerivedName(importPath); got != want {
			t.Errorf("%s gives %s, want %s", importPath, got, want)
		}
	}
}

func TestTopLevelNames(t *testing.T) {
	const text = `package p
import ("math/big"; r "example.com/rt"; _ "embed"; . "fmt")
type T[E any] struct{ field E }
var a, _ = 1, 2
func init() {}
func (t *T[E]) M() { var local int }
func F() {}`
	var got []string
	for _, name := range TopLevelNames(Parse(token.NewFileSet(), texts(map[string]string{"p.go": text}))[0].Syntax) {
		if name.IsImport {
			name.Text = "import " + name.Text
		}
		got = append(got, name.Text)
	}
	if want := []string{"import big", "import r", "T", "a", "T.M", "F"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestImportsOfABrokenFile(t *testing.T) {
	if got := Imports([]byte("package p\nimport (\"a\"; b `c/d`)\nfunc (")); !slices.Equal(got, []string{"a", "c/d"}) {
		t.Errorf("got %q", got)
	}
}

func TestPackageComment(t *testing.T) {
	files := texts(map[string]string{"a.go": "package p", "b_test.go": "// Tests.\npackage p", "c.go": "// Package p is.\npackage p"})
	if got := PackageComment(files); got != "Package p is.\n" {
		t.Errorf("got %q", got)
	}
}

func TestSignaturesNeedNoImports(t *testing.T) {
	p := Signatures("p", texts(map[string]string{"p.go": `package p
import "example.com/rt"
func f(x rt.Int) (*rt.Type, error) { return generated(x) }`}))
	if got, want := p.Scope().Lookup("f").Type().String(), "func(x example.com/rt.Int) (*example.com/rt.Type, error)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
