package frontend

// This file is the lexer. It reports every error but those of balance and size, and never stops at
// one. A bad token is marked invalid and given the kind that was probably meant, so that one slip is
// one error. For example, (f [x] y:z) scans as
//
//	Open Atom Open* Atom Close* Atom Selector Close
//
// where the starred tokens are invalid, and only the [ is reported.

import (
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd          tokenKind = iota
	tokenOpen                   // (
	tokenClose                  // )
	tokenTilde                  // ~
	tokenSelector               // :field or ::param, hard against its operand
	tokenAtom                   // any form without parts
	tokenUnterminated           // a string or symbol that never ends, with the rest of its definition
)

// A token is kept small because all those of a file are held at once.
type token struct {
	start, end int32
	kind       tokenKind
	invalid    bool
}

// A scanner splits text into tokens, skipping white space and comments.
type scanner struct {
	text   string
	report func(lexError) // with offsets into text

	offset     int
	operandEnd int // where a selector may start; 0 for nowhere
	brackets   int // reported [ and { that are still open
	codeUntil  int // the end of the last line that lineIsComment has read
	invalid    bool
}

func (s *scanner) next() token {
	s.skipSpace()
	start := s.offset
	s.invalid = false
	kind := s.scan()
	if kind == tokenAtom || kind == tokenClose || kind == tokenSelector {
		s.operandEnd = s.offset
	}
	return token{int32(start), int32(s.offset), kind, s.invalid}
}

func (s *scanner) skipSpace() {
	for {
		s.takeUntil(func(r rune) bool { return !isSpace(r) })
		if s.peek() != ';' {
			return
		}
		s.offset += len(s.restOfLine())
	}
}

func (s *scanner) scan() tokenKind {
	if s.offset == len(s.text) {
		return tokenEnd
	}
	start, r := s.offset, s.peek()
	switch {
	case strings.ContainsRune(openers, r):
		s.offset++
		if r != '(' {
			s.brackets++
			s.reportRune(start, r)
		}
		return tokenOpen
	case strings.ContainsRune(closers, r):
		return s.closingBracket(r)
	case r == '~':
		s.offset++
		if s.atFormEnd() {
			s.reportFrom(start, "~ needs an expression directly after it", "write ~x for the exact type of x")
			return tokenAtom
		}
		return tokenTilde
	case r == ':':
		return s.selector()
	case r == '"':
		return s.quoted('"', "string")
	case r == '|':
		return s.quoted('|', "symbol")
	case r == '\'':
		s.symbol()
	case strings.ContainsRune(curlyQuotes, r):
		s.curlyQuoted(r)
	case isOddSpace(r):
		s.takeUntil(func(r rune) bool { return !isOddSpace(r) && r != ' ' })
		s.reportRune(start, r)
	default:
		s.word()
	}
	return tokenAtom
}

func (s *scanner) closingBracket(r rune) tokenKind {
	s.offset++
	switch {
	case r == ')':
	case s.brackets > 0:
		s.brackets--
		s.invalid = true
	default:
		s.reportRune(s.offset-1, r)
	}
	return tokenClose
}

// word scans a number, boolean, type, name or keyword.
func (s *scanner) word() {
	start := s.offset
	kind, _, bad := readWord(s.takeUntil(endsWord))
	if strings.HasPrefix(s.text[start:], "//") && s.lineIsComment() {
		s.reportAt(start, &lexError{0, len("//"), "// does not start a comment", "a comment runs from ; to the end of the line"})
		s.offset += len(s.restOfLine())
		return
	}
	s.reportAt(start, bad)
	if s.peek() == ':' && (kind == Name || kind == Boolean) {
		s.offset++
		if next := s.peek(); next == ':' || !endsWord(next) {
			s.offset-- // the colon starts a selector
		}
	}
}

// lineIsComment reports whether a // was meant to start a comment. // is a legal name, so the only
// evidence is that the rest of the line does not scan as code.
func (s *scanner) lineIsComment() (isComment bool) {
	if s.offset <= s.codeUntil {
		return false
	}
	line := s.restOfLine()
	s.codeUntil = s.offset + len(line)
	rest := scanner{text: line, report: func(lexError) { isComment = true }, codeUntil: len(line)}
	for !isComment && rest.next().kind != tokenEnd {
	}
	return isComment
}

