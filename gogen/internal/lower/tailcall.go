package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// selfCalls is the loop that a procedure's calls of itself in tail position become.
type selfCalls struct {
	proc   *sema.Proc
	loop   *ir.For
	params []ir.Expr // what each call assigns
	// In a specialisation that makes a list, hole points to the link that the rest goes in, and depth counts the links.
	hole, depth *ir.Var
}

// isSelf reports whether a call goes to the very function that is being lowered for p.
func (b *body) isSelf(p *sema.Proc, call *sema.Call) bool {
	return call.Proc == p && b.callee(call) == b.fast
}

// selfCallsIn returns the calls of itself that f makes in tail position, or under new where that can be a loop.
func (b *body) selfCallsIn(p *sema.Proc, f *sema.Function) (calls []*sema.Call, links bool) {
	var visit func(sema.Expr) bool
	visit = func(x sema.Expr) bool {
		if try, ok := x.(*sema.Try); ok {
			sema.Inspect(try.Handler, visit)
			return false
		}
		ret, ok := x.(*sema.Return)
		if !ok {
			return true
		}
		if call, ok := ret.Value.(*sema.Call); ok && b.isSelf(p, call) {
			calls = append(calls, call)
		} else if object, ok := ret.Value.(*sema.New); ok && b.fast != nil && b.fast.LinkOf(object) >= 0 {
			calls, links = append(calls, object.Values[b.fast.LinkOf(object)].(*sema.Call)), true
		}
		return true
	}
	sema.Inspect(f.Body, visit)
	return calls, links
}

// isConstant reports whether every call passes the variable on as it is.
func isConstant(f *sema.Function, v *sema.Var, calls []*sema.Call) bool {
	return !v.Assigned && !slices.ContainsFunc(calls, func(call *sema.Call) bool {
		passes := func(x sema.Expr) bool { read, ok := x.(*sema.VarRef); return ok && read.Var == v }
		if i := slices.Index(f.Formals, v); i >= 0 {
			return !passes(call.Args[i])
		}
		return len(call.Tables) != len(f.Tables) || !passes(call.Tables[slices.Index(f.Tables, v)])
	})
}

// procedure lowers f, which is p's function or a specialisation of it.
func (b *body) procedure(p *sema.Proc, f *sema.Function) *ir.Func {
	fr := frame{results: repsOf(f.Results)}
	if b.fast != nil && b.fast.Spares {
		fr.spares = sparesVar()
	}
	var lowered *ir.Func
	if calls, links := b.selfCallsIn(p, f); calls == nil {
		lowered = b.functionIn(fr, f, nil)
	} else {
		fr.self = &selfCalls{proc: p, loop: &ir.For{Origin: at(p.Span)}}
		if links {
			fr.self.hole, fr.self.depth = &ir.Var{Name: "link", Made: true, Changes: true}, &ir.Var{Name: "depth", Made: true, Changes: true}
		}
		lowered = b.tailLoop(fr, f, calls)
	}
	if fr.spares != nil {
		lowered.Params = append(lowered.Params, fr.spares)
	}
	return lowered
}

func (b *body) tailLoop(fr frame, f *sema.Function, calls []*sema.Call) *ir.Func {
	self := fr.self
	lowered := &ir.Func{Results: b.goTypes(fr.results)}
	lowered.Body = b.inFrame(fr, func() {
		var changing []*sema.Var
		for _, v := range slices.Concat(f.Tables, f.Formals) {
			param := b.local(v).Var
			lowered.Params, self.params = append(lowered.Params, param), append(self.params, param)
			if isConstant(f, v, calls) {
				b.companions(v)
			} else {
				changing = append(changing, v)
			}
		}
		self.loop.Body = b.block(func() {
			for _, v := range changing {
				// A function value keeps the variable of the iteration that made it.
				if param := b.local(v); v.Captured {
					own := b.hold(v, param.rep)
					own.Name, own.Made = "this-"+v.Name, true
					b.define(self.proc.Span, own.Var, param.Var)
				}
			}
			b.companions(changing...)
			b.into(f.Body, discard)
			if len(fr.results) == 0 {
				b.emit(&ir.Return{Origin: at(self.proc.Span)})
			}
		})
		b.emit(self.loop)
		if self.hole != nil {
			b.out = b.linking(self, b.out)
		}
	})
	return lowered
}

// goRound starts the procedure again with the given tables and arguments.
func (b *body) goRound(x *sema.Call, values []ir.Expr) {
	origin := at(x.Span)
	b.emit(&ir.Assign{Origin: origin, Places: slices.Clone(b.self.params), Values: values})
	b.emit(&ir.Branch{Origin: origin, Continue: true, Loop: b.self.loop})
}
