package sema

import (
	"slices"
	"strings"
)

// Constants and procedures form a graph of uses. A constant on a cycle is an error: (defconst a (f)), where
// f reads a. A constant that a table's code uses may be needed while another is being computed, so it is
// marked to be computed on demand.

// An initOrder follows what the module's constants and variables use.
type initOrder struct{ *context }

// orderGlobals reports constants whose values need themselves, by way of procedures too, and marks
// those that the code in a table uses.
func (o initOrder) orderGlobals() {
	reported := map[Definition]bool{}
	onCycle := o.cyclicUses()
	for _, g := range o.globals {
		if reported[g] || !onCycle[g] {
			continue
		}
		path := o.pathTo(g, &g.uses, map[Definition]bool{})
		names := []string{g.Name}
		for _, def := range path {
			names, reported[def] = append(names, def.Head().Name), true
		}
		o.errorf(g.Span, "a cycle: the value of %s is needed to compute %[1]s itself", g.Name).
			Notes = []string{strings.Join(names, " uses ")}
	}
	o.refuseEarlyLawChecks()
	o.eachUsed(&o.tableUses, map[Definition]bool{}, func(def Definition) {
		if g, ok := def.(*Global); ok {
			_, isLiteral := g.Value.Body.(*Return).Value.(*Literal)
			g.OnDemand = !isLiteral
		}
	})
}

// cyclicUses finds the definitions that a constant uses and that use themselves, by Tarjan's algorithm.
func (o initOrder) cyclicUses() map[Definition]bool {
	cyclic, done, index := map[Definition]bool{}, map[Definition]bool{}, map[Definition]int{}
	var stack []Definition
	var visit func(Definition) int
	visit = func(def Definition) (low int) {
		index[def] = len(index) + 1
		low, stack = index[def], append(stack, def)
		for _, used := range o.usedBy(usesOf(def)) {
			if index[used] == 0 {
				low = min(low, visit(used))
			} else if !done[used] {
				low = min(low, index[used])
			}
			cyclic[def] = cyclic[def] || !done[used]
		}
		for low == index[def] && !done[def] {
			done[stack[len(stack)-1]], stack = true, stack[:len(stack)-1]
		}
		return low
	}
	for _, g := range o.globals {
		if index[g] == 0 {
			visit(g)
		}
	}
	return cyclic
}

func (o initOrder) usedBy(u *uses) (defs []Definition) {
	for _, g := range u.globals {
		defs = append(defs, g)
	}
	for _, p := range u.procs {
		defs = append(defs, p)
	}
	return slices.DeleteFunc(defs, func(def Definition) bool { return def.Head().Module != o.module })
}

func usesOf(def Definition) *uses {
	if g, ok := def.(*Global); ok {
		return &g.uses
	}
	return &def.(*Proc).uses
}

// pathTo returns definitions that lead from u to target, ending with it, or nil.
func (o initOrder) pathTo(target *Global, u *uses, seen map[Definition]bool) []Definition {
	for _, def := range o.usedBy(u) {
		if def == Definition(target) {
			return []Definition{def}
		}
		if !seen[def] {
			seen[def] = true
			if path := o.pathTo(target, usesOf(def), seen); path != nil {
				return append([]Definition{def}, path...)
			}
		}
	}
	return nil
}

func (o initOrder) eachUsed(u *uses, seen map[Definition]bool, visit func(Definition)) {
	for _, def := range o.usedBy(u) {
		if !seen[def] {
			seen[def] = true
			visit(def)
			o.eachUsed(usesOf(def), seen, visit)
		}
	}
}

// refuseEarlyLawChecks reports a check-laws that would run before the module's laws are recorded, and so pass them over.
func (o initOrder) refuseEarlyLawChecks() {
	if len(o.laws) == 0 {
		return
	}
	seen := map[Definition]bool{}
	for _, g := range o.globals {
		o.eachUsed(&uses{globals: []*Global{g}}, seen, func(def Definition) {
			if form := usesOf(def).lawCheck; form != nil {
				o.errorf(form.Span, "check-laws cannot be used to compute %s: the module's laws are not in force until its constants and variables are set", g.Name).
					Help = "check the laws in main or in a deftest"
			}
		})
	}
}
