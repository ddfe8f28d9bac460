package optimise

// This file inlines a lambda where it is applied.
//
// The specialiser follows a lambda through variables that keep their value, and through calls that
// are inlined. A procedure that returns a lambda, or applies one that it is given, is inlined for that
// reason, even with a loop. So
//
//	(each v (lambda ((x <integer>)) (values) (setq sum (+ sum x))))
//
// becomes (repeat (in x v) (setq sum (+ sum x))). handover.go is for a procedure that cannot be inlined.
//
// The function value is still made if anything else uses it, so its identity is what it was. Otherwise
// captures.go drops it once the tree is built.

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// Bounds, in nodes, on what is inlined or specialised for the sake of a lambda.
const (
	maxLambdaSize  = 250 // where it is applied over and over
	maxApplierSize = 120
)

// A closure is a lambda as it was written, and what it captures in the body being built.
type closure struct {
	code     *sema.Function
	known    roots
	captures []capture
	writer   *sema.Proc // whose body first had it, or nil for a slot's
}

// A capture is a variable of a lambda's source, and the way to read it.
type capture struct {
	source *sema.Var
	read   func() sema.Expr
}

// lambda rewrites x, and notes what is needed to inline it.
func (s *specialiser) lambda(x *sema.Lambda) sema.Expr {
	result := &sema.Lambda{ExprInfo: s.info(x), TypeObject: s.expr(x.TypeObject), Function: s.closure(x.Function), Names: x.Names}
	if sh := s.shapeOf(x.Function); sh.size > maxLambdaSize || !s.isQuick(result.Function) {
		return result
	}
	c := &closure{code: s.unguarded(x.Function), known: s.known, writer: s.body.proc}
	for _, use := range freeReads(x.Function) {
		c.captures = append(c.captures, capture{use.Var, func() sema.Expr { return s.rewrite(use) }})
	}
	s.closures[result] = c
	return result
}

// unguarded returns f with each (when test (return ...)) made into a choice that has the rest as its
// other branch. The return is then at an end, where inlining can make it a value.
func (o *optimiser) unguarded(f *sema.Function) *sema.Function {
	if !o.shapeOf(f).leavesEarly {
		return f
	}
	if o.guardless[f] == nil {
		o.guardless[f] = &sema.Function{Formals: f.Formals, Results: f.Results, Body: withoutGuards(f.Body)}
	}
	return o.guardless[f]
}

// withoutGuards is unguarded for code in tail position. It shares the nodes that it does not change.
func withoutGuards(x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.If:
		return &sema.If{ExprInfo: x.ExprInfo, Cond: x.Cond, Then: withoutGuards(x.Then), Else: withoutGuards(x.Else)}
	case *sema.Block:
		at := slices.IndexFunc(x.Exprs, func(step sema.Expr) bool {
			guard, ok := step.(*sema.If)
			return ok && guard.Else == nil && guard.Then.Info().Never
		})
		last := len(x.Exprs) - 1
		if at < 0 || at == last {
			return sequence(x.Span, append(slices.Clone(x.Exprs[:last]), withoutGuards(x.Exprs[last]))...)
		}
		guard, rest := x.Exprs[at].(*sema.If), withoutGuards(sequence(x.Span, slices.Clone(x.Exprs[at+1:])...))
		choice := &sema.If{ExprInfo: sema.ExprInfo{Span: guard.Span, Never: rest.Info().Never}, Cond: guard.Cond, Then: withoutGuards(guard.Then), Else: rest}
		return sequence(x.Span, append(slices.Clone(x.Exprs[:at]), choice)...)
	}
	return x
}

// isQuick reports whether a rewritten lambda does so little that the cost of calling it matters.
// A procedure that only computes counts as inlined, since in a loop it will be.
func (h *host) isQuick(f *sema.Function) bool {
	quick := true
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Call:
			if b := h.targets[x]; x.Proc.Primitive == "" {
				quick = quick && b != nil && (h.arithmeticSize(b.source, 0) <= maxArithmeticSize || h.isRecordArithmetic(b.source, b.types))
			}
		case *sema.SlotCall, *sema.Apply, *sema.Loop, *sema.Try, *sema.Parallel, *sema.Delay:
			quick = false
		case *sema.VarRef:
			quick = quick && (x.Var.Type.Table() != nil || h.isSimple(h.kinds[x]))
		}
		return quick
	})
	return quick
}

// isSimple reports whether k is light, or a vector of such. Code over other types stays slow without its call.
func (o *optimiser) isSimple(k *Known) bool {
	if k != nil && k.Decl.Builtin == sema.VectorType {
		return o.isSimple(k.Params[0])
	}
	return o.isLight(k, 0)
}

// freeReads returns the first mention of each variable that f captures.
func freeReads(f *sema.Function) (reads []*sema.VarRef) {
	seen := map[*sema.Var]bool{}
	own := map[*sema.Var]bool{}
	inspectAll(&sema.Lambda{Function: f}, func(x sema.Expr) {
		for _, v := range declaredBy(x) {
			own[v] = true
		}
		if read, ok := x.(*sema.VarRef); ok && !seen[read.Var] {
			seen[read.Var], reads = true, append(reads, read)
		}
	})
	return slices.DeleteFunc(reads, func(read *sema.VarRef) bool { return own[read.Var] })
}

// closureOf returns the lambda that a rewritten expression is sure to give, or nil.
func (h *host) closureOf(x sema.Expr) *closure {
	switch x := x.(type) {
	case *sema.VarRef:
		return h.closures[x.Var]
	case *sema.Block:
		return h.closureOf(x.Exprs[len(x.Exprs)-1])
	case *sema.Intrinsic:
		if x.Op == sema.OpFuncAs {
			return h.closureOf(x.Args[0])
		}
	}
	return h.closures[x]
}

