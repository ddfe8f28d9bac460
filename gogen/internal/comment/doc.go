package comment

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file turns a NEWSPEAK doc comment into a Go one, which starts with the name and has no Lisp in it.
//
//	; The product (* a b) in a <Ring>.    →    // Mul returns the product a * b in a Ring.

// Sentence returns the documentation of a function. If the source has none, it says what fallback does, if anything.
func Sentence(name string, doc []string, hasResults bool, fallback string) []string {
	if len(doc) == 0 {
		return otherwise(name, fallback)
	}
	first, _, _ := strings.Cut(doc[0], " ")
	switch {
	case first == name:
		return inGo("", doc)
	case first == "Whether":
		return inGo(name+" reports ", lowered(doc))
	case isVerb(first):
		return inGo(name+" ", lowered(doc))
	case hasResults:
		return inGo(name+" returns ", lowered(doc))
	}
	return inGo(name+" is ", lowered(doc))
}

// Describe is Sentence for a type or a variable.
func Describe(name string, doc []string, fallback string) []string {
	if len(doc) == 0 {
		return otherwise(name, fallback)
	}
	if first, _, _ := strings.Cut(doc[0], " "); first == name {
		return inGo("", doc)
	}
	return inGo(name+" is ", lowered(doc))
}

func otherwise(name, fallback string) []string {
	if fallback == "" {
		return nil
	}
	return []string{name + " " + fallback}
}

// isVerb recognises the likes of Adds and Raises.
func isVerb(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) && len(word) > 3 && strings.HasSuffix(word, "s") && word != "This" &&
		!slices.ContainsFunc([]string{"ss", "us", "'s", "is"}, func(ending string) bool { return strings.HasSuffix(word, ending) })
}

// lowered puts the first letter in lower case, unless the word has other capitals or is a person's.
func lowered(doc []string) []string {
	word, _, _ := strings.Cut(doc[0], " ")
	first, size := utf8.DecodeRuneInString(word)
	if strings.IndexFunc(word[size:], unicode.IsUpper) >= 0 || strings.HasSuffix(word, "'s") || len(word) == size && first != 'A' {
		return doc
	}
	return slices.Concat([]string{string(unicode.ToLower(first)) + doc[0][size:]}, doc[1:])
}

func inGo(start string, doc []string) (lines []string) {
	for _, line := range doc {
		lines, start = append(lines, start+InGo(line)), ""
	}
	return lines
}

var (
	typeName = regexp.MustCompile(`<(\pL[^<>\s]*)>`)
	// innermostCall matches a list of words with nothing between them but spaces, as prose in parentheses seldom is short enough to be.
	innermostCall = regexp.MustCompile(`(^|[\s(⟨])\(([^\s(),]+)((?: [^\s(),]+){1,4})\)`)
	isOperator    = regexp.MustCompile(`^[-+*/^=<>!]+$`)
	isShortName   = regexp.MustCompile(`^(\pL\pN*|-?\pN+|.*[⟨‹].*|\pL+\.\pL+|~\pL+)$`)
	// selection matches a field or a parameter, as in p:x and m::ring, but not the likes of 12:30 and a://b.
	selection = regexp.MustCompile(`(\pL\pN*)::?(\pL)`)
	typeOf    = regexp.MustCompile(`(^|[\s(])~(\pL)`)
	// isLispName matches what is a name in NEWSPEAK and no word of English.
	isLispName = regexp.MustCompile(`^\pL[\pL\pN-]*([?!]|->\pL+)$`)
)

// InGo rewrites the types and calls in a line of prose as Go would have them.
func InGo(line string) string {
	line = typeName.ReplaceAllString(line, "$1")
	for before := ""; before != line; {
		before = line
		line = selection.ReplaceAllString(line, "$1.$2")
		line = innermostCall.ReplaceAllStringFunc(line, func(match string) string {
			parts := innermostCall.FindStringSubmatch(match)
			if call := spelledCall(parts[2], strings.Split(parts[3][1:], " ")); call != "" {
				return parts[1] + call
			}
			return match
		})
	}
	// The marks have kept the rewritten calls from being taken apart again.
	line = strings.NewReplacer("⟨", "(", "⟩", ")", "‹", "", "›", "", "\u00a0", " ", "¸", ",").Replace(line)
	return typeOf.ReplaceAllString(line, "${1}the type of $2")
}

// spelledCall returns a call in Go's notation, or "" if the words are more likely prose.
func spelledCall(head string, args []string) string {
	const space = "\u00a0"
	grouped := func(arg string) string {
		if strings.HasPrefix(arg, "‹") {
			return "⟨" + arg + "⟩"
		}
		return arg
	}
	switch {
	case isOperator.MatchString(head) && len(args) == 1:
		return "‹" + head + grouped(args[0]) + "›"
	case isOperator.MatchString(head):
		for i, arg := range args {
			args[i] = grouped(arg)
		}
		return "‹" + strings.Join(args, space+head+space) + "›"
	case head == "dist" && len(args) == 2:
		return strings.Join([]string{"the", args[0], "of", args[1]}, space)
	case head == "art" || isLispName.MatchString(head) || !slices.ContainsFunc(args, func(arg string) bool { return !isShortName.MatchString(arg) }):
		if head == "art" {
			head, args = args[0], args[1:]
		}
		return head + "⟨" + strings.Join(args, "¸"+space) + "⟩"
	}
	return ""
}
