package doc

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// builtinDocs describes the types that have no source.
var builtinDocs = map[sema.Builtin]string{
	sema.ObjectType:  "The ancestor of every type.",
	sema.TypeType:    "The type of types, which are values too.",
	sema.BooleanType: "The truth values, true and false.",
	sema.IntegerType: "The integers, of any size.",
	sema.WordType:    "Unsigned 64-bit numbers, whose arithmetic wraps round.",
	sema.RealType:    "64-bit floating-point numbers.",
	sema.StringType:  "Text that never changes.",
	sema.SymbolType:  "Names as values, such as 'x.",
	sema.VectorType:  "A row of objects of the type t, which can be changed and can grow.",
	sema.LazyType:    "A value of the type t that is computed when it is first forced.",
}

func docOf(def sema.Definition) []string {
	if d, ok := def.(*sema.Decl); ok && d.Builtin != sema.NotBuiltin {
		return []string{builtinDocs[d.Builtin]}
	}
	return commentOn(def.Head().Form)
}

func hasObjects(d *sema.Decl) bool {
	return d.Layout != nil || d.Builtin > sema.ObjectType
}

func kindOf(def sema.Definition) string {
	switch d, ok := def.(*sema.Decl); {
	case !ok:
		return "subdomain"
	case hasObjects(d):
		return "type"
	}
	return "abstract type"
}

func (l *library) typePage(def sema.Definition) *page {
	h := def.Head()
	p := &page{Kind: kindOf(def), Title: bracketed(def), Place: placeOf(h.Module, h.Span), Doc: docOf(def)}
	d, ok := def.(*sema.Decl)
	if !ok {
		l.describeSubdomain(p, def)
		return p
	}
	survey := l.home.Survey(d)
	l.addRelatives(p, d, survey)
	l.addParts(p, d, survey)
	var makers []entry
	for _, proc := range survey.Makers {
		if l.shows(proc) {
			makers = append(makers, l.procEntry(proc))
		}
	}
	p.add(say("Made by"), brief, makers)
	p.Sections = append(p.Sections, l.operations(d, survey)...)
	p.add(say("Laws"), brief, l.laws(d, survey))
	return p
}

func (l *library) describeSubdomain(p *page, def sema.Definition) {
	h := def.Head()
	p.add(say("Definition"), full, []entry{{Code: l.code(h.Form.String(), h.Module)}})
	var users []entry
	for _, m := range l.home.Neighbours() {
		for _, proc := range l.shelf(m).Procs {
			if e := l.procEntry(proc); slices.ContainsFunc(e.Code, func(part piece) bool { return part.Type == def }) {
				users = append(users, e)
			}
		}
	}
	p.add(say("Procedures that take or return it"), brief, users)
}

func (l *library) addRelatives(p *page, d *sema.Decl, survey *sema.Survey) {
	relative := func(code phrase, when sema.Proviso, of *sema.Decl) entry {
		if when != nil {
			code = say("% %", code, l.condition(when, of))
		}
		return entry{Code: code}
	}
	var parents, always, sometimes, children []entry
	direct := map[*sema.Decl]bool{d: true}
	for _, parent := range l.parentsOf(d) {
		code := l.ref(parent.Decl)
		for _, setting := range parent.Settings {
			code = say("% %", code, l.code(setting.String(), parent.Module))
		}
		if code = relative(code, parent.When, d).Code; parent.Module != d.Module {
			code = say("%, by an extend in %", code, literal(titleOf(parent.Module)))
		}
		parents, direct[parent.Decl] = append(parents, entry{Code: code}), true
	}
	for _, a := range survey.Ancestors {
		switch {
		case direct[a.From] || !l.shows(a.From):
		case a.When == nil:
			always = append(always, entry{Code: l.ref(a.From)})
		default:
			sometimes = append(sometimes, relative(l.ref(a.From), a.When, d))
		}
	}
	for _, r := range l.below[d] {
		children = append(children, relative(l.ref(r.child), r.when, r.child))
	}
	p.add(say("Parents"), table, parents)
	p.add(say("Further ancestors"), flow, always)
	p.add(say("Further ancestors, under a condition"), table, sometimes)
	p.add(say("Restricted by"), table, children)
}

