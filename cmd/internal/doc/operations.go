package doc

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// operations returns a section for each ancestor that gives d any, the narrowest first.
func (l *library) operations(d *sema.Decl, facts *sema.Survey) []*section {
	var sections []*section
	byTitle, from := map[string]*section{}, map[*section]sema.Claim{}
	add := func(claim sema.Claim, e entry) {
		title := phrasef("Own operations")
		if claim.From != d {
			title = phrasef("Inherited from %", l.ref(claim.From))
		}
		if claim.When != nil {
			title = phrasef("%, %", title, l.condition(claim.When, d))
		}
		key := claim.From.Module.Path + title.String()
		if byTitle[key] == nil {
			byTitle[key] = &section{Title: title, Style: brief}
			sections, from[byTitle[key]] = append(sections, byTitle[key]), claim
		}
		byTitle[key].Entries = append(byTitle[key].Entries, e)
	}
	for _, m := range facts.Members {
		if m.Signature != "" {
			add(m.Claim, l.slotEntry(d, m))
		}
	}
	for _, use := range facts.Procs {
		if l.shows(use.Def) {
			e := l.procEntry(use.Def)
			e.Notes = slices.Concat([]phrase{phrasef("procedure")}, l.demandNotes(use.Claim, d), viewNotes(use.Views))
			add(use.Claim, e)
		}
	}
	depths := map[*sema.Decl]int{}
	rank := func(s *section) int {
		switch claim := from[s]; {
		case claim.From.Builtin == sema.ObjectType:
			return 3
		case claim.When != nil:
			return 2
		case claim.From != d && !hasObjects(claim.From):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(sections, func(a, b *section) int {
		return cmp.Or(rank(a)-rank(b), depth(from[b].From, depths)-depth(from[a].From, depths), cmp.Compare(a.Title.String(), b.Title.String()))
	})
	for _, s := range sections {
		slices.SortStableFunc(s.Entries, func(a, b entry) int { return cmp.Compare(a.Name, b.Name) })
	}
	return sections
}

// depth is the length of the longest path from d to <object>.
func depth(d *sema.Decl, known map[*sema.Decl]int) int {
	if _, ok := known[d]; !ok {
		known[d] = 0
		for _, edge := range d.Parents {
			known[d] = max(known[d], 1+depth(edge.Parent, known))
		}
	}
	return known[d]
}

func (l *library) slotEntry(d *sema.Decl, m sema.Held) entry {
	declarer := m.Declared.Owner
	e := entry{Name: m.Name, Code: l.code(m.Signature, d.Module, declarer.Module), Doc: commentOn(m.Declared.Form)}
	e.Notes = append([]phrase{phrasef("slot")}, l.renamedFrom(m)...)
	if m.Restated != nil {
		e.Notes = append(e.Notes, phrasef("restated by %", l.ref(m.Restated.Owner)))
	}
	var fillers []phrase
	for _, filler := range m.Fillers {
		source := phrasef("default from %", l.ref(filler.From))
		if hasObjects(filler.From) {
			source = phrasef("filled by %", l.ref(filler.From))
		}
		if filler.Def.Name != m.Name {
			source = phrasef("% (its %)", source, nameLink(filler.Def.Name))
		}
		if filler.When != nil {
			source = phrasef("% %", source, l.condition(filler.When, d))
		}
		fillers = append(fillers, join(append([]phrase{source}, l.demandNotes(filler.Claim, d)...), " "))
	}
	if fillers == nil {
		if !hasObjects(d) {
			e.Notes = append(e.Notes, phrasef("each restriction must write it"))
		}
		return e
	}
	e.Notes = append(e.Notes, join(fillers, ", or else "))
	if usual := m.Fillers[len(m.Fillers)-1].Def; l.shows(usual) {
		e.Place = placeOf(usual.Module, usual.Span)
		// The comment on a default under another name would speak of another operation.
		if docOf(usual) != nil && usual.Name == m.Name {
			e.Doc = docOf(usual)
		}
	}
	return e
}

func (l *library) demandNotes(claim sema.Claim, d *sema.Decl) []phrase {
	if claim.Demands == nil {
		return nil
	}
	return []phrase{l.condition(sema.Proviso{claim.Demands}, d)}
}

// viewNotes describes the views that a procedure or law is used in, if any of them renames.
func viewNotes(views [][]sema.Renaming) []phrase {
	var each []phrase
	renames := false
	for _, view := range views {
		var changes []phrase
		for _, change := range view {
			changes = append(changes, phrasef("% is %", literal(change.From), literal(change.To)))
		}
		if changes == nil {
			each = slices.Insert(each, 0, phrasef("as written"))
		} else {
			each, renames = append(each, phrasef("viewed so that %", join(changes, ", "))), true
		}
	}
	if !renames {
		return nil
	}
	return []phrase{join(each, ", and ")}
}

func (l *library) laws(d *sema.Decl, facts *sema.Survey) (entries []entry) {
	depths := map[*sema.Decl]int{}
	for _, use := range slices.SortedStableFunc(slices.Values(facts.Laws), func(a, b sema.Applied[*sema.Law]) int {
		return depth(b.From, depths) - depth(a.From, depths)
	}) {
		if !l.shows(use.From) {
			continue
		}
		e := l.lawEntry(use.Def)
		if use.When != nil {
			e.Notes = append(e.Notes, l.condition(use.When, d))
		}
		e.Notes = slices.Concat(e.Notes, l.demandNotes(use.Claim, d), viewNotes(use.Views))
		entries = append(entries, e)
	}
	return entries
}
