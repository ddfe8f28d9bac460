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
		isSubject := !f.isType && e.same(f.typ.exact, subject.typ.exact)
		if !isSubject && !isCount(f) {
			e.errorf(formals[i].name.Span, "the formals of a law must share one exact type, or be integers").
				Help = "write them together, as in (x y z <Ring>)"
			return
		}
		law.Counts = append(law.Counts, !isSubject)
	}
	law.Bound = subject.typ.Decl()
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
	f.Body = e.expr(law.Form.Items[3], mode{finish: e.asserting})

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

func (e *env) assertForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, 1, "(assert test)") {
		return bad(n.Span)
	}
	x := e.expr(n.Items[1], mode{finish: e.asserting})
	return block(n.Span, x, noValues(n.Span))
}

// asserting returns code that stops unless test holds, with the values that it compared.
func (e *env) asserting(test Expr) Expr {
	span := test.Info().Span
	test = e.requireAll(test, []*spec{boundSpec(e.builtin(BooleanType))}, func(int) string { return "an assertion" }, "an assertion needs one")
	if isBad(test) {
		return noValues(span)
	}
	if all, ok := test.(*Logical); ok && all.IsAnd {
		var steps []Expr
		for _, part := range all.Exprs {
			steps = append(steps, mode{finish: e.asserting}.apply(part))
		}
		return block(span, steps...)
	}
	text := func(s string) Expr { return e.literal(span, StringType, s) }
	parts := []Expr{text("assertion failed: " + oneLine(span))}
	var steps []Expr
	args := argumentsOf(test)
	for i, arg := range args {
		if _, isLiteral := plain(arg).(*Literal); isLiteral || typeOfExpr(arg).table != nil {
			continue
		}
		// Each operand gets a name, in order, so that the message can show it.
		saved, ok := arg.(*Save)
		if !ok {
			saved = &Save{Var: &Var{Name: "operand", Type: typeOfExpr(arg), Made: true}, X: arg}
		}
		steps, args[i] = append(steps, bind(saved.Var, saved.X)), ref(arg.Info().Span, saved.Var)
		parts = append(parts, text("\n  "+oneLine(arg.Info().Span)+" is "), args[i])
	}
	message := parts[0]
	if len(parts) > 1 {
		message = &Intrinsic{valued(span, e.scalar(StringType)), OpConcat, parts}
	}
	failure := &If{valued(span), e.not(test), &Intrinsic{never(span), OpError, []Expr{message}}, nil}
	return block(span, append(steps, failure)...)
}

// argumentsOf returns the operands of the call that decides a test, to be changed in place.
func argumentsOf(test Expr) []Expr {
	var args []Expr
	switch x := test.(type) {
	case *Call:
		args = x.Args
	case *SlotCall:
		args = x.Args
	case *Intrinsic:
		if x.Op == OpNot {
			return argumentsOf(x.Args[0])
		}
	}
	// A table among them has effects of its own, which must keep their place.
	if slices.ContainsFunc(args, func(x Expr) bool { return typeOfExpr(x).table != nil && !isCheap(x) }) {
		return nil
	}
	return args
}

// oneLine returns the form at span as it would be printed, so that its layout does not matter.
func oneLine(span frontend.Span) string {
	text := span.Source.Text[span.Start:span.End]
	if file, errors := frontend.Parse("", []byte(text)); len(errors) == 0 && len(file.Forms) == 1 {
		return file.Forms[0].String()
	}
	return text
}

func (e *env) checkLawsForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, 1, "(check-laws vector)") {
		return bad(n.Span)
	}
	x := e.value(n.Items[1])
	if unusable := unusableOperands(n.Span, x); unusable != nil {
		return unusable
	}
	return &Intrinsic{valued(n.Span), OpCheckLaws, []Expr{e.require(x, boundSpec(e.builtin(VectorType)), "the samples of check-laws")}}
}
