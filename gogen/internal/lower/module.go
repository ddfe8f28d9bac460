// Package lower turns the checker's typed tree into Go statements and expressions.
//
// NEWSPEAK lets any form stand as an operand, and evaluates from left to right. Go has statements,
// and orders only its calls. So each expression is lowered either into a destination, as
// statements, or as an operand. An operand that needs statements is lifted into a helper function,
// or flattened into the enclosing block if it jumps out of itself. Earlier operands are saved in
// variables only where a later one could change them.
package lower

import (
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/sema"
)

// A module holds what is the same for all of one package.
type module struct {
	*sema.Module
	names      *naming.Names
	runtime    ir.Package
	hasLinkage bool
}

// An Output is the Go for one source file. Tests is nil if it has none.
type Output struct {
	Source      *frontend.Source
	Code, Tests *ir.File
}

// Module lowers each file of a module.
func Module(checked *sema.Module, names *naming.Names, runtime ir.Package) []Output {
	m := &module{Module: checked, names: names, runtime: runtime}
	var outputs []Output
	for _, file := range checked.Files {
		outputs = append(outputs, m.file(file))
	}
	return outputs
}

func (m *module) rt(name string) ir.Name { return ir.Name{Package: m.runtime, Name: name} }

// in refers to a top-level name of the given module.
func (m *module) in(home *sema.Module, name string) ir.Name {
	if home == m.Module {
		return ir.Name{Name: name}
	}
	return ir.Name{Package: ir.Package{Path: home.Path, Name: home.Name}, Name: name}
}

// isLibrary reports whether Go, or other generated packages, can call into the module.
func (m *module) isLibrary() bool { return m.Main == nil }

func (m *module) file(file *sema.File) Output {
	out := Output{Source: file.Syntax.Source, Code: new(ir.File)}
	for _, imported := range file.Imports {
		out.Code.Needs = append(out.Code.Needs, ir.Package{Path: imported.Path, Name: imported.Name})
	}
	linkageBefore := m.hasLinkage
	defs := file.Definitions
	for i, form := range file.Syntax.Forms {
		// A definition belongs to the form that it stands in, and one that the checker made goes with it.
		count := 0
		for count < len(defs) && (defs[count].Head().Form == nil || defs[count].Head().Span.Origin().Start < form.Span.End) {
			count++
		}
		notes, target := commentsOf(form), out.Code
		if form.Head() == "deftest" {
			if out.Tests == nil {
				out.Tests = new(ir.File)
			}
			target = out.Tests
		}
		var decls []ir.Decl
		for _, def := range defs[:count] {
			decls = append(decls, m.definition(def, notes)...)
		}
		defs = defs[count:]
		remarks := notes.finish(decls)
		if i == 0 && len(remarks) > 0 && strings.HasPrefix(remarks[0].Source().Above[0], "Package ") {
			out.Code.Doc, remarks = remarks[0].Source().Above, remarks[1:]
		}
		target.Decls = append(append(target.Decls, remarks...), decls...)
	}
	out.Code.Decls = append(out.Code.Decls, remarksOf(file.Syntax.Below)...)
	if m.hasLinkage && !linkageBefore {
		out.Code.Decls = append(out.Code.Decls, linkageDecls()...)
	}
	return out
}

func (m *module) definition(def sema.Definition, notes *comments) []ir.Decl {
	switch def := def.(type) {
	case *sema.Decl:
		return m.typeDecls(def, notes)
	case *sema.Proc:
		return m.procDecls(def, def.Form, notes)
	case *sema.Subdomain:
		return m.procDecls(def.Test, def.Form, notes)
	case *sema.Global:
		return m.globalDecls(def, notes)
	case *sema.Law:
		return m.lawDecls(def, notes)
	case *sema.Test:
		return m.testDecls(def, notes)
	}
	return nil
}

func linkageDecls() []ir.Decl {
	return []ir.Decl{
		&ir.VarDecl{
			Origin: ir.Origin{Above: []string{naming.Linkage + " is for other generated packages, which call its methods."}},
			Name:   naming.Linkage, Type: ir.Name{Name: naming.LinkageType},
		},
		&ir.StructDecl{Name: naming.LinkageType},
	}
}

func (m *module) linkageReceiver() *ir.Var {
	m.hasLinkage = true
	return &ir.Var{Type: ir.Name{Name: naming.LinkageType}, Made: true}
}
