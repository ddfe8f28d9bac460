package instance

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks the nodes that compute values. Those that choose, repeat or jump are in control.go.

// A body is the state of making one function.
type body struct {
	*Specialiser
	mir.Builder
	instance  *instance
	variables map[*sema.Var]variable
	loops     map[*sema.Loop]*loop
	exit      *exit // what a Return does
	try       *tryBlock
	// saves collects the cells that must be declared before the outermost and or or, while in one.
	saves *mir.Block
	// isDead is set once control cannot reach the end of the block being built.
	isDead bool
}

// A variable has a value, or a cell if that changes.
type variable struct {
	value
	cell *mir.Cell
}

func (b *body) needsTables(reason string) {
	err := &NeedsTables{Reason: reason}
	if b.instance.Of != nil {
		err.Within = b.instance.Of.Name
	}
	panic(stop{err})
}

func (b *body) builtin(object *rt.Type) *repr.Type { return b.Program.Types.Builtin(object) }

// enter gives the inputs of a function their values.
func (b *body) enter(f *sema.Function, inputs map[*sema.Var]value) {
	own := slices.Concat(f.Tables, f.Formals)
	for v, given := range inputs {
		if !slices.Contains(own, v) {
			b.variables[v] = variable{value: given}
		}
	}
	b.bind(own, mapped(own, func(v *sema.Var) value { return inputs[v] }))
}

func mapped[From, To any](items []From, f func(From) To) (result []To) {
	for _, item := range items {
		result = append(result, f(item))
	}
	return result
}

// bind declares variables, and then looks up the tables that go with them.
func (b *body) bind(vars []*sema.Var, values []value) {
	for i, v := range vars {
		b.bindOne(v, values[i], v.Assigned || v.Stepped)
	}
	b.lookUpTables(vars...)
}

func (b *body) bindOne(v *sema.Var, first value, changes bool) {
	if changes {
		b.variables[v] = variable{cell: b.declare(v, first)}
		return
	}
	if temporary, ok := first.operand.(*mir.Value); ok && !temporary.Written && !v.Made {
		temporary.Name, temporary.Written = v.Name, true
	} else if first.name == "" && !v.Made {
		first.name = v.Name
	}
	b.variables[v] = variable{value: first}
}

func (b *body) lookUpTables(vars ...*sema.Var) {
	for _, v := range vars {
		for _, companion := range v.Companions {
			if !b.isDead {
				b.expr(companion, false)
			}
		}
	}
}

func (b *body) declare(v *sema.Var, first value) *mir.Cell {
	cell := &mir.Cell{Value: mir.Value{Type: b.typeOf(first), Name: v.Name, Written: !v.Made}}
	b.Add(&mir.Stmt{Op: mir.Declare, Cells: []*mir.Cell{cell}, Args: b.operands([]value{first})})
	return cell
}

func (b *body) load(cell *mir.Cell) value {
	return dynamic(b.Add(&mir.Stmt{Op: mir.Load, Cells: []*mir.Cell{cell}}, cell.Type)[0])
}

func (b *body) store(cells []*mir.Cell, values []value) {
	if len(cells) > 0 {
		b.Add(&mir.Stmt{Op: mir.Store, Cells: cells, Args: b.operandsOf(mir.TypesOf(cells), values)})
	}
}

// operandsOf is operands for places that hold values of one exact type each.
func (b *body) operandsOf(types []*repr.Type, values []value) []mir.Operand {
	operands := b.operands(values)
	for i, x := range operands {
		if x.TypeOf() != types[i] {
			b.needsTables(fmt.Sprintf("has values of both %v and %v in one place", types[i], x.TypeOf()))
		}
	}
	return operands
}

// exprs returns the first value of each expression, or nil if control does not get past them all.
func (b *body) exprs(list []sema.Expr) (values []value) {
	for _, x := range list {
		own := b.expr(x, true)
		if b.isDead {
			return nil
		}
		values = append(values, own[0])
	}
	return values
}

