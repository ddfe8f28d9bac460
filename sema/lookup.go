package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// home returns the module whose definitions the name n refers to. For a name in a macro's
// template that is where the macro was defined.
func (c *checker) home(n *frontend.Node) *Module {
	if x := n.Span.Expansion; x != nil {
		return x.Macro.Home.(*Module)
	}
	return c.module
}

// searchPath returns the modules in which to look for a name, in tiers that hide the ones after
// them, and the name without any prefix.
func (m *Module) searchPath(name string) (tiers [][]*Module, bare string) {
	prefix, bare, qualified := strings.Cut(name, ".")
	if !qualified {
		prefix, bare = "", name
	}
	var imported []*Module
	for _, imp := range m.imports {
		if imp.prefix == prefix {
			imported = append(imported, imp.module)
		}
	}
	switch {
	case qualified:
		return [][]*Module{imported}, bare
	case m == m.prelude:
		return [][]*Module{{m}}, bare
	}
	return [][]*Module{{m}, imported, {m.prelude}}, bare
}

// find returns the visible definition that n names in one of a module's tables. If there are two,
// it reports that, and returns the first.
func find[D Definition](e *env, n *frontend.Node, table func(*Module) map[string]D) (def D, ok bool) {
	home := e.home(n)
	tiers, name := home.searchPath(n.Text)
	for _, tier := range tiers {
		for _, m := range tier {
			found, has := table(m)[name]
			switch {
			case !has || m != home && found.Head().private:
			case ok:
				e.errorf(n.Span, "%s is ambiguous: both %s and %s define it", n, def.Head().Module.Path, m.Path).
					Help = "import one of them with as:"
			default:
				def, ok = found, true
			}
		}
		if ok {
			break
		}
	}
	return def, ok
}

func typeTable(m *Module) map[string]typeDef   { return m.types }
func globalTable(m *Module) map[string]*Global { return m.globals }

// visibleNames lists the names in one of the tables, as the code at n would write them.
func visibleNames[V any](e *env, n *frontend.Node, table func(*Module) map[string]V) []string {
	home := e.home(n)
	names := slices.AppendSeq(slices.Collect(maps.Keys(table(home))), maps.Keys(table(home.prelude)))
	for _, imp := range home.imports {
		for name := range table(imp.module) {
			names = append(names, strings.TrimPrefix(imp.prefix+"."+name, "."))
		}
	}
	return names
}

// explainHidden tells of a definition that exists but cannot be named as n names it.
func explainHidden[V any](e *env, d *frontend.Diagnostic, n *frontend.Node, table func(*Module) map[string]V, private func(V) bool) bool {
	prefix, name, qualified := strings.Cut(n.Text, ".")
	if !qualified {
		prefix, name = "", n.Text
	}
	knownPrefix := !qualified
	for _, imp := range e.home(n).imports {
		knownPrefix = knownPrefix || imp.prefix == prefix
		switch def, ok := table(imp.module)[name]; {
		case !ok:
		case private(def):
			d.Help = name + " is private to the module " + imp.module.Name
			return true
		case imp.prefix != prefix:
			d.Help = "its module is imported so that the name is " + strings.TrimPrefix(imp.prefix+"."+name, ".")
			return true
		}
	}
	if !knownPrefix {
		d.Help = "no module is imported as: " + prefix
	}
	return !knownPrefix
}

// explainUnimported tells of a word that an import would supply.
func (e *env) explainUnimported(d *frontend.Diagnostic, word string) bool {
	if e.config.Offering == nil || e.quiet {
		return false
	}
	module := e.config.Offering(word)
	if module != "" {
		d.Help = "add (import " + module + "), which has " + word
	}
	return module != ""
}

func isPrivate[D Definition](def D) bool { return def.Head().private }

// findType returns the type or subdomain that n names, or reports that there is none.
func (e *env) findType(n *frontend.Node) typeDef {
	if n.Kind != frontend.TypeName {
		d := e.errorf(n.Span, "expected the name of a type in angle brackets, not %s", sourceText(n.Span))
		if _, ok := find(e, n, typeTable); ok {
			d.Help = "write <" + n.Text + ">"
		}
		return nil
	}
	if def, ok := find(e, n, typeTable); ok {
		e.note(n, def)
		return def
	}
	if !e.unusable[n.Text] {
		d := e.errorf(n.Span, "unknown type <%s>", n.Text)
		if other, ok := goTypeNames[n.Text]; ok {
			d.Help = "in NEWSPEAK this is " + other
		} else if !explainHidden(e, d, n, typeTable, isPrivate) && !e.explainUnimported(d, "<"+n.Text+">") {
			suggest(d, n.Text, visibleNames(e, n, typeTable), "<%s>")
		}
	}
	return nil
}

// findDecl is findType where a subdomain will not do.
func (e *env) findDecl(n *frontend.Node) *Decl {
	def := e.findType(n)
	if s, ok := def.(*Subdomain); ok {
		e.errorf(n.Span, "%v is a subdomain, which cannot stand here: its members have the type of its base", s)
	}
	d, _ := def.(*Decl)
	return d
}

// findMacro returns the macro that n names, unless a nearer module has a procedure of that name.
func (e *env) findMacro(n *frontend.Node) *frontend.Macro {
	tiers, name := e.home(n).searchPath(n.Text)
	for _, tier := range tiers {
		for _, m := range tier {
			if macro := m.macros[name]; macro != nil && (!macro.Private || m == e.home(n)) {
				return macro
			}
		}
		if slices.ContainsFunc(tier, func(m *Module) bool { return len(m.procs[name]) > 0 || m.slotNames[name] }) {
			break
		}
	}
	return nil
}

// expand expands one use of a macro, once: the checker tells variables apart by their nodes.
func (e *env) expand(use *frontend.Node, macro *frontend.Macro) *frontend.Node {
	e.note(use.Items[0], macro)
	expanded, ok := e.expansions[use]
	if !ok {
		var errors frontend.Diagnostics
		expanded, errors = e.config.Expander.Expand(macro, use)
		e.diagnostics = append(e.diagnostics, errors...)
		e.expansions[use] = expanded
	}
	return expanded
}

// visibleProcs returns the procedures that a name can mean in the module home.
func visibleProcs(home *Module, name string) (procs []*Proc) {
	tiers, name := home.searchPath(name)
	for _, m := range slices.Concat(tiers...) {
		for _, p := range m.procs[name] {
			if m == home || !p.private {
				procs = append(procs, p)
			}
		}
	}
	return procs
}

// hasProc reports whether visibleProcs would give any.
func hasProc(home *Module, name string) bool {
	tiers, name := home.searchPath(name)
	return slices.ContainsFunc(slices.Concat(tiers...), func(m *Module) bool {
		return slices.ContainsFunc(m.procs[name], func(p *Proc) bool { return m == home || !p.private })
	})
}
