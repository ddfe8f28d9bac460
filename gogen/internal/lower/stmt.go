package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/tidy"
	"github.com/newspeak-go/newspeak/sema"
)

// A destination is where the values of an expression go when it is lowered as statements.
type destination struct {
	kind destinationKind
	reps []rep
	vars []*ir.Var
	span frontend.Span // of the form that stores, if that is not the value itself
}

type destinationKind uint8

const (
	discarded destinationKind = iota
	returned
	assigned
	defined
)

var discard = destination{}

func assigning(vars ...local) destination {
	d := destination{kind: assigned}
	for _, v := range vars {
		d.vars, d.reps = append(d.vars, v.Var), append(d.reps, v.rep)
	}
	return d
}

func defining(vars ...local) destination {
	d := assigning(vars...)
	d.kind = defined
	return d
}

// forBranches declares the variables of a destination that several branches will store into.
func (b *body) forBranches(d destination, span frontend.Span) destination {
	if d.kind == defined {
		if d.span.Source != nil {
			span = d.span
		}
		for _, v := range d.vars {
			b.emit(&ir.Define{Origin: at(span), Vars: []*ir.Var{v}})
		}
		d.kind = assigned
	}
	d.span = frontend.Span{}
	return d
}

// into emits the statements that evaluate x and deliver its values.
//
//newspeak:walker lower
func (b *body) into(x sema.Expr, d destination) {
	span := x.Info().Span
	if x.Info().Never {
		b.forBranches(d, span)
		if d.kind != returned {
			d = discard
		}
	}
	switch x := x.(type) {
	case *sema.Retype:
		b.into(x.X, d)
	case *sema.Block:
		if b.buildsInPlace(x, d) {
			return
		}
		for _, step := range x.Exprs[:len(x.Exprs)-1] {
			b.into(step, discard)
		}
		d.span = frontend.Span{}
		b.into(x.Exprs[len(x.Exprs)-1], d)
	case *sema.Bind:
		b.bind(x)
	case *sema.Assign:
		b.assign(x)
	case *sema.If:
		b.ifStmt(x, b.forBranches(d, span))
	case *sema.Case:
		b.caseStmt(x, b.forBranches(d, span))
	case *sema.Loop:
		b.loop(x, d)
	case *sema.Break:
		b.leaveLoop(x)
	case *sema.Return:
		b.returnStmt(x)
	case *sema.Try:
		b.try(x, d)
	case *sema.Parallel:
		b.parallel(x, d)
	default:
		b.leaf(x, d)
	}
}

// buildsInPlace lets the variable that a collect or reduce is bound to be the one that it builds up.
func (b *body) buildsInPlace(x *sema.Block, d destination) bool {
	result, ok := x.Exprs[len(x.Exprs)-1].(*sema.VarRef)
	if !ok || x.Form == "" || d.kind != defined || d.reps[0] != repOf(result.Var.Type) {
		return false
	}
	d.vars[0].Changes = d.vars[0].Changes || result.Var.Assigned
	b.vars[result.Var] = local{d.vars[0], d.reps[0]}
	for _, step := range x.Exprs[:len(x.Exprs)-1] {
		b.into(step, discard)
	}
	return true
}

func (b *body) leaf(x sema.Expr, d destination) {
	span := x.Info().Span
	list, isList := x.(*sema.Values)
	switch {
	case x.Info().Never:
		err, _ := b.simple(x)
		b.emit(panicking(span, err))
	case len(d.reps) > 0:
		b.deliver(span, b.values(x, d.reps), d)
	case isList:
		for _, item := range list.Exprs {
			b.into(item, discard)
		}
	default:
		value, held := b.simple(x)
		if call, ok := value.(*ir.Call); ok && len(held) == 0 {
			b.emit(&ir.Do{Origin: at(span), Call: call})
		} else if ok || len(held) == 1 {
			b.emit(tidy.Discard(at(span), len(held), value)...)
		}
	}
}

func panicking(span frontend.Span, err ir.Expr) ir.Stmt {
	return &ir.Do{Origin: at(span), Call: &ir.Call{Func: ir.Panic, Args: []ir.Expr{err}}}
}

// deliver sends values, already held as d wants them, to d.
func (b *body) deliver(span frontend.Span, values []ir.Expr, d destination) {
	if d.span.Source != nil {
		span = d.span
	}
	switch d.kind {
	case returned:
		b.emit(&ir.Return{Origin: at(span), Values: values})
	case defined:
		b.emit(&ir.Define{Origin: at(span), Vars: slices.Clone(d.vars), Values: values})
	case assigned:
		b.emit(&ir.Assign{Origin: at(span), Places: asExprs(d.vars), Values: values})
	}
}

func asExprs(vars []*ir.Var) []ir.Expr {
	exprs := make([]ir.Expr, len(vars))
	for i, v := range vars {
		exprs[i] = v
	}
	return exprs
}

