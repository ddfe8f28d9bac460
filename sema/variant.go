package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

func (e *env) variantForm(n *frontend.Node) Expr {
	if !e.arity(n, 2, -1, "(variant type tag field value ...)") {
		return bad(n.Span)
	}
	typeValue, objects := e.domainOperand(n.Items[1], "objects")
	v, ok := e.layoutView(n, typeValue, objects)
	if !ok {
		return e.abandon(n.Span, typeValue, n.Items[3:])
	}
	tag := e.findTag(n.Items[2], v.decl())
	if tag == nil {
		return e.abandon(n.Span, typeValue, n.Items[3:])
	}
	return e.object(n, typeValue, objects, v, tag, n.Items[3:])
}

func (e *env) findTag(n *frontend.Node, d *Decl) *Tag {
	noteAmong(e, n, d.Tags)
	if tag := d.tagNamed(n.Text); tag != nil && n.Kind == frontend.Name {
		return tag
	}
	if d.Tags == nil {
		e.errorf(n.Span, "%v has no variants", d).Help = "make its objects with new"
		return nil
	}
	diagnostic := e.errorf(n.Span, "%v has no tag %s", d, n)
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

func (e *env) caseForm(n *frontend.Node, m mode) Expr {
	if !e.arity(n, 1, -1, "(case value (tag (field ...) body ...) ...)") {
		return m.apply(bad(n.Span))
	}
	subject := e.value(n.Items[1])
	if unusable := unusableOperands(n.Span, subject); unusable != nil {
		return m.apply(unusable)
	}
	t := typeOfExpr(subject)
	i := slices.IndexFunc(t.views, func(v view) bool { e.fields(v.decl()); return v.decl().Tags != nil })
	if i < 0 {
		if !t.Decl().broken {
			e.errorf(n.Items[1].Span, "case takes a variant apart, but %s has no variants", e.describeType(t))
		}
		return m.apply(bad(n.Span))
	}
	d := t.views[i].decl()
	if d.broken || !e.checkOpen(n, d, d.Tags[0].Owner, "a variant") {
		return m.apply(bad(n.Span))
	}
	defer e.leave(e.enter())
	var before []Expr
	if read, ok := subject.(*VarRef); !ok || read.Var.Assigned && read.Types[0].exact != read.Var.Type.exact {
		v := e.declareMade(d.Name, t)
		before, subject = []Expr{bind(v, subject)}, ref(n.Span, v)
	}
	x := &Case{X: subject, Of: d}
	if !e.caseArms(n, x, m) {
		return m.apply(bad(n.Span))
	}
	return block(n.Span, append(before, x)...)
}

func (e *env) caseArms(n *frontend.Node, x *Case, m mode) bool {
	missing, ok := slices.Clone(x.Of.Tags), true
	var branches []Expr
	for i, arm := range n.Items[2:] {
		if arm.Head() == "else" {
			if i+3 != len(n.Items) {
				e.errorf(arm.Span, "else must be the last arm of a case")
			}
			x.Else = e.sequence(arm.Span, arm.Items[1:], m)
			branches = append(branches, x.Else)
			continue
		}
		if arm.Head() == "" || len(arm.Items) < 2 || arm.Items[1].Kind != frontend.List {
			e.errorf(arm.Span, "an arm of a case is written (tag (field ...) body ...) or (else body ...)")
			ok = false
			continue
		}
		tag := e.findTag(arm.Items[0], x.Of)
		if tag == nil {
			ok = false
			continue
		}
		if !slices.Contains(missing, tag) {
			e.errorf(arm.Items[0].Span, "this case already has an arm for %s", tag.Name)
		}
		missing = slices.DeleteFunc(missing, func(other *Tag) bool { return other == tag })
		body := e.caseArm(arm, x, tag, m)
		x.Arms, branches = append(x.Arms, CaseArm{tag, body}), append(branches, body)
	}
	if ok && x.Else == nil && len(missing) > 0 {
		var fields []string
		for _, f := range missing[0].Fields {
			fields = append(fields, f.Name)
		}
		e.errorf(n.Span, "this case does not cover %s", strings.Join(tagNames(missing), ", ")).
			Help = "add an arm like (" + missing[0].Name + " (" + strings.Join(fields, " ") + ") ...), or end with (else ...)"
	}
	x.ExprInfo = e.joinBranches(n.Span, m, branches...)
	return ok
}

func (e *env) caseArm(arm *frontend.Node, x *Case, tag *Tag, m mode) Expr {
	defer e.leave(e.enter())
	var names []*frontend.Node
	if len(arm.Items[1].Items) > 0 {
		names = e.variableNames(arm.Items[1])
	}
	if len(names) != len(tag.Fields) {
		e.errorf(arm.Items[1].Span, "%s has %s, but this arm names %d", tag.Name, plural(len(tag.Fields), "field"), len(names))
	}
	var exprs []Expr
	for i, name := range names {
		value := bad(name.Span)
		if len(names) == len(tag.Fields) {
			f := x.Of.Fields[tag.Fields[i].Index]
			value = &FieldRef{valued(name.Span, e.fieldType(typeOfExpr(x.X), x.Of, f)), x.X, x.Of, f}
		}
		exprs = append(exprs, e.bindNames(name.Span, names[i:i+1], value, false))
	}
	return block(arm.Span, append(exprs, e.sequence(arm.Span, arm.Items[2:], m))...)
}
