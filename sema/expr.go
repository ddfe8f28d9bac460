package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A mode says what becomes of an expression's values. Forms that choose or sequence pass it on to
// their parts, so that each branch is held to it separately, and an error lands on the right one.
type mode struct {
	discard bool
	finish  func(Expr) Expr // for a function's result, or an assertion
	results int             // how many values finish takes
	inTail  bool            // finish returns
}

var (
	forValue  = mode{}
	forEffect = mode{discard: true}
)

func (m mode) apply(x Expr) Expr {
	if m.finish == nil || x.Info().Never {
		return x
	}
	return m.finish(x)
}

func (m mode) needsValues() bool { return m.keepsValues() || m.results > 0 }

func (m mode) keepsValues() bool { return !m.discard && m.finish == nil }

// reservedForms cannot be defined by a program. Every other form gives way to a procedure of its
// name and arity, so a program keeps its meaning when the language gains a form.
var reservedForms = map[string]bool{
	"if": true, "and": true, "or": true, "progn": true, "bind": true, "setq": true, "values": true,
	"do": true, "return": true, "return-from-do": true, "new": true, "art": true, "dist": true,
	"fcn": true, "widen-view": true, "narrow-view": true, "is?": true,
}

type (
	controlForm func(*env, *frontend.Node, mode) Expr
	valueForm   func(*env, *frontend.Node) Expr
)

var (
	controlForms map[string]controlForm
	valueForms   map[string]valueForm
)

func init() {
	controlForms = map[string]controlForm{
		"if": (*env).ifForm, "progn": (*env).prognForm, "bind": (*env).bindForm, "do": (*env).doForm,
		"parallel": (*env).parallelForm, "case": (*env).caseForm, "try": (*env).tryForm,
	}
	valueForms = map[string]valueForm{
		"and": (*env).logicalForm, "or": (*env).logicalForm, "setq": (*env).setqForm, "values": (*env).valuesForm,
		"return": (*env).returnForm, "return-from-do": (*env).breakForm,
		"new": (*env).newForm, "variant": (*env).variantForm, "dist": (*env).distForm, "vector": (*env).vectorForm,
		"art": (*env).artForm, "fresh-art": (*env).artForm, "fcn": (*env).fcnForm,
		"widen-view": (*env).widenForm, "narrow-view": (*env).narrowForm, "is?": (*env).isForm,
		"error": (*env).showForm, "write": (*env).showForm, "writeln": (*env).showForm, "concat": (*env).showForm,
		"lambda": (*env).lambdaForm, "function": (*env).functionForm, "delay": (*env).delayForm,
		"repeat": (*env).repeatForm, "collect": (*env).collectForm, "reduce": (*env).reduceForm,
		"parallel-collect": (*env).parallelCollectForm,
		"assert":           (*env).assertForm, "check-laws": (*env).checkLawsForm,
	}
}

// expr checks any expression.
func (e *env) expr(n *frontend.Node, m mode) Expr {
	if e.sources == nil {
		return e.notedForm(n, m)
	}
	note := func(x Expr) Expr {
		if e.sources[x] == nil {
			e.sources[x] = n
		}
		return x
	}
	if finish := m.finish; finish != nil {
		m.finish = func(x Expr) Expr { return finish(note(x)) }
	}
	return note(e.notedForm(n, m))
}

func (e *env) form(n *frontend.Node, m mode) Expr {
	if n.Kind != frontend.List {
		return m.apply(e.limitTypes(e.atom(n)))
	}
	if len(n.Items) == 0 {
		e.errorf(n.Span, "() is not an expression").Help = "for no value, write (values)"
		return m.apply(bad(n.Span))
	}
	head := n.Head()
	if head == "" || !reservedForms[head] && e.holdsFunction(n) {
		return m.apply(e.limitTypes(e.applyForm(n)))
	}
	if macro := e.findMacro(n.Items[0]); macro != nil {
		if expanded := e.expand(n, macro); expanded != nil {
			return e.expr(expanded, m)
		}
		return m.apply(bad(n.Span))
	}
	switch form := e.formName(n); {
	case controlForms[form] != nil:
		return controlForms[form](e, n, m)
	case valueForms[form] != nil:
		return m.apply(e.limitTypes(valueForms[form](e, n)))
	}
	return m.apply(e.limitTypes(e.callForm(n)))
}

