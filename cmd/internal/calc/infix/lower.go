package infix

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/frontend"
)

// A lowering turns what the grammar has matched into a tree, and keeps the first error.
type lowering struct {
	source *frontend.Source
	first  *frontend.Diagnostic
}

func (l *lowering) fail(at frontend.Span, message string) *frontend.Diagnostic {
	d := &frontend.Diagnostic{Span: at, Message: message}
	if l.first == nil {
		l.first = d
	}
	return d
}

func (l *lowering) err() error {
	if l.first == nil {
		return nil
	}
	return frontend.Diagnostics{l.first}
}

func (l *lowering) spanOf(tokens ...lexer.Token) frontend.Span {
	last := tokens[len(tokens)-1]
	return frontend.Span{Source: l.source, Start: tokens[0].Pos.Offset, End: last.Pos.Offset + len(last.Value)}
}

func (l *lowering) statement(s statementSyntax) Statement {
	if s.Right == nil {
		return Statement{Value: l.expr(&s.Left), Quiet: s.Quiet}
	}
	value := l.expr(s.Right)
	if head := s.Left.First; head == nil || len(head.Suffixes) == 0 {
		return Statement{l.names(l.tuple(&s.Left), "only a name can be assigned"), value, s.Quiet}
	}
	call, ok := l.expr(&s.Left).(*Call)
	if !ok {
		l.fail(l.spanOf(s.Left.Tokens...), "only a name can be assigned")
		return Statement{}
	}
	return Statement{l.names([]Expr{call.Callee}, "a function needs a name"), l.lambda(call.span, call.Args, value), s.Quiet}
}

// tuple reads (a, b) as its parts, and anything else as one.
func (l *lowering) tuple(e *exprSyntax) []Expr {
	if o := e.First; o != nil && o.Primary.Group != nil && e.Body == nil && len(e.Rest)+len(o.Prefixes)+len(o.Suffixes) == 0 {
		return l.list(o.Primary.Group)
	}
	return []Expr{l.expr(e)}
}

func (l *lowering) names(items []Expr, complaint string) (names []*Name) {
	for _, item := range items {
		name, ok := item.(*Name)
		switch {
		case !ok || name.Quoted || strings.ContainsAny(name.Text[:1], "%<") || name.Text == "true" || name.Text == "false":
			l.fail(item.Span(), complaint)
		case slices.ContainsFunc(names, func(n *Name) bool { return n.Text == name.Text }):
			l.fail(item.Span(), name.Text+" is repeated")
		default:
			names = append(names, name)
		}
	}
	return names
}

func (l *lowering) lambda(at frontend.Span, formals []Expr, body Expr) Expr {
	f := &Lambda{place: place{at}, Body: body}
	for _, name := range l.names(formals, "a formal must be a name; tell cases apart with if") {
		f.Formals = append(f.Formals, name.Text)
	}
	return f
}

func (l *lowering) expr(e *exprSyntax) Expr {
	at := l.spanOf(e.Tokens...)
	switch {
	case e.Test != nil:
		return &If{place{at}, l.expr(e.Test), l.expr(e.Then), l.expr(e.Else)}
	case e.Body != nil:
		return l.lambda(at, l.tuple(&exprSyntax{Tokens: e.Tokens, First: e.First, Rest: e.Rest}), l.expr(e.Body))
	}
	return (&row{lowering: l, operand: *e.First, rest: e.Rest}).climb(0, 0)
}

const (
	notLevel        = 3
	comparisonLevel = 4
	rangeLevel      = 5
	signLevel       = 8
	powerLevel      = 9
)

var levels = map[string]int{
	"or": 1, "and": 2, "=": comparisonLevel, "!=": comparisonLevel, "<": comparisonLevel, "<=": comparisonLevel,
	">": comparisonLevel, ">=": comparisonLevel, "..": rangeLevel, "+": 6, "-": 6, "*": 7, "/": 7, "::": 7, "^": powerLevel,
}

var synonyms = strings.NewReplacer("==", "=", "**", "^")

// A row is the operands and operators of one expression that are still to be grouped.
type row struct {
	*lowering
	operand operandSyntax
	rest    []linkSyntax
	end     int // of the last operand taken
}

