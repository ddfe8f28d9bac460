package sema

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// maxQuoted is the longest piece of source that a message quotes.
const maxQuoted = 40

// sourceText returns the text at span if it is short enough to use as a name, or else "it".
func sourceText(span frontend.Span) string {
	if span.Source == nil {
		return "it"
	}
	text := span.Source.Text[span.Start:span.End]
	if len(text) > maxQuoted || strings.Contains(text, "\n") || text != "" && text[0] == '(' && strings.Count(text, "(") > strings.Count(text, ")") {
		return "it"
	}
	return text
}

func (d *Decl) String() string { return "<" + d.subject().Name + ">" }

func (s *Subdomain) String() string { return "<" + s.Name + ">" }

// A describer writes terms as NEWSPEAK.
type describer struct {
	// leaf may write a term or a bound itself, and reports whether it did.
	leaf      func(t term, isBound bool) (string, bool)
	subdomain func(*Subdomain)    // is told of each that is written
	names     map[*unknown]string // of the formals of the function types being written
}

func describe(t term) string { return describer{}.term(t) }

func describeSpec(s *spec) string { return describer{}.spec(s) }

func (d describer) term(t term) string {
	t = bare(t)
	if d.leaf != nil {
		if text, ok := d.leaf(t, false); ok {
			return text
		}
	}
	switch t := t.(type) {
	case named:
		return t.decl.String()
	case *art:
		text := "(art " + d.bound(t.decl)
		for _, arg := range t.args {
			text += " " + d.term(arg)
		}
		return text + ")"
	case *unknown:
		name := d.name(t)
		switch {
		case name != "" && (t.ofValue || d.names[t] != "" && t.name == selfName):
			return "~" + name
		case name != "":
			return name
		case t.spec != nil:
			return "some " + d.spec(t.spec)
		}
		return "a computed value"
	case *projection:
		if of, ok := bare(t.of).(*unknown); ok && d.name(of) != "" {
			return strings.TrimPrefix(d.name(of)+"::", selfName+"::") + t.param.Name
		}
		return d.term(t.of) + "::" + t.param.Name
	case typeOfParam:
		return "~" + d.term(t.projection)
	case constant:
		if t.decl.Builtin == StringType {
			return strconv.Quote(t.text)
		}
		if t.decl.Builtin == RealType && !strings.ContainsAny(t.text, ".e") {
			return t.text + ".0"
		}
		return t.text
	case *function:
		return d.function(t.sig)
	}
	return "?"
}

func (d describer) name(u *unknown) string {
	if name, ok := d.names[u]; ok {
		return name
	}
	return u.name
}

func (d describer) bound(decl *Decl) string {
	if d.leaf != nil {
		if text, ok := d.leaf(named{decl}, true); ok {
			return text
		}
	}
	return decl.String()
}

func (d describer) spec(s *spec) string {
	switch {
	case len(s.subdomains) > 0:
		if d.subdomain != nil {
			d.subdomain(s.subdomains[0])
		}
		return s.subdomains[0].String()
	case s.is != nil:
		return d.term(s.is)
	case s.bound == nil:
		return "?"
	case !s.hasDemands():
		return d.bound(s.bound)
	}
	text := "(art " + d.bound(s.bound)
	for _, arg := range s.args {
		switch {
		case arg == nil:
			text += " _"
		case arg.is == nil && !arg.hasDemands():
			text += " (<= " + d.spec(arg) + ")"
		default:
			text += " " + d.spec(arg)
		}
	}
	return text + ")"
}

func (d describer) function(sig *signature) string {
	// The formals of an enclosing function type get a prime, so that the two are told apart.
	names := map[*unknown]string{}
	for u, name := range d.names {
		names[u] = name + "'"
	}
	for i, f := range sig.formals {
		names[f.root], names[f.value] = strconv.Itoa(i), "$"+strconv.Itoa(i)
	}
	d.names = names
	var formals []string
	for _, f := range sig.formals {
		formals = append(formals, d.spec(f.spec))
	}
	return "(fcn (" + strings.Join(formals, " ") + ") " + d.results(sig) + ")"
}

func (d describer) results(sig *signature) string {
	if len(sig.results) == 1 {
		return d.spec(sig.results[0])
	}
	text := "(values"
	for _, s := range sig.results {
		text += " " + d.spec(s)
	}
	return text + ")"
}

