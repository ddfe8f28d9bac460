// Package explain puts types, and the reasons why they do not fit, into words for error messages.
//
// The solver says only what failed, as a [solver.Mismatch]. The likely cause is found here, by asking
// further questions. For (+ a b) with formals (a <Ring>) and (b <Ring>), both exact types are the
// unknowns of formals, so the message is
//
//	b may be a different restriction of <Ring> than a; declare it ~a
package explain

import (
	"fmt"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// MaxQuoted is the longest piece of source that a message quotes.
const MaxQuoted = 40

// Source returns the text at span if it is short enough to use as a name, or else "it".
func Source(span frontend.Span) string {
	if span.Source == nil {
		return "it"
	}
	text := span.Source.Text[span.Start:span.End]
	if len(text) > MaxQuoted || strings.Contains(text, "\n") || text != "" && text[0] == '(' && strings.Count(text, "(") > strings.Count(text, ")") {
		return "it"
	}
	return text
}

// OfType describes a value by the text of its type.
func OfType(typeText string) string { return "of type " + typeText }

// Plural counts things: no values, 1 value, 2 values.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if n == 0 {
		return "no " + noun + "s"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// A message that is longer than maxMessage keeps only the outer levels of the types in it.
const (
	maxMessage = 600
	keptLevels = 4
)

// Abridged returns a message as it is, or with ... for the inner parts of its types if it is too long to read.
func Abridged(message string) string {
	if len(message) <= maxMessage {
		return message
	}
	var kept strings.Builder
	level := 0
	for _, r := range message {
		if r == '(' {
			level++
		}
		if level <= keptLevels {
			kept.WriteRune(r)
		} else if r == '(' && level == keptLevels+1 {
			kept.WriteString("...")
		}
		if r == ')' {
			level = max(level-1, 0)
		}
	}
	if level > keptLevels { // the parentheses were not those of a type
		return message
	}
	return kept.String()
}
