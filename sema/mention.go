package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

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
			for _, p := range m.surroundings().fillersOf(call) {
				add(p)
			}
			add(call.member)
		}
	}
	return symbols
}

// fillersOf returns the procedures that a call of a slot may run, if its table is known.
func (e *env) fillersOf(call resolvedCall) (procs []*Proc) {
	root := call.view.root
	if d, closed := closedDecl(e.resolve(call.args[call.member.selector].exact)); !closed || d != root.subject() {
		return nil
	}
	if fill := root.fills[seenThrough(call.view)[call.member.index]]; fill != nil {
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
	named := visibleSymbols(m.checker.home(m.callee), func(name string) bool { return name == m.callee.Text })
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
	e := m.surroundings()
	for _, v := range m.variables() {
		s := symbolOf(v)
		if v.typ.valid() {
			s.Signature = e.describeType(v.typ)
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

// surroundings returns an env that knows what was known at the mention, and reports nothing.
func (m *Mention) surroundings() *env {
	e := m.checker.topLevel().silent()
	e.scope, e.facts, e.decl = slices.Clip(m.scope), m.facts, m.decl
	return e
}

// variables returns those that could be named at the mention, innermost first.
func (m *Mention) variables() (visible []*variable) {
	e := m.surroundings()
	for _, v := range slices.Backward(m.scope) {
		if n := v.name; n != nil && n.Kind == frontend.Name && !n.Is("_") && n.Span.Source != nil &&
			n.Span.Expansion == m.Span.Expansion && e.lookup(n) == v {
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
	e := m.surroundings()
	for _, t := range m.types {
		if !t.valid() || t.Decl() == nil {
			return nil
		}
		values = append(values, m.knowledgeOf(e, e.refined(t)))
	}
	return values
}

func (m *Mention) knowledgeOf(e *env, t Type) Knowledge {
	k := Knowledge{Declared: e.describeType(t)}
	if t.denotes != nil && t.denotes.valid() && t.denotes.Decl() != nil {
		k.Objects = new(m.knowledgeOf(e, e.refined(*t.denotes)))
		return k
	}
	for _, v := range t.views[1:] {
		if d := v.decl(); d.Bases == nil && !t.Decl().restricts(d) && !slices.Contains(k.Also, d.String()) {
			k.Also = append(k.Also, d.String())
		}
	}
	exact := e.resolve(t.exact)
	nameless := mentions(exact, func(part term) bool { u, ok := part.(*unknown); return ok && u.name == "" })
	if text := describe(exact); !nameless && !(m.isVariable() && (text == "~"+m.Name || text == m.Name)) {
		k.Exact = text
	}
	if _, isNamed := exact.(named); isNamed {
		return k // its name says all
	}
	for _, v := range slices.Backward(m.variables()) {
		if v.declared == nil && v.typ.valid() && e.same(v.typ.exact, exact) && !(m.isVariable() && v.name.Text == m.Name) {
			k.Sharing = append(k.Sharing, v.name.Text)
		}
	}
	return k
}
