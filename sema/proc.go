package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) checkProc(p *Proc) {
	if !p.bodyState.begin() {
		return
	}
	defer p.bodyState.finish()
	formals, _ := e.silent().readFormals(p.formals)
	e.inFunction(&p.uses).checkTwice(func(e *env) Expr {
		p.Function = e.declareFormals(p.sig, formals, true)
		switch {
		case !e.checksBodyOf(p):
		case p.goTarget != nil:
			p.Function.Body = e.goCall(p)
		case p.Primitive == "":
			p.Function.Body = e.functionBody(p.Form, p.Name, p.sig, p.body)
		}
		return nil
	})
}

// declareFormals brings a signature's formals into scope. names may be nil. With tables, the
// function takes one for each formal that may have any restriction of a declared type.
func (e *env) declareFormals(sig *signature, names []formalSyntax, withTables bool) *Function {
	f := new(Function)
	for i, formal := range sig.formals {
		name := &frontend.Node{Kind: frontend.Name, Text: formal.name}
		if names != nil {
			name = names[i].name
		}
		var table Type
		if withTables && formal.root != nil && formal.spec.bound.HasTable() {
			table = tableType(formal.root, view{root: formal.spec.bound, given: true})
		}
		if table.valid() && !formal.isType {
			f.Tables = append(f.Tables, e.declareMade(table.table.Name, table))
		}
		v := e.declare(name, formal.typ, false)
		if v.v.Assigned && formal.spec.subdomains != nil {
			v.declared = &spec{is: v.typ.exact, views: v.typ.views, subdomains: formal.spec.subdomains}
		}
		if formal.isType {
			v.fixed = "it is a type that the signature depends on"
			if table.valid() {
				v.v.Type = table
			}
		}
		f.Formals = append(f.Formals, v.v)
	}
	e.noteFormals(names)
	for _, s := range sig.results {
		f.Results = append(f.Results, e.instance(s, ""))
	}
	return f
}

// functionBody checks the body of a procedure or lambda, in the current frame.
func (e *env) functionBody(form *frontend.Node, name string, sig *signature, body []*frontend.Node) Expr {
	e.frame.result = mode{finish: e.returning(name, sig), results: len(sig.results), inTail: true}
	if len(body) == 0 && len(sig.results) > 0 {
		if sig.results[0].valid() {
			e.errorf(form.Span, "%s has no body to give its result", name)
		}
		return bad(form.Span)
	}
	return e.sequence(form.Span, body, e.frame.result)
}

// returning returns the way to make a value the result of a function.
func (e *env) returning(name string, sig *signature) func(Expr) Expr {
	return func(x Expr) Expr {
		span := x.Info().Span
		if len(sig.results) == 0 {
			// A call in tail position is marked as one. Any other value is dropped.
			if _, isCall := x.(*Call); isCall && len(x.Info().Types) == 0 {
				return &Return{never(span), x}
			}
			return x
		}
		return returnOf(name, e.requireAll(x, sig.results, func(i int) string {
			if len(sig.results) == 1 {
				return "the result of " + name
			}
			return fmt.Sprintf("result %d of %s", i+1, name)
		}, name+" returns "+plural(len(sig.results), "value")))
	}
}

// returnOf returns x. If that is an and or an or that ends in a call of the procedure itself, it
// becomes choices, so that the call is in tail position.
func returnOf(name string, x Expr) Expr {
	span := x.Info().Span
	if x.Info().Never {
		return x
	}
	if _, isCall := x.(*Call); isCall || !endsInCallOf(name, x) {
		return &Return{never(span), x}
	}
	switch x := x.(type) {
	case *If:
		return &If{never(span), x.Cond, returnOf(name, x.Then), returnOf(name, x.Else)}
	case *Block:
		last := len(x.Exprs) - 1
		return block(span, append(x.Exprs[:last], returnOf(name, x.Exprs[last]))...)
	}
	all := x.(*Logical)
	last := len(all.Exprs) - 1
	if last == 0 {
		return returnOf(name, all.Exprs[0])
	}
	var decided Expr = &Logical{all.ExprInfo, all.IsAnd, all.Exprs[:last]}
	if all.IsAnd {
		decided = &Intrinsic{all.ExprInfo, OpNot, []Expr{decided}}
	}
	answer := &Return{never(span), &Literal{all.ExprInfo, fmt.Sprint(!all.IsAnd)}}
	return &If{never(span), decided, answer, returnOf(name, all.Exprs[last])}
}

func endsInCallOf(name string, x Expr) bool {
	switch x := x.(type) {
	case *Call:
		return x.Proc.Name == name && x.Proc.Primitive == ""
	case *Logical:
		return endsInCallOf(name, x.Exprs[len(x.Exprs)-1])
	case *Block:
		return endsInCallOf(name, x.Exprs[len(x.Exprs)-1])
	case *If:
		return x.Else != nil && (endsInCallOf(name, x.Then) || endsInCallOf(name, x.Else))
	}
	return false
}

