package render

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file spells the statements that compute values.

// compute writes s, and converts its results to the way that their values are held.
func (b *body) compute(s *mir.Stmt) {
	x := b.expr(s)
	if len(s.Results) == 1 {
		b.give(s, b.asResult(s, 0, x))
		return
	}
	given := s.Results
	for i, v := range given {
		if probe := ir.Expr(ir.Nil); b.asResult(s, i, probe) != probe {
			given = slices.Clone(given)
			given[i] = &mir.Value{Type: v.Type, Name: cmp.Or(v.Name, "result")}
		}
	}
	b.give(&mir.Stmt{Op: s.Op, Results: given, Span: s.Span}, x)
	for i, v := range s.Results {
		if given[i] != v {
			b.define(ir.Origin{Span: s.Span}, []*mir.Value{v}, b.asResult(s, i, b.exprs[given[i]]))
		}
	}
}

// asResult converts the i'th result of the Go for s to the way that its value is held.
func (b *body) asResult(s *mir.Stmt, i int, x ir.Expr) ir.Expr {
	v, width := s.Results[i], repr.Unbounded
	switch s.Op {
	case mir.Load, mir.Convert:
		return x
	case mir.Call:
		width = s.Callee.Widths[i]
	case mir.GetField:
		width = s.Field.Width
	case mir.Length, mir.Index:
		width = repr.Int
	case mir.Operator:
		width = operatorWidth(s)
	case mir.CallNative:
		if s.Native.Machine {
			width = repr.Int64
		} else if v.Type.Kind == repr.Vector {
			return b.boxed(v.Type, x)
		}
	case mir.Arithmetic, mir.Element:
		return b.scalarResult(s, v, x)
	}
	if v.Type.Kind != repr.Integer {
		return x
	}
	return b.converted(x, width, v.Width)
}

func (b *body) scalarResult(s *mir.Stmt, v *mir.Value, x ir.Expr) ir.Expr {
	switch {
	case s.Op == mir.Element && s.Args[0].TypeOf().Kind == repr.Array:
		if v.Type.Kind == repr.Integer {
			return b.converted(x, repr.Unbounded, v.Width)
		}
	case isWrapped(v.Type):
		return &ir.Composite{Type: b.goType(v.Type, v.Width), Values: []ir.Expr{x}}
	case s.Scalar == scalar.ToBig && v.Type.Kind == repr.Integer:
		return pure(b.rt("IntFromBig"), x)
	case s.Scalar == scalar.AddMultiple:
		return b.converted(x, repr.Int, v.Width)
	case s.Scalar == scalar.ToUint64:
		return pure(b.goType(v.Type, v.Width), x)
	}
	return x
}

// callEffect tells package tidy which calls it may drop.
func callEffect(effect mir.Effect) ir.Effect {
	if effect.Droppable() {
		return ir.Pure
	}
	return ir.Anything
}

func (b *body) call(s *mir.Stmt, f ir.Expr, args ...ir.Expr) ir.Expr {
	effect := s.OwnEffect()
	return &ir.Call{Func: f, Args: args, Effect: callEffect(effect), Span: s.Span, LooksPure: len(s.Results) > 0 && effect&mir.Writes == 0}
}

func (b *body) expr(s *mir.Stmt) ir.Expr {
	switch s.Op {
	case mir.Load:
		return b.cells[s.Cells[0]]
	case mir.LoadGlobal:
		return b.global(s.Global)
	case mir.Primitive:
		return b.primitive(s)
	case mir.Operator:
		return b.operator(s)
	case mir.Arithmetic:
		return b.arithmetic(s)
	case mir.Call:
		var args []ir.Expr
		for i, x := range s.Args {
			args = append(args, b.operand(x, s.Callee.Params[i].Width))
		}
		if isMethod(s.Callee) {
			return b.call(s, dot(b.typed(args[0], s.Args[0].TypeOf(), repr.Unbounded), b.of[s.Callee]), args[1:]...)
		}
		return b.call(s, ir.Name{Name: b.of[s.Callee]}, args...)
	case mir.Apply:
		return b.call(s, b.asIs(s.Args[0]), b.operands(s.Args[1:], repr.Unbounded)...)
	case mir.CallNative:
		return b.native(s)
	case mir.Lambda:
		return b.lambda(s)
	case mir.Convert:
		return b.convert(s)
	case mir.Identical:
		return b.binary(b.asIs(s.Args[0]), "==", b.asIs(s.Args[1]))
	case mir.Concat:
		return b.concat(s)
	case mir.New:
		return b.construction(s.Result().Type, s.Tag, len(s.Args), func(i int, width repr.Width) ir.Expr { return b.operand(s.Args[i], width) })
	case mir.GetField:
		return b.fieldOf(s)
	case mir.HasTag:
		return &ir.Binary{X: dot(b.asIs(s.Args[0]), "tag"), Op: "==", Y: b.tag(s.Args[0].TypeOf(), s.Tag)}
	}
	return b.vectorExpr(s)
}

