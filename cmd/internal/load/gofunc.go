package load

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
)

// A goPackage is the outcome of loading a Go package's types.
type goPackage struct {
	*packages.Package
	err error
}

// goFunc finds the function that a defgo in p names. An empty import path means p's own Go.
func (l *loader) goFunc(p *Package, importPath, name string) (*types.Signature, error) {
	if l.KnownGo != nil {
		if known := l.KnownGo(importPath, name); known != nil {
			return known, nil
		}
	}
	where := "the Go package " + importPath
	switch {
	case importPath == "":
		p.joinsGo = true
		where = "this package's hand-written Go"
	case importPath == p.Path:
		return nil, fmt.Errorf("%s is this very package; write %q without the path", importPath, name)
	case !token.IsExported(name):
		return nil, fmt.Errorf("%s is not exported by %s", name, where)
	case !gomod.CanImport(p.Path, importPath):
		return nil, fmt.Errorf("%s is internal to another tree", where)
	default:
		if err := gomod.CheckImportPath(importPath); err != nil {
			return nil, fmt.Errorf("cannot load %s: %w", where, err)
		}
	}
	var object types.Object
	var loaded goPackage
	if importPath == "" && p.dir == nil {
		object = l.bundledGo(p).Scope().Lookup(name)
	} else if importPath != "" || len(p.goFiles) > 0 {
		if loaded = l.goPackage(p, importPath); loaded.err != nil {
			return nil, fmt.Errorf("cannot load %s: %w", where, loaded.err)
		}
		object = loaded.Types.Scope().Lookup(name)
	}
	function, ok := object.(*types.Func)
	switch {
	case importPath != "" && loaded.Name == "main":
		return nil, fmt.Errorf("%s is a command, which cannot be imported", where)
	case object == nil:
		return nil, fmt.Errorf("%s has no function %s", where, name)
	case !ok:
		return nil, fmt.Errorf("%s in %s is not a function", name, where)
	case strings.Contains(function.Type().String(), "invalid type"):
		return nil, fmt.Errorf("the signature of %s in %s names a type that is generated or cannot be found; the runtime's import path here is %s",
			name, where, l.place(bundled.Runtime))
	}
	return function.Signature(), nil
}

// goPackage loads a Go package for a defgo in p. Type errors are expected and ignored: hand-written
// Go may well call the code that is yet to be generated.
func (l *loader) goPackage(p *Package, importPath string) goPackage {
	mode := packages.NeedName | packages.NeedFiles | packages.NeedTypes
	if importPath == "" {
		importPath = p.Path
		mode |= packages.NeedSyntax // compiled form lacks unexported functions
	}
	key := fmt.Sprint(importPath, mode)
	loaded, ok := l.goPackages[key]
	if ok {
		return loaded
	}
	box, err := p.withoutOutput().Sandbox()
	if err != nil {
		return goPackage{err: err}
	}
	defer box.Close()
	loaded.Package, loaded.err = box.LoadPackage(mode, importPath)
	if loaded.err == nil && (len(loaded.GoFiles) == 0 || loaded.Types == nil) {
		loaded.err = errors.New("it has no Go files")
		if len(loaded.Errors) > 0 {
			loaded.err = errors.New(strings.Join(strings.Fields(loaded.Errors[0].Msg), " "))
		}
	}
	l.goPackages[key] = loaded
	return loaded
}

// withoutOutput returns a program that has the runtime, and p without any generated Go.
func (p *Package) withoutOutput() Program {
	l, support := p.loader, supportSet{}
	if p.dir == nil {
		// A bundled module can name only standard packages, which need nothing of the user's build.
		return Program{root: &Package{Path: "standalone/types", loader: newLoader(l.Session, nil, nil), detached: true}}
	}
	l.addSupport(support, bundled.Runtime)
	if p.goModule != nil && p.goModule.Frozen {
		// Published files cannot be hidden, and need not be.
		return Program{root: &Package{loader: l, dir: &directory{path: l.main.Dir}}, support: support}
	}
	return Program{p, map[*Package]map[string][]byte{p: nil}, support}
}
