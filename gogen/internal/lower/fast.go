package lower

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file lowers what only the optimiser's copies have.

var (
	counter = rep{holding: optimise.Counter}
	modulus = rep{holding: optimise.Modulus}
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

// roleOf names a variable for the value of x after the call that x was, if it was one.
func (b *body) roleOf(x sema.Expr, otherwise string) string {
	if b.fast == nil {
		return otherwise
	}
	callee := b.plan.CalleeOf(x)
	return cmp.Or(operatorRoles[callee], callee, otherwise)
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

// callee returns the copy that a call goes to, or nil.
func (b *body) callee(x *sema.Call) *optimise.Copy {
	if b.fast == nil {
		return nil
	}
	return b.fast.Calls[x]
}

// copyParts lowers the arguments of a call of a copy, and then the tables that it takes.
func (b *body) copyParts(x *sema.Call, c *optimise.Copy) (parts []part) {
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

// tablesFirst puts the values of copyParts in the order of the copy's parameters.
func tablesFirst(x *sema.Call, values []ir.Expr) []ir.Expr {
	return slices.Concat(values[len(x.Args):], values[:len(x.Args)])
}

func (b *body) callOfCopy(x *sema.Call, c *optimise.Copy) (ir.Expr, []rep) {
	call := &ir.Call{Func: ir.Name{Name: b.copyName(c)}, Args: b.arguments(x), Span: x.Span}
	if c.Spares {
		call.Args = append(call.Args, b.spareLists())
	}
	return call, repsOf(c.Function.Results)
}

// overwrites reports whether the code may see an object's fields change, as only ownership lets them.
func (b *body) overwrites() bool {
	return b.fast != nil && b.fast.Overwrites
}

// spareLists returns the lists of dead objects. A function that is not given any starts its own.
func (b *body) spareLists() *ir.Var {
	if b.spares == nil {
		b.spares, b.ownsSpares = sparesVar(), true
	}
	return b.spares
}

func sparesVar() *ir.Var {
	return &ir.Var{Name: "spare", Type: pointerTo(ir.Name{Name: naming.Spares}), Made: true}
}

// spareName returns the word for d in the names of its list and methods. Two modules may name types alike.
func (m *module) spareName(d *sema.Decl) string {
	base := m.names.Type(d).Base
	isNamesake := func(other *sema.Decl) bool { return strings.EqualFold(m.names.Type(other).Base, base) }
	if before := m.plan.Recycled[:slices.Index(m.plan.Recycled, d)]; slices.ContainsFunc(before, isNamesake) {
		return fmt.Sprintf("%s_%d", base, len(before))
	}
	return base
}

func (m *module) spareList(d *sema.Decl) string { return naming.Local(m.spareName(d), true) + "List" }

// Code that frees more objects than it makes must leave the rest to the collector, so the lists
// have a count and a bound.
const (
	spareCount = "count"
	maxSpares  = 50_000
)

// spareMethods returns the methods that keep a dead object, and give one that is new or dead.
func (m *module) spareMethods(d *sema.Decl) []ir.Decl {
	base, lists := m.spareName(d), sparesVar()
	link := func(object ir.Expr) ir.Expr {
		return dereference(m.placeOfLink(object, d.Fields[slices.IndexFunc(d.Fields, optimise.IsSelfField)]))
	}
	list := dot(lists, m.spareList(d))
	dead, x := m.receiver(d), m.receiver(d)
	count := dot(lists, spareCount)
	counted := func(op string) ir.Stmt { return setTo(count, &ir.Binary{X: count, Op: op, Y: number(1)}) }
	keep := &ir.Func{Params: []*ir.Var{dead}, Body: when(
		[]ir.Expr{&ir.Binary{X: count, Op: "<", Y: number(maxSpares)}},
		[]ir.Stmt{setTo(link(dead), list), setTo(list, dead), counted("+")},
	)}
	take := &ir.Func{Results: []ir.Expr{x.Type}, Body: []ir.Stmt{
		&ir.Define{Vars: []*ir.Var{x}, Values: []ir.Expr{list}},
		&ir.If{Cond: &ir.Binary{X: x, Op: "==", Y: ir.Nil}, Then: returning(pure(ir.Name{Name: "new"}, m.in(d.Module, m.names.Type(d).Base)))},
		setTo(list, link(x)), counted("-"),
		&ir.Return{Values: []ir.Expr{x}},
	}}
	return []ir.Decl{
		&ir.FuncDecl{Receiver: lists, Name: "keep" + base, Func: keep, Derived: true},
		&ir.FuncDecl{Receiver: lists, Name: "take" + base, Func: take, Derived: true},
	}
}

// settled evaluates the parts in order, and saves each value that a store into an object could change.
func (b *body) settled(parts []part) []ir.Expr {
	for i := range parts {
		p := &parts[i]
		if effects := ir.EffectsOf(p.value); effects.Reads || !effects.Droppable() {
			p.before = append(p.before, b.block(func() { p.value = b.save(*p) })...)
		}
	}
	return b.inOrder(parts, nil)
}

// release keeps the objects that have died by the time that the operands of x's value are known.
func (b *body) release(x sema.Expr) {
	for _, v := range b.dying[x] {
		keep := dot(b.spareLists(), "keep"+b.spareName(v.Type.Decl().Layout))
		b.emit(&ir.Do{Origin: at(x.Info().Span), Call: &ir.Call{Func: keep, Args: []ir.Expr{b.local(v).Var}}})
	}
}

// returnFromCopy lowers a return that frees objects or adds a link to a list, and reports whether it has.
func (b *body) returnFromCopy(x *sema.Return) bool {
	b.dying[x.Value] = b.fast.Frees[x]
	switch value := x.Value.(type) {
	case *sema.New:
		if link := b.fast.LinkOf(value); link >= 0 && b.self != nil {
			b.link(value, link)
			return true
		}
	case *sema.VarRef, *sema.FieldRef:
		if b.dying[value] != nil {
			result := b.settled([]part{b.part(value, b.results[0])})
			b.release(value)
			b.emit(&ir.Return{Origin: at(x.Span), Values: result})
			return true
		}
	}
	return false
}

// makesInPlace reports whether a new object goes into a struct that exists already, or may.
func (b *body) makesInPlace(x *sema.New) bool {
	if b.fast == nil || len(x.Decl.Fields) != len(x.Decl.Layout.Fields) {
		return false
	}
	return b.fast.Reuses[x] != nil || b.dying[x] != nil || b.spares != nil && slices.Contains(b.plan.Recycled, x.Decl.Layout)
}

// cell makes the object x, all but the field at link, whose call's operands it returns instead.
func (b *body) cell(x *sema.New, link int) (object ir.Expr, operands []ir.Expr) {
	layout, reused := x.Decl.Layout, b.fast.Reuses[x]
	var kept []*sema.Field
	// A variant has the fields of its other tags cleared, and another package's fields can be stored only all at once.
	whole := layout.Tags != nil || layout.Module != b.Module
	if reused != nil && !whole {
		kept = optimise.KeptFields(x, reused)
	}
	parts := []part{b.headerPart(x)}
	var order []*sema.Field
	var from, to int
	for i, f := range x.Fields {
		if i == link {
			from = len(parts)
			parts = append(parts, b.copyParts(x.Values[i].(*sema.Call), b.fast)...)
			to = len(parts)
		} else if !slices.Contains(kept, f) {
			parts, order = append(parts, b.part(x.Values[i], repOf(f.Stored.Type))), append(order, f.Stored)
		}
	}
	values := b.settled(parts)
	operands = slices.Clone(values[from:to])
	values = slices.Delete(values, from, to)
	b.release(x)
	header, stored := pure(dot(values[0], "Header")), map[*sema.Field]ir.Expr{}
	for i, f := range order {
		stored[f] = values[i+1]
	}
	literal := b.structOf(layout, x.Tag, header, order, stored)
	v := b.temp("cell", repOfDecl(layout)).Var
	switch {
	case reused != nil:
		v = b.local(reused).Var
	case b.spares != nil && slices.Contains(b.plan.Recycled, layout):
		b.define(x.Span, v, &ir.Call{Func: dot(b.spares, "take"+b.spareName(layout))})
	default:
		b.define(x.Span, v, literal)
		return v, operands
	}
	b.overwrite(x.Span, v, dereference(literal), whole)
	return v, operands
}

// overwrite gives an object the value of a struct, either whole or by the fields that its literal names.
func (b *body) overwrite(span frontend.Span, object *ir.Var, value ir.Expr, whole bool) {
	store := &ir.Assign{Origin: at(span), Places: []ir.Expr{dereference(object)}, Values: []ir.Expr{value}}
	if !whole {
		literal := value.(*ir.Composite)
		store.Places, store.Values = nil, literal.Values
		for _, key := range literal.Keys {
			store.Places = append(store.Places, dot(object, key))
		}
	}
	b.emit(store)
}

func dereference(pointer ir.Expr) ir.Expr {
	if address, ok := pointer.(*ir.Unary); ok && address.Op == "&" {
		return address.X
	}
	return &ir.Unary{Op: "*", X: pointer}
}

// link makes one object of a list that recursion under new would, and goes round again for the rest.
func (b *body) link(x *sema.New, link int) {
	self, call, origin := b.self, x.Values[link].(*sema.Call), at(x.Span)
	object, operands := b.cell(x, link)
	next := b.placeOfLink(object, x.Fields[link].Stored)
	deeper := &ir.Call{Func: b.rt("Deeper"), Args: []ir.Expr{self.depth}, Effect: ir.Observes, Span: call.Span}
	b.emit(
		&ir.Assign{Origin: origin, Places: []ir.Expr{&ir.Unary{Op: "*", X: self.hole}}, Values: []ir.Expr{object}},
		&ir.Assign{Origin: origin, Places: []ir.Expr{self.hole, self.depth}, Values: []ir.Expr{next, deeper}},
	)
	b.goRound(call, tablesFirst(call, operands))
}

// linking wraps the loop of a copy that makes a list, so that its results fill the last link.
func (b *body) linking(self *selfCalls, stmts []ir.Stmt) []ir.Stmt {
	result := b.temp("result", b.results[0]).Var
	stmts = ir.Rewrite(stmts, func(s ir.Stmt) []ir.Stmt {
		ret, ok := s.(*ir.Return)
		if !ok {
			return []ir.Stmt{s}
		}
		fill := &ir.Assign{Origin: ret.Origin, Places: []ir.Expr{&ir.Unary{Op: "*", X: self.hole}}, Values: ret.Values}
		return []ir.Stmt{fill, &ir.Return{Origin: ret.Origin, Values: []ir.Expr{result}}}
	})
	return append([]ir.Stmt{
		&ir.Define{Vars: []*ir.Var{result}},
		&ir.Define{Vars: []*ir.Var{self.hole, self.depth}, Values: []ir.Expr{addressOf(result), number(0)}},
	}, stmts...)
}