func (b *body) fieldOf(s *mir.Stmt) ir.Expr {
	return &ir.Select{X: b.asIs(s.Args[0]), Name: b.field(s.Args[0].TypeOf(), s.Field), Mutable: s.Field.Source.Mutable}
}

// index returns an integer that is known to be within a vector.
func (b *body) index(x mir.Operand) ir.Expr { return b.operand(x, max(widthOf(x), repr.Int64)) }

func (b *body) vectorExpr(s *mir.Stmt) ir.Expr {
	first, t := s.Args[0], s.Result().Type
	switch s.Op {
	case mir.Element:
		if first.TypeOf().Kind != repr.Array {
			return &ir.Index{X: b.asIs(first), Index: b.raw(s.Args[1])}
		}
		return b.element(s)
	case mir.View:
		return b.boxed(t, b.view(s))
	case mir.Pack:
		return b.pack(s)
	case mir.Make:
		return b.boxed(t, b.makeVector(s))
	case mir.Length:
		return builtin("len", b.slice(first))
	case mir.Index:
		width := widthOf(first)
		name := [...]string{repr.Unbounded: "IndexInt", repr.Int64: "Index64", repr.Int: "Index"}[width]
		return b.call(s, b.rt(name), b.operand(first, width), b.operand(s.Args[1], repr.Int))
	case mir.Get:
		return &ir.Index{X: b.slice(first), Index: b.index(s.Args[1])}
	case mir.Append:
		return b.boxed(t, builtin("append", b.slice(first), b.operand(s.Args[1], repr.Unbounded)))
	case mir.Slice:
		return b.boxed(t, b.subvector(s))
	}
	panic(fmt.Sprintf("render: unknown operation %v", s.Op))
}

func (b *body) makeVector(s *mir.Stmt) ir.Expr {
	length := b.asIs(s.Args[0])
	if widthOf(s.Args[0]) == repr.Unbounded {
		length = b.call(s, b.rt("LengthInt"), length)
	} else if s.OwnEffect()&mir.Fails != 0 {
		length = b.call(s, b.rt("Length"), b.typed(length, s.Args[0].TypeOf(), widthOf(s.Args[0])))
	}
	made := builtin("make", b.sliceType(s.Result().Type), length)
	if c, ok := s.Args[1].(*mir.Const); ok && c.IsZeroValue() {
		return made
	}
	return pure(b.rt("Fill"), made, b.operand(s.Args[1], repr.Unbounded))
}

func (b *body) subvector(s *mir.Stmt) ir.Expr {
	width := widthOf(s.Args[1:]...)
	vector, start, end := b.slice(s.Args[0]), b.typedOperand(s.Args[1], width), b.operand(s.Args[2], width)
	switch {
	case start == ir.Expr(ir.Number("0")) && ir.Alike(end, builtin("len", vector)):
		return pure(standard("slices", "Clone"), vector)
	case width == repr.Unbounded:
		return b.call(s, b.rt("SubvectorInt"), vector, start, end)
	}
	return b.call(s, b.rt("Subvector"), vector, start, end)
}

// binary keeps linters from taking for a slip what the source does on purpose, as in a law that x equals x.
func (b *body) binary(x ir.Expr, op string, y ir.Expr) *ir.Binary {
	if op != "+" && op != "*" && ir.Alike(x, y) {
		y = pure(b.rt("Same"), y)
	}
	return &ir.Binary{X: x, Op: op, Y: y}
}

