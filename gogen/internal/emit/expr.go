package emit

import (
	"fmt"
	"reflect"

	"github.com/dave/jennifer/jen"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Widths at which a construct moves to lines of its own. They measure the construct, not the line.
const (
	briefWidth = 92
	wideWidth  = 110
)

var precedences = map[string]int{
	"||": 1, "&&": 2, "==": 3, "!=": 3, "<": 3, "<=": 3, ">": 3, ">=": 3,
	"+": 4, "-": 4, "|": 4, "^": 4, "*": 5, "/": 5, "%": 5, "&": 5, "<<": 5, ">>": 5,
}

const (
	unaryPrecedence   = 6
	primaryPrecedence = 7
)

func (e *emitter) precedence(x ir.Expr) int {
	switch x := x.(type) {
	case *ir.Binary:
		return precedences[x.Op]
	case *ir.Unary:
		if x.Op == "[]" {
			break // Go reads []byte(x) as a conversion
		}
		if v, ok := x.X.(*ir.Var); !ok || x.Op != "&" || !e.byRef[v] {
			return unaryPrecedence
		}
	case *ir.Var:
		if e.byRef[x] {
			return unaryPrecedence
		}
	case ir.Number:
		if x[0] == '-' {
			return unaryPrecedence
		}
	}
	return primaryPrecedence
}

// operand adds the parentheses that jennifer does not.
func (e *emitter) operand(x ir.Expr, least int) *jen.Statement {
	if e.precedence(x) < least {
		return jen.Parens(e.expr(x))
	}
	return e.expr(x)
}

// inHeader is expr for the header of an if, for or switch, where a bare brace would start the block.
func (e *emitter) inHeader(x ir.Expr) *jen.Statement {
	if hasBareBrace(x) {
		return jen.Parens(e.expr(x))
	}
	return e.expr(x)
}

func hasBareBrace(x ir.Expr) bool {
	switch x := x.(type) {
	case *ir.Composite:
		return true
	case *ir.Select:
		_, isParenthesised := x.X.(*ir.Unary)
		return !isParenthesised && hasBareBrace(x.X)
	case *ir.Call:
		return hasBareBrace(x.Func)
	case *ir.Unary:
		return hasBareBrace(x.X)
	case *ir.Binary:
		return hasBareBrace(x.X) || hasBareBrace(x.Y)
	}
	return false
}

func (e *emitter) list(exprs []ir.Expr, expr func(ir.Expr) *jen.Statement) []jen.Code {
	codes := make([]jen.Code, len(exprs))
	for i, x := range exprs {
		codes[i] = expr(x)
	}
	return codes
}

func (e *emitter) expr(expr ir.Expr) *jen.Statement {
	switch x := expr.(type) {
	case *ir.Var:
		if e.byRef[x] {
			return jen.Op("*").Id(e.names[x])
		}
		return jen.Id(e.names[x])
	case ir.Name:
		if x.Package.Path != "" {
			return jen.Qual(x.Package.Path, x.Name)
		}
		return jen.Id(x.Name)
	case ir.Number:
		return jen.Op(string(x))
	case ir.String:
		return jen.Lit(string(x))
	case *ir.Select:
		// Go follows one pointer by itself.
		if v, ok := x.X.(*ir.Var); ok && e.byRef[v] && !isPointer(v.Type) {
			return jen.Id(e.names[v]).Dot(x.Name)
		}
		return e.operand(x.X, primaryPrecedence).Dot(x.Name)
	case *ir.Index:
		return e.operand(x.X, primaryPrecedence).Index(e.expr(x.Index))
	case *ir.Call:
		return e.call(x)
	case *ir.Unary:
		if v, ok := x.X.(*ir.Var); ok && x.Op == "&" && e.byRef[v] {
			return jen.Id(e.names[v])
		} else if x.Op == "-" {
			return jen.Op(x.Op).Add(e.operand(x.X, primaryPrecedence))
		}
		return jen.Op(x.Op).Add(e.operand(x.X, unaryPrecedence))
	case *ir.Binary:
		left, right := precedences[x.Op], precedences[x.Op]+1
		if left == precedences["=="] {
			left++
		}
		s := e.operand(x.X, left).Op(x.Op)
		if x.Wraps {
			s.Line()
		}
		return s.Add(e.operand(x.Y, right))
	case *ir.Composite:
		return e.composite(x)
	case *ir.FuncType:
		return jen.Func().Params(e.list(x.Params, e.expr)...).Add(e.results(x.Results))
	case *ir.Func:
		return jen.Func().Add(e.function(x, true))
	}
	panic(fmt.Sprintf("emit: unknown expression %T", expr))
}

func isPointer(t ir.Expr) bool {
	u, ok := t.(*ir.Unary)
	return ok && u.Op == "*"
}

func (e *emitter) call(x *ir.Call) *jen.Statement {
	s := e.operand(x.Func, primaryPrecedence)
	// Go gives a call the position of its opening parenthesis.
	if directive := e.callDirective(x); directive != "" {
		s.Comment(directive)
	}
	multi := len(x.Args) > 2 && !e.CallLines && e.width(x) > wideWidth+wideWidth/4 && !endsInLiteral(x)
	return s.Custom(jen.Options{Open: "(", Close: ")", Separator: ",", Multi: multi}, e.list(x.Args, e.expr)...)
}

func endsInLiteral(x *ir.Call) bool {
	_, ok := x.Args[len(x.Args)-1].(*ir.Func)
	return ok
}

// composite does not use jennifer's Dict, which would sort the values out of their order.
func (e *emitter) composite(x *ir.Composite) *jen.Statement {
	items := e.list(x.Values, e.expr)
	for i, key := range x.Keys {
		items[i] = jen.Id(key).Op(":").Add(items[i])
	}
	limit := wideWidth
	if x.Compact {
		limit += wideWidth / 3
	}
	return e.expr(x.Type).Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: e.width(x) > limit}, items...)
}

