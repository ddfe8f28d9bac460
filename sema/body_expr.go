package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks names, sequences, and how many values an expression has.

// atom checks a form that is not a list.
func (b *bodyChecker) atom(n *frontend.Node) Expr {
	if x := b.literalNode(n); x != nil {
		return x
	}
	switch n.Kind {
	case frontend.Name:
		return b.name(n)
	case frontend.TypeName:
		if d := b.names().findDecl(n); d != nil {
			return b.elab.typeLit(n.Span, d)
		}
	case frontend.Field:
		return b.fieldForm(n)
	case frontend.Param:
		return b.paramForm(n)
	case frontend.TypeOf:
		return b.typeOfForm(n)
	default:
		b.errorf(n.Span, "the keyword %s: cannot stand here", n.Text)
	}
	return badExpr(n.Span)
}

// name checks a variable, a parameter of the type being declared, a constant or a numeral, in that order.
func (b *bodyChecker) name(n *frontend.Node) Expr {
	if v := b.lookup(n); v != nil {
		b.noteVariable(n, v)
		t := b.read(n, v)
		switch {
		case !t.Valid():
			return badExpr(n.Span)
		case v.v.Type.known.Table != nil:
			return &TypeOf{valued(n.Span, t), b.use(n.Span, v)}
		}
		x := b.use(n.Span, v)
		x.Info().Types = []Type{{t}}
		return x
	}
	if x := b.nameInClause(n); x != nil {
		return x
	}
	if g, ok := find(b.names(), n, globalTable); ok {
		if t := b.types().globalType(n, g); t.Valid() {
			return b.globalRef(n.Span, g, t)
		}
		return badExpr(n.Span)
	}
	if x := b.names().numeral(n); x != nil {
		return x
	}
	b.names().reportUnknownName(n)
	return badExpr(n.Span)
}

// nameInClause returns what n means in the code of a deftype, or nil if nothing.
func (b *bodyChecker) nameInClause(n *frontend.Node) Expr {
	if b.decl == nil {
		return nil
	}
	self := b.decl.nominal.SelfType()
	if p := b.ownParam(n); p != nil {
		b.note(n, p)
		if p.Mutable && !b.inInitial {
			b.errorf(n.Span, "no restricts value or condition can depend on %s, which is mutable", p.Name)
			return badExpr(n.Span)
		}
		return b.elab.readParam(n.Span, self.Exact, p)
	}
	switch {
	case n.Text == solver.SelfName && !b.inInitial:
		b.errorf(n.Span, "%s cannot stand in a restricts clause", solver.SelfName).Help = "name the type, or write its art"
		return badExpr(n.Span)
	case n.Text == solver.SelfName:
		return retype(b.elab.typeObject(n.Span, self.Exact), b.solver.TypeValue(self))
	case b.inInitial && b.decl.distNamed(n.Text) != nil:
		return b.distOf(n, self, nil)
	}
	return nil
}

// value checks an expression that must have exactly one value, or else never yield.
func (b *bodyChecker) value(n *frontend.Node) Expr {
	x := b.expr(n, forValue)
	if info := x.Info(); !info.Never && len(info.Types) != 1 {
		if !isInvalid(x) {
			b.reportCount(x, "one is needed here")
		}
		return badExpr(n.Span)
	}
	return x
}

// reportCount reports that x has the wrong number of values.
func (b *bodyChecker) reportCount(x Expr, needed string) {
	info := x.Info()
	subject := explain.Source(info.Span)
	if subject == "it" {
		subject = "this"
	}
	d := b.errorf(info.Span, "%s has %s, but %s", subject, explain.Plural(len(info.Types), "value"), needed)
	switch x := x.(type) {
	case *If:
		if x.Else == nil {
			d.Help = "an if without else has no value"
		}
	case *Assign:
		d.Help = "setq has no value"
	case *Call, *SlotCall:
		if len(info.Types) > 1 {
			d.Help = "take them apart with (bind (((a b) ...)) ...)"
		}
	}
}

