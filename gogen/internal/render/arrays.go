package render

import (
	"strconv"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file spells an Array. A short one has a field for each element, since Go passes no array in registers.
//
//	type Fp2 struct{ c0, c1 Fp }          type Fp12 struct{ c [12]Fp }

// maxSpread is the most elements that get fields of their own.
const maxSpread = 6

func isSpread(t *repr.Type) bool { return t.Kind == repr.Array && t.Len <= maxSpread }

// arrayFields returns the names of the fields of an Array's struct.
func arrayFields(t *repr.Type) (names []string) {
	whole, each := "c", "c"
	if t.Decl.Name == "Matrix" {
		whole, each = "entries", "e"
	}
	if !isSpread(t) {
		return []string{whole}
	}
	for i := range t.Len {
		names = append(names, each+strconv.Itoa(i))
	}
	return names
}

func (r *renderer) arrayType(t *repr.Type) ir.Expr {
	return &ir.Unary{Op: "[" + strconv.Itoa(t.Len) + "]", X: r.goType(t.Elem, repr.Unbounded)}
}

func (r *renderer) arrayDecl(t *repr.Type, origin ir.Origin) ir.Decl {
	decl, held := &ir.StructDecl{Origin: origin, Name: r.typeName(t)}, r.goType(t.Elem, repr.Unbounded)
	if !isSpread(t) {
		held = r.arrayType(t)
	}
	for _, name := range arrayFields(t) {
		decl.Fields = append(decl.Fields, &ir.Field{Name: name, Type: held})
	}
	return decl
}

func (r *renderer) newArray(t *repr.Type, elements []ir.Expr) ir.Expr {
	if !isSpread(t) {
		elements = []ir.Expr{&ir.Composite{Type: r.arrayType(t), Values: elements}}
	}
	return &ir.Composite{Type: r.goType(t, repr.Unbounded), Values: elements}
}

// elementAt returns the element of x at a constant index.
func elementAt(t *repr.Type, x ir.Expr, i int) ir.Expr {
	if isSpread(t) {
		return dot(x, arrayFields(t)[i])
	}
	return &ir.Index{X: dot(x, arrayFields(t)[0]), Index: ir.Number(strconv.Itoa(i))}
}

// repeatsArray reports whether the Go for s has its first operand once for each element.
func repeatsArray(s *mir.Stmt) bool {
	if s.Op == mir.Element {
		_, isConstant := mir.SmallInt(s.Args[1])
		return !isConstant && isSpread(s.Args[0].TypeOf())
	}
	return s.Op == mir.Pack && isSpread(s.Result().Type)
}

func (b *body) element(s *mir.Stmt) ir.Expr {
	t, array := s.Args[0].TypeOf(), b.asIs(s.Args[0])
	if i, isConstant := mir.SmallInt(s.Args[1]); isConstant {
		return elementAt(t, array, i)
	} else if isSpread(t) {
		return &ir.Index{X: gathered(b.arrayType(t), t, array), Index: b.index(s.Args[1])}
	}
	return &ir.Index{X: dot(array, arrayFields(t)[0]), Index: b.index(s.Args[1])}
}

// gathered returns the elements of a spread Array as a literal of an array or a slice.
func gathered(literalType ir.Expr, t *repr.Type, x ir.Expr) ir.Expr {
	literal := &ir.Composite{Type: literalType}
	for i := range t.Len {
		literal.Values = append(literal.Values, elementAt(t, x, i))
	}
	return literal
}

func (b *body) view(s *mir.Stmt) ir.Expr {
	t := s.Args[0].TypeOf()
	if isSpread(t) {
		return gathered(b.sliceType(t), t, b.asIs(s.Args[0]))
	}
	return &ir.Index{X: dot(b.addressable(s.Args[0]), arrayFields(t)[0]), Index: ir.Whole}
}

// addressable returns an Array as a variable, which is one that nothing assigns.
func (b *body) addressable(x mir.Operand) ir.Expr {
	switch array := b.asIs(x); array.(type) {
	case ir.Name, *ir.Var, *ir.Select, *ir.Index:
		return array
	default:
		held := &ir.Var{Name: "array", Made: true}
		b.stmts = append(b.stmts, &ir.Define{Vars: []*ir.Var{held}, Values: []ir.Expr{array}})
		return held
	}
}

func (b *body) pack(s *mir.Stmt) ir.Expr {
	t, vector := s.Result().Type, b.slice(s.Args[0])
	if !isSpread(t) {
		return &ir.Composite{Type: b.goType(t, repr.Unbounded), Values: []ir.Expr{pure(b.arrayType(t), vector)}}
	}
	var elements []ir.Expr
	for i := range t.Len {
		elements = append(elements, &ir.Index{X: vector, Index: ir.Number(strconv.Itoa(i))})
	}
	return b.newArray(t, elements)
}
