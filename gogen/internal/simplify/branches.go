package simplify

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// This file is the forward walk of the statements that hold blocks. A branch starts with a copy of what is known, and
// what both branches still agree on survives them. A loop or a lambda first forgets whatever it may change.
//
//	t = if c (raise ...) (yield x)    →    if c (raise ...)
//	                                       (t is x, and c is false)

// A branch is a block that has been folded, with what is known at its end.
type branch struct {
	mir.Block
	knowledge
}

// nested folds a block that may not run, and leaves what is known as it was.
func (f *folder) nested(b mir.Block, prepare func()) (folded branch) {
	outer := f.knowledge
	f.knowledge = outer.clone()
	prepare()
	folded.Block = f.Nested(func() { f.block(b) })
	folded.knowledge, f.knowledge = f.knowledge, outer
	return folded
}

func (f *folder) assume(test mir.Operand, truth bool) {
	if v, ok := test.(*mir.Value); ok {
		f.truths[v] = truth
	}
	if s := f.def(test, mir.Primitive); s != nil && s.Entry == primitive.Not {
		f.assume(s.Args[0], !truth)
	}
}

func (f *folder) choice(s *mir.Stmt) {
	if test, ok := s.Args[0].(*mir.Const); ok && test.Atom.Bool() {
		f.splice(s.Blocks[0], s.Results)
		return
	} else if ok {
		f.splice(s.Blocks[1], s.Results)
		return
	}
	f.forgetLoads()
	yes := f.nested(s.Blocks[0], func() { f.assume(s.Args[0], true) })
	no := f.nested(s.Blocks[1], func() { f.assume(s.Args[0], false) })
	switch {
	case yes.Leaves():
		f.guard(s, []mir.Block{yes.Block, nil}, no)
	case no.Leaves():
		f.guard(s, []mir.Block{nil, no.Block}, yes)
	default:
		s.Blocks = []mir.Block{yes.Block, no.Block}
		f.meet(yes.knowledge, no.knowledge)
		f.dropAgreedResults(s)
		f.add(s)
	}
}

// guard adds an If of which one branch leaves. The other needs no block, and simply follows it.
func (f *folder) guard(s *mir.Stmt, blocks []mir.Block, rest branch) {
	results := s.Results
	s.Results, s.Blocks = nil, blocks
	f.add(s)
	f.Block, f.knowledge = append(f.Block, rest.Block...), rest.knowledge
	f.takeYield(results)
}

// meet keeps of what was known before two branches what both have left as it was.
func (f *folder) meet(yes, no knowledge) {
	maps.DeleteFunc(f.cells, func(cell *mir.Cell, x mir.Operand) bool { return yes.cells[cell] != x || no.cells[cell] != x })
	for v, before := range f.contents {
		first, inFirst := yes.contents[v]
		second, inSecond := no.contents[v]
		if !inFirst || !inSecond || len(first) != len(before) || len(second) != len(before) {
			delete(f.contents, v)
			continue
		}
		after := slices.Clone(before)
		for i, x := range before {
			if first[i] != x || second[i] != x {
				after[i] = nil
			}
		}
		f.contents[v] = after
	}
}

// dropAgreedResults removes the results of an If that do not depend on the branch, or that are the test itself.
func (f *folder) dropAgreedResults(s *mir.Stmt) {
	for i, result := range slices.Backward(s.Results) {
		yes, no := s.Blocks[0].Last(), s.Blocks[1].Last()
		switch {
		case yes.Args[i] == no.Args[i]:
			f.replace([]*mir.Value{result}, yes.Args[i])
		case yes.Args[i] == f.Constants.Bool(true) && no.Args[i] == f.Constants.Bool(false):
			f.replace([]*mir.Value{result}, s.Args[0])
		default:
			continue
		}
		dropResult(s, i)
	}
}

func (f *folder) loop(s *mir.Stmt) {
	if f.unroll(s) {
		return
	}
	f.forgetLoads()
	f.forgetChangesIn(s.Blocks[0], false)
	unrolling := f.unrolling
	s.Blocks[0] = f.nested(s.Blocks[0], func() { f.unrolling = 0 }).Block
	f.unrolling = unrolling
	f.add(s)
}

func (f *folder) lambda(s *mir.Stmt) {
	f.forgetChangesIn(s.Blocks[0], true)
	unrolling := f.unrolling
	s.Blocks[0] = f.nested(s.Blocks[0], func() {
		f.unrolling = 0
		clear(f.cells)
	}).Block
	f.unrolling = unrolling
	f.add(s)
}

// forgetChangesIn forgets what code may change that runs any number of times. A function value can run at any time.
func (f *folder) forgetChangesIn(b mir.Block, isLambda bool) {
	b.Each(func(s *mir.Stmt) {
		for _, cell := range s.Cells {
			if current := f.cells[cell]; current != nil && (s.Op == mir.Store || cell.Type.Kind == repr.Vector) {
				f.escape(current)
			}
			if s.Op == mir.Store {
				delete(f.cells, cell)
			}
		}
		for i, x := range s.Args {
			x = f.resolve(x)
			switch {
			case isLambda || i > 0 || !readsVector(s.Op) && s.Op != mir.Put:
				f.escape(x)
			case s.Op == mir.Put:
				f.forgetElements(x)
			}
		}
	})
}
