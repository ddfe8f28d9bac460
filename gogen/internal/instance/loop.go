package instance

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks loops. Each variable that is stepped gets a cell, which is loaded as an iteration starts,
// so a function value captures that iteration's own.
//
//	(do ((i 0 (+ i 1))) ((= i n) result) body)    →    declare i 0
//	                                                   loop
//	                                                     if (= (load i) n) break
//	                                                     body
//	                                                     store i (+ i 1)
//	                                                   result

// A loop is one that is being walked.
type loop struct {
	exit
	stmt   *mir.Stmt
	count  int      // of the values that are wanted of it
	breaks []branch // the values at each way out
	ends   []*mir.Stmt
}

func (b *body) loop(x *sema.Loop, count int) []value {
	var vars []*sema.Var
	for _, init := range x.Inits {
		b.expr(init, false)
		if b.isDead {
			return nil
		}
		vars = append(vars, init.Vars...)
	}
	over := b.expr(x.Over, true)
	if b.isDead {
		return nil
	}
	cells := map[*sema.Var]*mir.Cell{}
	for _, v := range vars {
		cells[v] = b.variables[v].cell
	}
	l := &loop{stmt: &mir.Stmt{Op: mir.Loop}, count: count}
	l.exit = exit{leave: func(values []value) { b.breakOut(l, values) }, try: b.try}
	b.loops[x] = l
	// The result reads best after the loop. It can go there unless something skips it, or it needs what the loop declares.
	resultFollows := !hasBreak(x) && !savesInTest(x) && !slices.ContainsFunc(vars, isCopiedEachIteration)
	finish := func() {
		if resultFollows {
			b.breakOut(l, nil)
		} else if values := b.expr(x.Result, count > 0); !b.isDead {
			b.breakOut(l, values[:count])
		}
	}
	var position *mir.Cell
	if x.Each != nil {
		position = b.declare(&sema.Var{Name: "i", Made: true}, known(rt.NewInt(0).Value()))
	}
	body := b.branch(func() []value {
		b.iteration(x, vars, cells, over, position, finish)
		return nil
	})
	l.stmt.Blocks = []mir.Block{body.block}
	values := b.joinBreaks(l, resultFollows)
	b.Add(l.stmt)
	b.isDead = len(l.breaks) == 0
	if b.isDead || !resultFollows {
		return values
	}
	for v, cell := range cells {
		if cell != nil {
			b.variables[v] = variable{cell: cell}
		}
	}
	b.startIteration(vars, cells)
	return b.expr(x.Result, count > 0)
}

func hasBreak(x *sema.Loop) (found bool) {
	sema.Inspect(x, func(inner sema.Expr) bool {
		leave, ok := inner.(*sema.Break)
		found = found || ok && leave.Loop == x
		return !found
	})
	return found
}

func savesInTest(x *sema.Loop) (found bool) {
	sema.Inspect(x.Test, func(inner sema.Expr) bool {
		_, isSave := inner.(*sema.Save)
		found = found || isSave
		return !found
	})
	return found
}

// isCopiedEachIteration reports whether a function value can change v, and so needs a cell of that iteration's own.
func isCopiedEachIteration(v *sema.Var) bool { return v.Assigned && v.Captured }

func (b *body) startIteration(vars []*sema.Var, cells map[*sema.Var]*mir.Cell) {
	for _, v := range vars {
		switch {
		case isCopiedEachIteration(v):
			b.variables[v] = variable{cell: b.declare(v, b.load(cells[v]))}
		case v.Stepped && !v.Assigned && v.Captured:
			b.variables[v] = variable{value: b.load(cells[v])}
		}
	}
}

func (b *body) iteration(x *sema.Loop, vars []*sema.Var, cells map[*sema.Var]*mir.Cell, over []value, position *mir.Cell, finish func()) {
	b.startIteration(vars, cells)
	var stepped []*mir.Cell
	var next []value
	if x.Each != nil {
		vector, i := b.operand(over[0]), b.load(position).operand
		b.unless(dynamic(b.integerOp(primitive.IntLess, rt.BooleanType, i, b.length(vector))), true, finish)
		element := dynamic(b.Value(mir.Get, vector.TypeOf().Elem, vector, i))
		b.bindOne(x.Each, element, x.Each.Assigned)
		b.lookUpTables(x.Each)
	}
	if test := b.expr(x.Test, true); x.Test != nil && !b.isDead {
		b.unless(test[0], false, finish)
	}
	if b.isDead {
		return
	}
	b.expr(x.Body, false)
	for _, step := range x.Steps {
		if b.isDead {
			return
		}
		next = append(next, b.expr(step.Value, true)...)
		for _, place := range step.Places {
			stepped = append(stepped, cells[place.(*sema.VarRef).Var])
		}
	}
	if b.isDead {
		return
	}
	for _, v := range vars {
		if isCopiedEachIteration(v) && !slices.Contains(stepped, cells[v]) {
			stepped, next = append(stepped, cells[v]), append(next, b.read(v)...)
		}
	}
	b.store(stepped, next)
	if position != nil {
		following := b.integerOp(primitive.IntAdd, rt.IntegerType, b.load(position).operand, b.Program.Constants.Int(1))
		b.store([]*mir.Cell{position}, []value{dynamic(following)})
	}
}

// breakOut leaves a loop. The operands of the Break are added once all its ways out are known.
func (b *body) breakOut(l *loop, values []value) {
	for i, v := range values {
		if v.isKnown() && !v.isType() && b.typeOf(v).Decl == nil {
			values[i] = dynamic(b.operand(v)) // a function takes statements to make
		}
	}
	end := &mir.Stmt{Op: mir.Break, Loop: l.stmt}
	l.breaks, l.ends = append(l.breaks, branch{values: values}), append(l.ends, end)
	b.leave(end)
}

func (b *body) joinBreaks(l *loop, resultFollows bool) []value {
	if resultFollows {
		return nil
	}
	ends := l.ends
	return b.join(l.stmt, l.count, l.breaks, func() *mir.Stmt {
		end := ends[0]
		ends = ends[1:]
		return end
	})
}
