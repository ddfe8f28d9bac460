package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Overload resolution is static, and takes three steps:
//
//  1. The candidates are the visible procedures of that name, and the slots of that name in each
//     argument's views.
//  2. Those that accept the arguments are applicable. One that needs a subdomain test counts only if
//     no other applies.
//  3. The most specific wins: a candidate is beaten by one whose every call it would accept too.
//     Between equals, a slot beats a procedure, and a nearer module a further one. A tie that remains
//     goes to a procedure over a slot, and then to the earlier ancestor of the argument.
//
// For (gcd a b) on integers, gcd over <Euclidean> and the prelude's gcd over <integer> both apply, and
// the second is more specific.

// An overloadResolver chooses among the procedures and slots that a call might mean.
type overloadResolver struct{ *context }

func (cx *context) overloads() overloadResolver { return overloadResolver{cx} }

// A candidate is a procedure or a functional parameter that a call might mean.
type candidate struct {
	sig    *solver.Signature
	proc   *Proc       // nil for a functional parameter
	member *Member     // nil for a procedure
	view   solver.View // of the selecting argument, whose table holds member

	sub     solver.Substitution
	failure *solver.Mismatch
}

// procCandidates returns the procedures that can be told of now. One whose signature is still being
// read, or needs a constant that is, is left out: it cannot be what that constant is computed with.
func (o overloadResolver) procCandidates(procs []*Proc) (candidates []*candidate) {
	for _, p := range procs {
		if p.sig == nil && o.needsUnfinishedGlobal(p) {
			continue
		}
		if sig := o.declarations().signatureOf(p); sig != nil {
			candidates = append(candidates, &candidate{sig: sig, proc: p})
		}
	}
	return candidates
}

func (o overloadResolver) needsUnfinishedGlobal(p *Proc) bool {
	unfinished := func(n *frontend.Node) bool {
		g := o.module.globals[n.Text]
		return n.Kind == frontend.Name && g != nil && g.state == underWay
	}
	return anyNode(p.formals, unfinished) || anyNode(p.result, unfinished)
}

// slotCandidates returns the functional parameters called name that the arguments' tables hold.
func (o overloadResolver) slotCandidates(name string, args []solver.Type) (candidates []*candidate) {
	for i, arg := range args {
		for _, v := range o.solver.AllViews(arg) {
			o.declarations().members(declOf(v.Target()))
			for _, m := range declOf(v.Target()).declared.membersNamed[name] {
				if m.Shape == nil || m.selector != i {
					continue
				}
				for _, domain := range m.domains {
					if !slices.ContainsFunc(candidates, func(c *candidate) bool { return c.sig == domain }) {
						candidates = append(candidates, &candidate{sig: domain, member: m, view: v})
					}
				}
			}
		}
	}
	return candidates
}

// applicable tries each candidate of the right arity, and returns those that accept the arguments.
// One that needs a subdomain test counts only if mayCheck is set and no other does.
func (o overloadResolver) applicable(name string, candidates []*candidate, args []solver.Type, mayCheck bool) (accepted []*candidate) {
	var withCheck []*candidate
	for _, c := range candidates {
		if len(c.sig.Formals) != len(args) {
			continue
		}
		c.sub, c.failure = o.solver.Accepts(c.sig, args)
		if c.sub != nil && c.proc != nil {
			if m := o.renamedAway(name, c.sig, args); m != nil {
				c.sub, c.failure = nil, m
			}
		}
		if c.failure == nil {
			accepted = append(accepted, c)
		} else if c.sub != nil {
			withCheck = append(withCheck, c)
		}
	}
	if len(accepted) == 0 && mayCheck {
		return withCheck
	}
	return accepted
}

// renamedAway keeps a procedure over <Monoid> called ^ from applying to a view in which ^ is n*.
func (o overloadResolver) renamedAway(name string, sig *solver.Signature, args []solver.Type) *solver.Mismatch {
	for i, f := range sig.Formals {
		if f.Root == nil {
			continue
		}
		arg := args[i]
		if f.IsType {
			arg = o.solver.Denoted(arg)
		}
		o.declarations().members(declOf(f.Spec.Bound))
		named := declOf(f.Spec.Bound).declared.membersNamed[name]
		if len(named) == 0 {
			continue
		}
		_, route := o.solver.RouteAs(arg, f.Spec.Bound)
		for _, m := range named {
			if to := route.NameOf(name); m.Shape != nil && to != name {
				return &solver.Mismatch{Kind: solver.Renamed, Arg: i, Want: f.Spec, Got: arg, RenamedTo: to}
			}
		}
	}
	return nil
}

