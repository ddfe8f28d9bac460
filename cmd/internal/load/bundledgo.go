package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"

	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
)

// bundledGo returns the signatures in a bundled module's hand-written Go. That is known to compile,
// so the types that it imports are taken on trust, which spares every user a run of the go command.
func (l *loader) bundledGo(p *Package) *types.Package {
	if known, ok := l.goPackages[p.support]; ok {
		return known.Types
	}
	positions := token.NewFileSet()
	var files []*ast.File
	for _, f := range parseHandWritten(positions, bundled.HandWritten(p.support)) {
		files = append(files, f.syntax)
	}
	config := types.Config{IgnoreFuncBodies: true, Importer: trustingImporter(files), Error: func(error) {}}
	checked, _ := config.Check(p.Path, positions, files, nil)
	l.goPackages[p.support] = goPackage{Package: &packages.Package{Types: checked}}
	return checked
}

// A trustingImporter makes up packages, with an opaque type for each name that the files take from them.
type trustingImporter []*ast.File

func (files trustingImporter) Import(importPath string) (*types.Package, error) {
	made := types.NewPackage(importPath, path.Base(importPath))
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if selector, ok := node.(*ast.SelectorExpr); ok && types.ExprString(selector.X) == made.Name() {
				name := types.NewTypeName(token.NoPos, made, selector.Sel.Name, nil)
				types.NewNamed(name, types.NewStruct(nil, nil), nil)
				made.Scope().Insert(name)
			}
		}
	}
	made.MarkComplete()
	return made, nil
}
