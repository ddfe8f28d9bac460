package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
)

// Dead code is removed from the end of each block backward, so one sweep takes a whole chain. It is a
// statement without effects whose results are not used, a store into a cell that is not live (live.go), or a store
// into a new vector that is never read.
//
// An If whose results are only returned has the Return moved into its branches.

func dropDeadCode(f *mir.Func) {
	for isDone := false; !isDone; {
		size := f.Body.Size()
		f.Body.MarkShared()
		hasDropped := dropDeadStores(f.Body)
		s := sweeper{uses: f.Body.Uses(), defs: map[mir.Operand]*mir.Stmt{}, loads: map[*mir.Cell]int{}, stores: map[*mir.Value]int{}}
		f.Body.Each(s.survey)
		f.Body = s.block(f.Body)
		isDone = !hasDropped && size == f.Body.Size()
	}
}

type sweeper struct {
	uses   map[*mir.Value]int
	defs   map[mir.Operand]*mir.Stmt // of loads and appends
	loads  map[*mir.Cell]int         // but for those that only grow the cell
	stores map[*mir.Value]int        // into each new vector, plus one
}

func (w sweeper) survey(s *mir.Stmt) {
	switch s.Op {
	case mir.Load:
		w.defs[s.Result()] = s
		w.loads[s.Cells[0]]++
	case mir.Append:
		w.defs[s.Result()] = s
	case mir.Store:
		for i, cell := range s.Cells {
			if w.onlyGrows(s.Args[i], cell) {
				w.loads[cell]--
			}
		}
	case mir.Make, mir.New, mir.Slice:
		if s.Result().Type.Kind == repr.Vector {
			w.stores[s.Result()] = 1
		}
	case mir.Put, mir.Push:
		if v, ok := s.Args[0].(*mir.Value); ok && w.stores[v] > 0 {
			w.stores[v]++
		}
	}
}

// onlyGrows reports whether x is what a cell holds with some elements appended, and nothing else uses any step of that.
func (w sweeper) onlyGrows(x mir.Operand, cell *mir.Cell) bool {
	s := w.defs[x]
	if s == nil || w.uses[s.Result()] != 1 {
		return false
	}
	return s.Op == mir.Load && s.Cells[0] == cell || s.Op == mir.Append && w.onlyGrows(s.Args[0], cell)
}

func (w sweeper) release(operands ...mir.Operand) {
	for _, x := range operands {
		if v, ok := x.(*mir.Value); ok {
			w.uses[v]--
		}
	}
}

func (w sweeper) block(b mir.Block) (kept mir.Block) {
	for _, s := range slices.Backward(b) {
		if s.Op == mir.If && len(kept) == 1 && kept[0].Op == mir.Return && w.sinkReturn(s, kept[0]) {
			kept = nil
		}
		w.trim(s)
		for i, inner := range s.Blocks {
			s.Blocks[i] = w.block(inner)
		}
		if w.isDead(s) || len(kept) == 1 && anticipates(s, kept[0]) {
			mir.Block{s}.Each(func(inner *mir.Stmt) { w.release(inner.Args...) })
		} else {
			kept = append(kept, s)
		}
	}
	slices.Reverse(kept)
	return kept
}

// anticipates reports whether s is an If that does nothing but make the jump that follows it.
func anticipates(s, next *mir.Stmt) bool {
	differs := func(inner *mir.Stmt) bool {
		return inner.Op != next.Op || inner.Loop != next.Loop || !slices.Equal(inner.Args, next.Args)
	}
	return s.Op == mir.If && s.Results == nil && next.Op.Leaves() && !slices.ContainsFunc(slices.Concat(s.Blocks...), differs)
}

// trim removes the parts of s that are not needed.
func (w sweeper) trim(s *mir.Stmt) {
	switch s.Op {
	case mir.If:
		for i, result := range slices.Backward(s.Results) {
			if w.uses[result] == 0 {
				w.release(dropResult(s, i)...)
			}
		}
	case mir.Store:
		for i, cell := range slices.Backward(s.Cells) {
			if w.loads[cell] == 0 {
				w.release(s.Args[i])
				s.Cells, s.Args = slices.Delete(s.Cells, i, i+1), slices.Delete(s.Args, i, i+1)
			}
		}
	}
}

func (w sweeper) isDead(s *mir.Stmt) bool {
	switch s.Op {
	case mir.Yield:
		return false
	case mir.Declare:
		return w.loads[s.Cells[0]] == 0
	case mir.Store:
		return len(s.Cells) == 0
	case mir.Put, mir.Push:
		v, _ := s.Args[0].(*mir.Value)
		if w.stores[v] == 0 || w.uses[v] != w.stores[v]-1 {
			return false
		}
		w.stores[v]--
		return true
	}
	return !slices.ContainsFunc(s.Results, func(v *mir.Value) bool { return w.uses[v] > 0 }) && s.Effect().Droppable()
}

// dropResult removes one result of an If, and returns the operands that its branches yielded for it.
func dropResult(s *mir.Stmt, i int) (dropped []mir.Operand) {
	s.Results = slices.Delete(s.Results, i, i+1)
	for j, inner := range s.Blocks {
		last := inner.Last()
		if last == nil || last.Op != mir.Yield {
			continue
		}
		dropped, last.Args = append(dropped, last.Args[i]), slices.Delete(last.Args, i, i+1)
		if len(s.Results) == 0 {
			s.Blocks[j] = inner[:len(inner)-1]
		}
	}
	if len(s.Results) == 0 {
		s.Results = nil
	}
	return dropped
}

// sinkReturn moves a Return into the branches of the If before it, unless that is an and or an or.
func (w sweeper) sinkReturn(s, last *mir.Stmt) bool {
	if s.Results == nil || !slices.Equal(last.Args, mir.Operands(s.Results)) || s.IsLogical() {
		return false
	}
	returnFromBranches(s)
	return true
}

func returnFromBranches(s *mir.Stmt) {
	s.Results = nil
	for i, inner := range s.Blocks {
		if last := inner.Last(); last != nil && last.Op == mir.Yield {
			last.Op = mir.Return
		} else if !inner.Leaves() {
			s.Blocks[i] = append(inner, &mir.Stmt{Op: mir.Return, Span: s.Span})
		}
	}
}
