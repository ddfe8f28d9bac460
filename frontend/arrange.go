package frontend

import "slices"

// This file has the styles: the ways to arrange the items of a list after its first. Each is written
// with the printer's combinators, and serves both to cost a layout and to print it. For example,
// block(1) puts one item beside the head and the others below:
//
//	(when test
//	  first
//	  second)

const (
	bodyIndent   = 2
	headerIndent = 4 // sets the rest of a header off from the body
)

// Penalties, in the units of lineCost.
const (
	hangPenalty    = 3  // a last operand that starts on the first line, and is broken there
	dropPenalty    = 24 // operands that leave their operator alone on its line
	forbiddenStyle = overflowCost * unbounded
)

// A grouping says how many of the items, from the first, belong on one line.
type grouping func(items []*box) int

// byKeyword keeps a keyword with its value.
func byKeyword(items []*box) int {
	if items[0].isKeyword() {
		return min(2, len(items))
	}
	return 1
}

// byField keeps each field's name with its value, counting from the end, after what is being made.
func byField(fields int) grouping {
	return func(items []*box) int {
		if len(items) <= 2*fields {
			return 2
		}
		return 1
	}
}

// operands gives the styles of a call. Its operands line up under the first, each on a line of its
// own unless they are packed.
func operands(group grouping, packed bool) []style {
	rest := func(p *printer, indent int, items []*box) {
		for n := 0; len(items) > 0; items = items[n:] {
			n = group(items)
			if packed && !p.lastLong {
				p.fill(p.left+ribbon, indent, items[:n])
			} else {
				p.row(indent, items[:n])
			}
		}
	}
	aligned := func(p *printer, items []*box) {
		if indent := p.next(); len(items) > 0 {
			p.beside(indent, items[:group(items)]...)
			rest(p, indent, items[group(items):])
		}
	}
	dropped := func(p *printer, items []*box) {
		if indent := p.left + bodyIndent; len(items) > 0 {
			p.row(indent, items[:group(items)])
			rest(p, indent, items[group(items):])
		}
	}
	styles := []style{{aligned, 0}, {dropped, dropPenalty}}
	if packed {
		styles = append(styles, style{hanging, hangPenalty})
	}
	return styles
}

// hanging keeps all the operands on the first line, where the last is broken. Those before it must
// be short, or it would be taken for a part of them.
func hanging(p *printer, items []*box) {
	const longestLead = 32
	if len(items) < 2 || !items[len(items)-1].isList() || !p.fits(p.left+longestLead, items[:len(items)-1]) {
		p.cost += forbiddenStyle
	}
	p.beside(p.left+bodyIndent, items...)
}

// column puts each item under the first.
func column(p *printer, items []*box) { p.below(p.left+1, items...) }

// paragraph puts as many items on each line as fit.
func paragraph(p *printer, items []*box) {
	for i := range items {
		p.fill(p.left+shortFormals, p.left+1, items[i:i+1])
	}
}

// block has a header of that many items, and then a body.
func block(header int) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		n := min(header, len(items))
		p.beside(p.left+headerIndent, items[:n]...)
		p.below(p.left+bodyIndent, items[n:]...)
	}
}

// listing has a header of that many items, and then fills lines with the rest.
func listing(header int) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		n, indent := min(header, len(items)), p.left+bodyIndent
		p.beside(p.left+headerIndent, items[:n]...)
		for i := n; i < len(items); i++ {
			if i == n || p.lastLong {
				p.row(indent, items[i:i+1])
			} else {
				p.fill(p.left+ribbon, indent, items[i:i+1])
			}
		}
	}
}

// signature is a block whose header has the lead items, then any results, and then options.
func signature(lead, results int) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		indent, n := p.left+headerIndent, min(lead, len(items))
		p.beside(indent, items[:n]...)
		items = items[n:]
		n = min(results, len(items))
		options := optionCount(items[n:])
		// Results and options move down together, and are split only if they must.
		if n > 0 && !p.fits(margin, items[:n+options]) {
			p.row(indent, items[:n])
		} else {
			p.fill(margin, indent, items[:n])
		}
		items, n = items[n:], options
		p.fill(margin, indent, items[:n])
		p.below(p.left+bodyIndent, items[n:]...)
	}
}

// optionCount returns how many of the items, from the first, are keywords and their values.
func optionCount(items []*box) (n int) {
	for n+1 < len(items) && items[n].isKeyword() {
		n += 2
	}
	return n
}

// clauses has a name, and then a line for each keyword and its value.
func clauses(p *printer, items []*box) {
	n := min(1, len(items))
	p.beside(p.left+headerIndent, items[:n]...)
	items = items[n:]
	for ; len(items) > 0; items = items[n:] {
		n = byKeyword(items)
		p.row(p.left+bodyIndent, items[:n])
	}
}

// loop has count clauses, side by side if they may be and all fit, and then a body.
func loop(count int, sideBySide bool) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		n := min(count, len(items))
		if sideBySide && n > 0 && p.fits(p.left+ribbon, items[:n]) {
			p.beside(p.next(), items[:n]...)
		} else {
			p.stack(items[:n])
		}
		p.below(p.left+bodyIndent, items[n:]...)
	}
}

func isBranchWord(b *box) bool { return b.node.Is("then") || b.node.Is("elseif") || b.node.Is("else") }

func isCatch(b *box) bool { return b.node.Is("catch") }

// cutAt splits items before the first for which found holds.
func cutAt(items []*box, found func(*box) bool) (before, from []*box) {
	if i := slices.IndexFunc(items, found); i >= 0 {
		return items[:i], items[i:]
	}
	return items, nil
}

// branches starts a line with each word of an if. In a chain, a then stays with its test if there is room.
func branches(isChain bool) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		indent := p.next()
		forms, rest := cutAt(items, isBranchWord)
		p.stack(forms)
		for len(rest) > 0 {
			part := rest
			forms, rest = cutAt(rest[1:], isBranchWord)
			if isChain && part[0].node.Is("then") && len(forms) == 1 && p.fits(indent+ribbon, part[:2]) {
				p.beside(indent, part[:2]...)
			} else {
				p.below(indent, part[0])
				p.stack(forms)
			}
		}
	}
}

// tryCatch lines catch up with the forms of a try. The handler follows it, or goes below.
func tryCatch(handlerBelow bool) func(*printer, []*box) {
	return func(p *printer, items []*box) {
		indent := p.next()
		forms, rest := cutAt(items, isCatch)
		p.stack(forms)
		if len(rest) == 0 {
			return
		}
		n := min(2, len(rest))
		p.row(indent, rest[:n])
		if handlerBelow {
			p.below(indent+bodyIndent, rest[n:]...)
		} else {
			p.stack(rest[n:])
		}
	}
}
