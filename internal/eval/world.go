// Package eval runs the checker's typed tree without the Go toolchain.
//
// Each function becomes a tree of Go closures when it is first called. Values, types and tables are
// the runtime's own, so interpreted code and the bundled modules, which are compiled into this
// program, call each other freely: a type declared at the top level can be the coefficients of the
// library's polynomials.
//
// A closure takes the frame of the current call, in which each variable has a numbered slot. So
// (+ x 1) is a closure that runs two others, one that reads slot 0 and one that returns a constant, and
// hands their values to the function in the table of primitives. A return or a break sets the frame's
// jump, which every closure looks at before it goes on.
package eval

import (
	"slices"
	"strings"
	"sync"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A World holds the types, constants and variables of the modules that it has loaded.
type World struct {
	// GoFunctions holds the functions that a defgo can call, by "import/path.Name".
	GoFunctions Symbols

	library func(*sema.Module) Symbols
	static  *Static // nil at run time

	mutex     sync.Mutex // over the rest, which parallel work may add to
	names     Names
	types     map[*sema.Decl]*declared
	globals   map[*sema.Global]*global
	functions map[*sema.Function]*function
	linked    map[*sema.Proc]procedure
	history   map[identity]*version
	versions  map[sema.Definition]*version
	loaded    map[*sema.Module]bool
	laws      map[*sema.Module][]rt.DynamicLaw
}

// Symbols holds a compiled package's exported functions, and the addresses of its variables, by name.
type Symbols map[string]any

// Names gives the Go names in compiled modules, as gogen.Names does.
type Names interface {
	TopLevel(sema.Definition) []string
	Param(*sema.Param) string
	Parent(*sema.Edge) string
	Member(*sema.Member) string
	Link(*sema.Proc) Link
}

// A Link is how a compiled procedure is called: as a function, as a method of a variable, or as a
// method of the input at Receiver.
type Link struct {
	Name, Variable string
	Receiver       *sema.Var
}

// New returns an empty world. library gives the symbols of a module that is compiled into this
// program, and nil for one that is to be interpreted.
func New(library func(*sema.Module) Symbols, names Names) *World {
	return &World{
		library: library, names: names,
		types: map[*sema.Decl]*declared{}, globals: map[*sema.Global]*global{},
		functions: map[*sema.Function]*function{}, linked: map[*sema.Proc]procedure{},
		history: map[identity]*version{}, versions: map[sema.Definition]*version{},
		loaded: map[*sema.Module]bool{}, laws: map[*sema.Module][]rt.DynamicLaw{},
	}
}

// remember returns what a map of w holds for key, which compute gives the first time.
func remember[K comparable, V any](w *World, known map[K]V, key K, compute func() V) V {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	value, ok := known[key]
	if !ok {
		value = compute()
		known[key] = value
	}
	return value
}

// Load makes the types of a module and its imports, and initialises their constants and variables.
// It keeps those of an earlier version of the module that no change has reached, and returns the
// ones that it has had to initialise again. It panics with any error in doing so.
func (w *World) Load(m *sema.Module) (again []*sema.Global) {
	var laws []rt.DynamicLaw
	for _, each := range withImports(m) {
		if w.library(each) != nil {
			continue
		}
		if !w.loaded[each] {
			again = w.load(each)
		}
		laws = append(laws, w.laws[each]...)
	}
	rt.SetDynamicLaws(laws)
	return again
}

func withImports(m *sema.Module) (order []*sema.Module) {
	var visit func(*sema.Module)
	visit = func(m *sema.Module) {
		if slices.Contains(order, m) {
			return
		}
		for _, file := range m.Files {
			for _, imported := range file.Imports {
				visit(imported)
			}
		}
		order = append(order, m)
	}
	visit(m)
	return order
}

func (w *World) load(m *sema.Module) (again []*sema.Global) {
	var defs []sema.Definition
	for _, file := range m.Files {
		defs = append(defs, file.Definitions...)
	}
	uses := w.assignVersions(defs)
	var fresh []*sema.Global
	for _, def := range defs {
		switch def := def.(type) {
		case *sema.Decl:
			w.declare(def)
		case *sema.Law:
			w.laws[m] = append(w.laws[m], w.law(def))
		}
	}
	for _, def := range defs {
		if g, ok := def.(*sema.Global); ok && w.place(g) {
			fresh = append(fresh, g)
			if w.history[identityOf(g)] != nil {
				again = append(again, g)
			}
		}
	}
	w.initialise(fresh, uses)
	// Only now, so that a load that fails leaves nothing for the next to keep.
	for _, def := range defs {
		w.history[identityOf(def)] = w.versions[def]
	}
	w.loaded[m] = true
	return again
}

func (w *World) law(law *sema.Law) rt.DynamicLaw {
	var formals []string
	for i, v := range law.Check.Formals {
		formals = append(formals, v.Name)
		if law.Counts[i] {
			formals[i] = "#" + v.Name
		}
	}
	check := w.function(law.Name, law.Check)
	return rt.DynamicLaw{
		Bound: w.decl(law.Bound).Declared, Name: law.Name, Formals: strings.Join(formals, " "),
		Check: func(table any, values []rt.Value) {
			if law.Bound.HasTable() {
				values = append([]rt.Value{rt.Wrap(table)}, values...)
			}
			check.call(values)
		},
	}
}

// Run calls a function of no arguments whose module has been loaded. It panics with any error.
func (w *World) Run(f *sema.Function) []rt.Value {
	first, more := (&function{world: w, name: "the input", source: f}).call(nil)
	return all(len(f.Results), first, more)
}