func (s *scanner) selector() tokenKind {
	start := s.offset
	colons := s.takeUntil(func(r rune) bool { return r != ':' })
	name := s.takeUntil(endsWord)
	kind, _, bad := readWord(name)
	const usage = "x:name reads a field, x::name reads a parameter, and name: is a keyword"
	switch {
	case start == 0 || start != s.operandEnd:
		s.reportFrom(start, colons+name+" needs an expression directly before it", usage)
		return tokenAtom
	case len(colons) > 2:
		s.reportFrom(start, "too many colons", usage)
	case bad != nil:
		s.reportAt(start+len(colons), bad)
	case name == "" || kind != Name && kind != Boolean:
		s.reportFrom(start, colons+" needs a name directly after it", usage)
	}
	return tokenSelector
}

func (s *scanner) symbol() {
	start := s.offset
	s.offset++
	name := s.takeUntil(endsWord)
	if name == "" {
		s.reportFrom(start, "' needs a name directly after it", "only symbols are quoted: 'x, or |any text|")
	}
	s.reportAt(start+1, illegalRune(name, ""))
}

// quoted scans a string or a symbol in bars.
func (s *scanner) quoted(quote byte, what string) tokenKind {
	start := s.offset
	for i := start + 1; i < len(s.text) && s.text[i] != '\n'; i++ {
		if s.text[i] == quote {
			s.offset = i + 1
			if quote == '"' {
				for _, bad := range badEscapes(s.text[start:s.offset]) {
					s.reportAt(start, &bad)
				}
			}
			return tokenAtom
		}
		if quote == '"' && s.text[i] == '\\' && !strings.HasPrefix(s.text[i+1:], "\n") {
			i++
		}
	}

	line := s.restOfLine()
	help := "end it with " + string(quote) + " on the same line"
	if quote == '"' && strings.ContainsAny(line, "“”") {
		help = `a curly quote does not end a string; use "`
	} else if quote == '"' {
		help += `; a line break is written \n`
	}
	s.offset += len(line)
	s.reportFrom(start, "unterminated "+what, help)
	// Quotes can no longer be paired, so skip to the next definition.
	if i := strings.Index(s.text[s.offset:], "\n("); i >= 0 {
		s.offset += i
	} else {
		s.offset = len(s.text)
	}
	return tokenUnterminated
}

// curlyQuoted scans what a word processor has made of a string or a quoted symbol.
func (s *scanner) curlyQuoted(quote rune) {
	start := s.offset
	s.offset += utf8.RuneLen(quote)
	if quote == '‘' || quote == '’' {
		s.takeUntil(endsWord)
	} else {
		inside := s.offset
		s.takeUntil(func(r rune) bool { return strings.ContainsRune("\n\"“”„", r) })
		if end := s.peek(); end == '\n' {
			s.offset = inside
		} else {
			s.offset += utf8.RuneLen(end)
		}
	}
	s.reportRune(start, quote)
}

// peek returns the next character. The text is taken to end with a newline.
func (s *scanner) peek() rune {
	if s.offset == len(s.text) {
		return '\n'
	}
	r, _ := utf8.DecodeRuneInString(s.text[s.offset:])
	return r
}

func (s *scanner) atFormEnd() bool {
	return strings.ContainsRune(spaces+closers+";", s.peek())
}

func (s *scanner) restOfLine() string {
	line, _, _ := strings.Cut(s.text[s.offset:], "\n")
	return line
}

func (s *scanner) takeUntil(stop func(rune) bool) string {
	taken := s.text[s.offset:]
	if i := strings.IndexFunc(taken, stop); i >= 0 {
		taken = taken[:i]
	}
	s.offset += len(taken)
	return taken
}

// reportFrom reports the text from start to the current offset.
func (s *scanner) reportFrom(start int, message, help string) {
	s.reportAt(0, &lexError{start, s.offset, message, help})
}

func (s *scanner) reportRune(start int, r rune) {
	message, help := explainRune(r)
	s.reportFrom(start, message, help)
}

// reportAt reports bad, if there is one, whose offsets count from base.
func (s *scanner) reportAt(base int, bad *lexError) {
	if bad != nil {
		s.invalid = true
		s.report(lexError{base + bad.start, base + bad.end, bad.message, bad.help})
	}
}
