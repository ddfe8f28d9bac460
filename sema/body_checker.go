package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Code is checked from the leaves upward, and each form yields a node with the types of its values. Only
// a mode goes downward, which says what becomes of those values. An error yields an invalid node, which
// fits everything, so that one mistake is reported once.

// A codeChecker checks the definitions that hold code, each with a bodyChecker of its own.
type codeChecker struct{ *context }

func (cx *context) code() codeChecker { return codeChecker{cx} }

// A bodyChecker turns the forms of one piece of code into a typed tree.
type bodyChecker struct {
	*context
	elab    *elaborator
	learned map[Expr][]solver.Fact  // what each test shows when it is true
	sources map[Expr]*frontend.Node // within an assertion, which quotes them
	// reassigned is set when a variable that was taken to be constant turns out to be assigned.
	reassigned bool
}

func newBodyChecker(cx *context) *bodyChecker {
	return &bodyChecker{context: cx, elab: newElaborator(cx), learned: map[Expr][]solver.Fact{}}
}

// checkCode runs check on the assumption that no variable is assigned, and runs it again if some are.
// That way it is known at its declaration whether a variable keeps its value, which its type depends on.
// Only the errors of the last run count.
func (cx *context) checkCode(check func(*bodyChecker) Expr) Expr {
	for {
		trial := newBodyChecker(cx.silent())
		trial.scope = slices.Clip(cx.scope)
		x := check(trial)
		if !trial.reassigned {
			*cx.sink = append(*cx.sink, *trial.sink...)
			return x
		}
	}
}

// A mode says what becomes of an expression's values. Forms that choose or sequence pass it on to
// their parts, so that each branch is held to it separately, and an error lands on the right one.
type mode struct {
	discard bool
	finish  func(Expr) Expr // for a function's result, or an assertion
	results int             // how many values finish takes
	inTail  bool            // finish returns
}

var (
	forValue  = mode{}
	forEffect = mode{discard: true}
)

func (m mode) apply(x Expr) Expr {
	if m.finish == nil || x.Info().Never {
		return x
	}
	return m.finish(x)
}

func (m mode) needsValues() bool { return m.keepsValues() || m.results > 0 }

func (m mode) keepsValues() bool { return !m.discard && m.finish == nil }

// limitTypes returns x, unless one of its types is too large.
func (b *bodyChecker) limitTypes(x Expr) Expr {
	for _, result := range x.Info().Types {
		t := result.known
		if solver.IsTooLarge(t.Exact) || t.Denotes != nil && solver.IsTooLarge(t.Denotes.Exact) {
			b.reportTooLarge(x.Info().Span)
			return badExpr(x.Info().Span)
		}
	}
	return x
}

// enterFrame starts a function inside the current one.
func (b *bodyChecker) enterFrame(name string) (leave func()) {
	scope, operands := b.enter(), b.elab.operands
	b.frame, b.elab.operands = &frame{outer: b.frame, name: name}, nil
	return func() {
		b.leave(scope)
		b.frame, b.elab.operands = b.frame.outer, operands
	}
}
