package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// An Import is one (import ...) form.
type Import struct {
	Path    string // a Go import path, or the name of a bundled module
	Bundled bool
	Span    frontend.Span
}

type moduleImport struct {
	module *Module
	prefix string // from as:, or empty
}

// Imports returns the well-formed imports of a module's sources, in order.
func Imports(files []*frontend.File) []Import {
	var imports []Import
	for _, file := range files {
		for _, form := range file.Forms {
			if imp, ok := readImport(form); ok {
				imports = append(imports, imp)
			}
		}
	}
	return imports
}

func readImport(form *frontend.Node) (Import, bool) {
	if form.Head() != "import" || len(form.Items) < 2 {
		return Import{}, false
	}
	n := form.Items[1]
	return Import{n.Text, n.Kind == frontend.Name, n.Span}, n.Kind == frontend.Name || n.Kind == frontend.String
}

func (e *env) collectImport(form *frontend.Node, file *File) {
	imp, ok := readImport(form)
	if !ok {
		e.errorf(form.Span, `this import is malformed: it is written (import name) or (import "go/import/path")`)
		return
	}
	var found moduleImport
	if e.config.Import != nil {
		found.module = e.config.Import(imp)
	}
	if found.module == nil {
		e.errorf(imp.Span, "cannot find the module %s", imp.Path)
		return
	}
	if as := e.onlyKeywords(form.Items[2:], "as")["as"]; as != nil && e.newName(as, "a module") {
		found.prefix = as.Text
		if slices.ContainsFunc(e.module.imports, func(other moduleImport) bool {
			return other.prefix == found.prefix && other.module != found.module
		}) {
			e.errorf(as.Span, "%s already stands for another module", as.Text)
			return
		}
	}
	file.Imports = append(file.Imports, found.module)
	if !slices.Contains(e.module.imports, found) {
		e.module.imports = append(e.module.imports, found)
	}
	for _, x := range found.module.extensions {
		if !slices.Contains(e.module.extensions, x) {
			e.module.extensions = append(e.module.extensions, x)
		}
	}
}

func (e *env) collectInspect(form *frontend.Node) {
	if !e.arity(form, 1, -1, "(inspect <Type> ...)") {
		return
	}
	for _, n := range form.Items[1:] {
		d := e.findDecl(n)
		if d == nil {
			continue
		}
		for _, a := range walkFrom(d, nil, map[*Decl]bool{}) {
			if a.sealed && a.Module != e.module {
				e.errorf(n.Span, "%v is sealed: only its own module may look inside it", a)
			}
		}
		e.module.inspected[d] = true
	}
}

// checkOpen checks that the code at n may use the given field of a value declared as d.
func (e *env) checkOpen(n *frontend.Node, d *Decl, owner *Decl, what string) bool {
	home := e.home(n)
	if owner.Module == home || owner.Module == home.prelude {
		return true
	}
	for inspected := range home.inspected {
		if d.restricts(inspected) && inspected.restricts(owner) {
			return true
		}
	}
	diagnostic := e.errorf(n.NameSpan(), "%s of %v is closed outside the module %s", what, d, owner.Module.Name)
	diagnostic.Help = "add (inspect " + owner.String() + ") to depend on its representation"
	if owner.sealed {
		diagnostic.Help = owner.String() + " is sealed, so use the procedures of its module"
	}
	return false
}

// markInternal finds the private definitions that no other package can need. An importer's Go
// must be able to name whatever a public signature, type, constant or macro mentions.
func (e *env) markInternal() {
	named := map[string][]Definition{}
	var reached []*frontend.Node
	for _, file := range e.module.Files {
		for _, def := range file.Definitions {
			h := def.Head()
			if h.Internal = h.private; h.private {
				named[h.Name] = append(named[h.Name], def)
			} else {
				reached = append(reached, interfaceOf(def)...)
			}
		}
		for _, form := range file.Syntax.Forms {
			if form.Head() == "extend" {
				reached = append(reached, form)
			}
		}
	}
	hiddenMacros := map[string]*frontend.Node{}
	for name, macro := range e.module.macros {
		if macro.Private {
			hiddenMacros[name] = macro.Form
		} else {
			reached = append(reached, macro.Form)
		}
	}
	expose := func(name string, macro bool) {
		if form := hiddenMacros[name]; form != nil && macro {
			delete(hiddenMacros, name)
			reached = append(reached, form)
		}
		for _, def := range named[name] {
			if _, isProc := def.(*Proc); def.Head().Internal && (macro || !isProc) {
				def.Head().Internal = false
				reached = append(reached, interfaceOf(def)...)
			}
		}
	}
	for _, g := range e.globals {
		if !g.private {
			e.eachDeclIn(g.Type, func(d *Decl) { expose(d.Name, false) })
		}
	}
	for i := 0; i < len(reached); i++ {
		anyNode(reached[i], func(n *frontend.Node) bool {
			if n.Kind == frontend.Name || n.Kind == frontend.TypeName {
				expose(n.Text, reached[i].Head() == "defmacro")
			}
			return false
		})
	}
}

// interfaceOf returns the parts of a definition that its users depend on.
func interfaceOf(def Definition) []*frontend.Node {
	switch def := def.(type) {
	case *Proc:
		if def.Form != nil {
			return []*frontend.Node{def.formals, def.result}
		}
	case *Decl, *Subdomain, *Global:
		if form := def.Head().Form; form != nil {
			return []*frontend.Node{form}
		}
	}
	return nil
}

func (e *env) eachDeclIn(t Type, visit func(*Decl)) {
	note := func(t term) bool {
		for _, s := range e.bornSpecs(t) {
			visit(s.bound)
		}
		return false
	}
	mentions(t.exact, note)
	mentions(t.value, note)
}
