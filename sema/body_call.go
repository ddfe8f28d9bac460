package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks calls: the arguments first, then overload resolution, then elaboration.

// callForm checks a call of a procedure or slot, by its name.
func (b *bodyChecker) callForm(n *frontend.Node) Expr {
	head := n.Items[0]
	noteCallee(b.context, head)
	// A global that gets here holds no function, so it does not hide a late primitive.
	if !b.names().mayName(head) && b.names().lateProcs(head.Text) == nil {
		// What follows may not be expressions at all, unless this is only a misspelt procedure.
		meant, _ := frontend.Suggest(head.Text, slices.Collect(maps.Keys(forms)))
		b.reportUnknownProc(n)
		if b.lookup(head) == nil && !isDefinition(head) && lispNames[head.Text] == "" && !b.unusable[head.Text] && meant == "" {
			b.values(n.Items[1:])
		}
		return badExpr(n.Span)
	}
	args := b.values(n.Items[1:])
	if len(args) > 2 && (head.Is("+") || head.Is("*") || head.Is("-") && !b.hasArity(head, args)) {
		return b.foldOperator(n, args)
	}
	return b.call(n.Span, head, args)
}

// hasArity reports whether a call of head could mean a procedure or slot that takes so many arguments,
// of whatever types.
func (b *bodyChecker) hasArity(head *frontend.Node, args []Expr) bool {
	candidates := b.overloads().procCandidates(append(visibleProcs(b.home(head), head.Text), visibleProcs(b.module, head.Text)...))
	if shortCircuited(head.Span, args...) == nil {
		candidates = append(candidates, b.overloads().slotCandidates(head.Text, typesOf(args))...)
	}
	return slices.ContainsFunc(candidates, func(c *candidate) bool { return len(c.sig.Formals) == len(args) })
}

// maxChain is the longest run of one operator that is left as one expression. Go's formatter takes
// time out of all proportion on longer ones.
const maxChain = 100

// foldOperator applies the operator of the call n to its arguments, from the left.
func (b *bodyChecker) foldOperator(n *frontend.Node, args []Expr) Expr {
	var steps []Expr
	x := args[0]
	for i, next := range args[1:] {
		span := n.Span
		if last := next.Info().Span; next != args[len(args)-1] && last.Expansion == span.Expansion {
			span.End = last.End
		}
		if t := typeOfExpr(x); i%maxChain == maxChain-1 && t.Valid() {
			v := &Var{Name: "partial", Type: Type{t}, Made: true}
			steps, x = append(steps, bind(v, x)), ref(span, v)
		}
		x = b.call(span, n.Items[0], []Expr{x, next})
	}
	return block(n.Span, append(steps, x)...)
}

// call resolves a call of the procedure that head names.
func (b *bodyChecker) call(span frontend.Span, head *frontend.Node, args []Expr) Expr {
	home := b.home(head)
	if x := shortCircuited(span, args...); x != nil {
		return x
	}
	types := typesOf(args)
	name := head.Text[strings.LastIndex(head.Text, ".")+1:]
	candidates := append(b.overloads().slotCandidates(name, types), b.overloads().procCandidates(b.overloads().procsAccepting(home, head.Text, types))...)
	accepted := b.overloads().applicable(name, candidates, types, true)
	if len(accepted) == 0 && home != b.module {
		// A macro of another module may be used on types that only this one knows.
		accepted = b.overloads().applicable(name, b.overloads().procCandidates(b.overloads().procsAccepting(b.module, head.Text, types)), types, true)
	}
	if slices.ContainsFunc(candidates, func(c *candidate) bool { return !c.sig.Valid() && (c.sub != nil || len(accepted) == 0) }) {
		return badExpr(span)
	}
	if len(accepted) == 0 {
		accepted = b.overloads().applicable(name, b.overloads().procCandidates(b.names().lateProcs(head.Text)), types, true)
	}
	switch chosen := b.overloads().best(accepted, types, home); len(chosen) {
	case 0:
		candidates = append(b.overloads().slotCandidates(name, types), b.overloads().procCandidates(visibleProcs(home, head.Text))...)
		b.overloads().applicable(name, candidates, types, true)
		b.reportNoCandidate(span, head, args, candidates)
	case 1:
		noteCall(b.context, head, chosen[0], types)
		x := b.elab.invoke(span, chosen[0], args)
		b.learnFromCall(x)
		return x
	default:
		b.reportAmbiguity(span, head, args, chosen)
	}
	return badExpr(span)
}

// holdsFunction reports whether the head of n is a variable or constant that is to be called.
func (b *bodyChecker) holdsFunction(n *frontend.Node) bool {
	head := n.Items[0]
	if v := b.lookup(head); v != nil {
		t := b.read(head, v)
		return t.Is(FunctionType) || !t.Valid() && !hasProc(b.home(head), head.Text)
	}
	if p := b.ownParam(head); p != nil {
		return b.declarations().paramSpec(p).Declared() == b.builtin(FunctionType).nominal
	}
	g, ok := find(b.silent().names(), head, globalTable)
	if !ok || hasProc(b.home(head), head.Text) || b.names().isSlotName(head) || forms[head.Text] != nil {
		return false
	}
	if g.state != finished && b.names().lateProcs(head.Text) != nil {
		b.checkGlobal(g) // its type decides whether it hides the primitive
	}
	return g.state != finished || g.Type.known.Is(FunctionType)
}

// applyForm checks a call of a function value.
func (b *bodyChecker) applyForm(n *frontend.Node) Expr {
	callee := b.value(n.Items[0])
	if t, advice := typeOfExpr(callee), b.names().infixAdvice(n); advice != "" && t.Valid() && !t.Is(FunctionType) {
		b.reportNotCallable(callee).Help = advice
		return badExpr(n.Span)
	}
	return b.apply(n.Span, callee, b.values(n.Items[1:]))
}

func (b *bodyChecker) reportNotCallable(callee Expr) *frontend.Diagnostic {
	span := callee.Info().Span
	return b.errorf(span, "%s cannot be called: it is %s", explain.Source(span), explain.OfType(explain.Type(b.solver, typeOfExpr(callee))))
}

// apply checks a call of a function value, whose arguments are checked already.
func (b *bodyChecker) apply(span frontend.Span, callee Expr, args []Expr) Expr {
	if x := shortCircuited(span, append([]Expr{callee}, args...)...); x != nil {
		return x
	}
	name := explain.Source(callee.Info().Span)
	f, ok := b.solver.Resolve(typeOfExpr(callee).Exact).(*solver.Function)
	if !ok {
		b.reportNotCallable(callee)
		return badExpr(span)
	}
	if len(args) != len(f.Sig.Formals) {
		b.errorf(span, "%s takes %s, not %d", name, explain.Plural(len(f.Sig.Formals), "argument"), len(args))
		return badExpr(span)
	}
	sub, m := b.solver.Accepts(f.Sig, typesOf(args))
	if sub == nil {
		at := args[m.Arg].Info().Span
		b.errorf(at, "wrong type for an argument of %s: %s", name, explain.Mismatch(b.solver, m, explain.Source(at))).
			Notes = []string{name + " is a " + solver.Describe(f)}
		return badExpr(span)
	}
	b.elab.passArguments(f.Sig, sub, args)
	return &Apply{valued(span, b.solver.Results(f.Sig, sub)...), callee, args}
}
