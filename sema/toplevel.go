package sema

import (
	"go/token"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/newspeak-go/newspeak/frontend"
)

// collect records the name of every definition, so that they may come in any order.
func (e *env) collect(files []*frontend.File) {
	for _, syntax := range files {
		file := &File{Syntax: syntax}
		e.module.Files = append(e.module.Files, file)
		for _, form := range syntax.Forms {
			switch form.Head() {
			case "import":
				e.collectImport(form, file)
			case "defmacro":
				e.collectMacro(form)
			}
		}
	}
	for _, file := range e.module.Files {
		for _, form := range file.Syntax.Forms {
			if head := form.Head(); head != "import" && head != "defmacro" {
				e.collectDefinition(form, file)
			}
		}
	}
}

func (e *env) collectDefinition(form *frontend.Node, file *File) {
	collectors := map[string]func(*frontend.Node) Definition{
		"deftype": e.collectType, "defproc": e.collectProc, "defgo": e.collectProc,
		"defconst": e.collectGlobal, "defvar": e.collectGlobal, "defsubdomain": e.collectSubdomain,
		"deflaw": e.collectLaw, "deftest": e.collectTest,
	}
	head := form.Head()
	if head == "defprimitive" && e.module.prelude == e.module {
		e.collectProc(form)
		return
	}
	switch collect := collectors[head]; {
	case collect != nil:
		if def := collect(form); def != nil {
			e.place(def, file)
		} else if len(form.Items) > 1 {
			e.unusable[form.Items[1].Text] = true
		}
	case head == "extend":
		e.extends = append(e.extends, placedForm{form, file})
	case head == "inspect":
		e.inspects = append(e.inspects, form)
	case head == "progn" && form.Span.Expansion != nil:
		for _, item := range form.Items[1:] {
			e.collectDefinition(item, file)
		}
	case head != "" && e.findMacro(form.Items[0]) != nil:
		if expanded := e.expand(form, e.findMacro(form.Items[0])); expanded != nil {
			e.collectDefinition(expanded, file)
		}
	default:
		d := e.errorf(form.Span, "only definitions may stand at the top level")
		if e.explainGoComment(d, form) {
			return
		}
		known := append(slices.Collect(maps.Keys(collectors)), "extend", "inspect", "import", "defmacro")
		if strings.HasPrefix(head, "defun") || strings.HasPrefix(head, "defproc") || head == "define" {
			head = "defprocs"
		}
		if !suggest(d, head, known, "%s") {
			d.Help = "to run code, put it in (defproc main () (values) ...)"
		} else if len(form.Items) > 1 {
			e.unusable[form.Items[1].Text] = true
		}
	}
}

func (e *env) place(def Definition, file *File) { file.Definitions = append(file.Definitions, def) }

// placeAfter puts a definition that the checker made behind the one that it is part of.
func (e *env) placeAfter(def, whole Definition) { e.parts[whole] = append(e.parts[whole], def) }

// placeParts puts the definitions that the checker has made into their files.
func (e *env) placeParts() {
	var with func(defs []Definition) []Definition
	with = func(defs []Definition) (all []Definition) {
		for _, def := range defs {
			all = append(append(all, def), with(e.parts[def])...)
		}
		return all
	}
	for _, file := range e.module.Files {
		file.Definitions = with(file.Definitions)
	}
}

func (e *env) header(form *frontend.Node) Header {
	return Header{Name: form.Items[1].Text, Module: e.module, Form: form, Span: form.Items[1].Span}
}

func (e *env) alreadyDefined(name *frontend.Node, what string, first frontend.Span) {
	e.errorf(name.Span, "%s is defined twice", what).Notes = []string{"the first is at " + first.Origin().String()}
}

func (e *env) collectMacro(form *frontend.Node) {
	macro, errors := frontend.ParseMacro(form)
	*e.sink = append(*e.sink, errors...)
	switch {
	case macro == nil:
		if len(form.Items) > 1 {
			e.unusable[form.Items[1].Text] = true
		}
	case reservedForms[macro.Name]:
		e.errorf(form.Items[1].Span, "%s is part of the language, and cannot be redefined", macro.Name)
	case e.module.macros[macro.Name] != nil:
		e.alreadyDefined(form.Items[1], "the macro "+macro.Name, e.module.macros[macro.Name].Span)
	default:
		macro.Home = e.module
		e.module.macros[macro.Name] = macro
	}
}

// claimTypeName checks the name of a deftype or defsubdomain.
func (e *env) claimTypeName(name *frontend.Node) bool {
	if !e.newName(name, "a type") {
		return false
	}
	if first, _ := utf8.DecodeRuneInString(name.Text); !unicode.IsLetter(first) || slices.Contains([]byte(name.Text), '>') {
		e.errorf(name.Span, "the name of a type starts with a letter and has no >, so that it can stand in angle brackets")
		return false
	}
	if first := e.module.types[name.Text]; first != nil {
		e.alreadyDefined(name, "<"+name.Text+">", first.Head().Span)
		return false
	}
	return true
}

// deftypeSyntax holds the entries of a type's clauses, and of every extend in its own module.
type deftypeSyntax struct {
	slots, lex, variants, dists []*frontend.Node
	restricts                   []restrictsEntry
	hasLex                      bool
	frozen, condition           *frontend.Node
}

type restrictsEntry struct {
	clause *frontend.Node
	placedForm
}