// formalName names a formal that has only a position.
func formalName(i int) string {
	if i < 3 {
		return "xyz"[i : i+1]
	}
	return "x" + strconv.Itoa(i+1)
}

// describeSignature writes the formals and result as a defproc would.
func describeSignature(sig *signature) string {
	d := describer{names: map[*unknown]string{}}
	names := make([]string, len(sig.formals))
	for i, f := range sig.formals {
		if names[i] = f.name; f.name == "" || f.name == strconv.Itoa(i) {
			names[i] = formalName(i)
		}
		d.names[f.root], d.names[f.value] = names[i], names[i]
	}
	var formals []string
	for i, f := range sig.formals {
		between := " "
		if f.isType {
			between = " <= "
		}
		formals = append(formals, "("+names[i]+between+d.spec(f.spec)+")")
	}
	return "(" + strings.Join(formals, " ") + ") " + d.results(sig)
}

// functionText returns the text of a function type, with a # for each part that does not depend on
// the function's own arguments, and an @ for each bound.
func (e *env) functionText(f *function) (text string, parts []term) {
	own := map[term]bool{}
	noteFormals := func(t term) bool {
		if inner, ok := t.(*function); ok {
			for _, formal := range inner.sig.formals {
				own[formal.root], own[formal.value] = true, true
			}
		}
		return false
	}
	mentions(f, noteFormals)
	dependent := func(t term) bool {
		// A function type inside is a part of its own unless it mentions an argument from outside it.
		inside := map[term]bool{}
		return mentions(t, func(t term) bool {
			if inner, ok := t.(*function); ok {
				for _, formal := range inner.sig.formals {
					inside[formal.root], inside[formal.value] = true, true
				}
			}
			return own[t] && !inside[t]
		})
	}
	d := describer{leaf: func(t term, isBound bool) (string, bool) {
		if !isBound && dependent(t) {
			return "", false
		}
		parts = append(parts, t)
		if isBound {
			return "@", true
		}
		return "#", true
	}}
	// Two modules may each have a subdomain of one name, so the module follows as a part that is not shown.
	var homes []term
	d.subdomain = func(s *Subdomain) { homes = append(homes, constant{e.builtin(StringType), s.Module.Path}) }
	text = d.function(f.sig)
	return text, append(parts, homes...)
}

// describeType writes the declared type, and the exact type where that says more.
func (e *env) describeType(t Type) string {
	exact := e.resolve(t.exact)
	switch exact := exact.(type) {
	case *function:
		return describe(exact)
	case *unknown:
		if exact.spec != nil && exact.spec.bound == t.Decl() && t.subdomains == nil {
			return describeSpec(exact.spec)
		}
	}
	if len(t.subdomains) > 0 {
		return t.subdomains[0].String()
	}
	if d, closed := closedDecl(exact); closed && d == t.Decl() {
		return describe(exact)
	}
	return t.Decl().String()
}

// explain puts a mismatch into words. name is the text of the value.
func (e *env) explain(m *mismatch, name string) string {
	got := e.describeType(m.got)
	switch m.kind {
	case notAType:
		return fmt.Sprintf("%s is %s, not a type", name, anObjectOf(got))
	case notADomain:
		return fmt.Sprintf("%s is not a domain type: it has no objects", got)
	case outsideSubdomain:
		return fmt.Sprintf("%s is not in the subdomain %v", describe(m.got.value), m.subdomain)
	case needsCheck:
		return fmt.Sprintf("%s is not known to be in the subdomain %v", name, m.subdomain)
	case renamed:
		return fmt.Sprintf("%s is %s, in which this operation of %v is named %s", name, anObjectOf(got), m.want.bound, m.renamedTo)
	case wrongParam:
		value := describe(e.param(m.got.exact, m.param))
		if m.inner != nil {
			return fmt.Sprintf("the parameter %s of %s is %s, which is not known to fit %s",
				m.param.Name, name, value, describeSpec(m.inner.want))
		}
		return fmt.Sprintf("the parameter %s of %s is %s, which is not known to be %s",
			m.param.Name, name, value, describe(m.want.args[m.param.Index].is))
	}
	if m.want.is != nil && !e.same(m.got.exact, m.want.is) {
		return e.explainInexact(m.got, m.want, name)
	}
	wanted := m.want.decl()
	if m.want.is != nil || e.reaches(e.objectsOf(m.got.exact), wanted) {
		return fmt.Sprintf("%s is viewed as %s here, not as %v", name, got, wanted)
	}
	text := fmt.Sprintf("%s is %s, which does not restrict %v", name, anObjectOf(got), wanted)
	for _, x := range e.module.extensions {
		if x.syntax.condition != nil && x.restricts(wanted) && e.reaches(m.got, x.subject()) {
			text = fmt.Sprintf("%s is %s, which restricts %v only when %v", name, anObjectOf(got), wanted, x.syntax.condition)
			if e.conditionOf(x, m.got.exact) == fails {
				return text + ", and that is false here"
			}
			return fmt.Sprintf("%s; test it with (is? ... %v)", text, wanted)
		}
	}
	if u, ok := bare(m.got.exact).(*unknown); ok && u.unchecked && u.isFormal {
		return fmt.Sprintf("%s may be any type; declare it (%s <= %v)", name, u.name, wanted)
	}
	return text
}

