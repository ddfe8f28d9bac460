package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
)

// A name is looked for in three tiers, of which the first to have it hides the rest: the module, its
// imports without a prefix, and the prelude. With (import algebra as: alg), the name alg.gcd is looked
// for in that import alone. Procedures are the exception: all tiers take part in overload resolution,
// but for the late primitives, which are tried only when nothing else applies.
//
// Macros are hygienic. A name from a template is looked for in the module that defines the macro.

// A nameResolver finds the definition that a name means in a context.
type nameResolver struct{ *context }

func (cx *context) names() nameResolver { return nameResolver{cx} }

// home returns the module whose definitions the name n refers to. For a name in a macro's
// template that is where the macro was defined.
func (u *unit) home(n *frontend.Node) *Module {
	if x := n.Span.Expansion; x != nil {
		return x.Macro.Home.(*Module)
	}
	return u.module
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
func find[D Definition](nr nameResolver, n *frontend.Node, table func(*Module) map[string]D) (def D, ok bool) {
	home := nr.home(n)
	tiers, name := home.searchPath(n.Text)
	for _, tier := range tiers {
		for _, m := range tier {
			found, has := table(m)[name]
			switch {
			case !has || m != home && found.Head().private:
			case ok:
				nr.errorf(n.Span, "%s is ambiguous: both %s and %s define it", n, def.Head().Module.Path, m.Path).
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

// findType returns the type or subdomain that n names, or reports that there is none.
func (nr nameResolver) findType(n *frontend.Node) typeDef {
	if n.Kind != frontend.TypeName {
		d := nr.errorf(n.Span, "expected the name of a type in angle brackets, not %s", explain.Source(n.Span))
		if _, ok := find(nr, n, typeTable); ok {
			d.Help = "write <" + n.Text + ">"
		}
		return nil
	}
	if def, ok := find(nr, n, typeTable); ok {
		nr.note(n, def)
		return def
	}
	if !nr.unusable[n.Text] {
		d := nr.errorf(n.Span, "unknown type <%s>", n.Text)
		if other, ok := goTypeNames[n.Text]; ok {
			d.Help = "in NEWSPEAK this is " + other
		} else if !explainHidden(nr, d, n, typeTable, isPrivate) && !nr.suggestImport(d, "<"+n.Text+">") {
			suggest(d, n.Text, visibleNames(nr, n, typeTable), "<%s>")
		}
	}
	return nil
}

// findDecl is findType where a subdomain will not do.
func (nr nameResolver) findDecl(n *frontend.Node) *Decl {
	def := nr.findType(n)
	if s, ok := def.(*Subdomain); ok {
		nr.errorf(n.Span, "%v is a subdomain, which cannot stand here: its members have the type of its base", s)
	}
	d, _ := def.(*Decl)
	return d
}

// findMacro returns the macro that n names, unless a nearer module has a procedure of that name.
func (nr nameResolver) findMacro(n *frontend.Node) *frontend.Macro {
	tiers, name := nr.home(n).searchPath(n.Text)
	for _, tier := range tiers {
		for _, m := range tier {
			if macro := m.macros[name]; macro != nil && (!macro.Private || m == nr.home(n)) {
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
func (nr nameResolver) expand(use *frontend.Node, macro *frontend.Macro) *frontend.Node {
	nr.note(use.Items[0], macro)
	expanded, ok := nr.expansions[use]
	if !ok {
		var errors frontend.Diagnostics
		expanded, errors = nr.config.Expander.Expand(macro, use)
		nr.diagnostics = append(nr.diagnostics, errors...)
		nr.expansions[use] = expanded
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

// hasProc reports whether visibleProcs would give any, leaving late primitives aside.
func hasProc(home *Module, name string) bool {
	tiers, name := home.searchPath(name)
	return slices.ContainsFunc(slices.Concat(tiers...), func(m *Module) bool {
		return slices.ContainsFunc(m.procs[name], func(p *Proc) bool { return (m == home || !p.private) && !p.isLate() })
	})
}

// mayName reports whether anything that can be called has the name.
func (nr nameResolver) mayName(head *frontend.Node) bool {
	return hasProc(nr.home(head), head.Text) || hasProc(nr.module, head.Text) || nr.isSlotName(head) || nr.namesLateProc(head)
}

// namesLateProc reports whether a late primitive has the name, and no constant or variable of a module does.
func (nr nameResolver) namesLateProc(head *frontend.Node) bool {
	if len(nr.lateProcs(head.Text)) == 0 {
		return false
	}
	_, isGlobal := find(nr.silent().names(), head, globalTable)
	return !isGlobal
}

// isSlotName reports whether some type in sight may have a functional parameter of that name.
func (nr nameResolver) isSlotName(head *frontend.Node) bool {
	var has func(m *Module) bool
	seen := map[*Module]bool{}
	has = func(m *Module) bool {
		if seen[m] {
			return false
		}
		seen[m] = true
		return m.slotNames[head.Text[strings.LastIndex(head.Text, ".")+1:]] || slices.ContainsFunc(m.imports, func(imp moduleImport) bool { return has(imp.module) })
	}
	return has(nr.module) || has(nr.module.prelude)
}

// checkOpen checks that the code at n may use the given field of a value declared as d.
func (nr nameResolver) checkOpen(n *frontend.Node, d *Decl, owner *Decl, what string) bool {
	home := nr.home(n)
	if owner.Module == home || owner.Module == home.prelude {
		return true
	}
	for inspected := range home.inspected {
		if d.Restricts(inspected) && inspected.Restricts(owner) {
			return true
		}
	}
	diagnostic := nr.errorf(n.NameSpan(), "%s of %v is closed outside the module %s", what, d, owner.Module.Name)
	diagnostic.Help = "add (inspect " + owner.String() + ") to depend on its representation"
	if owner.declared.sealed {
		diagnostic.Help = owner.String() + " is sealed, so use the procedures of its module"
	}
	return false
}

// reservedForms cannot be defined by a program. Every other form gives way to a procedure of its
// name and arity, so a program keeps its meaning when the language gains a form.
var reservedForms = map[string]bool{
	"if": true, "and": true, "or": true, "progn": true, "bind": true, "setq": true, "values": true,
	"do": true, "return": true, "return-from-do": true, "new": true, "art": true, "dist": true,
	"fcn": true, "widen-view": true, "narrow-view": true, "is?": true,
}

// exportForms give way to a macro of their name and, at a top level, to whatever else can be called.
var exportForms = []string{"export", "export-type"}

var definingForms = append(strings.Fields("deftype defproc defgo defconst defvar defsubdomain defmacro deflaw deftest extend import inspect"), exportForms...)

// lateProcs returns the primitives called name that the first release lacked. They are tried
// only when nothing else applies.
func (nr nameResolver) lateProcs(name string) (procs []*Proc) {
	for _, p := range nr.module.prelude.procs[name] {
		if p.isLate() {
			procs = append(procs, p)
		}
	}
	return procs
}
