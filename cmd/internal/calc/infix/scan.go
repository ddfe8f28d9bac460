package infix

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

const (
	punctToken lexer.TokenType = iota + 1 // punctuation, or a keyword
	numberToken
	stringToken
	nameToken
	illegalToken
)

var (
	// Keywords holds the words that cannot be names.
	Keywords    = strings.Fields("and or not if then else for in")
	punctuation = strings.Fields(":= :: -> .. == != <= >= ** + - * / ^ = < > ( ) [ ] , ; '")
)

// A Vocabulary tells the names that have punctuation in them, such as next-prime and <rational>,
// from the same characters used as operators.
type Vocabulary func(word string) bool

// longestWord bounds the search for such a name, which would otherwise be quadratic in a-b-c-...
const longestWord = 64

var (
	numberPattern = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?`)
	stringPattern = regexp.MustCompile(`^"(\\.|[^"\\\n])*"`)
)

func isNamePart(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) || r == '_' || r == '?'
}

// scan splits text into tokens, of which the last is the end.
func scan(text string, known Vocabulary) (tokens []lexer.Token) {
	end := 0
	for at := 0; at < len(text); {
		switch r, size := utf8.DecodeRuneInString(text[at:]); {
		case unicode.IsSpace(r) || r == '\uFEFF':
			at += size
		case r == '#':
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		default:
			kind, word := firstToken(text[at:], known)
			tokens = append(tokens, lexer.Token{Type: kind, Value: word, Pos: lexer.Position{Offset: at}})
			at += len(word)
			end = at
		}
	}
	return append(tokens, lexer.EOFToken(lexer.Position{Offset: end}))
}

func firstToken(text string, known Vocabulary) (lexer.TokenType, string) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case '0' <= r && r <= '9':
		return numberToken, numberPattern.FindString(text)
	case r == '"' && stringPattern.MatchString(text):
		return stringToken, stringPattern.FindString(text)
	case r == '%':
		return nameToken, "%"
	case r == '<':
		if end := strings.IndexByte(text[:min(len(text), longestWord)], '>'); end > 0 && known(text[:end+1]) {
			return nameToken, text[:end+1]
		}
	case unicode.IsLetter(r):
		if name := firstName(text, known); !slices.Contains(Keywords, name) {
			return nameToken, name
		}
		return punctToken, firstName(text, known)
	}
	for _, mark := range punctuation {
		if strings.HasPrefix(text, mark) {
			return punctToken, mark
		}
	}
	return illegalToken, text[:size]
}

func firstName(text string, known Vocabulary) string {
	name := text[:len(text)-len(strings.TrimLeftFunc(text, isNamePart))]
	for end := len(name); end < min(len(text), longestWord) && strings.IndexByte("->!.", text[end]) >= 0; {
		end = len(text) - len(strings.TrimLeftFunc(text[end+1:], isNamePart))
		if known(text[:end]) {
			name = text[:end]
		}
	}
	return name
}

// IsComplete reports whether text needs no further line: it leaves no bracket or conditional open,
// and does not stop at the := of a definition.
func IsComplete(text string) bool {
	depth, conditionals, last := 0, 0, ""
	for _, t := range scan(text, func(string) bool { return false }) {
		switch {
		case t.Type == illegalToken || depth < 0:
			return true // more text cannot mend it
		case t.EOF():
			continue
		case t.Value == "(" || t.Value == "[":
			depth++
		case t.Value == ")" || t.Value == "]":
			depth--
		case t.Value == "if" && depth == 0:
			conditionals++
		case t.Value == "else" && depth == 0:
			conditionals--
		}
		last = t.Value
	}
	return depth <= 0 && conditionals <= 0 && last != ":=" && last != "else"
}

// maxNesting bounds the recursion of the parser.
const maxNesting = 200

// firstError returns the first token that is no part of the language, or that is nested too deeply.
func firstError(tokens []lexer.Token) (at lexer.Token, message string) {
	type bracket struct {
		token lexer.Token
		depth int // just inside it
	}
	open, depth := []bracket{{}}, 0
	for _, t := range tokens {
		inner := open[len(open)-1]
		switch {
		case t.Type == illegalToken && t.Value == `"`:
			return t, "this string does not end on its line"
		case t.Type == illegalToken:
			return t, fmt.Sprintf("unexpected character %+q", t.Value)
		case t.EOF() && len(open) > 1:
			return inner.token, "this " + inner.token.Value + " is not closed"
		case t.Value == "(" || t.Value == "[":
			depth++
			open = append(open, bracket{t, depth})
		case (t.Value == ")" || t.Value == "]") && len(open) > 1:
			open, depth = open[:len(open)-1], inner.depth-1
		case t.Value == "if" || t.Value == "->":
			depth++
		case t.Value == "," || t.Value == ";":
			depth = inner.depth
		}
		if depth > maxNesting {
			return t, fmt.Sprintf("this is nested more than %d deep", maxNesting)
		}
	}
	return at, ""
}

// lexerDefinition presents the scanner to participle.
type lexerDefinition struct{}

func (lexerDefinition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Number": numberToken, "String": stringToken, "Name": nameToken}
}

func (lexerDefinition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return &tokenStream{scan(string(text), func(string) bool { return false })}, err
}

type tokenStream struct{ rest []lexer.Token }

func (s *tokenStream) Next() (lexer.Token, error) {
	t := s.rest[0]
	if !t.EOF() {
		s.rest = s.rest[1:]
	}
	return t, nil
}
