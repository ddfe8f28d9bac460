package frontend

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
	arrange func(p *pen, items []*box)
	penalty int64
}

// An outcome is the result of laying a box out at some column.
type outcome struct {
	style int
	cost  int64
	end   int  // the column after it
	tall  bool // it takes several lines
}

// cheapestAt chooses b's style. Since columns past the margin count as one, and the answers are
// kept, each list is tried a bounded number of times however deeply it is nested.
func (b *box) cheapestAt(column int) outcome {
	column = min(column, margin)
	if b.isFlatAt(column) {
		flat := outcome{end: column + b.width}
		// No layout can make room for a very long string, so none is twisted in the attempt.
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
		trial := pen{column: column, cost: s.penalty}
		trial.list(b, s)
		if i == 0 || trial.cost < best.cost {
			best = outcome{i, trial.cost, trial.column, trial.tall}
		}
	}
	if b.width < unbounded {
		best.cost += splitCost
	}
	if b.cheapest == nil {
		b.cheapest = map[int]outcome{}
	}
	b.cheapest[column] = best
	return best
}

// A pen lays out the items of one list. Without a page, it only adds up the cost.
type pen struct {
	page     *page
	left     int // the column of the list's opening parenthesis
	column   int
	cost     int64
	tall     bool // the list has taken several lines
	lastTall bool // its latest item has
	lastLong bool // its latest item is a list that would hide what followed it
}

// put places a box where the pen is.
func (p *pen) put(b *box) {
	p.column = min(p.column, margin)
	chosen := b.cheapestAt(p.column)
	switch {
	case p.page == nil:
	case b.isFlatAt(p.column):
		b.writeFlat(p.page)
	default:
		(&pen{page: p.page, column: p.column}).list(b, b.styles[chosen.style])
	}
	p.column, p.cost = chosen.end, p.cost+chosen.cost
	p.tall, p.lastTall = p.tall || chosen.tall, chosen.tall
	p.lastLong = b.isList() && b.width > longOperand
}

func (p *pen) list(b *box, s style) {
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
func (p *pen) openWith(g gap) {
	p.write(g.lines[0])
	p.breakLine(gap{lines: g.lines[1:]}, p.left+1)
}

func (p *pen) write(text string) {
	p.column += textWidth(text)
	if p.page != nil {
		p.page.write(text)
	}
}

func (p *pen) breakLine(g gap, indent int) {
	p.column, p.cost, p.tall = min(indent, deepestIndent), p.cost+lineCost, true
	if p.page != nil {
		p.page.comments(g, p.column)
		p.page.newLine(p.column)
	}
}

// next returns the column of an item that follows on this line.
func (p *pen) next() int { return p.column + 1 }

// below starts a line with each of the boxes.
func (p *pen) below(indent int, boxes ...*box) {
	for _, b := range boxes {
		p.breakLine(b.before, indent)
		p.put(b)
	}
}

// beside continues the line with each box. One that cannot follow there starts a line at indent.
func (p *pen) beside(indent int, boxes ...*box) {
	for _, b := range boxes {
		if p.lastTall || b.before.hasComments() {
			p.cost += displacedCost
			p.below(indent, b)
		} else {
			p.write(" ")
			p.put(b)
		}
	}
}

// fits reports whether the boxes can follow whole on this line, and end by the column limit.
func (p *pen) fits(limit int, row []*box) bool {
	return !p.lastTall && !row[0].before.hasComments() && p.next()+rowWidth(row) <= min(limit, margin)
}

// row starts a line with the boxes side by side.
func (p *pen) row(indent int, boxes []*box) {
	p.below(indent, boxes[0])
	p.beside(indent+bodyIndent, boxes[1:]...)
}

// fill continues the line with the boxes if they all fit, and otherwise starts a new one with them.
func (p *pen) fill(limit, indent int, row []*box) {
	switch {
	case len(row) == 0:
	case p.fits(limit, row):
		p.beside(indent, row...)
	default:
		p.row(indent, row)
	}
}

// stack continues the line with the first box, and puts the others under it.
func (p *pen) stack(boxes []*box) {
	if indent := p.next(); len(boxes) > 0 {
		p.beside(indent, boxes[0])
		p.below(indent, boxes[1:]...)
	}
}
