package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// uses records what a piece of code mentions directly.
type uses struct {
	procs   []*Proc
	globals []*Global
	dists   []string // of its own type, in an initial value
	// lawCheck is one of its check-laws forms, if it has any.
	lawCheck *frontend.Node
}

func (e *env) checkGlobal(g *Global) {
	if !g.state.begin() {
		return
	}
	e.computing = append(e.computing, g.Name)
	defer func() { g.state, e.computing = finished, e.computing[:len(e.computing)-1] }()
	n := g.Form.Items[len(g.Form.Items)-1]
	in := e.inFunction(&g.uses)
	x := in.checkTwice(func(e *env) Expr { return e.value(n) })
	if x.Info().Never {
		e.diagnostics = append(e.diagnostics, &frontend.Diagnostic{Span: n.Span, Message: "this never has a value to give " + g.Name})
	}
	t := typeOfExpr(x)
	if !t.valid() {
		return
	}
	if u, ok := t.exact.(*unknown); ok && u.name == "" {
		u.name, u.ofValue = g.Name, true
	}
	if g.Variable {
		t = t.ofAnyValue()
	} else {
		t = in.heldIn(g, in.stable(t, g.Name))
	}
	g.Type, g.Value = t, &Function{Results: []Type{t}, Body: &Return{never(n.Span), x}}
}

// heldIn notes in t's value that the constant g holds it, which makes g a witness everywhere.
func (e *env) heldIn(g *Global, t Type) Type {
	switch value := t.value.(type) {
	case *unknown:
		if value.global == nil {
			value.global = g
		}
	case *art:
		if value.global == nil {
			return e.typeValue(e.objectsOf(&art{value.decl, value.args, g}))
		}
	}
	return t
}

// globalType returns the type of the constant or variable that n names.
func (e *env) globalType(n *frontend.Node, g *Global) Type {
	e.note(n, g)
	if g.state == underWay {
		// It goes straight to the module: whichever use is met first, it is the one error.
		e.diagnostics = append(e.diagnostics, &frontend.Diagnostic{
			Span: n.Span, Message: "a cycle: the value of " + g.Name + " is needed to compute " + g.Name + " itself",
			Notes: []string{strings.Join(append(e.computing[slices.Index(e.computing, g.Name):], g.Name), " uses ")},
		})
		return Type{}
	}
	e.checkGlobal(g)
	return g.Type
}

func (e *env) globalRef(span frontend.Span, g *Global, t Type) Expr {
	e.uses.globals = append(e.uses.globals, g)
	return &GlobalRef{valued(span, t), g}
}

// orderGlobals reports constants whose values need themselves, by way of procedures too, and marks
// those that the code in a table uses.
func (e *env) orderGlobals() {
	reported := map[Definition]bool{}
	onCycle := e.cyclicUses()
	for _, g := range e.globals {
		if reported[g] || !onCycle[g] {
			continue
		}
		path := e.pathTo(g, &g.uses, map[Definition]bool{})
		names := []string{g.Name}
		for _, def := range path {
			names, reported[def] = append(names, def.Head().Name), true
		}
		e.errorf(g.Span, "a cycle: the value of %s is needed to compute %[1]s itself", g.Name).
			Notes = []string{strings.Join(names, " uses ")}
	}
	e.refuseEarlyLawChecks()
	e.eachUsed(&e.tableUses, map[Definition]bool{}, func(def Definition) {
		if g, ok := def.(*Global); ok {
			_, isLiteral := g.Value.Body.(*Return).Value.(*Literal)
			g.OnDemand = !isLiteral
		}
	})
}

// cyclicUses finds the definitions that a constant uses and that use themselves, by Tarjan's algorithm.
func (e *env) cyclicUses() map[Definition]bool {
	cyclic, done, index := map[Definition]bool{}, map[Definition]bool{}, map[Definition]int{}
	var stack []Definition
	var visit func(Definition) int
	visit = func(def Definition) (low int) {
		index[def] = len(index) + 1
		low, stack = index[def], append(stack, def)
		for _, used := range e.usedBy(usesOf(def)) {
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
	for _, g := range e.globals {
		if index[g] == 0 {
			visit(g)
		}
	}
	return cyclic
}

func (e *env) usedBy(u *uses) (defs []Definition) {
	for _, g := range u.globals {
		defs = append(defs, g)
	}
	for _, p := range u.procs {
		defs = append(defs, p)
	}
	return slices.DeleteFunc(defs, func(def Definition) bool { return def.Head().Module != e.module })
}

func usesOf(def Definition) *uses {
	if g, ok := def.(*Global); ok {
		return &g.uses
	}
	return &def.(*Proc).uses
}

// pathTo returns definitions that lead from u to target, ending with it, or nil.
func (e *env) pathTo(target *Global, u *uses, seen map[Definition]bool) []Definition {
	for _, def := range e.usedBy(u) {
		if def == Definition(target) {
			return []Definition{def}
		}
		if !seen[def] {
			seen[def] = true
			if path := e.pathTo(target, usesOf(def), seen); path != nil {
				return append([]Definition{def}, path...)
			}
		}
	}
	return nil
}

func (e *env) eachUsed(u *uses, seen map[Definition]bool, visit func(Definition)) {
	for _, def := range e.usedBy(u) {
		if !seen[def] {
			seen[def] = true
			visit(def)
			e.eachUsed(usesOf(def), seen, visit)
		}
	}
}