func (e *env) collectType(form *frontend.Node) Definition {
	if !e.arity(form, 1, -1, "(deftype Name clause ...)") || !e.claimTypeName(form.Items[1]) {
		return nil
	}
	errors := len(*e.sink)
	d := newDecl(e.header(form))
	clauses := e.onlyKeywords(form.Items[2:],
		"params", "lex", "dist", "restricts", "variants", "frozen", "sealed", "private", "go")
	e.readVisibility(&d.Header, clauses)
	d.sealed = e.flag(clauses["sealed"], false)
	d.syntax.frozen, d.syntax.hasLex = clauses["frozen"], clauses["lex"] != nil || clauses["variants"] != nil
	d.syntax.lex, _ = e.entries(clauses["lex"], "(field <type>)")
	d.syntax.variants, _ = e.entries(clauses["variants"], "(tag (field <type>) ...)")
	d.syntax.dists, _ = e.entries(clauses["dist"], "(name field value ...)")
	restricts, _ := e.entries(clauses["restricts"], "(<Parent>)")
	for _, clause := range restricts {
		d.syntax.restricts = append(d.syntax.restricts, restrictsEntry{clause, placedForm{form: form}})
	}
	params, _ := e.entries(clauses["params"], "(name <type>)")
	for _, param := range params {
		e.collectParam(d, param)
	}
	d.broken = len(*e.sink) > errors
	e.module.types[d.Name] = d
	e.decls = append(e.decls, d)
	return d
}

func (e *env) collectProc(form *frontend.Node) Definition {
	shape := "(defproc name ((formal <type>) ...) result body ...)"
	if form.Head() == "defgo" {
		shape = `(defgo name ((formal <type>) ...) result "import/path.Func")`
	}
	if !e.arity(form, 3, -1, shape) || !e.newName(form.Items[1], "a procedure") {
		return nil
	}
	p := &Proc{Header: e.header(form), formals: form.Items[2], result: form.Items[3], order: len(e.procs)}
	if reservedForms[p.Name] {
		e.errorf(p.Span, "%s is part of the language, and cannot be redefined", p.Name)
		return nil
	}
	if macro := e.module.macros[p.Name]; macro != nil {
		e.alreadyDefined(form.Items[1], p.Name, macro.Span)
		return nil
	}
	if form.Head() == "defprimitive" {
		p.Primitive = form.Items[4].Text
		p.Total = !token.IsIdentifier(strings.ReplaceAll(p.Primitive, ".", "")) || slices.Contains(totalPrimitives, p.Primitive)
		p.Effects = e.flag(e.onlyKeywords(form.Items[5:], "effects")["effects"], false)
	} else {
		var clauses map[string]*frontend.Node
		clauses, p.body = e.keywords(form.Items[4:], "private", "go")
		e.readVisibility(&p.Header, clauses)
	}
	if form.Head() == "defgo" {
		if len(p.body) != 1 || p.body[0].Kind != frontend.String {
			e.errorf(form.Span, "this defgo is malformed: it is written %s", shape)
			return nil
		}
		p.goTarget, p.body = p.body[0], nil
	}
	e.module.procs[p.Name] = append(e.module.procs[p.Name], p)
	e.procs = append(e.procs, p)
	return p
}

func (e *env) collectGlobal(form *frontend.Node) Definition {
	if !e.arity(form, 2, -1, "("+form.Head()+" name value)") || !e.newName(form.Items[1], "a constant") {
		return nil
	}
	g := &Global{Header: e.header(form), Variable: form.Head() == "defvar"}
	clauses, rest := e.keywords(form.Items[2:], "private", "go")
	if len(rest) != 1 {
		e.errorf(form.Span, "this %[1]s is malformed: it is written (%[1]s name value)", form.Head())
		return nil
	}
	if first := e.module.globals[g.Name]; first != nil {
		e.alreadyDefined(form.Items[1], g.Name, first.Span)
		return nil
	}
	if g.Variable {
		clauses["private"] = &frontend.Node{Kind: frontend.Boolean, Text: "true"}
	}
	e.readVisibility(&g.Header, clauses)
	e.module.globals[g.Name] = g
	e.globals = append(e.globals, g)
	return g
}

func (e *env) collectSubdomain(form *frontend.Node) Definition {
	if len(form.Items) != 3 && !e.arity(form, 4, 4, "(defsubdomain name <base> (variable) predicate)") ||
		!e.claimTypeName(form.Items[1]) {
		return nil
	}
	s := &Subdomain{Header: e.header(form), hasOwn: len(form.Items) == 5}
	s.Test = &Proc{Header: Header{Name: s.Name, Module: e.module, Span: s.Span}, Role: Membership}
	e.module.types[s.Name] = s
	e.subdomains = append(e.subdomains, s)
	return s
}

func (e *env) collectLaw(form *frontend.Node) Definition {
	if !e.arity(form, 3, 3, "(deflaw name ((x y <Type>)) property)") || !e.newName(form.Items[1], "a law") {
		return nil
	}
	law := &Law{Header: e.header(form)}
	e.laws = append(e.laws, law)
	return law
}

func (e *env) collectTest(form *frontend.Node) Definition {
	if !e.arity(form, 1, -1, "(deftest name body ...)") || !e.newName(form.Items[1], "a test") {
		return nil
	}
	test := &Test{Header: e.header(form)}
	if i := slices.IndexFunc(e.tests, func(t *Test) bool { return t.Name == test.Name }); i >= 0 {
		e.alreadyDefined(form.Items[1], "the test "+test.Name, e.tests[i].Span)
		return nil
	}
	e.tests = append(e.tests, test)
	return test
}
