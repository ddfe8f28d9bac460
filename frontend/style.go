package frontend

// This file gives each list its candidate styles, and the greatest width at which it stays on one
// line. It walks down from the top-level form, and a list passes a role to each of its items. For
// example, in (bind ((x (f 1))) x) the second item has the role bindings and gets a line for each
// variable, while (f 1) is an expression and gets the styles of a call.

import (
	"slices"
	"strings"
)

// The widths up to which some forms stand on one line. For others it is the ribbon.
const (
	never           = 0
	shortBlock      = 60 // a do without a body, and a bind whose body is an atom
	shortList       = 72 // the entries of a deftype's clause, and named fields
	shortFormals    = 88
	shortDefinition = 92
	shortControl    = 96 // if, try, collect and lambda
)

var (
	packedCall  = operands(byKeyword, true)
	stackedCall = operands(byKeyword, false)
)

// A styler gives each list its styles, by what the list means where it stands. It goes by names
// alone, and any style suits any list, so code that would not pass the checker is laid out too.
type styler struct {
	// headerOperands holds, for each macro of the file that takes a body, how many operands come before that.
	headerOperands map[string]int
}

func newStyler(file *File) styler {
	s := styler{map[string]int{}}
	for _, form := range file.Forms {
		if form.Head() == "defmacro" && len(form.Items) > 2 {
			if formals := form.Items[2].Items; len(formals) >= 2 && formals[len(formals)-2].Is("&rest") {
				s.headerOperands[form.Items[1].Text] = len(formals) - 2
			}
		}
	}
	return s
}

func (b *box) set(oneLine int, styles ...style) { b.oneLine, b.styles = oneLine, styles }

func only(arrange func(*printer, []*box)) style { return style{arrange, 0} }

// widthIf returns the width if the condition holds, and otherwise never.
func widthIf(condition bool, width int) int {
	if condition {
		return width
	}
	return never
}

// from returns the items of b from the one at index i, if there are any.
func (b *box) from(i int) []*box { return b.items[min(i, len(b.items)):] }

// each styles the items of b: the first by the given roles in turn, and all others by the last role.
func each(b *box, roles ...func(*box)) {
	for i, item := range b.items {
		if item.isList() {
			roles[min(i, len(roles)-1)](item)
		}
	}
}

// definition styles a form at the top level, where any name that starts with def has a body.
func (s styler) definition(b *box) {
	head := b.node.Head()
	if _, known := s.headerOperands[head]; !s.declaration(b) {
		s.expression(b)
		if strings.HasPrefix(head, "def") && !known {
			b.set(shortDefinition, only(signature(1, 0)))
		}
	}
}

// declaration styles b if it is one of the language's own definitions.
func (s styler) declaration(b *box) bool {
	e := s.expression
	// A body of one form may share the line, unless options would run into it.
	withBody := func(lead, results, oneLine int) {
		b.set(widthIf(len(b.from(1+lead+results)) <= 1, oneLine), only(signature(lead, results)))
	}
	switch b.node.Head() {
	case "defproc":
		withBody(2, 1, shortDefinition)
		each(b, e, e, s.formals, e)
	case "defgo", "defprimitive":
		b.set(margin, only(signature(2, 1)))
		each(b, e, e, s.formals, e)
	case "defmacro":
		withBody(2, 0, shortDefinition)
		each(b, e, e, s.formals, e)
	case "deflaw":
		withBody(2, 0, never)
		each(b, e, e, s.formals, e)
	case "deftest":
		withBody(1, 0, shortDefinition)
		each(b, e)
	case "defsubdomain":
		withBody(3, 0, shortDefinition)
		each(b, e, e, e, s.formals, e)
	case "defconst", "defvar":
		b.set(ribbon, only(signature(1, 0)))
		if rest := b.from(2); len(rest) > 1 && !rest[0].isKeyword() {
			b.styles = []style{only(signature(2, 0))}
		}
		each(b, e)
	case "deftype":
		b.set(widthIf(len(b.items) <= 4, shortList), only(clauses))
		each(b, e, e, s.entries)
	case "extend":
		b.set(widthIf(len(b.items) <= 4, ribbon), only(clauses))
		each(b, e, e, s.entries)
	case "export", "export-type":
		if _, isMacro := s.headerOperands[b.node.Head()]; isMacro {
			return false
		}
		b.set(margin, only(listing(0)))
		if b.node.Head() == "export-type" {
			b.styles = []style{only(listing(2))}
		}
		each(b, e)
	default:
		return false
	}
	return true
}

