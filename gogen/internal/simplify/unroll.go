package simplify

import (
	"maps"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
)

// Unrolling folds one copy of a loop's body after another. It succeeds if each copy decides whether to leave
// the loop, and the code stays within a budget. Otherwise all that it did is undone.
//
//	declare i 0
//	loop                              put v 0 x
//	  if (>= (load i) 2) break   →    put v 1 x
//	  put v (load i) x
//	  store i (+ (load i) 1)

// unrollBudget is the most statements that a nest of loops may become. It counts the stores that later turn out dead.
const unrollBudget = 260

// maxTrips ends a loop whose iterations all fold to nothing.
const maxTrips = 512

func (f *folder) unroll(loop *mir.Stmt) bool {
	if f.fn.KeepsShape {
		return false
	}
	if f.unrolling == 0 {
		f.budget = unrollBudget
	}
	known, length, budget := f.knowledge, len(f.Block), f.budget
	names := f.namesInScope()
	f.knowledge = known.clone()
	f.unrolling++
	done := f.tryUnrolling(loop)
	f.unrolling--
	if !done {
		f.knowledge, f.Block, f.budget = known, f.Block[:length], min(budget, f.budget)
		for v, name := range names {
			v.Name, v.Written = name.Name, name.Written
		}
	}
	return done
}

// namesInScope saves the names that folding may pass to values from outside the loop.
func (f *folder) namesInScope() map[*mir.Value]mir.Value {
	names := map[*mir.Value]mir.Value{}
	for x := range maps.Values(f.cells) {
		if v, ok := x.(*mir.Value); ok {
			names[v] = *v
		}
	}
	return names
}

func (f *folder) tryUnrolling(loop *mir.Stmt) bool {
	jumps := func(s *mir.Stmt) bool { return s.Loop == loop }
	for trip := 0; trip < maxTrips && f.budget > 0; trip++ {
		start := len(f.Block)
		f.block(loop.Blocks[0].Clone(nil))
		copied := f.Block[start:]
		last := copied.Last()
		if last != nil && jumps(last) {
			copied = copied[:len(copied)-1]
			f.Block = f.Block[:len(f.Block)-1]
		}
		switch {
		case copied.Contains(func(s *mir.Stmt) bool { return jumps(s) || s.Op == mir.Loop }):
			return false
		case last != nil && jumps(last) && last.Op == mir.Break:
			f.replace(loop.Results, last.Args...)
			return f.budget > 0
		case f.Block.Leaves():
			return true
		case copied.Returns() && !f.advances(loop):
			return false
		}
	}
	return false
}

// advances reports whether a loop has a counter whose value is still known, so that it may yet come to an end.
func (f *folder) advances(loop *mir.Stmt) bool {
	return loop.Blocks[0].Contains(func(s *mir.Stmt) bool {
		if s.Op != mir.Store {
			return false
		}
		_, isKnown := mir.SmallInt(f.cells[s.Cells[0]])
		return isKnown
	})
}
