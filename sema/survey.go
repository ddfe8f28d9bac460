package sema

import "slices"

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
	var order []*Decl
	seen := map[*Decl]bool{}
	for _, w := range l.ways {
		order = walkFrom(w.root, order, seen)
	}
	for _, a := range order {
		if a.Bases == nil {
			s.Ancestors = append(s.Ancestors, Claim{From: a, When: provisoOf(l.waysTo(a))})
		}
	}
	s.Members = l.held()
	fills := map[*Proc]bool{}
	for _, member := range s.Members {
		for _, filler := range member.Fillers {
			fills[filler.Def] = fills[filler.Def] || filler.Def.Name == member.Name
		}
	}
	for _, module := range m.Neighbours() {
		for _, p := range module.checker.procs {
			use, applies := l.application(p)
			if applies && !fills[p] {
				s.Procs = append(s.Procs, use)
			} else if !fills[p] && makes(p, d) {
				s.Makers = append(s.Makers, p)
			}
		}
		for _, law := range module.checker.laws {
			if use, applies := l.obligation(law); applies {
				s.Laws = append(s.Laws, use)
			}
		}
	}
	return s
}

func makes(p *Proc, d *Decl) bool {
	return d.HasTable() && slices.ContainsFunc(p.sig.results, func(s *spec) bool { return s.decl() == d && !s.tied })
}

