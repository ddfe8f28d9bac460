package eval

import (
	"slices"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// An object is the struct of every interpreted type.
type object struct {
	rt.Object
	fields []rt.Value
	tagged bool
}

// Fields is for the runtime.
func (x *object) Fields() (fields []rt.Field) {
	if x.tagged {
		fields = append(fields, rt.At(&x.Object))
	}
	for i := range x.fields {
		fields = append(fields, rt.At(&x.fields[i]))
	}
	return fields
}

func layoutOf(d *sema.Decl) rt.Layout {
	blank := make([]rt.Value, len(d.Fields))
	if d.IsNumber() {
		// The runtime tells the kind of number from a blank struct.
		blank[0] = map[sema.Builtin]rt.Value{sema.WordType: rt.WordValue(0), sema.RealType: rt.RealValue(0)}[d.Fields[0].Type.Decl().Builtin]
	}
	return rt.LayoutOf(func() any { return &object{fields: slices.Clone(blank), tagged: d.Tags != nil} }, d.IsNumber())
}

// addedIndex returns the place in the header of a field that a restriction adds, or a negative number.
func addedIndex(f *sema.Field) int { return f.Index - len(f.Owner.Layout.Fields) }

func holdsInteger(layout *sema.Decl) bool {
	return layout.IsNumber() && layout.Fields[0].Type.Decl().Builtin == sema.IntegerType
}

func (c *compiler) field(x *sema.FieldRef) code {
	stored := x.Field.Stored
	get := func(v rt.Value) rt.Value { return rt.FieldOf(v, stored.Index) }
	switch layout, added := stored.Owner.Layout, addedIndex(stored); {
	case added >= 0:
		get = func(v rt.Value) rt.Value { return rt.HeaderOf(v).Added(added) }
	case holdsInteger(layout):
		get = func(v rt.Value) rt.Value {
			_, n := v.UnpackInt()
			return n.Value()
		}
	case c.library(layout.Module) == nil && !layout.IsNumber():
		get = func(v rt.Value) rt.Value { return rt.Unbox[object](v).fields[stored.Index] }
	}
	if stored.Missing == nil {
		return c.then(x.X, func(_ *frame, v rt.Value) rt.Value { return get(v) })
	}
	missing := &function{world: c.World, source: stored.Missing, derived: true}
	return c.then(x.X, func(f *frame, v rt.Value) rt.Value {
		if value := get(v); !value.IsUnset() {
			return value
		}
		f.at = &x.Span
		return first(missing.call([]rt.Value{v}))
	})
}

func setField(v rt.Value, f *sema.Field, value rt.Value) {
	header := rt.HeaderOf(v)
	header.CheckWritable()
	if added := addedIndex(f); added >= 0 {
		header.With(added, value)
	} else if own, ok := rt.Unwrap(v).(*object); ok {
		own.fields[f.Index] = value
	} else {
		rt.SetFieldOf(v, f.Index, value)
	}
}

func (c *compiler) object(x *sema.New) code {
	layout := x.Decl.Layout
	build := rt.Object.Build
	if holdsInteger(layout) {
		build = func(header rt.Object, fields []rt.Value) rt.Value { return header.PackInt(fields[0].Int()) }
	} else if c.library(layout.Module) == nil && !layout.IsNumber() {
		build = func(header rt.Object, fields []rt.Value) rt.Value {
			return rt.Box(&object{header, fields, layout.Tags != nil})
		}
	}
	blank, tag := slices.Repeat([]rt.Value{rt.Unset()}, len(layout.Fields)), rt.Tag(slices.Index(layout.Tags, x.Tag)+1)
	return withOperands(c.exprs(sema.Parts(x)), &x.Span, func(_ *frame, operands []rt.Value) rt.Value {
		header, fields := tableOf(operands[0]).Header(), slices.Clone(blank)
		if tag != rt.NoTag {
			header = header.Variant(tag)
		}
		for i, f := range x.Fields {
			if added := f.Index - len(fields); added >= 0 {
				header.With(added, operands[i+1])
			} else {
				fields[f.Index] = operands[i+1]
			}
		}
		return build(header, fields)
	})
}
