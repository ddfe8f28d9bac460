package frontend

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// Salvage returns a guess at each top-level list that [Parse] left out of the file, so that an editor
// can make sense of a definition that is half typed. Lists end where the indentation says, a ) too
// many is ignored, and a token that cannot be read becomes a Name with no text.
func (f *File) Salvage() (forms []*Node) {
	o := newOutline(f.Source)
	first := 0
	for _, sound := range append(o.sound, extent{len(o.tokens), len(o.tokens)}) {
		for first < sound.first {
			end := first + 1
			for end < sound.first && !o.opensAtMargin(end) {
				end++
			}
			if o.tokens[first].kind == tokenOpen {
				g := guess{outline: o, next: first, end: end}
				if form := g.definition(); form != nil {
					forms = append(forms, form)
				}
			}
			first = end
		}
		first = sound.end
	}
	return forms
}

// A guess reads the tokens of one unsound definition.
type guess struct {
	*outline
	next, end int
	missing   int // closing parentheses; below 0 if there are too many
	indent    int // of the line being read
	tooDeep   bool
}

func (g *guess) definition() *Node {
	first := g.next
	for _, t := range g.tokens[first:g.end] {
		if t.kind == tokenOpen {
			g.missing++
		} else if t.kind == tokenClose {
			g.missing--
		}
	}
	g.indent = g.column(first)
	n := g.list(1)
	n.Above = commentLines(g.gapBefore(first), first > 0)
	if g.tooDeep {
		return nil
	}
	return n
}

func (g *guess) list(depth int) *Node {
	n, margin := &Node{Kind: List, Span: g.span(g.next)}, g.indent
	if g.next+1 < g.end && g.tokens[g.next+1].kind == tokenOpen {
		margin = g.column(g.next) // formals and bindings line up; calls may hang
	}
	g.next++
	for g.next < g.end {
		if g.tokens[g.next].kind == tokenClose {
			n.Span.End = g.span(g.next).End
			g.next++
			if depth > 1 {
				break
			}
			continue
		}
		if strings.Contains(g.gapBefore(g.next), "\n") {
			g.indent = g.column(g.next)
			if g.indent <= margin && g.missing > 0 && depth > 1 {
				g.missing--
				break
			}
		}
		item := g.form(depth + 1)
		n.Items, n.Span.End = append(n.Items, item), item.Span.End
	}
	return n
}

func (g *guess) form(depth int) *Node {
	t, span := g.tokens[g.next], g.span(g.next)
	n := &Node{Kind: Name, Span: span}
	switch {
	case depth > maxNesting:
		g.tooDeep, g.next = true, g.end
	case t.kind == tokenOpen:
		n = g.list(depth)
	case t.kind == tokenTilde && g.next+1 < g.end:
		g.next++
		operand := g.form(depth + 1)
		n.Kind, n.Items, n.Span.End = TypeOf, []*Node{operand}, operand.Span.End
	case t.kind == tokenAtom && !t.flawed:
		n = builder{g.source, span.Start, new(nodeArena)}.atom(lexer.Token{Value: g.source.Text[span.Start:span.End]})
		g.next++
	default:
		g.next++
	}
	for ; g.next < g.end && g.tokens[g.next].kind == tokenSelector; g.next++ {
		selector := g.span(g.next)
		text := g.source.Text[selector.Start:selector.End]
		n = &Node{Kind: Field, Span: g.source.span(span.Start, selector.End), Text: norm.NFC.String(strings.TrimLeft(text, ":")), Items: []*Node{n}}
		if strings.HasPrefix(text, "::") {
			n.Kind = Param
		}
		depth++
		if depth > maxNesting {
			g.tooDeep = true
		}
	}
	return n
}
