package eval

import (
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file does for an interpreted type what generated Go does for a compiled one: the runtime calls Bind to
// link a table to its parents, and then Fill to put procedures in its slots.

// A table is the table of every interpreted type. It binds and fills itself as a generated one does.
type table struct {
	rt.Table
	builder *builder
	params  []rt.Value
	parents []any // in the order of edgesOf
	members []member
}

type member struct {
	slot slot
	dist *rt.Dist
}

func edgesOf(d *sema.Decl) []*sema.Edge { return slices.Concat(d.Bases, d.Parents) }

// A builder holds the code that makes the tables of one type.
type builder struct {
	*World
	source *sema.Decl
	about  rt.Declaration

	mutex sync.Mutex
	code  map[any]*function
}

func newBuilder(w *World, d *sema.Decl, about rt.Declaration) *builder {
	return &builder{World: w, source: d, about: about, code: map[any]*function{}}
}

func (b *builder) newTable() *table {
	d := b.source
	return &table{
		builder: b, params: make([]rt.Value, len(d.Params)),
		parents: make([]any, len(d.Bases)+len(d.Parents)), members: make([]member, len(d.Members)),
	}
}

// function returns source as a function that takes the type's own table first.
func (b *builder) function(key any, source sema.Function, derived bool) *function {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.code[key] == nil {
		source.Tables = []*sema.Var{b.source.Self}
		b.code[key] = &function{world: b.World, name: b.source.String(), source: &source, derived: derived}
	}
	return b.code[key]
}

// evaluate runs an expression of the type's clauses. v is nil once the table is built.
func (t *table) evaluate(v *rt.View, x sema.Expr) rt.Value {
	f := t.builder.function(x, sema.Function{Body: x}, false).newFrame()
	f.slots[0], f.view = rt.Box(t), v
	return first(f.run())
}

// bound returns code of the type's clauses, for this table.
func (t *table) bound(source *sema.Function) procedure {
	fn := t.builder.function(source, *source, true)
	return func(args []rt.Value) (rt.Value, []rt.Value) {
		f := fn.newFrame()
		f.slots[0] = rt.Box(t)
		copy(f.slots[1:], args)
		return f.run()
	}
}

func (t *table) later(source *sema.Function) func() rt.Value {
	return func() rt.Value { return first(t.bound(source)(nil)) }
}

// Declaration is for the runtime.
func (t *table) Declaration() rt.Declaration { return t.builder.about }

// Bind is for the runtime.
func (t *table) Bind(v *rt.View) {
	b, d := t.builder, t.builder.source
	for i, p := range d.Params {
		t.params[i] = v.Param(i)
		if p.Type.Table() != nil {
			t.params[i] = rt.Wrap(b.decl(p.Type.Table()).In(v, v.Param(i).AsType()))
		}
	}
	for i, edge := range d.Bases {
		if edge.Parent.HasTable() {
			t.parents[i] = b.decl(edge.Parent).Base(renaming(v, edge))
		}
	}
	if d.Condition != nil && !t.evaluate(v, d.Condition).Bool() {
		v.Decline()
		return
	}
	for i, edge := range d.Parents {
		if !edge.Parent.HasTable() {
			continue
		}
		var args []rt.Value
		for _, arg := range edge.Args {
			args = append(args, t.evaluate(v, arg))
		}
		bind := b.decl(edge.Parent).Parent
		if edge == d.Embedded {
			bind = b.decl(edge.Parent).Embed
		}
		t.parents[len(d.Bases)+i] = bind(renaming(v, edge), args)
	}
	for i, m := range d.Members {
		switch {
		case m.Show || embeddedIndex(m) >= 0:
		case m.Shape == nil:
			rt.Slot(v, m.Key, &t.members[i].dist)
		default:
			v.Slot(m.Key, &t.members[i].slot)
		}
	}
	if b.static != nil {
		b.static.tables[t.Type] = append(b.static.tables[t.Type], t)
	}
}

func renaming(v *rt.View, edge *sema.Edge) *rt.View {
	var pairs []string
	for i, own := range edge.Members {
		if parents := edge.Parent.Members[i]; !own.Show && own.Key != parents.Key {
			pairs = append(pairs, parents.Key, own.Key)
		}
	}
	if pairs == nil {
		return v
	}
	return v.Renaming(pairs...)
}

// Fill is for the runtime.
func (t *table) Fill(v *rt.View) {
	b, d := t.builder, t.builder.source
	if d.Embedded != nil {
		b.parent(d.Embedded)(t).(interface{ Fill(*rt.View) }).Fill(v)
	}
	for _, fill := range d.Fills.Members {
		i := slices.IndexFunc(fill.Choices, func(c *sema.Choice) bool { return c.Guard == nil || t.evaluate(v, c.Guard).Bool() })
		if i < 0 {
			continue
		}
		switch m, source := fill.Member, fill.Choices[i].Function; {
		case m.Shape == nil:
			dist := v.Dist(m.Name, t.later(source))
			*b.member(m)(t).(**rt.Dist) = dist
			if b.static != nil {
				b.static.distNames[dist] = m.Name
			}
		case m.Show:
			if b.static != nil {
				b.static.shows[t.Type] = t.filler(m, source)
			}
			show := t.bound(source)
			v.Show(func(x rt.Value) string { return first(show([]rt.Value{x})).Text() })
		default:
			(&slot{call: t.bound(source), filler: t.filler(m, source)}).Store(b.member(m)(t))
		}
	}
	t.fillNull(v)
}

// types evaluates expressions of the type's clauses, of which some may be nil.
func (t *table) types(exprs []sema.Expr) []*rt.Type {
	types := make([]*rt.Type, len(exprs))
	for i, x := range exprs {
		if x != nil {
			types[i] = t.evaluate(nil, x).AsType()
		}
	}
	return types
}

func (t *table) fillNull(v *rt.View) {
	d := t.builder.source
	if d.Fills.FieldTypes != nil {
		v.FieldTypes(func() []*rt.Type { return t.types(d.Fills.FieldTypes) })
	}
	null := d.Fills.Null
	if null == nil {
		return
	}
	v.Null(nil)
	if null.Whole != nil {
		v.Null(t.later(null.Whole))
	}
	for _, f := range null.Fields {
		v.NullField(f.Index, t.later(f.Value))
	}
}
