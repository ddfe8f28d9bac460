package sema

import (
	"slices"
	"strings"
)

// An initOrder follows what the module's constants and variables use.
type initOrder struct{ *context }

// orderGlobals reports constants whose values need themselves, by way of procedures too, and marks
// those that the code in a table uses.
func (io initOrder) orderGlobals() {
	reported := map[Definition]bool{}
	onCycle := io.cyclicUses()
	for _, g := range io.globals {
		if reported[g] || !onCycle[g] {
			continue
		}
		path := io.pathTo(g, &g.uses, map[Definition]bool{})
		names := []string{g.Name}
		for _, def := range path {
			names, reported[def] = append(names, def.Head().Name), true
		}
		io.errorf(g.Span, "a cycle: the value of %s is needed to compute %[1]s itself", g.Name).
			Notes = []string{strings.Join(names, " uses ")}
	}
	io.refuseEarlyLawChecks()
	io.eachUsed(&io.tableUses, map[Definition]bool{}, func(def Definition) {
		if g, ok := def.(*Global); ok {
			_, isLiteral := g.Value.Body.(*Return).Value.(*Literal)
			g.OnDemand = !isLiteral
		}
	})
}

// cyclicUses finds the definitions that a constant uses and that use themselves, by Tarjan's algorithm.
func (io initOrder) cyclicUses() map[Definition]bool {
	cyclic, done, index := map[Definition]bool{}, map[Definition]bool{}, map[Definition]int{}
	var stack []Definition
	var visit func(Definition) int
	visit = func(def Definition) (low int) {
		index[def] = len(index) + 1
		low, stack = index[def], append(stack, def)
		for _, used := range io.usedBy(usesOf(def)) {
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
	for _, g := range io.globals {
		if index[g] == 0 {
			visit(g)
		}
	}
	return cyclic
}

func (io initOrder) usedBy(u *uses) (defs []Definition) {
	for _, g := range u.globals {
		defs = append(defs, g)
	}
	for _, p := range u.procs {
		defs = append(defs, p)
	}
	return slices.DeleteFunc(defs, func(def Definition) bool { return def.Head().Module != io.module })
}

func usesOf(def Definition) *uses {
	if g, ok := def.(*Global); ok {
		return &g.uses
	}
	return &def.(*Proc).uses
}

// pathTo returns definitions that lead from u to target, ending with it, or nil.
func (io initOrder) pathTo(target *Global, u *uses, seen map[Definition]bool) []Definition {
	for _, def := range io.usedBy(u) {
		if def == Definition(target) {
			return []Definition{def}
		}
		if !seen[def] {
			seen[def] = true
			if path := io.pathTo(target, usesOf(def), seen); path != nil {
				return append([]Definition{def}, path...)
			}
		}
	}
	return nil
}

func (io initOrder) eachUsed(u *uses, seen map[Definition]bool, visit func(Definition)) {
	for _, def := range io.usedBy(u) {
		if !seen[def] {
			seen[def] = true
			visit(def)
			io.eachUsed(usesOf(def), seen, visit)
		}
	}
}

// refuseEarlyLawChecks reports a check-laws that would run before the module's laws are recorded, and so pass them over.
func (io initOrder) refuseEarlyLawChecks() {
	if len(io.laws) == 0 {
		return
	}
	seen := map[Definition]bool{}
	for _, g := range io.globals {
		io.eachUsed(&uses{globals: []*Global{g}}, seen, func(def Definition) {
			if form := usesOf(def).lawCheck; form != nil {
				io.errorf(form.Span, "check-laws cannot be used to compute %s: the module's laws are not in force until its constants and variables are set", g.Name).
					Help = "check the laws in main or in a deftest"
			}
		})
	}
}
