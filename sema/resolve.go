package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A candidate is a procedure or a functional parameter that a call might mean.
type candidate struct {
	sig    *signature
	proc   *Proc   // nil for a functional parameter
	member *Member // nil for a procedure
	view   view    // of the selecting argument, whose table holds member

	sub     substitution
	failure *mismatch
}

// procCandidates returns the procedures that can be told of now. One whose signature is still being
// read, or needs a constant that is, is left out: it cannot be what that constant is computed with.
func (e *env) procCandidates(procs []*Proc) (candidates []*candidate) {
	for _, p := range procs {
		if p.sig == nil && e.needsUnfinishedGlobal(p) {
			continue
		}
		if sig := e.signatureOf(p); sig != nil {
			candidates = append(candidates, &candidate{sig: sig, proc: p})
		}
	}
	return candidates
}

func (e *env) needsUnfinishedGlobal(p *Proc) bool {
	unfinished := func(n *frontend.Node) bool {
		g := e.module.globals[n.Text]
		return n.Kind == frontend.Name && g != nil && g.state == underWay
	}
	return anyNode(p.formals, unfinished) || anyNode(p.result, unfinished)
}

// slotCandidates returns the functional parameters called name that the arguments' tables hold.
func (e *env) slotCandidates(name string, args []Type) (candidates []*candidate) {
	for i, arg := range args {
		for _, v := range e.allViews(arg) {
			e.members(v.decl())
			for _, m := range v.decl().membersNamed[name] {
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
func (e *env) applicable(name string, candidates []*candidate, args []Type, mayCheck bool) (accepted []*candidate) {
	var withCheck []*candidate
	for _, c := range candidates {
		if len(c.sig.formals) != len(args) {
			continue
		}
		c.sub, c.failure = e.accepts(c.sig, args)
		if c.sub != nil && c.proc != nil {
			if m := e.renamedAway(name, c.sig, args); m != nil {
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
func (e *env) renamedAway(name string, sig *signature, args []Type) *mismatch {
	for i, f := range sig.formals {
		if f.root == nil {
			continue
		}
		arg := args[i]
		if f.isType {
			arg = e.denoted(arg)
		}
		e.members(f.spec.bound)
		named := f.spec.bound.membersNamed[name]
		if len(named) == 0 {
			continue
		}
		_, way := e.viewAs(arg, f.spec.bound)
		for _, m := range named {
			if to := way.members[m.index].Name; m.Shape != nil && to != name {
				return &mismatch{kind: renamed, arg: i, want: f.spec, got: arg, renamedTo: to}
			}
		}
	}
	return nil
}

// best applies the rules that choose among applicable candidates. More than one result is an ambiguity.
func (e *env) best(candidates []*candidate, args []Type, home *Module) []*candidate {
	var kept []*candidate
	for _, c := range candidates {
		beaten := false
		kept = slices.DeleteFunc(kept, func(other *candidate) bool {
			wider, narrower := e.covers(c.sig, other.sig), e.covers(other.sig, c.sig)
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
		return e.firstInWalk(kept, args)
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
func (e *env) firstInWalk(tied []*candidate, args []Type) []*candidate {
	if !slices.ContainsFunc(tied, func(c *candidate) bool { return c.member == nil || c.member != tied[0].member }) {
		return tied[:1]
	}
	differing := -1
	for i := range args {
		// Formals that are written in terms of other arguments are alike if they come to the same.
		asked := func(c *candidate) *spec { return e.substSpec(c.sig.formals[i].spec, c.sub) }
		first := tied[0].sig.formals[i].spec
		for _, c := range tied[1:] {
			if s := c.sig.formals[i].spec; s.tied && first.tied || e.sameSpec(s, first) || e.sameSpec(asked(c), asked(tied[0])) {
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
	if tied[0].sig.formals[differing].isType {
		arg = e.denoted(arg)
	}
	for _, d := range e.walk(arg) {
		met := slices.DeleteFunc(slices.Clone(tied), func(c *candidate) bool { return c.sig.formals[differing].spec.decl() != d })
		if len(met) > 0 {
			return met
		}
	}
	return tied
}
