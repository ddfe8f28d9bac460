package sema

import (
	"go/token"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
)

// This file reads the export forms, as far as their syntax goes. A type that is written out gets a private
// constant, so that it is made once: (export-type Fp (art <Zmodp> 7)) is read as
//
//	(defconst Fp-type private: true (art <Zmodp> 7))
//	(export-type Fp Fp-type)

// collectExport enters an export or export-type form. Even a faulty one makes its module standalone.
func (co *collector) collectExport(form *frontend.Node, file *File) {
	e := &Export{Form: form, File: file, Doc: form.Doc()}
	co.module.Exports = append(co.module.Exports, e)
	items := form.Items[1:]
	if form.Head() == "export-type" {
		if !co.readExportedType(e) {
			return
		}
		items = items[2:]
	}
	for i, n := range items {
		if n.Kind == frontend.Keyword {
			co.reportLooseKeyword(items[:i], items[i:])
			return
		}
		if item := co.readExportItem(n); item != nil {
			e.Items = append(e.Items, item)
		}
	}
}

// readExportedType reads the start of (export-type GoName type item ...).
func (co *collector) readExportedType(e *Export) (ok bool) {
	if !co.arity(e.Form, 2, -1, "(export-type GoName type item ...)") {
		return false
	}
	name, typ := e.Form.Items[1], e.Form.Items[2]
	if name.Kind != frontend.Name {
		co.errorf(name.Span, "expected a name for the Go type, not %s", explain.Source(name.Span)).
			Help = "the form is written (export-type GoName type item ...)"
		return false
	}
	if first := slices.IndexFunc(co.module.Exports, func(other *Export) bool { return other.GoName == name.Text }); first >= 0 {
		d := co.errorf(name.Span, "the Go type %s is exported twice", name.Text)
		d.Notes = []string{"the first is at " + co.module.Exports[first].Form.Items[1].Span.Origin().String()}
		d.Help = "list all the items of a type in one form, and give another type another name"
	} else if !name.Is("byte") {
		co.checkExportedName(name, "a type")
	}
	e.GoName, e.Span = name.Text, typ.Span
	if typ.Kind != frontend.Name && typ.Kind != frontend.TypeName {
		word := func(text string) *frontend.Node {
			return &frontend.Node{Kind: frontend.Name, Text: text, Span: name.Span}
		}
		form := &frontend.Node{Kind: frontend.List, Span: typ.Span, Items: []*frontend.Node{word("defconst"), word(name.Text + "-type"), typ}}
		e.holder = &Global{Header: co.header(form)}
		e.holder.private = true
		co.globals, e.File.Definitions = append(co.globals, e.holder), append(e.File.Definitions, e.holder)
	}
	return true
}

// checkExportedName reports a name that another Go package could not use.
func (co *collector) checkExportedName(n *frontend.Node, what string) {
	isExported := func(name string) bool { return token.IsIdentifier(name) && token.IsExported(name) }
	if (n.Kind == frontend.Name || n.Kind == frontend.String) && isExported(n.Text) {
		return
	}
	d := co.errorf(n.Span, "%s cannot be the Go name of %s: it is not an exported Go identifier", explain.Source(n.Span), what)
	d.Help = "write a capital letter, and then letters and digits"
	mended := ""
	for word := range strings.SplitSeq(n.Text, "-") {
		if letters := []rune(word); len(letters) > 0 {
			mended += strings.ToUpper(string(letters[0])) + string(letters[1:])
		}
	}
	if isExported(mended) {
		d.Help = "write " + mended
	}
}

// reportLooseKeyword reports a keyword that stands among the items, at the start of rest.
func (co *collector) reportLooseKeyword(before, rest []*frontend.Node) {
	name := "name"
	if len(before) > 0 && before[len(before)-1].Kind == frontend.Name {
		name = before[len(before)-1].Text
	}
	value := "value"
	if len(rest) > 1 {
		value = rest[1].String()
	}
	co.errorf(rest[0].Span, "the keyword %s: belongs to no item", rest[0].Text).
		Help = "put an item in parentheses with its keywords: (" + name + " " + rest[0].Text + ": " + value + ")"
}

// readExportItem reads name or (name keyword value ...). It returns nil if that has an error.
func (co *collector) readExportItem(n *frontend.Node) *ExportItem {
	name, options := n, []*frontend.Node(nil)
	if n.Kind == frontend.List && len(n.Items) > 0 {
		name, options = n.Items[0], n.Items[1:]
	}
	if name.Kind != frontend.Name {
		d := co.errorf(name.Span, "expected the name of an item, not %s", explain.Source(name.Span))
		d.Help = "an item is a name, or (name keyword value ...)"
		if name.Kind == frontend.TypeName {
			d.Help = "a type has a form of its own: (export-type GoName " + name.String() + " item ...)"
		}
		return nil
	}
	errors := co.checkpoint()
	clauses := co.onlyKeywords(options, "go", "errors", "integers", "args")
	item := &ExportItem{Name: name.Text[strings.LastIndex(name.Text, ".")+1:], Span: name.Span, name: name, args: clauses["args"]}
	item.Errors = co.flag(clauses["errors"], false)
	if goName := clauses["go"]; goName != nil {
		co.checkExportedName(goName, "an item")
		item.GoName = goName.Text
	}
	if integers := clauses["integers"]; integers != nil {
		item.GoInts = integers.Is("int")
		if !item.GoInts {
			co.errorf(integers.Span, "integers: takes int, not %s", explain.Source(integers.Span)).
				Help = "write integers: int, or leave it out for *big.Int"
		}
	}
	if item.args != nil && (item.args.Kind != frontend.List || item.args.Head() == "art" || item.args.Head() == "fcn") {
		co.errorf(item.args.Span, "args: takes a list, with a type for each argument").Help = "write args: (" + item.args.String() + ")"
	}
	if co.checkpoint() > errors {
		return nil
	}
	return item
}

// checkStandalone reports what a module cannot do because it is standalone, or because it is not.
func (co *collector) checkStandalone() {
	switch {
	case co.config.Interactive:
	case co.module.IsStandalone():
		for _, main := range co.module.procs["main"] {
			d := co.errorf(main.Span, "a standalone module cannot have main: it is a package for Go to import")
			form := co.module.Exports[0].Form
			d.Notes = []string{"the " + form.Head() + " at " + form.Span.Origin().String() + " makes it standalone"}
			d.Help = "write the command in Go, or try the code in a deftest"
		}
	default:
		for _, imp := range co.standaloneImports {
			co.errorf(imp.Span, "%s is standalone, so only a standalone module can import it", imp.Path).
				Help = "add (export) to this module, with the items that Go needs of it; or call that package's Go with defgo"
		}
	}
}
