package sema

import (
	"fmt"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A procedure's body is checked in a mode that makes each value in tail position a Return. So every
// branch of an if is held to the result type separately, and a tail call is a Return of a Call.

// checkProc checks the body of a procedure, unless that has begun.
func (cc codeChecker) checkProc(p *Proc) {
	if !p.bodyState.begin() {
		return
	}
	defer p.bodyState.finish()
	formals, _ := cc.silent().readFormals(p.formals)
	cc.inCode(&p.uses).checkCode(func(b *bodyChecker) Expr {
		p.Function = b.declareFormals(p.sig, formals, true)
		switch {
		case !b.checksBodyOf(p):
		case p.goTarget != nil:
			p.Function.Body = goBinder{b.context, b.elab}.goCall(p)
		case p.Primitive == "":
			p.Function.Body = b.functionBody(p.Form, p.Name, p.sig, p.body)
		}
		return nil
	})
}

// declareFormals brings a signature's formals into scope. names may be nil. With tables, the
// function takes one for each formal that may have any restriction of a declared type.
func (b *bodyChecker) declareFormals(sig *solver.Signature, names []formalSyntax, withTables bool) *Function {
	f := new(Function)
	for i, formal := range sig.Formals {
		name := &frontend.Node{Kind: frontend.Name, Text: formal.Name}
		if names != nil {
			name = names[i].name
		}
		var table solver.Type
		if withTables && formal.Root != nil && formal.Spec.Bound.HasTable() {
			table = solver.TableType(formal.Root, solver.View{Root: formal.Spec.Bound, Passed: true})
		}
		if table.Valid() && !formal.IsType {
			f.Tables = append(f.Tables, b.declareTemporary(table.Table.Name, table))
		}
		v := b.declare(name, formal.Type, false)
		if v.v.Assigned && formal.Spec.Subdomains != nil {
			v.declared = &solver.Spec{Is: v.typ.Exact, Views: v.typ.Views, Subdomains: formal.Spec.Subdomains}
		}
		if formal.IsType {
			v.fixed = "it is a type that the signature depends on"
			if table.Valid() {
				v.v.Type = Type{table}
			}
		}
		f.Formals = append(f.Formals, v.v)
	}
	noteFormals(b.context, names)
	for _, s := range sig.Results {
		f.Results = append(f.Results, Type{b.solver.Instance(s, "")})
	}
	return f
}

// functionBody checks the body of a procedure or lambda, in the current frame.
func (b *bodyChecker) functionBody(form *frontend.Node, name string, sig *solver.Signature, body []*frontend.Node) Expr {
	b.frame.result = mode{finish: b.returning(name, sig), results: len(sig.Results), inTail: true}
	if len(body) == 0 && len(sig.Results) > 0 {
		if sig.Results[0].Valid() {
			b.errorf(form.Span, "%s has no body to give its result", name)
		}
		return badExpr(form.Span)
	}
	return b.sequence(form.Span, body, b.frame.result)
}

// returning returns the way to make a value the result of a function.
func (b *bodyChecker) returning(name string, sig *solver.Signature) func(Expr) Expr {
	return func(x Expr) Expr {
		span := x.Info().Span
		if len(sig.Results) == 0 {
			// A call in tail position is marked as one. Any other value is dropped.
			if _, isCall := x.(*Call); isCall && len(x.Info().Types) == 0 {
				return &Return{never(span), x}
			}
			return x
		}
		return returnOf(name, b.requireAll(x, sig.Results, func(i int) string {
			if len(sig.Results) == 1 {
				return "the result of " + name
			}
			return fmt.Sprintf("result %d of %s", i+1, name)
		}, name+" returns "+explain.Plural(len(sig.Results), "value")))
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

// endsInCallOf reports whether the last thing that x may evaluate is a call of a procedure with that name.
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
