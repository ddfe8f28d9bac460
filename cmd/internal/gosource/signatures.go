package gosource

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
)

// Signatures type-checks the declarations of a package that is known to compile. Its imports are
// not loaded: each type that it takes from them is opaque, and has only the right name.
func Signatures(importPath string, texts map[string][]byte) *types.Package {
	positions := token.NewFileSet()
	var files []*ast.File
	for _, f := range Parse(positions, texts) {
		files = append(files, f.Syntax)
	}
	config := types.Config{IgnoreFuncBodies: true, Importer: stubImporter(files), Error: func(error) {}}
	checked, _ := config.Check(importPath, positions, files, nil)
	return checked
}

// A stubImporter makes up packages, with an opaque type for each name that the files take from them.
type stubImporter []*ast.File

func (files stubImporter) Import(importPath string) (*types.Package, error) {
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
