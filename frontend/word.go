package frontend

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A flaw is a mistake in a token, with offsets into the token's text.
type flaw struct {
	start, end    int
	message, help string
}

// readWord tells numbers, booleans, types and names apart, and returns the Text of the word's Node.
func readWord(word string) (Kind, string, *flaw) {
	if bad := strangeRune(word, "."); bad != nil {
		return Name, "", bad
	}
	text := norm.NFC.String(word)
	refuse := func(message, help string) (Kind, string, *flaw) {
		return Name, "", &flaw{0, len(word), message, help}
	}
	switch kind, isNumber := numberKind(text); {
	case isNumber && kind == Integer:
		return Integer, canonicalInteger(text), nil
	case isNumber && !fitsReal(text):
		return refuse("this real is out of range", "a <real> is 0, or between about 5e-324 and 1.8e308 in size")
	case isNumber:
		return Real, text, nil
	case text == "true" || text == "false":
		return Boolean, text, nil
	}

	kind := Name
	if name, rest, ok := cutTypeName(text); ok {
		if rest != "" {
			return refuse(fmt.Sprintf("the type <%s> runs into %s", name, rest),
				"a type ends at its first >; put a space after it")
		}
		kind, text = TypeName, name
	}
	module, member, qualified := strings.Cut(text, ".")
	if !qualified {
		return kind, text, nil
	}
	if name, _, ok := cutTypeName(member); ok {
		return refuse("the module's name goes inside a type's brackets", fmt.Sprintf("write <%s.%s>", module, name))
	}
	_, numericModule := numberKind(module)
	_, numericMember := numberKind(member)
	switch {
	case numericModule || numericMember && strings.Trim(module, "+-") == "":
		return refuse("malformed number "+text, "a real has digits on both sides of one point, as in 0.5 or 1.0e-3")
	case module == "" || member == "" || numericMember || strings.Contains(member, "."):
		return refuse("misplaced . in "+word, "a dot joins a module to one of its names, as in p.name; a field is read as x:field")
	}
	return kind, text, nil
}

// strangeRune finds the first character of word that belongs neither in a name nor to extra.
func strangeRune(word, extra string) *flaw {
	strange := func(r rune) bool { return !isNameRune(r) && !strings.ContainsRune(extra, r) }
	if i := strings.IndexFunc(word, strange); i >= 0 {
		r, size := utf8.DecodeRuneInString(word[i:])
		message, help := explainRune(r)
		return &flaw{i, i + size, message, help}
	}
	// Composition can leave the alphabet: = and a combining slash make ≠.
	if composed := norm.NFC.String(word); composed != word {
		if i := strings.IndexFunc(composed, strange); i >= 0 {
			r, _ := utf8.DecodeRuneInString(composed[i:])
			message, help := explainRune(r)
			return &flaw{0, len(word), message, help}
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
