package sema

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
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
}

// A checker holds the state of checking one module.
type checker struct {
	module      *Module
	config      Config
	diagnostics frontend.Diagnostics

	decls      []*Decl // types and extensions, parents first once the hierarchy is settled
	procs      []*Proc
	globals    []*Global
	subdomains []*Subdomain
	laws       []*Law
	tests      []*Test
	extends    []placedForm
	inspects   []*frontend.Node
	parts      map[Definition][]Definition // that the checker has made
	// unusable holds the names whose definitions could not be read, so that uses of them are not errors too.
	unusable map[string]bool
	misread  misreading // the latest

	// Until declaring is false, checks that need the whole hierarchy wait in deferred.
	declaring bool
	deferred  []func()

	expansions     map[*frontend.Node]*frontend.Node
	assigned       map[*frontend.Node]bool // by the name that declares the variable
	conditions     map[conditionKey]verdict
	conditionDepth int
	following      map[*Param][]*followed
	functions      map[string]*unknown // the value of each procedure that is used as one
	indexes        map[overloads]*overloadIndex
	artUses        map[*frontend.Node]*Decl
	computing      []string // the constants that are being checked, outermost first
	unfit          []*Proc  // reported for not fitting a slot
	tableUses      uses     // what the code in tables uses
}

type placedForm struct {
	form *frontend.Node
	file *File
}

// Check checks the sources of one module, and reports every error in them.
// The module is of no use if there are any.
func Check(files []*frontend.File, config Config) (*Module, frontend.Diagnostics) {
	c := &checker{
		module: newModule(config), config: config, declaring: true,
		parts: map[Definition][]Definition{}, unusable: map[string]bool{},
		expansions: map[*frontend.Node]*frontend.Node{}, assigned: map[*frontend.Node]bool{},
		conditions: map[conditionKey]verdict{}, functions: map[string]*unknown{},
		indexes: map[overloads]*overloadIndex{}, artUses: map[*frontend.Node]*Decl{},
	}
	c.module.checker = c
	c.config.Expander = cmp.Or(config.Expander, new(frontend.Expander))
	c.config.Expander.Begin(files...)
	e := c.topLevel()
	e.collect(slices.SortedFunc(slices.Values(files), func(a, b *frontend.File) int {
		return cmp.Compare(a.Source.Name, b.Source.Name)
	}))
	e.buildHierarchy()
	e.declareAll()
	e.defineAll()
	e.noteDefinitions()
	if overrun := c.config.Expander.Err(); overrun != nil {
		c.diagnostics = overrun
	}
	if len(c.diagnostics) == 0 {
		e.orderGlobals()
		e.markInternal()
		e.makeEntries()
		e.placeParts()
	}
	return c.module, c.diagnostics
}

// declareAll works out every signature and layout, on which the checking of all code rests.
func (e *env) declareAll() {
	for _, d := range e.decls {
		e.paramSpecs(d)
		e.members(d)
		e.fields(d)
	}
	for _, p := range e.procs {
		e.signatureOf(p)
	}
	e.checkOverloads()
	e.declaring = false
	for _, check := range e.deferred {
		check()
	}
	e.assignLayouts()
	e.findMain()
}

// defineAll checks all code.
func (e *env) defineAll() {
	for _, s := range e.subdomains {
		e.checkSubdomain(s)
	}
	for _, g := range e.globals {
		e.checkGlobal(g)
	}
	for _, d := range slices.Clone(e.decls) {
		e.checkClauses(d)
		e.fill(d)
		e.refineExtensions(d)
	}
	for _, p := range e.procs {
		e.checkProc(p)
	}
	for _, law := range e.laws {
		e.checkLaw(law)
	}
	for _, test := range e.tests {
		if e.checksBodyOf(test) {
			e.checkTest(test)
		}
	}
	e.checkArtUses()
}

func (c *checker) checksBodyOf(def Definition) bool {
	return c.config.Bodies == nil || c.config.Bodies(def.Head().Span.Origin().Source)
}

// afterDeclaring runs a check once every type is known.
func (e *env) afterDeclaring(check func(*env)) {
	if !e.declaring {
		check(e)
		return
	}
	later := e.topLevel()
	e.deferred = append(e.deferred, func() { check(later) })
}

func (e *env) errorf(span frontend.Span, format string, args ...any) *frontend.Diagnostic {
	d := &frontend.Diagnostic{Span: span, Message: fmt.Sprintf(format, args...)}
	if !e.isMisread(span) {
		*e.sink = append(*e.sink, d)
	}
	return d
}

// suggest adds the likeliest meant name to an error, written by format, and reports whether there is one.
func suggest(d *frontend.Diagnostic, name string, known []string, format string) bool {
	best, ok := frontend.Suggest(name, known)
	if ok {
		d.Help = "did you mean " + fmt.Sprintf(format, best) + "?"
	}
	return ok
}

func (e *env) findMain() {
	for _, p := range e.module.procs["main"] {
		if sig := p.sig; len(sig.formals) == 0 && len(sig.results) == 0 {
			e.module.Main = p
		} else if len(sig.formals) > 0 {
			e.errorf(p.formals.Span, "main takes no arguments").Help = "(arguments) gives those of the program"
		} else if sig.results[0].valid() {
			e.errorf(p.result.Span, "main has no result").Help = "write (defproc main () (values) ...)"
		}
	}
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
