// Package reach finds the part of a program that some functions can run.
//
// A table names a procedure for every slot, so following names alone keeps most of the library. This is
// rapid type analysis instead. Code marks the procedures that it calls, the types that it can make, and
// the slots that it calls. A slot's procedure is reached only once its type is made and the slot is called
// (tables.go). For example, from
//
//	(^ (from-integer (art <Zmodp> 7) 3) 5)
//
// the slot * of <Monoid> is called, by the procedure for ^. <Zmodp> is made, so its product is reached, and
// so is its sum, because a ring is also a monoid in which * is renamed +. Its inverse is not, nor is <Poly>.
//
// A constant or variable that nothing reads is still reached if computing it may be observed (effects.go).
package reach

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// A Set is what has been reached.
type Set struct {
	// Modules holds every module of the program, each after those that it imports.
	Modules []*sema.Module

	Procs   map[*sema.Proc]bool
	Entries map[*sema.Proc]bool // those that another module calls through their Entry
	Globals map[*sema.Global]bool
	Laws    map[*sema.Law]bool
	Fields  map[*sema.Field]bool // the stored fields that are read
	Fills   map[*sema.Fill]bool
	// Made holds the types whose type-objects the code can have.
	Made map[*sema.Decl]bool
	// Bound holds the types and extensions whose tables may be built.
	Bound map[*sema.Decl]bool
	// FieldTypes holds, for each type that is made, the code for the exact type of each field, or nil.
	FieldTypes map[*sema.Decl][]sema.Expr

	*program
	asked      map[*sema.Decl]bool // the types that code may test for, or look up a table as
	called     map[*sema.Member]bool
	checksLaws bool
	seen       map[*sema.Var]bool
	queue      []code
	// observe, if set, is shown every expression that is reached.
	observe func(*sema.Module, sema.Expr)
}

// A program is what is the same for every search of it.
type program struct {
	decls      []*sema.Decl
	laws       []*sema.Law
	fieldTypes map[*sema.Decl][]sema.Expr
}

// A code is an expression that has yet to be searched.
type code struct {
	module *sema.Module
	expr   sema.Expr
}

// From returns what the roots, which are code of m, can reach. isBundled tells the modules whose
// constants are known to have no effects.
func From(m *sema.Module, roots []*sema.Function, isBundled func(*sema.Module) bool) *Set {
	modules, p := withImports(m), &program{fieldTypes: map[*sema.Decl][]sema.Expr{}}
	var globals []*sema.Global
	for _, module := range modules {
		for _, file := range module.Files {
			for _, def := range file.Definitions {
				switch def := def.(type) {
				case *sema.Decl:
					p.decls = append(p.decls, def)
				case *sema.Law:
					p.laws = append(p.laws, def)
				case *sema.Global:
					globals = append(globals, def)
				}
			}
		}
	}
	s := p.newSet()
	s.Modules = modules
	for _, root := range roots {
		s.function(m, root)
	}
	s.complete()
	s.addEffects(globals, isBundled)
	return s
}

func withImports(m *sema.Module) (order []*sema.Module) {
	var visit func(*sema.Module)
	visit = func(m *sema.Module) {
		if slices.Contains(order, m) {
			return
		}
		for _, imported := range m.Neighbours()[1:] {
			visit(imported)
		}
		order = append(order, m)
	}
	visit(m)
	return order
}

func (p *program) newSet() *Set {
	return &Set{
		program: p, Procs: map[*sema.Proc]bool{}, Entries: map[*sema.Proc]bool{}, Globals: map[*sema.Global]bool{},
		Laws: map[*sema.Law]bool{}, Fields: map[*sema.Field]bool{}, Fills: map[*sema.Fill]bool{},
		Made: map[*sema.Decl]bool{}, Bound: map[*sema.Decl]bool{}, FieldTypes: map[*sema.Decl][]sema.Expr{},
		asked: map[*sema.Decl]bool{}, called: map[*sema.Member]bool{}, seen: map[*sema.Var]bool{},
	}
}

