package eval

import (
	"fmt"
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

func nothing(*frame) rt.Value { return rt.Value{} }

func constant(value rt.Value) code { return func(*frame) rt.Value { return value } }

// expr compiles x to a closure.
//
//newspeak:walker evaluate
func (c *compiler) expr(x sema.Expr) code {
	if x == nil {
		return nothing
	}
	c.depth++
	defer func() { c.depth-- }()
	c.fn.cost = max(c.fn.cost, c.depth)
	if c.static != nil {
		if other := c.replacement(x); other != nil {
			return other
		}
	}
	switch x := x.(type) {
	case *sema.Literal:
		return constant(literal(x))
	case *sema.VarRef:
		return c.read(x.Var)
	case *sema.GlobalRef:
		g := c.global(x.Global)
		return func(*frame) rt.Value { return *c.static.address(x.Global, g) }
	case *sema.Retype:
		return c.expr(x.X)
	case *sema.Save:
		return c.bind([]*sema.Var{x.Var}, x.X)
	case *sema.Values:
		return withOperands(c.exprs(x.Exprs), nil, func(f *frame, values []rt.Value) rt.Value { return f.give(values) })
	case *sema.FieldRef:
		return c.field(x)
	case *sema.New:
		return c.object(x)
	case *sema.Call:
		return c.call(x)
	case *sema.SlotCall:
		return c.slotCall(x)
	case *sema.Apply:
		return withOperands(c.exprs(sema.Parts(x)), &x.Span, func(f *frame, operands []rt.Value) rt.Value {
			return f.give(operands[0].Func().Apply(operands[1:]...))
		})
	case *sema.GoCall:
		return c.invoke(c.goFunction(x), x.Args, &x.Span)
	case *sema.Intrinsic:
		return c.intrinsic(x)
	case *sema.Lambda:
		return c.lambda(x)
	case *sema.Delay:
		elem, compute := c.expr(x.TypeObject), c.closure(x.Function)
		return func(f *frame) rt.Value {
			p := compute(f)
			return rt.Delay(elem(f).AsType(), func() rt.Value { return first(p(nil)) }).Value()
		}
	case *sema.TypeLit, *sema.TypeOf, *sema.TableOf, *sema.ParentTable, *sema.ParamRef, *sema.MakeArt, *sema.Dist:
		return c.typeExpr(x)
	}
	return c.control(x)
}

func (c *compiler) exprs(list []sema.Expr) []code {
	codes := make([]code, len(list))
	for i, x := range list {
		codes[i] = c.expr(x)
	}
	return codes
}

func literal(x *sema.Literal) rt.Value {
	switch kind := x.Types[0].Decl().Builtin; kind {
	case sema.BooleanType:
		return rt.BoolValue(x.Text == "true")
	case sema.StringType:
		return rt.StringValue(x.Text)
	case sema.SymbolType:
		return rt.Symbol(x.Text).Value()
	case sema.BytesType:
		return rt.Bytes(x.Text).Value()
	case sema.WordType:
		return rt.WordValue(rt.IntToWord(rt.MustParseInt(x.Text)))
	case sema.RealType:
		value, _ := strconv.ParseFloat(x.Text, 64)
		return rt.RealValue(value)
	case sema.IntegerType:
		return rt.MustParseInt(x.Text).Value()
	default:
		panic(fmt.Sprint("eval: a literal of kind ", kind))
	}
}

// give makes values those of the code that is running.
func (f *frame) give(values []rt.Value) rt.Value {
	if len(values) == 0 {
		return rt.Value{}
	}
	f.more = values[1:]
	return values[0]
}

// then returns code that hands the value of x to use, unless a jump leaves x.
func (c *compiler) then(x sema.Expr, use func(*frame, rt.Value) rt.Value) code {
	operand := c.expr(x)
	return func(f *frame) rt.Value {
		value := operand(f)
		if f.jump != noJump {
			return value
		}
		return use(f, value)
	}
}

// withOperands is then for any number of operands. An error in use is blamed on at, if that is set.
func withOperands(operands []code, at *frontend.Span, use func(*frame, []rt.Value) rt.Value) code {
	return func(f *frame) rt.Value {
		values := make([]rt.Value, len(operands))
		for i, operand := range operands {
			values[i] = operand(f)
			if f.jump != noJump {
				return values[i]
			}
		}
		if at != nil {
			f.at = at
		}
		return use(f, values)
	}
}

func (c *compiler) lambda(x *sema.Lambda) code {
	typeObject, fn, results := c.expr(x.TypeObject), c.nested(x.Function), len(x.Function.Results)
	name := x.Names
	sema.Inspect(x.Function.Body, func(inner sema.Expr) bool {
		if call, ok := inner.(*sema.Call); ok && name != "" {
			// A procedure that has been defined again is another function.
			if v := c.versionOf(definitionOf(call.Proc)); v != nil {
				name += fmt.Sprintf(" %p", v)
			}
		}
		return true
	})
	return func(f *frame) rt.Value {
		t, p := typeObject(f).AsType(), fn.closedOver(f)
		code := func(args []rt.Value) []rt.Value {
			first, more := p(args)
			return all(results, first, more)
		}
		if c.static != nil {
			return c.static.closure(rt.NewFunc(t, code), name, fn, f).Value()
		} else if name != "" {
			return rt.NamedFunc(t, name, code).Value()
		}
		return rt.NewFunc(t, code).Value()
	}
}

func (w *World) versionOf(def sema.Definition) *version {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.versions[def]
}