func (e *emitter) params(vars []*ir.Var) (params []jen.Code) {
	for i, v := range vars {
		t := v.Type
		param := jen.Id(e.names[v])
		if i+1 < len(vars) && e.byRef[v] == e.byRef[vars[i+1]] && reflect.DeepEqual(t, vars[i+1].Type) {
			params = append(params, param)
			continue
		}
		if e.byRef[v] {
			param.Op("*")
		}
		params = append(params, param.Add(e.expr(t)))
	}
	return params
}

func (e *emitter) results(types []ir.Expr) *jen.Statement {
	if len(types) > 1 {
		return jen.Parens(jen.List(e.list(types, e.expr)...))
	}
	return jen.List(e.list(types, e.expr)...)
}

// function writes a signature and a body, on one line if brief is set and that reads well.
func (e *emitter) function(f *ir.Func, brief bool) *jen.Statement {
	s := jen.Params(e.params(f.Params)...)
	if last := len(f.Results) - 1; f.Failure != nil {
		var named []jen.Code
		for _, t := range f.Results[:last] {
			named = append(named, jen.Id("_").Add(e.expr(t)))
		}
		s.Params(append(named, jen.Id(e.names[f.Failure]).Add(e.expr(f.Results[last])))...)
	} else {
		s.Add(e.results(f.Results))
	}
	if brief && e.isOneLine(f, wideWidth) {
		return s.Custom(jen.Options{Open: "{", Close: "}"}, e.block(f.Body)...)
	}
	return s.Block(e.block(f.Body)...)
}

func (e *emitter) isOneLine(f *ir.Func, width int) bool {
	if len(f.Body) != 1 || ir.Blocks(f.Body[0]) != nil {
		return false
	}
	origin := f.Body[0].Source()
	return len(origin.Above) == 0 && origin.Beside == "" && (e.LinePath == nil || origin.Span.Source == nil) && e.width(f) <= width
}

// width estimates the length of some code on one line. It stops counting once that is far too long.
func (e *emitter) width(node any) (total int) {
	ir.Walk(node, func(node any) bool {
		switch n := node.(type) {
		case *ir.Var:
			total += len(n.Name)
		case ir.Name:
			total += len(n.Name)
			if n.Package.Path != "" {
				total += len(n.Package.Name) + 1
			}
		case ir.Number:
			total += len(n)
		case ir.String:
			total += len(n) + 2
		case *ir.Select:
			total += len(n.Name) + 1
		case *ir.Call:
			total += 2 * max(1, len(n.Args))
		case *ir.Composite:
			for _, key := range n.Keys {
				total += len(key) + 2
			}
			total += 2 * len(n.Values)
		case *ir.Func:
			total += 10
		case *ir.Return:
			total += 7
		default:
			total += 2
		}
		return total < 2*wideWidth
	})
	return total
}