// isNew adds key to a set, and reports whether it was missing.
func isNew[K comparable](set map[K]bool, key K) bool {
	missing := !set[key]
	set[key] = true
	return missing
}

// complete searches code and follows tables in turn, until neither finds more.
func (s *Set) complete() {
	for len(s.queue) > 0 {
		for len(s.queue) > 0 {
			next := s.queue[0]
			s.queue = s.queue[1:]
			s.search(next.module, next.expr)
		}
		s.followTables()
	}
}

func (s *Set) add(m *sema.Module, list ...sema.Expr) {
	for _, x := range list {
		if x != nil {
			s.queue = append(s.queue, code{m, x})
		}
	}
}

func (s *Set) function(m *sema.Module, f *sema.Function) {
	if f != nil {
		s.variables(m, slices.Concat(f.Tables, f.Formals)...)
		s.add(m, f.Body)
	}
}

func (s *Set) variables(m *sema.Module, vars ...*sema.Var) {
	for _, v := range vars {
		if v != nil && v.Companions != nil && isNew(s.seen, v) {
			for _, companion := range v.Companions {
				s.add(m, companion)
			}
		}
	}
}

func (s *Set) global(g *sema.Global) {
	if isNew(s.Globals, g) {
		s.function(g.Module, g.Value)
	}
}

func (s *Set) call(from *sema.Module, p *sema.Proc) {
	if p.Primitive != "" {
		return
	}
	if isNew(s.Procs, p) {
		p.CheckBody()
		s.function(p.Module, p.Function)
	}
	isTable := func(v *sema.Var) bool { return v.Type.Table() != nil }
	takesTable := slices.ContainsFunc(slices.Concat(p.Function.Tables, p.Function.Formals), isTable)
	if from != p.Module && p.Entry != nil && !takesTable && isNew(s.Entries, p) {
		s.function(p.Module, p.Entry)
	}
}

func (s *Set) search(m *sema.Module, x sema.Expr) {
	sema.Inspect(x, func(x sema.Expr) bool {
		if s.observe != nil {
			s.observe(m, x)
		}
		switch x := x.(type) {
		case *sema.Call:
			s.call(m, x.Proc)
		case *sema.GlobalRef:
			s.global(x.Global)
		case *sema.FieldRef:
			if stored := x.Field.Stored; isNew(s.Fields, stored) {
				s.function(stored.Owner.Module, stored.Missing)
			}
		case *sema.TypeLit:
			s.make(x.Decl)
		case *sema.MakeArt:
			s.make(x.Decl)
		case *sema.TableOf:
			s.asked[x.Decl] = true
		case *sema.SlotCall:
			s.called[x.Member] = true
		case *sema.Dist:
			s.called[x.Member] = true
		case *sema.Lambda:
			s.function(m, x.Function)
		case *sema.Delay:
			s.function(m, x.Function)
		case *sema.Bind:
			s.variables(m, x.Vars...)
		case *sema.Save:
			s.variables(m, x.Var)
		case *sema.Loop:
			s.variables(m, x.Each)
		case *sema.Try:
			s.variables(m, x.Message)
		case *sema.Intrinsic:
			return s.intrinsic(m, x)
		}
		return true
	})
}

// intrinsic reports whether the operands have yet to be searched.
func (s *Set) intrinsic(m *sema.Module, x *sema.Intrinsic) bool {
	switch x.Op {
	case primitive.OpCheckLaws:
		s.checksLaws = true
	case primitive.OpRestricts, primitive.OpBounded, primitive.OpNarrow, primitive.OpSameType:
		// A type that is only compared with gets no tables.
		if bound, ok := x.Args[1].(*sema.TypeLit); ok {
			s.asked[bound.Decl] = true
			s.add(m, x.Args[0])
			return false
		}
	}
	return true
}
