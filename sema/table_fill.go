package sema

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A slot is filled by overload resolution, as if it were called on objects of the type itself. If no
// procedure has the slot's name, its names in the parents are tried, which is how a default survives a
// renaming. The procedure is wrapped in an adapter, which has the slot's signature and passes the tables
// that the procedure takes. For the slot + of <Poly>, that is
//
//	func(a, b) { return polyAdd(self, a, b) }
//
// Decl.Fills lists only what differs from the embedded parent, whose table this one starts from.

// A tableBuilder works out what goes in the table of each type.
type tableBuilder struct {
	*context
	body  *bodyChecker        // for code in this context
	unfit map[*Proc]bool      // reported for not fitting a slot
	steps map[parentStep]Expr // of the table being filled
}

func newTableBuilder(cx *context) *tableBuilder {
	return &tableBuilder{cx, newBodyChecker(cx), map[*Proc]bool{}, nil}
}

// forTableOf returns a builder for code that has d's table in scope, and knows that its condition holds.
func (tb *tableBuilder) forTableOf(d *Decl) *tableBuilder {
	cx := tb.inTableOf(d)
	cx.assumeCondition(d)
	in := &tableBuilder{cx, newBodyChecker(cx), tb.unfit, tb.steps}
	in.body.elab.sharedSteps = tb.steps
	return in
}

// fill chooses a procedure for each of d's slots and a value for each distinguished object.
func (tb *tableBuilder) fill(d *Decl) {
	d.filled.fills = map[*Member]*Fill{}
	tb.steps = map[parentStep]Expr{}
	tb.checkInitials(d)
	if d.broken || !d.nominal.Represented && d.Bases == nil {
		return
	}
	var missing []*Member
	for _, m := range d.Members {
		if inBase(d, m) {
			continue
		}
		d.filled.fills[m] = tb.fillMember(d, m)
		if d.filled.fills[m] == nil {
			missing = append(missing, m)
		} else if !sameAsEmbedded(d, d.filled.fills[m]) {
			d.Fills.Members = append(d.Fills.Members, d.filled.fills[m])
		}
	}
	// What a type without objects gains under a condition is filled by each restriction that has them.
	if d.Bases == nil || d.subject().nominal.Represented || d.subject().Module != tb.module {
		tb.reportMissing(d, missing)
	}
	if d.Bases == nil {
		tb.fillNull(d)
	}
}

// fillFor returns what the type d has in the member m of root, which is d or an extension that applies to it.
func fillFor(d, root *Decl, m *Member) *Fill {
	fill := root.filled.fills[m]
	for _, a := range slices.Backward(d.ancestry()) {
		for _, x := range a.Conditional {
			if x.filled.refines == root {
				fill = x.filled.fills[x.Parents[0].Members[m.index]]
			}
		}
	}
	return fill
}

// inBase reports whether an extension takes m from what it extends.
func inBase(d *Decl, m *Member) bool {
	if d.Bases == nil {
		return false
	}
	// What a refined extension fills for the ancestor must be filled again, even if d has it outright.
	if i := slices.IndexFunc(m.sources, func(s memberSource) bool { return s.edge.Parent == d.filled.refines }); i >= 0 {
		return inBase(d.filled.refines, m.sources[i].member)
	}
	return m.Show || slices.ContainsFunc(m.sources, func(s memberSource) bool { return slices.Contains(d.Bases, s.edge) })
}

// sameAsEmbedded reports whether d's embedded parent has already stored the same thing.
func sameAsEmbedded(d *Decl, fill *Fill) bool {
	m := fill.Member
	var inherited *Fill
	if d.Embedded != nil {
		if i := slices.Index(d.Embedded.Members, m); i >= 0 {
			inherited = d.Embedded.Parent.filled.fills[d.Embedded.Parent.Members[i]]
		}
	}
	if inherited == nil {
		return m.Show && len(fill.Choices) == 1 && fill.Choices[0].proc.Primitive != ""
	}
	return slices.EqualFunc(fill.Choices, inherited.Choices, func(own, theirs *Choice) bool {
		return own.proc == theirs.proc && (own.Guard == nil) == (theirs.Guard == nil) &&
			maps.Equal(own.renamed, theirs.renamed)
	})
}

