package frontend

// This file is an error-recovering parser for editors. It reads the tokens that the prescan rejected
// by recursive descent, and while parentheses are missing it closes each list where the indentation
// leaves it. So
//
//	(defproc f () <integer>
//	  (g 1
//	  (h 2))
//
// is read as (defproc f () <integer> (g 1) (h 2)).

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// Salvage returns a guess at each top-level list that [Parse] left out of the file, so that an editor
// can make sense of a definition that is half typed. Lists end where the indentation says, a ) too
// many is ignored, and a token that cannot be read becomes a Name with no text.
func (f *File) Salvage() (forms []*Node) {
	o := newPrescan(f.Source)
	first := 0
	for _, wellFormed := range append(o.wellFormed, tokenRange{len(o.tokens), len(o.tokens)}) {
		for first < wellFormed.first {
			end := first + 1
			for end < wellFormed.first && !o.opensAtMargin(end) {
				end++
			}
			if o.tokens[first].kind == tokenOpen {
				s := salvager{prescan: o, next: first, end: end}
				if form := s.definition(); form != nil {
					forms = append(forms, form)
				}
			}
			first = end
		}
		first = wellFormed.end
	}
	return forms
}

// A salvager parses the tokens of one malformed definition.
type salvager struct {
	*prescan
	next, end int
	missing   int // closing parentheses; below 0 if there are too many
	indent    int // of the line being read
	tooDeep   bool
}

func (s *salvager) definition() *Node {
	first := s.next
	for _, t := range s.tokens[first:s.end] {
		if t.kind == tokenOpen {
			s.missing++
		} else if t.kind == tokenClose {
			s.missing--
		}
	}
	s.indent = s.column(first)
	n := s.list(1)
	n.Above = commentLines(s.gapBefore(first), first > 0)
	if s.tooDeep {
		return nil
	}
	return n
}

func (s *salvager) list(depth int) *Node {
	n, margin := &Node{Kind: List, Span: s.span(s.next)}, s.indent
	if s.next+1 < s.end && s.tokens[s.next+1].kind == tokenOpen {
		margin = s.column(s.next) // formals and bindings line up; calls may hang
	}
	s.next++
	for s.next < s.end {
		if s.tokens[s.next].kind == tokenClose {
			n.Span.End = s.span(s.next).End
			s.next++
			if depth > 1 {
				break
			}
			continue
		}
		if strings.Contains(s.gapBefore(s.next), "\n") {
			s.indent = s.column(s.next)
			if s.indent <= margin && s.missing > 0 && depth > 1 {
				s.missing--
				break
			}
		}
		item := s.form(depth + 1)
		n.Items, n.Span.End = append(n.Items, item), item.Span.End
	}
	return n
}

func (s *salvager) form(depth int) *Node {
	t, span := s.tokens[s.next], s.span(s.next)
	n := &Node{Kind: Name, Span: span}
	switch {
	case depth > maxNesting:
		s.tooDeep, s.next = true, s.end
	case t.kind == tokenOpen:
		n = s.list(depth)
	case t.kind == tokenTilde && s.next+1 < s.end:
		s.next++
		operand := s.form(depth + 1)
		n.Kind, n.Items, n.Span.End = TypeOf, []*Node{operand}, operand.Span.End
	case t.kind == tokenAtom && !t.invalid:
		n = builder{s.source, span.Start, new(nodeArena)}.atom(lexer.Token{Value: s.source.Text[span.Start:span.End]})
		s.next++
	default:
		s.next++
	}
	for ; s.next < s.end && s.tokens[s.next].kind == tokenSelector; s.next++ {
		selector := s.span(s.next)
		text := s.source.Text[selector.Start:selector.End]
		n = &Node{Kind: Field, Span: s.source.span(span.Start, selector.End), Text: norm.NFC.String(strings.TrimLeft(text, ":")), Items: []*Node{n}}
		if strings.HasPrefix(text, "::") {
			n.Kind = Param
		}
		depth++
		if depth > maxNesting {
			s.tooDeep = true
		}
	}
	return n
}
