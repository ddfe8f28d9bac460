package simplify

import (
	"maps"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file is range analysis of a loop. It is run until its cells are stable, with widening, and then once more
// to narrow them. A cell that only moves by one is bounded even if nothing tests it.
//
//	declare i 0; loop ... store i (+ i 1)      i is in [0, 0], then [0, 1], then [0, maxLength], then [0, maxSteps]

// maxTrials bounds the nesting of loops that are run to a fixed point, whose cost is exponential in it.
const maxTrials = 4

func (a *analysis) loop(s *mir.Stmt, entry *state, e *exits) *state {
	counters := map[*mir.Cell]bool{} // for each cell that the loop changes
	s.Blocks[0].Each(func(inner *mir.Stmt) {
		for i, cell := range inner.Cells {
			if wasCounter, isSeen := counters[cell]; inner.Op == mir.Store && cell.Type.Kind == repr.Integer {
				counters[cell] = (wasCounter || !isSeen) && a.stepsByOne(inner.Args[i], cell, s)
			}
		}
	})
	// run returns the ranges of the cells when the next iteration starts, given those for this one.
	run := func(head map[*mir.Cell]interval) map[*mir.Cell]interval {
		st := entry.clone()
		for cell, r := range head {
			st.cells[cell] = r
			delete(st.loaded, cell)
		}
		*e = exits{results: make([]interval, len(s.Results))}
		next, end := map[*mir.Cell]interval{}, a.block(s.Blocks[0], st, s).join(e.again)
		for cell := range head {
			next[cell] = entry.cells[cell]
			if end != nil && next[cell].isSet {
				next[cell] = next[cell].join(end.cells[cell]).meet(reach(entry.cells[cell], counters[cell]))
			}
		}
		return next
	}
	head := map[*mir.Cell]interval{}
	for cell, isCounter := range counters {
		head[cell] = entry.cells[cell]
		if a.trial >= maxTrials {
			head[cell] = reach(entry.cells[cell], isCounter)
		}
	}
	a.trial++
	for isStable := len(head) == 0 || a.trial > maxTrials; !isStable; {
		next := run(head)
		isStable = maps.EqualFunc(next, head, interval.within)
		for cell, r := range next {
			head[cell] = head[cell].widen(r, a.maxLength).meet(reach(entry.cells[cell], counters[cell]))
			if isStable {
				head[cell] = r
			}
		}
	}
	a.trial--
	run(head)
	return e.after
}

// reach returns how far a cell can get from its range at the start of a loop.
func reach(start interval, isCounter bool) interval {
	if !isCounter || !start.isSet {
		return anything
	}
	return between(start.low.Sub(maxSteps), start.high.Add(maxSteps))
}

// stepsByOne reports whether x is one more or less than a value that the cell has had within the loop.
func (a *analysis) stepsByOne(x mir.Operand, cell *mir.Cell, loop *mir.Stmt) bool {
	v, _ := x.(*mir.Value)
	step := a.defs[v]
	if step == nil || step.Entry != primitive.IntAdd && step.Entry != primitive.IntSub {
		return false
	}
	from, _ := step.Args[0].(*mir.Value)
	by, _ := mir.SmallInt(step.Args[1])
	return (by == 1 || by == -1) && loop.Blocks[0].Contains(func(s *mir.Stmt) bool { return s.Op == mir.Load && s.Cells[0] == cell && s.Result() == from })
}
