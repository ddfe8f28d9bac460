package simplify

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
)

// A cell is live where some path leads to a load of it and passes no store into it. This walks each block backward,
// and drops what is stored into a cell that is not live. Once a function value has a cell, it always is.
//
//	declare x a            declare x
//	store x b         →    store x b
//	return (load x)        return (load x)

// A liveness has the cells that are live where each loop starts again, and where it is left.
type liveness struct {
	atStart, after map[*mir.Stmt]cellSet
	// captured marks the cells of each store that a function value may have by then.
	captured   map[storeInto]bool
	isTrial    bool
	hasDropped bool
}

type cellSet map[*mir.Cell]bool

type storeInto struct {
	stmt *mir.Stmt
	cell *mir.Cell
}

// dropDeadStores reports whether there were any.
func dropDeadStores(body mir.Block) bool {
	l := &liveness{atStart: map[*mir.Stmt]cellSet{}, after: map[*mir.Stmt]cellSet{}, captured: map[storeInto]bool{}}
	captured := cellSet{}
	body.Each(func(s *mir.Stmt) {
		switch s.Op {
		case mir.Lambda, mir.Loop: // a function value from one iteration may last into the next
			mir.Block{s}.Walk(func(inner *mir.Stmt) bool {
				if inner.Op == mir.Lambda {
					addShared(captured, inner.Blocks[0])
				}
				return inner.Op != mir.Lambda
			})
		case mir.Declare:
			delete(captured, s.Cells[0])
		case mir.Store:
			for _, cell := range s.Cells {
				l.captured[storeInto{s, cell}] = captured[cell]
			}
		}
	})
	l.block(body, nil)
	return l.hasDropped
}

func addShared(cells cellSet, b mir.Block) {
	b.Each(func(s *mir.Stmt) {
		for _, cell := range s.Cells {
			if cell.Shared {
				cells[cell] = true
			}
		}
	})
}

// block returns the cells that are live before b, given those after it.
func (l *liveness) block(b mir.Block, after cellSet) cellSet {
	live := cellSet{}
	maps.Copy(live, after)
	for _, s := range slices.Backward(b) {
		if s.Op.Leaves() {
			clear(live)
		}
		switch s.Op {
		case mir.Break:
			maps.Copy(live, l.after[s.Loop])
		case mir.Continue:
			maps.Copy(live, l.atStart[s.Loop])
		case mir.Load:
			live[s.Cells[0]] = true
		case mir.Declare, mir.Store:
			l.store(s, live)
		case mir.If:
			no := l.block(s.Blocks[1], live)
			live = l.block(s.Blocks[0], live)
			maps.Copy(live, no)
		case mir.Loop:
			live = l.loop(s, live)
		case mir.Lambda:
			l.block(s.Blocks[0], nil)
			addShared(live, s.Blocks[0])
		}
	}
	return live
}

func (l *liveness) store(s *mir.Stmt, live cellSet) {
	for i, cell := range slices.Backward(s.Cells) {
		if i < len(s.Args) && !live[cell] && !l.captured[storeInto{s, cell}] && !l.isTrial {
			s.Args, l.hasDropped = slices.Delete(s.Args, i, i+1), true
			if s.Op == mir.Store {
				s.Cells = slices.Delete(s.Cells, i, i+1)
			}
		}
		delete(live, cell)
	}
}

// loop needs only one trial, since a load that some path reaches is reached by one that does not go round.
func (l *liveness) loop(s *mir.Stmt, after cellSet) cellSet {
	isTrial := l.isTrial
	l.after[s], l.atStart[s], l.isTrial = after, nil, true
	l.atStart[s] = l.block(s.Blocks[0], nil)
	l.isTrial = isTrial
	if !isTrial {
		l.block(s.Blocks[0], l.atStart[s])
	}
	return l.atStart[s]
}
