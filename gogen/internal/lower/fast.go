package lower

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file lowers what only the optimiser's specialisations have.

var (
	counter = rep{storage: optimise.Counter}
	modulus = rep{storage: optimise.Modulus}
)

// optimised is single for the nodes that only the optimiser makes.
//
//newspeak:walker lower
func (b *body) optimised(x sema.Expr) (ir.Expr, rep) {
	switch x := x.(type) {
	case *optimise.OwnTable:
		own := &ir.Index{X: b.rt("Own"), Index: b.in(x.Decl.Module, b.names.Type(x.Decl).Table)}
		return pure(own, addressOf(b.selectIn(x.X, "Table"))), rep{table: x.Decl}
	case *optimise.IsNull:
		return pure(dot(b.operand(x.X, repOfDecl(x.Decl)), "IsNull")), boolean
	case *optimise.Reciprocal:
		return pure(b.selectIn(x.Table, "ModulusOf"), b.operand(x.N, integer)), modulus
	case *optimise.Reduce:
		return b.reduce(x), integer
	case *optimise.HasZero:
		return pure(dot(b.selectIn(x.Table, "Type"), "HasZero")), boolean
	}
	panic(fmt.Sprintf("lower: unknown expression %T", x))
}

// reduction joins a sum or a product to its reduction, so that nothing between them need be big.
// It returns the method of the runtime's Modulus, and its operands.
func reduction(x *optimise.Reduce) (method string, operands []sema.Expr) {
	switch optimise.PrimitiveOf(x.X) {
	case primitive.IntAdd:
		return "Add", x.X.(*sema.Call).Args
	case primitive.IntMul:
		return "Mul", x.X.(*sema.Call).Args
	}
	return "Reduce", []sema.Expr{x.X}
}

func (b *body) reduce(x *optimise.Reduce) ir.Expr {
	method, operands := reduction(x)
	args := b.operands(operands, []rep{integer, integer})
	return &ir.Call{Func: dot(b.operand(x.Modulus, modulus), method), Args: args, Effect: ir.Observes, Span: x.Span}
}

// operatorRoles names the results of the procedures whose own names are no words.
var operatorRoles = map[string]string{
	"+": "sum", "-": "difference", "*": "product", "/": "quotient", "^": "power",
	"=": "equal?", "!=": "unequal?", "<": "less?", "<=": "at-most?", ">": "greater?", ">=": "at-least?",
}

// roleOf names a variable for the value of x after what gives it: a call, inlined or not, a new object or a choice.
func (b *body) roleOf(x sema.Expr, otherwise string) string {
	if b.fast == nil {
		return otherwise
	}
	role := b.plan.CalleeOf(x)
	switch x := x.(type) {
	case *sema.Block:
		otherwise = b.roleOf(x.Exprs[len(x.Exprs)-1], otherwise)
	case *sema.Call:
		role = cmp.Or(role, x.Proc.Name)
	case *sema.SlotCall:
		role = cmp.Or(role, x.Member.Name)
	case *sema.New:
		role = cmp.Or(role, x.Decl.Name)
	case *sema.If, *sema.Case:
		otherwise = "choice"
	}
	return cmp.Or(operatorRoles[role], role, otherwise)
}

// counting returns the first or next value of a machine counter.
func (b *body) counting(x sema.Expr) ir.Expr {
	if start, ok := x.(*sema.Literal); ok {
		return pure(ir.Name{Name: "int64"}, ir.Number(start.Text))
	}
	v := x.(*sema.Call).Args[0].(*sema.VarRef).Var
	if optimise.StepOf(x, v) > 0 {
		return &ir.Binary{X: b.local(v).Var, Op: "+", Y: number(1)}
	}
	return &ir.Binary{X: b.local(v).Var, Op: "-", Y: number(1)}
}

// callee returns the specialisation that a call goes to, or nil.
func (b *body) callee(x *sema.Call) *optimise.Specialisation {
	if b.fast == nil {
		return nil
	}
	return b.fast.Calls[x]
}

// specialisedParts lowers the arguments of a call of a specialisation, and then the tables that it takes.
func (b *body) specialisedParts(x *sema.Call, c *optimise.Specialisation) (parts []part) {
	for i, arg := range x.Args {
		parts = append(parts, b.part(arg, repOf(c.Function.Formals[i].Type)))
	}
	for i, table := range x.Tables {
		if c.Tables[i].Kept {
			parts = append(parts, b.part(table, repOf(table.Info().Types[0])))
		}
	}
	return parts
}

// tablesFirst puts the values of specialisedParts in the order of the specialisation's parameters.
func tablesFirst(x *sema.Call, values []ir.Expr) []ir.Expr {
	return slices.Concat(values[len(x.Args):], values[:len(x.Args)])
}

func (b *body) specialisedCall(x *sema.Call, c *optimise.Specialisation) (ir.Expr, []rep) {
	call := &ir.Call{Func: ir.Name{Name: b.specialisationName(c)}, Args: b.arguments(x), Span: x.Span}
	if c.Spares {
		call.Args = append(call.Args, b.spareLists())
	}
	return call, repsOf(c.Function.Results)
}