// best applies the rules that choose among applicable candidates. More than one result is an ambiguity.
func (o overloadResolver) best(candidates []*candidate, args []solver.Type, home *Module) []*candidate {
	var kept []*candidate
	for _, c := range candidates {
		beaten := false
		kept = slices.DeleteFunc(kept, func(other *candidate) bool {
			wider, narrower := o.solver.Covers(c.sig, other.sig), o.solver.Covers(other.sig, c.sig)
			if wider && narrower {
				// Two views may hold the same slot; the first is the declared one.
				order := precedence(c, home) - precedence(other, home)
				wider, narrower = order > 0 || order == 0 && c.member != nil, order < 0
			}
			beaten = beaten || wider
			return narrower
		})
		if !beaten {
			kept = append(kept, c)
		}
	}
	if slices.ContainsFunc(kept, func(c *candidate) bool { return c.proc != nil }) {
		kept = slices.DeleteFunc(kept, func(c *candidate) bool { return c.proc == nil })
	}
	if len(kept) > 1 {
		return o.firstInWalk(kept, args)
	}
	return kept
}

// precedence orders candidates with equal domains; the lowest wins.
func precedence(c *candidate, home *Module) int {
	switch {
	case c.proc == nil:
		return 0
	case c.proc.Module == home:
		return 1
	case c.proc.Module != home.prelude:
		return 2
	}
	return 3
}

// firstInWalk breaks a tie among candidates that differ in one argument only.
func (o overloadResolver) firstInWalk(tied []*candidate, args []solver.Type) []*candidate {
	if !slices.ContainsFunc(tied, func(c *candidate) bool { return c.member == nil || c.member != tied[0].member }) {
		return tied[:1]
	}
	differing := -1
	for i := range args {
		// Formals that are written in terms of other arguments are alike if they come to the same.
		asked := func(c *candidate) *solver.Spec { return o.solver.SubstSpec(c.sig.Formals[i].Spec, c.sub) }
		first := tied[0].sig.Formals[i].Spec
		for _, c := range tied[1:] {
			if s := c.sig.Formals[i].Spec; s.Tied && first.Tied || o.solver.SameSpec(s, first) || o.solver.SameSpec(asked(c), asked(tied[0])) {
				continue
			}
			if differing >= 0 && differing != i {
				return tied
			}
			differing = i
		}
	}
	if differing < 0 {
		return tied
	}
	arg := args[differing]
	if tied[0].sig.Formals[differing].IsType {
		arg = o.solver.Denoted(arg)
	}
	for _, d := range o.solver.Ancestry(arg) {
		met := slices.DeleteFunc(slices.Clone(tied), func(c *candidate) bool { return c.sig.Formals[differing].Spec.Declared() != d })
		if len(met) > 0 {
			return met
		}
	}
	return tied
}

// defaultFor is pickForSlot and pickDefault without the making of any code.
func (o overloadResolver) defaultFor(m *Member, self solver.Type, seen map[*Member]bool) *Proc {
	args := o.solver.Restate(m.sig, m.selector, self).FormalTypes()
	candidates := o.applicable(m.Name, o.procCandidates(o.procsForSlot(m.Name, args)), args, false)
	if chosen := o.best(candidates, args, o.module); len(chosen) == 1 {
		return chosen[0].proc
	}
	for pending := slices.Clone(m.sources); len(pending) > 0; {
		source := pending[0].member
		pending = pending[1:]
		if seen[source] {
			continue
		}
		seen[source] = true
		if source.Name == m.Name {
			pending = slices.Concat(source.sources, pending)
		} else if p := o.defaultFor(source, source.Owner.nominal.SelfType(), seen); p != nil {
			return p
		}
	}
	return nil
}
