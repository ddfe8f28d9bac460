package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// findCounters marks the counters of a loop that has just been rewritten, and notes whether it gains.
func (h *host) findCounters(loop *sema.Loop) {
	h.markCounters(loop)
	// Words matter only where the rest of the iteration is quick.
	if !slices.ContainsFunc(sema.Parts(loop)[len(loop.Inits):], func(x sema.Expr) bool { return x != loop.Result && h.makesCalls(x) }) {
		h.gain()
	}
}

// markCounters marks the variables that start at a small constant and move by 1 in each iteration. They
// fit a machine integer, because 2^62 iterations take more than a century.
func (h *host) markCounters(loop *sema.Loop) {
	for _, step := range loop.Steps {
		v := step.Places[0].(*sema.VarRef).Var
		i := slices.IndexFunc(loop.Inits, func(init *sema.Bind) bool { return init.Vars[0] == v })
		if i < 0 {
			continue // a formal, in a loop that was tail recursion
		}
		start, isLiteral := loop.Inits[i].Value.(*sema.Literal)
		if isLiteral && len(start.Text) < 18 && !v.Assigned && !v.Captured && StepOf(step.Value, v) != 0 {
			h.plan.Storage[v] = Counter
		}
	}
}

// StepOf returns 1 or -1 if x is v plus that, and otherwise 0.
func StepOf(x sema.Expr, v *sema.Var) int {
	op := PrimitiveOf(x)
	if op != primitive.IntAdd && op != primitive.IntSub {
		return 0
	}
	call := x.(*sema.Call)
	read, isRead := call.Args[0].(*sema.VarRef)
	by, isLiteral := call.Args[1].(*sema.Literal)
	if !isRead || read.Var != v || !isLiteral || by.Text != "1" && by.Text != "-1" {
		return 0
	}
	if (by.Text == "1") == (op == primitive.IntAdd) {
		return 1
	}
	return -1
}

// makesCalls reports whether x does more than a word loop could.
func (o *optimiser) makesCalls(x sema.Expr) bool {
	return contains(x, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			return x.Proc.Primitive == "" || PrimitiveOf(x) == primitive.VectorPush && !isNumeric(o.kinds[x.Args[1]])
		case *sema.Intrinsic:
			return x.Op != primitive.OpNot && !x.Never
		case *sema.SlotCall, *sema.Apply, *sema.MakeArt, *sema.Try, *sema.Parallel:
			return true
		}
		return false
	})
}

// LinkOf returns the index among x's values of a call of c itself that can wait until the object has
// been made, or -1. The recursion is then a loop that fills in each object's link afterwards.
func (c *Specialisation) LinkOf(x *sema.New) int {
	layout := x.Decl.Layout
	for i, value := range slices.Backward(x.Values) {
		if call, ok := value.(*sema.Call); ok && c.Calls[call] == c {
			stored := x.Fields[i].Stored
			if c.planner.isOpenType(x.Decl) && len(x.Decl.Fields) == len(layout.Fields) && IsLink(stored) &&
				c.Function.Results[0].Decl().Layout == layout {
				return i
			}
		}
		// What is evaluated after the call must not care when.
		if null, isDist := value.(*sema.Dist); !isAtom(value) && !(isDist && null.Member == nil && isAtom(null.Table)) {
			break
		}
	}
	return -1
}

// Links reports whether c makes a list by recursion under new.
func (c *Specialisation) Links() (found bool) {
	sema.Inspect(c.Function.Body, func(x sema.Expr) bool {
		if ret, ok := x.(*sema.Return); ok {
			object, isNew := ret.Value.(*sema.New)
			found = found || isNew && c.LinkOf(object) >= 0
		}
		_, isTry := x.(*sema.Try)
		return !found && !isTry
	})
	return found
}

// PrimitiveOf returns the entry of the primitive that x calls, or nil if x is anything else.
func PrimitiveOf(x sema.Expr) *primitive.Primitive {
	if call, ok := x.(*sema.Call); ok {
		return primitive.Named(call.Proc.Primitive)
	}
	return nil
}

// IsLink reports whether a stored field points to another struct like the one that has it.
func IsLink(f *sema.Field) bool { return f.Owner.Layout == f.Owner && f.Type.Decl().Layout == f.Owner }

// MakesVector reports whether x is the making of a vector, with its elements as operands.
func MakesVector(x sema.Expr) bool {
	list, ok := x.(*sema.Intrinsic)
	return ok && list.Op == primitive.OpVector || PrimitiveOf(x) == primitive.MakeVector
}
