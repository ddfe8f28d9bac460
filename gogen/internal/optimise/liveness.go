package optimise

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// liveness works backwards through a tree to find what may still be used after each point.
type liveness struct {
	*optimiser
	tracked map[*sema.Var]bool
	after   map[sema.Expr]uses // for each use of a place whole, and each new
	exits   map[*sema.Loop]uses
}

// before returns the uses from the start of x on, given those after it.
//
//newspeak:walker liveness
func (l *liveness) before(x sema.Expr, after uses) uses {
	if x == nil {
		return after
	}
	if u, ok := l.useOf(x); ok && l.tracked[u.root] {
		l.after[x] = after
		return after.with(u)
	}
	switch x := x.(type) {
	case *IsNull:
		return l.look(x.X, after)
	case *sema.TypeOf:
		return l.look(x.X, after)
	case *sema.New:
		l.after[x] = after
		return l.before(x.Table, l.handing(x.Values, after))
	case *sema.Call:
		return l.handing(slices.Concat(x.Args, x.Tables), after)
	case *sema.Return:
		return l.before(x.Value, nil)
	case *sema.Break:
		return l.before(x.Value, l.exits[x.Loop])
	case *sema.Bind:
		return l.before(x.Value, after.without(x.Vars...))
	case *sema.Assign:
		return l.assign([]*sema.Assign{x}, after)
	case *sema.If:
		return l.before(x.Cond, l.before(x.Then, after).union(l.before(x.Else, after)))
	case *sema.Case:
		live := l.before(x.Else, after)
		for _, arm := range x.Arms {
			live = live.union(l.before(arm.Body, after))
		}
		return l.look(x.X, live)
	case *sema.Logical:
		live := after
		for i := len(x.Exprs) - 1; i >= 0; i-- {
			live = l.before(x.Exprs[i], live.union(after))
		}
		return live
	case *sema.Loop:
		return l.loop(x, after)
	case *sema.Block, *sema.Dist:
		return l.inOrder(sema.Parts(x), after)
	}
	return l.inOrder(straightLineParts(x), after)
}

func (l *liveness) handing(operands []sema.Expr, after uses) uses {
	for _, i := range slices.Backward(l.handingOrder(operands)) {
		after = l.before(operands[i], after)
	}
	return after
}

func (l *liveness) inOrder(parts []sema.Expr, after uses) uses {
	for i := len(parts) - 1; i >= 0; i-- {
		after = l.before(parts[i], after)
	}
	return after
}

// look is before for an expression whose object is only looked at.
func (l *liveness) look(x sema.Expr, after uses) uses {
	if u, ok := l.useOf(x); ok && l.tracked[u.root] {
		return after.with(use{u.place, false})
	}
	return l.before(x, after)
}

// assign handles stores that are all made after all their values have been computed.
func (l *liveness) assign(stores []*sema.Assign, after uses) uses {
	var parts []sema.Expr
	for _, store := range stores {
		for _, target := range store.Places {
			if v, ok := target.(*sema.VarRef); ok {
				after = after.without(v.Var)
			} else {
				parts = append(parts, target)
			}
		}
		parts = append(parts, store.Value)
	}
	return l.inOrder(parts, after)
}

func (l *liveness) loop(x *sema.Loop, after uses) uses {
	l.exits[x] = after
	exit := l.before(x.Result, after)
	var start uses
	for size := -1; len(start) > size; {
		size = len(start)
		start = start.union(l.before(x.Test, exit.union(l.before(x.Body, l.assign(x.Steps, start)))))
	}
	start = l.before(x.Over, start)
	for i := len(x.Inits) - 1; i >= 0; i-- {
		start = l.before(x.Inits[i], start)
	}
	return start
}

// straightLineParts returns the parts of a node that evaluates each just once, in order, and keeps no
// object but by handing it over whole. The analyses of flow need no case of their own for such a node.
//
//newspeak:walker liveness
//newspeak:walker ownership
func straightLineParts(x sema.Expr) []sema.Expr {
	switch x.(type) {
	case *sema.Literal, *sema.VarRef, *sema.GlobalRef, *sema.FieldRef, *sema.ParamRef, *sema.TypeLit, *sema.TableOf,
		*sema.ParentTable, *sema.MakeArt, *sema.SlotCall, *sema.Apply, *sema.GoCall, *sema.Intrinsic, *sema.Retype, *sema.Save,
		*sema.Values, *sema.Lambda, *sema.Delay, *OwnTable, *Reciprocal, *Reduce, *HasZero:
		return sema.Parts(x)
	case *sema.Try, *sema.Parallel:
		panic("optimise: findFollowed leaves out a body that has a try or parallel work")
	}
	panic(fmt.Sprintf("optimise: unknown expression %T", x))
}
