package calc

// This file is a tree-walking interpreter for infix expressions. A name is looked up in the enclosing
// functions, then among the user's assignments, then in the library. One that is found nowhere is an
// indeterminate, so x + 1 is a polynomial until x := 2.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/newspeak-go/newspeak/cmd/internal/calc/infix"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// A calculator holds what the user has named.
type calculator struct {
	*planner
	globals map[string]value
	depth   atomic.Int64 // of the expressions under way

	quitting bool
}

// Go cannot recover from running out of stack, so recursion is stopped well before that.
const (
	maxEvalDepth  = 120_000
	callbackDepth = 20 // what the library's own frames count for, when it calls a function back
)

// A scope holds the formals of a function, or the variable of a list.
type scope struct {
	names  []string
	values []value
	outer  *scope
}

func (c *calculator) lookUp(name string, s *scope) (value, bool) {
	for ; s != nil; s = s.outer {
		if i := slices.Index(s.names, name); i >= 0 {
			return s.values[i], true
		}
	}
	v, ok := c.globals[name]
	return v, ok
}

func (c *calculator) value(x infix.Expr, s *scope) (value, error) {
	values, err := c.values(x, s)
	if err != nil {
		return value{}, err
	}
	return one(x.Span(), values)
}

func (c *calculator) list(items []infix.Expr, s *scope) (values []value, err error) {
	values = make([]value, len(items))
	for i, item := range items {
		values[i], err = c.value(item, s)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (c *calculator) test(x infix.Expr, s *scope) (bool, error) {
	v, err := c.value(x, s)
	if err != nil {
		return false, err
	}
	return truth(x.Span(), v)
}

func truth(at frontend.Span, v value) (bool, error) {
	if !v.is(rt.BooleanType) {
		return false, failure(at, "a test must be <boolean>, not %s", v.describe())
	}
	return v.Bool(), nil
}

func single(v value, err error) ([]value, error) { return []value{v}, err }

func (c *calculator) values(x infix.Expr, s *scope) (values []value, err error) {
	c.depth.Add(1)
	switch x := x.(type) {
	case *infix.Number:
		values, err = c.number(x)
	case *infix.String:
		values = []value{object(rt.StringValue(x.Text))}
	case *infix.Name:
		values, err = single(c.name(x, s))
	case *infix.Lambda:
		values = []value{{function: &function{lambda: x, scope: s}}}
	case *infix.Prefix:
		values, err = c.operateOn(x.Span(), x.Operator, []infix.Expr{x.Operand}, s)
	case *infix.Chain:
		values, err = single(c.chain(x, s))
	case *infix.If:
		values, err = c.choice(x, s)
	case *infix.Call:
		values, err = c.call(x, s)
	case *infix.Index:
		name := "ref"
		if len(x.Indexes) > 1 {
			name = "entry"
		}
		values, err = c.operateOn(x.Span(), name, append([]infix.Expr{x.Of}, x.Indexes...), s)
	case *infix.List:
		values, err = c.list(x.Items, s)
		if err == nil {
			values, err = single(c.vector(x.Span(), values))
		}
	case *infix.Matrix:
		values, err = c.matrixOf(x, s)
	case *infix.Comprehension:
		values, err = single(c.comprehension(x, s))
	}
	c.depth.Add(-1)
	return values, err
}

func (c *calculator) operateOn(at frontend.Span, name string, operands []infix.Expr, s *scope) ([]value, error) {
	args, err := c.list(operands, s)
	if err != nil {
		return nil, err
	}
	return c.operate(at, name, args...)
}

func (c *calculator) number(x *infix.Number) ([]value, error) {
	numerator := object(rt.IntFromBig(x.Value.Num()).Value())
	if !x.Decimal {
		return []value{numerator}, nil
	}
	return c.operate(x.Span(), "/", numerator, object(rt.IntFromBig(x.Value.Denom()).Value()))
}

func (c *calculator) name(x *infix.Name, s *scope) (value, error) {
	if !x.Quoted {
		if v, ok := c.lookUp(x.Text, s); ok {
			return v, nil
		}
		switch name := c.spelling(x.Text); {
		case name == "%":
			return value{}, failure(x.Span(), "there is no result yet for %% to stand for")
		case name == "true" || name == "false":
			return object(rt.BoolValue(name == "true")), nil
		case c.constants[name]:
			return object(c.constant(name)), nil
		case c.decls[strings.Trim(name, "<>")] != nil:
			return object(c.namedType(strings.Trim(name, "<>")).Value()), nil
		case c.operations[name] != nil:
			return value{function: &function{name: name}}, nil
		}
	}
	if strings.ContainsAny(x.Text, "?%<->!.") {
		return value{}, failure(x.Span(), "%s cannot be an indeterminate", x.Text)
	}
	return object(c.indeterminate(x.Text)), nil
}

func (c *calculator) chain(x *infix.Chain, s *scope) (value, error) {
	left, err := c.value(x.First, s)
	leftSpan := x.First.Span()
	for _, link := range x.Links {
		if err != nil {
			break
		}
		left, err = c.link(left, leftSpan, link, s)
		leftSpan = link.Span
	}
	return left, err
}

func (c *calculator) link(left value, leftSpan frontend.Span, link infix.Link, s *scope) (value, error) {
	if link.Operator == "and" || link.Operator == "or" {
		holds, err := truth(leftSpan, left)
		if err == nil && holds == (link.Operator == "and") {
			holds, err = c.test(link.Operand, s)
		}
		return object(rt.BoolValue(holds)), err
	}
	right, err := c.value(link.Operand, s)
	if err != nil {
		return value{}, err
	}
	var results []value
	switch link.Operator {
	case "::":
		if err := c.checkTarget(link.Operand, right); err != nil {
			return value{}, err
		}
		return c.conversion(link.Span, left, right.AsType())
	case "..":
		results, err = c.between(link.Span, left, right)
	default:
		results, err = c.operate(link.Span, link.Operator, left, right)
	}
	if err != nil {
		return value{}, err
	}
	return one(link.Span, results)
}

// checkTarget refuses what follows :: unless it is a type that has objects.
func (c *calculator) checkTarget(x infix.Expr, target value) error {
	if !target.operand().isType {
		d := failure(x.Span(), "expected a type after ::, not an object of %s", target.describe())
		if name, ok := x.(*infix.Name); ok {
			d = failure(x.Span(), "%s is not a type", name.Text)
			d[0].Help = suggestion(name.Text, slices.Collect(maps.Keys(c.decls)))
		}
		return d
	}
	if t := target.AsType(); !t.IsDomain() {
		d := failure(x.Span(), "%v has no objects of its own", t)
		if name, _ := rt.Parts(t); c.decls[name] != nil && len(c.decls[name].Params) > 0 {
			d[0].Help = "write " + c.usage(name)
		}
		return d
	}
	return nil
}

func suggestion(name string, known []string) string {
	if meant, ok := frontend.Suggest(name, known); ok {
		return "did you mean " + meant + "?"
	}
	return ""
}

func (c *calculator) choice(x *infix.If, s *scope) ([]value, error) {
	if holds, err := c.test(x.Test, s); err != nil {
		return nil, err
	} else if holds {
		return c.values(x.Then, s)
	}
	return c.values(x.Else, s)
}

func (c *calculator) call(x *infix.Call, s *scope) ([]value, error) {
	callee, err := c.callee(x, s)
	if err != nil {
		return nil, err
	}
	args, err := c.list(x.Args, s)
	switch {
	case err != nil:
		return nil, err
	case callee.function != nil:
		return c.invoke(x.Span(), callee.function, args)
	case callee.isObject():
		return c.substitute(x.Span(), callee, args)
	}
	name, params := rt.Parts(callee.AsType())
	if name, decl := c.declOf(callee.AsType(), name); decl != nil && params == nil {
		return c.construct(x.Span(), name, args)
	}
	d := failure(x.Span(), "%v has all its parameters already", callee.AsType())
	d[0].Help = "to convert, write (expr) :: Type"
	return nil, d
}

// callee prefers what the user has named, if it can take the arguments, to the library's operation.
func (c *calculator) callee(x *infix.Call, s *scope) (value, error) {
	name, ok := x.Callee.(*infix.Name)
	if !ok {
		return c.value(x.Callee, s)
	}
	v, bound := c.lookUp(name.Text, s)
	if f := v.function; f != nil && (f.lambda == nil || len(f.lambda.Formals) == len(x.Args)) {
		return v, nil
	}
	switch word := c.spelling(name.Text); {
	case c.operations[word] != nil || word == "error" && !bound:
		return value{function: &function{name: word}}, nil
	case bound || c.has(word) || word == "%":
		return c.name(name, s)
	}
	d := failure(name.Span(), "there is no function %s", name.Text)
	d[0].Help = cmp.Or(suggestion(strings.ReplaceAll(name.Text, "_", "-"), c.words()),
		fmt.Sprintf("define it with %s(x) := ..., or write * for a product", name.Text))
	return value{}, d
}

func (c *calculator) invoke(at frontend.Span, f *function, args []value) ([]value, error) {
	if f.lambda == nil {
		return c.operate(at, f.name, args...)
	}
	name := cmp.Or(f.name, "this function")
	if len(args) != len(f.lambda.Formals) {
		return nil, failure(at, "%s is given %s, but takes %d", name, plural(len(args), "argument"), len(f.lambda.Formals))
	}
	if c.depth.Load() > maxEvalDepth {
		return nil, failure(at, "stack overflow: the recursion in %s is too deep", name)
	}
	rt.Poll()
	return c.values(f.lambda.Body, &scope{f.lambda.Formals, args, f.scope})
}
