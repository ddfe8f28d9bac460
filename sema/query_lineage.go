package sema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file finds under which conditions a type has each of its ancestors, for the reference. A derivation
// is the type or one of its extensions, with the conditions that it needs. Where one derivation's conditions
// imply another's, only the weaker is shown: <Poly> is a <UFD> when r is one, and that r may be a <Field> goes
// unsaid.
//
// It and query_operations.go take a module without errors, and may not be called from two goroutines at once.

// A Requirement is a test on the parameters of the type Of, written in NEWSPEAK.
type Requirement struct {
	Test string
	Of   *Decl
}

// A Proviso says when something holds: whenever all the requirements of any one entry do.
// It is nil for what always holds.
type Proviso [][]Requirement

// A Renaming is the name To that a view has for an ancestor's member From.
type Renaming struct{ From, To string }

// A Restriction is one entry of a restricts clause, in a deftype or an extend.
type Restriction struct {
	Decl     *Decl
	When     Proviso
	Settings []*frontend.Node // each (parameter value) or (name new-name)
	Module   *Module          // where the entry is written
}

// Parents returns the parents of d, with those that it gains by the extensions that m can see.
func (m *Module) Parents(d *Decl) (parents []Restriction) {
	add := func(from *Decl) {
		for _, edge := range from.Parents {
			parent := Restriction{Decl: edge.Parent, Module: from.Module}
			if test := from.declared.syntax.condition; test != nil {
				parent.When = Proviso{{{test.String(), d}}}
			}
			for i := 1; edge.clause != nil && i < len(edge.clause.Items) && edge.clause.Items[i].Kind == frontend.List; i++ {
				parent.Settings = append(parent.Settings, edge.clause.Items[i])
			}
			parents = append(parents, parent)
		}
	}
	add(d)
	for _, x := range m.extensions {
		if x.subject() == d {
			add(x)
		}
	}
	return parents
}

// A lineage holds the derivations in which a type comes by its ancestors.
type lineage struct {
	*context
	of          *Decl
	derivations []derivation // the type itself first
	known       map[*Decl][]derivation
	views       map[[2]*Decl][][]*Member
}

// A derivation is the type, or an extension that it may have.
type derivation struct {
	root  *Decl
	needs []*Decl // the extensions whose conditions must hold, and are not known to
}

func (m *Module) lineageOf(d *Decl) *lineage {
	l := &lineage{context: m.unit.topLevel().silent(), of: d, derivations: []derivation{{root: d}},
		known: map[*Decl][]derivation{}, views: map[[2]*Decl][][]*Member{}}
	for _, x := range m.extensions {
		i := slices.IndexFunc(l.derivations, func(w derivation) bool { return w.root.Restricts(x.subject()) })
		if i < 0 {
			continue
		}
		switch needs := l.derivations[i].needs; l.solver.HasExtension(x.nominal, d.nominal.Self) {
		case solver.Holds:
			l.derivations = append(l.derivations, derivation{x, needs})
		case solver.Undecided:
			l.derivations = append(l.derivations, derivation{x, append(slices.Clip(needs), x)})
		}
	}
	return l
}

// objects returns the type of the objects that have w.
func (l *lineage) objects(w derivation) solver.Type {
	t := l.of.nominal.SelfType()
	for _, x := range w.needs {
		t.Views = append(t.Views, solver.View{Root: x.nominal})
	}
	if w.root != l.of && !slices.Contains(w.needs, w.root) {
		t.Views = append(t.Views, solver.View{Root: w.root.nominal})
	}
	return t
}

// derivationsOf returns the derivations to an ancestor that ask least, or nil if it is none.
func (l *lineage) derivationsOf(a *Decl) []derivation {
	derivations, ok := l.known[a]
	if !ok {
		derivations = l.weakest(slices.DeleteFunc(slices.Clone(l.derivations), func(w derivation) bool { return !w.root.Restricts(a) }))
		l.known[a] = derivations
	}
	return derivations
}

// weakest drops each derivation whose conditions imply those of another.
func (l *lineage) weakest(derivations []derivation) (kept []derivation) {
	for _, w := range derivations {
		if !slices.ContainsFunc(kept, func(other derivation) bool { return l.implies(w, other) }) {
			kept = append(slices.DeleteFunc(kept, func(other derivation) bool { return l.implies(other, w) }), w)
		}
	}
	return kept
}

