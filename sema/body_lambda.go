package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks function values. Their types are structural, and they take no tables: one that needs
// a table looks it up, or captures it.

// lambdaForm checks (lambda formals result body ...).
func (b *bodyChecker) lambdaForm(n *frontend.Node) Expr {
	if !b.arity(n, 2, -1, "(lambda ((formal <type>) ...) result body ...)") {
		return badExpr(n.Span)
	}
	formals, ok := b.readFormals(n.Items[1])
	for _, f := range formals {
		if f.isType {
			b.errorf(f.name.Span, "a lambda cannot take a type with a bound").Help = "take an object of the type, or a <type>"
			ok = false
		}
	}
	if !ok {
		return badExpr(n.Span)
	}
	sig := b.types().signature(formals, n.Items[2])
	leave := b.enterFrame("a lambda")
	f := b.declareFormals(sig, formals, false)
	f.Body = b.functionBody(n, "the lambda", sig, n.Items[3:])
	leave()
	return b.lambda(n.Span, sig, f)
}

func (b *bodyChecker) lambda(span frontend.Span, sig *solver.Signature, f *Function) Expr {
	for _, s := range sig.Results {
		if !s.Valid() {
			return badExpr(span)
		}
	}
	if !sig.Valid() {
		return badExpr(span)
	}
	exact := &solver.Function{Sig: sig}
	return &Lambda{valued(span, b.solver.ObjectsOf(exact)), b.elab.typeObject(span, exact), f, ""}
}

// functionForm checks (function name (type ...)).
func (b *bodyChecker) functionForm(n *frontend.Node) Expr {
	if len(n.Items) != 3 || n.Items[1].Kind != frontend.Name || n.Items[2].Kind != frontend.List {
		b.errorf(n.Span, "this function is malformed: it is written (function name (type ...))")
		return badExpr(n.Span)
	}
	if b.names().findMacro(n.Items[1]) != nil {
		b.errorf(n.Items[1].Span, "%s is a macro, which is no value", n.Items[1]).Help = "use it in a lambda"
		return badExpr(n.Span)
	}
	sig := b.types().signature(positionalFormals(n.Items[2], -1), nil)
	if !sig.Valid() {
		return badExpr(n.Span)
	}
	leave := b.enterFrame("a function")
	f := b.declareFormals(sig, nil, false)
	var args []Expr
	for _, v := range f.Formals {
		v.Name, v.Made = "", true
		args = append(args, ref(frontend.Span{}, v))
	}
	call := b.call(n.Span, n.Items[1], args)
	leave()
	if isInvalid(call) {
		return call
	}
	own := map[solver.Term]bool{}
	for _, formal := range sig.Formals {
		own[formal.Root], own[formal.Value] = true, true
	}
	for _, t := range knownTypes(call.Info().Types) {
		s := &solver.Spec{Is: t.Exact, Views: t.Views, Tied: !solver.IsFinal(t.Exact), Subdomains: t.Subdomains}
		// A type that the call makes up is another one at each call.
		if solver.Mentions(t.Exact, func(part solver.Term) bool { u, ok := part.(*solver.Unknown); return ok && !own[u] && u.Name == "" }) {
			s = &solver.Spec{Bound: t.Declared(), Subdomains: t.Subdomains}
			if u, ok := t.Exact.(*solver.Unknown); ok && !u.Spec.Mentions(func(part solver.Term) bool { u, ok := part.(*solver.Unknown); return ok && u.Name == "" }) {
				s = u.Spec
			}
		}
		sig.Results = append(sig.Results, s)
	}
	f.Results, f.Body = call.Info().Types, &Return{never(n.Span), call}
	return b.nameFunction(b.lambda(n.Span, sig, f), call)
}

// nameFunction makes a procedure that is taken at constant types one value, wherever that is written.
func (b *bodyChecker) nameFunction(value, call Expr) Expr {
	x, ok := value.(*Lambda)
	if !ok {
		return value
	}
	exact := x.Types[0].known.Exact.(*solver.Function)
	if _, parts := b.solver.FunctionText(exact); slices.ContainsFunc(parts, func(t solver.Term) bool { return solver.Mentions(t, solver.IsUnknown) }) {
		return x
	}
	switch call := call.(type) {
	case *Call:
		x.Names = call.Proc.Name
		if call.Proc.Primitive == "" {
			x.Names = call.Proc.Module.Path + "." + x.Names + " " + call.Proc.formals.String()
		}
	case *SlotCall:
		x.Names = call.Member.Owner.String() + "::" + call.Member.Key
	default:
		return x
	}
	key := x.Names + " " + solver.Describe(exact)
	if known := b.functions[key]; known == nil || !b.solver.Same(known.Type.Exact, exact) {
		b.functions[key] = &solver.Unknown{Name: explain.Source(x.Span), Type: new(x.Types[0].known)}
	}
	x.Types[0].known.Value = b.functions[key]
	return x
}
