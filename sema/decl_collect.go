package sema

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Collection is the first step. Imports and macros are entered before the rest, since any other
// top-level form may be the use of a macro. Clauses are sorted by keyword but not yet read, so
//
//	(deftype Poly params: ((r <= <Ring>)) restricts: ((<Ring>)))
//
// yields a Decl named Poly with a parameter r, and nothing has looked for <Ring>.

// A collector enters definitions in the module under their names, and looks no further into them.
type collector struct {
	*context
	// These wait until every type has a name.
	extends  []placedForm
	inspects []*frontend.Node
	// These wait until it is known whether this module is standalone too.
	standaloneImports []Import
}

// collect records the name of every definition, so that they may come in any order.
func (co *collector) collect(files []*frontend.File) {
	for _, syntax := range files {
		file := &File{Syntax: syntax}
		co.module.Files = append(co.module.Files, file)
		for _, form := range syntax.Forms {
			switch form.Head() {
			case "import":
				co.collectImport(form, file)
			case "defmacro":
				co.collectMacro(form)
			}
		}
	}
	for _, file := range co.module.Files {
		for _, form := range file.Syntax.Forms {
			if head := form.Head(); head != "import" && head != "defmacro" {
				co.collectDefinition(form, file)
			}
		}
	}
	co.checkStandalone()
}

// collectDefinition enters one top-level form, after expanding it if it is the use of a macro.
func (co *collector) collectDefinition(form *frontend.Node, file *File) {
	collectors := map[string]func(*frontend.Node) Definition{
		"deftype": co.collectType, "defproc": co.collectProc, "defgo": co.collectProc,
		"defconst": co.collectGlobal, "defvar": co.collectGlobal, "defsubdomain": co.collectSubdomain,
		"deflaw": co.collectLaw, "deftest": co.collectTest,
	}
	head := form.Head()
	if head == "defprimitive" && co.module.prelude == co.module {
		co.collectProc(form)
		return
	}
	switch collect := collectors[head]; {
	case collect != nil:
		if def := collect(form); def != nil {
			file.Definitions = append(file.Definitions, def)
		} else if len(form.Items) > 1 {
			co.unusable[form.Items[1].Text] = true
		}
	case head == "extend":
		co.extends = append(co.extends, placedForm{form, file})
	case head == "inspect":
		co.inspects = append(co.inspects, form)
	case head == "progn" && form.Span.Expansion != nil:
		for _, item := range form.Items[1:] {
			co.collectDefinition(item, file)
		}
	case head != "" && co.names().findMacro(form.Items[0]) != nil:
		if expanded := co.names().expand(form, co.names().findMacro(form.Items[0])); expanded != nil {
			co.collectDefinition(expanded, file)
		}
	case slices.Contains(exportForms, head):
		co.collectExport(form, file)
	default:
		d := co.errorf(form.Span, "only definitions may stand at the top level")
		if co.explainGoComment(d, form) {
			return
		}
		if strings.HasPrefix(head, "defun") || strings.HasPrefix(head, "defproc") || head == "define" {
			head = "defprocs"
		}
		if !suggest(d, head, definingForms, "%s") {
			d.Help = "to run code, put it in (defproc main () (values) ...)"
		} else if len(form.Items) > 1 {
			co.unusable[form.Items[1].Text] = true
		}
	}
}

func (co *collector) header(form *frontend.Node) Header {
	return Header{Name: form.Items[1].Text, Module: co.module, Form: form, Span: form.Items[1].Span}
}

func (co *collector) collectMacro(form *frontend.Node) {
	macro, errors := frontend.ParseMacro(form)
	*co.sink = append(*co.sink, errors...)
	switch {
	case macro == nil:
		if len(form.Items) > 1 {
			co.unusable[form.Items[1].Text] = true
		}
	case reservedForms[macro.Name]:
		co.errorf(form.Items[1].Span, "%s is part of the language, and cannot be redefined", macro.Name)
	case co.module.macros[macro.Name] != nil:
		co.alreadyDefined(form.Items[1], "the macro "+macro.Name, co.module.macros[macro.Name].Span)
	default:
		macro.Home = co.module
		co.module.macros[macro.Name] = macro
	}
}

