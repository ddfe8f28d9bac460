package sema

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file records what each name means, for an editor. The families above call note as they resolve
// names, which does nothing unless the Config has an Index.

// An Index holds what one check found out about each name, for an editor. The checker notes only
// pointers, and words are found for them on demand. So an Index may not be used during a check that
// shares an import with it. The zero Index is ready for [Config].
type Index struct {
	// Gaps lists the types that lack procedures for their slots.
	Gaps []Gap

	unit     *unit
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

	unit   *unit
	meant  []any // each is something that symbolOf takes, or a resolvedCall
	callee *frontend.Node
	among  []any  // what else could stand here, if that is a closed set
	types  []Type // of its values
	scope  []*variable
	solver *solver.Solver
	decl   *Decl
}

// A resolvedCall is a candidate that a call has chosen.
type resolvedCall struct {
	*candidate
	args []solver.Type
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
func (cx *context) mention(n *frontend.Node) *Mention {
	index := cx.config.Index
	if index == nil || n.Span.Source == nil || cx.config.Bodies != nil && !cx.config.Bodies(n.Span.Origin().Source) {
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
	m := index.entry(cx.unit, span, n.Text[strings.LastIndex(n.Text, ".")+1:])
	m.scope, m.solver, m.decl = append(m.scope[:0], cx.scope...), cx.solver, cx.decl
	return m
}

func (x *Index) entry(c *unit, span frontend.Span, name string) *Mention {
	if x.mentions == nil {
		x.mentions = map[frontend.Span]*Mention{}
	}
	if x.mentions[span] == nil {
		x.mentions[span] = &Mention{Span: span, Name: name, unit: c, solver: c.rootSolver}
	}
	return x.mentions[span]
}

// note records what n names. Code may be checked twice, and the last word stands.
func (cx *context) note(n *frontend.Node, meant any) {
	if m := cx.mention(n); m != nil {
		m.meant = []any{meant}
	}
}

func (m *Mention) isVariable() bool {
	return slices.ContainsFunc(m.meant, func(meant any) bool { _, ok := meant.(*variable); return ok })
}

func (cx *context) noteVariable(n *frontend.Node, v *variable) {
	m := cx.mention(n)
	if m == nil {
		return
	}
	// A variable that the checker makes up may be spelt like the name whose span it borrows.
	if declared := cx.config.Index.mentions[v.name.Span]; declared != nil && len(declared.meant) > 0 {
		if first, ok := declared.meant[0].(*variable); !ok || first.name.Span != v.name.Span {
			return
		}
	}
	m.meant, m.types = []any{v}, []Type{{v.typ}}
}

// noteAmong records that n is to be one of the choices.
func noteAmong[T *Field | *Param | *Tag | *Member](cx *context, n *frontend.Node, choices []T) {
	m := cx.mention(n)
	if m == nil {
		return
	}
	m.meant, m.among = nil, []any{}
	for _, choice := range choices {
		m.among = append(m.among, choice)
		if m.meant == nil && nameOf(choice) == n.Text {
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
