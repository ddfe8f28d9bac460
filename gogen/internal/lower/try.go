package lower

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/sema"
)

// throughTemps runs store with a destination that a function literal can assign, and then sends the
// values on to d.
func (b *body) throughTemps(x sema.Expr, d destination, store func(destination)) {
	span := x.Info().Span
	if x.Info().Never || len(d.reps) == 0 {
		store(discard)
		return
	}
	if d.kind == defined {
		store(b.forBranches(d, span))
		return
	}
	var temps []local
	for _, r := range d.reps {
		temps = append(temps, b.temp("result", r))
	}
	inner := b.forBranches(defining(temps...), span)
	store(inner)
	b.deliver(span, asExprs(inner.vars), d)
}

func (b *body) try(x *sema.Try, d destination) {
	b.throughTemps(x, d, func(d destination) {
		// A call made inside is not in tail position: its errors must be caught.
		attempt := &ir.Func{Body: b.inFrame(frame{results: b.results, view: b.view}, func() { b.into(x.Body, d) })}
		jumps := b.deferJumps(x, attempt)
		err := &ir.Var{Name: "err", Made: true}
		s := &ir.If{Origin: at(x.Span), Cond: &ir.Binary{X: err, Op: "!=", Y: ir.Nil}}
		s.Init = &ir.Define{Origin: s.Origin, Vars: []*ir.Var{err}, Values: []ir.Expr{&ir.Call{Func: b.rt("Try"), Args: []ir.Expr{attempt}}}}
		s.Then = b.block(func() {
			b.define(x.Handler.Info().Span, b.local(x.Message).Var, pure(dot(err, "Error")))
			b.into(x.Handler, d)
		})
		b.emit(s)
		b.emit(jumps...)
	})
}

// deferJumps makes each jump out of f set a flag and return. It gives the statements that make the
// jumps once f has ended.
func (b *body) deferJumps(x *sema.Try, f *ir.Func) (after []ir.Stmt) {
	origin := at(x.Span)
	inner := map[*ir.For]bool{}
	ir.WalkAll(f.Body, func(node any) bool {
		if s, ok := node.(*ir.For); ok {
			inner[s] = true
		}
		return true
	})
	flags := map[*ir.For]*ir.Var{} // nil stands for a return
	var results []*ir.Var
	declare := func(name string, r rep) *ir.Var {
		v := b.temp(name, r).Var
		b.emit(&ir.Define{Origin: origin, Vars: []*ir.Var{v}})
		return v
	}
	f.Body = ir.Rewrite(f.Body, func(s ir.Stmt) (stmts []ir.Stmt) {
		var target *ir.For
		switch s := s.(type) {
		case *ir.Branch:
			target = s.Loop
			if inner[target] {
				return []ir.Stmt{s}
			}
			if flags[target] == nil {
				flags[target] = declare("left", boolean)
				after = append(after, &ir.If{Origin: origin, Cond: flags[target], Then: []ir.Stmt{s}})
			}
		case *ir.Return:
			if flags[nil] == nil {
				for _, r := range b.results {
					results = append(results, declare("result", r))
				}
				flags[nil] = declare("returned", boolean)
				after = append(after, &ir.If{Origin: origin, Cond: flags[nil], Then: []ir.Stmt{&ir.Return{Origin: origin, Values: asExprs(results)}}})
			}
			if len(results) > 0 {
				stmts = append(stmts, &ir.Assign{Origin: s.Origin, Places: asExprs(results), Values: s.Values})
			}
		default:
			return []ir.Stmt{s}
		}
		set := &ir.Assign{Origin: at(s.Source().Span), Places: []ir.Expr{flags[target]}, Values: []ir.Expr{ir.True}}
		return append(stmts, set, &ir.Return{Origin: set.Origin})
	})
	return after
}

func (b *body) parallel(x *sema.Parallel, d destination) {
	b.throughTemps(x, d, func(d destination) {
		call := &ir.Call{Func: b.rt("Parallel"), Span: x.Span}
		for i, branch := range x.Branches {
			own := discard
			if d.kind == assigned {
				own = destination{kind: assigned, vars: slices.Clone(d.vars[i : i+1]), reps: d.reps[i : i+1]}
			}
			call.Args = append(call.Args, &ir.Func{Body: b.inFrame(frame{}, func() { b.into(branch, own) })})
		}
		b.emit(&ir.Do{Origin: at(x.Span), Call: call})
	})
}
