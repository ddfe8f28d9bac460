package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A type's fields must start with those of each parent that has any, so that a parent's code can read
// them at the same positions. A type with (x y z) may restrict one with (x y), but not one with (y z).

// fields returns d's fields, and checks that they start with those of each parent.
func (dc declarer) fields(d *Decl) []*Field {
	if !d.declared.fieldsState.begin() {
		return d.Fields
	}
	defer d.declared.fieldsState.finish()
	if !d.nominal.Represented {
		return nil
	}
	dc = dc.inClausesOf(d).declarations()
	var longest *Edge
	for _, edge := range d.Parents {
		if !edge.Parent.nominal.Represented {
			continue
		}
		inherited := dc.inheritedFields(edge)
		if longest != nil {
			if at := dc.firstDifference(d.Fields, inherited); at >= 0 || !slices.Equal(d.Tags, edge.Parent.Tags) {
				dc.errorf(edge.clause.Span, "%v cannot restrict both %v and %v: the fields of neither start with those of the other",
					d, longest.Parent, edge.Parent).Notes = []string{describeFields(longest.Parent), describeFields(edge.Parent)}
				d.broken = true
				continue
			}
		}
		if longest == nil || len(inherited) > len(d.Fields) {
			longest, d.Fields, d.Tags = edge, inherited, edge.Parent.Tags
		}
	}
	if d.declared.syntax.hasLex {
		dc.declareFields(d, longest)
	}
	return d.Fields
}

func (dc declarer) inheritedFields(edge *Edge) (fields []*Field) {
	for _, f := range dc.fields(edge.Parent) {
		inherited := *f
		inherited.spec = dc.solver.SubstSpec(f.spec, solver.SelfIs(edge.Parent.nominal, edge.Child.nominal.SelfType()))
		fields = append(fields, &inherited)
	}
	return fields
}

// firstDifference returns the first index at which both lists have a field and they differ, or -1.
func (dc declarer) firstDifference(a, b []*Field) int {
	for i := range min(len(a), len(b)) {
		if a[i].Name != b[i].Name || a[i].Mutable != b[i].Mutable || !dc.solver.SameSpec(a[i].spec, b[i].spec) {
			return i
		}
	}
	return -1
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
		return "(" + f.Name + " " + solver.DescribeSpec(f.spec) + " mutable: true)"
	}
	return "(" + f.Name + " " + solver.DescribeSpec(f.spec) + ")"
}

// declareFields reads lex: or variants:. inherited is the parent with the most fields, or nil.
func (dc declarer) declareFields(d *Decl, inherited *Edge) {
	if len(d.declared.syntax.variants) > 0 || d.Tags != nil {
		switch {
		case inherited != nil:
			dc.errorf(d.Span, "%v cannot declare fields or tags: a restriction of %v has exactly its parent's", d, inherited.Parent)
		case len(d.declared.syntax.lex) > 0:
			dc.errorf(d.Span, "%v cannot have both lex: and variants:", d).Help = "give the shared fields to each variant"
		default:
			dc.declareVariants(d)
			return
		}
		d.broken = true
		return
	}
	own := dc.readFields(d, d.declared.syntax.lex, nil, 0)
	if inherited == nil {
		d.Fields = own
		return
	}
	at := dc.firstDifference(own, d.Fields)
	if at < 0 && len(own) >= len(d.Fields) {
		d.Fields = append(d.Fields, own[len(d.Fields):]...)
		return
	}
	span, problem := d.Span, "it lacks "+d.Fields[min(len(own), len(d.Fields)-1)].Name
	if at >= 0 {
		span, problem = own[at].Form.Span, fmt.Sprintf("field %d must be %s", at+1, describeField(d.Fields[at]))
	}
	dc.errorf(span, "the fields of %v must start with those of %v, but %s", d, inherited.Parent, problem).
		Notes = []string{describeFields(inherited.Parent)}
	d.Fields, d.broken = own, true
}

func (dc declarer) declareVariants(d *Decl) {
	for _, entry := range d.declared.syntax.variants {
		if !dc.newName(entry.Items[0], "a tag") {
			d.broken = true
			continue
		}
		if entry.Head() == "else" {
			dc.errorf(entry.Items[0].Span, "else cannot be a tag: it is a word of case")
			continue
		}
		if d.tagNamed(entry.Head()) != nil {
			dc.errorf(entry.Items[0].Span, "%v has two tags named %s", d, entry.Head())
			continue
		}
		tag := &Tag{Name: entry.Head(), Owner: d, Form: entry}
		fields, ok := dc.entries(&frontend.Node{Span: entry.Span, Items: entry.Items[1:]}, "(field <type>)")
		tag.Fields = dc.readFields(d, fields, tag, len(d.Fields))
		d.Tags, d.Fields, d.broken = append(d.Tags, tag), append(d.Fields, tag.Fields...), d.broken || !ok
	}
}

func (dc declarer) readFields(d *Decl, entries []*frontend.Node, tag *Tag, firstIndex int) (fields []*Field) {
	for _, entry := range entries {
		switch {
		case !dc.newName(entry.Items[0], "a field"):
		case len(entry.Items) < 2:
			dc.errorf(entry.Span, "the field %s needs a type, as in (%[1]s <integer>)", entry.Head())
		case fieldNamed(fields, entry.Head()) != nil:
			dc.errorf(entry.Items[0].Span, "%v has two fields named %s", d, entry.Head())
		default:
			f := &Field{Name: entry.Head(), Index: firstIndex + len(fields), Tag: tag, Owner: d, Form: entry}
			f.Stored, f.spec = f, dc.types().spec(entry.Items[1])
			f.Mutable = dc.flag(dc.onlyKeywords(entry.Items[2:], "mutable")["mutable"], false)
			if f.Mutable && tag != nil {
				dc.errorf(entry.Span, "a field of a variant cannot be mutable").Help = "put a type with a mutable field in it"
			}
			f.Type = Type{dc.solver.Instance(f.spec, "")}
			if f.spec.Subdomains != nil && tag == nil {
				f.Type = Type{dc.solver.ObjectsOf(&solver.Unknown{})} // which, unlike a number, can be unset
			}
			fields = append(fields, f)
			continue
		}
		d.broken = true
	}
	return fields
}
