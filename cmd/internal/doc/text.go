package doc

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	lineWidth = 100
	// widestColumn is the longest code in a table that has its comment on the same line.
	widestColumn = 36
)

// text lays the page out for a terminal.
func (p *page) text() string {
	var out terminal
	out.line("", strings.TrimSpace(p.Kind+" "+p.Title)+placeNote(p.Place))
	if blocksOf(p.Doc) != nil {
		out.WriteByte('\n')
		out.comment("    ", p.Doc)
	}
	for _, s := range p.Sections {
		out.WriteByte('\n')
		out.wrap("", "        ", s.Title.String()+":")
		switch s.Style {
		case flow:
			var words []string
			for _, e := range s.Entries {
				words = append(words, e.Code.String())
			}
			out.wrap("    ", "    ", strings.Join(words, " "))
		case table:
			out.table(s.Entries)
		default:
			for _, e := range s.Entries {
				out.entry(e, s.Style)
			}
		}
	}
	return out.String()
}

func placeNote(place string) string {
	if place == "" {
		return ""
	}
	return "  ; " + place
}

type terminal struct{ strings.Builder }

func (t *terminal) line(indent, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		t.WriteString(strings.TrimRight(printable(indent+line), " ") + "\n")
	}
}

// wrap fills lines with words. The first line starts with first, and the others with rest.
func (t *terminal) wrap(first, rest, text string) {
	line, empty := first, true
	for word := range strings.FieldsSeq(text) {
		if !empty && cells(line)+1+cells(word) > lineWidth {
			t.line("", line)
			line, empty = rest, true
		}
		if !empty {
			line += " "
		}
		line, empty = line+word, false
	}
	t.line("", line)
}

func (t *terminal) comment(indent string, lines []string) {
	for i, b := range blocksOf(lines) {
		if i > 0 {
			t.WriteByte('\n')
		}
		if b.Verbatim {
			t.line(indent, b.Text)
		} else {
			t.wrap(indent, indent, b.Text)
		}
	}
}

func (t *terminal) entry(e entry, s style) {
	const indent = "        "
	head, body, _ := strings.Cut(strings.TrimSpace(e.Name+" "+e.Code.String()), "\n")
	if s == full {
		head += placeNote(e.Place)
	}
	t.line("    ", head)
	if body != "" {
		t.line("    ", body)
	}
	if e.Notes != nil {
		t.wrap(indent, indent+" ", "["+join(e.Notes, "; ").String()+"]")
	}
	if s == full {
		t.comment(indent, e.Doc)
	} else if text := synopsis(e.Doc); text != "" {
		t.wrap(indent, indent, text)
	}
}

func (t *terminal) table(entries []entry) {
	column := 0
	for _, e := range entries {
		if n := cells(e.Code.String()); n <= widestColumn {
			column = max(column, n)
		}
	}
	margin := strings.Repeat(" ", 4+column+2)
	for _, e := range entries {
		code, remark := e.Code.String(), synopsis(e.Doc)
		if e.Notes != nil {
			remark = "[" + join(e.Notes, "; ").String() + "] " + remark
		}
		switch n := cells(code); {
		case remark == "":
			t.line("    ", code)
		case n > column:
			t.line("    ", code)
			t.wrap(margin, margin, remark)
		default:
			t.wrap("    "+code+margin[4+n:], margin, remark)
		}
	}
}

// printable keeps a comment from sending commands to the terminal, or reordering the text around it.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' && r != '\n' || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// cells returns the width of text in a monospaced font.
func cells(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}
