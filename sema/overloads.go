package sema

import (
	"cmp"
	"slices"
)

// An overloadIndex finds the few procedures of one name that a call can mean, among any number.
// Each is filed under the declared type of one of its formals, which the argument must reach.
type overloadIndex struct {
	byFormal map[filing][]*Proc
	unfiled  []*Proc
}

type filing struct {
	position int
	decl     *Decl
}

// minIndexed is the number of overloads from which an index is quicker than trying each.
const minIndexed = 8

func newOverloadIndex(procs []*Proc) *overloadIndex {
	index := &overloadIndex{byFormal: map[filing][]*Proc{}}
	for _, p := range procs {
		// A declared type sets a procedure apart better than a built-in one does.
		best := filing{position: -1}
		for i, f := range p.sig.formals {
			if d := f.spec.decl(); p.sig.valid() && !f.spec.tied && (best.decl == nil || d.HasTable() && !best.decl.HasTable()) {
				best = filing{i, d}
			}
		}
		if best.decl == nil {
			index.unfiled = append(index.unfiled, p)
		} else {
			index.byFormal[best] = append(index.byFormal[best], p)
		}
	}
	return index
}

// likelyProcs returns those of a module's procedures called name that may accept the arguments, in order.
func (e *env) likelyProcs(m *Module, name string, args []Type) []*Proc {
	if len(m.procs[name]) < minIndexed || m == e.module && e.declaring {
		return m.procs[name]
	}
	key := overloads{m, name}
	if e.indexes[key] == nil {
		e.indexes[key] = newOverloadIndex(m.procs[name])
	}
	index := e.indexes[key]
	procs := slices.Clone(index.unfiled)
	for i, arg := range args {
		ancestors := e.walk(arg)
		if arg.denotes != nil {
			ancestors = append(ancestors, e.walk(*arg.denotes)...)
		}
		for _, d := range ancestors {
			procs = append(procs, index.byFormal[filing{i, d}]...)
		}
	}
	slices.SortFunc(procs, func(a, b *Proc) int { return cmp.Compare(a.order, b.order) })
	return slices.Compact(procs)
}

type overloads struct {
	module *Module
	name   string
}

// procsAccepting is visibleProcs without those that surely do not accept the arguments.
func (e *env) procsAccepting(home *Module, name string, args []Type) []*Proc {
	tiers, name := home.searchPath(name)
	return e.likelyIn(slices.Concat(tiers...), home, name, args)
}

// procsForSlot is procsAccepting for filling a table, to which an import's prefix makes no difference.
func (e *env) procsForSlot(name string, args []Type) []*Proc {
	modules := []*Module{e.module}
	for _, imp := range append(slices.Clip(e.module.imports), moduleImport{module: e.module.prelude}) {
		if !slices.Contains(modules, imp.module) {
			modules = append(modules, imp.module)
		}
	}
	return e.likelyIn(modules, e.module, name, args)
}

func (e *env) likelyIn(modules []*Module, home *Module, name string, args []Type) (procs []*Proc) {
	for _, m := range modules {
		for _, p := range e.likelyProcs(m, name, args) {
			if m == home || !p.private {
				procs = append(procs, p)
			}
		}
	}
	return procs
}
