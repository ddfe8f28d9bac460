package sema

import (
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// collect and reduce are loops with an accumulator. (collect (in x s) (f x)) binds an empty vector,
// pushes (f x) in each iteration, and has the vector as its value.

func (b *bodyChecker) collectForm(n *frontend.Node) Expr { return b.collecting(n, b.value) }

// collecting makes a vector of what element gives for the last form of n in each iteration.
func (b *bodyChecker) collecting(n *frontend.Node, element func(*frontend.Node) Expr) Expr {
	if !b.arity(n, 2, -1, "("+n.Head()+" clause ... value)") {
		return badExpr(n.Span)
	}
	defer b.leave(b.enter())
	last := n.Items[len(n.Items)-1]
	it, enter := b.beginIteration(n, n.Items[1:len(n.Items)-1])
	if enter == nil {
		return it.unusable
	}
	outside := b.enter()
	leaveLoop := b.enterLoop(&loopTarget{barred: "a " + n.Head()})
	enter()
	x := element(last)
	leaveLoop()
	b.leave(outside)
	if x.Info().Never {
		b.errorf(last.Span, "this never has a value, so there is no telling the type of the elements")
	}
	elem := typeOfExpr(x)
	if it.unusable != nil {
		return it.unusable
	} else if !elem.Valid() {
		return badExpr(n.Span)
	}
	typeObject := b.elab.findTypeObject(n.Span, elem.Exact)
	if typeObject == nil {
		b.reportIterationDependence(last.Span, elem)
		return badExpr(n.Span)
	}
	t := b.solver.ContainerOf(VectorType, elem)
	v := b.declareTemporary("items", t)
	start := bind(v, &Intrinsic{valued(n.Span, t), OpVector, []Expr{typeObject}})
	loop := it.finish(b.elab.preludeCall(last.Span, "push!", ref(n.Span, v), x))
	return ofForm(n, block(n.Span, append(it.before, start, loop, ref(n.Span, v))...))
}

func (b *bodyChecker) reportIterationDependence(span frontend.Span, elem solver.Type) {
	b.errorf(span, "the exact type of the elements must not depend on the round, but it is %s", solver.Describe(elem.Exact)).
		Help = "make the type before the loop, and give the value that type"
}

// reduceForm checks (reduce op init sequence). If the sequence is a collect, no vector is made.
func (b *bodyChecker) reduceForm(n *frontend.Node) Expr {
	if !b.arity(n, 3, 3, "(reduce op init (collect clause ... value))") {
		return badExpr(n.Span)
	}
	defer b.leave(b.enter())
	op, source := n.Items[1], n.Items[3]
	var before []Expr
	var callee Expr
	if op.Kind != frontend.Name || b.holdsFunction(&frontend.Node{Items: n.Items[1:2]}) {
		callee = b.value(op)
		if !isCheap(callee) && typeOfExpr(callee).Valid() {
			v := b.declareTemporary("op", typeOfExpr(callee))
			before, callee = append(before, bind(v, callee)), ref(op.Span, v)
		}
	}
	init := b.value(n.Items[2])
	total := b.declareTemporary("total", typeOfExpr(init).OfAnyValue())
	total.Assigned = true
	before = append(before, bind(total, init))

	if b.formName(source) != "collect" || len(source.Items) < 3 || b.names().findMacro(source.Items[0]) != nil {
		source = collectAll(source)
	}
	it, enter := b.beginIteration(source, source.Items[1:len(source.Items)-1])
	if enter == nil {
		return it.unusable
	}
	defer b.enterLoop(&loopTarget{barred: "a reduce"})()
	enter()
	next := b.combine(n, callee, ref(n.Items[2].Span, total), b.value(source.Items[len(source.Items)-1]))
	if unusable := shortCircuited(n.Span, init); unusable != nil {
		return unusable
	} else if it.unusable != nil {
		return block(n.Span, append(before, it.unusable)...)
	}
	body := b.requireAll(next, []*solver.Spec{solver.Exactly(total.Type.known)}, func(int) string { return "the running value, which keeps the type of the first" }, "reduce needs one")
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
func (b *bodyChecker) combine(n *frontend.Node, callee, total, next Expr) Expr {
	op := n.Items[1]
	switch {
	case callee != nil:
		return b.apply(n.Span, callee, []Expr{total, next})
	case !op.Is("and") && !op.Is("or") && !op.Is("concat") || hasProc(b.home(op), op.Text):
		return b.call(n.Span, op, []Expr{total, next})
	case next.Info().Never:
		return next
	case op.Is("concat"):
		return &Intrinsic{valued(n.Span, b.solver.Scalar(StringType)), OpConcat, []Expr{total, next}}
	}
	// As with any other op, every element is computed.
	boolean := solver.BoundSpec(b.builtin(BooleanType).nominal)
	what := "an operand of " + op.Text
	return &Logical{valued(n.Span, b.solver.Scalar(BooleanType)), op.Is("and"), []Expr{b.elab.require(next, boolean, what), b.elab.require(total, boolean, what)}}
}
