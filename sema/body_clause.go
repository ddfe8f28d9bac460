package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Each kind of clause is checked in two steps. What it evaluates once is checked outside the loop. It then
// returns a function that declares its variable and adds its stages, which runs inside.

// evaluateOnce evaluates x ahead of the loop, and returns code for its value.
func (it *iteration) evaluateOnce(name string, x Expr) Expr {
	if x.Info().Never || isInvalid(x) {
		if it.unusable == nil {
			it.unusable = block(it.span, append(it.before, x)...)
		}
		return badExpr(x.Info().Span)
	}
	if isCheap(x) {
		return x
	}
	v := it.body.declareTemporary(name, typeOfExpr(x))
	it.before = append(it.before, bind(v, x))
	return ref(x.Info().Span, v)
}

// stepClause checks (step i from by to). If by is no constant, its sign is tested in each iteration.
func (it *iteration) stepClause(clause *frontend.Node) func() {
	b := it.body
	span := clause.Span
	var operands []Expr
	for i, n := range clause.Items[2:] {
		name := []string{"from", "by", "to"}[i]
		x := b.value(n)
		if !x.Info().Never {
			x = b.elab.require(x, solver.BoundSpec(b.builtin(IntegerType).nominal), "the "+name+" of a step")
		}
		if !x.Info().Never && !isInvalid(x) {
			x = retype(x, solver.Type{Exact: solver.Named{Head: b.builtin(IntegerType).nominal}, Views: b.solver.Scalar(IntegerType).Views, Value: typeOfExpr(x).Value})
		}
		operands = append(operands, it.evaluateOnce(name, x))
	}
	by, isConstant := typeOfExpr(operands[1]).Value.(solver.Constant)
	if isConstant && by.Text == "0" && len(operands) == 3 {
		b.errorf(clause.Items[3].Span, "a step by 0 would never reach its end")
	}
	zero := b.literal(span, IntegerType, "0")
	if !isConstant && len(operands) == 3 && it.unusable == nil {
		stop := &Intrinsic{never(span), OpError, []Expr{b.literal(span, StringType, "a step by 0 would never reach its end")}}
		it.before = append(it.before, &If{valued(span), b.elab.preludeCall(span, "=", operands[1], zero), stop, nil})
	}
	return func() {
		init := b.bindNames(span, clause.Items[1:2], operands[0], true)
		b.scope[len(b.scope)-1].fixed = "its step clause gives it its values"
		i := ref(span, init.Vars[0])
		it.loop.Inits = append(it.loop.Inits, init)
		it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{i}, b.elab.preludeCall(span, "+", i, operands[1])})
		if len(operands) < 3 {
			return
		}
		above, below := b.elab.preludeCall(span, ">", i, operands[2]), b.elab.preludeCall(span, "<", i, operands[2])
		past := above
		if !isConstant {
			boolean := valued(span, b.solver.Scalar(BooleanType))
			past = &Logical{boolean, false, []Expr{
				b.elab.all(span, b.elab.preludeCall(span, ">", operands[1], zero), above),
				b.elab.all(span, b.elab.preludeCall(span, "<", operands[1], zero), below),
			}}
		} else if by.Text[0] == '-' {
			past = below
		}
		it.stages = append(it.stages, stage{stop: past, generator: true})
	}
}

// sequenceClause checks (in x s) or (on tail s).
func (it *iteration) sequenceClause(clause *frontend.Node, first bool) func() {
	b := it.body
	span, name, onTails := clause.Span, clause.Items[1:2], clause.Head() == "on"
	s := it.evaluateOnce("sequence", b.value(clause.Items[2]))
	t := typeOfExpr(s)
	sequence := b.module.prelude.types["Sequence"].(*Decl)
	switch {
	case !t.Valid():
	case t.Is(VectorType) && !onTails:
		return func() { it.vectorClause(clause, s, first) }
	case t.Is(VectorType):
		return func() { it.tailsClause(clause, s, "subvector") }
	case t.Is(BytesType) && !onTails:
		return func() { it.indexedClause(clause, s) }
	case t.Is(BytesType):
		return func() { it.tailsClause(clause, s, "subbytes") }
	case b.solver.Reaches(t, sequence.nominal):
		return func() {
			v, _ := b.solver.ViewAs(t, sequence.nominal)
			slot := func(name string, tail Expr) Expr {
				m := sequence.declared.membersNamed[name][0]
				c := &candidate{sig: m.sig, member: m, view: v}
				c.sub, _ = b.solver.Accepts(m.sig, []solver.Type{t})
				return b.elab.invoke(span, c, []Expr{tail})
			}
			var init *Bind
			if onTails {
				init = b.bindNames(span, name, s, true)
			} else {
				init = bind(b.declareTemporary("tail", t.OfAnyValue()), s)
				init.Vars[0].Stepped = true
			}
			tail := ref(span, init.Vars[0])
			it.loop.Inits = append(it.loop.Inits, init)
			it.advance(&Assign{valued(span), []Expr{tail}, slot("rest", tail)})
			it.stages = append(it.stages, stage{stop: slot("empty?", tail), generator: true})
			if !onTails {
				it.stages = append(it.stages, stage{bind: b.bindNames(span, name, slot("first", tail), false)})
			}
		}
	default:
		b.errorf(clause.Items[2].Span, "%s is %s, which is neither a vector nor a <Sequence>", explain.Source(clause.Items[2].Span), explain.OfType(explain.Type(b.solver, t)))
		it.unusable = badExpr(span)
	}
	return func() { b.bindNames(span, name, badExpr(span), false) }
}

