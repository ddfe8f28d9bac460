package api

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/comment"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file evaluates the exported types, and makes Go's zero value of each safe to use.

// A Type is an exported type.
type Type struct {
	*repr.Type
	Export *sema.Export

	zero *mir.Const // what Go's zero value stands for
	// orZero gives that in place of Go's zero value. It is nil if the two are the same.
	orZero *mir.Func
	// fromByte and toByte are set for a field that is exported as byte, and is not held as one.
	fromByte, toByte *mir.Func
	interfaces
}

// maxByteField is the number of values of a byte.
const maxByteField = 256

func (p *Plan) exportType(export *sema.Export) *Type {
	object := p.evaluateType(export)
	if object == nil {
		return nil
	}
	held, err := p.program.Types.Of(object)
	const keepInside = "keep it inside the exported procedures, and have them take and give other types"
	switch {
	case err != nil:
		p.errorf(export.Span, keepInside, "%s cannot cross into Go, since code on it %v", brief(object), err)
	case held.Kind < repr.Scalar || held.Kind > repr.Record:
		p.errorf(export.Span, "it needs no export: list its procedures in (export ...)", "%s has a Go type already", brief(object))
	case held.Name != "":
		p.errorf(export.Span, "list all its items in one export-type", "this type is exported already, as %s", held.Name)
	case held.Holds((*repr.Type).HasMutableField):
		p.errorf(export.Span, "remove mutable: true and return a new object instead, or "+keepInside, "%s cannot cross into Go, since it holds a mutable field", brief(object))
	case held.Holds(func(t *repr.Type) bool { return t.Kind == repr.Func }):
		p.errorf(export.Span, keepInside, "%s cannot cross into Go, since it holds a function or a lazy value", brief(object))
	default:
		held.Name = export.GoName
		return p.planType(&Type{Type: held, Export: export})
	}
	return nil
}

func (p *Plan) evaluateType(export *sema.Export) *rt.Type {
	values, err := p.static.Run(export.Type)
	if _, needsRunTime := err.(eval.NeedsRunTime); needsRunTime {
		p.errorf(export.Span, "compute it from constants alone", "this type must be known when the Go is generated, but computing it %v", err)
	} else if err != nil {
		p.errorf(export.Span, "", "this type cannot be made: %v", err)
	} else if object := values[0].AsType(); !object.IsDomain() {
		p.errorf(export.Span, "give each of its parameters a value, with art", "%s is no domain type: it has no objects", brief(object))
	} else {
		return object
	}
	return nil
}

// brief returns the text of a type, with its middle left out if it is long.
func brief(t *rt.Type) string {
	const kept = 50
	text := []rune(t.String())
	if len(text) > 2*kept {
		return string(text[:kept]) + " ... " + string(text[len(text)-kept/2:])
	}
	return string(text)
}

func (p *Plan) planType(t *Type) *Type {
	p.Types = append(p.Types, t)
	span := t.Export.Span
	if t.Name != "byte" {
		p.goNames[t.Name] = span
		zero, err := p.specialiser.Zero(t.Type)
		t.zero = zero
		p.keep(nil, err, span, "this type cannot cross into Go, since its zero value")
		return t
	}
	if size, ok := p.fieldSize(t.Type); !ok || size.Greater(rt.NewInt(maxByteField)) {
		p.errorf(span, "give it a name, as in (export-type Element ...)", "only a finite field of at most %d elements can be exported as byte", maxByteField)
	} else if t.Kind != repr.Scalar {
		from, err := p.specialiser.Helper("from-number", t.Type, p.builtin(rt.IntegerType))
		t.fromByte = p.keep(from, err, span, "numbering this field")
		to, err := p.specialiser.Helper("to-number", t.Type, t.Type)
		t.toByte = p.keep(to, err, span, "numbering this field")
	}
	return t
}

func (p *Plan) builtin(object *rt.Type) *repr.Type { return p.program.Types.Builtin(object) }

// restricts reports whether t restricts the library's type of that name.
func (p *Plan) restricts(t *repr.Type, name string) bool {
	return p.library.Algebra != nil && p.static.Restricts(t.Object, p.library.Type(name))
}

func (p *Plan) fieldSize(t *repr.Type) (size rt.Int, ok bool) {
	if !p.restricts(t, "FiniteField") {
		return size, false
	}
	table, _ := p.static.Table(p.library.Type("FiniteField"), t.Object) // it restricts that
	results, err := p.static.Call(p.library.Overload(p.library.Algebra, "cardinality", 1, "FiniteField"), []rt.Value{table}, eval.Ample)
	if err != nil {
		return size, false
	}
	return results[0].Int(), true
}

func (p *Plan) exported(t *repr.Type) *Type {
	if i := slices.IndexFunc(p.Types, func(each *Type) bool { return each.Type == t }); i >= 0 {
		return p.Types[i]
	}
	return nil
}

// findZeroTest must wait until it is known which vectors are boxed.
func (t *Type) findZeroTest(p *Plan) {
	if t.zero == nil || t.zero.IsZeroValue() {
		return
	}
	t.orZero = p.private("or-zero", func(w *wrapper) []mir.Operand {
		x := w.param("x", t.Type)
		return w.choose(w.isBlank(x, t.zero), func() []mir.Operand { return []mir.Operand{t.zero} }, func() []mir.Operand { return []mir.Operand{x} })
	})
}

