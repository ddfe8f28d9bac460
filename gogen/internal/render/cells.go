package render

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file writes cells as Go's variables. A value that has been loaded from one needs no copy if no path
// leads from the load through a store to a use.
//
//	t = load sum
//	if c                         if c {
//	  store sum (add t p)   →        sum = sum.add(p)
//	                             }

// findAliases marks the loads that can be written as their cell, and the fields and lengths that are taken of those.
func (b *body) findAliases(block mir.Block) {
	for i, s := range block {
		for _, inner := range s.Blocks {
			b.findAliases(inner)
		}
		if s.Op != mir.Load || s.Cells[0].Shared || s.Result().Written {
			continue
		}
		a := aliasing{cell: s.Cells[0], values: map[mir.Operand]bool{s.Result(): true}}
		a.block(block[i+1:], false)
		if !a.isBroken {
			for v := range a.values {
				b.aliases[v] = true
			}
		}
	}
}

// An aliasing follows one load.
type aliasing struct {
	cell     *mir.Cell
	values   map[mir.Operand]bool
	isBroken bool
}

func (a *aliasing) stores(s *mir.Stmt) bool {
	return s.Op == mir.Store && slices.Contains(s.Cells, a.cell)
}

// block reports whether the cell may have been stored into when control comes out of the end of b.
func (a *aliasing) block(b mir.Block, isStored bool) bool {
	for _, s := range b {
		if slices.ContainsFunc(s.Args, func(x mir.Operand) bool { return a.values[x] }) {
			a.isBroken = a.isBroken || isStored || s.Op == mir.View // a view outlasts its statement
			if isCheap(s) {
				a.values[s.Result()] = true
			}
		}
		switch s.Op {
		case mir.If:
			yes, no := a.block(s.Blocks[0], isStored), a.block(s.Blocks[1], isStored)
			isStored = yes || no
		case mir.Loop:
			isStored = isStored || s.Blocks[0].Contains(a.stores)
			a.block(s.Blocks[0], isStored)
		case mir.Lambda:
			a.block(s.Blocks[0], true) // it may run at any time
		default:
			isStored = isStored || a.stores(s)
		}
	}
	return isStored && !b.Leaves()
}

func (b *body) declare(s *mir.Stmt) {
	cell := s.Cells[0]
	if param := b.assignedParams[cell]; param != nil {
		b.cells[cell] = b.exprs[param].(*ir.Var)
		b.cells[cell].Changes, b.cells[cell].Shared = true, cell.Shared
		return
	}
	v := &ir.Var{Name: cell.Name, Type: b.goType(cell.Type, cell.Width), Made: !cell.Written, Changes: true, Shared: cell.Shared}
	define := &ir.Define{Origin: ir.Origin{Span: s.Span}, Vars: []*ir.Var{v}}
	if len(s.Args) > 0 && !(cell.Type.Kind >= repr.Scalar && b.isZeroValue(s.Args[0])) {
		define.Values = []ir.Expr{b.typedOperand(s.Args[0], cell.Width)}
	}
	b.cells[cell] = v
	b.add(define)
}

// findAssignedParams finds the cells that only take over a parameter, which Go lets be assigned itself.
func (b *body) findAssignedParams(params []*mir.Value, block mir.Block) {
	for _, s := range block {
		if s.Op != mir.Declare || len(s.Args) == 0 {
			continue
		}
		v, _ := s.Args[0].(*mir.Value)
		if cell := s.Cells[0]; slices.Contains(params, v) && b.usages[v].count == 1 && v.Name == cell.Name && (v.Width == cell.Width || v.Type.Kind != repr.Integer) {
			b.assignedParams[cell] = v
		}
	}
}

// isZeroValue reports whether x is Go's zero value, as a new empty vector is.
func (b *body) isZeroValue(x mir.Operand) bool {
	if c, ok := x.(*mir.Const); ok {
		return c.IsZeroValue()
	}
	s := b.defs[x.(*mir.Value)]
	return s != nil && s.Op == mir.New && len(s.Args) == 0 && x.TypeOf().Kind == repr.Vector && !x.TypeOf().Boxed && b.usages[s.Result()].count == 1
}
