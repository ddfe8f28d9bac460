package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) bindForm(n *frontend.Node, m mode) Expr {
	if !e.arity(n, 1, -1, "(bind ((variable value) ...) body ...)") {
		return m.apply(bad(n.Span))
	}
	entries, ok := e.entries(n.Items[1], "(variable value)")
	if !ok {
		return m.apply(bad(n.Span))
	}
	defer e.leave(e.enter())
	var exprs []Expr
	for _, entry := range entries {
		exprs = append(exprs, e.binding(entry))
	}
	return block(n.Span, append(exprs, e.sequence(n.Span, n.Items[2:], m))...)
}

// binding checks (v e), (v type e) or ((a b) e), and declares the variables.
func (e *env) binding(entry *frontend.Node) Expr {
	names := e.variableNames(entry.Items[0])
	switch count := len(entry.Items); {
	case count == 2:
		return e.bindNames(entry.Span, names, e.expr(entry.Items[1], forValue), false)
	case count == 3 && entry.Items[0].Kind == frontend.Name && len(names) == 1:
		return e.typedBinding(entry)
	}
	e.errorf(entry.Span, "a binding is written (variable value), (variable <type> value) or ((a b) values)")
	return e.bindNames(entry.Span, names, bad(entry.Span), false)
}

// variableNames reads v or (a b).
func (e *env) variableNames(n *frontend.Node) (names []*frontend.Node) {
	items := []*frontend.Node{n}
	if n.Kind == frontend.List && len(n.Items) > 0 {
		items = n.Items
	}
	for _, name := range items {
		if !name.Is("_") && slices.ContainsFunc(names, func(other *frontend.Node) bool { return sameName(other, name) }) {
			e.errorf(name.Span, "%s is bound twice here", name)
		}
		e.newName(name, "a variable")
		names = append(names, name)
	}
	return names
}

// bindNames declares a variable for each value of x.
func (e *env) bindNames(span frontend.Span, names []*frontend.Node, x Expr, stepped bool) *Bind {
	info := x.Info()
	types := info.Types
	if len(types) != len(names) {
		if !info.Never && !isBad(x) {
			e.reportCount(x, "the binding has "+plural(len(names), "variable"))
		}
		types = make([]Type, len(names))
	}
	bound := &Bind{ExprInfo: ExprInfo{Span: span, Never: info.Never}, Value: x}
	for i, name := range names {
		bound.Vars = append(bound.Vars, e.declare(name, types[i], stepped).v)
	}
	// A variable that names a type holds its table, which is what most uses of it need.
	if table, ok := plain(x).(*TypeOf); ok && len(names) == 1 && typeOfExpr(table.X).table != nil {
		if v := bound.Vars[0]; !v.Assigned && !stepped {
			bound.Value, v.Type = table.X, typeOfExpr(table.X)
		}
	}
	return bound
}

func (e *env) typedBinding(entry *frontend.Node) Expr {
	name, want := entry.Items[0], e.spec(entry.Items[1])
	x := e.expecting(entry.Items[2], want)
	if !x.Info().Never {
		x = e.require(x, want, name.Text)
	}
	t := typeOfExpr(x)
	switch {
	case !want.valid():
		t = Type{}
	case !t.valid() || e.assigned[name]:
		t = e.instance(want, "")
	case want.is != nil:
		t.views, t.subdomains = want.views, want.subdomains
	default:
		t, t.subdomains = e.widened(t, want.bound), want.subdomains
	}
	v := e.declare(name, t, false)
	if v.v.Assigned && t.valid() {
		v.declared = want
	}
	return &Bind{ExprInfo{Span: entry.Span, Never: x.Info().Never}, []*Var{v.v}, x}
}

func (e *env) setqForm(n *frontend.Node) Expr {
	if !e.arity(n, 2, 2, "(setq place value), with one place or a list of them") {
		return noValues(n.Span)
	}
	targets := []*frontend.Node{n.Items[1]}
	if n.Items[1].Kind == frontend.List && len(n.Items[1].Items) > 0 {
		targets = n.Items[1].Items
	}
	if head := n.Items[1].Head(); head != "" && e.lookup(targets[0]) == nil && e.mayName(targets[0]) {
		d := e.errorf(n.Items[1].Span, "setq cannot store into a call of %s", head)
		if head == "ref" {
			d.Help = "write (set! vector index value)"
		}
		return noValues(n.Span)
	}
	for i, target := range targets {
		if target.Kind == frontend.Name && slices.ContainsFunc(targets[:i], func(other *frontend.Node) bool { return other.Kind == frontend.Name && sameName(other, target) }) {
			e.errorf(target.Span, "%s is stored into twice here", target)
		}
	}
	x := &Assign{ExprInfo: valued(n.Span)}
	var specs []*spec
	for _, target := range targets {
		place, s := e.storePlace(target)
		x.Places, specs = append(x.Places, place), append(specs, s)
	}
	if len(specs) == 1 && e.isBareSymbol(n.Items[2], specs[0]) && targets[0].Kind != frontend.Name {
		x.Value = e.expecting(n.Items[2], specs[0])
	} else {
		x.Value = e.expr(n.Items[2], forValue)
	}
	x.Value = e.requireAll(x.Value, specs, func(i int) string { return "a store into " + targets[i].String() },
		"the setq has "+plural(len(specs), "place"))
	if x.Value.Info().Never || slices.ContainsFunc(x.Places, func(x Expr) bool { return x.Info().Never }) {
		return block(n.Span, append(x.Places, x.Value)...)
	}
	return x
}

