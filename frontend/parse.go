package frontend

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// Parse reads a source file and reports all its syntax errors, one for each mistake. The File is
// never nil, and holds the top-level forms that parsed whole.
//
// A form with a bad token, unbalanced parentheses or too much nesting is reported and left out.
// Participle parses the others one at a time, which bounds its memory by the largest.
func Parse(name string, text []byte) (*File, Diagnostics) { return ParseAfter(name, 0, text) }

// ParseAfter is [Parse] for a text that follows some lines of a longer stream.
func ParseAfter(name string, lines int, text []byte) (*File, Diagnostics) {
	return parse(name, lines, text, func(_ *prescan, form tokenRange) int { return form.end })
}

// ParseHeadings is [Parse], but leaves out the body of each procedure, and so most of the work.
func ParseHeadings(name string, text []byte) (*File, Diagnostics) {
	return parse(name, 0, text, (*prescan).signatureEnd)
}

// Unabridged returns the whole of a top-level form that [ParseHeadings] gave, without its comments.
// It returns nil if the form cannot be read.
func Unabridged(heading *Node) *Node {
	source, start := heading.Span.Source, heading.Span.Start
	syntax, err := formParser.ParseString(source.Name, source.Text[start:heading.Span.End])
	if err != nil {
		return nil
	}
	return builder{source, start, new(nodeArena)}.form(syntax)
}

// parse reads each form up to the token that stop gives.
func parse(name string, lines int, text []byte, stop func(*prescan, tokenRange) int) (*File, Diagnostics) {
	source, problem := decode(name, text)
	if problem != nil {
		problem.Span.Source.linesBefore = lines
		return &File{Source: problem.Span.Source}, Diagnostics{problem}
	}
	source.linesBefore = lines
	o := newPrescan(source)
	file, nodes := &File{Source: source}, new(nodeArena)
	for _, form := range o.wellFormed {
		start, end := o.span(form.first).Start, o.span(form.end-1).End
		wanted := source.Text[start:end]
		if cut := stop(o, form); cut < form.end {
			wanted = source.Text[start:o.span(cut-1).End] + ")"
		}
		syntax, err := formParser.ParseString(name, wanted)
		if err != nil {
			o.report(&Diagnostic{Span: source.span(start, end), Message: "cannot read this form: " + err.Error()})
			continue
		}
		n := builder{source, start, nodes}.form(syntax)
		n.Span.End = end
		n.Above = commentLines(o.gapBefore(form.first), form.first > 0)
		n.Beside = commentBeside(o.gapBefore(form.end))
		file.Forms = append(file.Forms, n)
	}
	file.Below = commentsBelow(o.gapBefore(len(o.tokens)), len(o.tokens) > 0)
	return file, o.errors
}

// A builder makes the Nodes of one top-level form.
type builder struct {
	source *Source
	base   int // where the form starts, and so what its tokens' offsets count from
	nodes  *nodeArena
}

func (b builder) form(syntax *formSyntax) *Node {
	selectors := syntax.selectors()
	first, last := syntax.Tokens[0], syntax.Tokens[len(syntax.Tokens)-len(selectors)-1]
	var n *Node
	switch tokenKind(first.Type) {
	case tokenTilde:
		n = b.nodes.add(Node{Kind: TypeOf, Span: b.span(first, last), Items: []*Node{b.form(syntax.Operand)}})
	case tokenOpen:
		n = b.nodes.add(Node{Kind: List, Span: b.span(first, last), Items: b.items(syntax.Items)})
		attachComments(n)
	default:
		n = b.atom(first)
	}
	for _, selector := range selectors {
		kind := Field
		if strings.HasPrefix(selector.Value, "::") {
			kind = Param
		}
		name := norm.NFC.String(strings.TrimLeft(selector.Value, ":"))
		n = b.nodes.add(Node{Kind: kind, Span: b.span(first, selector), Text: name, Items: []*Node{n}})
	}
	return n
}

func (b builder) items(syntax []itemSyntax) []*Node {
	count := 0
	for _, item := range syntax {
		count += max(len(item.Atoms.tokens), 1)
	}
	items := slices.Grow([]*Node(nil), count)
	for _, item := range syntax {
		if item.Form != nil {
			items = append(items, b.form(item.Form))
			continue
		}
		for _, t := range item.Atoms.tokens {
			items = append(items, b.atom(t))
		}
	}
	return items
}

// atom decodes a token in which the scanner found no error.
func (b builder) atom(t lexer.Token) *Node {
	n := b.nodes.add(Node{Span: b.span(t, t)})
	switch text := t.Value; {
	case text[0] == '"':
		n.Kind = String
		n.Text, _ = strconv.Unquote(text)
	case text[0] == '|':
		n.Kind, n.Text = Symbol, norm.NFC.String(text[1:len(text)-1])
	case text[0] == '\'':
		n.Kind, n.Text = Symbol, norm.NFC.String(text[1:])
	case strings.HasSuffix(text, ":"):
		n.Kind, n.Text = Keyword, norm.NFC.String(text[:len(text)-1])
	default:
		n.Kind, n.Text, _ = readWord(text)
	}
	return n
}

func (b builder) span(first, last lexer.Token) Span {
	return b.source.span(b.base+first.Pos.Offset, b.base+last.Pos.Offset+len(last.Value))
}
