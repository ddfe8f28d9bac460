package api

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// This file takes values across the boundary. Whatever Go could change afterwards is copied, unless it is a
// slice that is only lent: one whose elements cross as they are, and that nothing can keep.

// loanTerms says what the callee may do with a vector that it is given.
type loanTerms struct {
	isWritten bool
	mayBeKept func(vector *repr.Type) bool
}

// gift is the terms for a vector that is no longer Go's.
var gift = loanTerms{mayBeKept: func(*repr.Type) bool { return true }}

// keeper returns the test for whether a call can leave a vector where it outlasts the call. It goes by types: some
// result, other argument or variable of the package must be able to hold one.
func (p *Plan) keeper(each *item) func(*repr.Type) bool {
	var holders []*repr.Type
	for _, t := range slices.Concat(each.params, each.results) {
		if t.Kind == repr.Vector {
			t = t.Elem // a vector that is a result is copied
		} else if t.Kind == repr.Func && slices.Contains(each.params, t) && !slices.Contains(each.results, t) {
			continue // and so is one that is passed to Go
		}
		holders = append(holders, t)
	}
	for _, f := range mir.Reachable(each.code) {
		f.Body.Each(func(s *mir.Stmt) {
			if s.Global != nil {
				holders = append(holders, s.Global.Type)
			}
			for _, x := range s.Args {
				if c, ok := x.(*mir.Const); ok && c.IsMutable() {
					holders = append(holders, c.Type.Parts()...)
				}
			}
		})
	}
	return func(vector *repr.Type) bool {
		return slices.ContainsFunc(holders, func(holder *repr.Type) bool {
			return holder.Holds(func(t *repr.Type) bool { return t == vector || t.Kind == repr.Func })
		})
	}
}

func (p *Plan) byteSlice() *repr.Type {
	return p.program.Types.Slice(p.program.Types.Predeclared("byte"))
}

// goType returns the type that Go callers see.
func (w *wrapper) goType(t *repr.Type) *repr.Type {
	types := w.program.Types
	switch {
	case t.Kind == repr.Integer && w.goInts:
		return types.Predeclared("int")
	case t.Kind == repr.Integer:
		return types.BigInt()
	case t.Kind == repr.Symbol:
		return w.builtin(rt.StringType)
	case t.Kind == repr.Bytes:
		return w.byteSlice()
	case t.Kind == repr.Vector:
		return types.Slice(w.goType(t.Elem))
	case t.Kind == repr.Func:
		var params []*repr.Type
		for _, param := range t.Params {
			params = append(params, w.goType(param))
		}
		return types.Func(params, w.goResults(t.Results))
	case t.Name == "byte" && t.Kind != repr.Scalar:
		return types.Predeclared("byte")
	}
	return t
}

func (w *wrapper) goResults(results []*repr.Type) (types []*repr.Type) {
	for _, t := range results {
		if isMaybe(t) {
			types = append(types, w.goType(t.Fields[0].Type), w.builtin(rt.BooleanType))
		} else {
			types = append(types, w.goType(t))
		}
	}
	return types
}

// isSame reports whether a value of t crosses with no conversion.
func (w *wrapper) isSame(t *repr.Type) bool {
	exported := w.exported(t)
	return w.goType(t) == t && (exported == nil || exported.orZero == nil)
}

// checkBytes refuses the bytes that are no elements of a field of fewer than 256.
func (w *wrapper) checkBytes(function string, x mir.Operand, t *repr.Type) {
	if t.Name == "byte" && t.Kind == repr.Scalar && t.Ring.Size().Int64() < maxByteField {
		size := w.program.Constants.Int(int(t.Ring.Size().Int64()))
		w.Native(mir.Native{Name: function, Machine: true, Effect: mir.Fails | mir.Reads}, []mir.Operand{size, x})
	}
}

