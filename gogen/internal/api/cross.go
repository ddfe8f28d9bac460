package api

import (
	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/rt"
)

// This file takes values across the boundary. Whatever Go could change afterwards is copied, unless it is a
// slice that is only lent (loan.go).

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

// isPartOfByte reports whether t is held as a byte, of which it leaves some values unused.
func isPartOfByte(t *repr.Type) bool {
	return t.Name == "byte" && t.Kind == repr.Scalar && t.Ring.Size().Int64() < maxByteField
}

// checkBytes refuses the bytes that are no elements of a field of fewer than 256.
func (w *wrapper) checkBytes(function string, x mir.Operand, t *repr.Type) {
	if isPartOfByte(t) {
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

// goZero returns the zero value of a type that Go callers see.
func (w *wrapper) goZero(t *repr.Type) mir.Operand {
	if t.Kind == repr.Foreign && t.Elem == nil { // an int or a byte
		return w.Value(mir.Convert, t, w.program.Constants.Int(0))
	}
	return w.program.Constants.Blank(t)
}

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
				return []mir.Operand{w.goZero(w.goType(t.Fields[0].Type)), constants.Bool(false)}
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
				args = append(args, w.inward(param, t.Params[i], loanTerms{isWritten: true, mayBeKept: gift.mayBeKept}))
			}
			return w.outwardResults(w.Add(&mir.Stmt{Op: mir.Apply, Args: args}, t.Results...))
		})
	case exported != nil && exported.toByte != nil:
		return w.Native(mir.Native{Name: "ToGoInt", Instantiate: true, Effect: mir.Fails}, w.call(exported.toByte, nil, x), foreign)[0]
	}
	return x
}
