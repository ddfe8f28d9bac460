package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// An iteration is the clauses of a repeat or collect on their way to being a Loop.
type iteration struct {
	span     frontend.Span
	loop     *Loop
	before   []Expr  // bindings that are made once, ahead of the loop
	stages   []stage // what each round does before the body
	unusable Expr
}

// A stage is one thing that a round does: it ends the loop, skips the round, or binds a variable.
type stage struct {
	stop, filter, bind Expr
	generator          bool // its stop depends on no other clause
}

var clauseNames = []string{"in", "on", "step", "while", "until", "suchthat"}

var clauseShapes = map[string]string{
	"in": "(in variable sequence)", "on": "(on variable sequence)", "step": "(step variable from by to), where to is optional",
	"while": "(while test)", "until": "(until test)", "suchthat": "(suchthat test)",
}

// beginIteration checks what the clauses evaluate once. The returned function brings their
// variables into scope and checks the rest.
func (e *env) beginIteration(n *frontend.Node, clauses []*frontend.Node) (it *iteration, enter func()) {
	it = &iteration{span: n.Span, loop: &Loop{ExprInfo: valued(n.Span)}}
	var rounds []func()
	outer := e.notYetBound
	defer func() { e.notYetBound = outer }()
	for _, clause := range clauses {
		head := clause.Head()
		least, most := 2, 2
		switch head {
		case "step":
			least, most = 3, 4
		case "while", "until", "suchthat":
			least, most = 1, 1
		}
		if clauseShapes[head] == "" {
			d := e.errorf(clause.Span, "expected a clause: in, on, step, while, until or suchthat")
			if !suggest(d, head, clauseNames, "%s") {
				d.Help = "only the last form is the body; group several with progn"
			}
		}
		if clauseShapes[head] == "" || !e.arity(clause, least, most, clauseShapes[head]) ||
			least > 1 && !e.newName(clause.Items[1], "a variable") {
			it.unusable = bad(n.Span)
			return it, nil
		}
		if name := clause.Items[1]; least > 1 && !name.Is("_") {
			if slices.Contains(e.notYetBound[len(outer):], name.Text) && name.Span.Expansion == nil {
				e.errorf(name.Span, "%s is bound twice here", name)
			}
			e.notYetBound = append(slices.Clip(e.notYetBound), name.Text)
		}
		switch head {
		case "in", "on":
			rounds = append(rounds, e.sequenceClause(it, clause, len(rounds) == 0))
		case "step":
			rounds = append(rounds, e.stepClause(it, clause))
		default:
			rounds = append(rounds, func() { e.testClause(it, clause) })
		}
	}
	return it, func() {
		for _, round := range rounds {
			round()
		}
	}
}

// once evaluates x ahead of the loop, and returns code for its value.
func (e *env) once(it *iteration, name string, x Expr) Expr {
	if x.Info().Never || isBad(x) {
		if it.unusable == nil {
			it.unusable = block(it.span, append(it.before, x)...)
		}
		return bad(x.Info().Span)
	}
	if isCheap(x) {
		return x
	}
	v := e.declareMade(name, typeOfExpr(x))
	it.before = append(it.before, bind(v, x))
	return ref(x.Info().Span, v)
}

// preludeCall calls a procedure of the prelude, or a slot, whatever the program has defined.
func (e *env) preludeCall(span frontend.Span, name string, args ...Expr) Expr {
	if x := unusableOperands(span, args...); x != nil {
		return x
	}
	types := typesOf(args)
	candidates := append(e.procCandidates(e.module.prelude.procs[name]), e.slotCandidates(name, types)...)
	x := e.invoke(span, e.applicable(name, candidates, types, false)[0], args)
	if call, ok := plain(x).(*Call); ok {
		call.Implied = true
	}
	return x
}

