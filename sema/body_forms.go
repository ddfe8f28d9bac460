package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A list is the first of these that applies: a call of a function value; the use of a macro; one of the
// language's forms; or a call of a procedure. So a local variable named vector that holds a function
// hides the form. Only the reserved forms cannot be hidden.

// A formChecker checks one of the language's own forms. A form that chooses or sequences passes the
// mode on to its parts.
type formChecker func(*bodyChecker, *frontend.Node, mode) Expr

// valueForm makes a formChecker for a form whose values are its own, to which the mode then applies.
func valueForm(check func(*bodyChecker, *frontend.Node) Expr) formChecker {
	return func(b *bodyChecker, n *frontend.Node, m mode) Expr { return m.apply(b.limitTypes(check(b, n))) }
}

// forms holds every form that may stand in code, by its head.
var forms map[string]formChecker

// The table is set here because the checkers in it lead back to it.
func init() {
	forms = map[string]formChecker{
		"if":       (*bodyChecker).ifForm,
		"progn":    (*bodyChecker).prognForm,
		"bind":     (*bodyChecker).bindForm,
		"do":       (*bodyChecker).doForm,
		"parallel": (*bodyChecker).parallelForm,
		"case":     (*bodyChecker).caseForm,
		"try":      (*bodyChecker).tryForm,

		"and":              valueForm((*bodyChecker).logicalForm),
		"or":               valueForm((*bodyChecker).logicalForm),
		"setq":             valueForm((*bodyChecker).setqForm),
		"values":           valueForm((*bodyChecker).valuesForm),
		"return":           valueForm((*bodyChecker).returnForm),
		"return-from-do":   valueForm((*bodyChecker).breakForm),
		"new":              valueForm((*bodyChecker).newForm),
		"variant":          valueForm((*bodyChecker).variantForm),
		"dist":             valueForm((*bodyChecker).distForm),
		"vector":           valueForm((*bodyChecker).vectorForm),
		"art":              valueForm((*bodyChecker).artForm),
		"fresh-art":        valueForm((*bodyChecker).artForm),
		"fcn":              valueForm((*bodyChecker).fcnForm),
		"widen-view":       valueForm((*bodyChecker).widenForm),
		"narrow-view":      valueForm((*bodyChecker).narrowForm),
		"is?":              valueForm((*bodyChecker).isForm),
		"error":            valueForm((*bodyChecker).showForm),
		"write":            valueForm((*bodyChecker).showForm),
		"writeln":          valueForm((*bodyChecker).showForm),
		"concat":           valueForm((*bodyChecker).showForm),
		"lambda":           valueForm((*bodyChecker).lambdaForm),
		"function":         valueForm((*bodyChecker).functionForm),
		"delay":            valueForm((*bodyChecker).delayForm),
		"repeat":           valueForm((*bodyChecker).repeatForm),
		"collect":          valueForm((*bodyChecker).collectForm),
		"reduce":           valueForm((*bodyChecker).reduceForm),
		"parallel-collect": valueForm((*bodyChecker).parallelCollectForm),
		"assert":           valueForm((*bodyChecker).assertForm),
		"check-laws":       valueForm((*bodyChecker).checkLawsForm),
	}
}

// expr checks any expression.
func (b *bodyChecker) expr(n *frontend.Node, m mode) Expr {
	if b.sources == nil {
		return b.recordedForm(n, m)
	}
	note := func(x Expr) Expr {
		if b.sources[x] == nil {
			b.sources[x] = n
		}
		return x
	}
	if finish := m.finish; finish != nil {
		m.finish = func(x Expr) Expr { return finish(note(x)) }
	}
	return note(b.recordedForm(n, m))
}

// form finds what kind of form n is, and checks it.
func (b *bodyChecker) form(n *frontend.Node, m mode) Expr {
	if n.Kind != frontend.List {
		return m.apply(b.limitTypes(b.atom(n)))
	}
	if len(n.Items) == 0 {
		b.errorf(n.Span, "() is not an expression").Help = "for no value, write (values)"
		return m.apply(badExpr(n.Span))
	}
	head := n.Head()
	if head == "" || !reservedForms[head] && b.holdsFunction(n) {
		return m.apply(b.limitTypes(b.applyForm(n)))
	}
	if macro := b.names().findMacro(n.Items[0]); macro != nil {
		if expanded := b.names().expand(n, macro); expanded != nil {
			return b.expr(expanded, m)
		}
		return m.apply(badExpr(n.Span))
	}
	if check := forms[b.formName(n)]; check != nil {
		return check(b, n, m)
	}
	return m.apply(b.limitTypes(b.callForm(n)))
}

// formName returns the head of n, unless the program gives that name a meaning of its own.
func (b *bodyChecker) formName(n *frontend.Node) string {
	head := n.Head()
	if reservedForms[head] || forms[head] == nil {
		return head
	}
	home := b.home(n.Items[0])
	if home.slotNames[head] || slices.ContainsFunc(visibleProcs(home, head), func(p *Proc) bool {
		sig := b.declarations().signatureOf(p)
		return sig != nil && len(sig.Formals) == len(n.Items)-1
	}) {
		return ""
	}
	return head
}
