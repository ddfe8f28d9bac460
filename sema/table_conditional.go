package sema

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A procedure may fill a slot for only some arts of a type, such as a gcd over (art <Poly> (<= <Field>) _).
// Each such procedure becomes a Choice with a guard, which the run time tests when it builds the table.
// The choice that always applies comes last.

// conditionSpec returns the pattern that the types which have the extension x are known to fit.
func (tb *tableBuilder) conditionSpec(x *Decl) *solver.Spec {
	subject := x.subject()
	s := &solver.Spec{Bound: subject.nominal, Args: make([]*solver.Spec, len(subject.Params))}
	for _, f := range x.condition.assumed {
		if p, ok := f.Of.(*solver.Projection); ok && p.Param.Owner == subject.nominal {
			s.Args[p.Param.Index] = f.Spec
		}
	}
	return s
}

// conditionalChoices returns the procedures that fill a slot better than sure does, for those arts
// of d that fit their patterns. Narrower ones come first, and otherwise earlier ones.
func (tb *tableBuilder) conditionalChoices(d *Decl, m *Member, sure *Choice) (choices []*Choice) {
	widest := assumingAllConditions(tb.module, d)
	order, args := tb.solver.Ancestry(widest), tb.solver.Restate(m.sig, m.selector, widest).FormalTypes()
	rank := func(p *Proc) int { return slices.Index(order, p.sig.Formals[m.selector].Type.Declared()) }
	for _, c := range tb.overloads().procCandidates(tb.overloads().procsForSlot(m.Name, args)) {
		if c.proc == sure.proc || len(c.sig.Formals) != len(m.sig.Formals) || rank(c.proc) < 0 {
			continue
		}
		narrower, wider := tb.solver.Covers(sure.proc.sig, c.sig), tb.solver.Covers(c.sig, sure.proc.sig)
		if sure.proc.Name == m.Name && (wider || !narrower && rank(c.proc) > rank(sure.proc)) {
			continue
		}
		if choice := tb.conditionalChoice(d, m, c); choice != nil {
			choices = append(choices, choice)
		}
	}
	slices.SortStableFunc(choices, func(a, b *Choice) int {
		return cmp.Compare(precedence(&candidate{proc: a.proc}, tb.module), precedence(&candidate{proc: b.proc}, tb.module))
	})
	var sorted []*Choice
	for len(choices) > 0 {
		// The first that no other is strictly narrower than.
		i := slices.IndexFunc(choices, func(c *Choice) bool {
			return !slices.ContainsFunc(choices, func(other *Choice) bool {
				return tb.solver.Covers(c.proc.sig, other.proc.sig) && !tb.solver.Covers(other.proc.sig, c.proc.sig)
			})
		})
		i = max(i, 0)
		sorted, choices = append(sorted, choices[i]), slices.Delete(choices, i, i+1)
	}
	return sorted
}

// conditionalChoice returns how c fills the slot if d's art fits its pattern, or nil if none can.
func (tb *tableBuilder) conditionalChoice(d *Decl, m *Member, c *candidate) *Choice {
	self, span := d.nominal.SelfType(), c.proc.Span
	pattern := c.sig.Formals[m.selector].Type.Exact
	// The adapter is checked for the procedure's own pattern, which the guard vouches for.
	var want *solver.Spec
	fitting := solver.Type{Exact: pattern, Views: self.Views}
	if root, ok := pattern.(*solver.Unknown); ok && root.Spec != nil {
		want = tb.solver.SubstSpec(root.Spec, solver.Substitution{root: self})
		fitting = solver.Type{Exact: &solver.Narrowed{Term: root, Spec: &solver.Spec{Bound: d.subject().nominal}}, Views: self.Views}.AlsoViewedAs(root.Spec.Bound)
	} else if decl, closed := solver.HeadOf(pattern); closed && decl == d.subject().nominal && !solver.Mentions(pattern, solver.IsUnknown) {
		want = &solver.Spec{Is: pattern}
	} else {
		return nil
	}
	if want.Mentions(func(t solver.Term) bool { return solver.IsUnknown(t) && t != d.nominal.Self && heldBy(t) == nil }) {
		return nil // the pattern depends on another argument
	}
	guard, known := tb.body.elab.typeTest(span, self, want)
	if known != solver.Undecided {
		return nil
	}
	defer tb.leave(tb.enter())
	tb.addTables(d, d.Self, fitting.Exact)
	sig := tb.solver.Restate(m.sig, m.selector, fitting)
	if len(tb.overloads().applicable(m.Name, []*candidate{c}, sig.FormalTypes(), false)) == 0 {
		return nil
	}
	choice := tb.adapter(d, m, sig, c)
	if choice != nil {
		choice.Guard = guard
	}
	return choice
}

// refineExtensions lets d's own procedures fill the slots that an ancestor gains from an extension.
func (tb *tableBuilder) refineExtensions(d *Decl) {
	if !d.nominal.Represented || d.broken {
		return
	}
	for _, x := range tb.module.extensions {
		if x.subject() == d || !d.Restricts(x.subject()) || x.broken {
			continue
		}
		refined := hierarchyBuilder{tb.context}.newRefinement(d, x)
		refined.filled.refines = x
		tb.checkClauses(refined)
		tb.fill(refined)
		if len(refined.Fills.Members) > 0 || tb.ancestorRefines(d, x) {
			d.Conditional = append(d.Conditional, refined)
			tb.placeAfter(refined, d)
		}
	}
}

func (tb *tableBuilder) ancestorRefines(d, x *Decl) bool {
	for a := range d.nominal.Ancestors() {
		if slices.ContainsFunc(declOf(a).Conditional, func(other *Decl) bool { return other.filled.refines == x }) {
			return true
		}
	}
	return false
}

// assumingAllConditions returns the type of d's objects as if every condition held. It is the same for a
// type and all its extensions, so that they agree on a slot that they share.
func assumingAllConditions(m *Module, d *Decl) solver.Type {
	t := d.subject().nominal.SelfType()
	for _, x := range m.extensions {
		if d.subject().Restricts(x.subject()) {
			t.Views = append(t.Views, solver.View{Root: x.nominal})
		}
	}
	return t
}