func (e *env) stepClause(it *iteration, clause *frontend.Node) func() {
	span := clause.Span
	var operands []Expr
	for i, n := range clause.Items[2:] {
		name := []string{"from", "by", "to"}[i]
		x := e.value(n)
		if !x.Info().Never {
			x = e.require(x, boundSpec(e.builtin(IntegerType)), "the "+name+" of a step")
		}
		if !x.Info().Never && !isBad(x) {
			x = retype(x, Type{exact: named{e.builtin(IntegerType)}, views: e.scalar(IntegerType).views, value: typeOfExpr(x).value})
		}
		operands = append(operands, e.once(it, name, x))
	}
	by, isConstant := typeOfExpr(operands[1]).value.(constant)
	if isConstant && by.text == "0" && len(operands) == 3 {
		e.errorf(clause.Items[3].Span, "a step by 0 would never reach its end")
	}
	zero := e.literal(span, IntegerType, "0")
	if !isConstant && len(operands) == 3 && it.unusable == nil {
		stop := &Intrinsic{never(span), OpError, []Expr{e.literal(span, StringType, "a step by 0 would never reach its end")}}
		it.before = append(it.before, &If{valued(span), e.preludeCall(span, "=", operands[1], zero), stop, nil})
	}
	return func() {
		init := e.bindNames(span, clause.Items[1:2], operands[0], true)
		e.scope[len(e.scope)-1].fixed = "its step clause gives it its values"
		i := ref(span, init.Vars[0])
		it.loop.Inits = append(it.loop.Inits, init)
		it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{i}, e.preludeCall(span, "+", i, operands[1])})
		if len(operands) < 3 {
			return
		}
		above, below := e.preludeCall(span, ">", i, operands[2]), e.preludeCall(span, "<", i, operands[2])
		past := above
		if !isConstant {
			boolean := valued(span, e.scalar(BooleanType))
			past = &Logical{boolean, false, []Expr{
				e.all(span, e.preludeCall(span, ">", operands[1], zero), above),
				e.all(span, e.preludeCall(span, "<", operands[1], zero), below),
			}}
		} else if by.text[0] == '-' {
			past = below
		}
		it.stages = append(it.stages, stage{stop: past, generator: true})
	}
}

// sequenceClause checks (in x s) or (on tail s).
func (e *env) sequenceClause(it *iteration, clause *frontend.Node, first bool) func() {
	span, name, onTails := clause.Span, clause.Items[1:2], clause.Head() == "on"
	s := e.once(it, "sequence", e.value(clause.Items[2]))
	t := typeOfExpr(s)
	sequence := e.module.prelude.types["Sequence"].(*Decl)
	switch {
	case !t.valid():
	case t.is(VectorType) && !onTails:
		return func() { e.vectorClause(it, clause, s, first) }
	case t.is(VectorType):
		return func() { e.vectorTailsClause(it, clause, s) }
	case e.reaches(t, sequence):
		return func() {
			v, _ := e.viewAs(t, sequence)
			slot := func(name string, tail Expr) Expr {
				m := sequence.membersNamed[name][0]
				c := &candidate{sig: m.sig, member: m, view: v}
				c.sub, _ = e.accepts(m.sig, []Type{t})
				return e.invoke(span, c, []Expr{tail})
			}
			var init *Bind
			if onTails {
				init = e.bindNames(span, name, s, true)
			} else {
				init = bind(e.declareMade("tail", t.ofAnyValue()), s)
				init.Vars[0].Stepped = true
			}
			tail := ref(span, init.Vars[0])
			it.loop.Inits = append(it.loop.Inits, init)
			e.advance(it, &Assign{valued(span), []Expr{tail}, slot("rest", tail)})
			it.stages = append(it.stages, stage{stop: slot("empty?", tail), generator: true})
			if !onTails {
				it.stages = append(it.stages, stage{bind: e.bindNames(span, name, slot("first", tail), false)})
			}
		}
	default:
		e.errorf(clause.Items[2].Span, "%s is %s, which is neither a vector nor a <Sequence>", sourceText(clause.Items[2].Span), anObjectOf(e.describeType(t)))
		it.unusable = bad(span)
	}
	return func() { e.bindNames(span, name, bad(span), false) }
}

// advance moves a sequence on in each round but the first. If an earlier clause can end the loop, it
// does so only after that has had its turn, since the rest of a lazy sequence may never come.
func (e *env) advance(it *iteration, step *Assign) {
	if len(it.stages) == 0 && it.loop.Each == nil {
		it.loop.Steps = append(it.loop.Steps, step)
		return
	}
	span := step.Span
	step.Places[0].(*VarRef).Var.Assigned = true
	started := &Var{Name: "started", Type: e.scalar(BooleanType), Made: true, Stepped: true}
	it.loop.Inits = append(it.loop.Inits, bind(started, e.literal(span, BooleanType, "false")))
	it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{ref(span, started)}, e.literal(span, BooleanType, "true")})
	it.stages = append(it.stages, stage{bind: &If{valued(span), ref(span, started), step, nil}, generator: true})
}

func (e *env) vectorClause(it *iteration, clause *frontend.Node, vector Expr, first bool) {
	span, name := clause.Span, clause.Items[1:2]
	if first {
		elem := e.denoted(e.paramType(typeOfExpr(vector).exact, e.builtin(VectorType).Params[0]))
		it.loop.Each, it.loop.Over = e.declare(name[0], elem, false).v, vector
		return
	}
	index := e.vectorIndex(it, span, vector)
	it.stages = append(it.stages, stage{bind: e.bindNames(span, name, e.preludeCall(span, "ref", vector, index), false)})
}

