package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// dropUnused removes the variables that nothing reads, which Go refuses, and keeps the effects of
// their values. It reports whether there were any.
func dropUnused(f *ir.Func) bool {
	unused := unusedVars(f)
	if len(unused) == 0 {
		return false
	}
	rewriteAll(f, func(s ir.Stmt) []ir.Stmt { return without(s, unused) })
	return true
}

func unusedVars(f *ir.Func) map[*ir.Var]bool {
	reads, unused := map[*ir.Var]int{}, map[*ir.Var]bool{}
	ir.Walk(f, func(node any) bool {
		switch n := node.(type) {
		case *ir.Var:
			reads[n]++
		case *ir.Assign:
			for _, v := range ir.Stores(n) {
				reads[v]--
			}
		case *ir.Define, *ir.For:
			for _, v := range ir.Declared(n) {
				unused[v] = true
			}
		}
		return true
	})
	for v := range unused {
		if v == nil || reads[v] > 0 {
			delete(unused, v)
		}
	}
	return unused
}

func without(s ir.Stmt, unused map[*ir.Var]bool) []ir.Stmt {
	switch s := s.(type) {
	case *ir.Define:
		return defineWithout(s, unused)
	case *ir.Assign:
		if blankOut(s, unused) {
			return discardAll(s.Origin, len(s.Places), s.Values)
		}
	case *ir.If:
		if s.Init != nil {
			return append(hoistInit(&s.Init, unused), s)
		}
	case *ir.For:
		if unused[s.Each] {
			s.Each = nil
		}
		if s.Post != nil && blankOut(s.Post, unused) && len(discardAll(s.Origin, len(s.Post.Places), s.Post.Values)) == 0 {
			s.Post = nil
		}
		if s.Init != nil {
			return append(hoistInit(&s.Init, unused), s)
		}
	}
	return []ir.Stmt{s}
}

// hoistInit returns what is left of an init clause once it declares nothing.
func hoistInit(init **ir.Define, unused map[*ir.Var]bool) []ir.Stmt {
	left := defineWithout(*init, unused)
	if len(left) == 1 && left[0] == ir.Stmt(*init) {
		return nil
	}
	*init = nil
	return left
}

// blankOut reports whether s now stores nothing.
func blankOut(s *ir.Assign, unused map[*ir.Var]bool) (allBlank bool) {
	allBlank = true
	for i, place := range s.Places {
		if v, ok := place.(*ir.Var); ok && unused[v] {
			s.Places[i] = ir.Blank
		}
		allBlank = allBlank && s.Places[i] == ir.Expr(ir.Blank)
	}
	return allBlank
}

func defineWithout(s *ir.Define, unused map[*ir.Var]bool) []ir.Stmt {
	for i := len(s.Vars) - 1; i >= 0; i-- {
		if !unused[s.Vars[i]] {
			continue
		}
		s.Vars[i] = nil
		if len(s.Vars) == len(s.Values) && ir.EffectsOf(s.Values[i]).Droppable() {
			s.Vars, s.Values = slices.Delete(s.Vars, i, i+1), slices.Delete(s.Values, i, i+1)
		}
	}
	if slices.ContainsFunc(s.Vars, func(v *ir.Var) bool { return v != nil }) {
		return []ir.Stmt{s}
	}
	return discardAll(s.Origin, len(s.Vars), s.Values)
}

// discardAll is Discard for values that between them fill so many places.
func discardAll(origin ir.Origin, places int, values []ir.Expr) (stmts []ir.Stmt) {
	for _, x := range values {
		stmts = append(stmts, Discard(origin, places/len(values), x)...)
	}
	return stmts
}
