package api

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// This file lends slices. One whose elements cross as they are, and that nothing can keep, is used where it
// lies. Any other is copied, and the stores into the copy are made again in the slice when the call ends.

// loanTerms says what the callee may do with a vector that it is given.
type loanTerms struct {
	isWritten bool
	mayBeKept func(vector *repr.Type) bool
	// constants has the types of those that the callee uses. As a row, one would become Go's to change.
	constants []*repr.Type
}

// gift is the terms for a vector that is no longer Go's.
var gift = loanTerms{mayBeKept: func(*repr.Type) bool { return true }}

// termsOf finds whether a call can leave a vector where it outlasts the call. It goes by types: some
// result, other argument or variable of the package must be able to hold one.
func termsOf(each *item) loanTerms {
	terms := loanTerms{isWritten: each.code.Effect&mir.Writes != 0}
	var holders []*repr.Type
	for _, t := range slices.Concat(each.params, each.results) {
		if t.Kind == repr.Func && !slices.Contains(each.results, t) {
			continue // a vector that is passed to Go is copied
		}
		for t.Kind == repr.Vector {
			t = t.Elem // and so is one that is a result, with its rows
		}
		holders = append(holders, t)
	}
	for _, f := range mir.Reachable(each.code) {
		f.Body.Each(func(s *mir.Stmt) {
			if s.Global != nil {
				holders = append(holders, s.Global.Type)
			}
			for _, x := range s.Args {
				c, ok := x.(*mir.Const)
				if ok && !slices.Contains(terms.constants, c.Type) {
					terms.constants = append(terms.constants, c.Type)
				}
				if ok && c.IsMutable() {
					holders = append(holders, c.Type.Parts()...)
				}
			}
		})
	}
	terms.mayBeKept = func(vector *repr.Type) bool {
		return slices.ContainsFunc(holders, func(holder *repr.Type) bool {
			return holder.Holds(func(t *repr.Type) bool { return t == vector || t.Kind == repr.Func })
		})
	}
	return terms
}

// lendsRows reports whether the elements of a lent slice are slices that can be used where they lie.
func (w *wrapper) lendsRows(row *repr.Type, loan loanTerms) bool {
	isConstant := slices.ContainsFunc(loan.constants, func(t *repr.Type) bool {
		return t.Holds(func(part *repr.Type) bool { return part == row })
	})
	return row.Kind == repr.Vector && !row.Boxed && !isConstant && !loan.mayBeKept(row) &&
		(w.isSame(row.Elem) && !isPartOfByte(row.Elem) || w.lendsRows(row.Elem, loan))
}

func (w *wrapper) clone(x mir.Operand, t *repr.Type) mir.Operand {
	return w.Native(mir.Native{Package: ir.Package{Path: "slices", Name: "slices"}, Name: "Clone", Effect: mir.Reads | mir.Allocates}, []mir.Operand{x}, t)[0]
}

// later adds code that runs when the function returns, or fails.
func (w *wrapper) later(build func()) {
	w.Do(mir.Defer, w.Lambda(w.program.Types.Func(nil, nil), func([]mir.Operand) []mir.Operand {
		build()
		return nil
	}))
}

func (w *wrapper) borrow(slice mir.Operand, t *repr.Type, loan loanTerms) (vector mir.Operand) {
	if !t.Boxed && !loan.mayBeKept(t) && w.lendsRows(t.Elem, loan) {
		return w.Value(mir.Convert, t, slice)
	} else if !w.isSame(t.Elem) {
		vector = w.MapVector(slice, t, func(x mir.Operand) mir.Operand { return w.inward(x, t.Elem, gift) })
		vector.(*mir.Value).Name = "converted"
		if loan.isWritten {
			w.storeBack(slice, vector)
		}
		return vector
	}
	w.checkBytes("CheckSlice", slice, t.Elem)
	switch {
	case loan.mayBeKept(t):
		vector = w.clone(slice, t)
	case t.Boxed:
		// With no room to spare, a push cannot reach what the caller has beyond the slice.
		vector = w.Native(mir.Native{Package: ir.Package{Path: "slices", Name: "slices"}, Name: "Clip", Effect: mir.Allocates}, []mir.Operand{slice}, t)[0]
	default:
		return w.Value(mir.Convert, t, slice)
	}
	if loan.isWritten {
		w.later(func() { w.Native(mir.Native{Name: "GiveBack", Effect: mir.Anything}, []mir.Operand{slice, vector}) })
	}
	return vector
}

// storeBack has a slice show the stores that were made into its converted copy, at any depth.
func (w *wrapper) storeBack(slice, vector mir.Operand) {
	elem := vector.TypeOf().Elem
	name, args := "MapInto", []mir.Operand{slice, vector}
	if elem.Kind == repr.Vector {
		name = "MapRowsInto"
	} else if elem.Kind < repr.Scalar {
		// The slice may be one that is only read, and that others are reading, or may overlap another argument.
		before := w.clone(vector, w.program.Types.Slice(elem))
		before.(*mir.Value).Name = "before"
		name, args = "MapChangesInto", append(args, before)
		if elem.Kind == repr.Integer {
			name = "MapChangedIntsInto"
		}
	}
	w.later(func() {
		w.Native(mir.Native{Name: name, Effect: mir.Anything}, append(args, w.Converter(elem, slice.TypeOf().Elem, w.outward)))
	})
}
