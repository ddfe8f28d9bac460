package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) fieldForm(n *frontend.Node) Expr {
	x := e.value(n.Items[0])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	t := typeOfExpr(x)
	d, f := e.findField(n, t)
	if f == nil || !f.spec.valid() {
		return bad(n.Span)
	}
	return &FieldRef{valued(n.Span, e.fieldType(t, d, f)), x, d, f}
}

func (e *env) newForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, -1, "(new type field value ...)") {
		return bad(n.Span)
	}
	typeValue, objects := e.domainOperand(n.Items[1], "objects")
	v, ok := e.layoutView(n, typeValue, objects)
	if ok && v.decl().Tags != nil {
		e.errorf(n.Span, "%v has variants, so its objects are made with (variant type tag field value ...)", v.decl())
		ok = false
	}
	if !ok {
		return e.abandon(n.Span, typeValue, n.Items[2:])
	}
	return e.object(n, typeValue, objects, v, nil, n.Items[2:])
}

// abandon checks the field values of an object whose type is in error, for errors of their own.
func (e *env) abandon(span frontend.Span, typeValue Expr, items []*frontend.Node) Expr {
	for _, item := range items {
		if item.Kind == frontend.List {
			e.value(item)
		}
	}
	if typeValue.Info().Never {
		return typeValue
	}
	return bad(span)
}

// layoutView returns the view of objects that knows most of their fields.
func (e *env) layoutView(n *frontend.Node, typeValue Expr, objects Type) (view, bool) {
	if !objects.valid() {
		return view{}, false
	}
	views := slices.Concat(objects.views, e.objectsOf(objects.exact).views)
	i := slices.IndexFunc(views, func(v view) bool { return v.decl().represented })
	if i >= 0 && views[i].decl().HasTable() {
		d := views[i].decl()
		open := !d.broken && !slices.ContainsFunc(e.fields(d), func(f *Field) bool { return !e.checkOpen(n, d, f.Owner, "making an object") })
		return views[i], open && (len(d.Fields) > 0 || e.checkOpen(n, d, d, "making an object"))
	}
	span := typeValue.Info().Span
	if i >= 0 {
		e.errorf(span, "%v is built in, so its objects are not made with %s", views[i].decl(), n.Head())
	} else if v := e.lookup(n.Items[min(1, len(n.Items)-1)]); v != nil && v.v.Assigned {
		e.errorf(span, "%s is assigned, so nothing is known of the type that it holds", sourceText(span)).
			Help = "bind each type to a variable of its own"
	} else if !objects.Decl().broken {
		e.errorf(span, "%s is known only to restrict %v, which has no fields to give values to", sourceText(span), objects.Decl()).
			Help = "use a procedure or a distinguished object of the type"
	}
	return view{}, false
}

// object checks the fields and values of a new object or variant.
func (e *env) object(n *frontend.Node, typeValue Expr, objects Type, v view, tag *Tag, items []*frontend.Node) Expr {
	d := v.decl()
	fields := d.Fields
	if tag != nil {
		fields = slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return f.Tag != tag })
	}
	result := objects.alsoViewedAs(d).ofAnyValue()
	x := &New{ExprInfo: valued(n.Span, result), Decl: d, Tag: tag}
	var ok bool
	if x.Fields, x.Values, ok = e.fieldValues(result, d, fields, items); !ok {
		return bad(n.Span)
	}
	if unusable := unusableOperands(n.Span, append([]Expr{typeValue}, x.Values...)...); unusable != nil {
		return unusable
	}
	x.Table = e.tableOfOperand(typeValue, objects, v)
	defer e.withOperands(&x.Table)()
	for _, f := range fields {
		if slices.Contains(x.Fields, f) {
			continue
		}
		s := e.fieldSpec(result, d, f)
		if t := nullType(s); t != nil {
			x.Fields, x.Values = append(x.Fields, f), append(x.Values, e.nullOf(n.Span, e.objectsOf(t)))
		} else if s.valid() {
			e.errorf(n.Span, "the field %s needs a value, since %s has no null to start it with", f.Name, describeSpec(s))
		}
	}
	return x
}

// fieldValues checks field value ..., or one value for the only field.
func (e *env) fieldValues(objects Type, d *Decl, fields []*Field, items []*frontend.Node) (given []*Field, values []Expr, ok bool) {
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
		noteAmong(e, name, fields)
		f := fieldNamed(fields, name.Text)
		if name.Kind != frontend.Name || len(items) == 1 {
			diagnostic := e.errorf(name.Span, "expected the name of a field and then its value")
			diagnostic.Notes = []string{describeFieldsOf(owner, fields)}
			if name.Kind == frontend.Keyword {
				diagnostic.Help = "write " + name.Text + " without the colon"
			}
			return nil, nil, false
		}
		if f == nil || slices.Contains(given, f) {
			if f != nil {
				e.errorf(name.Span, "the field %s is given twice", name.Text)
			} else if diagnostic := e.errorf(name.Span, "%s has no field %s", owner, name.Text); !suggest(diagnostic, name.Text, names, "%s") {
				diagnostic.Notes = []string{describeFieldsOf(owner, fields)}
			}
			ok = false
			continue
		}
		want := e.fieldSpec(objects, d, f)
		value := e.expecting(items[1], want)
		if !value.Info().Never {
			value = e.require(value, want, "the field "+f.Name)
		}
		given, values = append(given, f), append(values, value)
	}
	return given, values, ok
}

