package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// fields returns d's fields, and checks that they start with those of each parent.
func (e *env) fields(d *Decl) []*Field {
	if !d.fieldsState.begin() {
		return d.Fields
	}
	defer d.fieldsState.finish()
	if !d.represented {
		return nil
	}
	e = e.inClausesOf(d)
	var longest *Edge
	for _, edge := range d.Parents {
		if !edge.Parent.represented {
			continue
		}
		inherited := e.inheritedFields(edge)
		if longest != nil {
			if at := e.firstDifference(d.Fields, inherited); at >= 0 || !slices.Equal(d.Tags, edge.Parent.Tags) {
				e.errorf(edge.clause.Span, "%v cannot restrict both %v and %v: the fields of neither start with those of the other",
					d, longest.Parent, edge.Parent).Notes = []string{describeFields(longest.Parent), describeFields(edge.Parent)}
				d.broken = true
				continue
			}
		}
		if longest == nil || len(inherited) > len(d.Fields) {
			longest, d.Fields, d.Tags = edge, inherited, edge.Parent.Tags
		}
	}
	if d.syntax.hasLex {
		e.declareFields(d, longest)
	}
	return d.Fields
}

func (e *env) inheritedFields(edge *Edge) (fields []*Field) {
	for _, f := range e.fields(edge.Parent) {
		inherited := *f
		inherited.spec = e.substSpec(f.spec, selfIs(edge.Parent, edge.Child.selfType()))
		fields = append(fields, &inherited)
	}
	return fields
}

// firstDifference returns the first index at which both lists have a field and they differ, or -1.
func (e *env) firstDifference(a, b []*Field) int {
	for i := range min(len(a), len(b)) {
		if a[i].Name != b[i].Name || a[i].Mutable != b[i].Mutable || !e.sameSpec(a[i].spec, b[i].spec) {
			return i
		}
	}
	return -1
}

func (e *env) sameSpec(a, b *spec) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case !a.valid() || !b.valid():
		return true
	case !slices.Equal(a.subdomains, b.subdomains):
		return false
	case a.is != nil || b.is != nil:
		return e.same(a.is, b.is)
	}
	return a.bound == b.bound && (!a.hasDemands() && !b.hasDemands() || slices.EqualFunc(a.args, b.args, e.sameSpec))
}

func describeFields(d *Decl) string { return describeFieldsOf(d.String(), d.Fields) }

func describeFieldsOf(owner string, fields []*Field) string {
	if len(fields) == 0 {
		return owner + " has no fields"
	}
	text := "the fields of " + owner + " are"
	for _, f := range fields {
		text += " " + describeField(f)
	}
	return text
}

func describeField(f *Field) string {
	if f.Mutable {
		return "(" + f.Name + " " + describeSpec(f.spec) + " mutable: true)"
	}
	return "(" + f.Name + " " + describeSpec(f.spec) + ")"
}

// declareFields reads lex: or variants:. inherited is the parent with the most fields, or nil.
func (e *env) declareFields(d *Decl, inherited *Edge) {
	if len(d.syntax.variants) > 0 || d.Tags != nil {
		switch {
		case inherited != nil:
			e.errorf(d.Span, "%v cannot declare fields or tags: a restriction of %v has exactly its parent's", d, inherited.Parent)
		case len(d.syntax.lex) > 0:
			e.errorf(d.Span, "%v cannot have both lex: and variants:", d).Help = "give the shared fields to each variant"
		default:
			e.declareVariants(d)
			return
		}
		d.broken = true
		return
	}
	own := e.readFields(d, d.syntax.lex, nil, 0)
	if inherited == nil {
		d.Fields = own
		return
	}
	at := e.firstDifference(own, d.Fields)
	if at < 0 && len(own) >= len(d.Fields) {
		d.Fields = append(d.Fields, own[len(d.Fields):]...)
		return
	}
	span, problem := d.Span, "it lacks "+d.Fields[min(len(own), len(d.Fields)-1)].Name
	if at >= 0 {
		span, problem = own[at].Form.Span, fmt.Sprintf("field %d must be %s", at+1, describeField(d.Fields[at]))
	}
	e.errorf(span, "the fields of %v must start with those of %v, but %s", d, inherited.Parent, problem).
		Notes = []string{describeFields(inherited.Parent)}
	d.Fields, d.broken = own, true
}

func (e *env) declareVariants(d *Decl) {
	for _, entry := range d.syntax.variants {
		if !e.newName(entry.Items[0], "a tag") {
			d.broken = true
			continue
		}
		if entry.Head() == "else" {
			e.errorf(entry.Items[0].Span, "else cannot be a tag: it is a word of case")
			continue
		}
		if d.tagNamed(entry.Head()) != nil {
			e.errorf(entry.Items[0].Span, "%v has two tags named %s", d, entry.Head())
			continue
		}
		tag := &Tag{Name: entry.Head(), Owner: d, Form: entry}
		fields, ok := e.entries(&frontend.Node{Span: entry.Span, Items: entry.Items[1:]}, "(field <type>)")
		tag.Fields = e.readFields(d, fields, tag, len(d.Fields))
		d.Tags, d.Fields, d.broken = append(d.Tags, tag), append(d.Fields, tag.Fields...), d.broken || !ok
	}
}

