package sema

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/frontend"
)

// An Index holds what one check found out about each name, for an editor. The checker notes only
// pointers, and words are found for them on demand. So an Index may not be used during a check that
// shares an import with it. The zero Index is ready for [Config].
type Index struct {
	// Gaps lists the types that lack procedures for their slots.
	Gaps []Gap

	checker  *checker
	mentions map[frontend.Span]*Mention
}

// A Gap is the slots that one deftype or extend leaves unfilled.
type Gap struct {
	Span  frontend.Span // where the error is reported
	Type  string
	Slots []Symbol // the Signature of each is that of the defproc which would fill it
}

// A Mention is a name in the source, or the ( or ~ that starts an expression.
type Mention struct {
	Span frontend.Span
	Name string // without any module's prefix

	checker *checker
	meant   []any // each is something that symbolOf takes, or a resolvedCall
	callee  *frontend.Node
	among   []any  // what else could stand here, if that is a closed set
	types   []Type // of its values
	scope   []*variable
	facts   []fact
	decl    *Decl
}

// A resolvedCall is a candidate that a call has chosen.
type resolvedCall struct {
	*candidate
	args []Type
}

// Mentions returns all that were noted, in order. A name in a macro's template has one for each use
// of the macro.
func (x *Index) Mentions() []*Mention {
	return slices.SortedFunc(maps.Values(x.mentions), func(a, b *Mention) int {
		if a.Span.Source != b.Span.Source {
			return cmp.Compare(a.Span.Source.Name, b.Span.Source.Name)
		}
		return cmp.Or(a.Span.Start-b.Span.Start, a.Span.Origin().Start-b.Span.Origin().Start)
	})
}

// mention returns the entry for n, or nil if n is not to be noted. A node that the checker made up
// borrows its span, and is known by not matching the text there.
func (e *env) mention(n *frontend.Node) *Mention {
	index := e.config.Index
	if index == nil || n.Span.Source == nil || e.config.Bodies != nil && !e.config.Bodies(n.Span.Origin().Source) {
		return nil
	}
	span, spelling := n.NameSpan(), n.Text
	switch n.Kind {
	case frontend.List:
		span.End, spelling = span.Start+1, "("
	case frontend.TypeOf:
		span.End, spelling = span.Start+1, "~"
	case frontend.TypeName:
		spelling = "<" + spelling + ">"
	case frontend.Name, frontend.Field, frontend.Param:
	default:
		return nil
	}
	if text := span.Source.Text[span.Start:span.End]; text != spelling && norm.NFC.String(text) != spelling {
		return nil
	}
	m := index.entry(e.checker, span, n.Text[strings.LastIndex(n.Text, ".")+1:])
	m.scope, m.facts, m.decl = append(m.scope[:0], e.scope...), slices.Clip(e.facts), e.decl
	return m
}

func (x *Index) entry(c *checker, span frontend.Span, name string) *Mention {
	if x.mentions == nil {
		x.mentions = map[frontend.Span]*Mention{}
	}
	if x.mentions[span] == nil {
		x.mentions[span] = &Mention{Span: span, Name: name, checker: c}
	}
	return x.mentions[span]
}

// note records what n names. Code may be checked twice, and the last word stands.
func (e *env) note(n *frontend.Node, meant any) {
	if m := e.mention(n); m != nil {
		m.meant = []any{meant}
	}
}