// fillMember returns the fill for m, or nil if there is none. After an error, it has no choices.
func (tb *tableBuilder) fillMember(d *Decl, m *Member) *Fill {
	if m.Shape == nil {
		return tb.fillDist(d, m)
	}
	if m.Show && slices.ContainsFunc(d.Members, func(other *Member) bool { return other.Show && other != m && m.Name == "show" }) {
		return &Fill{Member: m} // printing follows the name that a restricts clause has given it
	}
	in := tb.forTableOf(d)
	sure, ok := in.pickForSlot(d, m, m.Name, d.nominal.SelfType())
	if sure == nil && ok {
		sure, ok = in.pickDefault(d, m, m, nil, map[*Member]bool{})
	}
	if late := tb.names().lateProcs(m.Name); sure == nil && ok && late != nil {
		sure, ok = in.pickAmong(late, d, m, m.Name, tb.solver.Restate(m.sig, m.selector, d.nominal.SelfType()))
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
func (tb *tableBuilder) pickForSlot(d *Decl, m *Member, name string, self solver.Type) (choice *Choice, ok bool) {
	sig := tb.solver.Restate(m.sig, m.selector, self)
	return tb.pickAmong(tb.overloads().procsForSlot(name, sig.FormalTypes()), d, m, name, sig)
}

// pickAmong is pickForSlot for the given procedures, where the slot has the signature sig.
func (tb *tableBuilder) pickAmong(procs []*Proc, d *Decl, m *Member, name string, sig *solver.Signature) (choice *Choice, ok bool) {
	args, candidates := sig.FormalTypes(), tb.overloads().procCandidates(procs)
	if tb.unusable[name] || slices.ContainsFunc(candidates, func(c *candidate) bool { return !c.sig.Valid() }) {
		return nil, false
	}
	switch chosen := tb.overloads().best(tb.overloads().applicable(name, candidates, args, false), args, tb.module); len(chosen) {
	case 0:
		return nil, true
	case 1:
		choice = tb.adapter(d, m, sig, chosen[0])
		return choice, choice != nil
	default:
		diagnostic := tb.errorf(fillSpan(d, m), "it is ambiguous which %s fills the functional parameter of %v", name, d)
		for _, c := range chosen {
			diagnostic.Notes = append(diagnostic.Notes, "it could be "+describeCandidate(name, c))
		}
		diagnostic.Help = "write " + tb.slotDefproc(d, m)
		return nil, false
	}
}

// pickDefault finds what a renamed slot's earlier name means for the parent that it came from.
func (tb *tableBuilder) pickDefault(d *Decl, slot, m *Member, path []*solver.Edge, seen map[*Member]bool) (*Choice, bool) {
	for _, source := range m.sources {
		if seen[source.member] || !source.edge.Parent.HasTable() && !slot.Show {
			continue
		}
		seen[source.member] = true
		onward := append(slices.Clip(path), source.edge.solved)
		if source.member.Name != m.Name {
			parent := solver.Type{Exact: d.nominal.Self, Views: []solver.View{d.Self.Type.known.Views[0].Along(onward...)}}
			if choice, ok := tb.pickForSlot(d, slot, source.member.Name, parent); choice != nil || !ok {
				return choice, ok
			}
		}
		if choice, ok := tb.pickDefault(d, slot, source.member, onward, seen); choice != nil || !ok {
			return choice, ok
		}
	}
	return nil, true
}

// adapter returns the function that goes in the slot: it calls the procedure with the tables that
// it needs. It reports a result that does not fit, and then returns nil.
func (tb *tableBuilder) adapter(d *Decl, m *Member, sig *solver.Signature, c *candidate) *Choice {
	defer tb.body.enterFrame("")()
	span := c.proc.Span
	f := tb.body.declareFormals(sig, nil, false)
	var args []Expr
	for i, v := range f.Formals {
		v.Name = c.sig.Formals[i].Name
		args = append(args, ref(span, v))
	}
	call := tb.body.elab.invoke(span, c, args)
	if isInvalid(call) {
		return nil
	}
	if problem := explain.Results(tb.solver, knownTypes(call.Info().Types), sig); problem != "" {
		tb.reportUnfit(d, m, c.proc, problem)
		return nil
	}
	f.Body = tb.body.returning(m.Name, sig)(call)
	choice := &Choice{Function: f, proc: c.proc}
	if formal := c.sig.Formals[m.selector]; formal.Root != nil {
		v, _ := tb.solver.ViewAs(sig.Formals[m.selector].Type, formal.Spec.Bound)
		choice.renamed = tb.solver.Renamings(v)
	}
	return choice
}
