package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file has the constructors of nodes, and the questions that the checker asks of any node.

// typeOfExpr returns the type of an expression that has one value.
func typeOfExpr(e Expr) solver.Type {
	if types := e.Info().Types; len(types) == 1 {
		return types[0].known
	}
	return solver.Type{}
}

func typesOf(exprs []Expr) []solver.Type {
	types := make([]solver.Type, len(exprs))
	for i, e := range exprs {
		types[i] = typeOfExpr(e)
	}
	return types
}

func valued(span frontend.Span, types ...solver.Type) ExprInfo {
	return ExprInfo{Span: span, Types: treeTypes(types)}
}

func never(span frontend.Span) ExprInfo { return ExprInfo{Span: span, Never: true} }

func badExpr(span frontend.Span) Expr { return &invalid{valued(span, solver.Type{})} }

// isInvalid reports whether an error has been reported for e, so that nothing more should be said of it.
func isInvalid(e Expr) bool {
	for _, t := range e.Info().Types {
		if !t.known.Valid() {
			return true
		}
	}
	return false
}

func noValues(span frontend.Span) Expr { return &Values{ExprInfo: valued(span)} }

func ref(span frontend.Span, v *Var) Expr { return &VarRef{valued(span, v.Type.known), v} }

func retype(e Expr, t solver.Type) Expr {
	if inner, ok := e.(*Retype); ok {
		e = inner.X
	}
	return &Retype{valued(e.Info().Span, t), e}
}

// withoutRetype returns e without a change of type around it.
func withoutRetype(e Expr) Expr {
	if r, ok := e.(*Retype); ok {
		return r.X
	}
	return e
}

// block joins expressions in sequence, and drops those that control cannot reach.
func block(span frontend.Span, exprs ...Expr) Expr {
	if len(exprs) == 0 {
		return noValues(span)
	}
	for i, e := range exprs {
		if e.Info().Never {
			exprs = exprs[:i+1]
			break
		}
	}
	last := exprs[len(exprs)-1]
	if len(exprs) == 1 {
		return last
	}
	return &Block{ExprInfo{span, last.Info().Types, last.Info().Never}, exprs, ""}
}

// ofForm notes which form a block stands for.
func ofForm(n *frontend.Node, x Expr) Expr {
	if b, ok := x.(*Block); ok {
		b.Form = n.Head()
	}
	return x
}

func bind(v *Var, value Expr) *Bind {
	return &Bind{ExprInfo{Span: value.Info().Span, Never: value.Info().Never}, []*Var{v}, value}
}

// keepsExactType reports whether the read has the exact type of its variable, as every read does unless
// the variable is declared with a bound and is assigned.
func (x *VarRef) keepsExactType() bool { return x.Types[0].known.Exact == x.Var.Type.known.Exact }

// isCheap reports whether x can be dropped or repeated, as far as types can tell.
func isCheap(x Expr) bool {
	switch x := x.(type) {
	case *Literal, *TypeLit:
		return true
	case *VarRef:
		// An assigned variable may have changed by the time that it is read again.
		return !x.Var.Assigned
	case *GlobalRef:
		return !x.Global.Variable
	case *FieldRef:
		return !x.Field.Mutable && nullType(x.Field.spec) != nil && isCheap(x.X)
	case *ParamRef:
		return !x.Param.Mutable && isCheap(x.Table)
	case *TypeOf:
		if read, ok := x.X.(*VarRef); ok && read.keepsExactType() {
			return true
		}
		return isCheap(x.X)
	case *TableOf:
		return isCheap(x.X)
	case *ParentTable:
		return isCheap(x.Table)
	case *Retype:
		return isCheap(x.X)
	}
	return false
}

// isInert is isCheap for an expression that is wanted only for its type, and is dropped.
func isInert(x Expr) bool {
	switch x := x.(type) {
	case *VarRef:
		return x.keepsExactType()
	case *FieldRef:
		return nullType(x.Field.spec) != nil && x.Field.spec.Is != nil && isInert(x.X)
	case *Retype:
		return isInert(x.X)
	}
	return isCheap(x)
}

// shortCircuited returns what a form comes to if one of its operands has an error or never
// yields, or else nil.
func shortCircuited(span frontend.Span, operands ...Expr) Expr {
	switch {
	case slices.ContainsFunc(operands, func(x Expr) bool { return x.Info().Never }):
		return block(span, operands...)
	case slices.ContainsFunc(operands, isInvalid):
		return badExpr(span)
	}
	return nil
}

func pointers(exprs []Expr) []*Expr {
	slots := make([]*Expr, len(exprs))
	for i := range exprs {
		slots[i] = &exprs[i]
	}
	return slots
}
