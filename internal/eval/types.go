package eval

import (
	"reflect"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A declared is a type or an extension at run time: built in, compiled or interpreted.
type declared struct {
	rt.Dynamic
	builtin sema.Builtin
}

var builtinTypes = map[sema.Builtin]*rt.Type{
	sema.ObjectType: rt.ObjectType, sema.TypeType: rt.TypeType, sema.BooleanType: rt.BooleanType,
	sema.IntegerType: rt.IntegerType, sema.WordType: rt.WordType, sema.RealType: rt.RealType,
	sema.StringType: rt.StringType, sema.SymbolType: rt.SymbolType, sema.VectorType: rt.VectorType, sema.LazyType: rt.LazyType,
	sema.BytesType: rt.BytesType,
}

func (w *World) decl(d *sema.Decl) *declared {
	return remember(w, w.types, d, func() *declared {
		if !d.HasTable() {
			return &declared{rt.Dynamic{Declared: builtinTypes[d.Builtin]}, d.Builtin}
		}
		if symbols := w.library(d.Module); symbols != nil {
			return &declared{Dynamic: rt.Dynamic{Declared: symbols[w.names.TopLevel(d)[0]].(rt.Declared)}}
		}
		v := w.versions[d]
		if v.declared == nil {
			v.declared = &declared{Dynamic: rt.Dynamic{Declared: new(rt.Decl[table])}}
		}
		return v.declared
	})
}

func (d *declared) art(args []rt.Value, fresh bool) *rt.Type {
	switch d.builtin {
	case sema.VectorType:
		return rt.VectorOf(args[0].AsType())
	case sema.LazyType:
		return rt.LazyOf(args[0].AsType())
	}
	return d.Art(args, fresh)
}

// declare tells the runtime about an interpreted type and its ancestors, unless an earlier version serves.
func (w *World) declare(d *sema.Decl) {
	if !d.HasTable() || w.library(d.Module) != nil || w.versions[d].isDeclared {
		return
	}
	w.versions[d].isDeclared = true
	list := func(decls []*sema.Decl) (declared []rt.Declared) {
		for _, other := range decls {
			declared = append(declared, w.decl(other).Declared)
		}
		return declared
	}
	above := func(edges []*sema.Edge, withObject bool) []rt.Declared {
		var decls []*sema.Decl
		for _, edge := range edges {
			w.declare(edge.Parent)
			if withObject || edge.Parent.Builtin != sema.ObjectType {
				decls = append(decls, edge.Parent)
			}
		}
		return list(decls)
	}
	about := rt.Declaration{
		Name: d.Name, Params: len(d.Params), Extends: above(d.Bases, true), Parents: above(d.Parents, false),
		Conditional: list(d.Conditional), GainedBy: list(d.GainedBy),
	}
	if layout := d.Layout; layout != nil {
		about.Fields = fieldList(d)
		if w.library(layout.Module) != nil {
			about.Layout = w.decl(layout).Layout()
		} else {
			about.Layout = layoutOf(layout)
		}
	}
	rt.Define(w.decl(d).Declared.(*rt.Decl[table]), newBuilder(w, d, about).newTable)
}

// fieldList writes d's fields as [rt.Declaration] has them.
func fieldList(d *sema.Decl) string {
	var words []string
	for _, tag := range append([]*sema.Tag{nil}, d.Tags...) {
		if tag != nil {
			words = append(words, tag.Name+":")
		}
		for _, f := range d.Fields {
			if f.Tag == tag {
				words = append(words, f.Name+map[bool]string{true: ":mutable"}[f.Mutable])
			}
		}
	}
	return strings.Join(words, " ")
}

func tableOf(v rt.Value) *rt.Table { return rt.TableOf(rt.Unwrap(v)) }

func isTable(x sema.Expr) bool { return len(x.Info().Types) == 1 && x.Info().Types[0].Table() != nil }

// typeExpr compiles what makes or reads types and tables.
func (c *compiler) typeExpr(x sema.Expr) code {
	switch x := x.(type) {
	case *sema.TypeLit:
		return constant(c.decl(x.Decl).Get().Value())
	case *sema.TypeOf:
		if art, ok := x.X.(*sema.MakeArt); ok && art.Decl.HasTable() && c.fn.given == nil {
			return c.art(art, false)
		} else if isTable(x.X) {
			return c.then(x.X, func(_ *frame, table rt.Value) rt.Value { return tableOf(table).Type.Value() })
		}
		return c.then(x.X, func(_ *frame, v rt.Value) rt.Value { return v.Type().Value() })
	case *sema.TableOf:
		d := c.decl(x.Decl)
		return c.then(x.X, func(f *frame, t rt.Value) rt.Value {
			f.at = &x.Span
			return rt.Wrap(d.In(f.view, t.AsType()))
		})
	case *sema.ParentTable:
		parent := c.parent(x.Edge)
		return c.then(x.Table, func(_ *frame, table rt.Value) rt.Value { return rt.Wrap(parent(rt.Unwrap(table))) })
	case *sema.ParamRef:
		if !x.Param.Owner.HasTable() {
			return c.then(x.Table, func(_ *frame, t rt.Value) rt.Value { return t.AsType().Param(x.Param.Index) })
		} else if !x.Param.Mutable {
			return c.paramField(x)
		}
		return withOperands([]code{c.paramField(x)}, nil, func(_ *frame, cell []rt.Value) rt.Value { return cell[0].Cell().Get() })
	case *sema.MakeArt:
		return c.art(x, x.Decl.HasTable())
	}
	return c.dist(x.(*sema.Dist))
}

func (c *compiler) art(x *sema.MakeArt, asTable bool) code {
	d := c.decl(x.Decl)
	return withOperands(c.exprs(x.Args), &x.Span, func(f *frame, args []rt.Value) rt.Value {
		t := d.art(args, x.Fresh)
		if asTable {
			return rt.Wrap(d.In(f.view, t))
		}
		// Making the tables may fail, and must not wait, unless they could need those being built.
		if x.Decl.HasTable() && f.view == nil {
			d.In(nil, t)
		}
		return t.Value()
	})
}

func (c *compiler) dist(x *sema.Dist) code {
	get := func(t rt.Value) rt.Value { return t.AsType().Null() }
	if x.Member != nil {
		find := c.member(x.Member)
		get = func(table rt.Value) rt.Value { return (*find(rt.Unwrap(table)).(**rt.Dist)).Get() }
	} else if isTable(x.Table) {
		get = func(table rt.Value) rt.Value { return tableOf(table).Null() }
	}
	return c.then(x.Table, func(f *frame, from rt.Value) rt.Value {
		f.at = &x.Span
		return get(from)
	})
}

// compiledField returns the way to a named field of a compiled table, or nil if d is interpreted.
func (w *World) compiledField(d *sema.Decl, name func() string) func(table any) reflect.Value {
	if w.library(d.Module) == nil {
		return nil
	}
	blank := w.decl(d).Blank()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	field, _ := reflect.TypeOf(blank).Elem().FieldByName(name())
	return func(table any) reflect.Value { return reflect.ValueOf(table).Elem().Field(field.Index[0]) }
}

// parent returns the way from a table to that of one of its parents.
func (w *World) parent(edge *sema.Edge) func(table any) any {
	field := w.compiledField(edge.Child, func() string { return w.names.Parent(edge) })
	switch {
	case field == nil:
		i := slices.Index(edgesOf(edge.Child), edge)
		return func(t any) any { return t.(*table).parents[i] }
	case edge == edge.Child.Embedded:
		return func(t any) any { return field(t).Addr().Interface() }
	}
	return func(t any) any { return field(t).Interface() }
}

// paramField gives what a table holds for a parameter, which for a mutable one is its cell.
func (c *compiler) paramField(x *sema.ParamRef) code {
	p := x.Param
	field := c.compiledField(p.Owner, func() string { return c.names.Param(p) })
	return c.then(x.Table, func(_ *frame, t rt.Value) rt.Value {
		if field == nil {
			return rt.Unbox[table](t).params[p.Index]
		}
		return fromGo(field(rt.Unwrap(t)).Interface())
	})
}

// member returns the way from a table to the address of a slot or a distinguished object.
func (w *World) member(m *sema.Member) func(table any) any {
	if i := embeddedIndex(m); i >= 0 {
		edge := m.Owner.Embedded
		parent, inner := w.parent(edge), w.member(edge.Parent.Members[i])
		return func(t any) any { return inner(parent(t)) }
	}
	if field := w.compiledField(m.Owner, func() string { return w.names.Member(m) }); field != nil {
		return func(t any) any { return field(t).Addr().Interface() }
	}
	i := slices.Index(m.Owner.Members, m)
	if m.Shape == nil {
		return func(t any) any { return &t.(*table).members[i].dist }
	}
	return func(t any) any { return &t.(*table).members[i].slot }
}

// embeddedIndex returns the place of m among the members of its owner's embedded parent, or -1.
func embeddedIndex(m *sema.Member) int {
	if m.Owner.Embedded == nil {
		return -1
	}
	return slices.Index(m.Owner.Embedded.Members, m)
}
