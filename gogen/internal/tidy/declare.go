package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// placeDeclarations drops a first value that is never read, and joins a declaration without a value
// to the store that first gives it one.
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
		if !v.Changes || v.Type == nil || !ir.EffectsOf(define.Values[0]).Droppable() || firstAccess(v, after) != stored {
			return false
		}
		define.Values = nil
	}
	i := slices.IndexFunc(after, func(s ir.Stmt) bool { return mentions([]ir.Stmt{s}, v) })
	if i < 0 {
		return false
	}
	store, ok := after[i].(*ir.Assign)
	if !ok || len(store.Places) != 1 || store.Places[0] != ir.Expr(v) || firstAccess(v, after[i:i+1]) != stored {
		return false
	}
	after[i] = &ir.Define{Origin: store.Origin, Vars: define.Vars, Values: store.Values}
	return true
}

func mentions(stmts []ir.Stmt, v *ir.Var) bool {
	return ir.Contains(stmts, func(node any) bool { return node == any(v) })
}

// An access says what the paths through some code do first with a variable.
type access uint8

const (
	stored    access = iota // every path stores into it, or leaves the function
	untouched               // none reads it, but some may go on without a store
	mayBeRead
)

func firstAccess(v *ir.Var, stmts []ir.Stmt) access {
	reads := func(exprs ...ir.Expr) bool { return mentions([]ir.Stmt{&ir.Return{Values: exprs}}, v) }
	for _, s := range stmts {
		result := untouched
		switch s := s.(type) {
		case *ir.Assign:
			if reads(s.Values...) || reads(slices.DeleteFunc(slices.Clone(s.Places), func(x ir.Expr) bool { return x == ir.Expr(v) })...) {
				result = mayBeRead
			} else if slices.Contains(s.Places, ir.Expr(v)) {
				result = stored
			}
		case *ir.If:
			if result = max(firstAccess(v, s.Then), firstAccess(v, s.Else)); s.Init != nil || reads(s.Cond) {
				result = mayBeRead
			}
		case *ir.For:
			// The loop may not run at all, so it never settles the matter by a store.
			header := &ir.For{Init: s.Init, Cond: s.Cond, Post: s.Post, Range: s.Range}
			if result = max(untouched, firstAccess(v, s.Body)); mentions([]ir.Stmt{header}, v) {
				result = mayBeRead
			}
		case *ir.Branch:
			result = mayBeRead
		default:
			if mentions([]ir.Stmt{s}, v) {
				result = mayBeRead
			} else if ir.Terminates([]ir.Stmt{s}) {
				result = stored
			}
		}
		if result != untouched {
			return result
		}
	}
	return untouched
}