// valueFor is value where the type that is wanted is known, so a bare name may be a symbol.
func (b *bodyChecker) valueFor(n *frontend.Node, want *solver.Spec) Expr {
	if b.types().isBareSymbol(n, want) && !(b.inInitial && b.decl.distNamed(n.Text) != nil) {
		return b.literal(n.Span, SymbolType, n.Text)
	}
	return b.value(n)
}

func (b *bodyChecker) values(nodes []*frontend.Node) []Expr {
	exprs := make([]Expr, len(nodes))
	for i, n := range nodes {
		exprs[i] = b.value(n)
	}
	return exprs
}

// sequence checks forms in order. The last has the mode.
func (b *bodyChecker) sequence(span frontend.Span, nodes []*frontend.Node, m mode) Expr {
	if len(nodes) == 0 {
		return m.apply(noValues(span))
	}
	defer b.leave(b.enter())
	exprs := make([]Expr, len(nodes))
	for i, n := range nodes[:len(nodes)-1] {
		exprs[i] = b.expr(n, forEffect)
		// What follows an early exit knows why it was not taken.
		if guard, ok := exprs[i].(*If); ok && guard.Then.Info().Never {
			b.assume(guard.Cond, false)
		}
	}
	exprs[len(nodes)-1] = b.expr(nodes[len(nodes)-1], m)
	return block(span, exprs...)
}

func (b *bodyChecker) prognForm(n *frontend.Node, m mode) Expr {
	return b.sequence(n.Span, n.Items[1:], m)
}

func (b *bodyChecker) valuesForm(n *frontend.Node) Expr {
	exprs := b.values(n.Items[1:])
	if x := shortCircuited(n.Span, exprs...); x != nil {
		return x
	}
	if len(exprs) == 1 {
		return exprs[0]
	}
	return &Values{valued(n.Span, typesOf(exprs)...), exprs}
}

// showForm checks error, write, writeln and concat.
func (b *bodyChecker) showForm(n *frontend.Node) Expr {
	args := b.values(n.Items[1:])
	x := &Intrinsic{ExprInfo: valued(n.Span), Args: args}
	switch n.Head() {
	case "error":
		x.Op, x.Never = OpError, true
	case "write":
		x.Op = OpWrite
	case "writeln":
		x.Op = OpWriteln
	default:
		x.Op, x.Types = OpConcat, []Type{{b.solver.Scalar(StringType)}}
	}
	if slices.ContainsFunc(args, func(x Expr) bool { return x.Info().Never }) {
		return block(n.Span, args...)
	}
	return x
}

// requireAll holds the values of x to specs. what names the i'th place, and needed says how many
// values are wanted and why.
func (b *bodyChecker) requireAll(x Expr, specs []*solver.Spec, what func(i int) string, needed string) Expr {
	info := x.Info()
	switch values, isValues := x.(*Values); {
	case info.Never || isInvalid(x):
		return x
	case len(info.Types) != len(specs):
		if !slices.ContainsFunc(specs, func(s *solver.Spec) bool { return !s.Valid() }) {
			b.reportCount(x, needed)
		}
		return badExpr(info.Span)
	case len(specs) == 1:
		return b.elab.require(x, specs[0], what(0))
	case isValues:
		defer b.elab.withOperands(pointers(values.Exprs)...)()
		for i, s := range specs {
			fitted := b.elab.require(values.Exprs[i], s, what(i))
			values.Exprs[i] = fitted
		}
		values.Types = treeTypes(typesOf(values.Exprs))
		return values
	}
	// A call's results have no expressions of their own to test, until they are given names.
	defer b.leave(b.enter())
	bound := &Bind{ExprInfo: valued(info.Span), Value: x}
	for _, t := range info.Types {
		bound.Vars = append(bound.Vars, b.declareTemporary("result", t.known))
	}
	fitted, changed := make([]Expr, len(specs)), false
	for i, s := range specs {
		result := ref(info.Span, bound.Vars[i])
		fitted[i] = b.elab.require(result, s, what(i))
		changed = changed || fitted[i] != result
	}
	if !changed {
		return x
	}
	return block(info.Span, bound, &Values{valued(info.Span, typesOf(fitted)...), fitted})
}
