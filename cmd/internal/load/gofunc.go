package load

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
)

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
	declaring, err := l.goTypes(p, importPath)
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", where, err)
	}
	object := declaring.Scope().Lookup(name)
	function, ok := object.(*types.Func)
	switch {
	case importPath != "" && declaring.Name() == "main":
		return nil, fmt.Errorf("%s is a command, which cannot be imported", where)
	case object == nil:
		return nil, fmt.Errorf("%s has no function %s", where, name)
	case !ok:
		return nil, fmt.Errorf("%s in %s is not a function", name, where)
	case strings.Contains(function.Type().String(), "invalid type"):
		return nil, fmt.Errorf("the signature of %s in %s names a type that is generated or cannot be found; the runtime's import path here is %s",
			name, where, l.workspace.Layout.ImportPath(bundled.Runtime))
	}
	return function.Signature(), nil
}

// goTypes returns the Go package that a defgo in p names.
func (l *loader) goTypes(p *Package, importPath string) (*types.Package, error) {
	own := importPath == ""
	switch {
	case own && p.bundle != "":
		// This Go is known to compile, so every user is spared a run of the go command.
		if l.bundledGo[p.bundle] == nil {
			l.bundledGo[p.bundle] = gosource.Signatures(p.Path, bundled.HandWritten(p.bundle))
		}
		return l.bundledGo[p.bundle], nil
	case own && len(p.goFiles) == 0:
		return types.NewPackage(p.Path, ""), nil
	}
	loaded, err := l.workspace.GoPackage(cmp.Or(importPath, p.Path), own, p.withoutOutput)
	if err != nil {
		return nil, err
	}
	return loaded.Types, nil
}

// withoutOutput returns a build that has the runtime, and p without any generated Go.
func (p *Package) withoutOutput() workspace.Build {
	l := p.loader
	needed := l.newSupportSet()
	if p.bundle != "" {
		// A bundled module can name only standard packages, which need nothing of the user's build.
		return workspace.Build{ImportPath: "standalone/types", Detached: true, Support: needed}
	}
	needed.Add(bundled.Runtime)
	if p.goModule != nil && p.goModule.Frozen {
		// Published files cannot be hidden, and need not be.
		return workspace.Build{Dir: l.workspace.Main.Dir, Support: needed}
	}
	return Program{p, map[*Package]map[string][]byte{p: nil}, needed}.build()
}
