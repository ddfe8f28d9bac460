package frontend

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	spaces      = " \t\n\f\v"
	openers     = "([{" // only the first is right, but all pair up so that one slip is one error
	closers     = ")]}"
	curlyQuotes = "“”„‘’"
	operators   = "+-*/^=<>!?_%&$"
)

func isSpace(r rune) bool { return strings.ContainsRune(spaces, r) }

// isOddSpace reports whether r looks like white space but does not count as such.
func isOddSpace(r rune) bool { return r >= utf8.RuneSelf && unicode.IsSpace(r) }

func isInvisible(r rune) bool {
	return r >= utf8.RuneSelf &&
		unicode.In(r, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point, unicode.Variation_Selector)
}

func isNameRune(r rune) bool {
	if unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r) {
		return !isInvisible(r)
	}
	return strings.ContainsRune(operators, r)
}

// endsWord reports whether r ends a name, number or type. Other illegal characters stay inside the
// word, so that it is reported once.
func endsWord(r rune) bool {
	return strings.ContainsRune(spaces+openers+closers+`;:"|~`, r) || isOddSpace(r) || r == '“' || r == '„'
}

// explainRune says why r cannot stand in code, and what to do about it.
func explainRune(r rune) (message, help string) {
	switch {
	case r == '\u00a0' || r == '\u2007' || r == '\u202f':
		return fmt.Sprintf("no-break space (%U) in code", r), "replace it with an ordinary space"
	case isOddSpace(r):
		return fmt.Sprintf("unusual space character (%U) in code", r), "replace it with an ordinary space"
	case r == '\ufeff':
		return "invisible byte-order mark (U+FEFF) in the middle of the file", "delete it"
	case isInvisible(r):
		return fmt.Sprintf("invisible character (%U) in code", r), "delete it"
	case unicode.IsControl(r):
		return fmt.Sprintf("invisible control character (%U) in code", r), "delete it"
	case strings.ContainsRune(curlyQuotes, r):
		return fmt.Sprintf("curly quote %c (%U) in code", r, r), `use straight quotes: "text" or 'symbol`
	case r == '−' || unicode.Is(unicode.Pd, r):
		return fmt.Sprintf("typographic dash %c (%U) in code", r, r), "write -"
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("unexpected character %c (%U)", r, r), "a name is made of letters, digits and " + operators
	case r == ',':
		help = "separate items with spaces"
	case r == '#':
		help = "a comment starts with ;"
	case r == '\'' || r == '`':
		help = `a symbol is written 'x, and a string "text"`
	case strings.ContainsRune(openers+closers, r):
		help = "forms are grouped with ( and ) only"
	}
	return fmt.Sprintf("unexpected character %c", r), help
}
