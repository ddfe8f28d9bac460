package lower

// This file lowers what ownership has found: objects that are overwritten in place, the lists that keep dead
// ones for reuse, and recursion under new as a loop that fills in links.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/sema"
)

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

// specialisedReturn lowers a return that frees objects or adds a link to a list, and reports whether it has.
func (b *body) specialisedReturn(x *sema.Return) bool {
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
			parts = append(parts, b.specialisedParts(x.Values[i].(*sema.Call), b.fast)...)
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

// linking wraps the loop of a specialisation that makes a list, so that its results fill the last link.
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
