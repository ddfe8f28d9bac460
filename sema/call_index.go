package sema

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file narrows the candidates of a call before any is tried. A name such as + may have thousands
// of overloads in a large program, and trying each would make checking quadratic.

// An overloadIndex finds the few procedures of one name that a call can mean, among any number.
// Each is filed under the declared type of one of its formals, which the argument must reach.
type overloadIndex struct {
	byFormal  map[indexKey][]*Proc
	unindexed []*Proc
}

type indexKey struct {
	position int
	decl     *Decl
}

// minIndexed is the number of overloads from which an index is quicker than trying each.
const minIndexed = 8

func newOverloadIndex(procs []*Proc) *overloadIndex {
	index := &overloadIndex{byFormal: map[indexKey][]*Proc{}}
	for _, p := range procs {
		// A declared type sets a procedure apart better than a built-in one does.
		best := indexKey{position: -1}
		for i, f := range p.sig.Formals {
			if d := f.Spec.Declared(); p.sig.Valid() && !f.Spec.Tied && (best.decl == nil || d.HasTable() && !best.decl.HasTable()) {
				best = indexKey{i, declOf(d)}
			}
		}
		if best.decl == nil {
			index.unindexed = append(index.unindexed, p)
		} else {
			index.byFormal[best] = append(index.byFormal[best], p)
		}
	}
	return index
}

// indexedProcs returns those of a module's procedures called name that may accept the arguments, in order.
func (o overloadResolver) indexedProcs(m *Module, name string, args []solver.Type) []*Proc {
	if len(m.procs[name]) < minIndexed || m == o.module && o.declaring {
		return m.procs[name]
	}
	key := overloadSet{m, name}
	if o.overloadIndexes[key] == nil {
		o.overloadIndexes[key] = newOverloadIndex(m.procs[name])
	}
	index := o.overloadIndexes[key]
	procs := slices.Clone(index.unindexed)
	for i, arg := range args {
		ancestors := o.solver.Ancestry(arg)
		if arg.Denotes != nil {
			ancestors = append(ancestors, o.solver.Ancestry(*arg.Denotes)...)
		}
		for _, d := range ancestors {
			procs = append(procs, index.byFormal[indexKey{i, declOf(d)}]...)
		}
	}
	slices.SortFunc(procs, func(a, b *Proc) int { return cmp.Compare(a.order, b.order) })
	return slices.Compact(procs)
}

type overloadSet struct {
	module *Module
	name   string
}

// procsAccepting is visibleProcs without those that surely do not accept the arguments.
func (o overloadResolver) procsAccepting(home *Module, name string, args []solver.Type) []*Proc {
	tiers, name := home.searchPath(name)
	return o.indexedProcsIn(slices.Concat(tiers...), home, name, args)
}

// procsForSlot is procsAccepting for filling a table, to which an import's prefix makes no difference.
func (o overloadResolver) procsForSlot(name string, args []solver.Type) []*Proc {
	modules := []*Module{o.module}
	for _, imp := range append(slices.Clip(o.module.imports), moduleImport{module: o.module.prelude}) {
		if !slices.Contains(modules, imp.module) {
			modules = append(modules, imp.module)
		}
	}
	return o.indexedProcsIn(modules, o.module, name, args)
}

func (o overloadResolver) indexedProcsIn(modules []*Module, home *Module, name string, args []solver.Type) (procs []*Proc) {
	for _, m := range modules {
		for _, p := range o.indexedProcs(m, name, args) {
			if (m == home || !p.private) && !p.isLate() {
				procs = append(procs, p)
			}
		}
	}
	return procs
}
