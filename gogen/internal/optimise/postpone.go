package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// This file moves the making of a list to after a recursive call that does not need it:
//
//	row := scaled(p.term, q)          rest := product(p.next, q)
//	rest := product(p.next, q)        row := scaled(p.term, q)
//	return joined(row, rest)          return joined(row, rest)
//
// On the left, every level of the recursion holds a list until the deepest has returned. On the right,
// each list can be made from the cells of the one before. The body must be total, so that no program can
// tell. Where a modulus of 0 would then fail on another line, a probe makes the call early too.

// maxPostponed bounds the lists in one run, since the probe for each may repeat those before it.
const maxPostponed = 4

func (o *optimiser) postponeLists() {
	o.findRecursion()
	o.findTotal()
	o.reorder(func(h *host, r run, isOrderFree bool) sema.Expr {
		if !h.body.total {
			return nil
		}
		return h.postpone(h.named(r), isOrderFree)
	})
}

// postpone returns the code of r with its lists made after its last recursive call, or nil if none can be.
func (h *host) postpone(r run, isOrderFree bool) sema.Expr {
	last := -1
	for i, step := range r.steps {
		if call, _ := boundCall(step); h.isRecursive(call) {
			last = i
		}
	}
	// From the back, so that it is known whether a step that stays needs the list.
	postponed := map[*sema.Var]*sema.Call{}
	var staying []sema.Expr
	for i := last; i >= 0 && isMovable(r.steps[i]); i-- {
		call, v := boundCall(r.steps[i])
		isNeeded := func(step sema.Expr) bool { return countUses(step, v) > 0 }
		if h.makesList(call) && !slices.ContainsFunc(staying, isNeeded) {
			postponed[v] = call
		} else {
			staying = append(staying, r.steps[i])
		}
	}
	if len(postponed) == 0 || len(postponed) > maxPostponed {
		return nil
	}
	var early, late []sema.Expr
	for _, step := range r.steps[:last+1] {
		call, v := boundCall(step)
		if postponed[v] == nil {
			early = append(early, step)
			continue
		}
		late = append(late, step)
		if !isOrderFree && h.divides(call, map[*body]bool{}) {
			early = append(early, h.probe(call, postponed))
		}
	}
	h.body.gains = true
	return run{slices.Concat(early, late, r.steps[last+1:]), r.tail}.code()
}

func (h *host) makesList(call *sema.Call) bool {
	return h.targets[call] != nil && !h.isRecursive(call) && h.isList(h.kinds[call]) &&
		!slices.ContainsFunc(slices.Concat(call.Args, call.Tables), isNotAtom)
}

// probe returns code that makes a call for its error alone, if one of its types has a parameter that is 0.
func (h *host) probe(call *sema.Call, postponed map[*sema.Var]*sema.Call) sema.Expr {
	boolean := valued(call.Span, h.module.Builtin(sema.BooleanType).ObjectType())
	test := &sema.Logical{ExprInfo: boolean}
	for _, x := range slices.Concat(call.Tables, call.Args) {
		if x.Info().Types[0].Table() != nil {
			test.Exprs = append(test.Exprs, &HasZero{boolean, h.repeating(x)()})
		}
	}
	return &sema.If{ExprInfo: valued(call.Span), Cond: test, Then: h.repeated(call, postponed)}
}

// repeated returns a new tree for an atom or a postponed call, which computes again the postponed lists that it uses.
func (h *host) repeated(x sema.Expr, postponed map[*sema.Var]*sema.Call) sema.Expr {
	switch x := x.(type) {
	case *sema.VarRef:
		if call := postponed[x.Var]; call != nil {
			return h.repeated(call, postponed)
		}
	case *sema.FieldRef:
		field := &sema.FieldRef{ExprInfo: x.ExprInfo, X: h.repeated(x.X, postponed), Of: x.Of, Field: x.Field}
		h.kinds[field] = h.kinds[x]
		return field
	case *sema.Call:
		twin := h.twin(x)
		for i, arg := range x.Args {
			twin.Args[i] = h.repeated(arg, postponed)
		}
		for i, table := range x.Tables {
			twin.Tables[i] = h.repeating(table)()
		}
		return twin
	}
	return h.repeating(x)()
}
