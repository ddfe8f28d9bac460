package lower

import (
	"cmp"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/sema"
)

// isAdded reports whether a stored field is one that a restriction adds to its parent's struct.
func isAdded(f *sema.Field) bool { return f.Owner.Layout != f.Owner }

func (m *module) fieldNames(f *sema.Field) naming.Field { return m.names.Type(f.Owner).Fields[f] }

// readField reads a stored field of an object.
func (m *module) readField(object ir.Expr, f *sema.Field, span frontend.Span) ir.Expr {
	names := m.fieldNames(f)
	call := &ir.Call{Func: dot(object, names.Get), Effect: ir.Pure, Span: span}
	if f.Mutable || f.Missing != nil {
		call.Effect = ir.Observes
	}
	switch {
	case isAdded(f):
		call.Func, call.Args = m.in(f.Owner.Module, names.Get), []ir.Expr{object}
	case f.Owner.Module == m.Module && f.Missing == nil:
		return &ir.Select{X: object, Name: names.Name, Mutable: f.Mutable}
	}
	return call
}

// markMutable says that what readField gave may come to another value later.
func markMutable(read ir.Expr) {
	if getter, ok := read.(*ir.Call); ok {
		read = getter.Func
	}
	if selector, ok := read.(*ir.Select); ok {
		selector.Mutable = true
	}
}

func (m *module) writeField(object ir.Expr, f *sema.Field, value ir.Expr, span frontend.Span) *ir.Call {
	if isAdded(f) {
		return &ir.Call{Func: m.in(f.Owner.Module, m.fieldNames(f).Set), Args: []ir.Expr{object, value}, Span: span}
	}
	return &ir.Call{Func: dot(object, m.fieldNames(f).Set), Args: []ir.Expr{value}, Span: span}
}

// setNumber stores n in a variable that holds an object whose one field is a number.
func (m *module) setNumber(object ir.Expr, layout *sema.Decl, n ir.Expr) ir.Stmt {
	f := layout.Fields[0]
	if layout.Module == m.Module {
		return setTo(dot(object, m.fieldNames(f).Name), n)
	}
	return setTo(object, m.structOf(layout, nil, dot(object, "Object"), layout.Fields, map[*sema.Field]ir.Expr{f: n}))
}

// headerPart lowers the table that gives a new object its header.
func (b *body) headerPart(x *sema.New) part {
	p := part{span: x.Span, rep: repOf(x.Table.Info().Types[0])}
	p.before = b.block(func() { p.value = b.selectIn(x.Table, "Header").(*ir.Select).X })
	return p
}

func (b *body) newObject(x *sema.New) ir.Expr {
	layout := x.Decl.Layout
	own := layout.Module == b.Module
	if b.makesInPlace(x) {
		object, _ := b.cell(x, -1)
		return object
	}
	// A struct literal keeps the order written. Added fields go ahead of it, into the header.
	parts, position := []part{b.headerPart(x)}, []int{-1}
	for i, f := range x.Fields {
		held, place := repOf(f.Stored.Type), len(x.Fields)+i
		if isAdded(f.Stored) {
			held, place = anyValue, i
		} else if !own {
			place = len(x.Fields) + f.Index
		}
		parts, position = append(parts, b.part(x.Values[i], held)), append(position, place)
	}
	values := b.inOrder(parts, position)
	var head ir.Expr = pure(dot(values[0], "Header"))
	stored := map[*sema.Field]ir.Expr{}
	var order []*sema.Field
	for i, f := range x.Fields {
		if isAdded(f.Stored) {
			head = pure(dot(head, "With"), number(f.Index-len(layout.Fields)), values[i+1])
		} else {
			stored[f.Stored], order = values[i+1], append(order, f.Stored)
		}
	}
	return b.structOf(layout, x.Tag, head, order, stored)
}

// structOf returns a new object: a literal, or a call of its maker if its struct is another package's.
func (m *module) structOf(layout *sema.Decl, tag *sema.Tag, header ir.Expr, order []*sema.Field, values map[*sema.Field]ir.Expr) ir.Expr {
	if layout.Module == m.Module {
		return m.structLiteral(layout, tag, header, order, values)
	}
	call := pure(dot(m.in(layout.Module, naming.Linkage), m.names.Type(layout).Makers[tag]), header)
	for _, f := range layout.Fields {
		if f.Tag == tag {
			call.Args = append(call.Args, cmp.Or[ir.Expr](values[f], ir.Nil)) // a link may be filled later
		}
	}
	return call
}

func (m *module) structLiteral(layout *sema.Decl, tag *sema.Tag, header ir.Expr, order []*sema.Field, values map[*sema.Field]ir.Expr) ir.Expr {
	names := m.names.Type(layout)
	literal := &ir.Composite{Type: ir.Name{Name: names.Base}, Keys: []string{"Object"}, Values: []ir.Expr{header}}
	if tag != nil {
		literal.Values[0] = pure(dot(header, "Variant"), m.tagName(tag))
	}
	for _, f := range order {
		literal.Keys, literal.Values = append(literal.Keys, names.Fields[f].Name), append(literal.Values, values[f])
	}
	if layout.IsNumber() {
		return literal
	}
	return addressOf(literal)
}

func (m *module) tagName(tag *sema.Tag) ir.Expr {
	return m.in(tag.Owner.Module, m.names.Type(tag.Owner).Tags[tag])
}
