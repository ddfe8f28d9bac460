package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// An assertion shows the values that it compared. (assert (= (f x) y)) binds the value of (f x), and
// if the test fails, stops with its text and the values of (f x) and y.

func (b *bodyChecker) assertForm(n *frontend.Node) Expr {
	if !b.arity(n, 1, 1, "(assert test)") {
		return badExpr(n.Span)
	}
	return block(n.Span, b.assertion(n.Items[1], nil), noValues(n.Span))
}

// assertion returns code that stops unless the test n holds, and shows the values that it compared,
// other than the variables that are shown already.
func (b *bodyChecker) assertion(n *frontend.Node, shown []*Var) Expr {
	outer := b.sources
	b.sources = map[Expr]*frontend.Node{}
	defer func() { b.sources = outer }()
	var m mode
	m = mode{results: 1, finish: func(test Expr) Expr {
		span := test.Info().Span
		test = b.requireAll(test, []*solver.Spec{solver.BoundSpec(b.builtin(BooleanType).nominal)}, func(int) string { return "an assertion" }, "an assertion needs one")
		if isInvalid(test) {
			return noValues(span)
		}
		all, ok := test.(*Logical)
		if !ok || !all.IsAnd {
			return failUnless(b, test, shown)
		}
		var steps []Expr
		for _, part := range all.Exprs {
			steps = append(steps, m.apply(part))
		}
		return block(span, steps...)
	}}
	return b.expr(n, m)
}

// textOf returns an expression as it would be printed, so that its layout does not matter.
func textOf(b *bodyChecker, x Expr) string {
	if n := b.sources[x]; n != nil {
		return n.String()
	}
	if saved, ok := x.(*Save); ok {
		return textOf(b, saved.X)
	}
	return explain.Source(x.Info().Span)
}

// failUnless returns the code for one test of an assertion. An or fails only when all its parts
// have been evaluated, so each is tried within the failure of the one before.
func failUnless(b *bodyChecker, test Expr, shown []*Var) Expr {
	span := test.Info().Span
	text := func(s string) Expr { return b.literal(span, StringType, s) }
	parts := []Expr{text("assertion failed: " + textOf(b, test))}
	var attempt func(tests []Expr) Expr
	attempt = func(tests []Expr) Expr {
		if len(tests) == 0 {
			message := parts[0]
			if len(parts) > 1 {
				message = &Intrinsic{valued(span, b.solver.Scalar(StringType)), OpConcat, parts}
			}
			return &Intrinsic{never(span), OpError, []Expr{message}}
		}
		if tests[0].Info().Never {
			return tests[0]
		}
		var steps []Expr
		for _, operand := range operandsOf(tests[0]) {
			name, value := textOf(b, *operand), nameOperand(operand, &steps)
			if value != nil && !slices.Contains(shown, value.Var) {
				shown = append(slices.Clip(shown), value.Var)
				parts = append(parts, text("\n  "+name+" is "), &Intrinsic{valued(span, b.solver.Scalar(StringType)), OpQuote, []Expr{value}})
			}
		}
		return block(span, append(steps, &If{valued(span), b.elab.not(tests[0]), attempt(tests[1:]), nil})...)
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
	if _, isLiteral := withoutRetype(x).(*Literal); isLiteral || typeOfExpr(x).Table != nil {
		return nil
	}
	if read, ok := x.(*VarRef); ok && !read.Var.Assigned {
		return read
	}
	saved, ok := x.(*Save)
	if !ok {
		saved = &Save{Var: &Var{Name: "operand", Type: Type{typeOfExpr(x)}, Made: true}, X: x}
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
			if of, ok := withoutRetype(x.Args[0]).(*TypeOf); ok {
				return []*Expr{&of.X}
			}
		}
	}
	// A table among them has effects of its own, which must keep their place.
	if slices.ContainsFunc(args, func(x Expr) bool { return typeOfExpr(x).Table != nil && !isCheap(x) }) {
		return nil
	}
	return pointers(args)
}
