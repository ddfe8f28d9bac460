package prune

// This file divides a package into the declarations that can be removed one by one.

import (
	"go/ast"
	"go/token"
)

func (p *program) declare(u *unit) {
	if u.Whole {
		return
	}
	for _, f := range u.files {
		for _, decl := range f.syntax.Decls {
			if group, ok := decl.(*ast.GenDecl); ok {
				p.declareGroup(f, group)
			}
		}
	}
	// Methods come after all the types.
	for _, f := range u.files {
		for _, decl := range f.syntax.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok {
				p.declareFunc(f, function)
			}
		}
	}
}

func (f *file) add(part ast.Node, code ...ast.Node) *declaration {
	d := &declaration{file: f, code: code}
	f.parts[part] = d
	f.unit.declarations = append(f.unit.declarations, d)
	return d
}

func (f *file) bind(name *ast.Ident, d *declaration) {
	if name.Name != "_" {
		f.unit.named[name.Name] = append(f.unit.named[name.Name], d)
	}
}

func (p *program) declareFunc(f *file, function *ast.FuncDecl) {
	d := f.add(function, function)
	switch {
	case function.Recv != nil:
		p.addMember(f.unit.named[receiverName(function.Recv.List[0].Type)], function.Name, d)
	case function.Name.Name == "init":
		d.atStart = true
	default:
		f.bind(function.Name, d)
	}
}

func (p *program) addMember(owners []*declaration, name *ast.Ident, d *declaration) {
	d.owners = owners
	for _, owner := range owners {
		owner.members = append(owner.members, d)
	}
	p.at[name.Pos()] = d
	// Build constraints may give it twins. The checker sees only one, which stands for them all.
	for _, twin := range p.members[name.Name] {
		if len(owners) > 0 && len(twin.owners) > 0 && twin.file.unit == d.file.unit && twin.owners[0].name == owners[0].name {
			twin.twins, d.twins = append(twin.twins, d), append(d.twins, twin)
		}
	}
	p.members[name.Name] = append(p.members[name.Name], d)
}

func receiverName(t ast.Expr) (name string) {
	ast.Inspect(t, func(n ast.Node) bool {
		if ident, ok := n.(*ast.Ident); ok && name == "" {
			name = ident.Name
		}
		return name == ""
	})
	return name
}

func (p *program) declareGroup(f *file, group *ast.GenDecl) {
	var all *declaration
	if dependsOnOrder(group) {
		all = f.add(group, group)
	}
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			p.declareType(f, spec)
		case *ast.ValueSpec:
			d := all
			if d == nil {
				d = f.add(spec, spec)
			}
			f.parts[spec] = d
			if group.Tok == token.VAR && spec.Names[0].Name == "_" {
				d.atStart, d.isAssertion = spec.Type == nil, spec.Type != nil
			}
			for _, name := range spec.Names {
				f.bind(name, d)
			}
		}
	}
}

// dependsOnOrder reports whether removing one constant of a group could change another.
func dependsOnOrder(group *ast.GenDecl) (depends bool) {
	if group.Tok != token.CONST {
		return false
	}
	ast.Inspect(group, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ValueSpec:
			depends = depends || len(n.Values) == 0
		case *ast.Ident:
			depends = depends || n.Name == "iota"
		}
		return !depends
	})
	return depends
}

func (p *program) declareType(f *file, spec *ast.TypeSpec) {
	d := f.add(spec, spec)
	d.name = spec.Name.Name
	f.bind(spec.Name, d)
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return
	}
	d.code, d.fieldCount = nil, structure.Fields.NumFields()
	if spec.TypeParams != nil {
		d.code = append(d.code, spec.TypeParams)
	}
	for _, field := range structure.Fields.List {
		if len(field.Names) == 0 { // it may promote a method
			d.members = append(d.members, &declaration{file: f, code: []ast.Node{field}, isField: true, wanted: true})
		}
		for _, name := range field.Names {
			member := f.add(name, field.Type)
			// Reflection reads exported fields, and a blank one is there for its type's sake.
			member.isField, member.wanted = true, name.IsExported() || name.Name == "_"
			p.addMember([]*declaration{d}, name, member)
		}
	}
}