// climb is precedence climbing: it takes the longest expression whose operators bind tighter than the level.
func (r *row) climb(level, depth int) Expr {
	start := r.spanOf(r.operand.Primary.Tokens...)
	var left Expr
	if len(r.operand.Prefixes) > 0 && depth <= maxNesting {
		prefix := r.operand.Prefixes[0].Operator
		r.operand.Prefixes, start = r.operand.Prefixes[1:], r.spanOf(prefix)
		binding := signLevel
		if prefix.Value == "not" {
			binding = max(notLevel, min(level, signLevel))
		}
		left = r.climb(binding, depth+1)
		if prefix.Value != "+" {
			left = &Prefix{place{r.from(start)}, prefix.Value, left}
		}
	} else {
		left = r.postfix(r.operand)
	}
	if depth > maxNesting {
		r.fail(start, fmt.Sprintf("this is nested more than %d deep", maxNesting))
		r.rest = nil
	}
	var links []Link
	for last := 0; len(r.rest) > 0; {
		operator := synonyms.Replace(r.rest[0].Operator.Value)
		binding := levels[operator]
		if binding <= level {
			break
		}
		if binding == last && (binding == comparisonLevel || binding == rangeLevel) {
			r.fail(r.spanOf(r.rest[0].Operator), "comparisons and ranges cannot be chained")
		}
		r.operand, r.rest, last = r.rest[0].Operand, r.rest[1:], binding
		right := r.climb(min(binding, powerLevel-1), depth+1) // so that powers group from the right
		links = append(links, Link{operator, right, r.from(start)})
	}
	if links == nil {
		return left
	}
	return &Chain{place{r.from(start)}, left, links}
}

func (r *row) from(start frontend.Span) frontend.Span {
	start.End = r.end
	return start
}

func (r *row) postfix(o operandSyntax) Expr {
	start, x := r.spanOf(o.Primary.Tokens...), r.primary(o.Primary)
	r.end = start.End
	for i, suffix := range o.Suffixes {
		r.end = r.spanOf(suffix.Tokens...).End
		if i == maxNesting {
			r.fail(r.spanOf(suffix.Tokens...), fmt.Sprintf("this is nested more than %d deep", maxNesting))
		}
		if suffix.Indexes != nil {
			x = &Index{place{r.from(start)}, x, r.list(suffix.Indexes)}
			continue
		}
		// (x + 1)(x - 1) would otherwise pass for a composition.
		if i == 0 && (o.Primary.Tokens[0].Type == numberToken || o.Primary.Group != nil && !isLambda(x)) {
			r.fail(r.spanOf(suffix.Tokens[0]), "unexpected (").Help = "an operator is missing; a product needs its *"
		}
		x = &Call{place{r.from(start)}, x, r.list(suffix.Args)}
	}
	return x
}

func isLambda(x Expr) bool {
	_, ok := x.(*Lambda)
	return ok
}

func (l *lowering) list(list *listSyntax) (items []Expr) {
	if list != nil {
		for _, item := range list.Items {
			items = append(items, l.expr(item))
		}
	}
	return items
}

func (l *lowering) primary(p primarySyntax) Expr {
	at := place{l.spanOf(p.Tokens...)}
	switch {
	case p.Quoted != "":
		return &Name{at, norm.NFC.String(p.Quoted), true}
	case p.Brackets != nil:
		return l.brackets(at, p.Brackets)
	case p.Group != nil:
		if len(p.Group.Items) > 1 {
			l.fail(at.span, "parentheses hold one expression").Help = "a list is written [a, b]"
		}
		return l.expr(p.Group.Items[0])
	case p.Tokens[0].Type == numberToken:
		whole, decimals, isDecimal := strings.Cut(p.Atom, ".")
		digits, _ := new(big.Int).SetString(whole+decimals, 10)
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(decimals))), nil)
		return &Number{at, new(big.Rat).SetFrac(digits, scale), isDecimal}
	case p.Tokens[0].Type == stringToken:
		text, err := strconv.Unquote(p.Atom)
		if err != nil {
			l.fail(at.span, "this string has an unknown escape")
		}
		return &String{at, text}
	}
	return &Name{at, norm.NFC.String(p.Atom), false}
}

func (l *lowering) brackets(at place, b *bracketsSyntax) Expr {
	first := l.list(b.First)
	if b.Source != nil {
		if len(first) != 1 || len(b.Rows) > 0 {
			l.fail(at.span, "this list is malformed: it is written [item for name in list]")
			return &List{place: at}
		}
		c := &Comprehension{place: at, Item: first[0], Variable: norm.NFC.String(b.Variable), Source: l.expr(b.Source)}
		if b.Test != nil {
			c.Test = l.expr(b.Test)
		}
		return c
	}
	if len(b.Rows) == 0 {
		return &List{at, first}
	}
	m := &Matrix{at, min(len(first), 1), len(first), first}
	for i, row := range b.Rows {
		entries := l.list(row.List)
		if len(entries) == 0 && i == len(b.Rows)-1 {
			break
		}
		if len(entries) != m.Columns {
			l.fail(l.spanOf(row.Start), fmt.Sprintf("the next row has length %d, but the first has length %d", len(entries), m.Columns))
		}
		m.Rows, m.Entries = m.Rows+1, append(m.Entries, entries...)
	}
	return m
}
