package sema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// This file and survey.go tell a reader what a type has, as seen from a module that was checked
// without errors. None of it may be called from two goroutines at once.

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
			if test := from.syntax.condition; test != nil {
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

// A lineage holds the ways in which a type comes by its ancestors.
type lineage struct {
	*env
	of    *Decl
	ways  []way // the type itself first
	known map[*Decl][]way
	views map[[2]*Decl][][]*Member
}

// A way is the type, or an extension that it may have.
type way struct {
	root  *Decl
	needs []*Decl // the extensions whose conditions must hold, and are not known to
}

func (m *Module) lineageOf(d *Decl) *lineage {
	l := &lineage{env: m.checker.topLevel().silent(), of: d, ways: []way{{root: d}},
		known: map[*Decl][]way{}, views: map[[2]*Decl][][]*Member{}}
	for _, x := range m.extensions {
		i := slices.IndexFunc(l.ways, func(w way) bool { return w.root.restricts(x.subject()) })
		if i < 0 {
			continue
		}
		switch needs := l.ways[i].needs; l.conditionOf(x, d.self) {
		case holds:
			l.ways = append(l.ways, way{x, needs})
		case undecided:
			l.ways = append(l.ways, way{x, append(slices.Clip(needs), x)})
		}
	}
	return l
}

// objects returns the type of the objects that have w.
func (l *lineage) objects(w way) Type {
	t := l.of.selfType()
	for _, x := range w.needs {
		t.views = append(t.views, view{root: x})
	}
	if w.root != l.of && !slices.Contains(w.needs, w.root) {
		t.views = append(t.views, view{root: w.root})
	}
	return t
}

// waysTo returns the ways to an ancestor that ask least, or nil if it is none.
func (l *lineage) waysTo(a *Decl) []way {
	ways, ok := l.known[a]
	if !ok {
		ways = l.weakest(slices.DeleteFunc(slices.Clone(l.ways), func(w way) bool { return !w.root.restricts(a) }))
		l.known[a] = ways
	}
	return ways
}

// weakest drops each way that is open only when another is.
func (l *lineage) weakest(ways []way) (kept []way) {
	for _, w := range ways {
		if !slices.ContainsFunc(kept, func(other way) bool { return l.implies(w, other) }) {
			kept = append(slices.DeleteFunc(kept, func(other way) bool { return l.implies(other, w) }), w)
		}
	}
	return kept
}

// implies reports whether b is known to be open whenever a is.
func (l *lineage) implies(a, b way) bool {
	var facts []fact
	given := map[Requirement]bool{}
	for _, x := range a.needs {
		sub := selfIs(x.subject(), l.of.selfType())
		for _, f := range x.assumed {
			facts = append(facts, fact{l.subst(f.of, sub), l.substSpec(f.spec, sub)})
		}
		for text := range conjuncts(x) {
			given[Requirement{text, x.subject()}] = true
		}
	}
	for _, x := range b.needs {
		for text, test := range conjuncts(x) {
			if !given[Requirement{text, x.subject()}] && l.withFacts(facts).decide(test, selfIs(x.subject(), l.of.selfType())) != holds {
				return false
			}
		}
	}
	return true
}

// conjuncts returns the tests that make up the condition of x, by their text.
func conjuncts(x *Decl) map[string]Expr {
	form := x.syntax.condition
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

func provisoOf(ways []way) (p Proviso) {
	for _, w := range ways {
		var all []Requirement
		for _, x := range w.needs {
			all = append(all, Requirement{x.syntax.condition.String(), x.subject()})
		}
		if all == nil {
			return nil
		}
		p = append(p, all)
	}
	return p
}

// demands returns what a formal's pattern asks of the type, which has its bound as an ancestor.
// ok is false if no object of the type can fit.
func (l *lineage) demands(f *formal) (asked []Requirement, ok bool) {
	s := f.spec
	if s.is != nil {
		// No restriction of a type is exactly that type.
		if d, closed := closedDecl(s.is); !closed || d != l.of {
			return nil, false
		}
		s = l.bornSpecs(s.is)[0]
	}
	ofAnotherFormal := func(t term) bool { u, is := t.(*unknown); return is && u != f.root && u.global == nil }
	sub := substitution{}
	if f.root != nil {
		sub[f.root] = l.of.selfType()
	}
	for i, arg := range s.args {
		if arg == nil || arg.is != nil && mentions(arg.is, ofAnotherFormal) {
			continue
		}
		p, want := s.bound.Params[i], l.substSpec(arg, sub)
		value := l.param(l.of.self, p)
		switch {
		case arg.is != nil && l.same(value, want.is), arg.is == nil && l.fits(l.objectsOf(value), want) == nil:
		case arg.is != nil && l.distinct(value, want.is), arg.is == nil && !l.mayReach(value, want.bound):
			return nil, false
		case arg.is != nil:
			text := strings.TrimPrefix(describe(arg.is), f.name+"::")
			asked = append(asked, Requirement{fmt.Sprintf("(eq %s %s)", p.Name, text), p.Owner})
		default:
			asked = append(asked, Requirement{fmt.Sprintf("(<= %s %s)", p.Name, describeSpec(arg)), p.Owner})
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
		if !edge.Parent.restricts(a) {
			continue
		}
		for _, above := range l.viewsOf(edge.Parent, a) {
			members := extendRoute(edge, &route{members: above}, a).members
			if !slices.ContainsFunc(views, func(other []*Member) bool { return slices.Equal(other, members) }) {
				views = append(views, members)
			}
		}
	}
	l.views[[2]*Decl{d, a}] = views
	return views
}

func renamings(a *Decl, members []*Member) (changes []Renaming) {
	for i, m := range members {
		if change := (Renaming{a.Members[i].Name, m.Name}); change.From != change.To && !slices.Contains(changes, change) {
			changes = append(changes, change)
		}
	}
	return changes
}