// noteClosure follows a lambda into v, which is bound to value. It is not for the variables of a loop,
// where a lambda in a first value keeps what it captured before the first iteration.
func (h *host) noteClosure(v *sema.Var, value sema.Expr) {
	if c := h.closureOf(value); c != nil && !v.Assigned {
		h.closures[v] = c
	}
}

func (s *specialiser) apply(x *sema.Apply, inTail bool) sema.Expr {
	call := &sema.Apply{ExprInfo: s.info(x), Func: s.expr(x.Func), Args: s.exprs(x.Args)}
	c := s.closureOf(call.Func)
	if c == nil {
		return call
	}
	sh := s.shapeOf(c.code)
	repeats := s.loopDepth > 0 || s.body.given != nil || s.shapeOf(s.body.source).callsItself
	if sh.size > maxInlineSize && !repeats || sh.leavesEarly && !inTail || s.isOpen(c.code) || s.budget <= 0 {
		return call
	}
	inner := s.nested(c.known)
	for _, captured := range c.captures {
		inner.replace(captured.source, captured.read)
	}
	s.gain()
	s.movedLambdas = true
	code := s.inline(call, s.module, c.code, inner, call.Args, c.code.Formals, inTail)
	result := sequence(x.Span, effectsOfFunction(call.Func), code)
	s.kinds[result] = s.kinds[code]
	return result
}

// effectsOfFunction returns what must still be evaluated of a function that is not needed, or nil.
func effectsOfFunction(x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.Block:
		last := len(x.Exprs) - 1
		return sequence(x.Span, append(slices.Clone(x.Exprs[:last]), effectsOfFunction(x.Exprs[last]))...)
	case *sema.Intrinsic:
		if x.Op == sema.OpFuncAs && isDroppableLookup(x.Args[1]) {
			return effectsOfFunction(x.Args[0])
		}
	case *sema.Lambda:
		if isDroppableLookup(x.TypeObject) {
			return nil
		}
		return x.TypeObject
	case *sema.VarRef:
		return nil
	}
	return x
}

// applies reports whether f applies its i'th formal, itself or by way of the procedures that it calls.
func (o *optimiser) applies(f *sema.Function, i int) bool {
	formal := f.Formals[i]
	if answer, asked := o.applied[formal]; asked || formal.Assigned {
		return answer
	}
	o.applied[formal] = false
	names := []*sema.Var{formal}
	var isFormal func(sema.Expr) bool
	isFormal = func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.VarRef:
			return slices.Contains(names, x.Var)
		case *sema.Retype:
			return isFormal(x.X)
		case *sema.Intrinsic:
			return x.Op == sema.OpFuncAs && isFormal(x.Args[0])
		}
		return false
	}
	found := false
	inspectAll(f.Body, func(x sema.Expr) {
		switch x := x.(type) {
		case *sema.Bind:
			if isFormal(x.Value) {
				names = append(names, x.Vars[0])
			}
		case *sema.Apply:
			found = found || isFormal(x.Func)
		case *sema.Call:
			for j, arg := range x.Args {
				found = found || isFormal(arg) && x.Proc.Primitive == "" && o.canRead(x.Proc) && o.applies(x.Proc.Function, j)
			}
		}
	})
	o.applied[formal] = found
	return found
}

// appliedClosures has the lambda for each argument that is one, if p applies it. It is nil without any.
func (s *specialiser) appliedClosures(p *sema.Proc, args []sema.Expr) (applied []*closure) {
	for i, arg := range args {
		if c := s.closureOf(arg); c != nil && s.applies(p.Function, i) {
			if applied == nil {
				applied = make([]*closure, len(args))
			}
			applied[i] = c
		}
	}
	return applied
}

// revealsLambda reports whether inlining p, which can be read, may bring a lambda to where it is applied.
func (s *specialiser) revealsLambda(p *sema.Proc, args []sema.Expr, inTail bool) bool {
	f, sh := p.Function, s.shapeOf(p.Function)
	// A lambda that is left over has its own lines, which a caller cannot take the blame for.
	if sh.opaque || sh.callsItself || sh.leavesEarly && !inTail || s.isOpen(f) || s.budget <= 0 || sh.hasLambda && s.accessTo(p.Module) < OpenWithLines {
		return false
	}
	reveals := sh.size <= maxApplierSize && (s.appliedClosures(p, args) != nil || s.returnsLambda(f.Body))
	s.movedLambdas = s.movedLambdas || reveals
	return reveals
}

// returnsLambda reports whether x ends in a lambda that may turn out to be quick.
func (o *optimiser) returnsLambda(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Return:
		return o.returnsLambda(x.Value)
	case *sema.Retype:
		return o.returnsLambda(x.X)
	case *sema.Block:
		return o.returnsLambda(x.Exprs[len(x.Exprs)-1])
	case *sema.Intrinsic:
		return x.Op == sema.OpFuncAs && o.returnsLambda(x.Args[0])
	case *sema.Lambda:
		return !o.shapeOf(x.Function).complex && o.callsOnlyArithmetic(x.Function)
	}
	return false
}

func (o *optimiser) callsOnlyArithmetic(f *sema.Function) bool {
	only := true
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		if call, ok := x.(*sema.Call); ok && call.Proc.Primitive == "" {
			only = only && o.canRead(call.Proc) && o.arithmeticSize(call.Proc.Function, 1) <= maxArithmeticSize
		}
		return only
	})
	return only
}
