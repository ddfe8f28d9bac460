package calc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// The calculator's functions have no types. To pass one to a procedure, it is wrapped in a lambda
// that has the type written in that procedure's signature. For example, for a formal of the type
// (fcn (<integer>) <boolean>), the lambda takes an <integer>, calls the calculator's function, and
// coerces its result to <boolean>.

// A formal is one of a procedure's, as its source has it.
type formal struct {
	name string
	typ  *frontend.Node
}

// callbackSignatures returns the signatures that say what types to give the calculator's functions among the
// operands. If no operand is a function, it returns one nil signature.
func (l *library) callbackSignatures(name string, operands []operand) (signatures [][]formal) {
	if !slices.Contains(operands, operand{}) {
		return [][]formal{nil}
	}
	if l.operations[name] == nil {
		return nil
	}
	for _, p := range l.operations[name].procs {
		formals := formalsOf(p)
		if slices.EqualFunc(formals, operands, func(f formal, o operand) bool { return (f.typ.Head() == "fcn") == (o.typ == nil) }) {
			signatures = append(signatures, formals)
		}
	}
	return signatures
}

func formalsOf(proc *frontend.Node) (formals []formal) {
	for _, group := range proc.Items[2].Items {
		last := len(group.Items) - 1
		for _, name := range group.Items[:last] {
			if !name.Is("<=") {
				formals = append(formals, formal{name.Text, group.Items[last]})
			}
		}
	}
	return formals
}

func (f formal) arity() int {
	if f.typ.Head() != "fcn" {
		return 0
	}
	return len(f.typ.Items[1].Items)
}

// callback returns a lambda of f's type that calls the variable, and the type of that variable: a
// function that takes the type of the result first.
func (f formal) callback(variable string) (declared, lambda string) {
	var formals, args []string
	for i, typ := range f.typ.Items[1].Items {
		formals, args = append(formals, fmt.Sprintf("($y%d %v)", i, typ)), append(args, fmt.Sprint("$y", i))
	}
	return "(fcn (<type>" + strings.Repeat(" <object>", f.arity()) + ") <object>)",
		fmt.Sprintf("(lambda (%s) %[2]v (narrow-view (%[3]s %[2]v %[4]s) %[2]v))", strings.Join(formals, " "), f.typ.Items[2], variable, strings.Join(args, " "))
}

// callbackFor returns the value of such a variable. What f gives is coerced to the type of the result.
func (c *calculator) callbackFor(f *function, arity int, at frontend.Span) rt.Value {
	run := func(inputs ...rt.Value) rt.Value {
		want := inputs[0].AsType()
		c.depth.Add(callbackDepth)
		defer c.depth.Add(-callbackDepth)
		results, err := c.invoke(at, f, objects(inputs[1:]))
		rt.Check(err)
		result, err := one(at, results)
		rt.Check(err)
		coerced, err := c.perform(at, func(args []value) ([]value, error) {
			if x := args[0]; !x.isObject() || !x.Type().Restricts(want) && !c.query("coerces?", x.Type(), want).Bool() {
				return nil, errNoMatch
			} else if x.Type().Restricts(want) {
				return args, nil
			}
			return guarded(func() rt.Value { return c.convert(want, args[0].Value) })
		}, []value{result}, false)
		if err == errNoMatch {
			err = failure(at, "the function gives %s, which does not coerce to %v", result.describe(), want)
		}
		rt.Check(err)
		return coerced[0].Value
	}
	typ := rt.FuncType("(fcn (#"+strings.Repeat(" <object>", arity)+") <object>)", rt.TypeType.Value())
	switch arity {
	case 0:
		return rt.NewFunc(typ, func(t rt.Value) rt.Value { return run(t) }).Value()
	case 1:
		return rt.NewFunc(typ, func(t, a rt.Value) rt.Value { return run(t, a) }).Value()
	case 2:
		return rt.NewFunc(typ, func(t, a, b rt.Value) rt.Value { return run(t, a, b) }).Value()
	}
	return rt.NewFunc(typ, func(inputs []rt.Value) []rt.Value { return []rt.Value{run(inputs...)} }).Value()
}
