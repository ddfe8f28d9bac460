package doc

import (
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
	sema.BytesType:   "A row of bytes that never changes.",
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
	facts := l.home.Survey(d)
	l.addRelatives(p, d, facts)
	l.addParts(p, d, facts)
	var makers []entry
	for _, proc := range facts.Makers {
		if l.shows(proc) {
			makers = append(makers, l.procEntry(proc))
		}
	}
	p.add(phrasef("Made by"), brief, makers)
	p.Sections = append(p.Sections, l.operations(d, facts)...)
	p.add(phrasef("Laws"), brief, l.laws(d, facts))
	return p
}

func (l *library) describeSubdomain(p *page, def sema.Definition) {
	h := def.Head()
	p.add(phrasef("Definition"), full, []entry{{Code: l.code(h.Form.String(), h.Module)}})
	var users []entry
	for _, m := range l.home.Neighbours() {
		for _, proc := range l.scope(m).Procs {
			if e := l.procEntry(proc); slices.ContainsFunc(e.Code, func(part piece) bool { return part.Type == def }) {
				users = append(users, e)
			}
		}
	}
	p.add(phrasef("Procedures that take or return it"), brief, users)
}

func (l *library) addRelatives(p *page, d *sema.Decl, facts *sema.Survey) {
	relative := func(code phrase, when sema.Proviso, of *sema.Decl) entry {
		if when != nil {
			code = phrasef("% %", code, l.condition(when, of))
		}
		return entry{Code: code}
	}
	var parents, always, sometimes, children []entry
	direct := map[*sema.Decl][]sema.Proviso{d: {nil}}
	for _, parent := range l.parentsOf(d) {
		code := l.ref(parent.Decl)
		for _, setting := range parent.Settings {
			code = phrasef("% %", code, l.code(setting.String(), parent.Module))
		}
		code = relative(code, parent.When, d).Code
		if parent.Module != d.Module {
			code = phrasef("%, by an extend in %", code, literal(titleOf(parent.Module)))
		}
		parents, direct[parent.Decl] = append(parents, entry{Code: code}), append(direct[parent.Decl], parent.When)
	}
	for _, a := range facts.Ancestors {
		// A conditional parent may be an ancestor by another path too.
		toldAlready := slices.ContainsFunc(direct[a.From], func(when sema.Proviso) bool {
			return slices.EqualFunc(when, a.When, slices.Equal)
		})
		switch {
		case toldAlready || !l.shows(a.From):
		case a.When == nil:
			always = append(always, entry{Code: l.ref(a.From)})
		default:
			sometimes = append(sometimes, relative(l.ref(a.From), a.When, d))
		}
	}
	for _, r := range l.below[d] {
		children = append(children, relative(l.ref(r.child), r.when, r.child))
	}
	p.add(phrasef("Parents"), table, parents)
	p.add(phrasef("Further ancestors"), flow, always)
	p.add(phrasef("Further ancestors, under a condition"), table, sometimes)
	p.add(phrasef("Restricted by"), table, children)
}

// addParts adds the parameters, fields, variants and distinguished objects.
func (l *library) addParts(p *page, d *sema.Decl, facts *sema.Survey) {
	part := func(form *frontend.Node, owner *sema.Decl) entry {
		e := entry{Code: l.code(form.String(), owner.Module), Doc: commentOn(form)}
		if owner != d {
			e.Notes = []phrase{phrasef("of %", l.ref(owner))}
		}
		return e
	}
	var params, fields, variants, dists []entry
	for _, a := range facts.Ancestors {
		for _, param := range a.From.Params {
			switch {
			case param.Form == nil:
				params = append(params, entry{Code: l.code("("+param.Name+" <type>)", d.Module)})
			case l.shows(a.From) && !slices.ContainsFunc(params, func(e entry) bool { return e.Code.String() == param.Form.String() }):
				params = append(params, part(param.Form, a.From))
			}
		}
	}
	p.add(phrasef("Parameters"), table, params)
	if l.seesPrivate(d.Module) || !slices.ContainsFunc(facts.Ancestors, func(a sema.Claim) bool { return a.From.Sealed() }) {
		for _, f := range d.Fields {
			if f.Tag == nil {
				fields = append(fields, part(f.Form, f.Owner))
			}
		}
		for _, tag := range d.Tags {
			variants = append(variants, part(tag.Form, tag.Owner))
		}
	}
	p.add(phrasef("Fields"), table, fields)
	p.add(phrasef("Variants"), table, variants)
	for _, m := range facts.Members {
		if m.Signature != "" {
			continue
		}
		e := entry{Code: nameLink(m.Name), Doc: commentOn(m.Declared.Form)}
		if m.From != d {
			e.Notes = append(e.Notes, phrasef("from %", l.ref(m.From)))
		}
		e.Notes = append(e.Notes, l.renamedFrom(m)...)
		if m.When != nil {
			e.Notes = append(e.Notes, l.condition(m.When, d))
		}
		dists = append(dists, e)
	}
	p.add(phrasef("Distinguished objects"), table, dists)
}

func (l *library) renamedFrom(m sema.Held) []phrase {
	if m.Declared.Name == m.Name {
		return nil
	}
	return []phrase{phrasef("renamed from % of %", nameLink(m.Declared.Name), l.ref(m.Declared.Owner))}
}
