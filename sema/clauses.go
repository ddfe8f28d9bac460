package sema

import (
	"go/token"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// keywords reads items as pairs of a keyword and a value, up to the first item that is no keyword.
func (e *env) keywords(items []*frontend.Node, allowed ...string) (values map[string]*frontend.Node, rest []*frontend.Node) {
	values = map[string]*frontend.Node{}
	for ; len(items) > 0 && items[0].Kind == frontend.Keyword; items = items[min(2, len(items)):] {
		key := items[0]
		switch {
		case !slices.Contains(allowed, key.Text):
			d := e.errorf(key.Span, "unknown keyword %s:", key.Text)
			if !suggest(d, key.Text, allowed, "%s:") {
				d.Help = "the keywords here are " + strings.Join(allowed, ": ") + ":"
			} else if best, _ := frontend.Suggest(key.Text, allowed); len(items) > 1 && values[best] == nil {
				values[best] = items[1] // so that what the clause declares is not missed as well
			}
		case len(items) == 1:
			e.errorf(key.Span, "%s: needs a value after it", key.Text)
		case values[key.Text] != nil:
			e.errorf(key.Span, "%s: is given twice", key.Text)
		default:
			values[key.Text] = items[1]
		}
	}
	return values, items
}

// onlyKeywords is keywords where nothing else may stand.
func (e *env) onlyKeywords(items []*frontend.Node, allowed ...string) map[string]*frontend.Node {
	values, rest := e.keywords(items, allowed...)
	if len(rest) > 0 {
		d := e.errorf(rest[0].Span, "expected a keyword here: one of %s:", strings.Join(allowed, ": "))
		if rest[0].Kind == frontend.Name && slices.Contains(allowed, rest[0].Text) {
			d.Help = "write " + rest[0].Text + ": with a colon"
		}
	}
	return values
}

// flag reads the value of a keyword that takes true or false.
func (e *env) flag(n *frontend.Node, otherwise bool) bool {
	if n == nil {
		return otherwise
	}
	if n.Kind != frontend.Boolean {
		e.errorf(n.Span, "expected true or false")
		return otherwise
	}
	return n.Text == "true"
}

// entries reads a list of lists, each with at least one item. shape shows what one looks like.
func (e *env) entries(n *frontend.Node, shape string) (entries []*frontend.Node, ok bool) {
	if n == nil {
		return nil, true
	}
	if n.Kind != frontend.List || len(n.Items) > 0 && n.Items[0].Kind != frontend.List {
		d := e.errorf(n.Span, "expected a list of entries, as in (%s ...)", shape)
		if n.Kind == frontend.List {
			d.Help = "one entry needs two pairs of parentheses: (" + n.String() + ")"
		}
		return nil, false
	}
	ok = true
	for _, entry := range n.Items {
		if entry.Kind != frontend.List || len(entry.Items) == 0 {
			e.errorf(entry.Span, "expected an entry like %s", shape)
			ok = false
			continue
		}
		entries = append(entries, entry)
	}
	return entries, ok
}

// newName checks that n can name something new.
func (e *env) newName(n *frontend.Node, what string) bool {
	switch {
	case n.Kind == frontend.TypeName && what == "a type":
		e.errorf(n.Span, "a type is declared without its angle brackets").Help = "write " + n.Text
	case n.Kind != frontend.Name:
		e.errorf(n.Span, "expected the name of %s, not %s", what, sourceText(n.Span))
	case strings.Contains(n.Text, "."):
		e.errorf(n.Span, "the name of %s cannot contain a dot", what)
	case n.Text == selfName:
		e.errorf(n.Span, "%s cannot be the name of %s", selfName, what)
	default:
		return true
	}
	return false
}

// readVisibility reads private: and go:.
func (e *env) readVisibility(h *Header, clauses map[string]*frontend.Node) {
	h.private = e.flag(clauses["private"], false)
	n := clauses["go"]
	if n == nil {
		return
	}
	switch {
	case n.Kind != frontend.Name && n.Kind != frontend.String || !token.IsIdentifier(n.Text) || n.Text == "_":
		e.errorf(n.Span, "go: takes a Go identifier, not %s", sourceText(n.Span))
	case !token.IsExported(n.Text) && !h.private:
		e.errorf(n.Span, "the Go name of a public definition starts with a capital letter, so that importers can use it").
			Help = "change the name, or add private: true"
	default:
		h.GoName = n.Text
	}
}

// arity checks how many items follow the head of a form. most is -1 if there is no limit.
func (e *env) arity(n *frontend.Node, least, most int, shape string) bool {
	if count := len(n.Items) - 1; count < least || most >= 0 && count > most {
		e.errorf(n.Span, "this %s is malformed: it is written %s", n.Head(), shape)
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