func (e *env) explainInexact(got Type, want *spec, name string) string {
	gotText, wantText := e.describeType(got), describe(want.is)
	have, wantTerm := e.resolve(got.exact), e.resolve(want.is)
	if f, ok := have.(*function); ok {
		if g, ok := wantTerm.(*function); ok {
			return fmt.Sprintf("%s is a %s, which cannot stand for a %s: %s", name, gotText, wantText, e.explainFunction(f.sig, g.sig))
		}
	}
	if u, ok := wantTerm.(*unknown); ok && u.unchecked && u.isFormal {
		return fmt.Sprintf("%s may be any <type>, even one without objects; declare it (%[1]s <= <object>)", u.name)
	}
	if u, ok := wantTerm.(*unknown); ok && u.spec != nil && e.reaches(got, u.spec.bound) {
		other := "the type that it must share"
		if u.name != "" {
			other = strings.Replace(u.name, selfName, "the object's own type", 1)
		}
		text := fmt.Sprintf("%s may be a different restriction of %v than %s", name, u.spec.bound, other)
		if own, ok := have.(*unknown); ok && own.name == name && own.isFormal && u.name != "" {
			text += "; declare it " + wantText
		}
		if own, ok := have.(*unknown); ok && own.name == "" && u.name == "" {
			text += ", since nothing ties the two together"
		}
		return text
	}
	if a, ok := have.(*art); ok {
		if b, ok := wantTerm.(*art); ok && a.decl == b.decl && mentions(a, isUnknown) {
			return fmt.Sprintf("%s is %s, which is not known to be the same type as %s%s",
				name, anObjectOf(gotText), wantText, e.explainOpaque(a, b))
		}
	}
	if _, closed := closedDecl(have); !closed && !got.is(FunctionType) && len(want.views) > 0 && e.reaches(got, want.decl()) {
		return fmt.Sprintf("%s may be any restriction of %s, not only %s", name, gotText, wantText)
	}
	return fmt.Sprintf("%s is %s, not %s", name, anObjectOf(gotText), anObjectOf(wantText))
}

func (e *env) explainFunction(got, want *signature) string {
	if len(got.formals) != len(want.formals) {
		return fmt.Sprintf("it takes %s, not %d", plural(len(got.formals), "argument"), len(want.formals))
	}
	sub, m := e.accepts(got, want.formalTypes())
	if m != nil {
		return fmt.Sprintf("its argument %d takes only %s, but may be given any %s",
			m.arg+1, describeSpec(got.formals[m.arg].spec), describeSpec(want.formals[m.arg].spec))
	}
	if problem := e.resultProblem(e.results(got, sub), want); problem != "" {
		return problem
	}
	return "a function among its arguments or results must have exactly the type asked for"
}

// explainOpaque says why two arts that are written alike may differ.
func (e *env) explainOpaque(a, b *art) string {
	if describe(a) != describe(b) {
		return ""
	}
	i := slices.IndexFunc(a.args, func(arg term) bool { return mentions(arg, isUnknown) })
	return fmt.Sprintf(": its %s is computed, assigned or mutable, so bind the type to a variable once and use that", a.decl.Params[i].Name)
}

func anObjectOf(typeText string) string { return "of type " + typeText }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if n == 0 {
		return "no " + noun + "s"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