// nullOf returns the null of the exact type of objects.
func (e *env) nullOf(span frontend.Span, objects Type) Expr {
	return e.distOf(&frontend.Node{Kind: frontend.Name, Text: "null", Span: span}, objects, nil)
}

func (e *env) distForm(n *frontend.Node) Expr {
	if !e.arity(n, 2, 2, "(dist name type)") {
		return bad(n.Span)
	}
	typeValue, objects := e.domainOperand(n.Items[2], "distinguished objects")
	if unusable := unusableOperands(n.Span, typeValue); unusable != nil {
		return unusable
	}
	x := e.distOf(n.Items[1], objects, typeValue)
	if _, isBlock := x.(*Block); !isBlock {
		x.Info().Span = n.Span
	}
	return x
}

// distOf returns the distinguished object called name. typeValue is the code for the type, if the
// program has written any.
func (e *env) distOf(name *frontend.Node, objects Type, typeValue Expr) Expr {
	e.noteDistOf(name, objects)
	span, info := name.Span, valued(name.Span, objects.ofAnyValue())
	table := func(v view) Expr {
		if typeValue == nil {
			return e.table(span, objects.exact, v)
		}
		return e.tableOfOperand(typeValue, objects, v)
	}
	if d, closed := closedDecl(e.resolve(objects.exact)); closed && (typeValue == nil || isInert(typeValue)) {
		if text, ok := builtinDists[d.Builtin][name.Text]; ok {
			return e.literal(span, d.Builtin, text)
		}
	}
	if name.Is("null") {
		// Every table of a type has its null.
		if typeValue == nil {
			if table := e.anyTableAtHand(objects.exact, span); table != nil {
				return &Dist{info, table, nil}
			}
		}
		switch v := objects.views[0]; {
		case v.decl().HasTable():
			return &Dist{info, table(v), nil}
		case typeValue == nil:
			return &Dist{info, e.typeObject(span, objects.exact), nil}
		}
		return &Dist{info, typeValue, nil}
	}
	known := []string{"null"}
	for _, v := range e.allViews(objects) {
		e.members(v.decl())
		if m := v.decl().distNamed(name.Text); m != nil && name.Kind == frontend.Name {
			if e.inInitial && e.same(objects.exact, e.decl.self) {
				e.uses.dists = append(e.uses.dists, m.Name)
			}
			return &Dist{info, table(v), m}
		}
		if text, ok := builtinDists[v.decl().Builtin][name.Text]; ok {
			return block(span, typeValue, e.literal(span, v.decl().Builtin, text))
		}
		for _, m := range v.decl().Members {
			if m.Shape == nil {
				known = append(known, m.Name)
			}
		}
		for builtin := range builtinDists[v.decl().Builtin] {
			known = append(known, builtin)
		}
	}
	if !objects.Decl().broken {
		d := e.errorf(span, "%s has no distinguished object %s", e.describeType(objects), name)
		if slices.Sort(known); !suggest(d, name.Text, known, "%s") {
			d.Notes = []string{"it has " + strings.Join(slices.Compact(known), ", ")}
		}
	}
	return bad(span)
}

func (e *env) vectorForm(n *frontend.Node) Expr {
	if len(n.Items) == 1 {
		e.errorf(n.Span, "an empty vector has no element to take its type from").Help = "write (make-vector 0 example)"
		return bad(n.Span)
	}
	args := append([]Expr{nil}, e.values(n.Items[1:])...)
	if x := unusableOperands(n.Span, args[1:]...); x != nil {
		return x
	}
	first := typeOfExpr(args[1])
	for i := range args[2:] {
		args[i+2] = e.require(args[i+2], exactly(first), "an element, which must have the exact type of the first")
	}
	if x := unusableOperands(n.Span, args[1:]...); x != nil {
		return x
	}
	defer e.withOperands(&args[1])()
	elem := e.typeObject(n.Span, first.exact)
	return &Intrinsic{valued(n.Span, e.containerOf(VectorType, first)), OpVector, append(args[1:], elem)}
}

// containerOf returns the type of a vector or lazy value that holds objects of type elem.
func (e *env) containerOf(container Builtin, elem Type) Type {
	return e.objectsOf(&art{decl: e.builtin(container), args: []term{e.withViews(elem)}})
}
