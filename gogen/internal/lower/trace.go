package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// A Tracing says whether a procedure reports its calls, and what tells it from others of its name.
type Tracing func(*sema.Proc) (place string, traced bool)

func (t Tracing) covers(p *sema.Proc) bool {
	if t == nil {
		return false
	}
	_, traced := t(p)
	return traced
}

// unplaced keeps the tracer's statements out of the positions in a run-time error.
var unplaced = ir.Origin{Unplaced: true}

// trace makes f, the Go of p, report its calls and results if p is traced. Doing so in the
// procedure itself catches every way in: tables, function values, other packages and Go.
func (b *body) trace(p *sema.Proc, f *ir.Func) {
	if !b.tracing.covers(p) {
		return
	}
	reporter := &ir.FuncType{Params: []ir.Expr{&ir.Unary{Op: "...", X: b.rt("Value")}}}
	enter, leave := &ir.Var{Name: "enter", Type: reporter, Made: true}, &ir.Var{Name: "leave", Type: reporter, Made: true}

	var outer []ir.Stmt
	var results []*ir.Var
	held := repsOf(p.Function.Results)
	for _, r := range held {
		result := b.temp("result", r).Var
		result.Changes, result.Shared = true, true
		results, outer = append(results, result), append(outer, &ir.Define{Origin: unplaced, Vars: []*ir.Var{result}})
	}
	inner := f.Body
	if len(results) == 0 {
		inner = append(inner, &ir.Return{Origin: unplaced})
	}
	// A procedure that calls itself last stays a loop, of which each iteration is a call.
	first := &inner
	if calls, _ := b.selfCallsIn(p, p.Function); calls != nil {
		first = &f.Body[len(f.Body)-1].(*ir.For).Body
	}
	*first = slices.Insert(*first, 0, b.report(enter, f.Params[len(p.Function.Tables):], repsOfVars(p.Function.Formals)))
	inner = ir.Rewrite(inner, func(s ir.Stmt) (stmts []ir.Stmt) {
		ret, ok := s.(*ir.Return)
		if !ok {
			return []ir.Stmt{s}
		}
		if len(results) > 0 {
			stmts = append(stmts, &ir.Assign{Origin: ret.Origin, Places: asExprs(results), Values: ret.Values})
		}
		return append(stmts, b.report(leave, results, held), &ir.Return{Origin: unplaced})
	})

	place, _ := b.tracing(p)
	args := []ir.Expr{ir.String(p.Name), ir.String(place), &ir.Func{Params: []*ir.Var{enter, leave}, Body: inner}}
	f.Body = append(outer, &ir.Do{Origin: unplaced, Call: &ir.Call{Func: b.rt("Trace"), Args: args}})
	if len(results) > 0 {
		f.Body = append(f.Body, &ir.Return{Origin: unplaced, Values: asExprs(results)})
	}
}

// report passes variables to one of the tracer's functions. A table stands for its type.
func (b *body) report(to *ir.Var, vars []*ir.Var, held []rep) ir.Stmt {
	call := &ir.Call{Func: to}
	for i, v := range vars {
		if held[i].table != nil {
			call.Args = append(call.Args, b.convert(dot(v, "Type"), typeObject, anyValue))
		} else {
			call.Args = append(call.Args, b.convert(v, held[i], anyValue))
		}
	}
	return &ir.Do{Origin: unplaced, Call: call}
}

// tracedPrimitive calls a primitive, which has no Go function of its own, through one that is traced.
func (b *body) tracedPrimitive(x *sema.Call) ir.Expr {
	p := x.Proc
	if b.standIns[p] == "" {
		b.standIns[p] = b.names.Helper(b.Module, "traced", "Primitive", len(b.standIns)+1)
		b.appendix = append(b.appendix, b.standIn(p, b.standIns[p])...)
	}
	return &ir.Call{Func: ir.Name{Name: b.standIns[p]}, Args: b.arguments(x), Span: x.Span}
}

func (m *module) standIn(p *sema.Proc, name string) []ir.Decl {
	call := &sema.Call{ExprInfo: sema.ExprInfo{Types: p.Function.Results}, Proc: p, Implied: true}
	for _, v := range p.Function.Formals {
		call.Args = append(call.Args, &sema.VarRef{ExprInfo: sema.ExprInfo{Types: []sema.Type{v.Type}}, Var: v})
	}
	wrapper := *p.Function
	wrapper.Body = &sema.Return{ExprInfo: sema.ExprInfo{Never: true}, Value: call}
	b := m.newBody(name)
	f := b.function(&wrapper, nil, nil)
	b.trace(p, f)
	return b.finish(&ir.FuncDecl{Origin: unplaced, Name: name, Func: f, Derived: true}, f)
}
