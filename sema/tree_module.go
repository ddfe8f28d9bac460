package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A Module is a checked directory of sources, which becomes one Go package.
type Module struct {
	Path, Name string
	Files      []*File   // by name
	Main       *Proc     // nil unless the module is a command
	Exports    []*Export // in source order

	unit     *unit   // for the expressions that are checked later
	prelude  *Module // itself, in the prelude
	builtins [solver.BuiltinCount]*Decl
	imports  []moduleImport

	types          map[string]typeDef
	procs          map[string][]*Proc
	globals        map[string]*Global
	macros         map[string]*frontend.Macro
	slotNames      map[string]bool
	inspected      map[*Decl]bool
	extensions     []*Decl           // its own, and those of every module below it
	extensionNodes []*solver.Nominal // the same, for the solver
}

// A File holds the definitions of one source, in order.
type File struct {
	Syntax      *frontend.File
	Definitions []Definition
	Imports     []*Module
}

// A Definition is a [*Decl], [*Proc], [*Global], [*Subdomain], [*Law] or [*Test].
type Definition interface{ Head() *Header }

// A Header is what all definitions have.
type Header struct {
	Name   string
	GoName string // from go:, or empty
	Module *Module
	// Form is the source of the definition. It is nil if the checker made this one as part of another.
	Form *frontend.Node
	Span frontend.Span
	// Internal is set if no other package can need it. A private definition that a public
	// signature or macro mentions is not internal.
	Internal bool

	private bool
}

// Head returns h.
func (h *Header) Head() *Header { return h }

// A typeDef is what a type name stands for: a *Decl or a *Subdomain.
type typeDef interface{ Definition }

func newModule(config Config) *Module {
	m := &Module{
		Path: config.Path, Name: config.Name, prelude: config.Prelude,
		types: map[string]typeDef{}, procs: map[string][]*Proc{}, globals: map[string]*Global{},
		macros: map[string]*frontend.Macro{}, slotNames: map[string]bool{}, inspected: map[*Decl]bool{},
	}
	if m.prelude == nil {
		m.prelude = m
	}
	return m
}

func (m *Module) addExtension(x *Decl) {
	m.extensions, m.extensionNodes = append(m.extensions, x), append(m.extensionNodes, x.nominal)
}

type moduleImport struct {
	module *Module
	prefix string // from as:, or empty
}
