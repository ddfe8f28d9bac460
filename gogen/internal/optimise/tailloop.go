package optimise

// This file turns tail recursion on numbers into a loop before the body is specialised, so that it gets
// all that a loop gets: inlined arithmetic, reciprocals and machine words.
//
//	(if (= k n) then sum                           (do ((sum sum (+ sum (ref v k)))
//	    else (total v (+ sum (ref v k))                 (k k (+ k 1)))
//	                (+ k 1) n))                        ((= k n) sum))
//
// Other tail calls become loops in the lowering, which keeps the ownership of their arguments.

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A tailLoop rewrites the source of one body. It shares the nodes that it does not change.
type tailLoop struct {
	*specialiser
	calls   []*sema.Call // of the procedure itself, in tail position
	changed []*sema.Var  // the formals that some call does not pass on as they are
}

// asLoop returns the source of the body as a loop if it can be one, and otherwise as it is.
func (s *specialiser) asLoop() sema.Expr {
	f := s.body.source
	t := &tailLoop{specialiser: s}
	if s.body.proc == nil || s.shapeOf(f).complex {
		return f.Body
	}
	t.findCalls(f.Body)
	// One test and one operation, as in Euclid's algorithm, are as quick on general integers, and read better.
	if !t.changesOnlyNumbers() || t.operations() <= 2 {
		return f.Body
	}
	loop := &sema.Loop{ExprInfo: sema.ExprInfo{Span: f.Body.Info().Span, Never: true}}
	rest := f.Body
	if choice, ok := rest.(*sema.If); ok && choice.Else != nil && !t.recurs(choice.Then) {
		loop.Test, loop.Result, rest = choice.Cond, t.iteration(choice.Then), choice.Else
	}
	last := runOf(rest)
	call := tailCallOf(last.tail)
	for _, formal := range t.changed {
		s.declare(formal).Assigned = true
	}
	if len(last.steps) > 0 || !slices.Contains(t.calls, call) {
		loop.Body = t.iteration(rest)
		return loop
	}
	loop.Body = sequence(call.Span)
	places, values := t.stores(call)
	for i, place := range places {
		loop.Steps = append(loop.Steps, &sema.Assign{ExprInfo: valued(call.Span), Places: []sema.Expr{place}, Value: values[i]})
	}
	return loop
}

func (t *tailLoop) findCalls(x sema.Expr) {
	switch tail := runOf(x).tail.(type) {
	case *sema.If:
		t.findCalls(tail.Then)
		t.findCalls(tail.Else)
	case *sema.Return:
		if call := tailCallOf(tail); call != nil && call.Proc == t.body.proc {
			t.calls = append(t.calls, call)
		}
	}
}

func (t *tailLoop) recurs(x sema.Expr) bool {
	return contains(x, func(x sema.Expr) bool { return slices.Contains(t.calls, tailCallOf(x)) })
}

// changesOnlyNumbers finds the changed formals, and reports whether there are some and all are numbers,
// or records of them, of one type throughout.
func (t *tailLoop) changesOnlyNumbers() bool {
	f := t.body.source
	inputs := slices.Concat(f.Formals, f.Tables)
	for _, call := range t.calls {
		for i, operand := range slices.Concat(call.Args, call.Tables) {
			v, k := inputs[i], t.kindOf(inputs[i].Type)
			if isReadOf(operand, v) && !v.Assigned {
				continue
			}
			if operand.Info().Never || v.Type.Table() != nil || !isNumeric(k) && !t.isLightRecord(k) || !t.module.SameExactType(v.Type, operand.Info().Types[0]) {
				return false
			}
			if !slices.Contains(t.changed, v) {
				t.changed = append(t.changed, v)
			}
		}
	}
	return t.changed != nil
}

// operations counts the other calls in the body.
func (t *tailLoop) operations() (count int) {
	sema.Inspect(t.body.source.Body, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			if !slices.Contains(t.calls, x) {
				count++
			}
		case *sema.SlotCall:
			count++
		}
		return true
	})
	return count
}

// iteration returns x with each of the calls turned into stores, and a return on every other path.
func (t *tailLoop) iteration(x sema.Expr) sema.Expr {
	span := t.body.source.Body.Info().Span
	leave := &sema.Return{ExprInfo: sema.ExprInfo{Span: span, Never: true}, Value: sequence(span)}
	if x == nil {
		return leave
	}
	if !t.recurs(x) && x.Info().Never {
		return x
	}
	if !t.recurs(x) {
		return sequence(x.Info().Span, x, leave)
	}
	r := runOf(x)
	if choice, ok := r.tail.(*sema.If); ok {
		r.tail = &sema.If{ExprInfo: valued(choice.Span), Cond: choice.Cond, Then: t.iteration(choice.Then), Else: t.iteration(choice.Else)}
		return r.code()
	}
	call := tailCallOf(r.tail)
	places, values := t.stores(call)
	r.tail = sequence(call.Span)
	if len(places) == 1 {
		r.tail = &sema.Assign{ExprInfo: valued(call.Span), Places: places, Value: values[0]}
	} else if len(places) > 1 {
		all := &sema.Values{ExprInfo: valued(call.Span), Exprs: values}
		for _, value := range values {
			all.Types = append(all.Types, value.Info().Types[0])
		}
		r.tail = &sema.Assign{ExprInfo: valued(call.Span), Places: places, Value: all}
	}
	return r.code()
}

// stores returns the formals that a call changes, and their new values, in the order of evaluation.
func (t *tailLoop) stores(call *sema.Call) (places, values []sema.Expr) {
	for i, v := range t.body.source.Formals {
		if arg := call.Args[i]; !isReadOf(arg, v) || v.Assigned {
			places, values = append(places, &sema.VarRef{ExprInfo: valued(arg.Info().Span, v.Type), Var: v}), append(values, arg)
		}
	}
	return places, values
}

func isReadOf(x sema.Expr, v *sema.Var) bool {
	for retyped, ok := x.(*sema.Retype); ok; retyped, ok = x.(*sema.Retype) {
		x = retyped.X
	}
	read, ok := x.(*sema.VarRef)
	return ok && read.Var == v
}

// isNumeric reports whether a word loop may be able to hold the values of k.
func isNumeric(k *Known) bool {
	return k != nil && (k.Decl.IsNumber() || slices.Contains([]sema.Builtin{sema.IntegerType, sema.WordType, sema.BooleanType}, k.Decl.Builtin))
}