// notedForm is form, which also notes the types of the values.
func (e *env) notedForm(n *frontend.Node, m mode) Expr {
	if e.config.Index == nil {
		return e.form(n, m)
	}
	note := func(types []Type) {
		if mention := e.mention(n); mention != nil {
			mention.types = types
		}
		if n.Head() != "" {
			if head := e.mention(n.Items[0]); head != nil && !head.isVariable() {
				head.types = types
			}
		}
	}
	finish := m.finish
	if finish == nil {
		x := e.form(n, m)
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
	x := e.form(n, m)
	note(types)
	return x
}

func (m *Mention) isVariable() bool {
	return slices.ContainsFunc(m.meant, func(meant any) bool { _, ok := meant.(*variable); return ok })
}

func (e *env) noteVariable(n *frontend.Node, v *variable) {
	m := e.mention(n)
	if m == nil {
		return
	}
	// A variable that the checker makes up may be spelt like the name whose span it borrows.
	if declared := e.config.Index.mentions[v.name.Span]; declared != nil && len(declared.meant) > 0 {
		if first, ok := declared.meant[0].(*variable); !ok || first.name.Span != v.name.Span {
			return
		}
	}
	m.meant, m.types = []any{v}, []Type{v.typ}
}

// noteFormals notes the formals again once all are in scope, since each may share its type with a later one.
func (e *env) noteFormals(formals []formalSyntax) {
	if e.config.Index != nil {
		for _, f := range formals {
			e.noteVariable(f.name, e.lookup(f.name))
		}
	}
}

// noteCallee marks the head of a call, which until it is resolved may mean anything of that name.
func (e *env) noteCallee(head *frontend.Node) {
	if m := e.mention(head); m != nil {
		m.meant, m.callee = nil, head
	}
}

// noteCall adds to what head means: (+ a b c) is two calls.
func (e *env) noteCall(head *frontend.Node, c *candidate, args []Type) {
	if m := e.mention(head); m != nil {
		m.meant = append(m.meant, resolvedCall{c, args})
	}
}

// noteAmong records that n is to be one of the choices.
func noteAmong[T *Field | *Param | *Tag | *Member](e *env, n *frontend.Node, choices []T) {
	m := e.mention(n)
	if m == nil {
		return
	}
	m.meant, m.among = nil, []any{}
	for _, choice := range choices {
		if m.among = append(m.among, choice); m.meant == nil && nameOf(choice) == n.Text {
			m.meant = []any{choice}
		}
	}
}

func nameOf(part any) string {
	switch part := part.(type) {
	case *Field:
		return part.Name
	case *Param:
		return part.Name
	case *Tag:
		return part.Name
	}
	return part.(*Member).Name
}

func (e *env) noteFieldOf(n *frontend.Node, t Type) {
	if e.config.Index == nil {
		return
	}
	var fields []*Field
	for _, v := range t.views {
		for _, f := range e.fields(v.decl()) {
			if f.Tag == nil && (f.Name == n.Text || e.silent().checkOpen(n, v.decl(), f.Owner, "")) {
				fields = append(fields, f)
			}
		}
	}
	noteAmong(e, n, fields)
}

func (e *env) noteParamOf(n *frontend.Node, t Type) {
	if e.config.Index == nil {
		return
	}
	var params []*Param
	for _, v := range t.views {
		params = append(params, v.decl().Params...)
	}
	noteAmong(e, n, params)
}

func (e *env) noteDistOf(n *frontend.Node, t Type) {
	if e.mention(n) == nil {
		return
	}
	dists := []*Member{{Name: "null", Owner: e.builtin(ObjectType)}}
	for _, v := range e.allViews(t) {
		for _, name := range slices.Sorted(maps.Keys(builtinDists[v.decl().Builtin])) {
			dists = append(dists, &Member{Name: name, Owner: v.decl()})
		}
		for _, m := range e.members(v.decl()) {
			if m.Shape == nil {
				dists = append(dists, m)
			}
		}
	}
	noteAmong(e, n, dists)
}

func (e *env) noteMissing(span frontend.Span, d *Decl, members []*Member) {
	if e.config.Index == nil {
		return
	}
	gap := Gap{Span: span.Origin(), Type: d.String()}
	for _, m := range members {
		if m.Shape != nil {
			slot := symbolOf(m)
			slot.Signature = e.withPrefixes(strings.TrimSuffix(e.slotDefproc(d, m), " ...)")) + ")"
			gap.Slots = append(gap.Slots, slot)
		}
	}
	if gap.Slots != nil {
		e.config.Index.Gaps = append(e.config.Index.Gaps, gap)
	}
}

// withPrefixes respells the types in text that the module can name only by the prefix of an import.
func (e *env) withPrefixes(text string) string {
	for _, imp := range e.module.imports {
		for name := range imp.module.types {
			if _, visible := find(e.silent(), &frontend.Node{Text: name}, typeTable); !visible && imp.prefix != "" {
				text = strings.ReplaceAll(text, "<"+name+">", "<"+imp.prefix+"."+name+">")
			}
		}
	}
	return text
}
