package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// This file reads import forms. The caller has already checked the modules that they name.

// An Import is one (import ...) form.
type Import struct {
	Path    string // a Go import path, or the name of a bundled module
	Bundled bool
	Span    frontend.Span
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

func (co *collector) collectImport(form *frontend.Node, file *File) {
	imp, ok := readImport(form)
	if !ok {
		co.errorf(form.Span, `this import is malformed: it is written (import name) or (import "go/import/path")`)
		return
	}
	var found moduleImport
	if co.config.Import != nil {
		found.module = co.config.Import(imp)
	}
	if found.module == nil {
		co.errorf(imp.Span, "cannot find the module %s", imp.Path)
		return
	}
	if as := co.onlyKeywords(form.Items[2:], "as")["as"]; as != nil && co.newName(as, "a module") {
		found.prefix = as.Text
		if slices.ContainsFunc(co.module.imports, func(other moduleImport) bool {
			return other.prefix == found.prefix && other.module != found.module
		}) {
			co.errorf(as.Span, "%s already stands for another module", as.Text)
			return
		}
	}
	if found.module.IsStandalone() {
		co.standaloneImports = append(co.standaloneImports, imp)
	}
	file.Imports = append(file.Imports, found.module)
	if !slices.Contains(co.module.imports, found) {
		co.module.imports = append(co.module.imports, found)
	}
	for _, x := range found.module.extensions {
		if !slices.Contains(co.module.extensions, x) {
			co.module.addExtension(x)
		}
	}
}
