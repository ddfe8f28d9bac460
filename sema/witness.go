package sema

import (
	"iter"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// This file turns terms back into code. A witness for a term is something at hand at run time from
// which the type or value that it stands for can be had: a table, an object, or a type-object.

// A witness is a variable in scope, or an operand of the form being built.
type witness struct {
	typ  Type
	code func() Expr
}

// withOperands makes operands witnesses until the returned function is called.
func (e *env) withOperands(slots ...*Expr) (done func()) {
	outer := e.operands
	e.operands = slices.Concat(outer, slots)
	return func() { e.operands = outer }
}

// variableWitnesses yields the variables that cannot change, nearest first, and then the others.
func (e *env) variableWitnesses(span frontend.Span) iter.Seq[witness] {
	return func(yield func(witness) bool) {
		for _, assigned := range []bool{false, true} {
			for _, outer := range slices.Backward(e.scope) {
				if outer.declared != nil || outer.v == nil && outer.via == nil {
					continue
				}
				for _, v := range append(slices.Clip(outer.companions), outer) {
					t := v.typ
					if v.v != nil && v.v.Type.table != nil {
						t = v.v.Type
					}
					if (v.v != nil && v.v.Assigned) == assigned && t.valid() && !yield(witness{t, func() Expr { return e.use(span, v) }}) {
						return
					}
				}
			}
		}
	}
}

// witnesses yields the variables, and then the operands.
func (e *env) witnesses(span frontend.Span) iter.Seq[witness] {
	return func(yield func(witness) bool) {
		for w := range e.variableWitnesses(span) {
			if !yield(w) {
				return
			}
		}
		for _, slot := range e.operands {
			if t := typeOfExpr(*slot); t.valid() && !yield(witness{t, func() Expr { return again(slot) }}) {
				return
			}
		}
	}
}

// again returns code for the value of an operand, which is evaluated only once even so.
func again(slot *Expr) Expr {
	x := *slot
	if isCheap(x) {
		return x
	}
	saved, ok := x.(*Save)
	if !ok {
		t := typeOfExpr(x)
		name := "value"
		if t.table != nil {
			name = t.table.Name
		}
		saved = &Save{*x.Info(), &Var{Name: name, Type: t, Made: true}, x}
		*slot = saved
	}
	return ref(x.Info().Span, saved.Var)
}

// isCheap reports whether x can be dropped or repeated, as far as types can tell.
func isCheap(x Expr) bool {
	switch x := x.(type) {
	case *Literal, *TypeLit:
		return true
	case *VarRef:
		// An assigned variable may have changed by the time that it is read again.
		return !x.Var.Assigned
	case *GlobalRef:
		return !x.Global.Variable
	case *FieldRef:
		return !x.Field.Mutable && nullType(x.Field.spec) != nil && isCheap(x.X)
	case *ParamRef:
		return !x.Param.Mutable && isCheap(x.Table)
	case *TypeOf:
		if read, ok := x.X.(*VarRef); ok && read.Types[0].exact == read.Var.Type.exact {
			return true
		}
		return isCheap(x.X)
	case *TableOf:
		return isCheap(x.X)
	case *ParentTable:
		return isCheap(x.Table)
	case *Retype:
		return isCheap(x.X)
	}
	return false
}

// isInert is isCheap for an expression that is wanted only for its type, and is dropped.
func isInert(x Expr) bool {
	switch x := x.(type) {
	case *VarRef:
		return x.Types[0].exact == x.Var.Type.exact
	case *FieldRef:
		return nullType(x.Field.spec) != nil && x.Field.spec.is != nil && isInert(x.X)
	case *Retype:
		return isInert(x.X)
	}
	return isCheap(x)
}

func (e *env) typeLit(span frontend.Span, d *Decl) Expr {
	return &TypeLit{valued(span, e.typeValue(e.objectsOf(named{d}))), d}
}

// typeObject returns code for the type-object that t stands for.
func (e *env) typeObject(span frontend.Span, t term) Expr {
	if x := e.findTypeObject(span, t); x != nil {
		return x
	}
	e.errorf(span, "the type %s is needed here, but nothing in scope has it at run time", describe(t)).
		Help = "bind the type, or an object of it, to a variable first"
	return bad(span)
}

func (e *env) findTypeObject(span frontend.Span, t term) Expr {
	info := valued(span, e.typeValue(e.objectsOf(t)))
	resolved := e.resolve(t)
	if n, ok := resolved.(named); ok {
		return &TypeLit{info, n.decl}
	}
	among := func(witnesses iter.Seq[witness], objectsToo bool) Expr {
		for w := range witnesses {
			if w.typ.denotes != nil && e.same(w.typ.denotes.exact, t) {
				return w.code()
			}
			if (objectsToo || w.typ.table != nil) && e.same(w.typ.exact, t) {
				return &TypeOf{info, w.code()}
			}
		}
		return nil
	}
	if x := among(e.variableWitnesses(span), false); x != nil {
		return x
	}
	if g := heldBy(resolved); g != nil && (g.Module == e.module || !g.Internal) && g.Type.denotes != nil {
		return e.globalRef(span, g, g.Type)
	}
	if x := among(e.variableWitnesses(span), true); x != nil && !isTableParam(resolved) {
		return x
	}
	switch resolved := resolved.(type) {
	case *projection:
		if x := e.tentatively(func() Expr { return e.readParam(span, resolved.of, resolved.param) }); x != nil {
			return x
		}
	case typeOfParam:
		if x := e.tentatively(func() Expr { return e.readParam(span, resolved.of, resolved.param) }); x != nil {
			return &TypeOf{info, x}
		}
	}
	constant := !mentions(resolved, isUnknown)
	if x := e.construct(span, resolved, constant); x != nil {
		return x
	}
	if x := among(e.witnesses(span), true); x != nil {
		return x
	}
	if x := e.locate(span, t); x != nil {
		return x
	}
	return e.construct(span, resolved, !constant)
}

// isTableParam reports whether t is a type parameter that its owner's table holds a table for.
func isTableParam(t term) bool {
	p, ok := t.(*projection)
	return ok && p.param.Owner.HasTable()
}

func heldBy(t term) *Global {
	switch t := t.(type) {
	case *art:
		return t.global
	case *unknown:
		return t.global
	}
	return nil
}

// tentatively returns what build does, or nil if that would be an error.
func (e *env) tentatively(build func() Expr) Expr {
	trial := e.checkpoint()
	if x := build(); e.rollBack(trial) {
		return x
	}
	return nil
}

// construct makes a type from its parts, if allowed is set and the parts are at hand.
func (e *env) construct(span frontend.Span, t term, allowed bool) Expr {
	if !allowed {
		return nil
	}
	return e.tentatively(func() Expr {
		switch t := t.(type) {
		case *art:
			var args []Expr
			for _, arg := range t.args {
				args = append(args, e.valueObject(span, arg))
			}
			return e.makeArt(span, t, t.decl, args)
		case *function:
			text, parts := e.functionText(t)
			args := []Expr{e.literal(span, StringType, text)}
			for _, part := range parts {
				args = append(args, e.valueObject(span, part))
			}
			return &Intrinsic{valued(span, e.typeValue(e.objectsOf(t))), OpFuncType, args}
		}
		return nil
	})
}

// makeArt returns code for the type-object of an art.
func (e *env) makeArt(span frontend.Span, exact term, d *Decl, args []Expr) Expr {
	info := valued(span, e.typeValue(e.objectsOf(exact)))
	if !d.HasTable() {
		return &MakeArt{info, d, args, false}
	}
	return &TypeOf{info, &MakeArt{valued(span, tableType(exact, view{root: d})), d, args, d.mutableParams}}
}

// valueObject returns code for the value, or type, that t stands for.
func (e *env) valueObject(span frontend.Span, t term) Expr {
	if e.typeOfValue(t).is(TypeType) {
		return e.typeObject(span, t)
	}
	switch t := e.resolve(t).(type) {
	case constant:
		return e.literal(span, t.decl.Builtin, t.text)
	case *projection:
		if x := e.tentatively(func() Expr { return e.readParam(span, t.of, t.param) }); x != nil {
			return x
		}
	case *unknown:
		if g := t.global; g != nil && (g.Module == e.module || !g.Internal) && g.Type.denotes == nil {
			return e.globalRef(span, g, g.Type)
		}
	}
	for w := range e.witnesses(span) {
		if w.typ.value != nil && e.same(w.typ.value, t) {
			return w.code()
		}
	}
	if x := e.locate(span, t); x != nil {
		return x
	}
	e.errorf(span, "a type that depends on %s is needed here, but nothing in scope has that value at run time", describe(t)).
		Help = "bind the type, or an object of it, to a variable first"
	return bad(span)
}

// locate finds the target among the parameters of a witness's type, at any depth.
func (e *env) locate(span frontend.Span, target term) Expr {
	var within func(container term) Expr
	within = func(container term) Expr {
		for _, s := range e.bornSpecs(container) {
			for i, arg := range s.args {
				if arg == nil || arg.is == nil {
					continue
				}
				if e.same(arg.is, target) {
					return e.paramValue(e.paramRef(span, container, s.bound.Params[i]), e.paramType(container, s.bound.Params[i]))
				}
				if _, isArt := bare(arg.is).(*art); isArt {
					if x := within(arg.is); x != nil {
						return x
					}
				}
			}
		}
		return nil
	}
	for w := range e.witnesses(span) {
		if container := e.denotedOrSelf(w.typ).exact; !e.same(container, target) {
			if x := within(container); x != nil {
				return x
			}
		}
	}
	return nil
}
