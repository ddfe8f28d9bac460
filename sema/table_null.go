package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Each type has a null, whose fields are the nulls of their own types unless the program gives them. A
// field that has no null, or whose null would need ever larger arts, is left unset, and reading it calls
// the field's Missing.

// checkNullFields checks (null field value ...), with a procedure for each field.
func (tb *tableBuilder) checkNullFields(d *Decl, init *initial) {
	in := tb.inInitialOf(d, new(uses))
	in.addTables(d, d.Self, d.nominal.Self)
	items := init.form.Items[1:]
	fields, _, ok := newBodyChecker(in.silent()).fieldValues(d.nominal.SelfType(), d, d.Fields, items)
	if !ok {
		newBodyChecker(in).fieldValues(d.nominal.SelfType(), d, d.Fields, items)
		return
	}
	for i, f := range fields {
		n := items[min(2*i+1, len(items)-1)]
		p := tb.initialProc(d, "null-"+f.Name, n, f.spec, func(b *bodyChecker) Expr { return b.valueFor(n, f.spec) })
		init.fields = append(init.fields, initialField{f.Index, p})
	}
}

// fillNull says how d's null is made, as far as that differs from its embedded parent's.
func (tb *tableBuilder) fillNull(d *Decl) {
	parent := tb.builtin(ObjectType)
	if d.Embedded != nil && d.Embedded.Parent.nominal.Represented {
		parent = d.Embedded.Parent
	}
	init := findInitial(d, nil, map[any]bool{})
	if init.initial != nil && init.initial != findInitial(parent, nil, map[any]bool{}).initial {
		d.Fills.Null = new(NullFill)
		if init.whole != nil {
			d.Fills.Null.Whole = tb.callInitial(d, init.whole, init.path)
		}
		for _, f := range init.fields {
			d.Fills.Null.Fields = append(d.Fills.Null.Fields, NullField{f.index, tb.callInitial(d, f.proc, init.path)})
		}
	}
	if d.Tags != nil || len(d.Fields) == len(parent.Fields) {
		return
	}
	in := newElaborator(tb.inTableOf(d))
	for _, f := range d.Fields {
		var typeObject Expr
		if t := nullType(f.spec); t != nil && !growsWithoutEnd(f) {
			typeObject = in.typeObject(d.Span, t)
		}
		d.Fills.FieldTypes = append(d.Fills.FieldTypes, typeObject)
	}
}

// growsWithoutEnd reports whether following the field's null might lead to ever larger arts. Such
// a field is left empty in a null, and looked up when it is read.
func growsWithoutEnd(f *Field) bool {
	outer, ok := solver.Bare(f.Stored.spec.Is).(*solver.Art)
	if !ok || !outer.Head.HasTable() || len(declOf(outer.Head).declared.syntax.variants) > 0 {
		return false
	}
	return slices.ContainsFunc(outer.Args, func(arg solver.Term) bool {
		_, isParam := solver.Bare(arg).(*solver.Projection)
		return !isParam && solver.Mentions(arg, solver.IsUnknown)
	})
}

// checkMissingFields says what reading each of d's own fields does when it holds nothing.
func (tb *tableBuilder) checkMissingFields(d *Decl) {
	for _, f := range d.Fields {
		if f.Owner != d || f.Tag != nil || d.broken || !f.spec.Valid() || nullType(f.spec) != nil && !growsWithoutEnd(f) {
			continue
		}
		in, span := newBodyChecker(tb.inCode(nil)), f.Form.Span
		object := in.declareTemporary("x", solver.Type{Exact: d.nominal.Self, Views: []solver.View{{Root: d.nominal}}})
		var value Expr = &Intrinsic{never(span), OpUnset, []Expr{ref(span, object), tb.literal(span, StringType, f.Name)}}
		if t := nullType(f.spec); t != nil {
			value = &Return{never(span), in.nullOf(span, tb.solver.ObjectsOf(t))}
		}
		f.Missing = &Function{Formals: []*Var{object}, Results: []Type{f.Type}, Body: value}
	}
}