// implies reports whether the conditions of a are known to imply those of b.
func (l *lineage) implies(a, b derivation) bool {
	var facts []solver.Fact
	given := map[Requirement]bool{}
	for _, x := range a.needs {
		sub := solver.SelfIs(x.subject().nominal, l.of.nominal.SelfType())
		facts = append(facts, l.solver.SubstFacts(x.condition.assumed, sub)...)
		for text := range conjuncts(x) {
			given[Requirement{text, x.subject()}] = true
		}
	}
	for _, x := range b.needs {
		for text, test := range conjuncts(x) {
			if !given[Requirement{text, x.subject()}] && l.solver.Assuming(facts...).Decide(formulaOf(test), solver.SelfIs(x.subject().nominal, l.of.nominal.SelfType())) != solver.Holds {
				return false
			}
		}
	}
	return true
}

// conjuncts returns the tests that make up the condition of x, by their text.
func conjuncts(x *Decl) map[string]Expr {
	form := x.declared.syntax.condition
	all, ok := x.Condition.(*Logical)
	if !ok || form.Head() != "and" || len(all.Exprs) != len(form.Items)-1 {
		return map[string]Expr{form.String(): x.Condition}
	}
	tests := map[string]Expr{}
	for i, test := range all.Exprs {
		tests[form.Items[i+1].String()] = test
	}
	return tests
}

func provisoOf(derivations []derivation) (p Proviso) {
	for _, w := range derivations {
		var all []Requirement
		for _, x := range w.needs {
			all = append(all, Requirement{x.declared.syntax.condition.String(), x.subject()})
		}
		if all == nil {
			return nil
		}
		p = append(p, all)
	}
	return p
}

// constraints returns what a formal's pattern asks of the type, which has its bound as an ancestor.
// ok is false if no object of the type can fit.
func (l *lineage) constraints(f *solver.Formal) (asked []Requirement, ok bool) {
	s := f.Spec
	if s.Is != nil {
		// No restriction of a type is exactly that type.
		if d, closed := solver.HeadOf(s.Is); !closed || d != l.of.nominal {
			return nil, false
		}
		s = l.solver.OwnBounds(s.Is)[0]
	}
	ofAnotherFormal := func(t solver.Term) bool { u, is := t.(*solver.Unknown); return is && u != f.Root && u.Holder == nil }
	sub := solver.Substitution{}
	if f.Root != nil {
		sub[f.Root] = l.of.nominal.SelfType()
	}
	for i, arg := range s.Args {
		if arg == nil || arg.Is != nil && solver.Mentions(arg.Is, ofAnotherFormal) {
			continue
		}
		p, want := s.Bound.Params[i], l.solver.SubstSpec(arg, sub)
		value := l.solver.Param(l.of.nominal.Self, p)
		switch {
		case arg.Is != nil && l.solver.Same(value, want.Is), arg.Is == nil && l.solver.Fits(l.solver.ObjectsOf(value), want) == nil:
		case arg.Is != nil && l.solver.Distinct(value, want.Is), arg.Is == nil && !l.solver.MayReach(value, want.Bound):
			return nil, false
		case arg.Is != nil:
			text := strings.TrimPrefix(solver.Describe(arg.Is), f.Name+"::")
			asked = append(asked, Requirement{fmt.Sprintf("(eq %s %s)", p.Name, text), declOf(p.Owner)})
		default:
			asked = append(asked, Requirement{fmt.Sprintf("(<= %s %s)", p.Name, solver.DescribeSpec(arg)), declOf(p.Owner)})
		}
	}
	return asked, true
}

// viewsOf returns, for each view of d as its ancestor a, the member of d for each of a's.
func (l *lineage) viewsOf(d, a *Decl) [][]*Member {
	if d == a {
		return [][]*Member{a.Members}
	}
	views, ok := l.views[[2]*Decl{d, a}]
	if ok {
		return views
	}
	for _, edge := range d.Parents {
		if !edge.Parent.Restricts(a) {
			continue
		}
		for _, above := range l.viewsOf(edge.Parent, a) {
			members := mapped(above, func(m *Member) *Member { return edge.Members[m.index] })
			if !slices.ContainsFunc(views, func(other []*Member) bool { return slices.Equal(other, members) }) {
				views = append(views, members)
			}
		}
	}
	l.views[[2]*Decl{d, a}] = views
	return views
}

// renamings lists the members of a whose names differ in a view, which has nameOf(i) for the i'th.
func renamings(a *Decl, nameOf func(i int) string) (changes []Renaming) {
	for i, m := range a.Members {
		if change := (Renaming{m.Name, nameOf(i)}); change.From != change.To && !slices.Contains(changes, change) {
			changes = append(changes, change)
		}
	}
	return changes
}
