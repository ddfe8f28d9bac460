package gosource

import (
	"go/ast"
	"go/token"
)

// A Name is a name that a Go file declares at its top level.
type Name struct {
	Text     string // for a method, Type.Method
	Pos      token.Pos
	IsImport bool
}

// TopLevelNames returns the names in a file that another declaration could collide with.
func TopLevelNames(file *ast.File) []Name {
	var names []Name
	add := func(name string, pos token.Pos, isImport bool) {
		if name != "_" && name != "." && name != "init" {
			names = append(names, Name{name, pos, isImport})
		}
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			add(receiverPrefix(decl)+decl.Name.Name, decl.Name.Pos(), false)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.ImportSpec:
					if spec.Name != nil {
						add(spec.Name.Name, spec.Pos(), true)
					} else {
						add(DerivedName(importPath(spec)), spec.Pos(), true)
					}
				case *ast.TypeSpec:
					add(spec.Name.Name, spec.Name.Pos(), false)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						add(name.Name, name.Pos(), false)
					}
				}
			}
		}
	}
	return names
}

// receiverPrefix returns "Type." for a method, and "" for a function.
func receiverPrefix(decl *ast.FuncDecl) string {
	if decl.Recv == nil || len(decl.Recv.List) == 0 {
		return ""
	}
	for node := range ast.Preorder(decl.Recv.List[0].Type) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name + "."
		}
	}
	return "."
}
