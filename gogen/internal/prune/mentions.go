package prune

// This file finds what a live declaration mentions.

import (
	"go/ast"
	"go/types"
	"strings"
)

// alwaysCalled lists the methods that any holder of an error or of a value to print may call.
var alwaysCalled = []string{"Error", "Unwrap", "Is", "As", "String", "GoString", "Format"}

var (
	encodingMethods = []string{
		"MarshalText", "UnmarshalText", "AppendText", "MarshalBinary", "UnmarshalBinary", "AppendBinary",
		"MarshalJSON", "UnmarshalJSON", "MarshalXML", "UnmarshalXML", "GobEncode", "GobDecode", "LogValue", "Set",
	}
	streamMethods = []string{
		"Read", "ReadAt", "ReadByte", "ReadRune", "ReadFrom", "UnreadByte", "UnreadRune",
		"Write", "WriteAt", "WriteByte", "WriteString", "WriteTo", "Seek", "Close", "Scan",
	}
)

// calledBy lists the other methods that standard packages call through interfaces of their own, by
// the first element of the import path. Any package that is in neither table may call any exported method.
var calledBy = map[string][]string{
	"encoding": encodingMethods, "flag": encodingMethods, "log": encodingMethods,
	"bufio": streamMethods, "bytes": streamMethods, "crypto": streamMethods, "fmt": streamMethods,
	"io": streamMethods, "os": streamMethods, "strings": streamMethods, "hash": streamMethods,
	"sort": {"Len", "Less", "Swap"}, "container": {"Len", "Less", "Swap", "Push", "Pop"},
	"sync": {"Lock", "Unlock"}, "math/rand": {"Int63", "Uint64", "Seed"},
}

// callsNone holds the standard packages, named likewise, that need no more than alwaysCalled.
var callsNone = map[string]bool{
	"cmp": true, "embed": true, "errors": true, "iter": true, "maps": true, "math": true, "path": true, "runtime": true,
	"slices": true, "strconv": true, "testing": true, "time": true, "unicode": true, "unique": true, "weak": true,
}

func (p *program) search(d *declaration) {
	f := d.file
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			p.mentionName(f, n)
		case *ast.SelectorExpr:
			if !p.mentionImported(f, n) {
				p.mentionMember(n)
				ast.Inspect(n.X, visit)
			}
			return false
		case *ast.InterfaceType:
			for _, method := range n.Methods.List {
				for _, name := range method.Names {
					p.wantMembers(name.Name)
				}
			}
		case *ast.CompositeLit:
			p.mentionLiteral(n)
		case *ast.CallExpr:
			if p.info.Types[n.Fun].IsType() && len(n.Args) == 1 {
				p.mentionConversion(p.info.TypeOf(n.Fun), p.info.TypeOf(n.Args[0]))
			}
		}
		return true
	}
	for _, n := range d.code {
		ast.Inspect(n, visit)
	}
}

// mentionLiteral keeps all the fields of a struct whose literal has no keys.
func (p *program) mentionLiteral(literal *ast.CompositeLit) {
	if _, isList := literal.Type.(*ast.ArrayType); isList || len(literal.Elts) == 0 {
		return
	}
	if _, isKeyed := literal.Elts[0].(*ast.KeyValueExpr); isKeyed {
		return
	}
	if t := p.info.TypeOf(literal); t != nil && t != types.Typ[types.Invalid] {
		p.wantFields(p.typeDeclaration(t))
		return
	}
	for _, u := range p.order {
		for _, d := range u.declarations {
			if d.fieldCount == len(literal.Elts) {
				p.wantFields([]*declaration{d})
			}
		}
	}
}

func (p *program) mentionName(f *file, name *ast.Ident) {
	if object := p.info.Uses[name]; object != nil {
		p.mention(object)
	} else if _, isDefinition := p.info.Defs[name]; !isDefinition {
		// The checker gave up on this code, where the name may be a key in a literal.
		p.want(f.unit.named[name.Name]...)
		p.wantMembers(name.Name)
	}
}

func (p *program) mention(object types.Object) {
	if member := p.at[object.Pos()]; member != nil {
		p.want(member)
	} else {
		p.want(p.topLevel(object)...)
	}
}

func (p *program) topLevel(object types.Object) []*declaration {
	if pkg := object.Pkg(); pkg != nil && object.Parent() == pkg.Scope() && p.units[pkg.Path()] != nil {
		return p.units[pkg.Path()].named[object.Name()]
	}
	return nil
}

// mentionImported reports whether the selector is a name from another package.
func (p *program) mentionImported(f *file, selector *ast.SelectorExpr) bool {
	qualifier, ok := selector.X.(*ast.Ident)
	if !ok || f.imported[qualifier.Name] == "" {
		return false
	}
	object := p.info.Uses[qualifier]
	if _, isPackage := object.(*types.PkgName); object != nil && !isPackage {
		return false
	}
	importPath := f.imported[qualifier.Name]
	if u := p.units[importPath]; u != nil {
		p.want(u.named[selector.Sel.Name]...)
	} else if !f.usedImports[qualifier.Name] {
		p.wantCalledBy(importPath)
	}
	f.usedImports[qualifier.Name] = true
	return object != nil
}

func (p *program) wantCalledBy(importPath string) {
	importPath = majorVersion.ReplaceAllString(importPath, "")
	first, _, _ := strings.Cut(importPath, "/")
	names, known := calledBy[importPath]
	if !known {
		names, known = calledBy[first]
	}
	for _, name := range names {
		p.wantMembers(name)
	}
	if known || callsNone[first] {
		return
	}
	for name := range p.members {
		if ast.IsExported(name) {
			p.wantMembers(name)
		}
	}
}

func (p *program) mentionMember(selector *ast.SelectorExpr) {
	if object := p.info.Uses[selector.Sel]; object != nil {
		p.mention(object)
	} else if named := namedOf(p.info.TypeOf(selector.X)); named == nil || !p.isForeign(named) {
		p.wantMembers(selector.Sel.Name)
	}
}

func (p *program) isForeign(t *types.Named) bool {
	return t.Obj().Pkg() != nil && p.foreign[t.Obj().Pkg().Path()] != nil
}

// mentionConversion keeps two structs alike.
func (p *program) mentionConversion(to, from types.Type) {
	if from != nil && namedOf(to) != namedOf(from) && isStruct(to) && isStruct(from) {
		p.wantFields(p.typeDeclaration(to))
		p.wantFields(p.typeDeclaration(from))
	}
}

// typeDeclaration returns what declares the fields of a struct, or of one that t points to.
func (p *program) typeDeclaration(t types.Type) []*declaration {
	if t == nil || !isStruct(t) {
		return nil
	}
	for field := range pointee(t).Underlying().(*types.Struct).Fields() {
		if member := p.at[field.Pos()]; member != nil {
			return member.owners
		}
	}
	return nil
}

func pointee(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func namedOf(t types.Type) *types.Named {
	named, _ := types.Unalias(pointee(t)).(*types.Named)
	return named
}

func isStruct(t types.Type) bool {
	_, ok := pointee(t).Underlying().(*types.Struct)
	return ok
}