func (s styler) expression(b *box) {
	if s.declaration(b) {
		return
	}
	e, rest := s.expression, b.from(1)
	switch head := b.node.Head(); head {
	case "if":
		isChain := slices.ContainsFunc(rest, func(item *box) bool { return item.node.Is("elseif") })
		isPlain := len(rest) <= 3 || len(rest) == 5 && rest[3].node.Is("else")
		b.set(widthIf(isPlain, shortControl), only(branches(isChain)))
	case "when", "unless", "while":
		b.set(widthIf(len(rest) <= 1, ribbon), only(block(1)))
	case "progn":
		b.set(widthIf(len(rest) <= 2, shortList), only((*printer).stack), only(block(0)))
		if slices.ContainsFunc(rest, func(item *box) bool { return strings.HasPrefix(item.node.Head(), "def") }) {
			b.set(never, only(block(0)))
		}
	case "try":
		forms, handler := cutAt(rest, isCatch)
		b.set(widthIf(len(forms) <= 2 && len(handler) <= 3, shortControl), only(tryCatch(false)), only(tryCatch(true)))
	case "repeat":
		clauses, _ := cutAt(rest, func(item *box) bool { return !isLoopClause(item) })
		b.set(never, only(loop(len(clauses), true)))
	case "collect", "parallel-collect":
		b.set(shortControl, only(loop(max(len(rest)-1, 0), true)))
	case "and", "or":
		b.set(ribbon, stackedCall...)
	case "new":
		b.setConstruction(2)
	case "variant":
		b.setConstruction(3)
	case "bind":
		b.set(widthIf(len(rest) == 2 && !rest[1].isList(), shortBlock), only(block(1)))
		each(b, e, s.bindings(never), e)
		return
	case "do":
		hasVariables := len(rest) > 0 && len(rest[0].items) > 0
		b.set(widthIf(len(rest) <= 2, shortBlock), only(loop(2, !hasVariables)))
		each(b, e, s.bindings(shortList/2), s.exit, e)
		return
	case "case":
		b.set(never, only(block(1)))
		each(b, e, e, s.arm)
		return
	case "lambda":
		b.set(widthIf(len(rest) <= 3, shortControl), only(signature(1, 1)))
		each(b, e, s.formals, e)
		return
	default:
		s.call(b)
		if header, takesBody := s.headerOperands[head]; takesBody {
			b.set(shortList, only(block(header)))
		}
		return
	}
	each(b, e)
}

func isLoopClause(b *box) bool {
	switch b.node.Head() {
	case "in", "on", "step", "until", "suchthat":
		return true
	case "while":
		return len(b.items) == 2 // with a body, it is a loop of its own
	}
	return false
}

// call styles a list whose first item has no special meaning. A few operands that are all lists
// read best one under another.
func (s styler) call(b *box) {
	const few = 8
	b.set(ribbon, packedCall...)
	if rest := b.from(1); len(rest) <= few && !slices.ContainsFunc(rest, func(item *box) bool { return !item.isList() }) {
		b.styles = stackedCall
	}
	each(b, s.expression)
}

// setConstruction styles a new or a variant, whose fields start at the given item.
func (b *box) setConstruction(first int) {
	fields := b.from(first)
	for i, item := range fields {
		if len(fields)%2 != 0 || i%2 == 0 && item.node.Kind != Name {
			b.set(ribbon, packedCall...) // the values are given by position
			return
		}
	}
	if len(fields) <= 2 {
		b.set(ribbon, operands(byField(len(fields)/2), true)...)
		return
	}
	named := func(p *printer, items []*box) {
		indent := p.next()
		p.beside(indent, items[:first-1]...)
		for pair := range slices.Chunk(items[first-1:], 2) {
			p.row(indent, pair)
		}
	}
	b.set(shortList, only(named))
}

func (s styler) formals(b *box) {
	b.set(shortFormals, only(paragraph))
	each(b, s.call)
}

// entries styles the value of a clause of deftype or extend. Each slot has a line.
func (s styler) entries(b *box) {
	isSlot := func(entry *box) bool {
		return len(entry.items) > 1 && strings.HasSuffix(entry.items[1].node.Head(), "fcn")
	}
	b.setColumn(widthIf(!slices.ContainsFunc(b.items, isSlot), shortList))
	each(b, s.call)
}

// setColumn gives each item a line, unless together they are within the width. A comment after
// the list is about its last item, so then they stay apart.
func (b *box) setColumn(together int) {
	b.set(widthIf(!b.commentFollows, together), only(column))
	if len(b.items) == 1 {
		b.oneLine = margin
	}
}

// bindings styles the variables of bind or do. Several share a line only up to the given width.
func (s styler) bindings(together int) func(*box) {
	return func(b *box) {
		b.setColumn(together)
		each(b, s.binding)
	}
}

// binding is as wide as its value allows.
func (s styler) binding(b *box) {
	s.call(b)
	b.oneLine = margin
}

// exit styles the test and the results of a do.
func (s styler) exit(b *box) {
	b.set(widthIf(len(b.items) <= 2, shortControl), only(column))
	each(b, s.expression)
}

// arm styles one arm of a case. A body of several lines goes below the pattern.
func (s styler) arm(b *box) {
	header := 1
	if b.node.Head() == "else" {
		header = 0
	}
	b.set(widthIf(len(b.from(1+header)) <= 1, ribbon), only(block(header)))
	each(b, s.expression)
	if header == 1 && len(b.items) > 1 && b.items[1].isList() {
		b.items[1].set(margin, only(paragraph))
	}
}
