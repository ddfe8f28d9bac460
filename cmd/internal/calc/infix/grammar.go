package infix

import (
	"errors"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/newspeak-go/newspeak/frontend"
)

// The grammar needs no lookahead: what stands before := or -> is read as an expression, and judged
// afterwards. It leaves operators in a flat row, which lower.go groups by precedence.
type (
	inputSyntax struct {
		Statements []statementSyntax `parser:"@@*"`
	}
	statementSyntax struct {
		Left  exprSyntax  `parser:"@@"`
		Right *exprSyntax `parser:"( ':=' @@ )?"`
		Quiet bool        `parser:"( @';' | (?= EOF ) )"`
	}
	exprSyntax struct {
		Tokens []lexer.Token

		Test  *exprSyntax    `parser:"  'if' @@"`
		Then  *exprSyntax    `parser:"  'then' @@"`
		Else  *exprSyntax    `parser:"  'else' @@"`
		First *operandSyntax `parser:"| @@"`
		Rest  []linkSyntax   `parser:"  @@*"`
		Body  *exprSyntax    `parser:"  ( '->' @@ )?"`
	}
	linkSyntax struct {
		Operator lexer.Token   `parser:"@( '+' | '-' | '*' | '/' | '^' | '**' | '::' | '..' | '=' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'and' | 'or' )"`
		Operand  operandSyntax `parser:"@@"`
	}
	operandSyntax struct {
		Prefixes []prefixSyntax `parser:"@@*"`
		Primary  primarySyntax  `parser:"@@"`
		Suffixes []suffixSyntax `parser:"@@*"`
	}
	prefixSyntax struct {
		Operator lexer.Token `parser:"@( '-' | '+' | 'not' )"`
	}
	primarySyntax struct {
		Tokens []lexer.Token

		Atom     string          `parser:"  @( Number | String | Name )"`
		Quoted   string          `parser:"| \"'\" @Name"`
		Group    *listSyntax     `parser:"| '(' @@ ')'"`
		Brackets *bracketsSyntax `parser:"| @@"`
	}
	suffixSyntax struct {
		Tokens []lexer.Token

		Args    *listSyntax `parser:"  '(' @@? ')'"`
		Indexes *listSyntax `parser:"| '[' @@ ']'"`
	}
	listSyntax struct {
		Items []*exprSyntax `parser:"@@ ( ',' @@ )*"`
	}
	bracketsSyntax struct {
		First    *listSyntax `parser:"'[' @@?"`
		Variable string      `parser:"( 'for' @Name"`
		Source   *exprSyntax `parser:"  'in' @@"`
		Test     *exprSyntax `parser:"  ( 'if' @@ )? )?"`
		Rows     []rowSyntax `parser:"@@* ']'"`
	}
	rowSyntax struct {
		Start lexer.Token `parser:"@';'"`
		List  *listSyntax `parser:"@@?"`
	}
)

var parser = sync.OnceValue(func() *participle.Parser[inputSyntax] {
	return participle.MustBuild[inputSyntax](participle.Lexer(lexerDefinition{}), participle.UseLookahead(0))
})

// Parse reads the statements of a source. An error is a [frontend.Diagnostics].
func Parse(source *frontend.Source, known Vocabulary) ([]Statement, error) {
	l := &lowering{source: source}
	tokens := scan(source.Text, known)
	if at, message := firstError(tokens); message != "" {
		l.fail(l.spanOf(at), message)
		return nil, l.err()
	}
	stream, err := lexer.Upgrade(&tokenStream{tokens})
	if err != nil {
		return nil, err
	}
	syntax, err := parser().ParseFromLexer(stream)
	if fault, ok := errors.AsType[participle.Error](err); ok {
		l.unexpected(tokens, fault.Position().Offset)
		return nil, l.err()
	} else if err != nil {
		return nil, err
	}
	statements := make([]Statement, len(syntax.Statements))
	for i, s := range syntax.Statements {
		statements[i] = l.statement(s)
	}
	return statements, l.err()
}

// unexpected reports the token at which parsing failed.
func (l *lowering) unexpected(tokens []lexer.Token, offset int) {
	var before, t lexer.Token
	for _, t = range tokens {
		if t.Pos.Offset >= offset {
			break
		}
		before = t
	}
	if t.EOF() {
		d := l.fail(l.spanOf(before), "the input ends too soon, after "+before.Value)
		if !IsComplete(l.source.Text) && before.Value != ":=" {
			d.Help = "a conditional is written: if test then a else b"
		}
		return
	}
	d := l.fail(l.spanOf(t), "unexpected "+t.Value)
	endsOperand := before.Type == numberToken || before.Type == nameToken || before.Value == ")" || before.Value == "]"
	switch {
	case endsOperand && t.Value == "%":
		d.Help = "a remainder is written rem(a, b)"
	case endsOperand && (t.Type == nameToken || t.Type == numberToken):
		d.Help = "an operator is missing; a product needs its *"
	case t.Value == "if" && strings.Contains("+-*/^", before.Value):
		d.Help = "put the conditional in parentheses"
	}
}
