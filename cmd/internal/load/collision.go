package load

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// A goName is a name that a Go file declares at its top level.
type goName struct {
	name     string // for a method, Type.Method
	pos      token.Pos
	isImport bool
}

// reportCollisions reports the names that both generated and hand-written Go declare. The Go
// compiler would too, but in terms of a file that the user must not edit.
func (p *Package) reportCollisions(generated map[string][]byte) {
	taken := map[string][]goName{}
	for _, f := range p.goFiles {
		if f.syntax.Name.Name == p.module.Name { // not an external test
			for _, n := range topLevelNames(f.syntax) {
				taken[n.name] = append(taken[n.name], n)
			}
		}
	}
	if len(taken) == 0 {
		return
	}
	reported := map[string]bool{}
	for _, file := range slices.Sorted(maps.Keys(generated)) {
		syntax, _ := parser.ParseFile(token.NewFileSet(), file, generated[file], parser.SkipObjectResolution)
		for _, ours := range topLevelNames(syntax) {
			// Two files may import under one name, but nothing else may share it.
			i := slices.IndexFunc(taken[ours.name], func(theirs goName) bool { return !ours.isImport || !theirs.isImport })
			if i >= 0 && !reported[ours.name] {
				reported[ours.name] = true
				p.loader.report(p.collision(file, ours, taken[ours.name][i]))
			}
		}
	}
}

func (p *Package) collision(file string, ours, theirs goName) *frontend.Diagnostic {
	position := p.goPos.PositionFor(theirs.pos, false)
	where := fmt.Sprintf("%s:%d", p.dir.display(position.Filename), position.Line)
	switch {
	case ours.isImport:
		return &frontend.Diagnostic{
			Message: fmt.Sprintf("%s declares %s, which %s needs as the name of an import", where, ours.name, file),
			Help:    "rename it in the hand-written Go",
		}
	case ours.name == "main":
		return &frontend.Diagnostic{
			Span:    p.spanOfMain(),
			Message: fmt.Sprintf("this program has two mains: the other is at %s", where),
			Help:    "keep one; a main in Go can call any NEWSPEAK procedure",
		}
	}
	return &frontend.Diagnostic{
		Span:    p.originOf(file, ours.name),
		Message: fmt.Sprintf("the Go name %s, which %s would declare, is already taken at %s", ours.name, file, where),
		Help:    "give the definition another Go name with `go: Name`, or rename the hand-written one",
	}
}

// originOf returns the definition behind a name in a generated file, as far as line directives tell.
func (p *Package) originOf(file, name string) frontend.Span {
	generated, _ := gogen.Generate(p.module, p.options(gogen.StatementLines))
	fset := token.NewFileSet()
	syntax, _ := parser.ParseFile(fset, file, generated[file], parser.SkipObjectResolution)
	for _, n := range topLevelNames(syntax) {
		if n.name != name {
			continue
		}
		position := fset.Position(n.pos)
		for _, f := range p.files {
			if form := formAt(f, position.Line); form != nil && filepath.Base(f.Source.Name) == position.Filename {
				return definedName(form).Span
			}
		}
	}
	return frontend.Span{}
}

func topLevelNames(file *ast.File) []goName {
	var names []goName
	add := func(name string, pos token.Pos, isImport bool) {
		if name != "_" && name != "." && name != "init" {
			names = append(names, goName{name, pos, isImport})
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
						add(derivedName(importPath(spec)), spec.Pos(), true)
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