// formName returns the head of n, unless the program gives that name a meaning of its own.
func (e *env) formName(n *frontend.Node) string {
	head := n.Head()
	if reservedForms[head] || controlForms[head] == nil && valueForms[head] == nil {
		return head
	}
	home := e.home(n.Items[0])
	if home.slotNames[head] || slices.ContainsFunc(visibleProcs(home, head), func(p *Proc) bool {
		sig := e.signatureOf(p)
		return sig != nil && len(sig.formals) == len(n.Items)-1
	}) {
		return ""
	}
	return head
}

func (e *env) atom(n *frontend.Node) Expr {
	if x := e.literalNode(n); x != nil {
		return x
	}
	switch n.Kind {
	case frontend.Name:
		return e.name(n)
	case frontend.TypeName:
		if d := e.findDecl(n); d != nil {
			return e.typeLit(n.Span, d)
		}
	case frontend.Field:
		return e.fieldForm(n)
	case frontend.Param:
		return e.paramForm(n)
	case frontend.TypeOf:
		return e.typeOfForm(n)
	default:
		e.errorf(n.Span, "the keyword %s: cannot stand here", n.Text)
	}
	return bad(n.Span)
}

func (e *env) name(n *frontend.Node) Expr {
	if v := e.lookup(n); v != nil {
		e.noteVariable(n, v)
		t := e.read(n, v)
		switch {
		case !t.valid():
			return bad(n.Span)
		case v.v.Type.table != nil:
			return &TypeOf{valued(n.Span, t), e.use(n.Span, v)}
		}
		x := e.use(n.Span, v)
		x.Info().Types = []Type{t}
		return x
	}
	if x := e.nameInClause(n); x != nil {
		return x
	}
	if g, ok := find(e, n, globalTable); ok {
		if t := e.globalType(n, g); t.valid() {
			return e.globalRef(n.Span, g, t)
		}
		return bad(n.Span)
	}
	e.reportUnknownName(n)
	return bad(n.Span)
}

// nameInClause returns what n means in the code of a deftype, or nil if nothing.
func (e *env) nameInClause(n *frontend.Node) Expr {
	if e.decl == nil {
		return nil
	}
	self := e.decl.selfType()
	if p := e.ownParam(n); p != nil {
		e.note(n, p)
		if p.Mutable && !e.inInitial {
			e.errorf(n.Span, "no restricts value or condition can depend on %s, which is mutable", p.Name)
			return bad(n.Span)
		}
		return e.readParam(n.Span, self.exact, p)
	}
	switch {
	case n.Text == selfName && !e.inInitial:
		e.errorf(n.Span, "%s cannot stand in a restricts clause", selfName).Help = "name the type, or write its art"
		return bad(n.Span)
	case n.Text == selfName:
		return retype(e.typeObject(n.Span, self.exact), e.typeValue(self))
	case e.inInitial && e.decl.distNamed(n.Text) != nil:
		return e.distOf(n, self, nil)
	}
	return nil
}

// value checks an expression that must have exactly one value, or else never yield.
func (e *env) value(n *frontend.Node) Expr {
	x := e.expr(n, forValue)
	if info := x.Info(); !info.Never && len(info.Types) != 1 {
		if !isBad(x) {
			e.reportCount(x, "one is needed here")
		}
		return bad(n.Span)
	}
	return x
}

