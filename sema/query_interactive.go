package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// This file is what a top level needs of a module that has been checked without errors.
// None of it may be called from two goroutines at once.

// Expression checks a form as if it stood in a procedure of the module, and returns a function of
// no arguments that has its values.
func (m *Module) Expression(form *frontend.Node) (*Function, frontend.Diagnostics) {
	u := m.unit
	u.diagnostics = nil
	clear(u.artUses)
	u.config.Expander = new(frontend.Expander) // each input has the whole limit
	u.config.Expander.Begin(&frontend.File{Forms: []*frontend.Node{form}})
	cx := u.topLevel()
	x := cx.checkCode(func(b *bodyChecker) Expr { return b.expr(form, forValue) })
	newTableBuilder(cx).checkArtUses()
	return &Function{Results: x.Info().Types, Body: returnOf("", x)}, abridged(u.diagnostics)
}

// IsDefinition reports whether a form belongs at the top level of a file, as opposed to in a procedure.
func (m *Module) IsDefinition(form *frontend.Node) bool {
	names := m.unit.topLevel().silent().names()
	switch head := form.Head(); {
	case slices.Contains(exportForms, head):
		if names.findMacro(form.Items[0]) == nil {
			g, isGlobal := find(names, form.Items[0], globalTable)
			return !names.mayName(form.Items[0]) && !(isGlobal && g.Type.known.Is(FunctionType))
		}
	case head == "" || slices.Contains(definingForms, head):
		return head != ""
	case head == "progn" && form.Span.Expansion != nil:
		return len(form.Items) > 1 && m.IsDefinition(form.Items[1])
	}
	macro := names.findMacro(form.Items[0])
	if macro == nil {
		return false
	}
	expanded, errors := macro.Expand(form)
	return len(errors) == 0 && m.IsDefinition(expanded)
}

// Vocabulary returns, in order, the words that code in the module can use: forms, procedures,
// constants, macros, and types in their angle brackets. Its private ones are included if asked for.
func (m *Module) Vocabulary(withPrivate bool) []string {
	words := slices.Concat(definingForms, slices.Collect(maps.Keys(forms)))
	for _, from := range append([]moduleImport{{module: m}, {module: m.prelude}}, m.imports...) {
		source := from.module
		add := func(name string, private bool, open, shut string) {
			if !private || withPrivate && source == m {
				words = append(words, open+strings.TrimPrefix(from.prefix+"."+name, ".")+shut)
			}
		}
		for name, def := range source.types {
			add(name, def.Head().private, "<", ">")
		}
		for name, procs := range source.procs {
			add(name, !slices.ContainsFunc(procs, func(p *Proc) bool { return !p.private }), "", "")
		}
		for name, g := range source.globals {
			add(name, g.private, "", "")
		}
		for name, macro := range source.macros {
			add(name, macro.Private, "", "")
		}
		for name := range source.slotNames {
			add(name, false, "", "")
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(words)))
}
