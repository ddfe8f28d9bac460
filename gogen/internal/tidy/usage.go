package tidy

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// This file finds where a function defines, reads and stores into each variable.

// A usage is what a function does with one variable. Its numbers are positions in the text.
type usage struct {
	defined  int
	depth    int // of the loops around its definition
	reads    int
	lastRead int
	within   *extent // the last loop that reads it and does not define it
	stores   []int
	// A literal can read a captured variable at any time, and anything can store into a pinned one.
	captured, pinned bool
	local            bool // a statement of the function defines it
}

type extent struct{ end int }

func (u *usage) liveUntil() int {
	if u.within != nil {
		return max(u.lastRead, u.within.end)
	}
	return u.lastRead
}

func (u *usage) isConstant() bool { return !u.pinned && len(u.stores) == 0 }

// A survey finds the usage of each variable of one function.
type survey struct {
	usages   map[*ir.Var]*usage
	copies   []copyOf
	position int
	loops    []*extent
}

// A copyOf is a variable that is defined as another.
type copyOf struct{ copied, source *ir.Var }

func surveyOf(f *ir.Func) *survey {
	s := &survey{usages: map[*ir.Var]*usage{}}
	s.block(f.Body)
	return s
}

func (s *survey) of(v *ir.Var) *usage {
	if s.usages[v] == nil {
		s.usages[v] = &usage{pinned: v.Shared}
	}
	return s.usages[v]
}

func (s *survey) next() int {
	s.position++
	return s.position
}

func (s *survey) block(stmts []ir.Stmt) {
	for _, stmt := range stmts {
		if define, ok := stmt.(*ir.Define); ok && len(define.Vars) == len(define.Values) {
			for i, value := range define.Values {
				if source, ok := value.(*ir.Var); ok && define.Vars[i] != nil {
					s.copies = append(s.copies, copyOf{define.Vars[i], source})
				}
			}
		}
		ir.Walk(stmt, s.visit)
	}
}

func (s *survey) exprs(list ...ir.Expr) {
	for _, x := range list {
		ir.Walk(x, s.visit)
	}
}

func (s *survey) define(vars ...*ir.Var) {
	for _, v := range vars {
		if v != nil {
			u := s.of(v)
			u.defined, u.depth, u.local = s.next(), len(s.loops), true
		}
	}
}

func (s *survey) visit(node any) bool {
	switch n := node.(type) {
	case *ir.Var:
		u := s.of(n)
		u.reads, u.lastRead = u.reads+1, s.next()
		if u.depth < len(s.loops) {
			u.within = s.loops[u.depth]
		}
	case *ir.Unary:
		if v := holderOf(n.X); v != nil && n.Op == "&" {
			s.of(v).pinned = true
		}
		return true
	case *ir.Func:
		s.literal(n)
	case *ir.Define:
		s.exprs(n.Values...)
		s.define(n.Vars...)
	case *ir.Assign:
		s.exprs(n.Places...)
		s.exprs(n.Values...)
		for _, place := range n.Places {
			if v := holderOf(place); v != nil {
				s.of(v).stores = append(s.of(v).stores, s.next())
			}
		}
	case *ir.If:
		if n.Init != nil {
			s.visit(n.Init)
		}
		s.exprs(n.Cond)
		s.block(n.Then)
		s.block(n.Else)
	case *ir.Switch:
		s.exprs(n.Tag)
		for _, c := range n.Cases {
			s.exprs(c.Value)
			s.block(c.Body)
		}
	case *ir.For:
		s.loop(n)
	default:
		return true
	}
	return false
}

func (s *survey) loop(loop *ir.For) {
	if loop.Init != nil {
		s.visit(loop.Init)
	}
	s.exprs(loop.Range)
	own := new(extent)
	s.loops = append(s.loops, own)
	s.define(loop.Each)
	s.exprs(loop.Cond)
	s.block(loop.Body)
	if loop.Post != nil {
		s.visit(loop.Post)
	}
	s.loops, own.end = s.loops[:len(s.loops)-1], s.next()
}

func (s *survey) literal(f *ir.Func) {
	inner := surveyOf(f)
	for v, within := range inner.usages {
		if !within.local && !slices.Contains(f.Params, v) {
			u := s.of(v)
			u.captured, u.pinned = true, u.pinned || !within.isConstant()
		}
	}
}

// holderOf returns the variable that a place may be part of, or nil if it is behind a pointer.
func holderOf(place ir.Expr) *ir.Var {
	var whole ir.Expr
	switch place := place.(type) {
	case *ir.Var:
		return place
	case *ir.Select:
		whole = place.X
	case *ir.Index:
		whole = place.X
	}
	if whole == nil {
		return nil
	} else if v, ok := whole.(*ir.Var); ok {
		if t, ok := v.Type.(*ir.Unary); ok && t.Op == "*" {
			return nil
		}
	}
	return holderOf(whole)
}
