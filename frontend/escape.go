package frontend

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// badEscapes finds the escapes that Go would reject in a string literal, given with its quotes.
func badEscapes(literal string) []lexError {
	var errs []lexError
	for i := 0; i < len(literal); {
		if literal[i] != '\\' {
			i++
			continue
		}
		if _, _, rest, err := strconv.UnquoteChar(literal[i:], '"'); err == nil {
			i = len(literal) - len(rest)
			continue
		}
		letter, size := utf8.DecodeRuneInString(literal[i+1:])
		end := i + 1 + size
		errs = append(errs, lexError{i, end, "bad escape " + literal[i:end] + " in a string", escapeHelp(letter)})
		i = end
		if len(errs) > maxSyntaxErrors {
			break
		}
	}
	return errs
}

func escapeHelp(letter rune) string {
	switch {
	case letter == 'x':
		return `\x takes two hexadecimal digits`
	case letter == 'u' || letter == 'U':
		return `\u takes four hexadecimal digits and \U eight, which must name a Unicode character`
	case strings.ContainsRune("01234567", letter):
		return `an octal escape has three digits, up to \377`
	case letter == '\'':
		return "write ' without the backslash"
	}
	return `write \\ for a backslash; the escapes are Go's, such as \n, \t, \" and \u00e9`
}
