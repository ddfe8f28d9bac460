package frontend

import (
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// formParser reads one top-level form.
var formParser = participle.MustBuild[formSyntax](participle.Lexer(lexerDefinition{}))

// formSyntax is the grammar of a form. Since ~ takes a whole form, it binds weaker than a selector.
//
// Participle allocates for each alternative that it tries and for each capture. So the commonest
// alternative comes first, and selectors are not captured: they are the last of the form's Tokens.
type formSyntax struct {
	Tokens []lexer.Token // all of the form's, filled in by participle

	Items   []itemSyntax `parser:"  Open @@* Close Selector* | Atom Selector*"`
	Operand *formSyntax  `parser:"| Tilde @@"`
}

// selectors returns the selectors that apply to the form's list or atom.
func (f *formSyntax) selectors() []lexer.Token {
	first := len(f.Tokens)
	for f.Operand == nil && tokenKind(f.Tokens[first-1].Type) == tokenSelector {
		first--
	}
	return f.Tokens[first:]
}

type itemSyntax struct {
	Atoms atomRun     `parser:"  @@"`
	Form  *formSyntax `parser:"| @@"`
}

// An atomRun is one or more atoms without selectors. Most tokens are such, and taking them in runs
// spares participle the reflection that it spends on each production.
type atomRun struct {
	tokens []lexer.Token
}

// Parse implements participle.Parseable.
func (run *atomRun) Parse(tokens *lexer.PeekingLexer) error {
	start := tokens.RawCursor()
	for tokens.Peek().Type == lexer.TokenType(tokenAtom) {
		before := tokens.MakeCheckpoint()
		tokens.Next()
		if tokens.Peek().Type == lexer.TokenType(tokenSelector) {
			tokens.LoadCheckpoint(before)
			break
		}
	}
	run.tokens = tokens.Range(start, tokens.RawCursor())
	if len(run.tokens) == 0 {
		return participle.NextMatch
	}
	return nil
}

// lexerDefinition presents the scanner to participle as a lexer.Definition.
type lexerDefinition struct{}

func (lexerDefinition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF":      lexer.EOF,
		"Open":     lexer.TokenType(tokenOpen),
		"Close":    lexer.TokenType(tokenClose),
		"Tilde":    lexer.TokenType(tokenTilde),
		"Selector": lexer.TokenType(tokenSelector),
		"Atom":     lexer.TokenType(tokenAtom),
	}
}

func (l lexerDefinition) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return l.LexString(name, string(text))
}

// LexString implements lexer.StringDefinition. Tokens, and so the Text of most Nodes, are then
// slices of the source and not of a copy.
func (lexerDefinition) LexString(_, text string) (lexer.Lexer, error) {
	// Errors have been reported by the prescan.
	return &tokenStream{scanner{text: text, report: func(lexError) {}}}, nil
}

type tokenStream struct {
	scanner scanner
}

// Next gives positions as offsets only; a Span finds its line and column when asked.
func (s *tokenStream) Next() (lexer.Token, error) {
	t := s.scanner.next()
	position := lexer.Position{Offset: int(t.start)}
	if t.kind == tokenEnd {
		return lexer.EOFToken(position), nil
	}
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: s.scanner.text[t.start:t.end], Pos: position}, nil
}