// claimTypeName checks the name of a deftype or defsubdomain.
func (co *collector) claimTypeName(name *frontend.Node) bool {
	if !co.newName(name, "a type") {
		return false
	}
	if first, _ := utf8.DecodeRuneInString(name.Text); !unicode.IsLetter(first) || slices.Contains([]byte(name.Text), '>') {
		co.errorf(name.Span, "the name of a type starts with a letter and has no >, so that it can stand in angle brackets")
		return false
	}
	if first := co.module.types[name.Text]; first != nil {
		co.alreadyDefined(name, "<"+name.Text+">", first.Head().Span)
		return false
	}
	return true
}

func (co *collector) collectType(form *frontend.Node) Definition {
	if !co.arity(form, 1, -1, "(deftype Name clause ...)") || !co.claimTypeName(form.Items[1]) {
		return nil
	}
	errors := len(*co.sink)
	d := newDecl(co.header(form))
	clauses := co.onlyKeywords(form.Items[2:],
		"params", "lex", "dist", "restricts", "variants", "frozen", "sealed", "private", "go")
	co.readVisibility(&d.Header, clauses)
	d.declared.sealed = co.flag(clauses["sealed"], false)
	d.declared.syntax.frozen, d.declared.syntax.hasLex = clauses["frozen"], clauses["lex"] != nil || clauses["variants"] != nil
	d.declared.syntax.lex, _ = co.entries(clauses["lex"], "(field <type>)")
	d.declared.syntax.variants, _ = co.entries(clauses["variants"], "(tag (field <type>) ...)")
	d.declared.syntax.dists, _ = co.entries(clauses["dist"], "(name field value ...)")
	restricts, _ := co.entries(clauses["restricts"], "(<Parent>)")
	for _, clause := range restricts {
		d.declared.syntax.restricts = append(d.declared.syntax.restricts, restrictsEntry{clause, placedForm{form: form}})
	}
	params, _ := co.entries(clauses["params"], "(name <type>)")
	for _, param := range params {
		co.collectParam(d, param)
	}
	d.broken = len(*co.sink) > errors
	co.module.types[d.Name] = d
	co.decls = append(co.decls, d)
	return d
}

func (co *collector) collectProc(form *frontend.Node) Definition {
	shape := "(defproc name ((formal <type>) ...) result body ...)"
	if form.Head() == "defgo" {
		shape = `(defgo name ((formal <type>) ...) result "import/path.Func")`
	}
	if !co.arity(form, 3, -1, shape) || !co.newName(form.Items[1], "a procedure") {
		return nil
	}
	p := &Proc{Header: co.header(form), formals: form.Items[2], result: form.Items[3], order: len(co.procs)}
	if reservedForms[p.Name] {
		co.errorf(p.Span, "%s is part of the language, and cannot be redefined", p.Name)
		return nil
	}
	if macro := co.module.macros[p.Name]; macro != nil {
		co.alreadyDefined(form.Items[1], p.Name, macro.Span)
		return nil
	}
	if form.Head() == "defprimitive" {
		if !co.readPrimitive(p) {
			return nil
		}
	} else {
		var clauses map[string]*frontend.Node
		clauses, p.body = co.keywords(form.Items[4:], "private", "go")
		co.readVisibility(&p.Header, clauses)
	}
	if form.Head() == "defgo" {
		if len(p.body) != 1 || p.body[0].Kind != frontend.String {
			co.errorf(form.Span, "this defgo is malformed: it is written %s", shape)
			return nil
		}
		p.goTarget, p.body = p.body[0], nil
	}
	co.module.procs[p.Name] = append(co.module.procs[p.Name], p)
	co.procs = append(co.procs, p)
	return p
}

func (co *collector) collectGlobal(form *frontend.Node) Definition {
	if !co.arity(form, 2, -1, "("+form.Head()+" name value)") || !co.newName(form.Items[1], "a constant") {
		return nil
	}
	g := &Global{Header: co.header(form), Variable: form.Head() == "defvar"}
	clauses, rest := co.keywords(form.Items[2:], "private", "go")
	if len(rest) != 1 {
		co.errorf(form.Span, "this %[1]s is malformed: it is written (%[1]s name value)", form.Head())
		return nil
	}
	if first := co.module.globals[g.Name]; first != nil {
		co.alreadyDefined(form.Items[1], g.Name, first.Span)
		return nil
	}
	if g.Variable {
		clauses["private"] = &frontend.Node{Kind: frontend.Boolean, Text: "true"}
	}
	co.readVisibility(&g.Header, clauses)
	co.module.globals[g.Name] = g
	co.globals = append(co.globals, g)
	return g
}

