package sema

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file explains a call that no candidate accepts, by the candidates that came nearest.

// maxNearMisses is how many candidates an error lists.
const maxNearMisses = 6

// slotsOutOfReach returns the module's slots of that name, as candidates that have failed.
func (o overloadResolver) slotsOutOfReach(name string, args []solver.Type, tried []*candidate) (missed []*candidate) {
	modules := []*Module{o.module, o.module.prelude}
	for _, imp := range o.module.imports {
		modules = append(modules, imp.module)
	}
	for _, m := range modules {
		for _, typeName := range slices.Sorted(maps.Keys(m.types)) {
			d, ok := m.types[typeName].(*Decl)
			if !ok {
				continue
			}
			for _, member := range d.declared.membersNamed[name] {
				inherited := slices.ContainsFunc(member.sources, func(s memberSource) bool { return s.member.Name == name })
				reached := slices.ContainsFunc(tried, func(c *candidate) bool { return c.member != nil && c.member.identity == member.identity })
				if member.Shape != nil && !inherited && !reached {
					missed = append(missed, &candidate{sig: o.solver.Restate(member.sig, member.selector, d.nominal.SelfType()), member: member})
				}
			}
		}
	}
	for _, c := range missed {
		if len(c.sig.Formals) != len(args) {
			continue
		}
		_, c.failure = o.solver.Accepts(c.sig, args)
		if c.failure == nil {
			i := c.member.selector
			_, route := o.solver.RouteAs(args[i], c.member.Owner.nominal)
			c.failure = &solver.Mismatch{Kind: solver.Renamed, Arg: i, Got: args[i], Want: &solver.Spec{Bound: c.member.Owner.nominal}, RenamedTo: route.NameOf(name)}
		}
	}
	return missed
}

// nearMisses says why each candidate failed, the likeliest to have been meant first.
func (o overloadResolver) nearMisses(name string, candidates []*candidate, args []solver.Type, argName func(int) string) (notes []string) {
	distance := func(c *candidate) (far int) {
		if c.failure == nil {
			return 2*len(args) + 2
		}
		for i, f := range c.sig.Formals {
			if o.solver.FitsDeclared(args[i], f) != nil {
				far += 2
			}
		}
		if c.proc != nil && c.proc.Module == o.module.prelude {
			far++
		}
		return far
	}
	distances := map[*candidate]int{}
	for _, c := range candidates {
		distances[c] = distance(c)
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(distances[a], distances[b]) })
	for i, c := range candidates {
		if i == maxNearMisses || i > 0 && distances[candidates[0]] <= 1 && distances[c] > 2 {
			return append(notes, fmt.Sprintf("and %d more, for other types or numbers of arguments", len(candidates)-i))
		}
		why := "it takes " + explain.Plural(len(c.sig.Formals), "argument")
		if c.failure != nil {
			why = explain.Mismatch(o.solver, c.failure, argName(c.failure.Arg))
		}
		notes = append(notes, describeCandidate(name, c)+"\n"+why)
	}
	return notes
}

func describeCandidate(name string, c *candidate) string {
	text := name + " " + solver.DescribeSignature(c.sig)
	switch {
	case c.proc == nil:
		return text + ", a functional parameter of " + c.sig.Formals[c.member.selector].Spec.Declared().String()
	case c.proc.Module == c.proc.Module.prelude:
		return text + ", in the prelude"
	}
	return text + ", at " + c.proc.Span.Origin().String()
}
