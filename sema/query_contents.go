package sema

import (
	"cmp"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// Contents lists what a module defines, private or not, each kind in order of name.
type Contents struct {
	Types   []Definition // each a *Decl or a *Subdomain
	Procs   []*Proc
	Globals []*Global
	Macros  []*frontend.Macro
	Laws    []*Law
}

// Contents returns the module's definitions. The prelude's include what is built in.
func (m *Module) Contents() (c Contents) {
	for _, name := range slices.Sorted(maps.Keys(m.types)) {
		c.Types = append(c.Types, m.types[name])
	}
	for _, name := range slices.Sorted(maps.Keys(m.procs)) {
		c.Procs = append(c.Procs, m.procs[name]...)
	}
	c.Globals = slices.SortedFunc(maps.Values(m.globals), func(a, b *Global) int { return cmp.Compare(a.Name, b.Name) })
	c.Macros = slices.SortedFunc(maps.Values(m.macros), func(a, b *frontend.Macro) int { return cmp.Compare(a.Name, b.Name) })
	c.Laws = slices.SortedStableFunc(slices.Values(m.unit.laws), func(a, b *Law) int { return cmp.Compare(a.Name, b.Name) })
	return c
}

// Hidden reports whether the definition is private to its module.
func (h *Header) Hidden() bool { return h.private }

// Neighbours returns the module, those that it imports, and the prelude, each once.
func (m *Module) Neighbours() []*Module {
	modules := []*Module{m}
	for _, imp := range append(slices.Clip(m.imports), moduleImport{module: m.prelude}) {
		if !slices.Contains(modules, imp.module) {
			modules = append(modules, imp.module)
		}
	}
	return modules
}

// Scope returns the modules in which a name is looked for, nearest first, and the name without
// any import's prefix.
func (m *Module) Scope(name string) (modules []*Module, bare string) {
	tiers, bare := m.searchPath(name)
	for _, module := range slices.Concat(tiers...) {
		if !slices.Contains(modules, module) {
			modules = append(modules, module)
		}
	}
	return modules, bare
}

// Sealed reports whether the type refuses inspect.
func (d *Decl) Sealed() bool { return d.declared.sealed }
