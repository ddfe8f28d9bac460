package reach

// This file keeps the constants and variables that nothing reads, but whose computation may be observed.
// Each gets a search of its own. It stays if the user's code that it reaches does input or output, calls
// Go, stores into a variable or a type's parameter, or gets hold of an object that the rest can reach too:
//
//	(defconst primes (vector 2 3))
//	(defconst ready (progn (push! primes 5) true))  ; stays if primes does

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// An effects is what computing one constant or variable may do.
type effects struct {
	outward bool
	stores  bool // into some field or vector
	globals []*sema.Global
	dists   []*sema.Member
}

func (s *Set) addEffects(globals []*sema.Global, isBundled func(*sema.Module) bool) {
	bundled := map[*sema.Module]bool{}
	for _, m := range s.Modules {
		bundled[m] = isBundled(m)
	}
	known := map[*sema.Global]*effects{}
	for more := true; more; {
		more = false
		for _, g := range globals {
			if s.Globals[g] || bundled[g.Module] {
				continue
			}
			if known[g] == nil {
				known[g] = s.effectsOf(g, bundled)
			}
			if s.mayObserve(known[g]) {
				s.global(g)
				s.complete()
				more = true
			}
		}
	}
}

func (s *Set) mayObserve(e *effects) bool {
	return e.outward || e.stores && (slices.ContainsFunc(e.globals, func(g *sema.Global) bool { return s.Globals[g] }) ||
		slices.ContainsFunc(e.dists, func(m *sema.Member) bool { return s.called[m] }))
}

func (p *program) effectsOf(g *sema.Global, bundled map[*sema.Module]bool) *effects {
	e, own := new(effects), p.newSet()
	own.observe = func(m *sema.Module, x sema.Expr) {
		e.noteStore(x)
		if !bundled[m] {
			e.note(x, bundled)
		}
	}
	own.global(g)
	own.complete()
	return e
}

func (e *effects) noteStore(x sema.Expr) {
	switch x := x.(type) {
	case *sema.Call:
		e.stores = e.stores || isImpure(x.Proc)
	case *sema.Assign:
		e.stores = true // a local variable counts, since a function that is shared may have captured it
	}
}

func (e *effects) note(x sema.Expr, bundled map[*sema.Module]bool) {
	switch x := x.(type) {
	case *sema.GoCall:
		e.outward = true
	case *sema.Intrinsic:
		e.outward = e.outward || x.Op == primitive.OpWrite || x.Op == primitive.OpWriteln
	case *sema.Call:
		// With no operand that could change, the effect must be on the world.
		e.outward = e.outward || isImpure(x.Proc) && !slices.ContainsFunc(x.Proc.Function.Formals, func(v *sema.Var) bool { return mayChange(v.Type) })
	case *sema.Assign:
		for _, place := range x.Places {
			switch place.(type) {
			case *sema.GlobalRef, *sema.ParamRef:
				e.outward = true
			}
		}
	case *sema.ParamRef:
		e.outward = e.outward || x.Param.Mutable && mayChange(x.Param.Type)
	case *sema.GlobalRef:
		if mayChange(x.Global.Type) {
			e.globals = append(e.globals, x.Global)
		}
	case *sema.Dist:
		if x.Member != nil && !bundled[x.Member.Owner.Module] {
			e.dists = append(e.dists, x.Member)
		}
	}
}

func isImpure(p *sema.Proc) bool {
	return p.Primitive != "" && primitive.Named(p.Primitive).Effect == primitive.Impure
}

// mayChange is false for the types whose objects surely hold nothing that a store can reach.
func mayChange(t sema.Type) bool {
	d := t.Decl()
	if d == nil {
		return false
	}
	switch d.Builtin {
	case sema.BooleanType, sema.IntegerType, sema.WordType, sema.RealType, sema.StringType, sema.SymbolType, sema.TypeType:
		return false
	}
	return true
}