func (b *body) locals(vars []*sema.Var) (locals []local) {
	for _, v := range vars {
		locals = append(locals, b.local(v))
	}
	return locals
}

func (b *body) bind(x *sema.Bind) {
	if x.Never {
		b.into(x.Value, discard)
		return
	}
	d := defining(b.locals(x.Vars)...)
	d.span = x.Span
	b.into(x.Value, d)
	b.companions(x.Vars...)
}

func (b *body) assign(x *sema.Assign) {
	var vars []*sema.Var
	for _, place := range x.Places {
		if v, ok := place.(*sema.VarRef); ok {
			vars = append(vars, v.Var)
		}
	}
	if len(vars) == len(x.Places) {
		d := assigning(b.locals(vars)...)
		d.span = x.Span
		b.into(x.Value, d)
		return
	}
	// The objects to store into are found first, then the values, and then the stores are made.
	var parts []part
	var held []rep
	for _, place := range x.Places {
		owner, r := b.placeOwner(place)
		parts, held = append(parts, owner), append(held, r)
	}
	if len(held) == 1 {
		operands := b.inOrder(append(parts, b.part(x.Value, held[0])), nil)
		b.store(x.Span, x.Places[0], operands[0], operands[1])
		return
	}
	var temps []local
	for i, p := range parts {
		b.emit(p.before...)
		if !ir.EffectsOf(p.value).None() {
			parts[i].value = b.save(p)
		}
		temps = append(temps, b.temp("value", held[i]))
	}
	b.into(x.Value, defining(temps...))
	for i, place := range x.Places {
		b.store(x.Span, place, parts[i].value, temps[i].Var)
	}
}

// placeOwner returns what must be evaluated to find a place, and how the place holds its value.
func (b *body) placeOwner(place sema.Expr) (part, rep) {
	switch place := place.(type) {
	case *sema.FieldRef:
		return b.part(place.X, repOfDecl(place.Of)), repOf(place.Field.Stored.Type)
	case *sema.ParamRef:
		p := part{span: place.Span}
		p.before = b.block(func() { p.value = b.paramField(place) })
		return p, anyValue
	case *sema.GlobalRef:
		return part{value: ir.Nil}, repOf(place.Global.Type)
	}
	return part{value: ir.Nil}, b.local(place.(*sema.VarRef).Var).rep
}

func (b *body) store(span frontend.Span, place sema.Expr, owner, value ir.Expr) {
	switch place := place.(type) {
	case *sema.FieldRef:
		b.emit(&ir.Do{Origin: at(span), Call: b.writeField(owner, place.Field.Stored, value, span)})
	case *sema.ParamRef:
		b.emit(&ir.Do{Origin: at(span), Call: &ir.Call{Func: dot(owner, "Set"), Args: []ir.Expr{value}}})
	default:
		target, _ := b.single(place)
		b.emit(&ir.Assign{Origin: at(span), Places: []ir.Expr{target}, Values: []ir.Expr{value}})
	}
}

func (b *body) ifStmt(x *sema.If, d destination) {
	s := &ir.If{Origin: at(x.Span), Cond: b.operand(x.Cond, boolean)}
	s.Then = b.block(func() { b.into(x.Then, d) })
	if x.Else != nil {
		s.Else = b.block(func() { b.into(x.Else, d) })
	}
	b.emit(s)
}

func (b *body) caseStmt(x *sema.Case, d destination) {
	object := b.operand(x.X, repOfDecl(x.Of))
	s := &ir.Switch{Origin: at(x.Span), Tag: pure(dot(object, "Tag"))}
	for _, arm := range x.Arms {
		s.Cases = append(s.Cases, &ir.Case{Value: b.tagName(arm.Tag), Body: b.block(func() { b.into(arm.Body, d) })})
	}
	null := &ir.Case{Body: []ir.Stmt{panicking(x.Span, &ir.Call{Func: b.rt("NullVariant"), Args: []ir.Expr{dot(object, "Object")}, Span: x.Span})}}
	s.Cases = append(s.Cases, null)
	if x.Else != nil {
		null.Value = b.rt("NoTag")
		s.Cases = append(s.Cases, &ir.Case{Body: b.block(func() { b.into(x.Else, d) })})
	}
	b.emit(s)
}

func (b *body) returnStmt(x *sema.Return) {
	if b.fast != nil && b.specialisedReturn(x) {
		return
	}
	if call, ok := x.Value.(*sema.Call); ok && b.self != nil && b.isSelf(b.self.proc, call) {
		b.goRound(call, b.arguments(call))
		return
	}
	b.into(x.Value, destination{kind: returned, reps: b.results})
	if len(b.results) == 0 {
		b.emit(&ir.Return{Origin: at(x.Span)})
	}
}
