package instance

import (
	"fmt"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// This file shows values. The runtime's default walks any object by its type, so here it is written out for each type.

// Show returns a function that gives the text of a value of t.
func (s *Specialiser) Show(t *repr.Type) (*mir.Func, error) {
	return s.build("show", []*repr.Type{t}, func(b *body, args []value) []value { return b.show(args[0]) })
}

func (b *body) show(v value) []value {
	if v.isType() && b.denoted(v) != nil {
		return []value{b.typeText(b.denoted(v))}
	} else if b.isConstant(v) || v.isType() {
		text, err := b.static.Text(v.known)
		if values, ok := b.folded([]rt.Value{rt.StringValue(text)}, err); ok {
			return values
		}
	}
	if filler, ok := b.static.Show(v.exactType()); ok {
		return b.callFiller(filler, []value{v})
	}
	return b.showFields(v)
}

// maxInlineText is the longest text of a type that is written where it is used.
const maxInlineText = 48

func (b *body) typeText(t *repr.Type) value {
	if text := t.String(); len(text) > maxInlineText {
		b.Program.Constants.Text(text).TextOf = t
		return dynamic(b.Program.Constants.Text(text))
	}
	return b.text(t.String())
}

func (b *body) showFields(v value) []value {
	t := b.typeOf(v)
	switch {
	case t.Kind < repr.Scalar:
		return []value{b.concat(v)}
	case t.Kind == repr.Func:
		return []value{b.text("#" + t.Object.String())}
	case t.Holds(canFormCycle):
		b.needsTables(fmt.Sprintf("shows an object of %v, which may lead back to itself", t))
	}
	text := []*repr.Type{b.builtin(rt.StringType)}
	return b.callMade(madeKey{"show-parts", t}, []value{v}, text, func(b *body, args []value) []value {
		if t.Kind != repr.Vector {
			return b.showRecord(t, args[0])
		}
		each := b.closure(b.Program.Types.Func([]*repr.Type{t.Elem}, text), func(args []value) { b.finish(b.show(args[0])) })
		return []value{dynamic(b.Runtime("ShowElements", mir.Anything, text[0], args[0].operand, each))}
	})
}

// canFormCycle reports whether a store into an object of t can make it lead back to itself.
func canFormCycle(t *repr.Type) bool {
	for _, f := range t.Fields {
		if f.Source.Mutable && f.Type.Holds(func(part *repr.Type) bool { return part == t }) {
			return true
		}
	}
	return false
}

func (b *body) showRecord(t *repr.Type, object value) []value {
	showNull := func() { b.finish([]value{b.text("null")}) }
	if !t.HasVariants() {
		if t.Kind == repr.Record && b.facts.hasNull(t) {
			b.facts.NoteIdentity(t)
			b.unless(b.identical(object.operand, b.operand(b.null(t))), false, showNull)
		}
		return b.showVariant(t, object, 0, b.text("(new "), b.typeText(t))
	}
	for i, tag := range t.Decl.Tags {
		b.unless(b.hasTag(object, i+1), false, func() { b.finish(b.showVariant(t, object, i+1, b.text("("+tag.Name))) })
	}
	showNull()
	return nil
}

func (b *body) showVariant(t *repr.Type, object value, tag int, parts ...value) []value {
	for _, f := range declaredFields(t, tag) {
		shown := b.show(b.field(object, f.Index)[0])
		if b.isDead {
			return nil
		}
		parts = append(parts, b.text(" "+f.Name+" "), shown[0])
	}
	return []value{b.concat(append(parts, b.text(")"))...)}
}
