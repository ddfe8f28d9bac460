package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
)

// Hoisting moves out of a loop the arithmetic that gives the same in every iteration, which Go's compiler does not.
// In a ring with a table of products, finding the row of an operand that does not change counts as such.
//
//	loop                        row = scalar row c
//	  t = scalar mul c x   →    loop
//	                              t = element row x

func (o *optimiser) hoist() {
	for _, f := range o.Funcs() {
		f.Body = f.Body.Rewrite(func(s *mir.Stmt) mir.Block {
			if s.Op != mir.Loop {
				return mir.Block{s}
			}
			return append(o.hoistFrom(s), s)
		})
	}
}

// hoistFrom takes statements out of a loop's own block, and returns them.
func (o *optimiser) hoistFrom(loop *mir.Stmt) mir.Block {
	varies := map[mir.Operand]bool{}
	loop.Blocks[0].Each(func(s *mir.Stmt) {
		for _, v := range slices.Concat(s.Results, s.Params) {
			varies[v] = true
		}
	})
	isVarying := func(x mir.Operand) bool { return varies[x] }
	before, rows := mir.Builder{Span: loop.Span}, map[mir.Operand]mir.Operand{}
	loop.Blocks[0] = slices.DeleteFunc(loop.Blocks[0], func(s *mir.Stmt) bool {
		isInvariant := isHoistable(s) && !slices.ContainsFunc(s.Args, isVarying)
		if isInvariant {
			before.Add(s)
			varies[s.Result()] = false
		}
		return isInvariant
	})
	loop.Blocks[0].Each(func(s *mir.Stmt) {
		if s.Op != mir.Arithmetic || s.Scalar != scalar.Mul || !s.Result().Type.Ring.Has(scalar.Row) || varies[s.Args[0]] == varies[s.Args[1]] {
			return
		}
		factor, other := s.Args[0], s.Args[1]
		if varies[factor] {
			factor, other = other, factor
		}
		if rows[factor] == nil {
			row := &mir.Stmt{Op: mir.Arithmetic, Args: []mir.Operand{factor}, Attributes: mir.Attributes{Scalar: scalar.Row}}
			rows[factor] = before.Add(row, o.Types.Pointer(o.Types.Foreign("row", &ir.Unary{Op: "[256]", X: ir.Name{Name: "byte"}})))[0]
			row.Result().Name = "products"
		}
		s.Op, s.Attributes, s.Args = mir.Element, mir.Attributes{}, []mir.Operand{rows[factor], other}
	})
	return before.Block
}

// isHoistable leaves alone what the user has named, and an element whose index a test in the loop may guard.
func isHoistable(s *mir.Stmt) bool {
	if len(s.Results) != 1 || s.Result().Written || s.OwnEffect() != 0 {
		return false
	} else if s.Op == mir.Element {
		_, isConstant := mir.SmallInt(s.Args[1])
		return isConstant
	}
	return s.Op == mir.Arithmetic || s.Op == mir.Call || s.Op == mir.GetField && !s.Args[0].TypeOf().HasVariants()
}
