package scalar

import (
	"fmt"
	"go/scanner"
	"go/token"
	"math/big"
	"strings"
)

// A source collects the declarations of a ring. In their text, $T stands for the type's name, $p for
// the prefix of top-level names, and $N for the number of words in a value.
type source struct {
	*Ring
	layout string // how an element is held, to end a sentence of the type's comment
	fields string // the body of the struct
	decls  []*decl
}

// A decl is one top-level declaration with its comment.
type decl struct {
	name   string   // "$pModulus", or ".mul" for a method
	others []string // further names that it declares
	file   string   // the suffix of the file's name
	text   strings.Builder
}

// declare starts a declaration in the main file.
func (s *source) declare(name, format string, args ...any) *decl {
	return s.declareIn(mainFile, name, format, args...)
}

// declareIn starts a declaration. A name may have one in each file.
func (s *source) declareIn(file, name, format string, args ...any) *decl {
	d := &decl{name: name, file: file}
	d.line(format, args...)
	s.decls = append(s.decls, d)
	return d
}

// line appends one or more lines, whose indentation does not matter.
func (d *decl) line(format string, args ...any) {
	for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
		d.text.WriteString(strings.TrimSpace(line) + "\n")
	}
}

// element writes a composite literal for the element with this number.
func (s *source) element(number *big.Int) string { return "$T" + braced(s.Literal(number)) }

// mentions lists the identifiers in Go text, each selector with its dot.
func mentions(text string) []string {
	var names []string
	var tokens scanner.Scanner
	tokens.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	for previous := token.ILLEGAL; previous != token.EOF; {
		_, kind, name := tokens.Scan()
		if kind == token.IDENT {
			if previous == token.PERIOD {
				name = "." + name
			}
			names = append(names, name)
		}
		previous = kind
	}
	return names
}
