// Package doc describes checked modules to their users, as text or as a static site.
//
// A library indexes the definitions that a reader may see (library.go). From it, each of
// overview.go, typepage.go and namepage.go builds one kind of page: a tree of sections and entries
// that is independent of the output format. text.go prints a page, and site.go turns them all into
// HTML, with diagrams of the hierarchy (picture.go, sugiyama.go).
//
// For example, Describe(m, "Poly.gcd") finds the type Poly, asks the checker for all that applies to
// it, keeps the entries named gcd, and prints them under the ancestors that they come from.
package doc

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A page describes a module, a type or a name.
type page struct {
	Kind, Title string
	Place       string
	Doc         []string // lines of comment
	Sections    []*section
}

type section struct {
	Title   phrase
	Style   style
	Entries []entry
}

// A style is how much room the entries of a section get.
type style string

const (
	full  style = "full"
	brief style = "brief" // in a terminal, the first sentence of each comment
	table style = "table" // the code beside the first sentence
	flow  style = "flow"  // the code alone, many to a line
)

type entry struct {
	Name  string // that of an operation, which comes before the code
	Code  phrase
	Notes []phrase
	Doc   []string
	Place string
}

// A phrase is text, of which some pieces lead to other pages.
type phrase []piece

type piece struct {
	Text string
	Code bool
	Type sema.Definition // the type that it names, if any
	Name string          // the procedure, slot, constant or macro that it names, if any
}

func (p phrase) String() string {
	var text strings.Builder
	for _, piece := range p {
		text.WriteString(piece.Text)
	}
	return text.String()
}

// phrasef is fmt.Sprintf for phrases: each % in the format stands for the next one.
func phrasef(format string, parts ...phrase) (p phrase) {
	for i, text := range strings.Split(format, "%") {
		if i > 0 {
			p = append(p, parts[i-1]...)
		}
		p = append(p, piece{Text: text})
	}
	return p
}

func join(parts []phrase, separator string) (p phrase) {
	for i, part := range parts {
		if i > 0 {
			p = append(p, piece{Text: separator})
		}
		p = append(p, part...)
	}
	return p
}

func literal(text string) phrase { return phrase{{Text: text, Code: true}} }

func nameLink(name string) phrase { return phrase{{Text: name, Code: true, Name: name}} }

// add appends a section, unless it would be empty.
func (p *page) add(title phrase, style style, entries []entry) {
	if len(entries) > 0 {
		p.Sections = append(p.Sections, &section{title, style, entries})
	}
}

// placeOf names no directory, so that output is the same wherever it is made.
func placeOf(m *sema.Module, span frontend.Span) string {
	span = span.Origin()
	if span.Source == nil {
		return "built in"
	}
	line, _ := span.Position()
	return fmt.Sprintf("%s/%s:%d", titleOf(m), filepath.Base(span.Source.Name), line)
}

func titleOf(m *sema.Module) string { return path.Base(m.Path) }

// commentOn returns the comment above a form or, if the form has one line, the comment beside it.
// That may follow the parentheses of the clause which the form ends.
func commentOn(form *frontend.Node) []string {
	if form == nil {
		return nil
	}
	span := form.Span
	if form.Doc() != nil || span.Source == nil {
		return form.Doc()
	}
	text := span.Source.Text
	before := text[strings.LastIndexByte(text[:span.Start], '\n')+1 : span.Start]
	after, _, _ := strings.Cut(strings.TrimLeft(text[span.End:], ") \t"), "\n")
	if !strings.HasPrefix(after, ";") || strings.HasPrefix(before, "(") || strings.Contains(text[span.Start:span.End], "\n") {
		return nil
	}
	return []string{strings.TrimSpace(strings.TrimLeft(after, ";"))}
}

// A block is a paragraph of a comment or, as in Go, a run of indented lines that keep their shape.
type block struct {
	Text     string
	Verbatim bool
}

func blocksOf(lines []string) (blocks []block) {
	open := false
	for _, line := range lines {
		verbatim := strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t")
		switch last := len(blocks) - 1; {
		case strings.TrimSpace(line) == "":
			open = false
		case !open || blocks[last].Verbatim != verbatim:
			blocks, open = append(blocks, block{line, verbatim}), true
		case verbatim:
			blocks[last].Text += "\n" + line
		default:
			blocks[last].Text += " " + line
		}
	}
	return blocks
}

// Names end in ? and !, so only a full stop ends a sentence.
var sentenceEnd = regexp.MustCompile(`\. +[^\p{Ll} ]`)

// synopsis returns the first sentence of a comment.
func synopsis(lines []string) string {
	blocks := blocksOf(lines)
	if blocks == nil {
		return ""
	}
	text := strings.Join(strings.Fields(blocks[0].Text), " ")
	if end := sentenceEnd.FindStringIndex(text); end != nil {
		return text[:end[0]+1]
	}
	return text
}
