package sema

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks setq. The first store into a variable marks it as assigned, which makes checkCode
// start again.

// setqForm checks (setq place value), or (setq (place ...) values).
func (b *bodyChecker) setqForm(n *frontend.Node) Expr {
	if !b.arity(n, 2, 2, "(setq place value), with one place or a list of them") {
		return noValues(n.Span)
	}
	targets := []*frontend.Node{n.Items[1]}
	if n.Items[1].Kind == frontend.List && len(n.Items[1].Items) > 0 {
		targets = n.Items[1].Items
	}
	if head := n.Items[1].Head(); head != "" && b.lookup(targets[0]) == nil && b.names().mayName(targets[0]) {
		d := b.errorf(n.Items[1].Span, "setq cannot store into a call of %s", head)
		if head == "ref" {
			d.Help = "write (set! vector index value)"
		}
		return noValues(n.Span)
	}
	for i, target := range targets {
		if target.Kind == frontend.Name && slices.ContainsFunc(targets[:i], func(other *frontend.Node) bool { return other.Kind == frontend.Name && sameName(other, target) }) {
			b.errorf(target.Span, "%s is stored into twice here", target)
		}
	}
	x := &Assign{ExprInfo: valued(n.Span)}
	var specs []*solver.Spec
	for _, target := range targets {
		place, s := storePlace(b, target)
		x.Places, specs = append(x.Places, place), append(specs, s)
	}
	if len(specs) == 1 && b.types().isBareSymbol(n.Items[2], specs[0]) && targets[0].Kind != frontend.Name {
		x.Value = b.valueFor(n.Items[2], specs[0])
	} else {
		x.Value = b.expr(n.Items[2], forValue)
	}
	x.Value = b.requireAll(x.Value, specs, func(i int) string { return "a store into " + targets[i].String() },
		"the setq has "+explain.Plural(len(specs), "place"))
	if x.Value.Info().Never || slices.ContainsFunc(x.Places, func(x Expr) bool { return x.Info().Never }) {
		return block(n.Span, append(x.Places, x.Value)...)
	}
	return x
}

// storePlace checks what setq stores into, and returns what that may hold.
func storePlace(b *bodyChecker, n *frontend.Node) (Expr, *solver.Spec) {
	switch n.Kind {
	case frontend.Name:
		return variablePlace(b, n)
	case frontend.Field:
		x := b.fieldForm(n)
		field, ok := x.(*FieldRef)
		if !ok {
			return x, &solver.Spec{}
		}
		if !field.Field.Mutable {
			b.errorf(n.NameSpan(), "the field %s of %v is not mutable", n.Text, field.Of).
				Help = "add mutable: true to its declaration, or make a new object"
			return x, &solver.Spec{}
		}
		return x, b.types().fieldSpec(typeOfExpr(field.X), field.Of, field.Field)
	case frontend.Param:
		return paramPlace(b, n)
	}
	b.errorf(n.Span, "setq stores into a variable, a field or a parameter, not into %s", explain.Source(n.Span))
	return badExpr(n.Span), &solver.Spec{}
}

func variablePlace(b *bodyChecker, n *frontend.Node) (Expr, *solver.Spec) {
	v := b.lookup(n)
	if v == nil {
		return globalPlace(b, n)
	}
	b.noteVariable(n, v)
	for f := b.frame; f != v.frame; f = f.outer {
		if f.shared {
			b.errorf(n.Span, "%s cannot be assigned inside %s, whose parts run at the same time", n.Text, f.name).
				Help = "return a value from each part, and combine them afterwards"
			return badExpr(n.Span), &solver.Spec{}
		}
	}
	if v.fixed != "" {
		b.errorf(n.Span, "%s cannot be assigned: %s", n.Text, v.fixed)
		return badExpr(n.Span), &solver.Spec{}
	}
	if !b.assigned[v.name] {
		b.assigned[v.name], b.reassigned = true, true
	}
	if v.declared != nil {
		return b.use(n.Span, v), v.declared
	}
	return b.use(n.Span, v), solver.Exactly(v.typ)
}

func globalPlace(b *bodyChecker, n *frontend.Node) (Expr, *solver.Spec) {
	if b.ownParam(n) != nil {
		b.errorf(n.Span, "the parameter %s cannot be assigned here", n.Text)
		return badExpr(n.Span), &solver.Spec{}
	}
	if _, isGlobal := find(b.silent().names(), n, globalTable); !isGlobal && b.names().mayName(n) {
		b.errorf(n.Span, "%s is a procedure, so it cannot be assigned", n.Text)
		return badExpr(n.Span), &solver.Spec{}
	}
	x := b.name(n)
	global, ok := x.(*GlobalRef)
	if !ok {
		if !isInvalid(x) {
			b.errorf(n.Span, "%s is not a variable", n.Text)
		}
		return x, &solver.Spec{}
	}
	if !global.Global.Variable {
		b.errorf(n.Span, "%s is a constant, so it cannot be assigned", n.Text).Help = "declare it with defvar"
		return x, &solver.Spec{}
	}
	for f := b.frame; f != nil; f = f.outer {
		if f.shared {
			b.errorf(n.Span, "%s cannot be assigned inside %s, whose parts run at the same time", n.Text, f.name)
			break
		}
	}
	return x, solver.Exactly(global.Global.Type.known)
}

func paramPlace(b *bodyChecker, n *frontend.Node) (Expr, *solver.Spec) {
	operand := b.value(n.Items[0])
	if x := shortCircuited(n.Span, operand); x != nil {
		return x, &solver.Spec{}
	}
	objects, p := b.types().findParam(n, typeOfExpr(operand))
	if p == nil {
		return badExpr(n.Span), &solver.Spec{}
	}
	if !p.Mutable {
		b.errorf(n.NameSpan(), "the parameter %s of %v is not mutable", p.Name, p.Owner).
			Help = fmt.Sprintf("make another art of %v, or declare the parameter mutable: true", p.Owner)
		return badExpr(n.Span), &solver.Spec{}
	}
	table := b.elab.tableOfOperand(operand, objects, solver.View{Root: p.Owner.nominal})
	return &ParamRef{valued(n.Span, p.Type.known), table, p}, b.solver.SubstSpec(b.declarations().paramSpec(p), solver.SelfIs(p.Owner.nominal, objects))
}
