// Package naming gives Go names to a module's definitions. A name follows from the definition's own
// name and signature, so adding or moving one renames nothing, unless two collide: then the later
// one spells out more.
package naming

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"
	"unicode"
	"unicode/utf8"
)

// operatorWords is in the order of matching, longest first.
var operatorWords = []struct{ text, word string }{
	{"->", "To"}, {"!=", "NotEqual"}, {"<=", "LessEqual"}, {">=", "GreaterEqual"},
	{"+", "Add"}, {"*", "Mul"}, {"/", "Div"}, {"^", "Pow"}, {"=", "Equal"}, {"<", "Less"}, {">", "Greater"},
	{"%", "Percent"}, {"&", "And"}, {"$", "Dollar"}, {"!", "Not"}, {"?", "Query"}, {"-", "Sub"},
}

// words splits a NEWSPEAK name into pieces that may stand in a Go identifier.
func words(name string) (list []string) {
	var suffix []string
	if rest, ok := strings.CutSuffix(name, "?"); ok && rest != "" {
		name = rest
		if !startsWithVerb(name) {
			list = append(list, "is")
		}
	} else if rest, ok := strings.CutSuffix(name, "!"); ok && rest != "" {
		name, suffix = rest, []string{"in", "place"}
	}
	for start := true; name != ""; start = false {
		if n := strings.IndexFunc(name+" ", func(r rune) bool { return !isIdentifierRune(r) }); n > 0 {
			list, name = append(list, name[:n]), name[n:]
			continue
		}
		r, size := utf8.DecodeRuneInString(name)
		word := fmt.Sprintf("U%04X", r)
		for _, op := range operatorWords {
			if strings.HasPrefix(name, op.text) {
				word, size = op.word, len(op.text)
				break
			}
		}
		// A hyphen inside a name only joins words.
		name = name[size:]
		if word != "Sub" || start || name == "" {
			list = append(list, word)
		}
	}
	return append(list, suffix...)
}

// startsWithVerb recognises is-, has-, contains and the like, which ask a question without an Is.
func startsWithVerb(name string) bool {
	first, _, _ := strings.Cut(name, "-")
	return strings.HasSuffix(first, "s") && !strings.HasSuffix(first, "ss") && !strings.HasSuffix(first, "us")
}

func isIdentifierRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

// camel joins the words of a name, each with a capital, and keeps the capitals that it has.
func camel(name string) string {
	var b strings.Builder
	for _, word := range words(name) {
		r, size := utf8.DecodeRuneInString(word)
		b.WriteString(string(unicode.ToUpper(r)) + word[size:])
	}
	return b.String()
}

// Title returns a name as it stands within a Go name.
func Title(name string) string { return camel(name) }

// Call returns the exported Go name for a call of name with so many arguments.
func Call(name string, arguments int) string {
	if name == "-" && arguments == 1 {
		return "Neg"
	}
	return exported(marked(name))
}

// Private returns some NEWSPEAK names as one Go name that is not exported.
func Private(names ...string) string {
	var b strings.Builder
	for _, name := range names {
		b.WriteString(camel(name))
	}
	return unexported(b.String())
}

// marked is camel for a name that is usually written in lower case. Its own capitals are marked, so
// that isEven differs from is-even.
func marked(name string) string {
	var b strings.Builder
	previous, suffix := '-', ""
	for i, r := range name {
		if unicode.IsUpper(r) && i == 0 {
			suffix = "_"
		} else if unicode.IsUpper(r) && !unicode.IsUpper(previous) && previous != '_' {
			b.WriteByte('_')
		}
		b.WriteRune(r)
		previous = r
	}
	return camel(b.String()) + suffix
}

// exported makes sure that Go exports a name, which may start with a digit or a letter without case.
func exported(name string) string {
	if token.IsExported(name) {
		return name
	}
	return "X" + name
}

// unexported puts the first word of a name in lower case: EDGcd becomes edGcd.
func unexported(name string) string {
	runes := []rune(name)
	for i := 0; i < len(runes) && unicode.IsUpper(runes[i]); i++ {
		if i > 0 && i+1 < len(runes) && unicode.IsLower(runes[i+1]) {
			break
		}
		runes[i] = unicode.ToLower(runes[i])
	}
	name = string(runes)
	if name == "" || name == "_" || token.IsExported(name) || unicode.IsDigit(runes[0]) {
		return "x" + name
	}
	return name
}

// Local returns the name that a variable would like. One that the compiler made is named after a
// type or a role, and starts in lower case.
func Local(name string, made bool) string {
	if !token.IsIdentifier(name) && !token.IsKeyword(name) || made || name == "_" {
		name = unexported(camel(name))
	}
	// Go programmers are used to a variable called len or max, but not to one that hides a type or a constant.
	if _, isFunction := types.Universe.Lookup(name).(*types.Builtin); token.IsKeyword(name) || types.Universe.Lookup(name) != nil && !isFunction {
		return name + "_"
	}
	return name
}

// A scope is a set of names that are taken.
type scope map[string]bool

func newScope(taken ...string) scope {
	s := scope{}
	for _, name := range taken {
		s[name] = true
	}
	return s
}

// claimAll takes the first of the choices for which every name that derive gives is free. After
// the last choice it adds underscores.
func (s scope) claimAll(derive func(string) []string, choices ...string) string {
	for i, choice := 0, ""; ; i++ {
		choice += "_"
		if i < len(choices) {
			choice = choices[i]
		}
		names, free := derive(choice), true
		for _, name := range names {
			free = free && !s[name] && !token.IsKeyword(name)
		}
		if free {
			for _, name := range names {
				s[name] = true
			}
			return choice
		}
	}
}

func (s scope) claim(choices ...string) string {
	return s.claimAll(func(name string) []string { return []string{name} }, choices...)
}
