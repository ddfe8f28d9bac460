package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// declVar refers to the rt.Decl of a declared type.
func (m *module) declVar(d *sema.Decl) ir.Expr { return m.in(d.Module, m.names.Type(d).Var) }

// declared refers to a type as the runtime's Declared.
func (m *module) declared(d *sema.Decl) ir.Expr {
	if d.HasTable() {
		return addressOf(m.declVar(d))
	}
	return m.typeLit(d)
}

func (m *module) typeLit(d *sema.Decl) ir.Expr {
	if d.HasTable() {
		return pure(dot(m.declVar(d), "Get"))
	}
	return m.rt(builtinReps[d.Builtin].typeName)
}

func (b *body) typeOf(x *sema.TypeOf) ir.Expr {
	if art, ok := x.X.(*sema.MakeArt); ok && b.view != nil && art.Decl.HasTable() && !art.Fresh {
		return b.artInView(art)
	}
	if x.X.Info().Types[0].Table() != nil {
		return b.selectIn(x.X, "Type")
	}
	value, held := b.natural(x.X)
	if held.layout == nil && !builtinReps[held.builtin].pointer || held == typeObject {
		value = b.convert(value, held, anyValue)
	}
	// An object that is overwritten may become one of another art.
	return pure(&ir.Select{X: value, Name: "Type", Mutable: b.overwrites() && held.layout != nil && !held.layout.IsNumber()})
}

func (b *body) tableOf(x *sema.TableOf) ir.Expr {
	decl := b.declVar(x.Decl)
	if b.view != nil {
		return pure(dot(decl, "In"), b.view, b.operand(x.X, typeObject))
	}
	if lit, ok := x.X.(*sema.TypeLit); ok && lit.Decl == x.Decl {
		return pure(dot(decl, "Table"))
	}
	call := pure(dot(decl, "Of"), b.operand(x.X, typeObject))
	call.Span = x.Span
	if x.Unsure {
		call.Effect = ir.Observes
	}
	return call
}

func (b *body) makeArt(x *sema.MakeArt) ir.Expr {
	if !x.Decl.HasTable() {
		return pure(b.rt(builtinReps[x.Decl.Builtin].goType+"Of"), b.operand(x.Args[0], typeObject))
	}
	method := "Art"
	if x.Fresh {
		method = "FreshArt"
	} else if b.view != nil {
		return pure(dot(b.declVar(x.Decl), "In"), b.view, b.artInView(x))
	}
	return b.remembered(x, func(b *body) ir.Expr {
		call := &ir.Call{Func: dot(b.declVar(x.Decl), method), Args: b.operands(x.Args, make([]rep, len(x.Args))), Effect: ir.Pure, Span: x.Span}
		if x.Fresh || x.Decl.RunsCode() || !isScalars(x.Args) {
			call.Effect = ir.Observes
		}
		return call
	})
}

func (b *body) artInView(x *sema.MakeArt) ir.Expr {
	args := append([]ir.Expr{b.declared(x.Decl)}, b.operands(x.Args, make([]rep, len(x.Args)))...)
	return &ir.Call{Func: dot(b.view, "Art"), Args: args, Effect: ir.Observes, Span: x.Span}
}

// selectIn returns a field or method of a table. It leaves out the embedded tables on the way, as
// far as Go finds the name without them.
func (b *body) selectIn(table sema.Expr, name string) ir.Expr {
	for {
		step, ok := table.(*sema.ParentTable)
		if !ok || step.Edge != step.Edge.Child.Embedded || b.names.Type(step.Edge.Child).Hides(name) {
			return dot(withoutAddress(b.operand(table, repOf(table.Info().Types[0]))), name)
		}
		table = step.Table
	}
}

func withoutAddress(x ir.Expr) ir.Expr {
	if address, ok := x.(*ir.Unary); ok && address.Op == "&" {
		return address.X
	}
	return x
}

func (b *body) parentTable(x *sema.ParentTable) ir.Expr {
	field := b.selectIn(x.Table, b.names.Type(x.Edge.Child).Edges[x.Edge])
	if x.Edge == x.Edge.Child.Embedded {
		return addressOf(field)
	}
	return field
}

// member returns the field of a table that holds a slot or a distinguished object.
func (b *body) member(table sema.Expr, m *sema.Member) ir.Expr {
	for {
		if name, ok := b.names.Type(m.Owner).Slots[m]; ok {
			return b.selectIn(table, name)
		}
		edge := m.Owner.Embedded
		table, m = sema.Parent(table, edge), edge.Parent.Members[slices.Index(edge.Members, m)]
	}
}

func (b *body) paramField(x *sema.ParamRef) ir.Expr {
	return b.selectIn(x.Table, b.names.Type(x.Param.Owner).Params[x.Param.Index])
}

func (b *body) param(x *sema.ParamRef) (ir.Expr, rep) {
	switch {
	case !x.Param.Owner.HasTable():
		return pure(dot(b.operand(x.Table, typeObject), "Param"), number(x.Param.Index)), anyValue
	case x.Param.Mutable:
		return &ir.Call{Func: dot(b.paramField(x), "Get"), Effect: ir.Observes}, anyValue
	}
	return b.paramField(x), repOf(x.Param.Type)
}

func (b *body) dist(x *sema.Dist) (ir.Expr, rep) {
	call := &ir.Call{Effect: ir.Pure, Span: x.Span}
	switch lit, _ := x.Table.(*sema.TypeLit); {
	case x.Member != nil:
		call.Func, call.Effect = dot(b.member(x.Table, x.Member), "Get"), ir.Settles
	case x.Table.Info().Types[0].Table() != nil:
		call.Func = b.selectIn(x.Table, "Null")
	case lit != nil && lit.Decl.Builtin == sema.IntegerType:
		return pure(b.rt("NullInt")), integer
	default:
		call.Func = dot(b.operand(x.Table, typeObject), "Null")
	}
	return call, anyValue
}

// isScalars reports whether the values are ones that an art keeps as they are, without a look inside.
func isScalars(values []sema.Expr) bool {
	return !slices.ContainsFunc(values, func(x sema.Expr) bool {
		held := repOf(x.Info().Types[0])
		return held.builtin == sema.NotBuiltin || held == vector
	})
}
