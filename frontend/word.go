package frontend

// This file classifies a word, which is a run of characters between delimiters, after normalising it
// to NFC. The first class that fits wins: integer (-7), real (2e-3), boolean, type (<p.Ring>), and
// name (1+, <=, p.gcd).

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A lexError is an error in a token, with offsets into the token's text.
type lexError struct {
	start, end    int
	message, help string
}

// readWord tells numbers, booleans, types and names apart, and returns the Text of the word's Node.
func readWord(word string) (Kind, string, *lexError) {
	if bad := illegalRune(word, "."); bad != nil {
		return Name, "", bad
	}
	text := norm.NFC.String(word)
	malformed := func(message, help string) (Kind, string, *lexError) {
		return Name, "", &lexError{0, len(word), message, help}
	}
	switch kind, isNumber := numberKind(text); {
	case isNumber && kind == Integer:
		return Integer, canonicalInteger(text), nil
	case isNumber && !fitsReal(text):
		return malformed("this real is out of range", "a <real> is 0, or between about 5e-324 and 1.8e308 in size")
	case isNumber:
		return Real, text, nil
	case text == "true" || text == "false":
		return Boolean, text, nil
	}

	kind := Name
	if name, rest, ok := cutTypeName(text); ok {
		if rest != "" {
			return malformed(fmt.Sprintf("the type <%s> runs into %s", name, rest),
				"a type ends at its first >; put a space after it")
		}
		kind, text = TypeName, name
	}
	module, member, qualified := strings.Cut(text, ".")
	if !qualified {
		return kind, text, nil
	}
	if name, _, ok := cutTypeName(member); ok {
		return malformed("the module's name goes inside a type's brackets", fmt.Sprintf("write <%s.%s>", module, name))
	}
	_, numericModule := numberKind(module)
	_, numericMember := numberKind(member)
	switch {
	case numericModule || numericMember && strings.Trim(module, "+-") == "":
		return malformed("malformed number "+text, "a real has digits on both sides of one point, as in 0.5 or 1.0e-3")
	case module == "" || member == "" || numericMember || strings.Contains(member, "."):
		return malformed("misplaced . in "+word, "a dot joins a module to one of its names, as in p.name; a field is read as x:field")
	}
	return kind, text, nil
}

// illegalRune finds the first character of word that belongs neither in a name nor to extra.
func illegalRune(word, extra string) *lexError {
	illegal := func(r rune) bool { return !isNameRune(r) && !strings.ContainsRune(extra, r) }
	if i := strings.IndexFunc(word, illegal); i >= 0 {
		r, size := utf8.DecodeRuneInString(word[i:])
		message, help := explainRune(r)
		return &lexError{i, i + size, message, help}
	}
	// Composition can leave the alphabet: = and a combining slash make ≠.
	if composed := norm.NFC.String(word); composed != word {
		if i := strings.IndexFunc(composed, illegal); i >= 0 {
			r, _ := utf8.DecodeRuneInString(composed[i:])
			message, help := explainRune(r)
			return &lexError{0, len(word), message, help}
		}
	}
	return nil
}

// cutTypeName splits "<name>rest".
func cutTypeName(word string) (name, rest string, ok bool) {
	inner, bracketed := strings.CutPrefix(word, "<")
	if first, _ := utf8.DecodeRuneInString(inner); !bracketed || !unicode.IsLetter(first) {
		return "", "", false
	}
	return strings.Cut(inner, ">")
}

// numberKind matches [sign] digits [. digits] [e [sign] digits].
func numberKind(word string) (kind Kind, ok bool) {
	rest, ok := cutDigits(trimSign(word))
	if !ok || rest == "" {
		return Integer, ok
	}
	if rest[0] == '.' {
		rest, ok = cutDigits(rest[1:])
	}
	if ok && rest != "" && (rest[0] == 'e' || rest[0] == 'E') {
		rest, ok = cutDigits(trimSign(rest[1:]))
	}
	return Real, ok && rest == ""
}

func cutDigits(text string) (rest string, found bool) {
	rest = strings.TrimLeft(text, "0123456789")
	return rest, len(rest) < len(text)
}

func trimSign(text string) string {
	if text != "" && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

// canonicalInteger works on the digits, since math/big takes more than linear time to read them.
func canonicalInteger(word string) string {
	digits := strings.TrimLeft(trimSign(word), "0")
	switch {
	case digits == "":
		return "0"
	case word[0] == '-':
		return "-" + digits
	}
	return digits
}

// fitsReal reports whether a real neither overflows nor silently becomes zero.
func fitsReal(word string) bool {
	value, err := strconv.ParseFloat(word, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(word), "e")
	return err == nil && (value != 0 || !strings.ContainsAny(mantissa, "123456789"))
}
