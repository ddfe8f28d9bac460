package tidy

import (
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
const maxForwardedNodes = 32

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

func substitute(s ir.Stmt, v *ir.Var, value ir.Expr) {
	if test, ok := s.(*ir.If); ok && test.Cond == ir.Expr(v) {
		test.Cond = value
	} else {
		*slotOf(v, evaluatedFirst(s)) = value
	}
}

func canForward(from, to ir.Stmt, usages map[*ir.Var]*usage) bool {
	define, ok := from.(*ir.Define)
	if !ok || len(define.Vars) != 1 || len(define.Values) != 1 {
		return false
	}
	v, value, operands := define.Vars[0], define.Values[0], evaluatedFirst(to)
	if u := usages[v]; !v.Made || u.reads != 1 || u.captured || !u.isConstant() {
		return false
	}
	if size(value)+size(operands...) > maxForwardedNodes || !ir.EffectsOf(value).Droppable() || mayBeConstant(value) {
		return false
	}
	spoils := func(place ir.Expr) bool { return ir.Alike(place, value) || writesBeside(place, v) }
	if store, ok := to.(*ir.Assign); ok && slices.ContainsFunc(store.Places, spoils) {
		return false
	}
	return slotOf(v, operands) != nil && !slices.ContainsFunc(operands, func(x ir.Expr) bool { return writesBeside(x, v) })
}

// evaluatedFirst returns the expressions that s evaluates once, before it does anything else.
func evaluatedFirst(s ir.Stmt) []ir.Expr {
	switch s := s.(type) {
	case *ir.Define:
		return s.Values
	case *ir.Assign:
		return s.Values
	case *ir.Return:
		return s.Values
	case *ir.Do:
		return []ir.Expr{s.Call}
	case *ir.If:
		if s.Init == nil {
			return []ir.Expr{s.Cond}
		}
	}
	return nil
}

// slotOf returns where v stands as a whole operand, argument or field within list, or nil. It
// does not look under an operator, where a value could make linters suspect a slip.
func slotOf(v *ir.Var, list []ir.Expr) *ir.Expr {
	for i, x := range list {
		var slot *ir.Expr
		switch x := x.(type) {
		case *ir.Var:
			if x == v {
				slot = &list[i]
			}
		case *ir.Call:
			slot = slotOf(v, x.Args)
		case *ir.Composite:
			slot = slotOf(v, x.Values)
		}
		if slot != nil {
			return slot
		}
	}
	return nil
}

// writesBeside reports whether x has a call that may write, and that does not wait for v as an argument.
func writesBeside(x ir.Expr, v *ir.Var) (found bool) {
	ir.Walk(x, func(node any) bool {
		if call, ok := node.(*ir.Call); ok && call.Effect == ir.Anything && slotOf(v, call.Args) == nil {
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
