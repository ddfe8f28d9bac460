package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file lists the members, procedures and laws that apply to a type, for the reference. It runs overload
// resolution on objects of the type, so that a procedure which no call could mean is left out.

// A Survey is all that a type has, its own or inherited, private or not.
type Survey struct {
	Ancestors []Claim // the type itself, and then depth first
	Members   []Held
	// Procs leaves out those that fill a slot, and those that no call on the type can mean.
	Procs  []Applied[*Proc]
	Makers []*Proc // those that return an object of the type, and take none
	Laws   []Applied[*Law]
}

// A Claim is what a type has by restricting From.
type Claim struct {
	From    *Decl
	When    Proviso       // under which it restricts From
	Demands []Requirement // what a pattern asks besides
}

// Applied is a procedure or law over one of a type's ancestors.
type Applied[T Definition] struct {
	Claim
	Def T
	// Views has the names that differ in each view of the ancestor that Def is used in.
	Views [][]Renaming
}

// Held is a slot or distinguished object of a type. From is the ancestor that gave it its name.
type Held struct {
	Claim
	Name      string
	Signature string  // its formals and result for this type; empty for a distinguished object
	Declared  *Member // where it is first declared, perhaps under another name
	Restated  *Member // the nearest sub-fcn for it, or nil
	// Fillers holds the procedures for a slot, in the order that they are tried. If it is empty,
	// each restriction must write one.
	Fillers []Applied[*Proc]
}

// Survey returns what the type d has, as seen from m.
func (m *Module) Survey(d *Decl) *Survey {
	l, s := m.lineageOf(d), new(Survey)
	roots := mapped(l.derivations, func(w derivation) *solver.Nominal { return w.root.nominal })
	for _, a := range declsOf(solver.Linearise(roots...)) {
		if a.Bases == nil {
			s.Ancestors = append(s.Ancestors, Claim{From: a, When: provisoOf(l.derivationsOf(a))})
		}
	}
	s.Members = l.members()
	fills := map[*Proc]bool{}
	for _, member := range s.Members {
		for _, filler := range member.Fillers {
			fills[filler.Def] = fills[filler.Def] || filler.Def.Name == member.Name
		}
	}
	for _, module := range m.Neighbours() {
		for _, p := range module.unit.procs {
			use, applies := l.procApplication(p)
			if applies && !fills[p] {
				s.Procs = append(s.Procs, use)
			} else if !fills[p] && makes(p, d) {
				s.Makers = append(s.Makers, p)
			}
		}
		for _, law := range module.unit.laws {
			if use, applies := l.lawApplication(law); applies {
				s.Laws = append(s.Laws, use)
			}
		}
	}
	return s
}

func makes(p *Proc, d *Decl) bool {
	return d.HasTable() && slices.ContainsFunc(p.sig.Results, func(s *solver.Spec) bool { return s.Declared() == d.nominal && !s.Tied })
}

// members returns the members that the type has in any of its derivations.
func (l *lineage) members() (all []Held) {
	type key struct{ name, identity string }
	var keys []key
	holders := map[key][]derivation{}
	for _, w := range l.derivations {
		for _, m := range w.root.Members {
			k := key{m.Name, m.identity}
			if holders[k] == nil {
				keys = append(keys, k)
			}
			if w.root == l.of || !inBase(w.root, m) {
				holders[k] = append(holders[k], w)
			}
		}
	}
	for _, k := range keys {
		derivations := l.weakest(holders[k])
		if len(derivations) == 0 {
			continue
		}
		named := derivations[0].root.declared.membersNamed[k.name]
		m := named[slices.IndexFunc(named, func(m *Member) bool { return m.identity == k.identity })]
		h := Held{Claim: Claim{When: provisoOf(derivations)}, Name: m.Name}
		for h.Declared = m; ; h.Declared = h.Declared.sources[0].member {
			if h.Declared.Name == m.Name {
				h.From = h.Declared.Owner.subject()
			}
			if len(h.Declared.sources) == 0 {
				break
			}
		}
		if m.Shape != nil {
			h.Restated, h.Fillers = restatement(m, map[*Member]bool{}), l.fillers(derivations[0], m)
			h.Signature = l.slotSignature(m, h.Fillers)
		}
		all = append(all, h)
	}
	return all
}

// restatement returns the narrowest sub-fcn for m.
func restatement(m *Member, seen map[*Member]bool) (nearest *Member) {
	if seen[m] || len(m.sources) == 0 {
		return nil
	}
	seen[m] = true
	if m.Form != nil {
		return m
	}
	for _, source := range m.sources {
		if found := restatement(source.member, seen); found != nil && (nearest == nil || found.Owner.Restricts(nearest.Owner)) {
			nearest = found
		}
	}
	return nearest
}

