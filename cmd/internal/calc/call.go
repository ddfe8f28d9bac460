package calc

import (
	"errors"
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// errNoMatch is what an action returns when it has no meaning for the types of its arguments.
var errNoMatch = errors.New("no match")

// An action is an operation of the library, or an operator that is made of several.
type action func(args []value) ([]value, error)

// run converts the arguments as the plan of the call says, and makes the call.
func (c *calculator) run(at frontend.Span, head string, args []value, coercing bool) (results []value, err error) {
	operands := make([]operand, 0, 4)
	for _, arg := range args {
		operands = append(operands, arg.operand())
	}
	p := c.planFor(head, operands, coercing)
	if p.call == nil {
		return nil, errNoMatch
	}
	err = rt.Try(func() {
		inputs := make([]rt.Value, len(args))
		for i, arg := range args {
			switch {
			case arg.function != nil:
				inputs[i] = c.callbackFor(arg.function, p.callbacks[i], at)
			case p.targets[i].isType:
				inputs[i] = arg.Value
			default:
				inputs[i] = c.convert(p.targets[i].typ, arg.Value)
			}
		}
		results = objects(p.call.Apply(inputs...))
	})
	return results, err
}

// named is the action of a library's name. What fails over a ring is tried again over its fractions,
// since no signature says that solve or monic divides.
func (c *calculator) named(at frontend.Span, head string) action {
	return func(args []value) ([]value, error) {
		results, err := c.run(at, head, args, true)
		if err == nil || err == errNoMatch || slices.ContainsFunc(args, func(v value) bool { return !v.isObject() }) {
			return results, err
		}
		lifted, changed := c.mapObjects(args, func(x rt.Value) rt.Value {
			if t := x.Type(); c.is(t, "Construction") {
				return c.convert(c.withComponent(t, c.withInverses(c.component(t))), x)
			}
			return x
		})
		if changed {
			if results, again := c.run(at, head, lifted, true); again != errNoMatch {
				return results, again
			}
		}
		return nil, err
	}
}

// mapObjects applies f to the objects among args, keeping those on which it fails, and reports whether any type changed.
func (c *calculator) mapObjects(args []value, f func(rt.Value) rt.Value) (results []value, changed bool) {
	results = slices.Clone(args)
	for i, arg := range args {
		if !arg.isObject() {
			continue
		}
		err := rt.Try(func() { results[i].Value = f(arg.Value) })
		changed = changed || err == nil && results[i].Type() != arg.Type()
	}
	return results, changed
}

// perform runs an action. If nothing matches the types of the arguments, it tries their reinterpretations.
func (c *calculator) perform(at frontend.Span, act action, args []value, allNames bool) ([]value, error) {
	results, err := act(args)
	if err == errNoMatch {
		for variant := range c.reinterpretations(args, allNames) {
			results, again := act(variant)
			if again == nil {
				return results, nil
			} else if err == errNoMatch {
				err = again
			}
		}
	}
	if err != nil && err != errNoMatch {
		err = located(at, err)
	}
	return results, err
}

// reinterpretations yields the same values in other types, without loss: indeterminates as symbols,
// then values retracted to simpler types, then lists as matrices of one row or one column.
func (c *calculator) reinterpretations(args []value, allNames bool) iter.Seq[[]value] {
	return func(yield func([]value) bool) {
		for variant := range c.asNames(args, allNames) {
			if !yield(variant) {
				return
			}
		}
		for simpler, changed := c.mapObjects(args, c.retract); changed; simpler, changed = c.mapObjects(simpler, c.retract) {
			if !yield(simpler) {
				return
			}
		}
		for _, asRow := range []bool{true, false} {
			matrices, changed := c.mapObjects(args, func(x rt.Value) rt.Value {
				if !x.Type().Restricts(rt.VectorType) {
					return x
				} else if asRow {
					return c.matrix(1, x.Vector().Len(), x)
				}
				return c.matrix(x.Vector().Len(), 1, x)
			})
			if changed && !yield(matrices) {
				return
			}
		}
	}
}

// asNames yields the arguments with some indeterminates, or lists of them, as symbols. Unless all is
// set, at least one argument stays as it is, so that x < y does not compare two names.
func (c *calculator) asNames(args []value, all bool) iter.Seq[[]value] {
	const mostNames = 6
	return func(yield func([]value) bool) {
		names, _ := c.mapObjects(args, func(x rt.Value) rt.Value {
			if x.Type().Restricts(rt.VectorType) {
				return c.convert(rt.VectorOf(rt.SymbolType), x)
			}
			return c.convert(rt.SymbolType, x)
		})
		var places []int
		for i, name := range slices.Backward(names) {
			if name.operand() != args[i].operand() && len(places) < mostNames {
				places = append(places, i)
			}
		}
		for subset := uint(1); subset < 1<<len(places); subset++ {
			if bits.OnesCount(subset) == len(args) && !all {
				continue
			}
			variant, variables := slices.Clone(args), rt.IntegerType
			for k, i := range places {
				if subset>>k&1 == 1 {
					variant[i], variables = names[i], c.common(variables, args[i].Type())
				}
			}
			if !yield(variant) {
				return
			}
			// As in the derivative of x by y, the other arguments may have to gain the variable.
			wider, changed := c.mapObjects(variant, func(x rt.Value) rt.Value { return c.convert(c.common(x.Type(), variables), x) })
			if changed && !yield(wider) {
				return
			}
		}
	}
}

// operate calls an operator, or an operation of the library.
func (c *calculator) operate(at frontend.Span, name string, args ...value) ([]value, error) {
	if o := c.operations[name]; o != nil && !slices.Contains(o.arities, len(args)) {
		counts := strings.ReplaceAll(strings.Trim(fmt.Sprint(slices.Sorted(slices.Values(o.arities))), "[]"), " ", " or ")
		d := failure(at, "%s is given %s, but takes %s", name, plural(len(args), "argument"), counts)
		d[0].Notes = c.signatures(name, -1)
		return nil, d
	}
	results, err := c.perform(at, c.actionOf(at, name, args), args, false)
	if err != errNoMatch {
		return results, err
	}
	d := failure(at, "%s has no meaning for %s", name, describeAll(args))
	if startsWithLetter(name) {
		d[0].Notes = c.signatures(name, len(args))
	}
	if len(args) == 2 && args[0].isObject() && args[1].isObject() && name != "^" && !startsWithLetter(name) {
		if s, t := args[0].Type(), args[1].Type(); c.common(s, t) == noType && c.is(s, "Matrix") == c.is(t, "Matrix") && c.isNumeric(s) && c.isNumeric(t) {
			d[0].Help = "they have no common type; to convert one, write (expr) :: Type"
		}
	}
	return nil, d
}

func (c *calculator) isNumeric(t *rt.Type) bool {
	return t == rt.RealType || c.is(t, "Ring") && !c.is(t, "Matrix")
}

// signatures lists some procedures of a name that take that many arguments, or any number if it is negative.
func (c *calculator) signatures(name string, count int) (notes []string) {
	const most = 6
	if c.operations[name] == nil {
		return nil
	}
	for _, p := range c.operations[name].procs {
		if count < 0 || len(formalsOf(p)) == count {
			notes = append(notes, fmt.Sprintf("there is %s %v", name, p.Items[2]))
		}
	}
	if len(notes) > most {
		notes = append(notes[:most-1], fmt.Sprintf("and %d more", len(notes)-most+1))
	}
	return notes
}

// construct makes a type from the values of its parameters.
func (c *calculator) construct(at frontend.Span, name string, args []value) ([]value, error) {
	count := len(c.decls[name].Params)
	if len(args) != count {
		return nil, failure(at, "%s is given %s, but is written %s", name, plural(len(args), "parameter"), c.usage(name))
	} else if count == 0 {
		return []value{object(c.namedType(name).Value())}, nil
	}
	results, err := c.perform(at, func(args []value) ([]value, error) { return c.run(at, "art <"+name+">", args, true) }, args, true)
	if err == errNoMatch {
		d := failure(at, "%s cannot be made from %s", c.usage(name), describeAll(args))
		for _, p := range c.decls[name].Params {
			if p.Form != nil {
				d[0].Notes = append(d[0].Notes, fmt.Sprint("it has the parameter ", p.Form))
			}
		}
		return nil, d
	}
	return results, err
}

// usage writes a type with the names of its parameters.
func (c *calculator) usage(name string) string {
	var params []string
	for _, p := range c.decls[name].Params {
		params = append(params, p.Name)
	}
	if params == nil {
		return name
	}
	return name + "(" + strings.Join(params, ", ") + ")"
}
