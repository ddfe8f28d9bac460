package prune

// This file has go/types resolve what names it can. A package from outside the program is stood in
// for by one that has only opaque types: those that the program plainly uses as types. That is enough
// to tell x.big.Cmp, a method of big.Int, from our own Cmp. All else from outside is an error, and ignored.

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

func (p *program) parse(packages []Package) error {
	for _, source := range packages {
		for _, name := range slices.Sorted(maps.Keys(source.Files)) {
			syntax, err := parser.ParseFile(p.fset, path.Join(source.Path, name), source.Files[name], parser.ParseComments|parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			importPath := source.Path
			if strings.HasSuffix(name, "_test.go") && strings.HasSuffix(syntax.Name.Name, "_test") {
				importPath += "_test"
			}
			u := p.units[importPath]
			if u == nil {
				u = &unit{Package: source, named: map[string][]*declaration{}}
				u.Path = importPath
				p.units[importPath], p.order = u, append(p.order, u)
			}
			u.files = append(u.files, &file{
				unit: u, name: name, syntax: syntax,
				imported: map[string]string{}, usedImports: map[string]bool{}, parts: map[ast.Node]*declaration{},
			})
		}
	}
	return nil
}

func (p *program) resolve() {
	p.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	p.foreign = map[string]*types.Package{}
	for _, u := range p.order {
		for _, f := range u.files {
			for _, spec := range f.syntax.Imports {
				f.imported[p.localName(spec)] = importPath(spec)
			}
			p.addOpaqueTypes(f)
		}
	}
	for _, u := range p.order {
		p.Import(u.Path)
	}
}

// Import implements [types.Importer]. It never fails.
func (p *program) Import(importPath string) (*types.Package, error) {
	u := p.units[importPath]
	if u == nil {
		return p.standIn(importPath), nil
	}
	if u.types == nil {
		var files []*ast.File
		for _, f := range u.files {
			files = append(files, f.syntax)
		}
		u.types = types.NewPackage(u.Path, files[0].Name.Name)
		config := &types.Config{Importer: p, Error: func(error) {}, DisableUnusedImportCheck: true}
		types.NewChecker(config, p.fset, u.types, p.info).Files(files)
	}
	return u.types, nil
}

func (p *program) standIn(importPath string) *types.Package {
	if p.foreign[importPath] == nil {
		p.foreign[importPath] = types.NewPackage(importPath, p.packageName(importPath))
		p.foreign[importPath].MarkComplete()
	}
	return p.foreign[importPath]
}

func (p *program) addOpaqueTypes(f *file) {
	add := func(t ast.Expr) {
		selector, ok := t.(*ast.SelectorExpr)
		if !ok {
			return
		}
		qualifier, ok := selector.X.(*ast.Ident)
		if !ok || f.imported[qualifier.Name] == "" || p.units[f.imported[qualifier.Name]] != nil {
			return
		}
		pkg := p.standIn(f.imported[qualifier.Name])
		name := types.NewTypeName(token.NoPos, pkg, selector.Sel.Name, nil)
		types.NewNamed(name, types.NewStruct(nil, nil), nil)
		pkg.Scope().Insert(name)
	}
	ast.Inspect(f.syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.StarExpr:
			add(n.X)
		case *ast.Field:
			add(n.Type)
		case *ast.ValueSpec:
			add(n.Type)
		}
		return true
	})
}

var majorVersion = regexp.MustCompile(`/v[0-9]+$`)

// packageName follows Go's convention, for a package that is not part of the program.
func (p *program) packageName(importPath string) string {
	if u := p.units[importPath]; u != nil {
		return u.files[0].syntax.Name.Name
	}
	return path.Base(majorVersion.ReplaceAllString(importPath, ""))
}

func (p *program) localName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	return p.packageName(importPath(spec))
}

func importPath(spec *ast.ImportSpec) string {
	unquoted, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return unquoted
}