// expr adds the code of x, and returns its values. If they are not wanted, it may leave them out.
//
//newspeak:walker instantiate
func (b *body) expr(x sema.Expr, isWanted bool) []value {
	if x == nil {
		return nil
	}
	outer := b.Span
	defer func() { b.Span = outer }()
	if span := x.Info().Span; span.Source != nil {
		b.Span = span
	}
	switch x := x.(type) {
	case *sema.VarRef:
		return b.read(x.Var)
	case *sema.GlobalRef:
		return []value{b.global(x.Global)}
	case *sema.Retype:
		return b.expr(x.X, isWanted)
	case *sema.Save:
		return b.save(x)
	case *sema.Values:
		return b.exprs(x.Exprs)
	case *sema.Bind:
		if values := b.expr(x.Value, true); !b.isDead {
			b.bind(x.Vars, values)
		}
		return nil
	case *sema.Assign:
		b.assign(x)
		return nil
	case *sema.Block, *sema.If, *sema.Logical, *sema.Case, *sema.Loop, *sema.Break, *sema.Return, *sema.Try, *sema.Parallel:
		return b.control(x, isWanted)
	}
	operands := b.exprs(sema.Parts(x))
	if b.isDead {
		return nil
	}
	return b.operation(x, operands)
}

// operation is expr for the nodes that first evaluate all their parts.
//
//newspeak:walker instantiate
func (b *body) operation(x sema.Expr, operands []value) []value {
	switch x := x.(type) {
	case *sema.Literal, *sema.TypeLit, *sema.TableOf, *sema.ParentTable, *sema.MakeArt:
		return b.evaluate(x, operands)
	case *sema.TypeOf:
		if !operands[0].isKnown() {
			return []value{known(operands[0].exactType().Value())}
		}
		return b.evaluate(x, []value{{known: operands[0].known, isFrozen: true}})
	case *sema.ParamRef:
		if x.Param.Mutable {
			b.needsTables("uses a type with a mutable parameter")
		}
		return []value{{known: b.evaluate(x, operands)[0].known, isFrozen: true, name: x.Param.Name}}
	case *sema.Dist:
		return b.dist(x, operands[0])
	case *sema.FieldRef:
		return b.fieldRef(x, operands[0])
	case *sema.New:
		return b.object(x, operands)
	case *sema.Call:
		return b.call(x.Proc, operands[:len(x.Args)], operands[len(x.Args):])
	case *sema.SlotCall:
		return b.slotCall(x.Member, operands[:len(x.Args)], operands[len(x.Args):])
	case *sema.Apply:
		return b.apply(operands[0], operands[1:])
	case *sema.GoCall:
		return b.goCall(x, operands)
	case *sema.Intrinsic:
		return b.intrinsic(x, operands)
	case *sema.Lambda:
		return b.lambda(x, operands[0])
	case *sema.Delay:
		t := b.representation(rt.LazyOf(b.knownType(operands[0])))
		return []value{dynamic(b.Runtime("Memoise", mir.Allocates, t, b.function(t, x.Function)))}
	}
	panic(fmt.Sprintf("instance: unknown expression %T", x))
}

func (b *body) knownType(v value) *rt.Type {
	if !v.isKnown() {
		b.needsTables("chooses a type at run time")
	}
	return v.known.AsType()
}

// evaluate runs a node that works on types, which cannot be left to the run time.
func (b *body) evaluate(x sema.Expr, operands []value) []value {
	if slices.ContainsFunc(operands, func(v value) bool { return !v.isKnown() }) {
		b.needsTables("makes a type at run time")
	}
	if art, ok := x.(*sema.MakeArt); ok && (art.Fresh || !b.areConstant(operands)) {
		b.needsTables("makes a type at run time")
	}
	results, err := b.static.Node(x, knownValues(operands), eval.Ample)
	if raised, ok := err.(*rt.Error); ok {
		return b.raise(b.text(raised.Message))
	} else if err != nil {
		b.needsTables("needs a type whose making " + err.Error())
	}
	return mapped(results, known)
}

func (b *body) text(s string) value { return known(rt.StringValue(s)) }

