package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks the making and reading of objects: new, fields, distinguished objects and vectors.

func (b *bodyChecker) fieldForm(n *frontend.Node) Expr {
	x := b.value(n.Items[0])
	if unusable := shortCircuited(n.Span, x); unusable != nil {
		return unusable
	}
	t := typeOfExpr(x)
	d, f := b.types().findField(n, t)
	if f == nil || !f.spec.Valid() {
		return badExpr(n.Span)
	}
	return &FieldRef{valued(n.Span, b.types().fieldType(t, d, f)), x, d, f}
}

func (b *bodyChecker) newForm(n *frontend.Node) Expr {
	if !b.arity(n, 1, -1, "(new type field value ...)") {
		return badExpr(n.Span)
	}
	typeValue, objects := b.domainOperand(n.Items[1], "objects")
	v, ok := b.layoutView(n, typeValue, objects)
	if ok && declOf(v.Target()).Tags != nil {
		b.errorf(n.Span, "%v has variants, so its objects are made with (variant type tag field value ...)", v.Target())
		ok = false
	}
	if !ok {
		return b.checkOrphanValues(n.Span, typeValue, n.Items[2:])
	}
	return b.object(n, typeValue, objects, v, nil, n.Items[2:])
}

// checkOrphanValues checks the field values of an object whose type is in error, for errors of their own.
func (b *bodyChecker) checkOrphanValues(span frontend.Span, typeValue Expr, items []*frontend.Node) Expr {
	for _, item := range items {
		if item.Kind == frontend.List {
			b.value(item)
		}
	}
	if typeValue.Info().Never {
		return typeValue
	}
	return badExpr(span)
}

// layoutView returns the view of objects that knows most of their fields.
func (b *bodyChecker) layoutView(n *frontend.Node, typeValue Expr, objects solver.Type) (solver.View, bool) {
	if !objects.Valid() {
		return solver.View{}, false
	}
	views := slices.Concat(objects.Views, b.solver.ObjectsOf(objects.Exact).Views)
	i := slices.IndexFunc(views, func(v solver.View) bool { return v.Target().Represented })
	if i >= 0 && views[i].Target().HasTable() {
		d := views[i].Target()
		open := !declOf(d).broken && !slices.ContainsFunc(b.declarations().fields(declOf(d)), func(f *Field) bool { return !b.names().checkOpen(n, declOf(d), f.Owner, "making an object") })
		return views[i], open && (len(declOf(d).Fields) > 0 || b.names().checkOpen(n, declOf(d), declOf(d), "making an object"))
	}
	span := typeValue.Info().Span
	if i >= 0 {
		b.errorf(span, "%v is built in, so its objects are not made with %s", views[i].Target(), n.Head())
	} else if v := b.lookup(n.Items[min(1, len(n.Items)-1)]); v != nil && v.v.Assigned {
		b.errorf(span, "%s is assigned, so nothing is known of the type that it holds", explain.Source(span)).
			Help = "bind each type to a variable of its own"
	} else if !declOf(objects.Declared()).broken {
		b.errorf(span, "%s is known only to restrict %v, which has no fields to give values to", explain.Source(span), objects.Declared()).
			Help = "use a procedure or a distinguished object of the type"
	}
	return solver.View{}, false
}

// object checks the fields and values of a new object or variant.
func (b *bodyChecker) object(n *frontend.Node, typeValue Expr, objects solver.Type, v solver.View, tag *Tag, items []*frontend.Node) Expr {
	d := v.Target()
	fields := declOf(d).Fields
	if tag != nil {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return f.Tag != tag })
	}
	result := objects.AlsoViewedAs(d).OfAnyValue()
	x := &New{ExprInfo: valued(n.Span, result), Decl: declOf(d), Tag: tag}
	var ok bool
	x.Fields, x.Values, ok = b.fieldValues(result, declOf(d), fields, items)
	if !ok {
		return badExpr(n.Span)
	}
	if unusable := shortCircuited(n.Span, append([]Expr{typeValue}, x.Values...)...); unusable != nil {
		return unusable
	}
	x.Table = b.elab.tableOfOperand(typeValue, objects, v)
	defer b.elab.withOperands(&x.Table)()
	for _, f := range fields {
		if slices.Contains(x.Fields, f) {
			continue
		}
		s := b.types().fieldSpec(result, declOf(d), f)
		if t := nullType(s); t != nil {
			x.Fields, x.Values = append(x.Fields, f), append(x.Values, b.nullOf(n.Span, b.solver.ObjectsOf(t)))
		} else if s.Valid() {
			b.errorf(n.Span, "the field %s needs a value, since %s has no null to start it with", f.Name, solver.DescribeSpec(s))
		}
	}
	return x
}

