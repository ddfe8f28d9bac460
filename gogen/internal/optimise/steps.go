package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// This file gives the passes that reorder code one form to work on, however the source is nested and
// whichever operands it names: a list of steps, and the tail that follows them.

// A run is straight-line code that ends a function: steps, and then a return or a choice.
type run struct {
	steps []sema.Expr
	tail  sema.Expr
}

// runOf opens the blocks that end x.
func runOf(x sema.Expr) (r run) {
	for block, ok := x.(*sema.Block); ok; block, ok = x.(*sema.Block) {
		last := len(block.Exprs) - 1
		r.steps, x = append(r.steps, block.Exprs[:last]...), block.Exprs[last]
	}
	r.tail = x
	return r
}

func (r run) code() sema.Expr {
	return sequence(r.tail.Info().Span, append(slices.Clip(r.steps), r.tail)...)
}

// reorder offers change each run of each body that has recursion.
func (o *optimiser) reorder(change func(h *host, r run, isOrderFree bool) sema.Expr) {
	for _, b := range o.bodyList {
		if !b.recursive {
			continue
		}
		h, isOrderFree := o.newHost(b), o.isOrderFree(b)
		b.function.Body = rewriteRuns(b.function.Body, func(r run) sema.Expr { return change(h, r, isOrderFree) })
		h.relist()
	}
}

// rewriteRuns offers change each run of the code x, the innermost first. It answers nil to leave one alone.
func rewriteRuns(x sema.Expr, change func(run) sema.Expr) sema.Expr {
	if x == nil || !x.Info().Never {
		return x
	}
	r := runOf(x)
	switch tail := r.tail.(type) {
	case *sema.If:
		tail.Then, tail.Else = rewriteRuns(tail.Then, change), rewriteRuns(tail.Else, change)
	case *sema.Case:
		for i := range tail.Arms {
			tail.Arms[i].Body = rewriteRuns(tail.Arms[i].Body, change)
		}
		tail.Else = rewriteRuns(tail.Else, change)
	}
	if changed := change(r); changed != nil {
		return changed
	}
	return x
}

// named returns r with each call of a specialisation in a step of its own, whose operands are atoms. That goes for
// the operands of a call in the tail too. The order of evaluation is the same, and r's nodes are not changed.
func (h *host) named(r run) run {
	n := &namer{host: h}
	for _, step := range r.steps {
		if bind, ok := step.(*sema.Bind); ok && len(bind.Vars) == 1 {
			step = &sema.Bind{ExprInfo: bind.ExprInfo, Vars: bind.Vars, Value: n.opened(bind.Value)}
		}
		n.steps = append(n.steps, step)
	}
	if ret, ok := r.tail.(*sema.Return); ok {
		r.tail = &sema.Return{ExprInfo: ret.ExprInfo, Value: n.opened(ret.Value)}
	}
	return run{n.steps, r.tail}
}

// A namer gathers steps. It rebuilds each call whose operands it names.
type namer struct {
	*host
	steps []sema.Expr
}

func (n *namer) opened(x sema.Expr) sema.Expr {
	inner := runOf(x)
	call, isCall := inner.tail.(*sema.Call)
	if !isCall || n.targets[call] == nil || !isMovable(x) || slices.ContainsFunc(call.Tables, isNotAtom) {
		return x
	}
	n.steps = append(n.steps, inner.steps...)
	rebuilt := n.twin(call)
	for i, arg := range call.Args {
		if isAtom(arg) {
			continue
		}
		v := &sema.Var{Name: n.nameFor(arg), Type: arg.Info().Types[0], Made: true}
		value := n.opened(arg)
		n.kinds[v], n.steps = n.kinds[arg], append(n.steps, binding(v, value))
		rebuilt.Args[i] = n.read(arg.Info().Span, v)
	}
	return rebuilt
}

func (n *namer) nameFor(x sema.Expr) string {
	if call, _ := x.(*sema.Call); n.isRecursive(call) {
		return "rest"
	}
	if k := n.kinds[x]; k != nil {
		return k.Decl.Name
	}
	return "operand"
}

// twin returns a new node for the same call. It is not among the body's calls until [host.relist].
func (h *host) twin(call *sema.Call) *sema.Call {
	twin := &sema.Call{ExprInfo: call.ExprInfo, Proc: call.Proc, Args: slices.Clone(call.Args), Tables: slices.Clone(call.Tables)}
	h.kinds[twin], h.targets[twin], h.body.looped[twin] = h.kinds[call], h.targets[call], h.body.looped[call]
	return twin
}

// relist finds the body's calls of other bodies again, after its tree has been rearranged.
func (h *host) relist() {
	h.body.calls = nil
	inspectAll(h.body.function.Body, func(x sema.Expr) {
		if call, ok := x.(*sema.Call); ok && h.targets[call] != nil {
			h.body.calls = append(h.body.calls, call)
		}
	})
}

// isRecursive reports whether a call can lead back to the body being built.
func (h *host) isRecursive(call *sema.Call) bool {
	return h.targets[call] != nil && h.targets[call].component == h.body.component
}

// boundCall returns the call whose one value a step names, and the variable, or else nils.
func boundCall(step sema.Expr) (*sema.Call, *sema.Var) {
	if bind, ok := step.(*sema.Bind); ok && len(bind.Vars) == 1 {
		call, isCall := bind.Value.(*sema.Call)
		if v := bind.Vars[0]; isCall && !v.Assigned && !v.Captured && v.Companions == nil {
			return call, v
		}
	}
	return nil, nil
}

func isNotAtom(x sema.Expr) bool { return !isAtom(x) }

// isMovable reports whether x neither jumps nor has to do with a variable that is assigned.
func isMovable(x sema.Expr) bool {
	return !contains(x, func(x sema.Expr) bool {
		read, isRead := x.(*sema.VarRef)
		return x.Info().Never || isRead && read.Var.Assigned
	})
}

// countUses returns how often x reads v, outside function values.
func countUses(x sema.Expr, v *sema.Var) (count int) {
	sema.Inspect(x, func(x sema.Expr) bool {
		if read, ok := x.(*sema.VarRef); ok && read.Var == v {
			count++
		}
		return true
	})
	return count
}

func contains(x sema.Expr, wanted func(sema.Expr) bool) (found bool) {
	sema.Inspect(x, func(x sema.Expr) bool {
		found = found || wanted(x)
		return !found
	})
	return found
}
