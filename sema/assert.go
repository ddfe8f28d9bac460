package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) assertForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, 1, "(assert test)") {
		return bad(n.Span)
	}
	return block(n.Span, e.assertion(n.Items[1], nil), noValues(n.Span))
}

// assertion returns code that stops unless the test n holds, and shows the values that it compared,
// other than the variables that are shown already.
func (e *env) assertion(n *frontend.Node, shown []*Var) Expr {
	outer := e.sources
	e.sources = map[Expr]*frontend.Node{}
	defer func() { e.sources = outer }()
	var m mode
	m = mode{results: 1, finish: func(test Expr) Expr {
		span := test.Info().Span
		test = e.requireAll(test, []*spec{boundSpec(e.builtin(BooleanType))}, func(int) string { return "an assertion" }, "an assertion needs one")
		if isBad(test) {
			return noValues(span)
		}
		all, ok := test.(*Logical)
		if !ok || !all.IsAnd {
			return e.failUnless(test, shown)
		}
		var steps []Expr
		for _, part := range all.Exprs {
			steps = append(steps, m.apply(part))
		}
		return block(span, steps...)
	}}
	return e.expr(n, m)
}

// textOf returns an expression as it would be printed, so that its layout does not matter.
func (e *env) textOf(x Expr) string {
	if n := e.sources[x]; n != nil {
		return n.String()
	}
	if saved, ok := x.(*Save); ok {
		return e.textOf(saved.X)
	}
	return sourceText(x.Info().Span)
}

// failUnless returns the code for one test of an assertion. An or fails only when all its parts
// have been evaluated, so each is tried within the failure of the one before.
func (e *env) failUnless(test Expr, shown []*Var) Expr {
	span := test.Info().Span
	text := func(s string) Expr { return e.literal(span, StringType, s) }
	parts := []Expr{text("assertion failed: " + e.textOf(test))}
	var attempt func(tests []Expr) Expr
	attempt = func(tests []Expr) Expr {
		if len(tests) == 0 {
			message := parts[0]
			if len(parts) > 1 {
				message = &Intrinsic{valued(span, e.scalar(StringType)), OpConcat, parts}
			}
			return &Intrinsic{never(span), OpError, []Expr{message}}
		}
		if tests[0].Info().Never {
			return tests[0]
		}
		var steps []Expr
		for _, operand := range operandsOf(tests[0]) {
			name, value := e.textOf(*operand), nameOperand(operand, &steps)
			if value != nil && !slices.Contains(shown, value.Var) {
				shown = append(slices.Clip(shown), value.Var)
				parts = append(parts, text("\n  "+name+" is "), &Intrinsic{valued(span, e.scalar(StringType)), OpQuote, []Expr{value}})
			}
		}
		return block(span, append(steps, &If{valued(span), e.not(tests[0]), attempt(tests[1:]), nil})...)
	}
	if either, ok := test.(*Logical); ok {
		return attempt(either.Exprs)
	}
	return attempt([]Expr{test})
}

// nameOperand puts an operand in a variable, by a binding that it adds to steps. It returns nil if
// the operand is not worth showing.
func nameOperand(operand *Expr, steps *[]Expr) *VarRef {
	x := *operand
	if _, isLiteral := plain(x).(*Literal); isLiteral || typeOfExpr(x).table != nil {
		return nil
	}
	if read, ok := x.(*VarRef); ok && !read.Var.Assigned {
		return read
	}
	saved, ok := x.(*Save)
	if !ok {
		saved = &Save{Var: &Var{Name: "operand", Type: typeOfExpr(x), Made: true}, X: x}
	}
	*steps, *operand = append(*steps, bind(saved.Var, saved.X)), ref(x.Info().Span, saved.Var)
	return (*operand).(*VarRef)
}

// operandsOf returns the operands of the call that decides a test, in order, to be changed in place.
func operandsOf(test Expr) []*Expr {
	var args []Expr
	switch x := test.(type) {
	case *Call:
		args = x.Args
	case *SlotCall:
		args = x.Args
	case *Apply:
		if isCheap(x.Func) {
			args = x.Args
		}
	case *Intrinsic:
		switch x.Op {
		case OpNot:
			return operandsOf(x.Args[0])
		case OpRestricts, OpSameType: // an is? shows the object whose type it asks for
			if of, ok := plain(x.Args[0]).(*TypeOf); ok {
				return []*Expr{&of.X}
			}
		}
	}
	// A table among them has effects of its own, which must keep their place.
	if slices.ContainsFunc(args, func(x Expr) bool { return typeOfExpr(x).table != nil && !isCheap(x) }) {
		return nil
	}
	return pointers(args)
}
