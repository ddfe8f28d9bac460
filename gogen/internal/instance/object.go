package instance

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file makes, reads and compares objects.

func (b *body) object(x *sema.New, operands []value) []value {
	if b.areConstant(operands) {
		if values, ok := b.folded(b.static.Node(x, knownValues(operands), eval.Ample)); ok {
			return values
		}
	}
	t := b.representation(eval.TypeOfTable(operands[0].known))
	if t.Kind != repr.Record {
		return b.fromField(t, operands[1])
	}
	tag := 0
	if x.Tag != nil {
		tag = slices.IndexFunc(t.Decl.Tags, func(own *sema.Tag) bool { return own.Name == x.Tag.Name }) + 1
	}
	fields := mapped(t.FieldsOf(tag), func(f *repr.Field) value {
		if i := slices.IndexFunc(x.Fields, func(given *sema.Field) bool { return given.Index == f.Source.Index }); i >= 0 {
			return operands[i+1]
		}
		return b.null(f.Type) // a restriction has added it
	})
	return []value{b.newRecord(t, tag, fields)}
}

func (b *body) newRecord(t *repr.Type, tag int, fields []value) value {
	types := mapped(t.FieldsOf(tag), func(f *repr.Field) *repr.Type { return f.Type })
	return dynamic(b.Add(&mir.Stmt{Op: mir.New, Args: b.operandsOf(types, fields), Attributes: mir.Attributes{Tag: tag}}, t)[0])
}

func (b *body) fieldRef(x *sema.FieldRef, object value) []value {
	if !object.isKnown() || x.Field.Mutable && !b.isConstant(object) {
		return b.field(object, x.Field.Index)
	}
	values := b.evaluate(x, []value{object})
	if !b.isDead {
		values[0].isFrozen = b.isConstant(object)
	}
	return values
}

// field reads a field at run time, by its place among those of the type.
func (b *body) field(object value, index int) []value {
	t := b.typeOf(object)
	if t.Kind != repr.Record {
		return b.onlyField(t, object)
	}
	f := t.Fields[index]
	s := &mir.Stmt{Op: mir.GetField, Args: []mir.Operand{b.operand(object)}, Attributes: mir.Attributes{Field: f}}
	return dynamics(b.Add(s, f.Type))
}

func (b *body) setField(object value, source *sema.Field, to value) {
	t := b.typeOf(object)
	record, f := b.operand(object), t.Fields[source.Index]
	if b.facts.hasNull(t) {
		b.unless(b.identical(record, b.operand(b.null(t))), false, func() {
			b.raise(b.text(fmt.Sprintf("cannot store into the null of %v", t)))
		})
	}
	args := append([]mir.Operand{record}, b.operandsOf([]*repr.Type{f.Type}, []value{to})...)
	b.Add(&mir.Stmt{Op: mir.SetField, Args: args, Attributes: mir.Attributes{Field: f}})
}

func (b *body) hasTag(object value, tag int) value {
	if object.isKnown() {
		return known(rt.BoolValue(int(rt.HeaderOf(object.known).Tag()) == tag))
	}
	s := &mir.Stmt{Op: mir.HasTag, Args: []mir.Operand{object.operand}, Attributes: mir.Attributes{Tag: tag}}
	return dynamic(b.Add(s, b.builtin(rt.BooleanType))[0])
}

// declaredFields returns the fields that the source gives the objects with a tag, however they are held.
func declaredFields(t *repr.Type, tag int) []*sema.Field {
	if tag == 0 {
		return t.Decl.Fields
	}
	return t.Decl.Tags[tag-1].Fields
}

func (b *body) identical(x, y mir.Operand) value {
	return dynamic(b.Value(mir.Identical, b.builtin(rt.BooleanType), x, y))
}

// eq compares by value or by address, as the type requires. It is what makes a record need an address.
func (b *body) eq(x, y value) value {
	if x.isKnown() && y.isKnown() {
		return known(rt.BoolValue(rt.Eq(x.known, y.known)))
	} else if x.exactType() != y.exactType() {
		return known(rt.BoolValue(false))
	}
	t, boolean := b.typeOf(x), b.builtin(rt.BooleanType)
	isNumber := t.Kind == repr.Record && !t.HasVariants() && len(t.Fields) == 1 && !t.HasMutableField() &&
		slices.Contains([]repr.Kind{repr.Integer, repr.Word, repr.Real}, t.Fields[0].Type.Kind) || b.library.Is(t, "Zmodn")
	switch {
	case t.Kind == repr.Integer:
		return dynamic(b.integerOp(primitive.Eq, rt.BooleanType, b.operand(x), b.operand(y)))
	case t.Kind == repr.Real:
		return dynamic(b.Runtime("SameReal", 0, boolean, b.operand(x), b.operand(y)))
	case t.Kind == repr.Vector && b.isInLibrary():
		// The library asks only so as to save work, for which the same elements are as good.
		return dynamic(b.Runtime("SameElements", mir.Reads, boolean, b.operand(x), b.operand(y)))
	case (isNumber || t.Kind == repr.Vector) && b.facts.hasNull(t):
		b.needsTables(fmt.Sprintf("uses both eq and the null of %v", t))
	case t.Kind == repr.Vector:
		t.Boxed = true
	case isNumber && t.Kind == repr.Record:
		return b.eq(b.field(x, 0)[0], b.field(y, 0)[0])
	case t.Kind == repr.Record:
		b.facts.NoteIdentity(t)
	case t.Kind >= repr.Scalar && !isNumber:
		b.needsTables(fmt.Sprintf("compares objects of %v with eq", t))
	}
	return b.identical(b.operand(x), b.operand(y))
}

// isInLibrary reports whether the code being walked is the library's. The user's may be walked within an instance of that.
func (b *body) isInLibrary() bool {
	return slices.ContainsFunc(b.modules, func(m *sema.Module) bool {
		return !b.IsUsers(m) && slices.ContainsFunc(m.Files, func(f *sema.File) bool { return f.Syntax.Source == b.Span.Source })
	})
}