// fieldValues checks field value ..., or one value for the only field.
func (b *bodyChecker) fieldValues(objects solver.Type, d *Decl, fields []*Field, items []*frontend.Node) (given []*Field, values []Expr, ok bool) {
	if len(items) == 1 && len(fields) == 1 {
		items = []*frontend.Node{{Kind: frontend.Name, Text: fields[0].Name}, items[0]}
	}
	var names []string
	for _, f := range fields {
		names = append(names, f.Name)
	}
	ok, owner := true, d.String()
	if d.Tags != nil {
		owner = "this variant of " + owner
	}
	for ; len(items) > 0; items = items[2:] {
		name := items[0]
		noteAmong(b.context, name, fields)
		f := fieldNamed(fields, name.Text)
		if name.Kind != frontend.Name || len(items) == 1 {
			diagnostic := b.errorf(name.Span, "expected the name of a field and then its value")
			diagnostic.Notes = []string{describeFieldsOf(owner, fields)}
			if name.Kind == frontend.Keyword {
				diagnostic.Help = "write " + name.Text + " without the colon"
			}
			return nil, nil, false
		}
		if f == nil || slices.Contains(given, f) {
			if f != nil {
				b.errorf(name.Span, "the field %s is given twice", name.Text)
			} else if diagnostic := b.errorf(name.Span, "%s has no field %s", owner, name.Text); !suggest(diagnostic, name.Text, names, "%s") {
				diagnostic.Notes = []string{describeFieldsOf(owner, fields)}
			}
			ok = false
			continue
		}
		want := b.types().fieldSpec(objects, d, f)
		value := b.valueFor(items[1], want)
		if !value.Info().Never {
			value = b.elab.require(value, want, "the field "+f.Name)
		}
		given, values = append(given, f), append(values, value)
	}
	return given, values, ok
}

// nullOf returns the null of the exact type of objects.
func (b *bodyChecker) nullOf(span frontend.Span, objects solver.Type) Expr {
	return b.distOf(&frontend.Node{Kind: frontend.Name, Text: "null", Span: span}, objects, nil)
}

func (b *bodyChecker) distForm(n *frontend.Node) Expr {
	if !b.arity(n, 2, 2, "(dist name type)") {
		return badExpr(n.Span)
	}
	typeValue, objects := b.domainOperand(n.Items[2], "distinguished objects")
	if unusable := shortCircuited(n.Span, typeValue); unusable != nil {
		return unusable
	}
	x := b.distOf(n.Items[1], objects, typeValue)
	if _, isBlock := x.(*Block); !isBlock {
		x.Info().Span = n.Span
	}
	return x
}

// distOf returns the distinguished object called name. typeValue is the code for the type, if the
// program has written any.
func (b *bodyChecker) distOf(name *frontend.Node, objects solver.Type, typeValue Expr) Expr {
	noteDistOf(b.context, name, objects)
	span, info := name.Span, valued(name.Span, objects.OfAnyValue())
	table := func(v solver.View) Expr {
		if typeValue == nil {
			return b.elab.table(span, objects.Exact, v)
		}
		return b.elab.tableOfOperand(typeValue, objects, v)
	}
	if d, closed := solver.HeadOf(b.solver.Resolve(objects.Exact)); closed && (typeValue == nil || isInert(typeValue)) {
		if text, ok := builtinDists[d.Builtin][name.Text]; ok {
			return b.literal(span, d.Builtin, text)
		}
	}
	if name.Is("null") {
		// Every table of a type has its null.
		if typeValue == nil {
			if table := b.elab.anyTableInScope(objects.Exact, span); table != nil {
				return &Dist{info, table, nil}
			}
		}
		switch v := objects.Views[0]; {
		case v.Target().HasTable():
			return &Dist{info, table(v), nil}
		case typeValue == nil:
			return &Dist{info, b.elab.typeObject(span, objects.Exact), nil}
		}
		return &Dist{info, typeValue, nil}
	}
	known := []string{"null"}
	for _, v := range b.solver.AllViews(objects) {
		b.declarations().members(declOf(v.Target()))
		if m := declOf(v.Target()).distNamed(name.Text); m != nil && name.Kind == frontend.Name {
			if b.inInitial && b.solver.Same(objects.Exact, b.decl.nominal.Self) {
				b.uses.dists = append(b.uses.dists, m.Name)
			}
			return &Dist{info, table(v), m}
		}
		if text, ok := builtinDists[v.Target().Builtin][name.Text]; ok {
			return block(span, typeValue, b.literal(span, v.Target().Builtin, text))
		}
		for _, m := range declOf(v.Target()).Members {
			if m.Shape == nil {
				known = append(known, m.Name)
			}
		}
		for builtin := range builtinDists[v.Target().Builtin] {
			known = append(known, builtin)
		}
	}
	if !declOf(objects.Declared()).broken {
		d := b.errorf(span, "%s has no distinguished object %s", explain.Type(b.solver, objects), name)
		slices.Sort(known)
		if !suggest(d, name.Text, known, "%s") {
			d.Notes = []string{"it has " + strings.Join(slices.Compact(known), ", ")}
		}
	}
	return badExpr(span)
}

func (b *bodyChecker) vectorForm(n *frontend.Node) Expr {
	if len(n.Items) == 1 {
		b.errorf(n.Span, "an empty vector has no element to take its type from").Help = "write (make-vector 0 example)"
		return badExpr(n.Span)
	}
	args := append([]Expr{nil}, b.values(n.Items[1:])...)
	if x := shortCircuited(n.Span, args[1:]...); x != nil {
		return x
	}
	first := typeOfExpr(args[1])
	for i := range args[2:] {
		args[i+2] = b.elab.require(args[i+2], solver.Exactly(first), "an element, which must have the exact type of the first")
	}
	if x := shortCircuited(n.Span, args[1:]...); x != nil {
		return x
	}
	defer b.elab.withOperands(&args[1])()
	elem := b.elab.typeObject(n.Span, first.Exact)
	return &Intrinsic{valued(n.Span, b.solver.ContainerOf(VectorType, first)), OpVector, append(args[1:], elem)}
}