// isBlank tells Go's zero value from every object, by a part in which the zero of the type differs from it.
func (w *wrapper) isBlank(x mir.Operand, zero *mir.Const) mir.Operand {
	t := x.TypeOf()
	if t.ByReference || t.HasVariants() || t.Kind != repr.Array && (t.Kind != repr.Record || t.Decl.Module == w.library.Algebra) {
		return w.isAllZero(x)
	}
	i := slices.IndexFunc(zero.Parts, func(part *mir.Const) bool { return !part.IsZeroValue() })
	return w.isBlank(w.part(x, i), zero.Parts[i])
}

func (w *wrapper) part(x mir.Operand, i int) mir.Operand {
	t := x.TypeOf()
	if t.Kind == repr.Array {
		return w.Value(mir.Element, t.Elem, x, w.program.Constants.Int(i))
	}
	return w.Add(&mir.Stmt{Op: mir.GetField, Args: []mir.Operand{x}, Attributes: mir.Attributes{Field: t.Fields[i]}}, t.Fields[i].Type)[0]
}

func (w *wrapper) isAllZero(x mir.Operand) mir.Operand {
	t, constants, boolean := x.TypeOf(), w.program.Constants, w.builtin(rt.BooleanType)
	count := len(t.Fields)
	switch {
	case t.Kind == repr.Vector && !t.Boxed:
		return w.isAllZero(w.Value(mir.Length, w.builtin(rt.IntegerType), x))
	case t.Kind == repr.Integer:
		return w.Add(&mir.Stmt{Op: mir.Primitive, Args: []mir.Operand{x, constants.Int(0)}, Attributes: mir.Attributes{Entry: primitive.IntEqual}}, boolean)[0]
	case t.ByReference || t.EqualsByOperator() || t.Kind != repr.Record && t.Kind != repr.Array:
		return w.Value(mir.Identical, boolean, x, constants.Blank(t))
	case t.HasVariants():
		return w.Value(mir.HasTag, boolean, x)
	case t.Kind == repr.Array:
		count = t.Len
	}
	var from func(i int) []mir.Operand
	from = func(i int) []mir.Operand {
		if i == count {
			return []mir.Operand{constants.Bool(true)}
		}
		return w.choose(w.isAllZero(w.part(x, i)), func() []mir.Operand { return from(i + 1) }, func() []mir.Operand { return []mir.Operand{constants.Bool(false)} })
	}
	return from(0)[0]
}

// Doc returns the documentation of an exported type.
func (p *Plan) Doc(t *Type) []string {
	doc := comment.Describe(t.Name, t.Export.Doc, "is the type "+t.Decl.Name+".")
	if description := p.describe(t.Type); description != "" && slices.Equal(t.Export.Doc, t.Decl.Form.Doc()) {
		doc = []string{t.Name + " is " + description + "."}
	}
	closing := "A value is immutable."
	if t.Decl.Module != p.library.Algebra && t.Holds(func(part *repr.Type) bool { return part.Kind == repr.Vector }) {
		closing = "Copies of a value share the slices that it holds."
	}
	if t.Decl.Module == p.library.Algebra && p.restricts(t.Type, "AbelianGroup") {
		closing += " The zero value is zero."
	}
	if t.EqualsByOperator() {
		closing += " Two are equal exactly when == says so."
	} else if t.Holds(func(part *repr.Type) bool { return part.ByReference || part.Kind == repr.Integer }) {
		closing += " Do not compare two with ==, which may tell equal ones apart."
	}
	return append(doc, "", closing)
}

// describe says what an object of a library type is, which its documentation does only for all such types at once.
func (p *Plan) describe(t *repr.Type) string {
	_, params := rt.Parts(t.Object)
	ring := "its ring"
	if len(t.Within) > 0 && t.Within[0].Name != "" {
		ring = t.Within[0].Name
	} else if len(t.Within) > 0 && t.Within[0].Kind == repr.Integer {
		ring = "the integers"
	} else if len(t.Within) > 0 && t.Within[0].IsResidue() {
		ring = fmt.Sprint("the integers modulo ", t.Within[0].Ring.Size())
	}
	switch {
	case p.library.Is(t, "Zmodn"):
		return fmt.Sprint("an integer modulo ", t.Ring.Size())
	case p.library.Is(t, "PolyMod"):
		modulus, _ := p.static.Text(params[1]) // if it cannot be shown, the comment does without
		return fmt.Sprintf("a polynomial over %s, modulo %s", ring, modulus)
	case p.library.Is(t, "Matrix"):
		return fmt.Sprintf("a %v by %v matrix over %s", params[1], params[2], ring)
	case p.library.Is(t, "Poly"):
		return fmt.Sprintf("a polynomial in %v over %s", params[1], ring)
	case p.library.Is(t, "MPoly"):
		variables, _ := p.static.Text(params[1])
		return fmt.Sprintf("a polynomial in %s over %s", strings.Trim(variables, "[]"), ring)
	case p.library.Is(t, "rational"):
		return "a rational number"
	case p.library.Is(t, "Fraction"):
		return "a fraction over " + ring
	case p.library.Is(t, "List"):
		return "a list"
	}
	return ""
}
