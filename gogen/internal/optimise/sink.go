package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// This file moves a recursive call that the source has named to where its value is used:
//
//	(bind ((rest (add p:next q:next))
//	       (sum (+ p:item q:item)))                        (bind ((sum (+ p:item q:item)))
//	  (if (zero? sum) then rest                              (if (zero? sum) then (add p:next q:next)
//	      else (new ~p item sum next rest)))                     else (new ~p item sum next (add p:next q:next))))
//
// It is then a tail call, or stands under new, and either way becomes a loop. The call moves only if
// every path ends so, and only past code that cannot tell the difference.

// maxSunkCalls bounds the paths that each get the call.
const maxSunkCalls = 8

// A sinker moves one call.
type sinker struct {
	*host
	call        *sema.Call
	result      *sema.Var
	isOrderFree bool
	// uses are the reads of result that the call will replace.
	uses []*sema.Expr
}

func (o *optimiser) sinkCalls() { o.reorder((*host).sink) }

// sink returns the code of r with its last named call of the body itself sunk, or nil if that cannot be.
func (h *host) sink(r run, isOrderFree bool) sema.Expr {
	for i, step := range slices.Backward(r.steps) {
		call, v := boundCall(step)
		if h.targets[call] != h.body {
			continue
		}
		s := &sinker{host: h, call: call, result: v, isOrderFree: isOrderFree}
		rest := run{r.steps[i+1:], r.tail}
		isAtomic := !slices.ContainsFunc(slices.Concat(call.Args, call.Tables), isNotAtom)
		if !isMovable(call) || !s.reaches(rest) || len(s.uses) > maxSunkCalls || len(s.uses) > 1 && !isAtomic {
			return nil
		}
		h.gain()
		*s.uses[0] = call
		for _, use := range s.uses[1:] {
			*use = h.repeated(call, nil)
		}
		return run{slices.Concat(r.steps[:i], rest.steps), r.tail}.code()
	}
	return nil
}

// reaches reports whether the call can pass through r to a use on each of its paths, and notes those uses.
func (s *sinker) reaches(r run) bool {
	if slices.ContainsFunc(r.steps, s.isObstacle) {
		return false
	}
	switch tail := r.tail.(type) {
	case *sema.If:
		return tail.Else != nil && !s.isObstacle(tail.Cond) && s.reaches(runOf(tail.Then)) && s.reaches(runOf(tail.Else))
	case *sema.Return:
		if object, ok := tail.Value.(*sema.New); ok {
			return s.reachesLink(object)
		}
		return s.endsAt(&tail.Value)
	}
	return false
}

// reachesLink is reaches for an object, of which the result must be a link that only atoms follow.
func (s *sinker) reachesLink(object *sema.New) bool {
	i := slices.IndexFunc(object.Values, func(x sema.Expr) bool { return countUses(x, s.result) > 0 })
	if i < 0 || !IsLink(object.Fields[i].Stored) || s.isObstacle(object.Table) || slices.ContainsFunc(object.Values[:i], s.isObstacle) {
		return false
	}
	isInTheWay := func(x sema.Expr) bool { return !isAtom(x) || countUses(x, s.result) > 0 }
	return !slices.ContainsFunc(object.Values[i+1:], isInTheWay) && s.endsAt(&object.Values[i])
}

func (s *sinker) endsAt(use *sema.Expr) bool {
	if read, ok := (*use).(*sema.VarRef); !ok || read.Var != s.result {
		return false
	}
	s.uses = append(s.uses, use)
	return true
}

// isObstacle reports whether the call must stay before x.
func (s *sinker) isObstacle(x sema.Expr) bool {
	return countUses(x, s.result) > 0 || !isMovable(x) || !s.isOrderFree && !s.isInert(x)
}