// enterFrame starts a function inside the current one.
func (e *env) enterFrame(name string) (leave func()) {
	scope, operands := e.enter(), e.operands
	e.frame, e.operands = &frame{outer: e.frame, name: name}, nil
	return func() {
		e.leave(scope)
		e.frame, e.operands = e.frame.outer, operands
	}
}

func (e *env) lambdaForm(n *frontend.Node) Expr {
	if !e.arity(n, 2, -1, "(lambda ((formal <type>) ...) result body ...)") {
		return bad(n.Span)
	}
	formals, ok := e.readFormals(n.Items[1])
	for _, f := range formals {
		if f.isType {
			e.errorf(f.name.Span, "a lambda cannot take a type with a bound").Help = "take an object of the type, or a <type>"
			ok = false
		}
	}
	if !ok {
		return bad(n.Span)
	}
	sig := e.signature(formals, n.Items[2])
	leave := e.enterFrame("a lambda")
	f := e.declareFormals(sig, formals, false)
	f.Body = e.functionBody(n, "the lambda", sig, n.Items[3:])
	leave()
	return e.lambda(n.Span, sig, f)
}

func (e *env) lambda(span frontend.Span, sig *signature, f *Function) Expr {
	for _, s := range sig.results {
		if !s.valid() {
			return bad(span)
		}
	}
	if !sig.valid() {
		return bad(span)
	}
	exact := &function{sig}
	return &Lambda{valued(span, e.objectsOf(exact)), e.typeObject(span, exact), f, ""}
}

// functionForm checks (function name (type ...)).
func (e *env) functionForm(n *frontend.Node) Expr {
	if len(n.Items) != 3 || n.Items[1].Kind != frontend.Name || n.Items[2].Kind != frontend.List {
		e.errorf(n.Span, "this function is malformed: it is written (function name (type ...))")
		return bad(n.Span)
	}
	if e.findMacro(n.Items[1]) != nil {
		e.errorf(n.Items[1].Span, "%s is a macro, which is no value", n.Items[1]).Help = "use it in a lambda"
		return bad(n.Span)
	}
	sig := e.signature(positionalFormals(n.Items[2], -1), nil)
	if !sig.valid() {
		return bad(n.Span)
	}
	leave := e.enterFrame("a function")
	f := e.declareFormals(sig, nil, false)
	var args []Expr
	for _, v := range f.Formals {
		v.Name, v.Made = "", true
		args = append(args, ref(frontend.Span{}, v))
	}
	call := e.call(n.Span, n.Items[1], args)
	leave()
	if isBad(call) {
		return call
	}
	own := map[term]bool{}
	for _, formal := range sig.formals {
		own[formal.root], own[formal.value] = true, true
	}
	for _, t := range call.Info().Types {
		s := &spec{is: t.exact, views: t.views, tied: !isClosed(t.exact), subdomains: t.subdomains}
		// A type that the call makes up is another one at each call.
		if mentions(t.exact, func(part term) bool { u, ok := part.(*unknown); return ok && !own[u] && u.name == "" }) {
			s = &spec{bound: t.Decl(), subdomains: t.subdomains}
			if u, ok := t.exact.(*unknown); ok && !u.spec.mentions(func(part term) bool { u, ok := part.(*unknown); return ok && u.name == "" }) {
				s = u.spec
			}
		}
		sig.results = append(sig.results, s)
	}
	f.Results, f.Body = call.Info().Types, &Return{never(n.Span), call}
	return e.nameFunction(e.lambda(n.Span, sig, f), call)
}

// nameFunction makes a procedure that is taken at constant types one value, wherever that is written.
func (e *env) nameFunction(value, call Expr) Expr {
	x, ok := value.(*Lambda)
	if !ok {
		return value
	}
	exact := x.Types[0].exact.(*function)
	if _, parts := e.functionText(exact); slices.ContainsFunc(parts, func(t term) bool { return mentions(t, isUnknown) }) {
		return x
	}
	switch call := call.(type) {
	case *Call:
		if x.Names = call.Proc.Name; call.Proc.Primitive == "" {
			x.Names = call.Proc.Module.Path + "." + x.Names + " " + call.Proc.formals.String()
		}
	case *SlotCall:
		x.Names = call.Member.Owner.String() + "::" + call.Member.Key
	default:
		return x
	}
	key := x.Names + " " + describe(exact)
	if known := e.functions[key]; known == nil || !e.same(known.typ.exact, exact) {
		e.functions[key] = &unknown{name: sourceText(x.Span), typ: new(x.Types[0])}
	}
	x.Types[0].value = e.functions[key]
	return x
}
