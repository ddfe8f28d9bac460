package frontend

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	excerptRunes = 120 // of a source line; a longer one is clipped
	excerptLead  = 40  // of those, how many come before the span
	tabSpaces    = "    "
)

// writeExcerpt shows the line on which span starts, with carets under the span.
func writeExcerpt(out *strings.Builder, span Span) {
	if span.Source == nil || span.Source.Text == "" {
		return
	}
	text, start := span.Source.Text, span.offset()
	number, lineStart, lineEnd := span.Source.lineAt(start)
	from, to := lineStart, forward(text, lineStart, lineEnd, excerptRunes)
	if to < lineEnd {
		from = backward(text, start, lineStart, excerptLead)
		to = forward(text, from, lineEnd, excerptRunes)
	}
	end := min(max(span.End, start), to)

	before, marked, after := printable(text[from:start]), printable(text[start:end]), printable(text[end:to])
	if from > lineStart {
		before = "..." + before
	}
	if to < lineEnd {
		after += "..."
	}
	gutter := fmt.Sprintf("  %3d", number)
	out.WriteString(strings.TrimRight(gutter+" | "+before+marked+after, " ") + "\n")
	fmt.Fprintf(out, "%*s | %*s%s\n", len(gutter), "", cells(before), "", strings.Repeat("^", max(cells(marked), 1)))
}

// forward returns the offset that lies the given number of runes after offset, but not past limit.
func forward(text string, offset, limit, runes int) int {
	for ; runes > 0 && offset < limit; runes-- {
		_, size := utf8.DecodeRuneInString(text[offset:limit])
		offset += size
	}
	return offset
}

// backward is the reverse of forward.
func backward(text string, offset, limit, runes int) int {
	for ; runes > 0 && offset > limit; runes-- {
		_, size := utf8.DecodeLastRuneInString(text[limit:offset])
		offset -= size
	}
	return offset
}

// printable spells out the characters that a terminal would obey or hide. Tabs become spaces, so
// that carets line up whatever the tab stops are.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '\t':
			out.WriteString(tabSpaces)
		case !unicode.IsPrint(r) || isInvisible(r):
			fmt.Fprintf(&out, "<%U>", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// cells returns the width of printable text on a terminal.
func cells(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me), 0x1160 <= r && r <= 0x11ff:
			// Accents, and the later letters of a Hangul syllable, share the cell before them.
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}
