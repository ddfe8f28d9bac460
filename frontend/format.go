package frontend

// The formatter is a pretty printer that picks the layout of least cost. For each top-level form it
//
//  1. builds a tree of boxes, one for each atom or list (box.go);
//  2. gives each list its candidate styles, by its head and its place (style.go, arrange.go);
//  3. measures how wide each box is on one line;
//  4. searches for the cheapest styles, and prints them (printer.go).
//
// For example, a call that is too wide for a line has these styles, among which the cost decides:
//
//	(f (g a)      (f            (f x (g a
//	   (h b))       (g a)               b))
//	                (h b))
//	aligned       dropped       hanging

import (
	"fmt"
	"slices"
	"strings"
)

// Format returns a source file in the canonical layout, as UTF-8 with "\n" line ends, or else its
// syntax errors. Only white space changes: every token keeps its spelling, and every comment its form.
// Where the input breaks its lines plays no part, except around comments and blank lines.
func Format(name string, text []byte) ([]byte, Diagnostics) {
	file, errors := Parse(name, text)
	if len(errors) > 0 {
		return nil, errors
	}
	gaps, styles, out := topLevelGaps(file), newStyler(file), new(page)
	wasMultiline := false
	for i, form := range file.Forms {
		b := newBox(form, 0)
		b.markComment(gaps[i+1])
		styles.definition(b)
		b.measure()
		isMultiline := b.cheapestAt(0).multiline
		// Only definitions of one line may stand together.
		out.endForm(gaps[i], wasMultiline || isMultiline)
		out.newLine(0)
		(&printer{page: out}).put(b)
		wasMultiline = isMultiline
	}
	out.endForm(gaps[len(file.Forms)], false)
	formatted := out.bytes()
	if out.size > maxFileBytes || len(formatted) > maxFileBytes {
		return nil, Diagnostics{{
			Span:    file.Source.span(0, 0),
			Message: fmt.Sprintf("once formatted, this file would be larger than the limit of %d MiB", maxFileBytes>>20),
			Help:    "split it into several files of the same module",
		}}
	}
	return formatted, nil
}

// A gap is what the layout keeps of the text between two tokens.
type gap struct {
	beside string   // the comment on the line of the form before
	blank  bool     // whether a blank line comes next
	lines  []string // the other comments, with "" for the blank lines among and after them
}

// topLevelGaps returns the gap before each form, and then the one after the last.
func topLevelGaps(file *File) (gaps []gap) {
	text, end := file.Source.Text, 0
	for i, form := range file.Forms {
		gaps, end = append(gaps, readGap(text[end:form.Span.Start], i > 0)), form.Span.End
	}
	return append(gaps, readLastGap(text[end:], len(file.Forms) > 0))
}

func readGap(text string, afterForm bool) (g gap) {
	if afterForm {
		var first string
		first, text, _ = strings.Cut(text, "\n")
		g.beside = spacedComment(first)
	}
	for line := range strings.Lines(text) {
		switch comment := spacedComment(line); {
		case comment != "":
			g.lines = append(g.lines, comment)
		case !strings.HasSuffix(line, "\n"):
		case len(g.lines) == 0:
			g.blank = afterForm
		case g.lines[len(g.lines)-1] != "":
			g.lines = append(g.lines, "")
		}
	}
	return g
}

// readLastGap reads a gap that no form follows, and drops its trailing blank lines.
func readLastGap(text string, afterForm bool) gap {
	return readGap(strings.TrimRight(text, spaces), afterForm)
}

func (g gap) hasComments() bool { return g.beside != "" || len(g.lines) > 0 }

// spacedComment returns the comment on a line of a gap, with a space after its semicolons, or "".
func spacedComment(line string) string {
	comment := strings.Trim(line, spaces)
	words := strings.TrimLeft(comment, ";")
	if words == "" || isSpace(rune(words[0])) {
		return comment
	}
	return comment[:len(comment)-len(words)] + " " + words
}

// A page collects the output. It keeps each line apart from its comment, so that comments can be aligned.
type page struct {
	lines []pageLine
	size  int // a lower bound; past the limit on files, nothing more is kept
}

type pageLine struct {
	code    []byte
	comment string
}

// commentGap is the least number of spaces between code and the comment beside it.
const commentGap = 2

func (p *page) newLine(indent int) {
	if p.size <= maxFileBytes {
		p.lines = append(p.lines, pageLine{})
		p.write(strings.Repeat(" ", indent))
	}
}

func (p *page) write(text string) {
	p.size += len(text)
	if p.size <= maxFileBytes {
		last := &p.lines[len(p.lines)-1]
		last.code = append(last.code, text...)
	}
}

// comments ends the current line with a gap's comments, and leaves the line of the last one open.
func (p *page) comments(g gap, indent int) {
	if g.beside != "" {
		p.lines[len(p.lines)-1].comment = g.beside
	}
	if g.blank {
		p.newLine(0)
	}
	for _, line := range g.lines {
		if line == "" {
			p.newLine(0)
		} else {
			p.newLine(indent)
			p.write(line)
		}
	}
}

// endForm writes the gap after a top-level form.
func (p *page) endForm(g gap, apart bool) {
	g.blank = (g.blank || apart || len(g.lines) > 0) && len(p.lines) > 0
	p.comments(g, 0)
}

func (p *page) bytes() []byte {
	out := make([]byte, 0, min(p.size, maxFileBytes)+len(p.lines))
	for rest := p.lines; len(rest) > 0; {
		if rest[0].comment == "" {
			out, rest = append(append(out, rest[0].code...), '\n'), rest[1:]
			continue
		}
		end := slices.IndexFunc(rest, func(l pageLine) bool { return l.comment == "" })
		if end < 0 {
			end = len(rest)
		}
		out, rest = appendCommented(out, rest[:end]), rest[end:]
	}
	return out
}

// appendCommented lines up the comments of neighbouring lines, if that keeps them within the margin.
func appendCommented(out []byte, lines []pageLine) []byte {
	column, longest := 0, 0
	for _, l := range lines {
		column, longest = max(column, textWidth(string(l.code))), max(longest, textWidth(l.comment))
	}
	if column+commentGap+longest > margin {
		column = 0
	}
	for _, l := range lines {
		padding := max(column-textWidth(string(l.code)), 0) + commentGap
		out = fmt.Appendf(out, "%s%*s%s\n", l.code, padding, "", l.comment)
	}
	return out
}
