package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file finds the likeliest reason why a name is unknown, and says how to mend it.

// reportUnknownName reports a name that is no variable, parameter or constant.
func (nr nameResolver) reportUnknownName(n *frontend.Node) {
	if nr.unusable[n.Text] || nr.decl != nil && nr.decl.broken {
		return
	}
	d := nr.errorf(n.Span, "unknown name %s", n.Text)
	known := visibleNames(nr, n, globalTable)
	for _, v := range nr.scope {
		if v.name != nil && v.name.Span.Expansion == n.Span.Expansion {
			known = append(known, v.name.Text)
		}
	}
	if nr.decl != nil {
		known = append(known, nr.decl.subject().paramNames()...)
	}
	_, isType := find(nr.silent().names(), n, typeTable)
	before := n.Text[:max(0, strings.Index(n.Text, "."))]
	switch {
	case nr.explainGoComment(d, n):
	case n.Text == "then" || n.Text == "else" || n.Text == "elseif":
		d.Message = n.Text + " stands outside an if"
		d.Help = "check the parentheses before it"
	case n.Text == solver.SelfName:
		d.Message = solver.SelfName + " can stand only inside a deftype"
	case slices.ContainsFunc(nr.scope, func(v *variable) bool { return v.name != nil && v.name.Text == n.Text }):
		d.Help = "a macro's template and its arguments do not see each other's variables; pass the name as an argument"
	case slices.Contains(nr.notYetBound, n.Text):
		d.Help = "what a loop starts from is evaluated once, before any of its variables exists; nest two loops"
	case before != "" && slices.ContainsFunc(nr.scope, func(v *variable) bool { return v.name != nil && v.name.Text == before }):
		d.Help = "a field is read with a colon: " + strings.Replace(n.Text, ".", ":", 1)
	case nr.explainGoCall(d, n):
	case explainHidden(nr, d, n, globalTable, isPrivate):
	case isType:
		d.Help = "the type is written <" + n.Text + ">"
	case hasProc(nr.home(n), n.Text) || nr.namesLateProc(n):
		d.Help = "to pass the procedure as a value, write (function " + n.Text + " (type ...))"
	case looksHexadecimal(n.Text):
		d.Help = "a hexadecimal number has only the digits 0 to 9 and a to f, as in 0xff, and then a w if it is a <word>"
	default:
		suggest(d, n.Text, known, "%s")
	}
}

// visibleNames lists the names in one of the tables, as the code at n would write them.
func visibleNames[V any](nr nameResolver, n *frontend.Node, table func(*Module) map[string]V) []string {
	home := nr.home(n)
	names := slices.AppendSeq(slices.Collect(maps.Keys(table(home))), maps.Keys(table(home.prelude)))
	for _, imp := range home.imports {
		for name := range table(imp.module) {
			names = append(names, strings.TrimPrefix(imp.prefix+"."+name, "."))
		}
	}
	return names
}

// explainHidden tells of a definition that exists but cannot be named as n names it.
func explainHidden[V any](nr nameResolver, d *frontend.Diagnostic, n *frontend.Node, table func(*Module) map[string]V, private func(V) bool) bool {
	prefix, name, qualified := strings.Cut(n.Text, ".")
	if !qualified {
		prefix, name = "", n.Text
	}
	knownPrefix := !qualified
	for _, imp := range nr.home(n).imports {
		knownPrefix = knownPrefix || imp.prefix == prefix
		switch def, ok := table(imp.module)[name]; {
		case !ok:
		case private(def):
			d.Help = name + " is private to the module " + imp.module.Name
			return true
		case imp.prefix != prefix:
			d.Help = "its module is imported so that the name is " + strings.TrimPrefix(imp.prefix+"."+name, ".")
			return true
		}
	}
	if !knownPrefix {
		d.Help = "no module is imported as: " + prefix
	}
	return !knownPrefix
}

// suggestImport tells of a word that an import would supply.
func (nr nameResolver) suggestImport(d *frontend.Diagnostic, word string) bool {
	if nr.config.Offering == nil || nr.quiet {
		return false
	}
	module := nr.config.Offering(word)
	if module != "" {
		d.Help = "add (import " + module + "), which has " + word
	}
	return module != ""
}

func isPrivate[D Definition](def D) bool { return def.Head().private }

// infixAdvice returns the help for a call that is written (x op y), or "".
func (nr nameResolver) infixAdvice(n *frontend.Node) string {
	if len(n.Items) < 3 {
		return ""
	}
	x, op, y := n.Items[0], n.Items[1], n.Items[2]
	if op.Kind != frontend.Name || nr.lookup(op) != nil || !hasProc(nr.home(op), op.Text) && !nr.namesLateProc(op) && !op.Is("and") && !op.Is("or") {
		return ""
	}
	return "the operator comes first: (" + op.Text + " " + explain.Source(x.Span) + " " + explain.Source(y.Span) + ")"
}