func (b *body) primitive(s *mir.Stmt) ir.Expr {
	p, args := s.Entry, b.operands(s.Args, repr.Unbounded)
	method, isMethod := p.Method()
	switch {
	case p == primitive.Not:
		return ir.Not(args[0])
	case p == primitive.Eq:
		return pure(dot(args[0], "Eq"), args[1])
	case p == primitive.RealMul:
		return builtin("float64", b.binary(args[0], "*", args[1])) // the conversion keeps Go from fusing it with a sum
	case p == primitive.MulWide:
		return pure(ir.Name{Package: ir.Package{Path: "math/bits", Name: "bits"}, Name: "Mul64"}, args...)
	case p.IsOperator() && len(args) == 1:
		return &ir.Unary{Op: p.Name, X: args[0]}
	case p.IsOperator():
		x := b.binary(args[0], p.Name, args[1])
		x.HasOpposite = s.Result().Type.Kind == repr.Boolean && s.Args[0].TypeOf().Kind != repr.Real
		return x
	case isMethod:
		return b.call(s, dot(args[0], method), args[1:]...)
	}
	return b.call(s, b.rt(p.Name), args...)
}

// operatorWidth returns the width that Go computes an Operator in. A shift's count plays no part.
func operatorWidth(s *mir.Stmt) repr.Width {
	operands := append(mir.Operands(s.Results), s.Args...)
	if s.Operator == "<<" || s.Operator == ">>" {
		operands = operands[:2]
	}
	return max(widthOf(operands...), repr.Int64)
}

func (b *body) operator(s *mir.Stmt) ir.Expr {
	width := operatorWidth(s)
	switch s.Operator {
	case "min", "max":
		return builtin(s.Operator, b.operands(s.Args, width)...)
	case "<<", ">>":
		shifted := b.operand(s.Args[0], width)
		if _, isConstant := shifted.(ir.Number); isConstant {
			shifted = pure(b.goType(s.Args[0].TypeOf(), width), shifted)
		}
		return &ir.Binary{X: shifted, Op: s.Operator, Y: b.index(s.Args[1])}
	}
	args := b.operands(s.Args, width)
	if len(args) == 1 {
		return &ir.Unary{Op: s.Operator, X: args[0]}
	}
	// The folder leaves these where the other operand might have been the null integer.
	if i := slices.Index(args, ir.Expr(ir.Number("0"))); i >= 0 && (s.Operator == "|" || s.Operator == "^") {
		return args[1-i]
	}
	x := b.binary(args[0], s.Operator, args[1])
	x.HasOpposite = s.Result().Type.Kind == repr.Boolean
	return x
}

// raw returns an operand of a Scalar's own functions, which know nothing of the struct around a byte.
func (b *body) raw(x mir.Operand) ir.Expr {
	operand := b.asIs(x)
	if !isWrapped(x.TypeOf()) {
		return operand
	} else if made, ok := operand.(*ir.Composite); ok && len(made.Values) == 1 {
		return made.Values[0]
	}
	return dot(operand, "v")
}

func (b *body) arithmetic(s *mir.Stmt) ir.Expr {
	t := s.Args[0].TypeOf()
	var args []ir.Expr
	for _, x := range s.Args {
		args = append(args, b.raw(x))
	}
	if t.Kind != repr.Scalar {
		t = s.Results[0].Type
	}
	if s.Scalar == scalar.AddMultiple {
		args = []ir.Expr{args[0], b.slice(s.Args[1]), b.operand(s.Args[2], repr.Int), b.slice(s.Args[3]), b.operand(s.Args[4], repr.Int), b.operand(s.Args[5], repr.Int)}
		return b.call(s, ir.Name{Name: b.spelling(t, s.Scalar).Function}, args...)
	} else if s.Scalar == scalar.FromUint64 {
		args[0] = builtin("uint64", b.index(s.Args[0]))
	} else if s.Scalar == scalar.FromBig && s.Args[0].TypeOf().Kind == repr.Integer {
		args[0] = pure(dot(b.operand(s.Args[0], repr.Unbounded), "Big"))
	}
	switch spelling := b.spelling(t, s.Scalar); {
	case spelling.Operator != "":
		return b.binary(args[0], spelling.Operator, args[1])
	case spelling.Method != "":
		return pure(dot(args[0], spelling.Method), args[1:]...)
	default:
		return pure(ir.Name{Name: spelling.Function}, args...)
	}
}

