package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks variant and case. Each arm starts by binding the fields that it names, and the arms
// must cover every tag.

func (b *bodyChecker) variantForm(n *frontend.Node) Expr {
	if !b.arity(n, 2, -1, "(variant type tag field value ...)") {
		return badExpr(n.Span)
	}
	typeValue, objects := b.domainOperand(n.Items[1], "objects")
	v, ok := b.layoutView(n, typeValue, objects)
	if !ok {
		return b.checkOrphanValues(n.Span, typeValue, n.Items[3:])
	}
	tag := b.findTag(n.Items[2], declOf(v.Target()))
	if tag == nil {
		return b.checkOrphanValues(n.Span, typeValue, n.Items[3:])
	}
	return b.object(n, typeValue, objects, v, tag, n.Items[3:])
}

func (b *bodyChecker) findTag(n *frontend.Node, d *Decl) *Tag {
	noteAmong(b.context, n, d.Tags)
	if tag := d.tagNamed(n.Text); tag != nil && n.Kind == frontend.Name {
		return tag
	}
	if d.Tags == nil {
		b.errorf(n.Span, "%v has no variants", d).Help = "make its objects with new"
		return nil
	}
	diagnostic := b.errorf(n.Span, "%v has no tag %s", d, n)
	if !suggest(diagnostic, n.Text, tagNames(d.Tags), "%s") {
		diagnostic.Notes = []string{"its tags are " + strings.Join(tagNames(d.Tags), ", ")}
	}
	return nil
}

func tagNames(tags []*Tag) (names []string) {
	for _, tag := range tags {
		names = append(names, tag.Name)
	}
	return names
}

// caseForm checks (case value arm ...).
func (b *bodyChecker) caseForm(n *frontend.Node, m mode) Expr {
	if !b.arity(n, 1, -1, "(case value (tag (field ...) body ...) ...)") {
		return m.apply(badExpr(n.Span))
	}
	subject := b.value(n.Items[1])
	if unusable := shortCircuited(n.Span, subject); unusable != nil {
		return m.apply(unusable)
	}
	t := typeOfExpr(subject)
	i := slices.IndexFunc(t.Views, func(v solver.View) bool {
		b.declarations().fields(declOf(v.Target()))
		return declOf(v.Target()).Tags != nil
	})
	if i < 0 {
		if !declOf(t.Declared()).broken {
			b.errorf(n.Items[1].Span, "case takes a variant apart, but %s has no variants", explain.Type(b.solver, t))
		}
		return m.apply(badExpr(n.Span))
	}
	d := t.Views[i].Target()
	if declOf(d).broken || !b.names().checkOpen(n, declOf(d), declOf(d).Tags[0].Owner, "a variant") {
		return m.apply(badExpr(n.Span))
	}
	defer b.leave(b.enter())
	var before []Expr
	if read, ok := subject.(*VarRef); !ok || read.Var.Assigned && !read.keepsExactType() {
		v := b.declareTemporary(d.Name, t)
		before, subject = []Expr{bind(v, subject)}, ref(n.Span, v)
	}
	x := &Case{X: subject, Of: declOf(d)}
	if !b.caseArms(n, x, m) {
		return m.apply(badExpr(n.Span))
	}
	return block(n.Span, append(before, x)...)
}

// caseArms adds the arms to x, and reports whether all are well formed.
func (b *bodyChecker) caseArms(n *frontend.Node, x *Case, m mode) bool {
	missing, ok := slices.Clone(x.Of.Tags), true
	var branches []Expr
	for i, arm := range n.Items[2:] {
		if arm.Head() == "else" {
			if i+3 != len(n.Items) {
				b.errorf(arm.Span, "else must be the last arm of a case")
			}
			x.Else = b.sequence(arm.Span, arm.Items[1:], m)
			branches = append(branches, x.Else)
			continue
		}
		if arm.Head() == "" || len(arm.Items) < 2 || arm.Items[1].Kind != frontend.List {
			b.errorf(arm.Span, "an arm of a case is written (tag (field ...) body ...) or (else body ...)")
			ok = false
			continue
		}
		tag := b.findTag(arm.Items[0], x.Of)
		if tag == nil {
			ok = false
			continue
		}
		if !slices.Contains(missing, tag) {
			b.errorf(arm.Items[0].Span, "this case already has an arm for %s", tag.Name)
		}
		missing = slices.DeleteFunc(missing, func(other *Tag) bool { return other == tag })
		body := b.caseArm(arm, x, tag, m)
		x.Arms, branches = append(x.Arms, CaseArm{tag, body}), append(branches, body)
	}
	if ok && x.Else == nil && len(missing) > 0 {
		var fields []string
		for _, f := range missing[0].Fields {
			fields = append(fields, f.Name)
		}
		b.errorf(n.Span, "this case does not cover %s", strings.Join(tagNames(missing), ", ")).
			Help = "add an arm like (" + missing[0].Name + " (" + strings.Join(fields, " ") + ") ...), or end with (else ...)"
	}
	x.ExprInfo = b.joinBranches(n.Span, m, branches...)
	return ok
}

func (b *bodyChecker) caseArm(arm *frontend.Node, x *Case, tag *Tag, m mode) Expr {
	defer b.leave(b.enter())
	var names []*frontend.Node
	if len(arm.Items[1].Items) > 0 {
		names = variableNames(b.reporter, arm.Items[1])
	}
	if len(names) != len(tag.Fields) {
		b.errorf(arm.Items[1].Span, "%s has %s, but this arm names %d", tag.Name, explain.Plural(len(tag.Fields), "field"), len(names))
	}
	var exprs []Expr
	for i, name := range names {
		value := badExpr(name.Span)
		if len(names) == len(tag.Fields) {
			f := x.Of.Fields[tag.Fields[i].Index]
			value = &FieldRef{valued(name.Span, b.types().fieldType(typeOfExpr(x.X), x.Of, f)), x.X, x.Of, f}
		}
		exprs = append(exprs, b.bindNames(name.Span, names[i:i+1], value, false))
	}
	return block(arm.Span, append(exprs, b.sequence(arm.Span, arm.Items[2:], m))...)
}