// inward returns a value from Go as one of t.
func (w *wrapper) inward(x mir.Operand, t *repr.Type, loan loanTerms) mir.Operand {
	exported := w.exported(t)
	switch {
	case t.Kind == repr.Integer && !w.goInts:
		return w.Native(mir.IntFromBig, []mir.Operand{x}, t)[0]
	case t.Kind == repr.Integer, t.Kind == repr.Symbol, t.Kind == repr.Bytes:
		return w.Value(mir.Convert, t, x)
	case t.Kind == repr.Vector:
		return w.borrow(x, t, loan)
	case t.Kind == repr.Func:
		return w.inwardFunc(x, t)
	case exported != nil && exported.fromByte != nil:
		return w.call(exported.fromByte, nil, w.Runtime("FromGoInt", 0, w.builtin(rt.IntegerType), x))[0]
	case exported != nil && exported.orZero != nil:
		return w.call(exported.orZero, nil, x)[0]
	}
	w.checkBytes("CheckElements", x, t)
	return x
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
	if !w.isSame(t.Elem) {
		vector = w.MapVector(slice, t, func(x mir.Operand) mir.Operand { return w.inward(x, t.Elem, gift) })
		if loan.isWritten {
			w.later(func() { w.storeBack(slice, vector) })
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
	convert := w.Converter(elem, slice.TypeOf().Elem, w.outward)
	name := "MapInto"
	if elem.Kind == repr.Vector {
		name = "MapRowsInto"
	}
	w.Native(mir.Native{Name: name, Effect: mir.Anything}, []mir.Operand{slice, vector, convert})
}

func (w *wrapper) inwardFunc(f mir.Operand, t *repr.Type) mir.Operand {
	w.raiseIf(w.Value(mir.Identical, w.builtin(rt.BooleanType), f, w.program.Constants.Blank(f.TypeOf())), "a nil func is not a function")
	return w.Lambda(t, func(params []mir.Operand) (results []mir.Operand) {
		args := []mir.Operand{f}
		for _, param := range params {
			args = append(args, w.outward(param))
		}
		given := w.Add(&mir.Stmt{Op: mir.Apply, Args: args}, f.TypeOf().Results...)
		for i, param := range params {
			if elem := param.TypeOf().Elem; param.TypeOf().Kind == repr.Vector {
				convert := w.Converter(args[i+1].TypeOf().Elem, elem, func(x mir.Operand) mir.Operand { return w.inward(x, elem, gift) })
				w.Native(mir.Native{Name: "MapInto", Effect: mir.Anything}, []mir.Operand{param, args[i+1], convert})
			}
		}
		for _, result := range t.Results {
			if !isMaybe(result) {
				results, given = append(results, w.inward(given[0], result, gift)), given[1:]
				continue
			}
			variant := func(tag int, fields ...mir.Operand) []mir.Operand {
				return w.Add(&mir.Stmt{Op: mir.New, Args: fields, Attributes: mir.Attributes{Tag: tag}}, result)
			}
			just := func() []mir.Operand { return variant(justTag, w.inward(given[0], result.Fields[0].Type, gift)) }
			results, given = append(results, w.choose(given[1], just, func() []mir.Operand { return variant(failedTag) })...), given[2:]
		}
		return results
	})
}

// The tags of <Maybe>.
const justTag, failedTag = 1, 2

func (w *wrapper) outwardResults(values []mir.Operand) (results []mir.Operand) {
	for _, x := range values {
		t, constants := x.TypeOf(), w.program.Constants
		if !isMaybe(t) {
			results = append(results, w.outward(x))
			continue
		}
		isJust := w.Add(&mir.Stmt{Op: mir.HasTag, Args: []mir.Operand{x}, Attributes: mir.Attributes{Tag: justTag}}, w.builtin(rt.BooleanType))[0]
		results = append(results, w.choose(isJust,
			func() []mir.Operand { return []mir.Operand{w.outward(w.part(x, 0)), constants.Bool(true)} },
			func() []mir.Operand {
				return []mir.Operand{constants.Blank(w.goType(t.Fields[0].Type)), constants.Bool(false)}
			})...)
	}
	return results
}

// outward returns a value as Go sees it, and as the caller's own.
func (w *wrapper) outward(x mir.Operand) mir.Operand {
	t := x.TypeOf()
	foreign, exported := w.goType(t), w.exported(t)
	switch {
	case t.Kind == repr.Integer && w.goInts:
		return w.Native(mir.Native{Name: "ToGoInt", Instantiate: true, Effect: mir.Fails}, []mir.Operand{x}, foreign)[0]
	case t.Kind == repr.Integer:
		return w.Native(mir.IntToBig, []mir.Operand{x}, foreign)[0]
	case t.Kind == repr.Symbol, t.Kind == repr.Bytes:
		return w.Value(mir.Convert, foreign, x)
	case t.Kind == repr.Vector && foreign.Elem == t.Elem:
		return w.clone(x, foreign)
	case t.Kind == repr.Vector:
		return w.MapVector(x, foreign, w.outward)
	case t.Kind == repr.Func:
		return w.Lambda(foreign, func(params []mir.Operand) []mir.Operand {
			args := []mir.Operand{x}
			for i, param := range params {
				args = append(args, w.inward(param, t.Params[i], loanTerms{true, gift.mayBeKept}))
			}
			return w.outwardResults(w.Add(&mir.Stmt{Op: mir.Apply, Args: args}, t.Results...))
		})
	case exported != nil && exported.toByte != nil:
		return w.Native(mir.Native{Name: "ToGoInt", Instantiate: true, Effect: mir.Fails}, w.call(exported.toByte, nil, x), foreign)[0]
	}
	return x
}