func (co *collector) collectSubdomain(form *frontend.Node) Definition {
	if len(form.Items) != 3 && !co.arity(form, 4, 4, "(defsubdomain name <base> (variable) predicate)") ||
		!co.claimTypeName(form.Items[1]) {
		return nil
	}
	s := &Subdomain{Header: co.header(form)}
	s.solved = &solver.Subdomain{Name: s.Name, Module: co.module.Path, HasPredicate: len(form.Items) == 5, Origin: s}
	s.Test = &Proc{Header: Header{Name: s.Name, Module: co.module, Span: s.Span}, Role: Membership}
	co.module.types[s.Name] = s
	co.subdomains = append(co.subdomains, s)
	return s
}

func (co *collector) collectLaw(form *frontend.Node) Definition {
	if !co.arity(form, 3, 3, "(deflaw name ((x y <Type>)) property)") || !co.newName(form.Items[1], "a law") {
		return nil
	}
	law := &Law{Header: co.header(form)}
	co.laws = append(co.laws, law)
	return law
}

func (co *collector) collectTest(form *frontend.Node) Definition {
	if !co.arity(form, 1, -1, "(deftest name body ...)") || !co.newName(form.Items[1], "a test") {
		return nil
	}
	test := &Test{Header: co.header(form)}
	if i := slices.IndexFunc(co.tests, func(t *Test) bool { return t.Name == test.Name }); i >= 0 {
		co.alreadyDefined(form.Items[1], "the test "+test.Name, co.tests[i].Span)
		return nil
	}
	co.tests = append(co.tests, test)
	return test
}

// collectParam sorts one entry of params: into the ordinary parameters and the functional ones.
func (co *collector) collectParam(d *Decl, entry *frontend.Node) {
	items := entry.Items
	if !co.newName(items[0], "a parameter") {
		return
	}
	isType := len(items) > 2 && items[1].Is("<=")
	if isType {
		items = items[1:]
	}
	if len(items) < 2 {
		co.errorf(entry.Span, "the parameter %s needs a type, as in (%[1]s <integer>) or (%[1]s <= <Bound>)", entry.Head())
		return
	}
	if !isType && (items[1].Head() == "sub-fcn" || selectorIn(d, items[1]) >= 0) {
		if len(items) > 2 {
			co.errorf(items[2].Span, "a functional parameter is written (name (fcn (type ...) result)), with nothing after")
		}
		d.declared.syntax.slots = append(d.declared.syntax.slots, entry)
		co.module.slotNames[entry.Head()] = true
		return
	}
	if d.paramNamed(entry.Head()) != nil {
		co.errorf(entry.Items[0].Span, "%v has two parameters named %s", d, entry.Head())
		return
	}
	p := &Param{Name: entry.Head(), Form: entry}
	isType = isType || items[1].Kind == frontend.TypeName && items[1].Text == "type" && co.module.types["type"] == nil
	p.Mutable = co.flag(co.onlyKeywords(items[2:], "mutable")["mutable"], false)
	if p.Mutable && isType {
		co.errorf(entry.Span, "a type parameter cannot be mutable")
		p.Mutable = false
	}
	d.declared.mutableParams = d.declared.mutableParams || p.Mutable
	d.addParam(p, isType)
}

// readPrimitive reads the end of (defprimitive name formals result "Entry").
func (co *collector) readPrimitive(p *Proc) (ok bool) {
	if !co.arity(p.Form, 4, -1, `(defprimitive name ((formal <type>) ...) result "Entry")`) {
		return false
	}
	name := p.Form.Items[4]
	entry := primitive.Named(name.Text)
	if entry == nil {
		co.errorf(name.Span, "the table of primitives has no entry named %s", name.Text)
		return false
	}
	p.Primitive, p.Total, p.Effects = entry.Name, entry.Effect == primitive.Total, entry.Effect == primitive.Impure
	return true
}
