package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// placeDeclarations joins a declaration without a value to the store that first gives it one.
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
			if bodies = append(bodies, &n.Body); n != f {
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
	for _, body := range slices.Backward(bodies) {
		for i := len(*body) - 1; i >= 0; i-- {
			if define, ok := (*body)[i].(*ir.Define); ok && len(define.Vars) == 1 && !escapes[define.Vars[0]] && place(define, (*body)[i+1:]) {
				*body = slices.Delete(*body, i, i+1)
			}
		}
	}
}

// place reports whether the declaration has moved into one of the statements after it.
func place(define *ir.Define, after []ir.Stmt) bool {
	v := define.Vars[0]
	if define.Values != nil {
		return false
	}
	i := slices.IndexFunc(after, func(s ir.Stmt) bool { return mentions([]ir.Stmt{s}, v) })
	if i < 0 {
		return false
	}
	store, ok := after[i].(*ir.Assign)
	if !ok || len(store.Places) != 1 || store.Places[0] != ir.Expr(v) || mentions([]ir.Stmt{&ir.Return{Values: store.Values}}, v) {
		return false
	}
	after[i] = &ir.Define{Origin: store.Origin, Vars: define.Vars, Values: store.Values}
	return true
}

func mentions(stmts []ir.Stmt, v *ir.Var) bool {
	return ir.Contains(stmts, func(node any) bool { return node == any(v) })
}
