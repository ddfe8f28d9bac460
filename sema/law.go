package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) checkLaw(law *Law) {
	formals, ok := e.readFormals(law.Form.Items[2])
	if !ok {
		return
	}
	sig := e.signature(formals, nil)
	integer := named{e.builtin(IntegerType)}
	isCount := func(f *formal) bool { return !f.isType && f.spec.is == term(integer) }
	if !sig.valid() {
		return
	}
	if len(formals) == 0 {
		e.errorf(law.Form.Items[2].Span, "a law needs a formal: it says something of every object of a type")
		return
	}
	subject := sig.formals[max(0, slices.IndexFunc(sig.formals, func(f *formal) bool { return !isCount(f) }))]
	for i, f := range sig.formals {
		if f.isType || f.typ.is(FunctionType) {
			e.errorf(formals[i].name.Span, "a law is tried on sample objects, so it cannot take a type or a function")
			return
		}
		isSubject := e.same(f.typ.exact, subject.typ.exact)
		if !isSubject && !isCount(f) {
			e.errorf(formals[i].name.Span, "the formals of a law must share one exact type, or be integers").
				Help = "write them together, as in (x y z <Ring>)"
			return
		}
		law.Counts = append(law.Counts, !isSubject)
	}
	law.Bound = subject.typ.Decl()
	if i := slices.IndexFunc(e.laws, func(other *Law) bool { return other.Name == law.Name && other.Bound == law.Bound }); e.laws[i] != law {
		e.alreadyDefined(law.Form.Items[1], "the law "+law.Name+" of "+law.Bound.String(), e.laws[i].Span)
	}
	e.inFunction(&e.tableUses).checkTwice(func(e *env) Expr {
		e.frame.name = "a law"
		law.Check = e.lawCheck(law, sig, formals, subject)
		return nil
	})
}

// lawCheck makes the function that tries a law. It is given any restriction of the law's bound, and
// does nothing for one that misses the rest of its pattern.
func (e *env) lawCheck(law *Law, sig *signature, formals []formalSyntax, subject *formal) *Function {
	span := law.Span
	var table *Var
	if subject.root == nil && law.Bound.HasTable() {
		table = e.declareMade(law.Bound.Name, tableType(subject.typ.exact, view{root: law.Bound}))
	}
	f := e.declareFormals(sig, formals, true)
	if table != nil {
		f.Tables = []*Var{table}
	}
	f.Body = e.assertion(law.Form.Items[3], f.Formals)

	// The guard looks at an object afresh, since the signature claims what it is there to test.
	guard := e.inFunction(e.uses)
	loose := Type{exact: &unknown{spec: &spec{bound: law.Bound}}, views: []view{{root: law.Bound}}}
	object := f.Formals[slices.Index(sig.formals, subject)]
	guard.push(&variable{typ: loose, via: func(span frontend.Span) Expr { return &VarRef{valued(span, loose), object} }})
	want := *subject.spec
	if want.subdomains = nil; subject.root != nil {
		want = *guard.substSpec(&want, substitution{subject.root: loose})
	}
	var applies Expr
	if !law.Bound.frozen {
		applies, _ = guard.typeTest(span, loose, &want)
	}
	for i, v := range f.Formals {
		for _, s := range sig.formals[i].spec.subdomains {
			applies = e.all(span, applies, e.memberTest(ref(span, v), s))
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

func (e *env) checkTest(test *Test) {
	e.inFunction(nil).checkTwice(func(e *env) Expr {
		test.Body = &Function{Body: e.functionBody(test.Form, "the test", new(signature), test.Form.Items[2:])}
		return nil
	})
}

func (e *env) checkLawsForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, 1, "(check-laws vector)") {
		return bad(n.Span)
	}
	x := e.value(n.Items[1])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	if e.uses != nil {
		e.uses.lawCheck = n
	}
	return &Intrinsic{valued(n.Span), OpCheckLaws, []Expr{e.require(x, boundSpec(e.builtin(VectorType)), "the samples of check-laws")}}
}

// refuseEarlyLawChecks reports a check-laws that would run before the module's laws are recorded, and so pass them over.
func (e *env) refuseEarlyLawChecks() {
	if len(e.laws) == 0 {
		return
	}
	seen := map[Definition]bool{}
	for _, g := range e.globals {
		e.eachUsed(&uses{globals: []*Global{g}}, seen, func(def Definition) {
			if form := usesOf(def).lawCheck; form != nil {
				e.errorf(form.Span, "check-laws cannot be used to compute %s: the module's laws are not in force until its constants and variables are set", g.Name).
					Help = "check the laws in main or in a deftest"
			}
		})
	}
}
