package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// placeDeclarations joins declarations without a value to the store that first gives them one.
func placeDeclarations(f *ir.Func) {
	// A variable that a literal or a pointer can reach may be read or stored into anywhere.
	escapes := map[*ir.Var]bool{}
	var bodies []*[]ir.Stmt
	ir.Walk(f, func(node any) bool {
		switch n := node.(type) {
		case *ir.Unary:
			for _, v := range ir.Stores(n) {
				escapes[v] = true
			}
		case *ir.Func:
			bodies = append(bodies, &n.Body)
			if n != f {
				free, _ := ir.FreeVars(n.Body)
				for _, v := range free {
					escapes[v] = true
				}
			}
		case ir.Stmt:
			bodies = append(bodies, ir.Blocks(n)...)
		}
		return true
	})
	waiting := map[*ir.Assign][]*ir.Define{}
	for _, body := range bodies {
		for i, s := range *body {
			if define, ok := s.(*ir.Define); ok && define.Values == nil && !escapes[define.Vars[0]] {
				if store := firstStore((*body)[i+1:], define.Vars[0]); store != nil {
					waiting[store] = append(waiting[store], define)
				}
			}
		}
	}
	joined := map[ir.Stmt][]ir.Stmt{}
	for store, defines := range waiting {
		if define := asDefine(store, len(defines)); define != nil {
			joined[store] = []ir.Stmt{define}
			for _, earlier := range defines {
				joined[earlier] = nil
			}
		}
	}
	rewriteAll(f, func(s ir.Stmt) []ir.Stmt {
		if with, ok := joined[s]; ok {
			return with
		}
		return []ir.Stmt{s}
	})
}

// firstStore returns the store into v that comes before every use of it in stmts, and has them all in its scope.
func firstStore(stmts []ir.Stmt, v *ir.Var) *ir.Assign {
	i := slices.IndexFunc(stmts, func(s ir.Stmt) bool { return mentions(v, s) > 0 })
	if i < 0 {
		return nil
	}
	if store, ok := stmts[i].(*ir.Assign); ok && slices.Contains(ir.Stores(store), v) && mentions(v, store) == 1 {
		return store
	}
	for _, block := range ir.Blocks(stmts[i]) {
		if within := mentions(v, *block...); within > 0 && within == mentions(v, stmts[i]) && mentions(v, stmts[i+1:]...) == 0 {
			return firstStore(*block, v)
		}
	}
	return nil
}

// asDefine returns store as a declaration, if it has no other places than so many new variables.
func asDefine(store *ir.Assign, variables int) *ir.Define {
	define := &ir.Define{Origin: store.Origin, Values: store.Values}
	for _, place := range store.Places {
		v, _ := place.(*ir.Var)
		define.Vars = append(define.Vars, v)
		if place != ir.Expr(ir.Blank) {
			variables--
		}
	}
	isUntyped := func(x ir.Expr) bool {
		_, isNumber := x.(ir.Number)
		return isNumber || x == ir.Expr(ir.Nil)
	}
	if variables != 0 || slices.ContainsFunc(store.Values, isUntyped) {
		return nil
	}
	return define
}

func mentions(v *ir.Var, stmts ...ir.Stmt) (count int) {
	ir.WalkAll(stmts, func(node any) bool {
		if node == any(v) {
			count++
		}
		return true
	})
	return count
}
