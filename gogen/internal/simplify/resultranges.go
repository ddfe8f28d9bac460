package simplify

import (
	"math"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
)

// This file gives the range of what one statement computes, from those of its operands.
//
//	t = index i (length v)      t is in [0, maxLength-1], and from here on so is i

func (a *analysis) result(s *mir.Stmt, i int, args []interval, st *state) interval {
	lengths := between(rt.Int{}, a.maxLength)
	switch s.Op {
	case mir.Load:
		if s.Cells[0].Shared {
			return anything
		}
		st.loaded[s.Cells[0]] = s.Result()
		return st.cells[s.Cells[0]]
	case mir.Call:
		return a.summary[resultOf{s.Callee, i}]
	case mir.GetField:
		return a.summary[s.Field].join(fromTo(0, 0)) // Go's zero value has no constructor
	case mir.Length:
		return lengths
	case mir.Index:
		a.inBounds[s] = args[0].isNatural() && (args[0].high.Less(args[1].low) || st.less[a.pair(s.Args[0], s.Args[1])])
		checked := between(rt.Int{}, args[1].high.Sub(one).Max(rt.Int{})).meet(lengths)
		a.narrow(s.Args[0], checked, st)
		return checked.meet(args[0])
	case mir.Arithmetic:
		if s.Scalar == scalar.AddMultiple {
			return lengths
		}
		return between(rt.Int{}, rt.IntFromBig(s.Args[0].TypeOf().Ring.Size()).Sub(one))
	case mir.Convert:
		return a.goInt
	case mir.Primitive:
		return a.primitiveResult(s, i, args)
	}
	return anything
}

func (a *analysis) primitiveResult(s *mir.Stmt, i int, args []interval) interval {
	switch {
	case slices.ContainsFunc(args, func(r interval) bool { return !r.isSet }):
		return interval{}
	case s.Entry == primitive.WordBitLen:
		return fromTo(0, 64)
	case s.Entry == primitive.StringLength, s.Entry == primitive.BytesLength:
		return between(rt.Int{}, a.maxLength)
	case s.Entry == primitive.BytesRef:
		return fromTo(0, math.MaxUint8)
	case s.Entry == primitive.WordToInt:
		return between(rt.Int{}, rt.IntFromUint64(a.wordBound(s.Args[0])))
	case len(args) == 0 || s.Args[0].TypeOf().Kind != repr.Integer:
		return anything
	}
	return resultRange(s.Entry, i, args[0], args[len(args)-1])
}

// wordBound returns the most that a word can be, as far as a mask, a remainder or a shift shows.
func (a *analysis) wordBound(x mir.Operand) uint64 {
	if c, ok := x.(*mir.Const); ok {
		return c.Atom.Word()
	}
	s := a.defs[x.(*mir.Value)]
	switch {
	case s == nil:
	case s.Entry == primitive.WordAnd:
		return min(a.wordBound(s.Args[0]), a.wordBound(s.Args[1]))
	case s.Entry == primitive.WordRem:
		return a.wordBound(s.Args[1])
	case s.Entry == primitive.WordShift:
		if count, ok := mir.SmallInt(s.Args[1]); ok && count < 0 {
			return math.MaxUint64 >> -count
		}
	}
	return math.MaxUint64
}