// advance moves a sequence on in each iteration but the first. If an earlier clause can end the loop, it
// does so only after that has had its turn, since the rest of a lazy sequence may never come.
func (it *iteration) advance(step *Assign) {
	b := it.body
	if len(it.stages) == 0 && it.loop.Each == nil {
		it.loop.Steps = append(it.loop.Steps, step)
		return
	}
	span := step.Span
	step.Places[0].(*VarRef).Var.Assigned = true
	started := &Var{Name: "started", Type: Type{b.solver.Scalar(BooleanType)}, Made: true, Stepped: true}
	it.loop.Inits = append(it.loop.Inits, bind(started, b.literal(span, BooleanType, "false")))
	it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{ref(span, started)}, b.literal(span, BooleanType, "true")})
	it.stages = append(it.stages, stage{bind: &If{valued(span), ref(span, started), step, nil}, generator: true})
}

// vectorClause ranges over the vector if the clause is the first, and otherwise counts through it.
func (it *iteration) vectorClause(clause *frontend.Node, vector Expr, first bool) {
	if !first {
		it.indexedClause(clause, vector)
		return
	}
	b := it.body
	elem := b.solver.Denoted(b.solver.ParamType(typeOfExpr(vector).Exact, b.builtin(VectorType).Params[0].solved))
	it.loop.Each, it.loop.Over = b.declare(clause.Items[1], elem, false).v, vector
}

// indexedClause counts through a row, which is a vector or bytes.
func (it *iteration) indexedClause(clause *frontend.Node, row Expr) {
	b := it.body
	span := clause.Span
	index := it.rowIndex(span, row)
	it.stages = append(it.stages, stage{bind: b.bindNames(span, clause.Items[1:2], b.elab.preludeCall(span, "ref", row, index), false)})
}

// tailsClause gives each iteration the elements from its own onwards. slice names the procedure that takes them.
func (it *iteration) tailsClause(clause *frontend.Node, row Expr, slice string) {
	b := it.body
	span := clause.Span
	index := it.rowIndex(span, row)
	tail := b.elab.preludeCall(span, slice, row, index, b.elab.preludeCall(span, "length", row))
	it.stages = append(it.stages, stage{bind: b.bindNames(span, clause.Items[1:2], tail, false)})
}

// rowIndex makes the loop count through the positions of a row.
func (it *iteration) rowIndex(span frontend.Span, row Expr) Expr {
	b := it.body
	v := &Var{Name: "index", Type: Type{b.solver.Scalar(IntegerType)}, Made: true, Stepped: true}
	index := ref(span, v)
	next := b.elab.preludeCall(span, "+", index, b.literal(span, IntegerType, "1"))
	it.loop.Inits = append(it.loop.Inits, bind(v, b.literal(span, IntegerType, "0")))
	it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{index}, next})
	it.stages = append(it.stages, stage{stop: b.elab.preludeCall(span, ">=", index, b.elab.preludeCall(span, "length", row)), generator: true})
	return index
}

func (it *iteration) testClause(clause *frontend.Node) {
	b := it.body
	test := b.test(clause.Items[1])
	b.assume(test, clause.Head() != "until")
	switch clause.Head() {
	case "while":
		it.stages = append(it.stages, stage{stop: b.elab.not(test)})
	case "until":
		it.stages = append(it.stages, stage{stop: test})
	default:
		it.stages = append(it.stages, stage{filter: test})
	}
}
