package doc

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// namePage describes all that the modules call by a name, other than types. It is nil if there is nothing.
func (l *library) namePage(name string, modules []*sema.Module) *page {
	var slots, dists, procs, globals, macros, laws []entry
	for _, m := range modules {
		found := l.scope(m).named[name]
		if found == nil {
			continue
		}
		for _, member := range found.members {
			if e := l.memberEntry(member); member.Shape != nil {
				slots = append(slots, e)
			} else {
				dists = append(dists, e)
			}
		}
		for _, p := range found.procs {
			procs = append(procs, l.procEntry(p))
		}
		if found.global != nil {
			globals = append(globals, l.globalEntry(found.global))
		}
		if found.macro != nil {
			macros = append(macros, macroEntry(m, found.macro))
		}
		for _, law := range found.laws {
			laws = append(laws, l.lawEntry(law))
		}
	}
	p := &page{Title: name}
	p.add(phrasef("Slots"), full, slots)
	p.add(phrasef("Procedures"), full, procs)
	p.add(phrasef("Distinguished objects"), full, dists)
	p.add(phrasef("Constants"), full, globals)
	p.add(phrasef("Macros"), full, macros)
	p.add(phrasef("Laws"), full, laws)
	if p.Sections == nil {
		return nil
	}
	return p
}

func (l *library) procEntry(p *sema.Proc) entry {
	signature := p.Form.Items[2].String() + " " + p.Form.Items[3].String()
	return entry{Name: p.Name, Code: l.code(signature, p.Module), Doc: docOf(p), Place: placeOf(p.Module, p.Span)}
}

// memberEntry describes a slot or distinguished object in the type that gave it its name.
func (l *library) memberEntry(member *sema.Member) entry {
	d := subjectOf(member.Owner).(*sema.Decl)
	e := entry{Name: member.Name, Place: placeOf(d.Module, d.Span)}
	if member.Form != nil {
		e.Place = placeOf(d.Module, member.Form.Span)
	}
	// Members may share a name, and sema lists them in the order of the type.
	namesake := func(m *sema.Member) bool { return m.Name == member.Name }
	var matches []sema.Held
	for _, held := range l.home.Members(d) {
		if held.Name == member.Name {
			matches = append(matches, held)
		}
	}
	rank := slices.Index(slices.DeleteFunc(slices.Clone(member.Owner.Members), func(m *sema.Member) bool { return !namesake(m) }), member)
	if len(matches) == 0 {
		return e // the condition that would bring it never holds
	}
	held := matches[min(rank, len(matches)-1)]
	e.Doc = commentOn(member.Form)
	if member.Shape == nil {
		e.Notes = append([]phrase{phrasef("of %", l.ref(d))}, l.renamedFrom(held)...)
	} else {
		slot := l.slotEntry(d, held)
		e.Code, e.Notes = slot.Code, append([]phrase{phrasef("of %", l.ref(d))}, slot.Notes[1:]...)
	}
	if held.When != nil {
		e.Notes = append(e.Notes, l.condition(held.When, d))
	}
	return e
}

func (l *library) globalEntry(g *sema.Global) entry {
	e := entry{Name: g.Name, Doc: docOf(g), Place: placeOf(g.Module, g.Span)}
	e.Code = l.code(g.Form.Items[len(g.Form.Items)-1].String(), g.Module)
	if g.Variable {
		e.Notes = []phrase{phrasef("a variable")}
	}
	return e
}

func macroEntry(m *sema.Module, macro *frontend.Macro) entry {
	return entry{Name: macro.Name, Code: literal(macro.Form.Items[2].String()), Doc: commentOn(macro.Form), Place: placeOf(m, macro.Span)}
}

func (l *library) lawEntry(law *sema.Law) entry {
	text := law.Form.Items[2].String() + "\n  " + asWritten(law.Form.Items[3], "  ")
	return entry{Name: law.Name, Code: l.code(text, law.Module), Doc: docOf(law), Place: placeOf(law.Module, law.Span)}
}

// asWritten returns a form with its author's line breaks, moved to stand after indent.
func asWritten(form *frontend.Node, indent string) string {
	span := form.Span
	if span.Source == nil || span.Expansion != nil {
		return form.String()
	}
	_, column := span.Position()
	lines := strings.Split(span.Source.Text[span.Start:span.End], "\n")
	for i, line := range lines[1:] {
		margin := len(line) - len(strings.TrimLeft(line, " \t"))
		lines[i+1] = indent + line[min(margin, column-1):]
	}
	return strings.Join(lines, "\n")
}
