// Package tidy turns correct Go into Go that compiles without complaint and that a person might
// have written. It changes nothing that a program can observe.
package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Func tidies a function and the literals within it.
func Func(f *ir.Func) {
	shape := func() {
		ir.Walk(f, func(node any) bool {
			if inner, ok := node.(*ir.Func); ok {
				shapeFunc(inner)
			}
			return true
		})
	}
	settle := func() {
		for dropUnused(f) {
			shape()
		}
	}
	shape()
	settle()
	ir.Walk(f, func(node any) bool {
		if inner, ok := node.(*ir.Func); ok {
			dropDeadStores(inner)
		}
		return true
	})
	shape()
	settle()
	placeDeclarations(f)
	settle()
}

// Specialisation is Func for optimised code, which also has the variables that inlining leaves.
func Specialisation(f *ir.Func) {
	Func(f)
	ir.Walk(f, func(node any) bool {
		if inner, ok := node.(*ir.Func); ok {
			propagateCopies(inner)
			forwardTemporaries(inner)
		}
		return true
	})
	Func(f)
}

// Monomorphic is Func for the code of a standalone package, whose loops count in Go's integers.
func Monomorphic(f *ir.Func) {
	Func(f)
	ir.Walk(f, func(node any) bool {
		if inner, ok := node.(*ir.Func); ok {
			inner.Body = countLoops(inner.Body)
		}
		return true
	})
}

// rewriteAll is ir.Rewrite for a function and the literals within it.
func rewriteAll(f *ir.Func, replace func(ir.Stmt) []ir.Stmt) {
	ir.Walk(f, func(node any) bool {
		if inner, ok := node.(*ir.Func); ok {
			inner.Body = ir.Rewrite(inner.Body, replace)
		}
		return true
	})
}

func shapeFunc(f *ir.Func) {
	f.Body = shapeBlock(f.Body)
	if len(f.Results) == 0 {
		f.Body = dropFinal(f.Body, func(s ir.Stmt) bool { _, ok := s.(*ir.Return); return ok })
	} else if !ir.Terminates(f.Body) {
		// The checker knows that every path has returned, in a way that Go cannot see.
		f.Body = append(f.Body, &ir.Do{Call: &ir.Call{Func: ir.Panic, Args: []ir.Expr{ir.String("unreachable")}}})
	}
}

// dropFinal removes a last statement that only goes where control would go anyway.
func dropFinal(stmts []ir.Stmt, redundant func(ir.Stmt) bool) []ir.Stmt {
	if len(stmts) == 0 {
		return stmts
	}
	last := stmts[len(stmts)-1]
	if redundant(last) {
		return stmts[:len(stmts)-1]
	}
	if _, isLoop := last.(*ir.For); !isLoop {
		for _, block := range ir.Blocks(last) {
			*block = dropFinal(*block, redundant)
		}
	}
	return stmts
}

func shapeBlock(stmts []ir.Stmt) (result []ir.Stmt) {
	for _, s := range stmts {
		for _, block := range ir.Blocks(s) {
			*block = shapeBlock(*block)
		}
		switch s := s.(type) {
		case *ir.If:
			result = append(result, shapeIf(s)...)
		case *ir.For:
			result = append(result, shapeFor(s)...)
		case *ir.Assign:
			if dropSelfAssignments(s) {
				result = append(result, s)
			}
		case *ir.Do:
			if !isSettled(s.Call, result) {
				result = append(result, s)
			}
		default:
			result = append(result, s)
		}
		if ir.Terminates(result) {
			break
		}
	}
	return result
}

// isSettled reports whether call does nothing, because the statements just before it have made the same one.
func isSettled(call *ir.Call, before []ir.Stmt) bool {
	if call.Effect != ir.Settles || !ir.EffectsOf(call.Func).None() {
		return false
	}
	for _, s := range slices.Backward(before) {
		var values []ir.Expr
		switch s := s.(type) {
		case *ir.Define:
			values = s.Values
		case *ir.Do:
			values = []ir.Expr{s.Call}
		default:
			return false
		}
		if slices.ContainsFunc(values, func(x ir.Expr) bool { other, ok := x.(*ir.Call); return ok && ir.Alike(other.Func, call.Func) }) {
			return true
		}
	}
	return false
}

