package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file finds which private definitions can be unexported in Go, by a closure over what the public
// ones mention. A private type in the signature of a public procedure must stay exported.

// markInternal finds the private definitions that no other package can need. An importer's Go
// must be able to name whatever a public signature, type, constant or macro mentions.
func markInternal(cx *context) {
	named := map[string][]Definition{}
	var reached []*frontend.Node
	for _, file := range cx.module.Files {
		for _, def := range file.Definitions {
			h := def.Head()
			h.Internal = h.private
			if h.private {
				named[h.Name] = append(named[h.Name], def)
			} else {
				reached = append(reached, interfaceOf(def)...)
			}
		}
		for _, form := range file.Syntax.Forms {
			if form.Head() == "extend" {
				reached = append(reached, form)
			}
		}
	}
	hiddenMacros := map[string]*frontend.Node{}
	for name, macro := range cx.module.macros {
		if macro.Private {
			hiddenMacros[name] = macro.Form
		} else {
			reached = append(reached, macro.Form)
		}
	}
	expose := func(name string, macro bool) {
		if form := hiddenMacros[name]; form != nil && macro {
			delete(hiddenMacros, name)
			reached = append(reached, form)
		}
		for _, def := range named[name] {
			if _, isProc := def.(*Proc); def.Head().Internal && (macro || !isProc) {
				def.Head().Internal = false
				reached = append(reached, interfaceOf(def)...)
			}
		}
	}
	for _, g := range cx.globals {
		if !g.private {
			eachDeclIn(cx, g.Type.known, func(d *Decl) { expose(d.Name, false) })
		}
	}
	for i := 0; i < len(reached); i++ {
		anyNode(reached[i], func(n *frontend.Node) bool {
			if n.Kind == frontend.Name || n.Kind == frontend.TypeName {
				expose(n.Text, reached[i].Head() == "defmacro")
			}
			return false
		})
	}
}

// interfaceOf returns the parts of a definition that its users depend on.
func interfaceOf(def Definition) []*frontend.Node {
	switch def := def.(type) {
	case *Proc:
		if def.Form != nil {
			return []*frontend.Node{def.formals, def.result}
		}
	case *Decl, *Subdomain, *Global:
		if form := def.Head().Form; form != nil {
			return []*frontend.Node{form}
		}
	}
	return nil
}

// eachDeclIn calls visit for each type that t mentions.
func eachDeclIn(cx *context, t solver.Type, visit func(*Decl)) {
	note := func(t solver.Term) bool {
		for _, s := range cx.solver.OwnBounds(t) {
			visit(declOf(s.Bound))
		}
		return false
	}
	solver.Mentions(t.Exact, note)
	solver.Mentions(t.Value, note)
}
