package sema

import "github.com/newspeak-go/newspeak/frontend"

func (e *env) collectForm(n *frontend.Node) Expr { return e.collecting(n, e.value) }

// collecting makes a vector of what element gives for the last form of n in each round.
func (e *env) collecting(n *frontend.Node, element func(*frontend.Node) Expr) Expr {
	if !e.arity(n, 2, -1, "("+n.Head()+" clause ... value)") {
		return bad(n.Span)
	}
	defer e.leave(e.enter())
	last := n.Items[len(n.Items)-1]
	it, enter := e.beginIteration(n, n.Items[1:len(n.Items)-1])
	if enter == nil {
		return it.unusable
	}
	outside := e.enter()
	leaveLoop := e.enterLoop(&loopTarget{barred: "a " + n.Head()})
	enter()
	x := element(last)
	leaveLoop()
	e.leave(outside)
	if x.Info().Never {
		e.errorf(last.Span, "this never has a value, so there is no telling the type of the elements")
	}
	elem := typeOfExpr(x)
	if it.unusable != nil {
		return it.unusable
	} else if !elem.valid() {
		return bad(n.Span)
	}
	typeObject := e.findTypeObject(n.Span, elem.exact)
	if typeObject == nil {
		e.reportRoundDependence(last.Span, elem)
		return bad(n.Span)
	}
	t := e.containerOf(VectorType, elem)
	v := e.declareMade("items", t)
	start := bind(v, &Intrinsic{valued(n.Span, t), OpVector, []Expr{typeObject}})
	loop := it.finish(e.preludeCall(last.Span, "push!", ref(n.Span, v), x))
	return ofForm(n, block(n.Span, append(it.before, start, loop, ref(n.Span, v))...))
}

func (e *env) reportRoundDependence(span frontend.Span, elem Type) {
	e.errorf(span, "the exact type of the elements must not depend on the round, but it is %s", describe(elem.exact)).
		Help = "make the type before the loop, and give the value that type"
}

// reduceForm checks (reduce op init sequence). If the sequence is a collect, no vector is made.
func (e *env) reduceForm(n *frontend.Node) Expr {
	if !e.arity(n, 3, 3, "(reduce op init (collect clause ... value))") {
		return bad(n.Span)
	}
	defer e.leave(e.enter())
	op, source := n.Items[1], n.Items[3]
	var before []Expr
	var callee Expr
	if op.Kind != frontend.Name || e.holdsFunction(&frontend.Node{Items: n.Items[1:2]}) {
		if callee = e.value(op); !isCheap(callee) && typeOfExpr(callee).valid() {
			v := e.declareMade("op", typeOfExpr(callee))
			before, callee = append(before, bind(v, callee)), ref(op.Span, v)
		}
	}
	init := e.value(n.Items[2])
	total := e.declareMade("total", typeOfExpr(init).ofAnyValue())
	total.Assigned = true
	before = append(before, bind(total, init))

	if e.formName(source) != "collect" || len(source.Items) < 3 || e.findMacro(source.Items[0]) != nil {
		source = collectAll(source)
	}
	it, enter := e.beginIteration(source, source.Items[1:len(source.Items)-1])
	if enter == nil {
		return it.unusable
	}
	defer e.enterLoop(&loopTarget{barred: "a reduce"})()
	enter()
	next := e.combine(n, callee, ref(n.Items[2].Span, total), e.value(source.Items[len(source.Items)-1]))
	if unusable := unusableOperands(n.Span, init); unusable != nil {
		return unusable
	} else if it.unusable != nil {
		return block(n.Span, append(before, it.unusable)...)
	}
	body := e.requireAll(next, []*spec{exactly(total.Type)}, func(int) string { return "the running value, which keeps the type of the first" }, "reduce needs one")
	if !body.Info().Never {
		body = &Assign{valued(n.Span), []Expr{ref(n.Span, total)}, body}
	}
	return ofForm(n, block(n.Span, append(append(before, it.before...), it.finish(body), ref(n.Span, total))...))
}

// collectAll rewrites a sequence s as (collect (in x s) x).
func collectAll(s *frontend.Node) *frontend.Node {
	name := func(text string) *frontend.Node { return &frontend.Node{Kind: frontend.Name, Text: text, Span: s.Span} }
	list := func(items ...*frontend.Node) *frontend.Node { return &frontend.Node{Items: items, Span: s.Span} }
	return list(name("collect"), list(name("in"), name("item"), s), name("item"))
}

// combine applies the op of a reduce.
func (e *env) combine(n *frontend.Node, callee, total, next Expr) Expr {
	op := n.Items[1]
	switch {
	case callee != nil:
		return e.apply(n.Span, callee, []Expr{total, next})
	case !op.Is("and") && !op.Is("or") && !op.Is("concat") || hasProc(e.home(op), op.Text):
		return e.call(n.Span, op, []Expr{total, next})
	case next.Info().Never:
		return next
	case op.Is("concat"):
		return &Intrinsic{valued(n.Span, e.scalar(StringType)), OpConcat, []Expr{total, next}}
	}
	// As with any other op, every element is computed.
	boolean := boundSpec(e.builtin(BooleanType))
	what := "an operand of " + op.Text
	return &Logical{valued(n.Span, e.scalar(BooleanType)), op.Is("and"), []Expr{e.require(next, boolean, what), e.require(total, boolean, what)}}
}
