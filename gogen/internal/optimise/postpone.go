package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// postponeOperands turns (f (g ...) (self ...)) into a call that computes g's list last. Otherwise
// every level of the recursion holds a list of its own until the deepest has returned. Both calls
// must be total, so that no program can tell which came first.
func (o *optimiser) postponeOperands() {
	o.findTotal()
	for _, b := range o.bodyList {
		if !b.total || !b.recursive {
			continue
		}
		h := &host{optimiser: o, body: b, formals: map[*sema.Var]bool{}}
		sema.Inspect(b.function.Body, func(x sema.Expr) bool {
			if ret, ok := x.(*sema.Return); ok {
				if call := tailCallOf(ret); call != nil && o.targets[call] != nil {
					h.postpone(call)
				}
			}
			return true
		})
	}
}

func (h *host) postpone(call *sema.Call) {
	var first, second *sema.Call
	for _, arg := range call.Args {
		inner, _ := arg.(*sema.Call)
		switch callee := h.targets[inner]; {
		case isAtom(arg):
		case callee == nil || second != nil || slices.ContainsFunc(slices.Concat(inner.Args, inner.Tables), func(x sema.Expr) bool { return !isAtom(x) }):
			return
		case first == nil && callee.component != h.body.component && h.isList(h.kinds[arg]):
			first = inner
		case first != nil && callee == h.body:
			second = inner
		default:
			return
		}
	}
	if second == nil {
		return
	}
	span := call.Span
	rest := &sema.Var{Name: "rest", Type: second.Types[0], Made: true}
	h.kinds[rest] = h.kinds[second]
	call.Args[slices.Index(call.Args, sema.Expr(second))] = h.read(span, rest)
	at := slices.Index(call.Args, sema.Expr(first))
	call.Args[at] = sequence(first.Span, h.probe(first), binding(rest, second), first)
	h.kinds[call.Args[at]] = h.kinds[first]
	h.body.gains = true
}

// probe returns code that makes the call early too, for its error alone, if it can have one.
func (h *host) probe(call *sema.Call) sema.Expr {
	if !h.divides(h.targets[call], map[*body]bool{}) {
		return nil
	}
	boolean := valued(call.Span, h.module.Builtin(sema.BooleanType).ObjectType())
	early, test := &sema.Call{ExprInfo: call.ExprInfo, Proc: call.Proc}, &sema.Logical{ExprInfo: boolean}
	for _, arg := range call.Args {
		early.Args = append(early.Args, h.repeating(arg)())
	}
	for _, table := range call.Tables {
		early.Tables = append(early.Tables, h.repeating(table)())
	}
	for _, x := range slices.Concat(call.Tables, call.Args) {
		if x.Info().Types[0].Table() != nil {
			test.Exprs = append(test.Exprs, &HasZero{boolean, h.repeating(x)()})
		}
	}
	h.targets[early], h.body.calls = h.targets[call], append(h.body.calls, early)
	return &sema.If{ExprInfo: valued(call.Span), Cond: test, Then: early}
}

func (o *optimiser) divides(b *body, seen map[*body]bool) (found bool) {
	if seen[b] {
		return false
	}
	seen[b] = true
	sema.Inspect(b.function.Body, func(x sema.Expr) bool {
		_, isReduce := x.(*Reduce)
		found = found || isReduce
		return !found
	})
	return found || slices.ContainsFunc(b.calls, func(call *sema.Call) bool { return o.divides(o.targets[call], seen) })
}

// findTotal finds the bodies that have no effects, read nothing that changes, and can fail only by
// dividing by a parameter of the types that they are given.
func (o *optimiser) findTotal() {
	callers := map[*body][]*body{}
	var partial []*body
	for _, b := range o.bodyList {
		b.total = true
		sema.Inspect(b.function.Body, func(x sema.Expr) bool {
			b.total = b.total && o.isTotal(x)
			return b.total
		})
		if !b.total {
			partial = append(partial, b)
		}
		for _, call := range b.calls {
			callers[o.targets[call]] = append(callers[o.targets[call]], b)
		}
	}
	for i := 0; i < len(partial); i++ {
		for _, caller := range callers[partial[i]] {
			if caller.total {
				caller.total, partial = false, append(partial, caller)
			}
		}
	}
}

// isTotal looks at one node, and takes its parts and the bodies that it calls on trust.
func (o *optimiser) isTotal(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Literal, *sema.VarRef, *sema.TypeLit, *sema.TypeOf, *sema.ParentTable, *sema.Save, *sema.Values,
		*sema.Logical, *sema.If, *sema.Block, *sema.Bind, *sema.Loop, *sema.Break, *sema.Return, *IsNull, *OwnTable:
		return true
	case *Reduce:
		return x.fromFormal
	case *sema.Call:
		return o.targets[x] != nil || x.Proc.Total
	case *sema.Intrinsic:
		return primitive.OfOp(x.Op).IsOperator()
	case *sema.FieldRef:
		return !x.Field.Mutable && x.Field.Stored.Missing == nil
	case *sema.ParamRef:
		return !x.Param.Mutable
	case *sema.Assign:
		return !slices.ContainsFunc(x.Places, func(place sema.Expr) bool { return !isVarRef(place) })
	case *sema.TableOf:
		// Another type may have a parameter that is 0 where the caller's have none.
		lit, ok := x.X.(*sema.TypeLit)
		return ok && !lit.Decl.HasTable()
	case *sema.New:
		k := o.kinds[x]
		return k != nil && len(k.Decl.Fields) == len(k.Decl.Layout.Fields)
	case *sema.Dist:
		// Making a null runs the code that gives its fields.
		return x.Member == nil && o.hasPlainNull(o.kinds[x], 0)
	}
	return false
}

// hasPlainNull reports whether the null of k is made without running any of the program's code.
func (o *optimiser) hasPlainNull(k *Known, depth int) bool {
	if k == nil || depth > maxDepth || k.Decl.HasTable() && !o.isOpenType(k.Decl) || k.Decl.GivesNull(-1) {
		return false
	}
	for i, f := range k.Decl.Fields {
		if inner := o.fieldType(k, f); f.Tag == nil && inner != k && !o.hasPlainNull(inner, depth+1) || k.Decl.GivesNull(i) {
			return false
		}
	}
	return true
}