// addParts adds the parameters, fields, variants and distinguished objects.
func (l *library) addParts(p *page, d *sema.Decl, survey *sema.Survey) {
	part := func(form *frontend.Node, owner *sema.Decl) entry {
		e := entry{Code: l.code(form.String(), owner.Module), Doc: commentOn(form)}
		if owner != d {
			e.Notes = []phrase{say("of %", l.ref(owner))}
		}
		return e
	}
	var params, fields, variants, dists []entry
	for _, a := range survey.Ancestors {
		for _, param := range a.From.Params {
			switch {
			case param.Form == nil:
				params = append(params, entry{Code: l.code("("+param.Name+" <type>)", d.Module)})
			case l.shows(a.From) && !slices.ContainsFunc(params, func(e entry) bool { return e.Code.String() == param.Form.String() }):
				params = append(params, part(param.Form, a.From))
			}
		}
	}
	p.add(say("Parameters"), table, params)
	if l.seesInto(d.Module) || !slices.ContainsFunc(survey.Ancestors, func(a sema.Claim) bool { return a.From.Sealed() }) {
		for _, f := range d.Fields {
			if f.Tag == nil {
				fields = append(fields, part(f.Form, f.Owner))
			}
		}
		for _, tag := range d.Tags {
			variants = append(variants, part(tag.Form, tag.Owner))
		}
	}
	p.add(say("Fields"), table, fields)
	p.add(say("Variants"), table, variants)
	for _, m := range survey.Members {
		if m.Signature != "" {
			continue
		}
		e := entry{Code: nameLink(m.Name), Doc: commentOn(m.Declared.Form)}
		if m.From != d {
			e.Notes = append(e.Notes, say("from %", l.ref(m.From)))
		}
		if e.Notes = append(e.Notes, l.renamedFrom(m)...); m.When != nil {
			e.Notes = append(e.Notes, l.condition(m.When, d))
		}
		dists = append(dists, e)
	}
	p.add(say("Distinguished objects"), table, dists)
}

func (l *library) renamedFrom(m sema.Held) []phrase {
	if m.Declared.Name == m.Name {
		return nil
	}
	return []phrase{say("renamed from % of %", nameLink(m.Declared.Name), l.ref(m.Declared.Owner))}
}

// operations returns a section for each ancestor that gives d any, the narrowest first.
func (l *library) operations(d *sema.Decl, survey *sema.Survey) []*section {
	var sections []*section
	byTitle, from := map[string]*section{}, map[*section]sema.Claim{}
	add := func(claim sema.Claim, e entry) {
		title := say("Own operations")
		if claim.From != d {
			title = say("Inherited from %", l.ref(claim.From))
		}
		if claim.When != nil {
			title = say("%, %", title, l.condition(claim.When, d))
		}
		key := claim.From.Module.Path + title.String()
		if byTitle[key] == nil {
			byTitle[key] = &section{Title: title, Style: brief}
			sections, from[byTitle[key]] = append(sections, byTitle[key]), claim
		}
		byTitle[key].Entries = append(byTitle[key].Entries, e)
	}
	for _, m := range survey.Members {
		if m.Signature != "" {
			add(m.Claim, l.slotEntry(d, m))
		}
	}
	for _, use := range survey.Procs {
		if l.shows(use.Def) {
			e := l.procEntry(use.Def)
			e.Notes = slices.Concat([]phrase{say("procedure")}, l.demanded(use.Claim, d), viewed(use.Views))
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
		case claim.From != d:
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
	e.Notes = append([]phrase{say("slot")}, l.renamedFrom(m)...)
	if m.Restated != nil {
		e.Notes = append(e.Notes, say("restated by %", l.ref(m.Restated.Owner)))
	}
	var fillers []phrase
	for _, filler := range m.Fillers {
		source := say("default from %", l.ref(filler.From))
		if hasObjects(filler.From) {
			source = say("filled by %", l.ref(filler.From))
		}
		if filler.Def.Name != m.Name {
			source = say("% (its %)", source, nameLink(filler.Def.Name))
		}
		if filler.When != nil {
			source = say("% %", source, l.condition(filler.When, d))
		}
		fillers = append(fillers, join(append([]phrase{source}, l.demanded(filler.Claim, d)...), " "))
	}
	if fillers == nil {
		if !hasObjects(d) {
			e.Notes = append(e.Notes, say("each restriction must write it"))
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

func (l *library) demanded(claim sema.Claim, d *sema.Decl) []phrase {
	if claim.Demands == nil {
		return nil
	}
	return []phrase{l.condition(sema.Proviso{claim.Demands}, d)}
}

// viewed describes the views that a procedure or law is used in, if any of them renames.
func viewed(views [][]sema.Renaming) []phrase {
	var each []phrase
	renames := false
	for _, view := range views {
		var changes []phrase
		for _, change := range view {
			changes = append(changes, say("% is %", literal(change.From), literal(change.To)))
		}
		if changes == nil {
			each = slices.Insert(each, 0, say("as written"))
		} else {
			each, renames = append(each, say("viewed so that %", join(changes, ", "))), true
		}
	}
	if !renames {
		return nil
	}
	return []phrase{join(each, ", and ")}
}

func (l *library) laws(d *sema.Decl, survey *sema.Survey) (entries []entry) {
	depths := map[*sema.Decl]int{}
	for _, use := range slices.SortedStableFunc(slices.Values(survey.Laws), func(a, b sema.Applied[*sema.Law]) int {
		return depth(b.From, depths) - depth(a.From, depths)
	}) {
		if !l.shows(use.From) {
			continue
		}
		e := l.lawEntry(use.Def)
		if use.When != nil {
			e.Notes = append(e.Notes, l.condition(use.When, d))
		}
		e.Notes = slices.Concat(e.Notes, l.demanded(use.Claim, d), viewed(use.Views))
		entries = append(entries, e)
	}
	return entries
}
