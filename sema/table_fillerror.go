package sema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file reports the slots that nothing fills, with the definitions that would.

func (tb *tableBuilder) reportUnfit(d *Decl, m *Member, p *Proc, problem string) {
	if tb.unfit[p] {
		return
	}
	span := fillSpan(d, m)
	if p.Module == tb.module {
		span, tb.unfit[p] = p.result.Span, true
	}
	diagnostic := tb.errorf(span, "this %s cannot fill the functional parameter %s of %v: %s", p.Name, m.Name, d, problem)
	if p.Module != tb.module {
		diagnostic.Message = strings.Replace(diagnostic.Message, "this "+p.Name, "the "+p.Name+" of "+p.Module.Name, 1)
	}
	diagnostic.Help = "the slot needs " + tb.slotDefproc(d, m)
}

// fillSpan returns the place to blame for a member: the extend that brings it, or else the type.
func fillSpan(d *Decl, m *Member) frontend.Span {
	if len(m.sources) > 0 && d.Bases == nil {
		if form := m.sources[0].edge.form; form.Head() == "extend" {
			return form.Items[1].Span
		}
	}
	return d.Span
}

// slotDefproc writes the start of the defproc that would fill a slot.
func (tb *tableBuilder) slotDefproc(d *Decl, m *Member) string {
	subject := d.subject()
	self := solver.Type{Exact: subject.nominal.Self, Views: []solver.View{{Root: subject.nominal, Passed: true}}}
	if !subject.nominal.Frozen {
		self.Exact = &solver.Unknown{OfValue: true, Spec: tb.conditionSpec(d)}
	}
	return "(defproc " + m.Name + " " + solver.DescribeSignature(tb.solver.Restate(m.sig, m.selector, self)) + " ...)"
}

func (tb *tableBuilder) reportMissing(d *Decl, missing []*Member) {
	bySpan := map[frontend.Span][]*Member{}
	for _, m := range missing {
		// A template may leave an object to its restrictions. Then it is an error to make an art of it.
		if m.Shape == nil && len(d.Params) > 0 && slices.ContainsFunc(tb.decls, func(other *Decl) bool { return other != d && other.Restricts(d) }) {
			d.filled.lacking = m
		} else if !tb.reportedAbove(d, m) {
			bySpan[fillSpan(d, m)] = append(bySpan[fillSpan(d, m)], m)
		}
	}
	for span, members := range bySpan {
		tb.noteMissing(span, d, members)
		var names, lines, notes []string
		for _, m := range members {
			names = append(names, m.Name)
			if m.Shape == nil {
				lines = append(lines, fmt.Sprintf("dist: ((%s field value ...)), or ((%[1]s is: value))", m.Name))
				continue
			}
			lines = append(lines, tb.slotDefproc(d, m))
			notes = append(notes, tb.slotNearMisses(d, m)...)
		}
		diagnostic := tb.errorf(span, "%v has nothing for %s, which it must have", d, strings.Join(names, ", "))
		if origin := originOf(members[0]); origin != d {
			diagnostic.Message = fmt.Sprintf("%v has nothing for %s, which a restriction of %v must have", d, strings.Join(names, ", "), requiredBy(d, members[0]))
		}
		diagnostic.Notes, diagnostic.Help = notes, "write\n"+strings.Join(lines, "\n")
	}
}

func originOf(m *Member) *Decl {
	for len(m.sources) > 0 {
		m = m.sources[0].member
	}
	return m.Owner
}

// requiredBy returns the parent of d through which m comes.
func requiredBy(d *Decl, m *Member) *Decl {
	parent := m.sources[0].edge.Parent
	if parent == d.filled.refines {
		return parent.Parents[0].Parent
	}
	return parent
}

// reportedAbove reports whether an ancestor has been blamed for lacking m already.
func (tb *tableBuilder) reportedAbove(d *Decl, m *Member) bool {
	return slices.ContainsFunc(m.sources, func(s memberSource) bool {
		parent := s.edge.Parent
		fill, tried := parent.filled.fills[s.member]
		return tried && fill == nil && s.member.Name == m.Name && parent.subject().nominal.Represented && (m.Shape != nil || parent.filled.lacking == nil)
	})
}

// slotNearMisses explains the module's procedures that have the slot's name and are for d.
func (tb *tableBuilder) slotNearMisses(d *Decl, m *Member) []string {
	in := tb.forTableOf(d)
	args := in.solver.Restate(m.sig, m.selector, d.nominal.SelfType()).FormalTypes()
	candidates := slices.DeleteFunc(in.overloads().procCandidates(tb.module.procs[m.Name]), func(c *candidate) bool {
		return !slices.ContainsFunc(c.sig.Formals, func(f *solver.Formal) bool { return f.Spec.Declared() == d.subject().nominal })
	})
	in.overloads().applicable(m.Name, candidates, args, false)
	return in.overloads().nearMisses(m.Name, candidates, args, func(i int) string { return fmt.Sprint("the slot's argument ", i+1) })
}

// checkArtUses reports the arts that would lack a distinguished object.
func (tb *tableBuilder) checkArtUses() {
	for n, d := range tb.artUses {
		if d.filled.lacking != nil {
			tb.errorf(n.Span, "%v has no arts, since it has no value for its distinguished object %s", d, d.filled.lacking.Name).
				Help = fmt.Sprintf("give it one with dist: ((%s field value ...))", d.filled.lacking.Name)
		}
	}
}

func (tb *tableBuilder) noteMissing(span frontend.Span, d *Decl, members []*Member) {
	if tb.config.Index == nil {
		return
	}
	gap := Gap{Span: span.Origin(), Type: d.String()}
	for _, m := range members {
		if m.Shape != nil {
			slot := symbolOf(m)
			slot.Signature = tb.withPrefixes(strings.TrimSuffix(tb.slotDefproc(d, m), " ...)")) + ")"
			gap.Slots = append(gap.Slots, slot)
		}
	}
	if gap.Slots != nil {
		tb.config.Index.Gaps = append(tb.config.Index.Gaps, gap)
	}
}

// withPrefixes respells the types in text that the module can name only by the prefix of an import.
func (tb *tableBuilder) withPrefixes(text string) string {
	for _, imp := range tb.module.imports {
		for name := range imp.module.types {
			if _, visible := find(tb.silent().names(), &frontend.Node{Text: name}, typeTable); !visible && imp.prefix != "" {
				text = strings.ReplaceAll(text, "<"+name+">", "<"+imp.prefix+"."+name+">")
			}
		}
	}
	return text
}
