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

// errRefused is what an action returns when it has no meaning for the types of its arguments.
var errRefused = errors.New("refused")

// An action is an operation of the library, or an operator that is made of several.
type action func(args []value) ([]value, error)

// run makes a call by its plan.
func (c *calculator) run(at frontend.Span, head string, args []value, coercing bool) (results []value, err error) {
	operands := make([]operand, 0, 4)
	for _, arg := range args {
		operands = append(operands, arg.operand())
	}
	p := c.planFor(head, operands, coercing)
	if p.call == nil {
		return nil, errRefused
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
		if err == nil || err == errRefused || slices.ContainsFunc(args, func(v value) bool { return !v.isObject() }) {
			return results, err
		}
		lifted, changed := c.each(args, func(x rt.Value) rt.Value {
			if t := x.Type(); c.is(t, "Construction") {
				return c.convert(c.withComponent(t, c.withInverses(c.component(t))), x)
			}
			return x
		})
		if changed {
			if results, again := c.run(at, head, lifted, true); again != errRefused {
				return results, again
			}
		}
		return nil, err
	}
}

// each applies f to the objects among args, where it has no error, and reports whether any type changed.
func (c *calculator) each(args []value, f func(rt.Value) rt.Value) (results []value, changed bool) {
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

// attempt performs an action. If the types of the arguments allow none, their values may.
func (c *calculator) attempt(at frontend.Span, act action, args []value, allNames bool) ([]value, error) {
	results, err := act(args)
	if err == errRefused {
		for reading := range c.readings(args, allNames) {
			results, again := act(reading)
			if again == nil {
				return results, nil
			} else if err == errRefused {
				err = again
			}
		}
	}
	if err != nil && err != errRefused {
		err = located(at, err)
	}
	return results, err
}

// readings yields other ways to take the same arguments, none of which loses anything.
func (c *calculator) readings(args []value, allNames bool) iter.Seq[[]value] {
	return func(yield func([]value) bool) {
		for reading := range c.asNames(args, allNames) {
			if !yield(reading) {
				return
			}
		}
		for simpler, changed := c.each(args, c.retract); changed; simpler, changed = c.each(simpler, c.retract) {
			if !yield(simpler) {
				return
			}
		}
		for _, asRow := range []bool{true, false} {
			matrices, changed := c.each(args, func(x rt.Value) rt.Value {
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

// asNames yields the arguments with some indeterminates, or lists of them, as symbols. Unless all
// may be, one stays as it is, so that x < y does not compare two names.
func (c *calculator) asNames(args []value, all bool) iter.Seq[[]value] {
	const mostNames = 6
	return func(yield func([]value) bool) {
		names, _ := c.each(args, func(x rt.Value) rt.Value {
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
			reading, variables := slices.Clone(args), rt.IntegerType
			for k, i := range places {
				if subset>>k&1 == 1 {
					reading[i], variables = names[i], c.common(variables, args[i].Type())
				}
			}
			if !yield(reading) {
				return
			}
			// As in the derivative of x by y, the other arguments may have to gain the variable.
			wider, changed := c.each(reading, func(x rt.Value) rt.Value { return c.convert(c.common(x.Type(), variables), x) })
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
	results, err := c.attempt(at, c.actionOf(at, name, args), args, false)
	if err != errRefused {
		return results, err
	}
	d := failure(at, "%s has no meaning for %s", name, describeAll(args))
	if startsWithLetter(name) {
		d[0].Notes = c.signatures(name, len(args))
	}
	if len(args) == 2 && args[0].isObject() && args[1].isObject() && name != "^" && !startsWithLetter(name) {
		if s, t := args[0].Type(), args[1].Type(); c.common(s, t) == none && c.is(s, "Matrix") == c.is(t, "Matrix") && c.isNumeric(s) && c.isNumeric(t) {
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
	results, err := c.attempt(at, func(args []value) ([]value, error) { return c.run(at, "art <"+name+">", args, true) }, args, true)
	if err == errRefused {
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