// slotSignature borrows the names of the formals from a procedure, whose comment may use them.
func (l *lineage) slotSignature(m *Member, fillers []Applied[*Proc]) string {
	sig := l.solver.Restate(m.sig, m.selector, l.of.nominal.SelfType())
	named := &solver.Signature{Results: sig.Results}
	for i, f := range sig.Formals {
		f = new(*f)
		if len(fillers) > 0 {
			f.Name = fillers[len(fillers)-1].Def.sig.Formals[i].Name
		}
		named.Formals = append(named.Formals, f)
	}
	return solver.DescribeSignature(named)
}

// fillers returns what the checker put in the slot m of w. A type without objects has no table, so
// it gets the default that its restrictions would start from.
func (l *lineage) fillers(w derivation, m *Member) (fillers []Applied[*Proc]) {
	fill := fillFor(l.of, w.root, m)
	if fill == nil {
		fill = new(Fill)
		if p := w.root.Module.unit.topLevel().silent().overloads().defaultFor(m, l.objects(w), map[*Member]bool{}); p != nil {
			fill.Choices = []*Choice{{proc: p}}
		}
	}
	for _, choice := range fill.Choices {
		f := choice.proc.sig.Formals[m.selector]
		filler, possible := Applied[*Proc]{Def: choice.proc, Claim: Claim{From: declOf(f.Spec.Declared())}}, true
		if choice.Guard != nil {
			filler.When = provisoOf(l.derivationsOf(filler.From))
			filler.Demands, possible = l.constraints(f)
		}
		if possible {
			fillers = append(fillers, filler)
		}
	}
	return fillers
}

// procApplication reports how p takes an object of the type, or the type itself. A built-in type counts
// only as the first argument, or every procedure with an index would be an operation of <integer>.
func (l *lineage) procApplication(p *Proc) (use Applied[*Proc], applies bool) {
	for i, f := range p.sig.Formals {
		a := f.Spec.Declared()
		if a == nil || f.Spec.Tied || !a.HasTable() && i > 0 || applies && (use.From == l.of || a != l.of.nominal) {
			continue
		}
		derivations := l.derivationsOf(declOf(a))
		if derivations == nil || l.servesAnotherTable(p, i) {
			continue
		}
		demands, possible := l.constraints(f)
		if self := l.objects(derivations[0]); possible && !l.isShadowed(p, i, self) {
			use, applies = Applied[*Proc]{Def: p, Claim: Claim{declOf(a), provisoOf(derivations), demands}}, true
			if _, route := l.solver.RouteAs(self, a); route != nil && route.Renames() {
				use.Views = [][]Renaming{renamings(declOf(a), func(i int) string { return route.NameOf(declOf(a).Members[i].Name) })}
			}
		}
	}
	return use, applies
}

// servesAnotherTable reports whether p is written for a slot of another argument than i.
func (l *lineage) servesAnotherTable(p *Proc, i int) bool {
	for j, f := range p.sig.Formals {
		if j == i || f.IsType || f.Spec.Tied {
			continue
		}
		for _, v := range assumingAllConditions(l.module, declOf(f.Spec.Declared())).Views {
			if slices.ContainsFunc(declOf(v.Target()).declared.membersNamed[p.Name], func(m *Member) bool {
				return m.Shape != nil && m.selector == j && len(m.sig.Formals) == len(p.sig.Formals)
			}) {
				return true
			}
		}
	}
	return false
}

// isShadowed reports whether a call with self as argument i means something else than p.
func (l *lineage) isShadowed(p *Proc, i int, self solver.Type) bool {
	var args []solver.Type
	if p.sig.Formals[i].IsType {
		args = p.sig.FormalTypes()
		args[i] = l.solver.TypeValue(self)
	} else {
		args = l.solver.Restate(p.sig, i, self).FormalTypes()
	}
	if l.overloads().renamedAway(p.Name, p.sig, args) != nil {
		return true
	}
	isP := func(c *candidate) bool { return c.proc == p }
	candidates := append(l.overloads().procCandidates(l.overloads().procsForSlot(p.Name, args)), l.overloads().slotCandidates(p.Name, args)...)
	accepted := l.overloads().applicable(p.Name, candidates, args, false)
	return slices.ContainsFunc(accepted, isP) && !slices.ContainsFunc(l.overloads().best(accepted, args, l.module), isP)
}

// lawApplication reports in which views check-laws tries a law on the type.
func (l *lineage) lawApplication(law *Law) (use Applied[*Law], applies bool) {
	derivations := l.derivationsOf(law.Bound)
	if derivations == nil {
		return use, false
	}
	home := law.Module.unit.topLevel().silent()
	formals, _ := home.readFormals(law.Form.Items[2])
	use = Applied[*Law]{Def: law, Claim: Claim{From: law.Bound, When: provisoOf(derivations)}}
	use.Demands, applies = l.constraints(home.types().signature(formals, nil).Formals[slices.Index(law.Counts, false)])
	for _, members := range l.viewsOf(derivations[0].root, law.Bound) {
		use.Views = append(use.Views, renamings(law.Bound, func(i int) string { return members[i].Name }))
	}
	return use, applies
}

// Members returns just the Members of [Module.Survey].
func (m *Module) Members(d *Decl) []Held { return m.lineageOf(d).members() }
