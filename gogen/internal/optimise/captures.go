package optimise

// This file cleans up after lambdas have been inlined. A function value that nothing reads any more is
// dropped, and the variables that only it captured become ordinary ones, which word loops and counters need.

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// settleLambdas drops the function values that inlining has left unused, and brings what is known of
// variables and calls up to date with where the code now stands.
func (h *host) settleLambdas() {
	if !h.movedLambdas {
		return
	}
	f := h.body.function
	for dropped := true; dropped; {
		used := map[*sema.Var]bool{}
		h.inspectBody(func(x sema.Expr) {
			if read, ok := x.(*sema.VarRef); ok {
				used[read.Var] = true
			}
		})
		dropped = h.dropUnused(&f.Body, used)
	}
	h.findCaptured()
	called := map[*sema.Call]bool{}
	h.inspectBody(func(x sema.Expr) {
		switch x := x.(type) {
		case *sema.Call:
			called[x] = true
		case *sema.Loop:
			h.recount(x)
		}
	})
	h.body.calls = slices.DeleteFunc(h.body.calls, func(call *sema.Call) bool { return !called[call] })
}

// asLambda lets a walk treat the body being built like any function within it.
func (h *host) asLambda() sema.Expr {
	f := h.body.function
	return &sema.Lambda{Function: &sema.Function{Formals: slices.Concat(f.Tables, f.Formals), Body: f.Body}}
}

func (h *host) inspectBody(visit func(sema.Expr)) { inspectAll(h.asLambda(), visit) }

// dropUnused removes the bindings of lambdas to variables that are not used, and reports whether it has.
func (h *host) dropUnused(slot *sema.Expr, used map[*sema.Var]bool) (dropped bool) {
	if x, ok := (*slot).(*sema.Bind); ok && h.closures[x.Vars[0]] != nil && !used[x.Vars[0]] && x.Vars[0].Companions == nil {
		*slot, dropped = sequence(x.Span, effectsOfFunction(x.Value), &sema.Values{ExprInfo: valued(x.Span)}), true
	}
	for _, part := range slotsWithin(*slot) {
		dropped = h.dropUnused(part, used) || dropped
	}
	return dropped
}

// findCaptured marks just those variables that a function value, or a parallel branch, has from outside.
func (h *host) findCaptured() {
	owners := map[*sema.Var]sema.Expr{}
	var visit func(x, owner sema.Expr)
	visit = func(x, owner sema.Expr) {
		if read, ok := x.(*sema.VarRef); ok && owners[read.Var] != nil && owners[read.Var] != owner {
			read.Var.Captured = true
		}
		parts, inner := sema.Parts(x), owner
		if _, isParallel := x.(*sema.Parallel); isParallel {
			owner = x
		} else if functionOf(x) != nil {
			inner = x
		}
		for _, v := range declaredBy(x) {
			owners[v], v.Captured = inner, false
		}
		for _, part := range parts {
			visit(part, owner)
		}
		for _, v := range declaredBy(x) {
			for _, lookup := range v.Companions {
				visit(lookup, inner)
			}
		}
		if f := functionOf(x); f != nil {
			visit(f.Body, inner)
		}
	}
	visit(h.asLambda(), nil)
}

// recount finds the counters of a loop again, since one that is captured is none.
func (h *host) recount(loop *sema.Loop) {
	for _, init := range loop.Inits {
		delete(h.plan.Storage, init.Vars[0])
	}
	h.markCounters(loop)
}
