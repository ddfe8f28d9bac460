package optimise

// This file measures the source of a function, for the decisions on what to inline.

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A shape is what decides whether a function can be inlined.
type shape struct {
	size int
	// complex is set if it has a loop, a function value, a try, parallel work or a call of Go.
	complex     bool
	opaque      bool // by any of those but a loop or a lambda
	hasLambda   bool
	hasLoop     bool
	branches    bool // so that Go needs statements for it
	callsGo     bool
	leavesEarly bool // it has a return that is not in tail position
	callsItself bool
	tailCalls   []*sema.Proc
	arithmetic  int // what arithmeticSize gives, or 0 until it is asked
}

func (o *optimiser) shapeOf(f *sema.Function) *shape {
	if o.shapes[f] != nil {
		return o.shapes[f]
	}
	sh, returns := new(shape), 0
	o.shapes[f] = sh
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		sh.size++
		switch x := x.(type) {
		case *sema.Loop:
			sh.complex, sh.hasLoop = true, true
		case *sema.If, *sema.Case:
			sh.branches = true
		case *sema.Try, *sema.Parallel:
			sh.complex, sh.opaque = true, true
		case *sema.Lambda:
			sh.complex, sh.hasLambda, sh.size = true, true, sh.size+o.shapeOf(x.Function).size
		case *sema.Delay:
			sh.complex, sh.opaque, sh.size = true, true, sh.size+o.shapeOf(x.Function).size
		case *sema.GoCall:
			sh.complex, sh.opaque, sh.callsGo = true, true, true
		case *sema.Call:
			sh.callsItself = sh.callsItself || x.Proc.Function == f
		case *sema.Return:
			returns++
			if call := tailCallOf(x); call != nil {
				sh.tailCalls = append(sh.tailCalls, call.Proc)
			}
		}
		return true
	})
	sh.leavesEarly = returns > tailReturns(f.Body)
	return sh
}

func tailReturns(x sema.Expr) (count int) {
	switch x := x.(type) {
	case *sema.Return:
		return 1
	case *sema.Block:
		return tailReturns(x.Exprs[len(x.Exprs)-1])
	case *sema.Loop:
		return tailReturns(x.Result)
	case *sema.If:
		return tailReturns(x.Then) + tailReturns(x.Else)
	case *sema.Case:
		for _, arm := range x.Arms {
			count += tailReturns(arm.Body)
		}
		return count + tailReturns(x.Else)
	}
	return 0
}

// runsLoop reports whether any of the source has a loop, or calls a procedure that has, on a path that comes back.
func (o *optimiser) runsLoop(source ...sema.Expr) (found bool) {
	for _, x := range source {
		sema.Inspect(x, func(x sema.Expr) bool {
			switch x := x.(type) {
			case *sema.Loop:
				found = true
			case *sema.Call:
				found = found || x.Proc.Primitive == "" && o.shapeOf(x.Proc.Function).hasLoop
			}
			return !found && !x.Info().Never
		})
	}
	return found
}

// arithmeticSize returns the size of f with all that it calls. That is past the bound unless f only
// computes with numbers, and records of them.
func (o *optimiser) arithmeticSize(f *sema.Function, depth int) int {
	sh := o.shapeOf(f)
	if sh.arithmetic > 0 {
		return sh.arithmetic
	}
	const unfit = maxArithmeticSize + 1
	sh.arithmetic = unfit
	if sh.complex || sh.leavesEarly || depth > maxInlineDepth {
		return unfit
	}
	size := sh.size
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			if x.Proc.Primitive == "" && !o.canRead(x.Proc) {
				size += unfit
			} else if x.Proc.Primitive == "" {
				size += o.arithmeticSize(x.Proc.Function, depth+1)
			}
		case *sema.New:
			if !x.Decl.IsNumber() && !o.isLightRecord(o.evaluate(x.Types[0].Exact(), nil)) {
				size += unfit
			}
		case *sema.SlotCall, *sema.Apply, *sema.MakeArt, *sema.Case:
			size += unfit
		}
		return size < unfit
	})
	sh.arithmetic = min(size, unfit)
	return sh.arithmetic
}

// isRecordArithmetic reports whether f is general code that, for arguments of these types, only computes
// with records of numbers. [optimiser.arithmeticSize] cannot tell, since f calls slots.
func (o *optimiser) isRecordArithmetic(f *sema.Function, types []*Known) bool {
	isOverNumbers := func(k *Known) bool {
		return o.isLightRecord(k) && slices.ContainsFunc(k.Params, func(p *Known) bool { return p != nil })
	}
	fits := o.shapeOf(f).size <= maxRecordProcSize && slices.ContainsFunc(types, isOverNumbers)
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			fits = fits && (x.Proc.Primitive != "" || o.canRead(x.Proc) && o.arithmeticSize(x.Proc.Function, 1) <= maxInlineSize)
		case *sema.SlotCall:
			// Operands of one type, as in + and *, are a sign of one quick operation.
			fits = fits && !slices.ContainsFunc(x.Args, func(arg sema.Expr) bool {
				return !o.module.SameExactType(arg.Info().Types[0], x.Args[0].Info().Types[0])
			})
		}
		return fits
	})
	return fits
}
