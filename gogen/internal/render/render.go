// Package render writes an optimised program of [mir] as Go, in the form of package ir. It decides nothing about
// what the code does: each statement has one spelling.
//
// What it does decide is how the Go reads. It names types and functions (names.go), makes a function a method
// if its first parameter has a struct type, joins the values that are used once back into expressions
// (operands.go), and puts each declaration in the file of its source, in order and with its comments.
//
//	func twice(x)                    // twice returns x and x together.
//	  t = scalar double x      →     func (x Fp) twice() Fp { return x.double() }
//	  return t
//
// Only the types, fields and constants that some function mentions are declared. What only the tests
// mention goes in their files.
package render

import (
	"cmp"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/rt"
)

// Config says what the program does not.
type Config struct {
	Runtime ir.Package
	// IsUsers reports whether a source is the user's, and so gets a file of its own.
	IsUsers func(*frontend.Source) bool
	// Exported has the types that the API names.
	Exported map[*repr.Type]Exported
	// Declared lists the names that hand-written Go has taken.
	Declared []string
	// Aliases has the names of the constants that hold types.
	Aliases map[*rt.Type]string
}

// An Exported is the source of a type's export, and its documentation.
type Exported struct {
	Form *frontend.Node
	Doc  []string
}

// A Place is a file of the package: that of a source of the user's, or else that of the library.
type Place struct {
	Source *frontend.Source
	IsTest bool
}

// A Ring is the arithmetic that a Scalar needs.
type Ring struct {
	*scalar.Ring
	TypeName string
	TypeDoc  []string
	Ops      []scalar.Op
}

// A Package is the declarations of the whole program.
type Package struct {
	Files map[Place]*ir.File
	Rings []Ring
	// Taken reports whether a name is declared at the top level.
	Taken func(string) bool
}

// A renderer is the state of writing one program.
type renderer struct {
	Config
	program *mir.Program
	*names

	// inTests is set once all that the package itself needs has been written.
	inTests bool
	entries []entry
	pending []func() // declarations that have been mentioned
	isKnown map[any]bool
	types   []usedType
	fields  map[*repr.Field]bool
	ops     map[*repr.Type][]scalar.Op
}

// An entry is some declarations, with their place in the order of a file.
type entry struct {
	place Place
	start int // of its form in the source
	rank  rank
	key   string
	decls []ir.Decl
	form  *frontend.Node // whose comments it takes
}

// A rank orders the entries of one form.
type rank uint8

const (
	typeRank rank = iota
	constantRank
	functionRank
)

// Program returns the Go of p.
func Program(p *mir.Program, config Config) Package {
	r := &renderer{Config: config, program: p, isKnown: map[any]bool{}, fields: map[*repr.Field]bool{}, ops: map[*repr.Type][]scalar.Op{}}
	r.names = newNames(p, config)
	isTest := func(f *mir.Func) bool { return f.Public != nil && f.Public.IsTest }
	for _, t := range slices.SortedFunc(maps.Keys(config.Exported), func(a, b *repr.Type) int { return cmp.Compare(a.Name, b.Name) }) {
		r.goType(t, repr.Unbounded)
	}
	for _, g := range p.Globals {
		r.global(g)
	}
	for _, roots := range [][]*mir.Func{slices.DeleteFunc(p.Entries(), isTest), p.Entries()} {
		for _, f := range mir.Reachable(roots...) {
			r.once(f, func() { r.function(f) })
		}
		for len(r.pending) > 0 {
			next := r.pending[0]
			r.pending = r.pending[1:]
			next()
		}
		r.inTests = true
	}
	rings := r.declareTypes()
	return Package{Files: r.files(), Rings: rings, Taken: func(name string) bool { return r.taken[name] && !slices.Contains(importNames, name) }}
}

// once has something declared, unless it has been.
func (r *renderer) once(thing any, declare func()) {
	if !r.isKnown[thing] {
		r.isKnown[thing], r.pending = true, append(r.pending, declare)
	}
}

// at returns an entry beside a form, or in the library's file if the form is not the user's.
func (r *renderer) at(form *frontend.Node, inTests bool, rank rank, key string) entry {
	e := entry{place: Place{IsTest: inTests}, rank: rank, key: key}
	if form != nil && r.IsUsers(form.Span.Origin().Source) {
		e.place.Source, e.start = form.Span.Origin().Source, form.Span.Origin().Start
	}
	return e
}

func (r *renderer) files() map[Place]*ir.File {
	slices.SortStableFunc(r.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.rank, b.rank), cmp.Compare(a.key, b.key))
	})
	files, hasRemarks := map[Place]*ir.File{}, map[*frontend.Node]bool{}
	for _, e := range r.entries {
		if files[e.place] == nil {
			files[e.place] = new(ir.File)
		}
		if e.form != nil {
			notes := comment.Of(e.form)
			notes.SkipDoc()
			if remarks := notes.Finish(e.decls); !hasRemarks[e.form] {
				e.decls, hasRemarks[e.form] = append(remarks, e.decls...), true
			}
		}
		files[e.place].Decls = append(files[e.place].Decls, e.decls...)
	}
	return files
}

func (r *renderer) rt(name string) ir.Name { return ir.Name{Package: r.Runtime, Name: name} }

// qualified returns a name in a package, which may be one that package mir has only a stand-in for.
func (r *renderer) qualified(pkg ir.Package, name string) ir.Name {
	switch pkg {
	case mir.RuntimePackage, ir.Package{}:
		return r.rt(name)
	case mir.OwnPackage:
		return ir.Name{Name: name}
	}
	return ir.Name{Package: pkg, Name: name}
}

func standard(path, name string) ir.Name {
	return ir.Name{Package: ir.Package{Path: path, Name: path}, Name: name}
}

func pure(f ir.Expr, args ...ir.Expr) *ir.Call { return &ir.Call{Func: f, Args: args, Effect: ir.Pure} }

func builtin(name string, args ...ir.Expr) *ir.Call { return pure(ir.Name{Name: name}, args...) }

func dot(x ir.Expr, name string) *ir.Select { return &ir.Select{X: x, Name: name} }
