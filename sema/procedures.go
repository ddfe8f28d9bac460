package sema

import (
	"maps"
	"slices"
)

// Procedures returns those that the module's source defines, primitives included, in order of name.
func (m *Module) Procedures() (procs []*Proc) {
	for _, name := range slices.Sorted(maps.Keys(m.procs)) {
		procs = append(procs, m.procs[name]...)
	}
	return procs
}
