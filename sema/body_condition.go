package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A when: and a subdomain's predicate are ordinary code, which the run time evaluates. The checker also
// translates a condition into a solver.Formula, to decide it for the types that it knows, and keeps the
// facts that it shows, for the code in the extension's table.

// checkCondition checks the when: of an extension.
func (cc codeChecker) checkCondition(x *Decl) {
	if x.declared.syntax.condition == nil || !x.condition.state.begin() {
		return
	}
	in := cc.inTableOf(x)
	in.checkCode(func(b *bodyChecker) Expr {
		x.Condition = b.test(x.declared.syntax.condition)
		b.assume(x.Condition, true)
		x.condition.assumed = b.solver.Facts()
		return nil
	})
	x.broken = x.broken || isInvalid(x.Condition)
	x.condition.formula = formulaOf(x.Condition)
	x.condition.state.finish()
}

// formulaOf translates a checked test into the solver's logic.
func formulaOf(test Expr) solver.Formula {
	computed := solver.Computed(func(s *solver.Solver, sub solver.Substitution) solver.Verdict {
		return newFolder(s, sub).verdict(test)
	})
	switch x := test.(type) {
	case *Logical:
		if x.IsAnd {
			return solver.And(mapped(x.Exprs, formulaOf))
		}
		return solver.Or(mapped(x.Exprs, formulaOf))
	case *Intrinsic:
		switch x.Op {
		case OpNot:
			return solver.Not{Formula: formulaOf(x.Args[0])}
		case OpRestricts:
			return solver.Restricts{Type: typeOfExpr(x.Args[0]).Value, Bound: typeOfExpr(x.Args[1]).Value}
		}
	case *Call:
		if isEquality(x.Proc) {
			return solver.Equal{Left: typeOfExpr(x.Args[0]), Right: typeOfExpr(x.Args[1]), ByIdentity: x.Proc.tableEntry() == primitive.Eq, Otherwise: computed}
		}
	}
	return computed
}

func isEquality(p *Proc) bool {
	entry := p.tableEntry()
	return entry == primitive.IntEqual || entry == primitive.Equal || entry == primitive.Eq
}

// checkSubdomain makes the procedure that tests for s: its bases first, then its own predicate.
func (cc codeChecker) checkSubdomain(s *Subdomain) {
	p := s.Test
	if !cc.declarations().subdomainSpec(s).Valid() || !p.bodyState.begin() {
		return
	}
	defer p.bodyState.finish()
	var names []formalSyntax
	if s.solved.HasPredicate {
		list := s.Form.Items[3]
		if list.Kind != frontend.List || len(list.Items) != 1 || list.Items[0].Kind != frontend.Name {
			cc.topLevel().errorf(list.Span, "expected one variable in parentheses, for the predicate to test")
			return
		}
		names = []formalSyntax{{name: list.Items[0]}}
	}
	cc.inCode(&p.uses).checkCode(func(b *bodyChecker) Expr {
		p.Function = b.declareFormals(p.sig, names, true)
		var tests []Expr
		for _, base := range s.base.Subdomains {
			tests = append(tests, b.elab.memberTest(ref(s.Span, p.Function.Formals[0]), subdomainOf(base)))
		}
		if s.solved.HasPredicate {
			b.scope[len(b.scope)-1].typ.Subdomains = s.base.Subdomains
			s.predicate = b.test(s.Form.Items[4])
			tests = append(tests, s.predicate)
		}
		p.Function.Body = &Return{never(s.Span), b.elab.all(s.Span, tests...)}
		return nil
	})
}

// learnFromCall notes what a call of the prelude shows when its result is true.
func (b *bodyChecker) learnFromCall(call Expr) {
	switch x := call.(type) {
	case *Intrinsic:
		if x.Op != OpRestricts {
			return
		}
		if t, bound := typeOfExpr(x.Args[0]).Denotes, typeOfExpr(x.Args[1]).Denotes; t != nil && bound != nil {
			if d, ok := b.solver.Resolve(bound.Exact).(solver.Named); ok {
				b.learned[x] = []solver.Fact{{Of: t.Exact, Spec: solver.BoundSpec(d.Head)}}
			}
		}
	case *Call:
		if isEquality(x.Proc) {
			b.learnEquality(x, typeOfExpr(x.Args[0]).Value, typeOfExpr(x.Args[1]).Value)
		}
	}
}

// learnEquality notes that two parameters of a type are equal when its condition compares them.
func (b *bodyChecker) learnEquality(test Expr, left, right solver.Term) {
	if _, ok := solver.Bare(left).(*solver.Projection); !ok {
		left, right = right, left
	}
	p, ok := solver.Bare(left).(*solver.Projection)
	if !ok || right == nil || b.decl == nil || b.inInitial || b.solver.Same(left, right) || !b.solver.Same(p.Of, b.decl.nominal.Self) {
		return
	}
	s := &solver.Spec{Bound: p.Param.Owner, Args: make([]*solver.Spec, len(p.Param.Owner.Params))}
	s.Args[p.Param.Index] = &solver.Spec{Is: right}
	b.learned[test] = []solver.Fact{{Of: p.Of, Spec: s}}
}