func (d *Decl) tagNamed(name string) *Tag {
	if i := slices.IndexFunc(d.Tags, func(tag *Tag) bool { return tag.Name == name }); i >= 0 {
		return d.Tags[i]
	}
	return nil
}

func (e *env) readFields(d *Decl, entries []*frontend.Node, tag *Tag, firstIndex int) (fields []*Field) {
	for _, entry := range entries {
		switch {
		case !e.newName(entry.Items[0], "a field"):
		case len(entry.Items) < 2:
			e.errorf(entry.Span, "the field %s needs a type, as in (%[1]s <integer>)", entry.Head())
		case fieldNamed(fields, entry.Head()) != nil:
			e.errorf(entry.Items[0].Span, "%v has two fields named %s", d, entry.Head())
		default:
			f := &Field{Name: entry.Head(), Index: firstIndex + len(fields), Tag: tag, Owner: d, Form: entry}
			f.Stored, f.spec = f, e.spec(entry.Items[1])
			f.Mutable = e.flag(e.onlyKeywords(entry.Items[2:], "mutable")["mutable"], false)
			if f.Mutable && tag != nil {
				e.errorf(entry.Span, "a field of a variant cannot be mutable").Help = "put a type with a mutable field in it"
			}
			if f.Type = e.instance(f.spec, ""); f.spec.subdomains != nil && tag == nil {
				f.Type = e.objectsOf(&unknown{}) // which, unlike a number, can be unset
			}
			fields = append(fields, f)
			continue
		}
		d.broken = true
	}
	return fields
}

func fieldNamed(fields []*Field, name string) *Field {
	if i := slices.IndexFunc(fields, func(f *Field) bool { return f.Name == name }); i >= 0 {
		return fields[i]
	}
	return nil
}

// assignLayouts gives each type the Go struct of the ancestor that first has fields. Types that
// have a restriction in common must share one struct, which is that of the shortest.
func (e *env) assignLayouts() {
	root := func(d *Decl) *Decl {
		for d.Layout != d {
			d = d.Layout
		}
		return d
	}
	for _, d := range e.decls {
		if !d.represented {
			continue
		}
		d.Layout = d
		for _, edge := range d.Parents {
			if edge.Parent.Layout == nil {
				continue
			}
			short, long := root(edge.Parent), root(d)
			if long != d && (len(long.Fields) < len(short.Fields) || len(long.Fields) == len(short.Fields) && long.Module != e.module) {
				short, long = long, short
			}
			if long.Module == e.module {
				long.Layout = short
			} else if long != short && !d.broken {
				e.errorf(edge.clause.Span, "%v cannot restrict both %v and %v: %v belongs to another module, where its objects have a Go struct of their own",
					d, short, long, long).Help = fmt.Sprintf("make one of %v and %v restrict the other", long, short)
			}
		}
	}
	for _, d := range e.decls {
		if d.represented && !d.broken {
			d.Layout = root(d)
			for i, stored := range d.Layout.Fields {
				d.Fields[i].Stored = stored
			}
		}
	}
}

// nullType returns the type whose null a field with spec s starts with, or nil if it has none.
func nullType(s *spec) term {
	switch {
	case s.subdomains != nil:
		return nil
	case s.is == nil && s.bound != nil && s.bound.isDomain():
		return named{s.bound}
	}
	return s.is
}

// growsWithoutEnd reports whether following the field's null might lead to ever larger arts. Such
// a field is left empty in a null, and looked up when it is read.
func growsWithoutEnd(f *Field) bool {
	outer, ok := bare(f.Stored.spec.is).(*art)
	if !ok || !outer.decl.HasTable() || len(outer.decl.syntax.variants) > 0 {
		return false
	}
	return slices.ContainsFunc(outer.args, func(arg term) bool {
		_, isParam := bare(arg).(*projection)
		return !isParam && mentions(arg, isUnknown)
	})
}

// checkMissingFields says what reading each of d's own fields does when it holds nothing.
func (e *env) checkMissingFields(d *Decl) {
	for _, f := range d.Fields {
		if f.Owner != d || f.Tag != nil || d.broken || !f.spec.valid() || nullType(f.spec) != nil && !growsWithoutEnd(f) {
			continue
		}
		in, span := e.inFunction(nil), f.Form.Span
		object := in.declareMade("x", Type{exact: d.self, views: []view{{root: d}}})
		var value Expr = &Intrinsic{never(span), OpUnset, []Expr{ref(span, object), e.literal(span, StringType, f.Name)}}
		if t := nullType(f.spec); t != nil {
			value = &Return{never(span), in.nullOf(span, e.objectsOf(t))}
		}
		f.Missing = &Function{Formals: []*Var{object}, Results: []Type{f.Type}, Body: value}
	}
}
