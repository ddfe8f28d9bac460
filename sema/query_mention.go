package sema

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file answers an editor's questions about one name, from the scope and facts that the index kept there.

// Symbols returns what the name means. For a call that is what it resolves to: a procedure, or a
// slot. If the exact type that selects the slot is known, the procedures that fill it come first.
func (m *Mention) Symbols() (symbols []Symbol) {
	add := func(meant any) {
		s := symbolOf(meant)
		if !slices.ContainsFunc(symbols, func(other Symbol) bool { return other.Span == s.Span }) {
			symbols = append(symbols, s)
		}
	}
	for _, meant := range m.meant {
		switch call, isCall := meant.(resolvedCall); {
		case !isCall:
			add(meant)
		case call.proc != nil:
			add(call.proc)
		default:
			for _, p := range fillersOf(m.solver, call) {
				add(p)
			}
			add(call.member)
		}
	}
	return symbols
}

// fillersOf returns the procedures that a call of a slot may run, if its table is known.
func fillersOf(s *solver.Solver, call resolvedCall) (procs []*Proc) {
	root := call.view.Root
	if d, closed := solver.HeadOf(s.Resolve(call.args[call.member.selector].Exact)); !closed || d != declOf(root).subject().nominal {
		return nil
	}
	member := call.member
	for _, edge := range slices.Backward(call.view.Path()) {
		member = edgeOf(edge).Members[member.index]
	}
	if fill := declOf(root).filled.fills[member]; fill != nil {
		for _, choice := range fill.Choices {
			procs = append(procs, choice.proc)
		}
	}
	return procs
}

// Candidates returns, for a call that an error has kept from being resolved, all that has its name.
func (m *Mention) Candidates() []Symbol {
	if m.callee == nil || len(m.meant) > 0 {
		return nil
	}
	named := visibleSymbols(m.unit.home(m.callee), func(name string) bool { return name == m.callee.Text })
	return slices.DeleteFunc(named, func(s Symbol) bool { return s.Kind != ProcSymbol && s.Kind != SlotSymbol })
}

// Choices returns what could stand in place of the name. closed is set if nothing else can, as
// after a colon; otherwise these are the variables and parameters in scope, innermost first.
func (m *Mention) Choices() (choices []Symbol, closed bool) {
	if m.among != nil {
		for _, choice := range m.among {
			choices = append(choices, symbolOf(choice))
		}
		return choices, true
	}
	cx := m.context()
	for _, v := range m.variables() {
		s := symbolOf(v)
		if v.typ.Valid() {
			s.Signature = explain.Type(cx.solver, v.typ)
		}
		choices = append(choices, s)
	}
	if m.decl != nil {
		for _, p := range m.decl.subject().Params {
			choices = append(choices, symbolOf(p))
		}
	}
	return choices, false
}

// context returns one that knows what was known at the mention, and reports nothing.
func (m *Mention) context() *context {
	cx := m.unit.topLevel().silent()
	cx.scope, cx.solver, cx.decl = slices.Clip(m.scope), m.solver, m.decl
	return cx
}

// variables returns those that could be named at the mention, innermost first.
func (m *Mention) variables() (visible []*variable) {
	cx := m.context()
	for _, v := range slices.Backward(m.scope) {
		if n := v.name; n != nil && n.Kind == frontend.Name && !n.Is("_") && n.Span.Source != nil &&
			n.Span.Expansion == m.Span.Expansion && cx.lookup(n) == v {
			visible = append(visible, v)
		}
	}
	return visible
}

// A Knowledge is what the checker knows of one value at one place, in the words of NEWSPEAK.
type Knowledge struct {
	Declared string
	// Exact is the exact type, if there is a way to write it other than as that of this very value.
	Exact string
	// Also lists further types that a test or a condition shows it to restrict.
	Also []string
	// Sharing lists the variables in scope that are sure to have the same exact type.
	Sharing []string
	// Objects is set if the value is a type, and is about the objects of that type.
	Objects *Knowledge
}

// Values returns what is known of each value of the expression. It is empty after an error.
func (m *Mention) Values() (values []Knowledge) {
	cx := m.context()
	for _, t := range knownTypes(m.types) {
		if !t.Valid() || t.Declared() == nil {
			return nil
		}
		values = append(values, m.knowledgeOf(cx, cx.solver.Refined(t)))
	}
	return values
}

func (m *Mention) knowledgeOf(cx *context, t solver.Type) Knowledge {
	k := Knowledge{Declared: explain.Type(cx.solver, t)}
	if t.Denotes != nil && t.Denotes.Valid() && t.Denotes.Declared() != nil {
		k.Objects = new(m.knowledgeOf(cx, cx.solver.Refined(*t.Denotes)))
		return k
	}
	for _, v := range t.Views[1:] {
		if d := v.Target(); declOf(d).Bases == nil && !t.Declared().Restricts(d) && !slices.Contains(k.Also, d.String()) {
			k.Also = append(k.Also, d.String())
		}
	}
	exact := cx.solver.Resolve(t.Exact)
	nameless := solver.Mentions(exact, func(part solver.Term) bool { u, ok := part.(*solver.Unknown); return ok && u.Name == "" })
	if text := solver.Describe(exact); !nameless && !(m.isVariable() && (text == "~"+m.Name || text == m.Name)) {
		k.Exact = text
	}
	if _, isNamed := exact.(solver.Named); isNamed {
		return k // its name says all
	}
	for _, v := range slices.Backward(m.variables()) {
		if v.declared == nil && v.typ.Valid() && cx.solver.Same(v.typ.Exact, exact) && !(m.isVariable() && v.name.Text == m.Name) {
			k.Sharing = append(k.Sharing, v.name.Text)
		}
	}
	return k
}

// Visible returns what code in the module can name anywhere, each under the name that it would write.
// Procedures of one name are all there.
func (x *Index) Visible() []Symbol {
	if x.unit == nil {
		return nil
	}
	return visibleSymbols(x.unit.module, func(string) bool { return true })
}

func visibleSymbols(home *Module, wanted func(name string) bool) (symbols []Symbol) {
	sources := append([]moduleImport{{module: home}}, home.imports...)
	if home != home.prelude {
		sources = append(sources, moduleImport{module: home.prelude})
	}
	for _, from := range sources {
		m := from.module
		add := func(name string, private bool, meant any) {
			if from.prefix != "" {
				name = from.prefix + "." + name
			}
			if (!private || m == home) && wanted(name) {
				s := symbolOf(meant)
				s.Name = name
				symbols = append(symbols, s)
			}
		}
		for _, name := range slices.Sorted(maps.Keys(m.types)) {
			add(name, m.types[name].Head().private, m.types[name])
			if d, ok := m.types[name].(*Decl); ok {
				for _, member := range d.Members {
					inherited := slices.ContainsFunc(member.sources, func(s memberSource) bool { return s.member.Name == member.Name })
					if member.Shape != nil && !inherited {
						add(member.Name, d.private, member)
					}
				}
			}
		}
		for name, procs := range m.procs {
			for _, p := range procs {
				add(name, p.private, p)
			}
		}
		for name, g := range m.globals {
			add(name, g.private, g)
		}
		for name, macro := range m.macros {
			add(name, macro.Private, macro)
		}
	}
	return symbols
}
