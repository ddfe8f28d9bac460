package tidy

import (
	"cmp"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Forward substitution writes a temporary's value in the one place that reads it.
//
// The value must have no effects, and the read must be in the very next statement, where nothing
// that could change the value runs before or beside it. Variables of the source keep their names.
//
//	value := x.Value()
//	items.Push(value)    →    items.Push(x.Value())

// maxForwardedNodes is the largest statement that substitution makes, so that lines stay short.
const maxForwardedNodes = 30

// forwardTemporaries works on the variables of f itself, and not on those of the literals within it.
func forwardTemporaries(f *ir.Func) {
	usages := surveyOf(f).usages
	var block func(stmts []ir.Stmt) []ir.Stmt
	block = func(stmts []ir.Stmt) (result []ir.Stmt) {
		for _, s := range stmts {
			for _, inner := range ir.Blocks(s) {
				*inner = block(*inner)
			}
			for len(result) > 0 && canForward(result[len(result)-1], s, usages) {
				define := result[len(result)-1].(*ir.Define)
				substitute(s, define.Vars[0], define.Values[0])
				result = result[:len(result)-1]
			}
			result = append(result, s)
		}
		return result
	}
	f.Body = block(f.Body)
}

// substitute also cancels a negation of v against one in its value.
func substitute(s ir.Stmt, v *ir.Var, value ir.Expr) {
	slot := slotOf(v, evaluatedFirst(s))
	if *slot != ir.Expr(v) {
		value = ir.Not(value)
	}
	*slot = value
}

func canForward(from, to ir.Stmt, usages map[*ir.Var]*usage) bool {
	define, ok := from.(*ir.Define)
	if !ok || len(define.Vars) != 1 || len(define.Values) != 1 {
		return false
	}
	v, value := define.Vars[0], define.Values[0]
	if u := usages[v]; !v.Made || u.reads != 1 || u.captured || !u.isConstant() {
		return false
	}
	var operands []ir.Expr
	for _, place := range evaluatedFirst(to) {
		operands = append(operands, *place)
	}
	if size(value)+size(operands...) > maxForwardedNodes || !ir.EffectsOf(value).Droppable() || mayBeConstant(value) {
		return false
	}
	slot := slotOf(v, evaluatedFirst(to))
	if _, isBinary := value.(*ir.Binary); slot == nil || isBinary && *slot != ir.Expr(v) {
		return false // !(a && b) reads worse than a name
	}
	if store, ok := to.(*ir.Assign); ok {
		if slices.ContainsFunc(store.Places, func(place ir.Expr) bool { return ir.Alike(place, value) }) {
			return false
		}
		operands = append(operands, store.Places...)
	}
	return !slices.ContainsFunc(operands, func(x ir.Expr) bool { return writesBeside(x, v) })
}

// evaluatedFirst returns the places of the expressions that s evaluates once, before it does anything else.
func evaluatedFirst(s ir.Stmt) []*ir.Expr {
	switch s := s.(type) {
	case *ir.Define:
		return placesOf(s.Values)
	case *ir.Assign:
		return placesOf(s.Values)
	case *ir.Return:
		return placesOf(s.Values)
	case *ir.Do:
		return placesOf([]ir.Expr{s.Call})
	case *ir.If:
		if s.Init == nil {
			return []*ir.Expr{&s.Cond}
		}
	}
	return nil
}

func placesOf(list []ir.Expr) (places []*ir.Expr) {
	for i := range list {
		places = append(places, &list[i])
	}
	return places
}

// slotOf returns the place where v or its negation stands as a whole operand, argument or field, or
// nil. It does not look under a binary operator, where a value could make linters suspect a slip.
func slotOf(v *ir.Var, places []*ir.Expr) *ir.Expr {
	for _, place := range places {
		if not, ok := (*place).(*ir.Unary); *place == ir.Expr(v) || ok && not.Op == "!" && not.X == ir.Expr(v) {
			return place
		} else if slot := slotWithin(v, *place); slot != nil {
			return slot
		}
	}
	return nil
}

func slotWithin(v *ir.Var, x ir.Expr) *ir.Expr {
	switch x := x.(type) {
	case *ir.Call:
		return cmp.Or(slotWithin(v, x.Func), slotOf(v, placesOf(x.Args)))
	case *ir.Composite:
		return slotOf(v, placesOf(x.Values))
	case *ir.Select:
		return slotWithin(v, x.X)
	case *ir.Unary:
		return slotWithin(v, x.X)
	}
	return nil
}

// writesBeside reports whether x has a call that may write, and that does not wait for v.
func writesBeside(x ir.Expr, v *ir.Var) (found bool) {
	ir.Walk(x, func(node any) bool {
		if call, ok := node.(*ir.Call); ok && call.Effect == ir.Anything && slotWithin(v, call) == nil {
			found = true
		}
		return !found
	})
	return found
}

// mayBeConstant reports whether Go may compute x as it compiles, and refuse what is made of it.
func mayBeConstant(x ir.Expr) bool {
	return firstVars(x) == nil && x != ir.Expr(ir.True) && x != ir.Expr(ir.False)
}

// size counts nodes, up to a little more than can be forwarded. A function literal is too large.
func size(list ...ir.Expr) (nodes int) {
	for _, x := range list {
		ir.Walk(x, func(node any) bool {
			nodes++
			if _, isLiteral := node.(*ir.Func); isLiteral {
				nodes += maxForwardedNodes
			}
			return nodes <= maxForwardedNodes
		})
	}
	return nodes
}
