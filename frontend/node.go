// Package frontend reads NEWSPEAK text into a syntax tree that keeps positions and comments,
// expands macros, and renders diagnostics. It knows nothing of types.
package frontend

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
