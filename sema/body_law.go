package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A law becomes a function that asserts its property of sample objects. check-laws calls it for each view
// that a type has of the law's bound.

// checkLaw checks a deflaw. Its formals share one exact type, except for integers that count.
func (cc codeChecker) checkLaw(law *Law) {
	formals, ok := cc.readFormals(law.Form.Items[2])
	if !ok {
		return
	}
	sig := cc.types().signature(formals, nil)
	integer := solver.Named{Head: cc.builtin(IntegerType).nominal}
	isCount := func(f *solver.Formal) bool { return !f.IsType && f.Spec.Is == solver.Term(integer) }
	if !sig.Valid() {
		return
	}
	if len(formals) == 0 {
		cc.errorf(law.Form.Items[2].Span, "a law needs a formal: it says something of every object of a type")
		return
	}
	subject := sig.Formals[max(0, slices.IndexFunc(sig.Formals, func(f *solver.Formal) bool { return !isCount(f) }))]
	for i, f := range sig.Formals {
		if f.IsType || f.Type.Is(FunctionType) {
			cc.errorf(formals[i].name.Span, "a law is tried on sample objects, so it cannot take a type or a function")
			return
		}
		isSubject := cc.solver.Same(f.Type.Exact, subject.Type.Exact)
		if !isSubject && !isCount(f) {
			cc.errorf(formals[i].name.Span, "the formals of a law must share one exact type, or be integers").
				Help = "write them together, as in (x y z <Ring>)"
			return
		}
		law.Counts = append(law.Counts, !isSubject)
	}
	law.Bound = declOf(subject.Type.Declared())
	if i := slices.IndexFunc(cc.laws, func(other *Law) bool { return other.Name == law.Name && other.Bound == law.Bound }); cc.laws[i] != law {
		cc.alreadyDefined(law.Form.Items[1], "the law "+law.Name+" of "+law.Bound.String(), cc.laws[i].Span)
	}
	cc.inCode(&cc.tableUses).checkCode(func(b *bodyChecker) Expr {
		b.frame.name = "a law"
		law.Check = b.lawCheck(law, sig, formals, subject)
		return nil
	})
}

// lawCheck makes the function that tries a law. It is given any restriction of the law's bound, and
// does nothing for one that misses the rest of its pattern.
func (b *bodyChecker) lawCheck(law *Law, sig *solver.Signature, formals []formalSyntax, subject *solver.Formal) *Function {
	span := law.Span
	var table *Var
	if subject.Root == nil && law.Bound.HasTable() {
		table = b.declareTemporary(law.Bound.Name, solver.TableType(subject.Type.Exact, solver.View{Root: law.Bound.nominal}))
	}
	f := b.declareFormals(sig, formals, true)
	if table != nil {
		f.Tables = []*Var{table}
	}
	f.Body = b.assertion(law.Form.Items[3], f.Formals)

	// The guard takes an object as of an unknown type, since the signature claims what it is there to test.
	guard := newElaborator(b.inCode(b.uses))
	loose := solver.Type{Exact: &solver.Unknown{Spec: &solver.Spec{Bound: law.Bound.nominal}}, Views: []solver.View{{Root: law.Bound.nominal}}}
	object := f.Formals[slices.Index(sig.Formals, subject)]
	guard.push(&variable{typ: loose, via: func(span frontend.Span) Expr { return &VarRef{valued(span, loose), object} }})
	want := *subject.Spec
	want.Subdomains = nil
	if subject.Root != nil {
		want = *guard.solver.SubstSpec(&want, solver.Substitution{subject.Root: loose})
	}
	var applies Expr
	if !law.Bound.nominal.Frozen {
		applies, _ = guard.typeTest(span, loose, &want)
	}
	for i, v := range f.Formals {
		for _, s := range sig.Formals[i].Spec.Subdomains {
			applies = b.elab.all(span, applies, b.elab.memberTest(ref(span, v), subdomainOf(s)))
		}
	}
	if applies != nil {
		// The tables that the body looks up can be had only once the guard has passed.
		var steps []Expr
		for _, v := range slices.Concat(f.Tables, f.Formals) {
			for _, companion := range v.Companions {
				steps = append(steps, companion)
			}
			v.Companions = nil
		}
		f.Body = &If{valued(span), applies, block(span, append(steps, f.Body)...), nil}
	}
	return f
}

func (cc codeChecker) checkTest(test *Test) {
	cc.inCode(nil).checkCode(func(b *bodyChecker) Expr {
		test.Body = &Function{Body: b.functionBody(test.Form, "the test", new(solver.Signature), test.Form.Items[2:])}
		return nil
	})
}

func (b *bodyChecker) checkLawsForm(n *frontend.Node) Expr {
	if !b.arity(n, 1, 1, "(check-laws vector)") {
		return badExpr(n.Span)
	}
	x := b.value(n.Items[1])
	if unusable := shortCircuited(n.Span, x); unusable != nil {
		return unusable
	}
	if b.uses != nil {
		b.uses.lawCheck = n
	}
	return &Intrinsic{valued(n.Span), OpCheckLaws, []Expr{b.elab.require(x, solver.BoundSpec(b.builtin(VectorType).nominal), "the samples of check-laws")}}
}