// shown returns operands for a function that takes any values, and shows them.
func (b *body) shown(operands []mir.Operand) (args []ir.Expr) {
	for _, x := range operands {
		args = append(args, b.typedOperand(x, widthOf(x)))
	}
	return args
}

func (b *body) concat(s *mir.Stmt) ir.Expr {
	args := b.shown(s.Args)
	if len(args) == 1 && s.Args[0].TypeOf().Kind == repr.Integer && widthOf(s.Args[0]) == repr.Unbounded {
		return pure(dot(args[0], "String"))
	} else if slices.ContainsFunc(s.Args, func(x mir.Operand) bool { return x.TypeOf().Kind != repr.String }) {
		return pure(b.rt("Concat"), args...)
	}
	joined := args[0]
	for _, more := range args[1:] {
		joined = &ir.Binary{X: joined, Op: "+", Y: more}
	}
	return joined
}

func (b *body) native(s *mir.Stmt) ir.Expr {
	native, width := s.Native, repr.Unbounded
	if native.Machine {
		width = repr.Int64
	}
	var args []ir.Expr
	for _, x := range s.Args {
		switch kind := x.TypeOf().Kind; {
		case kind == repr.Vector:
			args = append(args, b.slice(x))
		case kind == repr.Integer:
			args = append(args, b.operand(x, width))
		default:
			args = append(args, b.typedOperand(x, width))
		}
	}
	if native.Method {
		return b.call(s, dot(args[0], native.Name), args[1:]...)
	}
	var f ir.Expr = b.qualified(native.Package, native.Name)
	if native.Instantiate {
		f = &ir.Index{X: f, Index: b.goType(s.Results[0].Type, repr.Unbounded)}
	}
	return b.call(s, f, args...)
}

func (b *body) convert(s *mir.Stmt) ir.Expr {
	from, to := s.Args[0], s.Result()
	if _, isConstant := from.(*mir.Const); isConstant && from.TypeOf().Kind == repr.Integer && to.Type.Kind == repr.Foreign {
		return b.asIs(from)
	}
	switch {
	case from.TypeOf().Kind == repr.Vector && to.Type.Kind == repr.Vector:
		return b.boxed(to.Type, b.slice(from))
	case from.TypeOf().Kind == repr.Integer:
		if to.Type.Go == ir.Expr(ir.Name{Name: "int"}) {
			return b.operand(from, repr.Int)
		}
		return pure(b.goType(to.Type, to.Width), b.index(from))
	case from.TypeOf().Go == ir.Expr(ir.Name{Name: "int"}) && to.Type.Kind == repr.Integer:
		return b.converted(b.asIs(from), repr.Int, to.Width)
	}
	return pure(b.goType(to.Type, to.Width), b.asIs(from))
}

var (
	scalarRoles = map[scalar.Op]string{
		scalar.Add: "sum", scalar.Sub: "difference", scalar.Neg: "negated", scalar.Double: "doubled", scalar.Mul: "product", scalar.Square: "square",
	}
	operatorRoles = map[string]string{"+": "sum", "-": "difference", "*": "product", "/": "quotient", "%": "remainder", "square": "square"}
	opRoles       = map[mir.Op]string{
		mir.Get: "element", mir.Element: "element", mir.Index: "at", mir.Length: "length", mir.Concat: "text", mir.Lambda: "f",
		mir.Make: "items", mir.Slice: "part", mir.View: "items",
	}
)

// roleOf returns a name for a value that has none, from what computes it.
func (b *body) roleOf(v *mir.Value) string {
	role := ""
	switch s := b.defs[v]; {
	case s == nil:
		return "x"
	case s.Op == mir.Load:
		return s.Cells[0].Name
	case s.Op == mir.GetField:
		return s.Field.Source.Name
	case v.Type.Kind == repr.Boolean:
		return "ok"
	case s.Op == mir.Arithmetic:
		role = scalarRoles[s.Scalar]
	case s.Op == mir.Operator:
		role = operatorRoles[s.Operator]
	case s.Op == mir.Primitive:
		role = cmp.Or(operatorRoles[s.Entry.Name], operatorRoles[s.Entry.Small.Wrapping])
	case s.Op == mir.Call:
		role = operatorRoles[s.Callee.Words[0]]
	default:
		role = opRoles[s.Op]
	}
	if role == "" && v.Type.Kind == repr.Integer {
		return "n"
	}
	return cmp.Or(role, "result")
}
