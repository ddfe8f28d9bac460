package instance

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks a try. Go can recover only in a function, so the body becomes one. Its values come out
// through cells. So does a jump out of it, with a number that says which to make afterwards.
//
//	(try (f x) catch m (g m))    →    declare outcome
//	                                  m failed = Attempt(lambda: store outcome (f x))
//	                                  if failed (g m) else (load outcome)

// A tryBlock is a try whose body is being walked.
type tryBlock struct {
	declarations mir.Block
	taken        *mir.Cell // which of the jumps, counted from 1
	jumps        []func()
}

func (b *body) attempt(x *sema.Try, count int) []value {
	t := new(tryBlock)
	var outcome func() []value
	var job mir.Operand
	lambda := b.Nested(func() {
		job = b.Lambda(b.Program.Types.Func(nil, nil), func([]mir.Operand) []mir.Operand {
			outer, saves := b.try, b.saves
			b.try, b.saves = t, nil
			if values := b.expr(x.Body, count > 0); !b.isDead {
				outcome = b.carry(t, values[:count])
			}
			b.try, b.saves, b.isDead = outer, saves, false
			return nil
		})
	})
	b.Block = slices.Concat(b.Block, t.declarations, lambda)
	caught := b.Native(mir.Native{Name: "Attempt", Effect: mir.Anything}, []mir.Operand{job}, b.builtin(rt.StringType), b.builtin(rt.BooleanType))
	caught[1].(*mir.Value).Name = "failed"
	return b.choose(dynamic(caught[1]), count, func() []value {
		b.bind([]*sema.Var{x.Message}, dynamics(caught[:1]))
		return b.expr(x.Handler, count > 0)
	}, func() []value {
		for i, jump := range t.jumps {
			b.unless(dynamic(b.integerOp(primitive.IntEqual, rt.BooleanType, b.load(t.taken).operand, b.Program.Constants.Int(i+1))), false, jump)
		}
		if outcome == nil {
			b.leave(&mir.Stmt{Op: mir.Stuck})
			return nil
		}
		return outcome()
	})
}

// carry stores values within a try, and returns what loads them after it.
func (b *body) carry(t *tryBlock, values []value) func() []value {
	cells := make([]*mir.Cell, len(values))
	for i, v := range values {
		if !v.isKnown() {
			cells[i] = b.emptyCell(&t.declarations, "outcome", b.typeOf(v))
			b.store(cells[i:i+1], values[i:i+1])
		}
	}
	return func() []value {
		carried := slices.Clone(values)
		for i, cell := range cells {
			if cell != nil {
				carried[i] = b.load(cell)
			}
		}
		return carried
	}
}

// leaveTry ends the innermost try's body, and has the jump made after it.
func (b *body) leaveTry(to *exit, values []value) {
	t := b.try
	if t.taken == nil {
		t.taken = b.emptyCell(&t.declarations, "jump", b.builtin(rt.IntegerType))
		t.declarations.Last().Args = []mir.Operand{b.Program.Constants.Int(0)}
	}
	carried := b.carry(t, values)
	t.jumps = append(t.jumps, func() { b.jump(to, carried()) })
	b.store([]*mir.Cell{t.taken}, []value{known(rt.FromGoInt(len(t.jumps)).Value())})
	b.leave(&mir.Stmt{Op: mir.Return})
}
