package private

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A library is the bundled modules, checked whole for the evaluator or as the command reads them.
type library struct{ prelude, algebra *sema.Module }

var (
	wholeLibrary    = sync.OnceValue(func() library { return checkLibrary(frontend.Parse, nil) })
	abridgedLibrary = sync.OnceValue(func() library {
		return checkLibrary(frontend.ParseHeadings, func(*frontend.Source) bool { return false })
	})
)

func bundledFiles(pattern string) map[string][]byte {
	files := map[string][]byte{}
	names, _ := fs.Glob(corpus.Bundle, pattern)
	for _, name := range names {
		files[path.Base(name)], _ = corpus.Bundle.ReadFile(name)
	}
	return files
}

func checkLibrary(parse func(string, []byte) (*frontend.File, frontend.Diagnostics), bodies func(*frontend.Source) bool) (l library) {
	check := func(name string) *sema.Module {
		var files []*frontend.File
		for base, text := range bundledFiles(name + "/*.nsp") {
			file, _ := parse(base, text)
			files = append(files, file)
		}
		m, errors := sema.Check(files, sema.Config{
			Path: ourModule + "/corpus/" + name, Name: name, Prelude: l.prelude, Bodies: bodies,
			GoFunc: func(_, name string) (*types.Signature, error) { return signatureIn(libraryGo(), name), nil },
		})
		if errors != nil {
			panic(errors)
		}
		return m
	}
	l.prelude = check("prelude")
	l.algebra = check("algebra")
	return l
}

func (l library) handWritten(m *sema.Module) map[string][]byte {
	if m == l.prelude || m == l.algebra {
		return bundledFiles(m.Name + "/primitives.go")
	}
	return nil
}

var libraryGo = sync.OnceValue(func() *types.Package {
	return signatures(string(bundledFiles("algebra/primitives.go")["primitives.go"]))
})

// userGo stands for every package that a test's defgo names.
var userGo = sync.OnceValue(func() *types.Package {
	return signatures(`package p; import "x/rt"; func ToUpper(string) string; func Twice(rt.Int) rt.Int`)
})

func signatureIn(p *types.Package, name string) *types.Signature {
	return p.Scope().Lookup(name).(*types.Func).Signature()
}

func signatures(text string) *types.Package {
	fset := token.NewFileSet()
	file, _ := parser.ParseFile(fset, "", text, 0)
	config := types.Config{IgnoreFuncBodies: true, Importer: opaqueImporter{}, Error: func(error) {}}
	checked, _ := config.Check("p", fset, []*ast.File{file}, nil)
	return checked
}

type opaqueImporter struct{}

func (opaqueImporter) Import(importPath string) (*types.Package, error) {
	p := types.NewPackage(importPath, path.Base(importPath))
	for _, name := range []string{"Int", "Vector", "Value"} {
		object := types.NewTypeName(token.NoPos, p, name, nil)
		types.NewNamed(object, types.NewStruct(nil, nil), nil)
		p.Scope().Insert(object)
	}
	p.MarkComplete()
	return p, nil
}

// module checks the module at the root of a tree of files, which has the given import path.
func (l library) module(t *testing.T, root string, tree map[string][]byte) *sema.Module {
	t.Helper()
	known := map[string]*sema.Module{}
	var load func(importPath string) *sema.Module
	load = func(importPath string) *sema.Module {
		if known[importPath] != nil {
			return known[importPath]
		}
		var files []*frontend.File
		for _, name := range slices.Sorted(maps.Keys(tree)) {
			if path.Join(root, path.Dir(name)) == importPath && strings.HasSuffix(name, ".nsp") {
				files = append(files, parse(t, name, string(tree[name])))
			}
		}
		m, errors := sema.Check(files, sema.Config{
			Path: importPath, Name: path.Base(importPath), Prelude: l.prelude,
			GoFunc: func(_, name string) (*types.Signature, error) { return signatureIn(userGo(), name), nil },
			Import: func(i sema.Import) *sema.Module {
				if i.Bundled {
					return l.algebra
				}
				return load(i.Path)
			},
		})
		if errors != nil {
			t.Fatal(errors)
		}
		known[importPath] = m
		return m
	}
	return load(root)
}

func parse(t *testing.T, name, text string) *frontend.File {
	t.Helper()
	file, errors := frontend.Parse(name, []byte(text))
	if errors != nil {
		t.Fatal(errors)
	}
	return file
}

func expression(t *testing.T, m *sema.Module, text string) *sema.Function {
	t.Helper()
	f, errors := m.Expression(parse(t, "root", text).Forms[0])
	if errors != nil {
		t.Fatal(errors)
	}
	return f
}
