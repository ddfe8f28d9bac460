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
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

// A module holds what is the same for all of one package.
type module struct {
	*sema.Module
	part    *Part // nil unless only some of it is lowered
	names   *naming.Names
	runtime ir.Package
	// runtimeVersion is the latest format version that the file being lowered needs, if not the first.
	runtimeVersion int
	hasLinkage     bool
	constants      map[string]string // the function for each constant type
	// appendix and links go at the end of the file being lowered, out of a reader's way.
	appendix, links []ir.Decl

	plan                *optimise.Plan
	versions            Versions
	shares              []string // the constants that make up the fingerprint
	specialisationNames map[*optimise.Specialisation]string
	dispatchers         map[*sema.Proc]string
	handsOver           bool // some plain function starts by calling its specialisation
	sharedDeclared      bool

	tracing  Tracing
	standIns map[*sema.Proc]string // the function for each traced primitive
}

// An Output is the Go for one source file. Specialisations and Tests are nil if it has none.
type Output struct {
	Source                       *frontend.Source
	Code, Specialisations, Tests *ir.File
}

// Module lowers each file of a module.
func Module(checked *sema.Module, plan *optimise.Plan, versions Versions, names *naming.Names, runtime ir.Package, tracing Tracing) []Output {
	m := &module{
		Module: checked, names: names, runtime: runtime, constants: map[string]string{},
		plan: plan, versions: versions, specialisationNames: map[*optimise.Specialisation]string{}, dispatchers: map[*sema.Proc]string{},
		tracing: tracing, standIns: map[*sema.Proc]string{},
	}
	var outputs []Output
	for _, file := range checked.Files {
		outputs = append(outputs, Output{Source: file.Syntax.Source, Code: m.file(file, false)})
	}
	specialisations := map[*sema.Proc][]*optimise.Specialisation{}
	for _, c := range plan.Specialisations {
		specialisations[c.Of] = append(specialisations[c.Of], c)
	}
	for i, file := range checked.Files {
		outputs[i].Specialisations = m.fastFile(file, specialisations)
	}
	// Tests come last, so that the package never depends on something that they declare.
	for i, file := range checked.Files {
		if tests := m.file(file, true); len(tests.Decls) > 0 {
			outputs[i].Tests = tests
		}
	}
	return outputs
}

func (m *module) rt(name string) ir.Name {
	m.needRuntimeWith(name)
	return ir.Name{Package: m.runtime, Name: name}
}

// in refers to a top-level name of the given module.
func (m *module) in(home *sema.Module, name string) ir.Name {
	if home == m.Module {
		return ir.Name{Name: name}
	}
	return ir.Name{Package: m.part.packageOf(home), Name: name}
}

// isLibrary reports whether Go, or other generated packages, can call into the module.
func (m *module) isLibrary() bool { return m.Main == nil }

// file lowers the tests of a source, or else everything but them.
func (m *module) file(file *sema.File, tests bool) *ir.File {
	out := new(ir.File)
	linkageBefore := m.hasLinkage
	defs := file.Definitions
	for i, form := range file.Syntax.Forms {
		// A definition belongs to the form that it stands in, and one that the checker made goes with it.
		notes, isTest := comment.Of(form), form.Head() == "deftest"
		var decls []ir.Decl
		for ; len(defs) > 0 && (defs[0].Head().Form == nil || defs[0].Head().Span.Origin().Start < form.Span.End); defs = defs[1:] {
			_, isTest = defs[0].(*sema.Test)
			if isTest == tests {
				decls = append(decls, m.definition(defs[0], notes)...)
			}
		}
		var remarks []ir.Decl
		if isTest == tests {
			remarks = notes.Finish(decls)
		}
		if i == 0 && !tests && len(remarks) > 0 && (isPackageDoc(remarks[0].Source().Above[0]) || m.Main != nil && m.Main.Span.Source == file.Syntax.Source) {
			out.Doc, remarks = remarks[0].Source().Above, remarks[1:]
		}
		out.Decls = append(append(out.Decls, remarks...), decls...)
	}
	if !tests {
		out.Decls = append(out.Decls, comment.Remarks(file.Syntax.Below)...)
		for _, imported := range file.Imports {
			out.Needs = append(out.Needs, ir.Package{Path: imported.Path, Name: imported.Name})
		}
	}
	out.Decls = append(out.Decls, m.appendix...)
	if m.versions.Offered && !tests {
		out.Decls = append(out.Decls, m.fingerprintDecl(file))
	}
	if m.hasLinkage && !linkageBefore {
		out.Decls = append(out.Decls, linkageDecls()...)
	}
	if m.links != nil {
		out.Decls = append(append(out.Decls, comment.Remarks([]string{"The methods below are for other generated packages."})...), m.links...)
	}
	out.RuntimeVersion = m.runtimeVersion
	m.appendix, m.links, m.runtimeVersion = nil, nil, 0
	return out
}

func isPackageDoc(firstLine string) bool {
	return strings.HasPrefix(firstLine, "Package ") || strings.HasPrefix(firstLine, "Command ")
}

func (m *module) definition(def sema.Definition, notes *comment.Notes) []ir.Decl {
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
