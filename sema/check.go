package sema

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Config says where a module stands among the others.
type Config struct {
	Path    string  // the Go import path, unique among the modules of a program
	Name    string  // the Go package name
	Prelude *Module // nil when checking the prelude itself
	// Import returns a module that has already been checked.
	Import func(Import) *Module
	// GoFunc finds the function that a defgo names. An empty path means the module's own package.
	GoFunc func(importPath, name string) (*types.Signature, error)
	// Offering, if set, names a module that would supply an unknown procedure, or a <Type>, if it were imported.
	Offering func(word string) string
	// Bodies, if set, says in which sources to check the code of procedures and tests. A module
	// that lacks some can be imported, but no Go can be generated for it.
	Bodies func(*frontend.Source) bool
	// Index, if set, is told what each name in those sources means, whatever errors there are.
	Index *Index
	// Expander, if set, is shared with other modules, whose macro uses then count towards one limit.
	Expander *frontend.Expander
	// Interactive is set for a top level, of which no Go is made. It may import a standalone module.
	Interactive bool
}

// Check checks the sources of one module, and reports every error in them.
// The module is of no use if there are any.
func Check(files []*frontend.File, config Config) (*Module, frontend.Diagnostics) {
	config.Expander = cmp.Or(config.Expander, new(frontend.Expander))
	config.Expander.Begin(files...)
	u := newUnit(config)
	declare(u.topLevel(), slices.SortedFunc(slices.Values(files), func(a, b *frontend.File) int {
		return cmp.Compare(a.Source.Name, b.Source.Name)
	}))
	define(u.topLevel())
	indexer{u.topLevel()}.noteDefinitions()
	if overrun := config.Expander.Err(); overrun != nil {
		u.diagnostics = overrun
	}
	if len(u.diagnostics) == 0 {
		export(u.topLevel())
	}
	return u.module, abridged(u.diagnostics)
}

func newUnit(config Config) *unit {
	u := &unit{
		module: newModule(config), config: config, declaring: true,
		parts: map[Definition][]Definition{}, unusable: map[string]bool{},
		expansions: map[*frontend.Node]*frontend.Node{}, overloadIndexes: map[overloadSet]*overloadIndex{},
		assigned: map[*frontend.Node]bool{}, functions: map[string]*solver.Unknown{}, artUses: map[*frontend.Node]*Decl{},
	}
	u.module.unit, u.rootSolver = u, solver.New(program{u})
	u.checkGlobal = func(g *Global) { u.topLevel().code().checkGlobal(g) }
	return u
}

// declare is the first pass: it finds what the module defines, and with which types.
func declare(cx *context, files []*frontend.File) {
	if cx.module == cx.module.prelude {
		cx.declarations().declareBuiltins()
	}
	co := &collector{context: cx}
	co.collect(files)
	hierarchyBuilder{cx}.build(co.extends, co.inspects)
	cx.declarations().declareAll()
}

// define is the second pass: it checks all code, and fills the tables.
func define(cx *context) {
	code, tables := cx.code(), newTableBuilder(cx)
	for _, s := range cx.subdomains {
		code.checkSubdomain(s)
	}
	for _, g := range cx.globals {
		code.checkGlobal(g)
	}
	for _, d := range cx.decls {
		tables.checkClauses(d)
		tables.fill(d)
		tables.refineExtensions(d)
	}
	for _, p := range cx.procs {
		code.checkProc(p)
	}
	for _, law := range cx.laws {
		code.checkLaw(law)
	}
	for _, test := range cx.tests {
		if cx.checksBodyOf(test) {
			code.checkTest(test)
		}
	}
	checkExports(cx)
	tables.checkArtUses()
}

// export is the last pass: it works out what the module needs in order to be a Go package.
func export(cx *context) {
	initOrder{cx}.orderGlobals()
	markInternal(cx)
	newEntryBuilder(cx).makeEntries()
	placeParts(cx.unit)
}

// HasMain reports whether the sources define main, which makes their module a command.
func HasMain(files []*frontend.File) bool {
	for _, file := range files {
		for _, form := range file.Forms {
			if form.Head() == "defproc" && len(form.Items) > 1 && form.Items[1].Is("main") {
				return true
			}
		}
	}
	return false
}

// placeParts puts the definitions that the checker has made into their files.
func placeParts(u *unit) {
	var with func(defs []Definition) []Definition
	with = func(defs []Definition) (all []Definition) {
		for _, def := range defs {
			all = append(append(all, def), with(u.parts[def])...)
		}
		return all
	}
	for _, file := range u.module.Files {
		file.Definitions = with(file.Definitions)
	}
}
