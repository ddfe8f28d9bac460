package simplify

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/internal/primitive"
)

// A counter is a cell that a loop moves by a constant, once and at its end. Two that start and move alike are merged,
// as the clauses of one repeat often make. The one that is tested is then stepped by a statement of its own, so that it
// can go in the header of a for.
//
//	store i j sum (+ i 1) (+ j 1) t    →    store sum t
//	                                        store i (+ i 1)

// A counter is described by its statements.
type counter struct {
	declare, step, store *mir.Stmt
	isTested             bool // by the loop's first test
}

func (c counter) cell() *mir.Cell { return c.declare.Cells[0] }

func (o *optimiser) tidyCounters() {
	for _, f := range o.Funcs() {
		defs, stores := map[mir.Operand]*mir.Stmt{}, map[*mir.Cell]int{}
		f.Body.Each(func(s *mir.Stmt) {
			for _, v := range s.Results {
				defs[v] = s
			}
			for _, cell := range s.Cells {
				if s.Op == mir.Store {
					stores[cell]++
				}
			}
		})
		var visit func(mir.Block)
		visit = func(b mir.Block) {
			for i, s := range b {
				for _, inner := range s.Blocks {
					visit(inner)
				}
				if s.Op == mir.Loop {
					tidyCountersOf(s, b, countersOf(s, b[:i], defs, stores))
				}
			}
		}
		visit(f.Body)
	}
	o.fold()
}

// countersOf returns those that the statements before a loop declare, in order.
func countersOf(loop *mir.Stmt, before mir.Block, defs map[mir.Operand]*mir.Stmt, stores map[*mir.Cell]int) (counters []counter) {
	body := loop.Blocks[0]
	var tested []mir.Operand
	if i := slices.IndexFunc(body, func(s *mir.Stmt) bool { return s.Op == mir.If }); i >= 0 && defs[body[i].Args[0]] != nil {
		tested = defs[body[i].Args[0]].Args
	}
	end := len(body)
	for end > 0 && (body[end-1].Op == mir.Store || body[end-1].Op == mir.Primitive && body[end-1].OwnEffect() == 0) {
		end--
	}
	for _, declare := range before {
		if declare.Op != mir.Declare || len(declare.Args) == 0 || declare.Cells[0].Shared || stores[declare.Cells[0]] != 1 {
			continue
		}
		for _, store := range body[end:] {
			i := slices.Index(store.Cells, declare.Cells[0])
			if i < 0 {
				continue
			}
			step := defs[store.Args[i]]
			if step == nil || step.Entry != primitive.IntAdd && step.Entry != primitive.IntSub || constantsOf(step.Args[1:]) == nil {
				continue
			}
			if load := defs[step.Args[0]]; load != nil && load.Op == mir.Load && load.Cells[0] == declare.Cells[0] && slices.Contains(body, load) {
				counters = append(counters, counter{declare, step, store, slices.Contains(tested, step.Args[0])})
			}
		}
	}
	return counters
}

func tidyCountersOf(loop *mir.Stmt, scope mir.Block, counters []counter) {
	if len(counters) == 0 {
		return
	}
	for i, c := range counters {
		for _, earlier := range counters[:i] {
			if earlier.declare.Args[0] != c.declare.Args[0] || earlier.step.Entry != c.step.Entry || earlier.step.Args[1] != c.step.Args[1] {
				continue
			}
			if c.cell().Written && !earlier.cell().Written {
				earlier.cell().Value = c.cell().Value
			}
			scope.Each(func(s *mir.Stmt) {
				if s.Op == mir.Load && s.Cells[0] == c.cell() {
					s.Cells = []*mir.Cell{earlier.cell()}
				}
			})
			break
		}
	}
	first := counters[max(0, slices.IndexFunc(counters, func(c counter) bool { return c.isTested }))]
	i := slices.Index(first.store.Cells, first.cell())
	own := &mir.Stmt{Op: mir.Store, Cells: []*mir.Cell{first.cell()}, Args: []mir.Operand{first.step.Result()}, Span: first.store.Span}
	first.store.Cells, first.store.Args = slices.Delete(first.store.Cells, i, i+1), slices.Delete(first.store.Args, i, i+1)
	body := loop.Blocks[0]
	if body.Uses()[first.step.Result()] == 0 && slices.Contains(body, first.step) {
		body = append(slices.DeleteFunc(body, func(s *mir.Stmt) bool { return s == first.step }), first.step)
	}
	loop.Blocks[0] = append(body, own)
}