func shapeIf(s *ir.If) []ir.Stmt {
	if s.Init != nil && len(s.Then) == 0 {
		return []ir.Stmt{&ir.Assign{Origin: s.Origin, Places: []ir.Expr{ir.Blank}, Values: s.Init.Values}}
	} else if s.Init != nil {
		return []ir.Stmt{s}
	}
	if s.Cond == ir.Expr(ir.True) {
		return s.Then
	} else if s.Cond == ir.Expr(ir.False) {
		return s.Else
	}
	if len(s.Then) == 0 && len(s.Else) == 0 {
		return Discard(s.Origin, 1, s.Cond)
	}
	if len(s.Then) == 0 {
		s.Cond, s.Then, s.Else = ir.Not(s.Cond), s.Else, nil
	}
	if rest := s.Else; ir.Terminates(s.Then) {
		s.Else = nil
		return append([]ir.Stmt{s}, rest...)
	}
	return []ir.Stmt{s}
}

// shapeFor makes a first test that leaves an endless loop into the loop's condition.
func shapeFor(s *ir.For) []ir.Stmt {
	s.Body = dropFinal(s.Body, func(last ir.Stmt) bool {
		b, ok := last.(*ir.Branch)
		return ok && b.Continue && b.Loop == s
	})
	if once, ok := singleRound(s); ok {
		return once
	}
	if s.Post != nil && !dropSelfAssignments(s.Post) {
		s.Post = nil
	}
	if len(s.Body) == 0 && s.Post != nil && s.Init == nil {
		s.Body, s.Post = []ir.Stmt{s.Post}, nil
	}
	if s.Cond != nil || s.Range != nil || len(s.Body) == 0 {
		return []ir.Stmt{s}
	}
	test, ok := s.Body[0].(*ir.If)
	if !ok || test.Init != nil || test.Else != nil {
		return []ir.Stmt{s}
	}
	if b, ok := test.Then[0].(*ir.Branch); ok && !b.Continue && b.Loop == s {
		s.Cond, s.Body = ir.Not(test.Cond), s.Body[1:]
		return []ir.Stmt{s}
	}
	if s.Init != nil || !ir.Terminates(test.Then) || ir.Branches(s.Body, s, false) || ir.Branches(test.Then, s, true) {
		return []ir.Stmt{s}
	}
	s.Cond, s.Body, s.Span = ir.Not(test.Cond), s.Body[1:], test.Span
	return append([]ir.Stmt{s}, test.Then...)
}

// singleRound returns a loop that never comes round again as plain statements.
func singleRound(s *ir.For) (stmts []ir.Stmt, ok bool) {
	if s.Range != nil || !ir.Terminates(s.Body) {
		return nil, false
	}
	stmts = s.Body
	if last, ok := stmts[len(stmts)-1].(*ir.Branch); ok && last.Loop == s && !last.Continue {
		stmts = stmts[:len(stmts)-1]
	}
	if ir.Branches(stmts, s, true) || ir.Branches(stmts, s, false) {
		return nil, false
	}
	if s.Cond != nil {
		stmts = shapeIf(&ir.If{Origin: s.Origin, Cond: s.Cond, Then: stmts})
	}
	if s.Init != nil {
		stmts = append([]ir.Stmt{s.Init}, stmts...)
	}
	return stmts, true
}

// dropSelfAssignments reports whether anything is left of s.
func dropSelfAssignments(s *ir.Assign) bool {
	if len(s.Places) != len(s.Values) {
		return true
	}
	for i := len(s.Places) - 1; i >= 0; i-- {
		isLast := !slices.Contains(s.Places[:i], s.Places[i])
		if s.Places[i] == s.Values[i] && isLast || s.Places[i] == ir.Expr(ir.Blank) && len(s.Places) > 1 && ir.EffectsOf(s.Values[i]).Droppable() {
			s.Places, s.Values = slices.Delete(s.Places, i, i+1), slices.Delete(s.Values, i, i+1)
		}
	}
	return len(s.Places) > 0
}

// Discard returns the statements that evaluate x, which has so many values, for its effects alone.
func Discard(origin ir.Origin, values int, x ir.Expr) []ir.Stmt {
	if ir.EffectsOf(x).Droppable() {
		return nil
	}
	if call, ok := x.(*ir.Call); ok && call.Effect != ir.Pure && !call.LooksPure {
		if method, ok := call.Func.(*ir.Select); !ok || method.Name != "String" {
			return []ir.Stmt{&ir.Do{Origin: origin, Call: call}}
		}
	}
	return []ir.Stmt{&ir.Assign{Origin: origin, Places: slices.Repeat([]ir.Expr{ir.Blank}, values), Values: []ir.Expr{x}}}
}
