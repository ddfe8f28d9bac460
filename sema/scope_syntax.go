package sema

import (
	"go/token"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// This file checks the shapes that many forms share, such as keyword lists and lists of entries. Each
// function reports what is wrong, and returns as much as it could read.

// keywords reads items as pairs of a keyword and a value, up to the first item that is no keyword.
func (r reporter) keywords(items []*frontend.Node, allowed ...string) (values map[string]*frontend.Node, rest []*frontend.Node) {
	values = map[string]*frontend.Node{}
	for ; len(items) > 0 && items[0].Kind == frontend.Keyword; items = items[min(2, len(items)):] {
		key := items[0]
		switch {
		case !slices.Contains(allowed, key.Text):
			d := r.errorf(key.Span, "unknown keyword %s:", key.Text)
			if !suggest(d, key.Text, allowed, "%s:") {
				d.Help = "the keywords here are " + strings.Join(allowed, ": ") + ":"
			} else if best, _ := frontend.Suggest(key.Text, allowed); len(items) > 1 && values[best] == nil {
				values[best] = items[1] // so that what the clause declares is not missed as well
			}
		case len(items) == 1:
			r.errorf(key.Span, "%s: needs a value after it", key.Text)
		case values[key.Text] != nil:
			r.errorf(key.Span, "%s: is given twice", key.Text)
		default:
			values[key.Text] = items[1]
		}
	}
	return values, items
}

// onlyKeywords is keywords where nothing else may stand.
func (r reporter) onlyKeywords(items []*frontend.Node, allowed ...string) map[string]*frontend.Node {
	values, rest := r.keywords(items, allowed...)
	if len(rest) > 0 {
		d := r.errorf(rest[0].Span, "expected a keyword here: one of %s:", strings.Join(allowed, ": "))
		if rest[0].Kind == frontend.Name && slices.Contains(allowed, rest[0].Text) {
			d.Help = "write " + rest[0].Text + ": with a colon"
		}
	}
	return values
}

// flag reads the value of a keyword that takes true or false.
func (r reporter) flag(n *frontend.Node, otherwise bool) bool {
	if n == nil {
		return otherwise
	}
	if n.Kind != frontend.Boolean {
		r.errorf(n.Span, "expected true or false")
		return otherwise
	}
	return n.Text == "true"
}

// entries reads a list of lists, each with at least one item. shape shows what one looks like.
func (r reporter) entries(n *frontend.Node, shape string) (entries []*frontend.Node, ok bool) {
	if n == nil {
		return nil, true
	}
	if n.Kind != frontend.List || len(n.Items) > 0 && n.Items[0].Kind != frontend.List {
		d := r.errorf(n.Span, "expected a list of entries, as in (%s ...)", shape)
		if n.Kind == frontend.List {
			d.Help = "one entry needs two pairs of parentheses: (" + n.String() + ")"
		}
		return nil, false
	}
	ok = true
	for _, entry := range n.Items {
		if entry.Kind != frontend.List || len(entry.Items) == 0 {
			r.errorf(entry.Span, "expected an entry like %s", shape)
			ok = false
			continue
		}
		entries = append(entries, entry)
	}
	return entries, ok
}

// newName checks that n can name something new.
func (r reporter) newName(n *frontend.Node, what string) bool {
	switch {
	case n.Kind == frontend.TypeName && what == "a type":
		r.errorf(n.Span, "a type is declared without its angle brackets").Help = "write " + n.Text
	case n.Kind != frontend.Name:
		r.errorf(n.Span, "expected the name of %s, not %s", what, explain.Source(n.Span))
	case strings.Contains(n.Text, "."):
		r.errorf(n.Span, "the name of %s cannot contain a dot", what)
	case n.Text == solver.SelfName:
		r.errorf(n.Span, "%s cannot be the name of %s", solver.SelfName, what)
	default:
		return true
	}
	return false
}

// readVisibility reads private: and go:.
func (r reporter) readVisibility(h *Header, clauses map[string]*frontend.Node) {
	h.private = r.flag(clauses["private"], false)
	n := clauses["go"]
	if n == nil {
		return
	}
	switch {
	case n.Kind != frontend.Name && n.Kind != frontend.String || !token.IsIdentifier(n.Text) || n.Text == "_":
		r.errorf(n.Span, "go: takes a Go identifier, not %s", explain.Source(n.Span))
	case !token.IsExported(n.Text) && !h.private:
		r.errorf(n.Span, "the Go name of a public definition starts with a capital letter, so that importers can use it").
			Help = "change the name, or add private: true"
	default:
		h.GoName = n.Text
	}
}

// arity checks how many items follow the head of a form. most is -1 if there is no limit.
func (r reporter) arity(n *frontend.Node, least, most int, shape string) bool {
	if count := len(n.Items) - 1; count < least || most >= 0 && count > most {
		r.errorf(n.Span, "this %s is malformed: it is written %s", n.Head(), shape)
		return false
	}
	return true
}

// anyNode reports whether match holds of n or of anything within it.
func anyNode(n *frontend.Node, match func(*frontend.Node) bool) bool {
	return n != nil && (match(n) || slices.ContainsFunc(n.Items, func(item *frontend.Node) bool {
		return anyNode(item, match)
	}))
}

// formalSyntax is one formal as it is written.
type formalSyntax struct {
	name     *frontend.Node
	typ      *frontend.Node
	isType   bool
	like     *frontend.Node // the first of its group, whose subdomain it shares
	selector bool           // it has the exact type of the declaration that the signature stands in
}

// readFormals reads ((x <T>) (a b <U>) (t <= <V>) ...).
func (r reporter) readFormals(list *frontend.Node) (formals []formalSyntax, ok bool) {
	if len(list.Items) > 0 && !slices.ContainsFunc(list.Items, func(n *frontend.Node) bool { return n.Kind != frontend.Name }) {
		r.errorf(list.Span, "each formal needs a type").Help = "write ((" + list.Items[0].Text + " <type>) ...)"
		return nil, false
	}
	entries, ok := r.entries(list, "(name <type>)")
	for _, entry := range entries {
		names, typ := entry.Items[:len(entry.Items)-1], entry.Items[len(entry.Items)-1]
		isType := len(names) == 2 && names[1].Is("<=")
		if isType {
			names = names[:1]
		}
		if len(names) == 0 {
			r.errorf(entry.Span, "a formal needs a name and a type, as in (x <integer>)")
			ok = false
		}
		for i, name := range names {
			if !r.newName(name, "a formal") {
				ok = false
			} else if slices.ContainsFunc(formals, func(f formalSyntax) bool { return sameName(f.name, name) }) {
				r.errorf(name.Span, "there are two formals named %s", name.Text)
			}
			formal := formalSyntax{name: name, typ: typ, isType: isType}
			if i > 0 {
				formal.typ, formal.like = &frontend.Node{Kind: frontend.TypeOf, Span: name.Span, Items: names[:1]}, names[0]
			}
			formals = append(formals, formal)
		}
	}
	return formals, ok
}
