package frontend

// This file searches for the cheapest layout, by dynamic programming over pairs of a box and the
// column where it starts. A box that fits on the line is flat. Otherwise each of its styles is run on
// a printer that has no output and only adds up the cost, placing each item by its own cheapest layout.
//
// For example, if a call aligned under its first operand takes two lines and passes the margin by one
// column, it costs 10 + 50. Dropping the operands below the operator adds a line and a penalty, and
// costs 20 + 24, so that style wins.

const (
	margin = 120 // the column that code stays within, where it can
	ribbon = 100 // the most that one line holds of an expression, however far left that starts
	// An operand wider than this ends its line, in a call that takes several.
	longOperand = 40
	// Indentation stops here, so that output grows no faster than input.
	deepestIndent = 100
)

// What a layout is charged for.
const (
	lineCost      = 10
	splitCost     = 6  // breaking a list that would be on one line if it started further left
	displacedCost = 30 // a comment that pushes an item off the line where its style wants it
	overflowCost  = 50 // each column past the margin
)

// A style is one way to lay a list out over several lines. Its arrange places every item but the first.
type style struct {
	arrange func(p *printer, items []*box)
	penalty int64
}

// A layout is the style chosen for a box at some column.
type layout struct {
	style     int
	cost      int64
	end       int  // the column after it
	multiline bool // it takes several lines
}

// cheapestAt chooses b's style. Since columns past the margin count as one, and the results are
// memoised, each list is tried a bounded number of times however deeply it is nested.
func (b *box) cheapestAt(column int) layout {
	column = min(column, margin)
	if b.isFlatAt(column) {
		flat := layout{end: column + b.width}
		// No layout can make room for a very long string, so its overflow is not charged.
		if b.width <= ribbon {
			flat.cost = overflowCost * int64(max(flat.end+b.trail-margin, 0))
		}
		return flat
	}
	best, known := b.cheapest[column]
	if known {
		return best
	}
	for i, s := range b.styles {
		trial := printer{column: column, cost: s.penalty}
		trial.list(b, s)
		if i == 0 || trial.cost < best.cost {
			best = layout{i, trial.cost, trial.column, trial.multiline}
		}
	}
	if b.width < unbounded {
		best.cost += splitCost
	}
	if b.cheapest == nil {
		b.cheapest = map[int]layout{}
	}
	b.cheapest[column] = best
	return best
}

// A printer lays out the items of one list. Without a page, it only adds up the cost.
type printer struct {
	page          *page
	left          int // the column of the list's opening parenthesis
	column        int
	cost          int64
	multiline     bool // the list has taken several lines
	lastMultiline bool // its latest item has taken several lines
	lastLong      bool // its latest item is a list so wide that another after it would be overlooked
}

// put places a box where the printer is.
func (p *printer) put(b *box) {
	p.column = min(p.column, margin)
	chosen := b.cheapestAt(p.column)
	switch {
	case p.page == nil:
	case b.isFlatAt(p.column):
		b.writeFlat(p.page)
	default:
		(&printer{page: p.page, column: p.column}).list(b, b.styles[chosen.style])
	}
	p.column, p.cost = chosen.end, p.cost+chosen.cost
	p.multiline, p.lastMultiline = p.multiline || chosen.multiline, chosen.multiline
	p.lastLong = b.isList() && b.width > longOperand
}

// list lays out a list in the given style.
func (p *printer) list(b *box, s style) {
	p.write(b.open)
	p.left = p.column - 1
	if len(b.items) > 0 {
		if first := b.items[0]; first.before.hasComments() {
			p.openWith(first.before)
		}
		p.put(b.items[0])
		s.arrange(p, b.items[1:])
	}
	switch {
	case !b.last.hasComments():
	case len(b.items) == 0:
		p.openWith(b.last)
	default:
		p.breakLine(b.last, p.left+bodyIndent)
	}
	p.write(b.close)
}

// openWith writes the comments that come before anything else in a list.
func (p *printer) openWith(g gap) {
	p.write(g.lines[0])
	p.breakLine(gap{lines: g.lines[1:]}, p.left+1)
}

func (p *printer) write(text string) {
	p.column += textWidth(text)
	if p.page != nil {
		p.page.write(text)
	}
}

func (p *printer) breakLine(g gap, indent int) {
	p.column, p.cost, p.multiline = min(indent, deepestIndent), p.cost+lineCost, true
	if p.page != nil {
		p.page.comments(g, p.column)
		p.page.newLine(p.column)
	}
}

// next returns the column of an item that follows on this line.
func (p *printer) next() int { return p.column + 1 }

// below starts a line with each of the boxes.
func (p *printer) below(indent int, boxes ...*box) {
	for _, b := range boxes {
		p.breakLine(b.before, indent)
		p.put(b)
	}
}

// beside continues the line with each box. One that cannot follow there starts a line at indent.
func (p *printer) beside(indent int, boxes ...*box) {
	for _, b := range boxes {
		if p.lastMultiline || b.before.hasComments() {
			p.cost += displacedCost
			p.below(indent, b)
		} else {
			p.write(" ")
			p.put(b)
		}
	}
}

// fits reports whether the boxes can follow whole on this line, and end by the column limit.
func (p *printer) fits(limit int, row []*box) bool {
	return !p.lastMultiline && !row[0].before.hasComments() && p.next()+rowWidth(row) <= min(limit, margin)
}

// row starts a line with the boxes side by side.
func (p *printer) row(indent int, boxes []*box) {
	p.below(indent, boxes[0])
	p.beside(indent+bodyIndent, boxes[1:]...)
}

// fill continues the line with the boxes if they all fit, and otherwise starts a new one with them.
func (p *printer) fill(limit, indent int, row []*box) {
	switch {
	case len(row) == 0:
	case p.fits(limit, row):
		p.beside(indent, row...)
	default:
		p.row(indent, row)
	}
}

// stack continues the line with the first box, and puts the others under it.
func (p *printer) stack(boxes []*box) {
	if indent := p.next(); len(boxes) > 0 {
		p.beside(indent, boxes[0])
		p.below(indent, boxes[1:]...)
	}
}