// vectorTailsClause gives each round a new vector of the elements from its own onwards.
func (e *env) vectorTailsClause(it *iteration, clause *frontend.Node, vector Expr) {
	span := clause.Span
	index := e.vectorIndex(it, span, vector)
	tail := e.preludeCall(span, "subvector", vector, index, e.preludeCall(span, "length", vector))
	it.stages = append(it.stages, stage{bind: e.bindNames(span, clause.Items[1:2], tail, false)})
}

// vectorIndex makes the loop count through the positions of a vector.
func (e *env) vectorIndex(it *iteration, span frontend.Span, vector Expr) Expr {
	v := &Var{Name: "index", Type: e.scalar(IntegerType), Made: true, Stepped: true}
	index := ref(span, v)
	next := e.preludeCall(span, "+", index, e.literal(span, IntegerType, "1"))
	it.loop.Inits = append(it.loop.Inits, bind(v, e.literal(span, IntegerType, "0")))
	it.loop.Steps = append(it.loop.Steps, &Assign{valued(span), []Expr{index}, next})
	it.stages = append(it.stages, stage{stop: e.preludeCall(span, ">=", index, e.preludeCall(span, "length", vector)), generator: true})
	return index
}

func (e *env) testClause(it *iteration, clause *frontend.Node) {
	test := e.test(clause.Items[1])
	e.assume(test, clause.Head() != "until")
	switch clause.Head() {
	case "while":
		it.stages = append(it.stages, stage{stop: e.not(test)})
	case "until":
		it.stages = append(it.stages, stage{stop: test})
	default:
		it.stages = append(it.stages, stage{filter: test})
	}
}

// finish puts the stages around the body, and returns the loop.
func (it *iteration) finish(body Expr) Expr {
	stages := it.stages
	// A sequence ends the loop even in a round that an earlier suchthat skips.
	if at := slices.IndexFunc(stages, func(s stage) bool { return s.filter != nil }); at >= 0 {
		slices.SortStableFunc(stages[at:], func(a, b stage) int {
			if a.generator == b.generator {
				return 0
			} else if a.generator {
				return -1
			}
			return 1
		})
	}
	if len(stages) > 0 && stages[0].stop != nil && it.loop.Each == nil {
		it.loop.Test, stages = stages[0].stop, stages[1:]
	}
	for _, s := range slices.Backward(stages) {
		switch test := s.stop; {
		case s.bind != nil:
			body = block(it.span, s.bind, body)
		case s.filter != nil && s.filter.Info().Never:
			body = s.filter
		case s.filter != nil:
			body = &If{valued(s.filter.Info().Span), s.filter, body, nil}
		case test.Info().Never:
			body = test
		default:
			span := test.Info().Span
			body = block(it.span, &If{valued(span), test, &Break{never(span), it.loop, noValues(span)}, nil}, body)
		}
	}
	it.loop.Body, it.loop.Result = body, noValues(it.span)
	return it.loop
}

func (e *env) repeatForm(n *frontend.Node) Expr {
	if !e.arity(n, 1, -1, "(repeat clause ... body)") {
		return bad(n.Span)
	}
	// The body may be several forms: it starts at the first that is no clause.
	items := n.Items[1:]
	count := slices.IndexFunc(items, func(item *frontend.Node) bool {
		if head := item.Head(); head != "" && item != items[len(items)-1] && e.isMisspeltClause(item.Items[0]) {
			return false
		}
		return clauseShapes[item.Head()] == "" || item.Head() == "while" && len(item.Items) > 2
	})
	if count < 0 {
		count = len(items)
	}
	defer e.leave(e.enter())
	it, enter := e.beginIteration(n, items[:count])
	if enter == nil {
		return it.unusable
	}
	defer e.enterLoop(&loopTarget{loop: it.loop, mode: forEffect})()
	enter()
	loop := it.finish(e.sequence(n.Span, items[count:], forEffect))
	if it.unusable != nil {
		return it.unusable
	}
	return block(n.Span, append(it.before, loop)...)
}

func (e *env) isMisspeltClause(head *frontend.Node) bool {
	_, isNear := frontend.Suggest(head.Text, clauseNames)
	return isNear && !e.mayName(head) && e.lookup(head) == nil && e.findMacro(head) == nil && controlForms[head.Text] == nil && valueForms[head.Text] == nil
}
