// Package api gives a standalone package what Go callers see: the functions and methods that its exports list,
// the standard interfaces of its types, and its tests.
//
// It works in two steps. [New] evaluates the exported types, chooses the call that each item stands for, and has
// package instance specialise it. Once those instances are optimised, [Plan.Build] wraps each in a function that
// takes and gives Go's own types (cross.go), into which the instance is then inlined.
//
//	(export-type Fp Base (inverse errors: true))
//
//	func (a Fp) Inverse() (_ Fp, err error) {
//		defer rt.Catch(&err)
//		return a.inverse(), nil
//	}
//
// A call that makes types at run time is sent to the package's private tables instead.
package api

import (
	"errors"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/instance"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/private"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/sema"
)

// A Plan is the API of one module.
type Plan struct {
	// Types has the exported types, in the order of the source.
	Types []*Type
	// OnTables has the calls that cannot do without tables.
	OnTables []private.Root

	module      *sema.Module
	static      *eval.Static
	library     repr.Library
	specialiser *instance.Specialiser
	program     *mir.Program

	items    []*item
	tests    []test
	samplers map[*repr.Type]*sampler
	// hasTables is set if some export runs on tables, where the module's variables then are.
	hasTables bool
	goNames   map[string]frontend.Span // a method's has its type and a dot before it
	errors    frontend.Diagnostics
}

// New plans the API of a module, and makes the roots of the specialiser's program what it needs.
func New(m *sema.Module, static *eval.Static, library repr.Library, s *instance.Specialiser) (*Plan, frontend.Diagnostics) {
	p := &Plan{module: m, static: static, library: library, specialiser: s, program: s.Program, goNames: map[string]frontend.Span{}}
	types := map[*sema.Export]*Type{}
	for _, export := range m.Exports {
		if export.Type != nil {
			types[export] = p.exportType(export)
		}
	}
	if len(p.errors) > 0 {
		return nil, p.errors
	}
	for _, export := range m.Exports {
		for _, source := range export.Items {
			p.exportItem(export, types[export], source)
		}
	}
	p.specialiseItems()
	for _, t := range p.Types {
		p.planInterfaces(t)
	}
	if len(p.errors) == 0 {
		p.planTests()
	}
	return p, p.errors
}

func (p *Plan) errorf(span frontend.Span, help, format string, args ...any) {
	p.errors = append(p.errors, &frontend.Diagnostic{Span: span, Message: fmt.Sprintf(format, args...), Help: help})
}

// keep makes f a root of the program, unless there is an error. It reports that at the span, as being about something.
func (p *Plan) keep(f *mir.Func, err error, span frontend.Span, about string) *mir.Func {
	var refusal frontend.Diagnostics
	switch {
	case errors.As(err, &refusal):
		for _, d := range refusal {
			if !slices.Contains(p.errors, d) {
				p.errors = append(p.errors, d)
			}
		}
	case err != nil:
		p.errorf(span, "take and give other types in the exported procedures, and keep this one inside them", "%s %v", about, err)
	case f != nil:
		p.program.Roots = append(p.program.Roots, f)
	}
	return f
}

// onTables returns a function that runs some code on the private tables. types gives the types of its parameters.
func (p *Plan) onTables(name string, code, types *sema.Function, params, results []*repr.Type) (*mir.Func, error) {
	for slices.ContainsFunc(p.OnTables, func(root private.Root) bool { return root.Name == name || root.Name == name+"Types" }) {
		name += "_"
	}
	p.OnTables = append(p.OnTables, private.Root{Name: name, Function: code})
	if len(params) > 0 {
		p.OnTables = append(p.OnTables, private.Root{Name: name + "Types", Function: types})
	}
	return p.specialiser.OnTables(ir.Package{Path: p.module.Path + "/" + private.TablesDir, Name: "tables"}, name, params, results)
}

func needsTables(err error) bool { return errors.As(err, new(*instance.NeedsTables)) }

// Build replaces the program's roots by the functions that Go code calls.
func (p *Plan) Build() {
	p.program.Roots = nil
	for _, t := range p.Types {
		t.findZeroTest(p)
	}
	for _, export := range p.module.Exports {
		for _, each := range p.items {
			if each.export == export {
				p.buildItem(each)
			}
		}
		if i := slices.IndexFunc(p.Types, func(t *Type) bool { return t.Export == export }); i >= 0 {
			p.buildInterfaces(p.Types[i])
		}
	}
	p.buildTests()
}

// A wrapper is a function of the API while it is being built.
type wrapper struct {
	*Plan
	mir.Builder
	fn *mir.Func
	// goInts is set if an <integer> crosses as an int.
	goInts bool
}

// wrap adds a function whose body is what build adds. That returns its results.
func (p *Plan) wrap(public mir.Public, build func(w *wrapper) []mir.Operand) *mir.Func {
	f := p.private(public.Name, build)
	f.Public = &public
	p.program.Roots = append(p.program.Roots, f)
	return f
}

// private is wrap for a function that only others here call.
func (p *Plan) private(name string, build func(w *wrapper) []mir.Operand) *mir.Func {
	f := &mir.Func{Words: []string{name}, KeepsShape: true}
	p.fill(f, build)
	return f
}

func (p *Plan) fill(f *mir.Func, build func(w *wrapper) []mir.Operand) {
	w := &wrapper{Plan: p, fn: f}
	if results := build(w); !w.Block.Leaves() {
		f.Results = mir.TypesOf(results)
		w.Do(mir.Return, results...)
	}
	f.Body = w.Block
}

func (w *wrapper) param(name string, t *repr.Type) mir.Operand {
	v := &mir.Value{Type: t, Name: name, Written: true}
	w.fn.Params = append(w.fn.Params, v)
	return v
}

// call adds a call of f, which would give results of these types if it returned.
func (w *wrapper) call(f *mir.Func, results []*repr.Type, args ...mir.Operand) []mir.Operand {
	if !f.Diverges {
		return w.Add(&mir.Stmt{Op: mir.Call, Callee: f, Args: args}, f.Results...)
	}
	w.Add(&mir.Stmt{Op: mir.Call, Callee: f, Args: args})
	var blanks []mir.Operand
	for _, t := range results {
		blanks = append(blanks, w.program.Constants.Blank(t))
	}
	return blanks
}

// choose adds an If that has results.
func (w *wrapper) choose(test mir.Operand, yes, no func() []mir.Operand) []mir.Operand {
	s := &mir.Stmt{Op: mir.If, Args: []mir.Operand{test}}
	var results []mir.Operand
	for _, branch := range []func() []mir.Operand{yes, no} {
		s.Blocks = append(s.Blocks, w.Nested(func() {
			results = branch()
			w.Do(mir.Yield, results...)
		}))
	}
	return w.Add(s, mir.TypesOf(results)...)
}

// raiseIf adds an error that is raised if a test holds.
func (w *wrapper) raiseIf(test mir.Operand, message string) {
	raise := w.Nested(func() { w.Do(mir.Raise, w.program.Constants.Text(message)) })
	w.Add(&mir.Stmt{Op: mir.If, Args: []mir.Operand{test}, Blocks: []mir.Block{raise, nil}})
}