func (e *env) reportCount(x Expr, needed string) {
	info := x.Info()
	subject := sourceText(info.Span)
	if subject == "it" {
		subject = "this"
	}
	d := e.errorf(info.Span, "%s has %s, but %s", subject, plural(len(info.Types), "value"), needed)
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

// expecting is value where the type that is wanted is known, so a bare name may be a symbol.
func (e *env) expecting(n *frontend.Node, want *spec) Expr {
	if e.isBareSymbol(n, want) && !(e.inInitial && e.decl.distNamed(n.Text) != nil) {
		return e.literal(n.Span, SymbolType, n.Text)
	}
	return e.value(n)
}

func (e *env) values(nodes []*frontend.Node) []Expr {
	exprs := make([]Expr, len(nodes))
	for i, n := range nodes {
		exprs[i] = e.value(n)
	}
	return exprs
}

// unusableOperands returns what a form comes to if one of its operands has an error or never
// yields, or else nil.
func unusableOperands(span frontend.Span, operands ...Expr) Expr {
	switch {
	case slices.ContainsFunc(operands, func(x Expr) bool { return x.Info().Never }):
		return block(span, operands...)
	case slices.ContainsFunc(operands, isBad):
		return bad(span)
	}
	return nil
}

// sequence checks forms in order. The last has the mode.
func (e *env) sequence(span frontend.Span, nodes []*frontend.Node, m mode) Expr {
	if len(nodes) == 0 {
		return m.apply(noValues(span))
	}
	defer e.leave(e.enter())
	exprs := make([]Expr, len(nodes))
	for i, n := range nodes[:len(nodes)-1] {
		exprs[i] = e.expr(n, forEffect)
		// What follows an early exit knows why it was not taken.
		if guard, ok := exprs[i].(*If); ok && guard.Then.Info().Never {
			e.assume(guard.Cond, false)
		}
	}
	exprs[len(nodes)-1] = e.expr(nodes[len(nodes)-1], m)
	return block(span, exprs...)
}

func (e *env) prognForm(n *frontend.Node, m mode) Expr { return e.sequence(n.Span, n.Items[1:], m) }

func (e *env) valuesForm(n *frontend.Node) Expr {
	exprs := e.values(n.Items[1:])
	if x := unusableOperands(n.Span, exprs...); x != nil {
		return x
	}
	if len(exprs) == 1 {
		return exprs[0]
	}
	return &Values{valued(n.Span, typesOf(exprs)...), exprs}
}

// showForm checks error, write, writeln and concat.
func (e *env) showForm(n *frontend.Node) Expr {
	args := e.values(n.Items[1:])
	x := &Intrinsic{ExprInfo: valued(n.Span), Args: args}
	switch n.Head() {
	case "error":
		x.Op, x.Never = OpError, true
	case "write":
		x.Op = OpWrite
	case "writeln":
		x.Op = OpWriteln
	default:
		x.Op, x.Types = OpConcat, []Type{e.scalar(StringType)}
	}
	if slices.ContainsFunc(args, func(x Expr) bool { return x.Info().Never }) {
		return block(n.Span, args...)
	}
	return x
}

// requireAll holds the values of x to specs. what names the i'th place, and needed says how many
// values are wanted and why.
func (e *env) requireAll(x Expr, specs []*spec, what func(i int) string, needed string) Expr {
	info := x.Info()
	switch values, isValues := x.(*Values); {
	case info.Never || isBad(x):
		return x
	case len(info.Types) != len(specs):
		if !slices.ContainsFunc(specs, func(s *spec) bool { return !s.valid() }) {
			e.reportCount(x, needed)
		}
		return bad(info.Span)
	case len(specs) == 1:
		return e.require(x, specs[0], what(0))
	case isValues:
		defer e.withOperands(pointers(values.Exprs)...)()
		for i, s := range specs {
			fitted := e.require(values.Exprs[i], s, what(i))
			values.Exprs[i] = fitted
		}
		values.Types = typesOf(values.Exprs)
		return values
	}
	// A call's results have no expressions of their own to test, until they are given names.
	defer e.leave(e.enter())
	bound := &Bind{ExprInfo: valued(info.Span), Value: x}
	for _, t := range info.Types {
		bound.Vars = append(bound.Vars, e.declareMade("result", t))
	}
	fitted, changed := make([]Expr, len(specs)), false
	for i, s := range specs {
		result := ref(info.Span, bound.Vars[i])
		fitted[i] = e.require(result, s, what(i))
		changed = changed || fitted[i] != result
	}
	if !changed {
		return x
	}
	return block(info.Span, bound, &Values{valued(info.Span, typesOf(fitted)...), fitted})
}

func pointers(exprs []Expr) []*Expr {
	slots := make([]*Expr, len(exprs))
	for i := range exprs {
		slots[i] = &exprs[i]
	}
	return slots
}
