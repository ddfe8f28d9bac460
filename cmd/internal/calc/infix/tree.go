// Package infix parses the calculator's language.
//
// The scanner (scan.go) asks a [Vocabulary] about words with punctuation in them, so next-prime is one
// name and x-y is a difference. Participle then reads operands and operators as a flat row
// (grammar.go), which precedence climbing groups into a tree (lower.go). For example, 1 + 2*x - y is
//
//	Chain{1, + Chain{2, * x}, - y}
package infix

import (
	"math/big"

	"github.com/newspeak-go/newspeak/frontend"
)

// A Statement is an expression, an assignment or the definition of a function.
type Statement struct {
	Targets []*Name // none for an expression
	Value   Expr    // a *Lambda in a definition
	Quiet   bool    // a semicolon follows it
}

// An Expr is a pointer to one of the types below.
type Expr interface{ Span() frontend.Span }

type place struct{ span frontend.Span }

func (p place) Span() frontend.Span { return p.span }

type (
	// A Number is an integer, or a decimal fraction.
	Number struct {
		place
		Value   *big.Rat
		Decimal bool
	}
	// A String holds its text with the escapes decoded.
	String struct {
		place
		Text string
	}
	// A Name is quoted to mean the indeterminate, whatever it is bound to.
	Name struct {
		place
		Text   string
		Quoted bool
	}
	// A Prefix is a negation, of a number or of a test.
	Prefix struct {
		place
		Operator string
		Operand  Expr
	}
	// A Chain applies binary operators from left to right. It is flat, so that a long sum is not deep.
	Chain struct {
		place
		First Expr
		Links []Link
	}
	// A Call is f(a, b).
	Call struct {
		place
		Callee Expr
		Args   []Expr
	}
	// An Index is v[i] or m[i, j].
	Index struct {
		place
		Of      Expr
		Indexes []Expr
	}
	// A List is [a, b].
	List struct {
		place
		Items []Expr
	}
	// A Matrix is [a, b; c, d].
	Matrix struct {
		place
		Rows, Columns int
		Entries       []Expr
	}
	// A Comprehension is [item for variable in source if test]. The test may be nil.
	Comprehension struct {
		place
		Item, Source, Test Expr
		Variable           string
	}
	// An If is a conditional expression.
	If struct {
		place
		Test, Then, Else Expr
	}
	// A Lambda is a function.
	Lambda struct {
		place
		Formals []string
		Body    Expr
	}
)

// A Link is an operator with its right operand. Span reaches back to the start of the chain.
type Link struct {
	Operator string
	Operand  Expr
	Span     frontend.Span
}
