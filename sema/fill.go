package sema

import (
	"fmt"
	"slices"
)

// fill chooses a procedure for each of d's slots and a value for each distinguished object.
func (e *env) fill(d *Decl) {
	if !d.fillState.begin() {
		return
	}
	defer d.fillState.finish()
	d.fills = map[*Member]*Fill{}
	e.checkInitials(d)
	if d.broken || !d.represented && d.Bases == nil {
		return
	}
	var missing []*Member
	for _, m := range d.Members {
		if inBase(d, m) {
			continue
		}
		if d.fills[m] = e.fillMember(d, m); d.fills[m] == nil {
			missing = append(missing, m)
		} else if !sameAsEmbedded(d, d.fills[m]) {
			d.Fills.Members = append(d.Fills.Members, d.fills[m])
		}
	}
	// What a type without objects gains under a condition is filled by each restriction that has them.
	if d.Bases == nil || d.subject().represented || d.subject().Module != e.module {
		e.reportMissing(d, missing)
	}
	if d.Bases == nil {
		e.fillNull(d)
	}
}

// inBase reports whether an extension takes m from what it extends.
func inBase(d *Decl, m *Member) bool {
	if d.Bases == nil {
		return false
	}
	// What a refined extension fills for the ancestor must be filled again, even if d has it outright.
	if i := slices.IndexFunc(m.sources, func(s memberSource) bool { return s.edge.Parent == d.refines }); i >= 0 {
		return inBase(d.refines, m.sources[i].member)
	}
	return m.Show || slices.ContainsFunc(m.sources, func(s memberSource) bool { return slices.Contains(d.Bases, s.edge) })
}

// sameAsEmbedded reports whether d's embedded parent has already stored the same thing.
func sameAsEmbedded(d *Decl, fill *Fill) bool {
	m := fill.Member
	var inherited *Fill
	if d.Embedded != nil {
		if i := slices.Index(d.Embedded.Members, m); i >= 0 {
			inherited = d.Embedded.Parent.fills[d.Embedded.Parent.Members[i]]
		}
	}
	if inherited == nil {
		return m.Show && len(fill.Choices) == 1 && fill.Choices[0].proc.Primitive != ""
	}
	return slices.EqualFunc(fill.Choices, inherited.Choices, func(own, theirs *Choice) bool {
		return own.proc == theirs.proc && (own.Guard == nil) == (theirs.Guard == nil) &&
			slices.EqualFunc(own.seen, theirs.seen, func(a, b *Member) bool { return a.Name == b.Name })
	})
}

// seenThrough returns the member of the view's root that stands for each of the view's own.
func seenThrough(v view) []*Member {
	members := slices.Clone(v.decl().Members)
	for _, edge := range slices.Backward(v.path) {
		for i, m := range members {
			members[i] = edge.Members[m.index]
		}
	}
	return members
}

func (e *env) fillMember(d *Decl, m *Member) *Fill {
	if m.Shape == nil {
		return e.fillDist(d, m)
	}
	if m.Show && slices.ContainsFunc(d.Members, func(other *Member) bool { return other.Show && other != m && m.Name == "show" }) {
		return &Fill{Member: m} // printing follows the name that a restricts clause has given it
	}
	in := e.inTableOf(d)
	in.assumeCondition(d)
	sure, ok := in.pickForSlot(d, m, m.Name, d.selfType())
	if sure == nil && ok {
		sure, ok = in.pickDefault(d, m, m, nil, map[*Member]bool{})
	}
	if !ok {
		return &Fill{Member: m}
	}
	if sure == nil {
		return nil
	}
	return &Fill{m, append(in.conditionalChoices(d, m, sure), sure)}
}

// pickForSlot returns the procedure called name that a call on objects of the given type means.
// ok is false if an error has been reported.
func (e *env) pickForSlot(d *Decl, m *Member, name string, self Type) (choice *Choice, ok bool) {
	sig := e.restate(m.sig, m.selector, self)
	args := sig.formalTypes()
	candidates := e.procCandidates(e.procsForSlot(name, args))
	if e.unusable[name] || slices.ContainsFunc(candidates, func(c *candidate) bool { return !c.sig.valid() }) {
		return nil, false
	}
	switch chosen := e.best(e.applicable(name, candidates, args, false), args, e.module); len(chosen) {
	case 0:
		return nil, true
	case 1:
		choice = e.adapter(d, m, sig, chosen[0])
		return choice, choice != nil
	default:
		diagnostic := e.errorf(fillSpan(d, m), "it is ambiguous which %s fills the functional parameter of %v", name, d)
		for _, c := range chosen {
			diagnostic.Notes = append(diagnostic.Notes, "it could be "+describeCandidate(name, c))
		}
		diagnostic.Help = "write " + e.slotDefproc(d, m)
		return nil, false
	}
}

// pickDefault finds what a renamed slot's earlier name means for the parent that it came from.
func (e *env) pickDefault(d *Decl, slot, m *Member, path []*Edge, seen map[*Member]bool) (*Choice, bool) {
	for _, source := range m.sources {
		if seen[source.member] || !source.edge.Parent.HasTable() && !slot.Show {
			continue
		}
		seen[source.member] = true
		onward := append(slices.Clip(path), source.edge)
		if source.member.Name != m.Name {
			parent := Type{exact: d.self, views: []view{d.Self.Type.views[0].along(onward...)}}
			if choice, ok := e.pickForSlot(d, slot, source.member.Name, parent); choice != nil || !ok {
				return choice, ok
			}
		}
		if choice, ok := e.pickDefault(d, slot, source.member, onward, seen); choice != nil || !ok {
			return choice, ok
		}
	}
	return nil, true
}

// adapter returns the function that goes in the slot: it calls the procedure with the tables that
// it needs. It reports a result that does not fit, and then returns nil.
func (e *env) adapter(d *Decl, m *Member, sig *signature, c *candidate) *Choice {
	defer e.enterFrame("")()
	span := c.proc.Span
	f := e.declareFormals(sig, nil, false)
	var args []Expr
	for i, v := range f.Formals {
		v.Name = c.sig.formals[i].name
		args = append(args, ref(span, v))
	}
	call := e.invoke(span, c, args)
	if isBad(call) {
		return nil
	}
	if problem := e.resultProblem(call.Info().Types, sig); problem != "" {
		e.reportUnfit(d, m, c.proc, problem)
		return nil
	}
	f.Body = e.returning(m.Name, sig)(call)
	choice := &Choice{Function: f, proc: c.proc}
	if formal := c.sig.formals[m.selector]; formal.root != nil {
		v, _ := e.viewAs(sig.formals[m.selector].typ, formal.spec.bound)
		choice.seen = seenThrough(v)
	}
	return choice
}

func (e *env) resultProblem(results []Type, sig *signature) string {
	if len(results) != len(sig.results) {
		return fmt.Sprintf("it returns %s, not %d", plural(len(results), "value"), len(sig.results))
	}
	for i, t := range results {
		m := e.fits(t, sig.results[i])
		if m == nil {
			m = e.fitsSubdomains(t, sig.results[i])
		}
		if m != nil {
			return e.explain(m, "its result")
		}
	}
	return ""
}