// folded returns the outcome of a computation at generation time, if that can stand for one at run time.
func (b *body) folded(results []rt.Value, err error) (values []value, ok bool) {
	if raised, isError := err.(*rt.Error); isError {
		return b.raise(b.text(raised.Message)), true
	} else if err != nil {
		return nil, false
	}
	values = mapped(results, known)
	return values, !slices.ContainsFunc(values, func(v value) bool { return !b.isShareable(v) })
}

// maxFoldedBits keeps a short computation from becoming a huge literal.
const maxFoldedBits = 1 << 14

// isShareable reports whether one object can stand for all that a piece of code makes.
func (b *body) isShareable(v value) bool {
	switch {
	case v.isType():
		return true
	case !b.isConstant(v):
		return false
	case v.exactType() == rt.IntegerType:
		return v.known.Int().Big().BitLen() <= maxFoldedBits
	}
	// A value without a representation can still lead to a type, and is refused if the run time needs it.
	t, err := b.Program.Types.Of(v.exactType())
	return err != nil || !t.Holds(func(t *repr.Type) bool { return b.facts.identity[t.Object] })
}

func (b *body) read(v *sema.Var) []value {
	switch found, ok := b.variables[v]; {
	case !ok: // the code that saves it has been found not to run
		b.leave(&mir.Stmt{Op: mir.Stuck})
		return nil
	case found.cell != nil:
		return []value{b.load(found.cell)}
	default:
		return []value{found.value}
	}
}

// save keeps a value for the rest of a form. Within an and, that lies outside the branch that computes it.
func (b *body) save(x *sema.Save) []value {
	values := b.expr(x.X, true)
	if b.isDead {
		return nil
	} else if b.saves == nil || values[0].isKnown() {
		b.bind([]*sema.Var{x.Var}, values)
		return values
	}
	cell := b.emptyCell(b.saves, x.Var.Name, b.typeOf(values[0]))
	b.store([]*mir.Cell{cell}, values)
	b.variables[x.Var] = variable{cell: cell}
	return values
}

// emptyCell declares a cell in another block than the one being built.
func (b *body) emptyCell(in *mir.Block, name string, t *repr.Type) *mir.Cell {
	cell := &mir.Cell{Value: mir.Value{Type: t, Name: name}}
	*in = append(*in, &mir.Stmt{Op: mir.Declare, Cells: []*mir.Cell{cell}, Span: b.Span})
	return cell
}

// assign finds the owners of the places, then the values, and then makes the stores.
func (b *body) assign(x *sema.Assign) {
	owners := make([]value, len(x.Places))
	for i, place := range x.Places {
		if field, ok := place.(*sema.FieldRef); ok && !b.isDead {
			copy(owners[i:i+1], b.expr(field.X, true))
		}
	}
	if b.isDead {
		return
	}
	values := b.expr(x.Value, true)
	var cells []*mir.Cell
	var stored []value
	for i, place := range x.Places {
		if b.isDead {
			return
		}
		switch place := place.(type) {
		case *sema.VarRef:
			cells, stored = append(cells, b.variables[place.Var].cell), append(stored, values[i])
		case *sema.GlobalRef:
			g := b.place(place.Global)
			b.Add(&mir.Stmt{Op: mir.StoreGlobal, Global: g, Args: b.operandsOf([]*repr.Type{g.Type}, values[i:i+1])})
		case *sema.FieldRef:
			b.setField(owners[i], place.Field, values[i])
		default:
			b.needsTables("uses a type with a mutable parameter")
		}
	}
	b.store(cells, stored)
}

func (b *body) dist(x *sema.Dist, of value) []value {
	if x.Member == nil && !eval.IsTable(of.known) && b.static.DeclOf(b.knownType(of)) == b.static.DeclOf(rt.VectorType) {
		return []value{b.null(b.representation(of.known.AsType()))}
	}
	values := b.evaluate(x, []value{of})
	if b.isDead {
		return nil
	}
	values[0].name, values[0].isFrozen = "null", x.Member == nil
	if x.Member != nil {
		values[0].name = x.Member.Name
	}
	return values
}