// storePlace checks what setq stores into, and returns what that may hold.
func (e *env) storePlace(n *frontend.Node) (Expr, *spec) {
	switch n.Kind {
	case frontend.Name:
		return e.variablePlace(n)
	case frontend.Field:
		x := e.fieldForm(n)
		field, ok := x.(*FieldRef)
		if !ok {
			return x, &spec{}
		}
		if !field.Field.Mutable {
			e.errorf(n.NameSpan(), "the field %s of %v is not mutable", n.Text, field.Of).
				Help = "add mutable: true to its declaration, or make a new object"
			return x, &spec{}
		}
		return x, e.fieldSpec(typeOfExpr(field.X), field.Of, field.Field)
	case frontend.Param:
		return e.paramPlace(n)
	}
	e.errorf(n.Span, "setq stores into a variable, a field or a parameter, not into %s", sourceText(n.Span))
	return bad(n.Span), &spec{}
}

func (e *env) variablePlace(n *frontend.Node) (Expr, *spec) {
	v := e.lookup(n)
	if v == nil {
		return e.globalPlace(n)
	}
	e.noteVariable(n, v)
	for f := e.frame; f != v.frame; f = f.outer {
		if f.shared {
			e.errorf(n.Span, "%s cannot be assigned inside %s, whose parts run at the same time", n.Text, f.name).
				Help = "return a value from each part, and combine them afterwards"
			return bad(n.Span), &spec{}
		}
	}
	if v.fixed != "" {
		e.errorf(n.Span, "%s cannot be assigned: %s", n.Text, v.fixed)
		return bad(n.Span), &spec{}
	}
	if !e.assigned[v.name] {
		e.assigned[v.name], e.reassigned = true, true
	}
	if v.declared != nil {
		return e.use(n.Span, v), v.declared
	}
	return e.use(n.Span, v), exactly(v.typ)
}

func (e *env) globalPlace(n *frontend.Node) (Expr, *spec) {
	if e.ownParam(n) != nil {
		e.errorf(n.Span, "the parameter %s cannot be assigned here", n.Text)
		return bad(n.Span), &spec{}
	}
	if _, isGlobal := find(e.silent(), n, globalTable); !isGlobal && e.mayName(n) {
		e.errorf(n.Span, "%s is a procedure, so it cannot be assigned", n.Text)
		return bad(n.Span), &spec{}
	}
	x := e.name(n)
	global, ok := x.(*GlobalRef)
	if !ok {
		if !isBad(x) {
			e.errorf(n.Span, "%s is not a variable", n.Text)
		}
		return x, &spec{}
	}
	if !global.Global.Variable {
		e.errorf(n.Span, "%s is a constant, so it cannot be assigned", n.Text).Help = "declare it with defvar"
		return x, &spec{}
	}
	for f := e.frame; f != nil; f = f.outer {
		if f.shared {
			e.errorf(n.Span, "%s cannot be assigned inside %s, whose parts run at the same time", n.Text, f.name)
			break
		}
	}
	return x, exactly(global.Global.Type)
}

func (e *env) paramPlace(n *frontend.Node) (Expr, *spec) {
	operand := e.value(n.Items[0])
	if x := unusableOperands(n.Span, operand); x != nil {
		return x, &spec{}
	}
	objects, p := e.findParam(n, typeOfExpr(operand))
	if p == nil {
		return bad(n.Span), &spec{}
	}
	if !p.Mutable {
		e.errorf(n.NameSpan(), "the parameter %s of %v is not mutable", p.Name, p.Owner).
			Help = fmt.Sprintf("make another art of %v, or declare the parameter mutable: true", p.Owner)
		return bad(n.Span), &spec{}
	}
	table := e.tableOfOperand(operand, objects, view{root: p.Owner})
	return &ParamRef{valued(n.Span, p.Type), table, p}, e.substSpec(e.paramSpec(p), selfIs(p.Owner, objects))
}
