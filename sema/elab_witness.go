package sema

import (
	"iter"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file turns terms back into code. A witness for a term is something in scope at run time from
// which its type or value can be had: a table, an object, or a type-object. In
//
//	(defproc unit ((p <Poly>)) p::r (dist one p::r))
//
// the type p::r is read from the table that came with p.
//
// findTypeObject tries the cheapest sources first: a name; a table or type in a variable; a constant
// type; an object in a variable; a parameter of another type; an operand; and last, making any other art again.

// An elaborator writes the code that the program leaves implicit: tables, type-objects and run-time tests.
type elaborator struct {
	*context
	operands []*Expr // of the form being built; they are witnesses of last resort
	// sharedSteps is set in the code of one type's table. Each of its slots may follow most of the same
	// long path to an ancestor, so they share the nodes for it.
	sharedSteps map[parentStep]Expr
}

func newElaborator(cx *context) *elaborator { return &elaborator{context: cx} }

// A witness is a variable in scope, or an operand of the form being built.
type witness struct {
	typ  solver.Type
	code func() Expr
}

// withOperands makes operands witnesses until the returned function is called.
func (el *elaborator) withOperands(slots ...*Expr) (done func()) {
	outer := el.operands
	el.operands = slices.Concat(outer, slots)
	return func() { el.operands = outer }
}

// variableWitnesses yields the variables that cannot change, nearest first, and then the others.
func (el *elaborator) variableWitnesses(span frontend.Span) iter.Seq[witness] {
	return func(yield func(witness) bool) {
		for _, assigned := range []bool{false, true} {
			for _, outer := range slices.Backward(el.scope) {
				if outer.declared != nil || outer.v == nil && outer.via == nil {
					continue
				}
				for _, v := range append(slices.Clip(outer.companions), outer) {
					t := v.typ
					if v.v != nil && v.v.Type.known.Table != nil {
						t = v.v.Type.known
					}
					if (v.v != nil && v.v.Assigned) == assigned && t.Valid() && !yield(witness{t, func() Expr { return el.use(span, v) }}) {
						return
					}
				}
			}
		}
	}
}

// witnesses yields the variables, and then the operands.
func (el *elaborator) witnesses(span frontend.Span) iter.Seq[witness] {
	return func(yield func(witness) bool) {
		for w := range el.variableWitnesses(span) {
			if !yield(w) {
				return
			}
		}
		for _, slot := range el.operands {
			if t := typeOfExpr(*slot); t.Valid() && !yield(witness{t, func() Expr { return reuse(slot) }}) {
				return
			}
		}
	}
}

// reuse returns code for the value of an operand, which is evaluated only once even so.
func reuse(slot *Expr) Expr {
	x := *slot
	if isCheap(x) {
		return x
	}
	saved, ok := x.(*Save)
	if !ok {
		t := typeOfExpr(x)
		name := "value"
		if t.Table != nil {
			name = t.Table.Name
		}
		saved = &Save{*x.Info(), &Var{Name: name, Type: Type{t}, Made: true}, x}
		*slot = saved
	}
	return ref(x.Info().Span, saved.Var)
}

func (el *elaborator) typeLit(span frontend.Span, d *Decl) Expr {
	return &TypeLit{valued(span, el.solver.TypeValue(el.solver.ObjectsOf(solver.Named{Head: d.nominal}))), d}
}

// typeObject returns code for the type-object that t stands for.
func (el *elaborator) typeObject(span frontend.Span, t solver.Term) Expr {
	if x := el.findTypeObject(span, t); x != nil {
		return x
	}
	el.errorf(span, "the type %s is needed here, but nothing in scope has it at run time", solver.Describe(t)).
		Help = "bind the type, or an object of it, to a variable first"
	return badExpr(span)
}

// findTypeObject is typeObject that returns nil, instead of an error, if there is no witness.
func (el *elaborator) findTypeObject(span frontend.Span, t solver.Term) Expr {
	info := valued(span, el.solver.TypeValue(el.solver.ObjectsOf(t)))
	resolved := el.solver.Resolve(t)
	if n, ok := resolved.(solver.Named); ok {
		return &TypeLit{info, declOf(n.Head)}
	}
	among := func(witnesses iter.Seq[witness], objectsToo bool) Expr {
		for w := range witnesses {
			if w.typ.Denotes != nil && el.solver.Same(w.typ.Denotes.Exact, t) {
				return w.code()
			}
			if (objectsToo || w.typ.Table != nil) && el.solver.Same(w.typ.Exact, t) {
				return &TypeOf{info, w.code()}
			}
		}
		return nil
	}
	if x := among(el.variableWitnesses(span), false); x != nil {
		return x
	}
	if g := heldBy(resolved); g != nil && (g.Module == el.module || !g.Internal) && g.Type.known.Denotes != nil {
		return el.globalRef(span, g, g.Type.known)
	}
	if x := among(el.variableWitnesses(span), true); x != nil && !isTableParam(resolved) {
		return x
	}
	switch resolved := resolved.(type) {
	case *solver.Projection:
		if x := el.tentatively(func() Expr { return el.readParam(span, resolved.Of, paramOf(resolved.Param)) }); x != nil {
			return x
		}
	case solver.TypeOfParam:
		if x := el.tentatively(func() Expr { return el.readParam(span, resolved.Of, paramOf(resolved.Param)) }); x != nil {
			return &TypeOf{info, x}
		}
	}
	constant := !solver.Mentions(resolved, solver.IsUnknown)
	if x := el.construct(span, resolved, constant); x != nil {
		return x
	}
	if x := among(el.witnesses(span), true); x != nil {
		return x
	}
	if x := el.locate(span, t); x != nil {
		return x
	}
	return el.construct(span, resolved, !constant)
}

// isTableParam reports whether t is a type parameter that its owner's table holds a table for.
func isTableParam(t solver.Term) bool {
	p, ok := t.(*solver.Projection)
	return ok && p.Param.Owner.HasTable()
}

// tentatively returns what build does, or nil if that would be an error.
func (el *elaborator) tentatively(build func() Expr) Expr {
	trial := el.checkpoint()
	if x := build(); el.rollBack(trial) {
		return x
	}
	return nil
}

// construct makes a type from its parts, if allowed is set and the parts are in scope.
func (el *elaborator) construct(span frontend.Span, t solver.Term, allowed bool) Expr {
	if !allowed {
		return nil
	}
	return el.tentatively(func() Expr {
		switch t := t.(type) {
		case *solver.Art:
			var args []Expr
			for _, arg := range t.Args {
				args = append(args, el.valueObject(span, arg))
			}
			return el.makeArt(span, t, declOf(t.Head), args)
		case *solver.Function:
			text, parts := el.solver.FunctionText(t)
			args := []Expr{el.literal(span, StringType, text)}
			for _, part := range parts {
				args = append(args, el.valueObject(span, part))
			}
			return &Intrinsic{valued(span, el.solver.TypeValue(el.solver.ObjectsOf(t))), OpFuncType, args}
		}
		return nil
	})
}

// makeArt returns code for the type-object of an art.
func (el *elaborator) makeArt(span frontend.Span, exact solver.Term, d *Decl, args []Expr) Expr {
	info := valued(span, el.solver.TypeValue(el.solver.ObjectsOf(exact)))
	if !d.HasTable() {
		return &MakeArt{info, d, args, false}
	}
	return &TypeOf{info, &MakeArt{valued(span, solver.TableType(exact, solver.View{Root: d.nominal})), d, args, d.declared.mutableParams}}
}

// valueObject returns code for the value, or type, that t stands for.
func (el *elaborator) valueObject(span frontend.Span, t solver.Term) Expr {
	if el.solver.TypeOfValue(t).Is(TypeType) {
		return el.typeObject(span, t)
	}
	switch t := el.solver.Resolve(t).(type) {
	case solver.Constant:
		return el.literal(span, t.Type.Builtin, t.Text)
	case *solver.Projection:
		if x := el.tentatively(func() Expr { return el.readParam(span, t.Of, paramOf(t.Param)) }); x != nil {
			return x
		}
	case *solver.Unknown:
		if g := heldBy(t); g != nil && (g.Module == el.module || !g.Internal) && g.Type.known.Denotes == nil {
			return el.globalRef(span, g, g.Type.known)
		}
	}
	for w := range el.witnesses(span) {
		if w.typ.Value != nil && el.solver.Same(w.typ.Value, t) {
			return w.code()
		}
	}
	if x := el.locate(span, t); x != nil {
		return x
	}
	el.errorf(span, "a type that depends on %s is needed here, but nothing in scope has that value at run time", solver.Describe(t)).
		Help = "bind the type, or an object of it, to a variable first"
	return badExpr(span)
}

// locate finds the target among the parameters of a witness's type, at any depth.
func (el *elaborator) locate(span frontend.Span, target solver.Term) Expr {
	var within func(container solver.Term) Expr
	within = func(container solver.Term) Expr {
		for _, s := range el.solver.OwnBounds(container) {
			for i, arg := range s.Args {
				if arg == nil || arg.Is == nil {
					continue
				}
				if el.solver.Same(arg.Is, target) {
					return el.paramValue(el.paramRef(span, container, paramOf(s.Bound.Params[i])), el.solver.ParamType(container, s.Bound.Params[i]))
				}
				if _, isArt := solver.Bare(arg.Is).(*solver.Art); isArt {
					if x := within(arg.Is); x != nil {
						return x
					}
				}
			}
		}
		return nil
	}
	for w := range el.witnesses(span) {
		if container := w.typ.DenotedOrSelf().Exact; !el.solver.Same(container, target) {
			if x := within(container); x != nil {
				return x
			}
		}
	}
	return nil
}

// freshArt makes a type that is known by its parameters, and is the same as no other.
func (el *elaborator) freshArt(span frontend.Span, like *solver.Art, args []Expr) Expr {
	s := &solver.Spec{Bound: like.Head, Args: make([]*solver.Spec, len(args))}
	for i, p := range like.Head.Params {
		if p.Mutable {
			args[i] = &Intrinsic{valued(span, el.solver.ObjectsOf(&solver.Unknown{})), OpNewCell, []Expr{args[i]}}
		} else {
			s.Args[i] = &solver.Spec{Is: like.Args[i]}
		}
	}
	x := el.makeArt(span, &solver.Unknown{Spec: s, Unchecked: !like.Head.Represented}, declOf(like.Head), args)
	x.(*TypeOf).X.(*MakeArt).Fresh = true
	return x
}

// assumedOfGoArgument returns what can be taken for granted of an argument from Go. A bound can: either Go's
// type shows it, or looking up its table does, or entry tests it first.
func (el *elaborator) assumedOfGoArgument(f *solver.Formal) solver.Type {
	d := f.Spec.Declared()
	t := el.solver.Instance(&solver.Spec{Bound: d}, f.Name)
	if f.IsType {
		t.Exact.(*solver.Unknown).OfValue = false
		t.Exact.(*solver.Unknown).Unchecked = !el.hasBuiltinBound(f)
		return el.solver.TypeValue(t)
	}
	if d.Frozen && (!d.HasTable() || declOf(d).Layout == declOf(d)) {
		t = el.solver.ObjectsOf(solver.Named{Head: d})
	}
	return el.solver.Identified(t, f.Name)
}

// hasBuiltinBound reports whether f takes a type within a bound that has no table to look up.
func (el *elaborator) hasBuiltinBound(f *solver.Formal) bool {
	d := f.Spec.Declared()
	return f.IsType && !d.HasTable() && d != el.builtin(ObjectType).nominal
}
