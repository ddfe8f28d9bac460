package sema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) reportUnfit(d *Decl, m *Member, p *Proc, problem string) {
	if slices.Contains(e.unfit, p) {
		return
	}
	span := fillSpan(d, m)
	if p.Module == e.module {
		span, e.unfit = p.result.Span, append(e.unfit, p)
	}
	diagnostic := e.errorf(span, "this %s cannot fill the functional parameter %s of %v: %s", p.Name, m.Name, d, problem)
	if p.Module != e.module {
		diagnostic.Message = strings.Replace(diagnostic.Message, "this "+p.Name, "the "+p.Name+" of "+p.Module.Name, 1)
	}
	diagnostic.Help = "the slot needs " + e.slotDefproc(d, m)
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
func (e *env) slotDefproc(d *Decl, m *Member) string {
	subject := d.subject()
	self := Type{exact: subject.self, views: []view{{root: subject, given: true}}}
	if !subject.frozen {
		self.exact = &unknown{ofValue: true, spec: e.conditionSpec(d)}
	}
	return "(defproc " + m.Name + " " + describeSignature(e.restate(m.sig, m.selector, self)) + " ...)"
}

func (e *env) reportMissing(d *Decl, missing []*Member) {
	bySpan := map[frontend.Span][]*Member{}
	for _, m := range missing {
		// A template may leave an object to its restrictions. Then it is an error to make an art of it.
		if m.Shape == nil && len(d.Params) > 0 && slices.ContainsFunc(e.decls, func(other *Decl) bool { return other.ancestors[d] }) {
			d.lacking = m
		} else if !e.reportedAbove(d, m) {
			bySpan[fillSpan(d, m)] = append(bySpan[fillSpan(d, m)], m)
		}
	}
	for span, members := range bySpan {
		e.noteMissing(span, d, members)
		var names, lines, notes []string
		for _, m := range members {
			names = append(names, m.Name)
			if m.Shape == nil {
				lines = append(lines, fmt.Sprintf("dist: ((%s field value ...)), or ((%[1]s is: value))", m.Name))
				continue
			}
			lines = append(lines, e.slotDefproc(d, m))
			notes = append(notes, e.slotNearMisses(d, m)...)
		}
		diagnostic := e.errorf(span, "%v has nothing for %s, which it must have", d, strings.Join(names, ", "))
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
	if parent == d.refines {
		return parent.Parents[0].Parent
	}
	return parent
}

// reportedAbove reports whether an ancestor has been blamed for lacking m already.
func (e *env) reportedAbove(d *Decl, m *Member) bool {
	return slices.ContainsFunc(m.sources, func(s memberSource) bool {
		parent := s.edge.Parent
		fill, tried := parent.fills[s.member]
		return tried && fill == nil && s.member.Name == m.Name && parent.subject().represented && (m.Shape != nil || parent.lacking == nil)
	})
}

// slotNearMisses explains the module's procedures that have the slot's name and are for d.
func (e *env) slotNearMisses(d *Decl, m *Member) []string {
	in := e.inTableOf(d)
	in.assumeCondition(d)
	args := in.restate(m.sig, m.selector, d.selfType()).formalTypes()
	candidates := slices.DeleteFunc(in.procCandidates(e.module.procs[m.Name]), func(c *candidate) bool {
		return !slices.ContainsFunc(c.sig.formals, func(f *formal) bool { return f.spec.decl() == d.subject() })
	})
	in.applicable(m.Name, candidates, args, false)
	return in.nearMisses(m.Name, candidates, args, func(i int) string { return fmt.Sprint("the slot's argument ", i+1) })
}

// checkArtUses reports the arts that would lack a distinguished object.
func (e *env) checkArtUses() {
	for n, d := range e.artUses {
		if d.lacking != nil {
			e.errorf(n.Span, "%v has no arts, since it has no value for its distinguished object %s", d, d.lacking.Name).
				Help = fmt.Sprintf("give it one with dist: ((%s field value ...))", d.lacking.Name)
		}
	}
}
