package simplify

import (
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file is what range analysis learns from a test.

// A comparison is a primitive on two integers, as one of two relations on them in some order.
type comparison struct {
	relation             relation
	isSwapped, isNegated bool
}

type relation uint8

const (
	less relation = iota
	equal
)

var comparisons = map[*primitive.Primitive]comparison{
	primitive.IntLess: {less, false, false}, primitive.IntGreater: {less, true, false},
	primitive.IntGreaterEqual: {less, false, true}, primitive.IntLessEqual: {less, true, true},
	primitive.IntEqual: {equal, false, false}, primitive.IntNotEqual: {equal, false, true},
}

// decide returns the outcome of a comparison on operands in the given ranges, if they settle it.
func (c comparison) decide(x, y interval) (truth, ok bool) {
	if c.isSwapped {
		x, y = y, x
	}
	isBelow := func(x, y interval) bool { return x.high.Less(y.low) }
	switch {
	case !x.isSet || !y.isSet:
	case c.relation == less && isBelow(x, y):
		return !c.isNegated, true
	case c.relation == less && y.high.LessEqual(x.low), c.relation == equal && (isBelow(x, y) || isBelow(y, x)):
		return c.isNegated, true
	}
	return false, false
}

func (a *analysis) assume(test mir.Operand, truth bool, st *state) {
	v, _ := test.(*mir.Value)
	s := a.defs[v]
	if s == nil {
		return
	}
	if c, ok := comparisons[s.Entry]; ok {
		x, y := s.Args[0], s.Args[1]
		if c.isSwapped {
			x, y = y, x
		}
		a.assumeRelation(c.relation, x, y, truth != c.isNegated, st)
	} else if s.Entry == primitive.Not {
		a.assume(s.Args[0], !truth, st)
	} else if s.IsLogical() {
		// An and that holds, or an or that fails, says so of both its operands.
		if rest, isAnd := s.LogicalRest(); isAnd == truth {
			a.assume(s.Args[0], truth, st)
			a.assume(rest.Last().Args[0], truth, st)
		}
	}
}

func (a *analysis) assumeRelation(r relation, x, y mir.Operand, holds bool, st *state) {
	first, second := a.rangeOf(x, st), a.rangeOf(y, st)
	switch {
	case !first.isSet || !second.isSet:
	case r == less && holds:
		st.less[a.pair(x, y)] = true
		a.narrow(x, between(anything.low, second.high.Sub(one)), st)
		a.narrow(y, between(first.low.Add(one), anything.high), st)
	case r == less:
		a.narrow(x, between(second.low, anything.high), st)
		a.narrow(y, between(anything.low, first.high), st)
	case holds:
		a.narrow(x, second, st)
		a.narrow(y, first, st)
	case second.low.Equal(second.high) && first.low.Equal(second.low):
		a.narrow(x, between(first.low.Add(one), anything.high), st)
	case second.low.Equal(second.high) && first.high.Equal(second.low):
		a.narrow(x, between(anything.low, first.high.Sub(one)), st)
	}
}

// pair identifies two operands.
func (a *analysis) pair(x, y mir.Operand) [2]any { return [2]any{a.identity(x), a.identity(y)} }

// identity is the same for a field or a length that cannot change, wherever it is taken.
func (a *analysis) identity(x mir.Operand) any {
	v, _ := x.(*mir.Value)
	if s := a.defs[v]; s != nil && (s.Op == mir.Length || s.Op == mir.GetField) && s.OwnEffect() == 0 {
		return [2]any{a.identity(s.Args[0]), s.Field}
	}
	return x
}

// narrow notes that x is within a range, and so is a cell that still holds it.
func (a *analysis) narrow(x mir.Operand, to interval, st *state) {
	v, ok := x.(*mir.Value)
	if !ok || a.keepsNull {
		return
	}
	st.narrowed[v] = a.rangeOf(v, st).meet(to)
	if s := a.defs[v]; s != nil && s.Op == mir.Load && st.loaded[s.Cells[0]] == v {
		st.cells[s.Cells[0]] = st.narrowed[v]
	}
}