// held returns the members that the type has in any of its ways.
func (l *lineage) held() (all []Held) {
	type key struct{ name, identity string }
	var keys []key
	holders := map[key][]way{}
	for _, w := range l.ways {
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
		ways := l.weakest(holders[k])
		if len(ways) == 0 {
			continue
		}
		named := ways[0].root.membersNamed[k.name]
		m := named[slices.IndexFunc(named, func(m *Member) bool { return m.identity == k.identity })]
		h := Held{Claim: Claim{When: provisoOf(ways)}, Name: m.Name}
		for h.Declared = m; ; h.Declared = h.Declared.sources[0].member {
			if h.Declared.Name == m.Name {
				h.From = h.Declared.Owner.subject()
			}
			if len(h.Declared.sources) == 0 {
				break
			}
		}
		if m.Shape != nil {
			h.Restated, h.Fillers = restatement(m, map[*Member]bool{}), l.fillers(ways[0], m)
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
	if seen[m] = true; m.Form != nil {
		return m
	}
	for _, source := range m.sources {
		if found := restatement(source.member, seen); found != nil && (nearest == nil || found.Owner.restricts(nearest.Owner)) {
			nearest = found
		}
	}
	return nearest
}

// slotSignature borrows the names of the formals from a procedure, whose comment may use them.
func (l *lineage) slotSignature(m *Member, fillers []Applied[*Proc]) string {
	sig := l.restate(m.sig, m.selector, l.of.selfType())
	named := &signature{results: sig.results}
	for i, f := range sig.formals {
		f = new(*f)
		if len(fillers) > 0 {
			f.name = fillers[len(fillers)-1].Def.sig.formals[i].name
		}
		named.formals = append(named.formals, f)
	}
	return describeSignature(named)
}

// fillers returns what the checker put in the slot m of w. A type without objects has no table, so
// it gets the default that its restrictions would start from.
func (l *lineage) fillers(w way, m *Member) (fillers []Applied[*Proc]) {
	fill := w.root.fills[m]
	for _, a := range slices.Backward(walkFrom(l.of, nil, map[*Decl]bool{})) {
		for _, x := range a.Conditional {
			if x.refines == w.root {
				fill = x.fills[x.Parents[0].Members[m.index]]
			}
		}
	}
	if fill == nil {
		fill = new(Fill)
		if p := w.root.Module.checker.topLevel().silent().defaultFor(m, l.objects(w), map[*Member]bool{}); p != nil {
			fill.Choices = []*Choice{{proc: p}}
		}
	}
	for _, choice := range fill.Choices {
		f := choice.proc.sig.formals[m.selector]
		filler, possible := Applied[*Proc]{Def: choice.proc, Claim: Claim{From: f.spec.decl()}}, true
		if choice.Guard != nil {
			filler.When = provisoOf(l.waysTo(filler.From))
			filler.Demands, possible = l.demands(f)
		}
		if possible {
			fillers = append(fillers, filler)
		}
	}
	return fillers
}

// defaultFor is pickForSlot and pickDefault without the making of any code.
func (e *env) defaultFor(m *Member, self Type, seen map[*Member]bool) *Proc {
	args := e.restate(m.sig, m.selector, self).formalTypes()
	candidates := e.applicable(m.Name, e.procCandidates(e.procsForSlot(m.Name, args)), args, false)
	if chosen := e.best(candidates, args, e.module); len(chosen) == 1 {
		return chosen[0].proc
	}
	for pending := slices.Clone(m.sources); len(pending) > 0; {
		source := pending[0].member
		if pending = pending[1:]; seen[source] {
			continue
		}
		if seen[source] = true; source.Name == m.Name {
			pending = slices.Concat(source.sources, pending)
		} else if p := e.defaultFor(source, source.Owner.selfType(), seen); p != nil {
			return p
		}
	}
	return nil
}

// application reports how p takes an object of the type, or the type itself. A built-in type counts
// only as the first argument, or every procedure with an index would be an operation of <integer>.
func (l *lineage) application(p *Proc) (use Applied[*Proc], applies bool) {
	for i, f := range p.sig.formals {
		a := f.spec.decl()
		if a == nil || f.spec.tied || !a.HasTable() && i > 0 || applies && (use.From == l.of || a != l.of) {
			continue
		}
		ways := l.waysTo(a)
		if ways == nil || l.servesAnotherTable(p, i) {
			continue
		}
		demands, possible := l.demands(f)
		if self := l.objects(ways[0]); possible && !l.passedOver(p, i, self) {
			use, applies = Applied[*Proc]{Def: p, Claim: Claim{a, provisoOf(ways), demands}}, true
			if _, route := l.viewAs(self, a); route != nil && route.renames {
				use.Views = [][]Renaming{renamings(a, route.members)}
			}
		}
	}
	return use, applies
}

// servesAnotherTable reports whether p is written for a slot of another argument than i.
func (l *lineage) servesAnotherTable(p *Proc, i int) bool {
	for j, f := range p.sig.formals {
		if j == i || f.isType || f.spec.tied {
			continue
		}
		for _, v := range l.withConditions(f.spec.decl()).views {
			if slices.ContainsFunc(v.decl().membersNamed[p.Name], func(m *Member) bool {
				return m.Shape != nil && m.selector == j && len(m.sig.formals) == len(p.sig.formals)
			}) {
				return true
			}
		}
	}
	return false
}

// passedOver reports whether a call with self as argument i means something else than p.
func (l *lineage) passedOver(p *Proc, i int, self Type) bool {
	var args []Type
	if p.sig.formals[i].isType {
		args = p.sig.formalTypes()
		args[i] = l.typeValue(self)
	} else {
		args = l.restate(p.sig, i, self).formalTypes()
	}
	if l.renamedAway(p.Name, p.sig, args) != nil {
		return true
	}
	isP := func(c *candidate) bool { return c.proc == p }
	candidates := append(l.procCandidates(l.procsForSlot(p.Name, args)), l.slotCandidates(p.Name, args)...)
	accepted := l.applicable(p.Name, candidates, args, false)
	return slices.ContainsFunc(accepted, isP) && !slices.ContainsFunc(l.best(accepted, args, l.module), isP)
}

// obligation reports in which views check-laws tries a law on the type.
func (l *lineage) obligation(law *Law) (use Applied[*Law], applies bool) {
	ways := l.waysTo(law.Bound)
	if ways == nil {
		return use, false
	}
	home := law.Module.checker.topLevel().silent()
	formals, _ := home.readFormals(law.Form.Items[2])
	use = Applied[*Law]{Def: law, Claim: Claim{From: law.Bound, When: provisoOf(ways)}}
	use.Demands, applies = l.demands(home.signature(formals, nil).formals[slices.Index(law.Counts, false)])
	for _, members := range l.viewsOf(ways[0].root, law.Bound) {
		use.Views = append(use.Views, renamings(law.Bound, members))
	}
	return use, applies
}

// Members returns just the members in the survey of d.
func (m *Module) Members(d *Decl) []Held { return m.lineageOf(d).held() }
