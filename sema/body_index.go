package sema

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file tells the index what the body checker finds.

// recordedForm is form, which also notes the types of the values.
func (b *bodyChecker) recordedForm(n *frontend.Node, m mode) Expr {
	if b.config.Index == nil {
		return b.form(n, m)
	}
	note := func(types []Type) {
		if mention := b.mention(n); mention != nil {
			mention.types = types
		}
		if n.Head() != "" {
			if head := b.mention(n.Items[0]); head != nil && !head.isVariable() {
				head.types = types
			}
		}
	}
	finish := m.finish
	if finish == nil {
		x := b.form(n, m)
		note(x.Info().Types)
		return x
	}
	// A form that chooses hands each of its branches to finish, and has no type of its own.
	var types []Type
	m.finish = func(x Expr) Expr {
		if x.Info().Span == n.Span {
			types = x.Info().Types
		}
		return finish(x)
	}
	x := b.form(n, m)
	note(types)
	return x
}

// noteFormals notes the formals again once all are in scope, since each may share its type with a later one.
func noteFormals(cx *context, formals []formalSyntax) {
	if cx.config.Index != nil {
		for _, f := range formals {
			cx.noteVariable(f.name, cx.lookup(f.name))
		}
	}
}

// noteCallee marks the head of a call, which until it is resolved may mean anything of that name.
func noteCallee(cx *context, head *frontend.Node) {
	if m := cx.mention(head); m != nil {
		m.meant, m.callee = nil, head
	}
}

// noteCall adds to what head means: (+ a b c) is two calls.
func noteCall(cx *context, head *frontend.Node, c *candidate, args []solver.Type) {
	if m := cx.mention(head); m != nil {
		m.meant = append(m.meant, resolvedCall{c, args})
	}
}

func noteDistOf(cx *context, n *frontend.Node, t solver.Type) {
	if cx.mention(n) == nil {
		return
	}
	dists := []*Member{{Name: "null", Owner: cx.builtin(ObjectType)}}
	for _, v := range cx.solver.AllViews(t) {
		for _, name := range slices.Sorted(maps.Keys(builtinDists[v.Target().Builtin])) {
			dists = append(dists, &Member{Name: name, Owner: declOf(v.Target())})
		}
		for _, m := range cx.declarations().members(declOf(v.Target())) {
			if m.Shape == nil {
				dists = append(dists, m)
			}
		}
	}
	noteAmong(cx, n, dists)
}
