package frontend

import (
	"strings"
	"unicode/utf8"
)

// A box is a form as the formatter sees it: an atom, or a list with any ~ and selectors around it.
type box struct {
	node           *Node  // the atom or the list itself
	open, close    string // an atom has only the first
	items          []*box
	before         gap  // between the token before and this box
	last           gap  // before the closing parenthesis
	trail          int  // the width of the parentheses that must follow on its last line
	commentFollows bool // after those parentheses

	width    int // on one line, or unbounded if it may not stand on one
	oneLine  int // the greatest width at which it does stand on one
	styles   []style
	cheapest map[int]layout // by the column where it starts
}

// unbounded is wider than any line, and small enough to add up.
const unbounded = 1 << 20

func newBox(n *Node, trail int) *box {
	text, core := n.Span.Source.Text, n
	for core.Kind != List && len(core.Items) > 0 {
		core = core.Items[0]
	}
	if core.Kind != List {
		return &box{node: n, open: text[n.Span.Start:n.Span.End], trail: trail}
	}
	start, end := core.Span.Start+1, core.Span.End-1
	b := &box{node: core, open: text[n.Span.Start:start], close: text[end:n.Span.End], trail: trail}
	b.items = make([]*box, len(core.Items))
	for i, item := range core.Items {
		follows := 0
		if i == len(core.Items)-1 {
			follows = trail + textWidth(b.close)
		}
		b.items[i] = newBox(item, follows)
		b.items[i].before = readGap(text[start:item.Span.Start], i > 0)
		start = item.Span.End
	}
	b.last = readLastGap(text[start:end], len(b.items) > 0)
	for i, item := range b.items {
		if i+1 < len(b.items) {
			item.markComment(b.items[i+1].before)
		} else {
			item.markComment(b.last)
		}
	}
	return b
}

// markComment marks the boxes that end where b does, if a comment is beside that place.
func (b *box) markComment(after gap) {
	for after.beside != "" && !b.commentFollows {
		b.commentFollows = true
		if len(b.items) > 0 && !b.last.hasComments() {
			b = b.items[len(b.items)-1]
		}
	}
}

func (b *box) isList() bool { return b.close != "" }

func (b *box) isKeyword() bool { return b.node.Kind == Keyword }

// measure sets the widths in a tree that has its styles.
func (b *box) measure() {
	b.width = textWidth(b.open) + textWidth(b.close) + max(len(b.items)-1, 0)
	commented := b.last.hasComments()
	for _, item := range b.items {
		item.measure()
		b.width = min(b.width+item.width, unbounded)
		commented = commented || item.before.hasComments()
	}
	if commented || len(b.items) > 0 && b.width > b.oneLine {
		b.width = unbounded
	}
}

// isFlatAt reports whether b is written on one line if it starts at the column.
func (b *box) isFlatAt(column int) bool {
	return len(b.items) == 0 && !b.last.hasComments() || column+b.width+b.trail <= margin
}

func (b *box) writeFlat(out *page) {
	out.write(b.open)
	for i, item := range b.items {
		if i > 0 {
			out.write(" ")
		}
		item.writeFlat(out)
	}
	out.write(b.close)
}

// rowWidth returns the width of boxes side by side, with the parentheses that follow them.
func rowWidth(row []*box) int {
	width := -1
	for i, b := range row {
		if i > 0 && b.before.hasComments() {
			return unbounded
		}
		width = min(width+1+b.width+b.trail, unbounded)
	}
	return width
}

func textWidth(text string) int {
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return cells(text)
	}
	return len(text)
}
