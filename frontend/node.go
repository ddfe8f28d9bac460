// Package frontend reads NEWSPEAK text into a syntax tree that keeps positions and comments,
// expands macros, formats source, and renders diagnostics. It knows nothing of types.
//
// [Parse] works in four steps:
//
//  1. It decodes the file to UTF-8 with Unix line ends (decode.go).
//  2. It scans the tokens (scan.go) and splits them into top-level forms, reporting and skipping the
//     malformed ones (prescan.go, balance.go).
//  3. Participle parses each form (grammar.go), and its result becomes [Node] values (parse.go).
//  4. It attaches comments to the nodes (comments.go).
//
// The tree is of S-expressions, and only the checker gives forms such as if their meaning. For
// example, (f ~x:top 1) is
//
//	List
//	  Name "f"
//	  TypeOf
//	    Field "top"
//	      Name "x"
//	  Integer "1"
//
// The checker also drives macro expansion, one use at a time, because it knows which names are macros:
// see [ParseMacro] and [Expander]. [Format] is the formatter, and [File.Salvage] recovers forms that
// have syntax errors, for an editor.
package frontend

import (
	"slices"
	"strings"
)

// Kind says what a Node is, and so what its Text and Items hold.
type Kind uint8

// The kinds of Node.
const (
	List     Kind = iota // (a b c): Items
	Name                 // x, +, p.name: Text
	TypeName             // <Ring>, <p.Ring>: Text, without the brackets
	Keyword              // lex: Text, without the colon
	Integer              // Text, in canonical decimal
	Real                 // Text, which strconv.ParseFloat accepts
	String               // Text, with escapes decoded
	Symbol               // 'x, |any text|: Text, without quote or bars
	Boolean              // Text is "true" or "false"
	Field                // e:field: Items[0] is e, Text the field
	Param                // e::param: Items[0] is e, Text the parameter
	TypeOf               // ~e: Items[0] is e
)

// A Node is one form of the source.
type Node struct {
	Kind  Kind
	Span  Span
	Text  string
	Items []*Node

	// Above holds the comment lines between the previous form and this one, without their
	// semicolons and the one space after. A blank line among or after them is a BlankLine entry.
	Above []string
	// Beside is the comment that follows on the line where the form ends. It belongs to the
	// outermost form that ends there.
	Beside string
	// Below holds the comment lines between a list's last item and its closing parenthesis.
	Below []string

	// root is set on all that a macro produces. Span.Expansion cannot serve, because copied
	// arguments keep their spans and may hold macro uses of their own.
	root *outermostUse
}

// Is reports whether n is the Name with the given text.
func (n *Node) Is(name string) bool {
	return n != nil && n.Kind == Name && n.Text == name
}

// Head returns the text of a list's first item if that is a Name, and otherwise "".
func (n *Node) Head() string {
	if n == nil || n.Kind != List || len(n.Items) == 0 || n.Items[0].Kind != Name {
		return ""
	}
	return n.Items[0].Text
}

// Doc returns the comment lines directly above n, with no blank line in between.
func (n *Node) Doc() []string {
	first := len(n.Above)
	for first > 0 && n.Above[first-1] != BlankLine {
		first--
	}
	if first == len(n.Above) {
		return nil
	}
	return slices.Clip(n.Above[first:])
}

// NameSpan returns the span of the name after the colons of a Field or Param, and otherwise n.Span.
func (n *Node) NameSpan() Span {
	span := n.Span
	if (n.Kind == Field || n.Kind == Param) && span.Source != nil {
		// Normalisation and macros change Text, so its length is no guide.
		span.Start += strings.LastIndexByte(span.Source.Text[span.Start:span.End], ':') + 1
	}
	return span
}

// BlankLine stands in a list of comment lines for an empty source line, as opposed to an empty comment.
const BlankLine = "\n"

// A File is a parsed source file.
type File struct {
	Source *Source
	Forms  []*Node
	// Below holds the comment lines after the last form.
	Below []string
}
