package calc

import (
	"errors"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// actionOf returns what a name does. Only the notations for products and for division mean more than
// the procedures of that name.
func (c *calculator) actionOf(at frontend.Span, name string, args []value) action {
	var compound func(at frontend.Span, args []value) ([]value, error)
	switch {
	case slices.ContainsFunc(args, func(v value) bool { return !v.isObject() }):
	case name == "*" && len(args) == 2:
		compound = c.product
	case name == "/" && len(args) == 2:
		compound = c.quotient
	case name == "^" && len(args) == 2:
		compound = c.power
	case name == "inverse" && len(args) == 1:
		compound = c.inverse
	}
	if compound == nil {
		return c.named(at, name)
	}
	return func(args []value) ([]value, error) { return compound(at, args) }
}

func (c *calculator) product(at frontend.Span, args []value) ([]value, error) {
	switch s, t := args[0].Type(), args[1].Type(); {
	case s == t:
	case c.scales(s, t):
		if results, err := c.run(at, "scale", args, true); err != errNoMatch {
			return results, err
		}
	case c.scales(t, s) && c.is(t, "CommutativeRing") && c.commutesWithScalars(s):
		if results, err := c.run(at, "scale", []value{args[1], args[0]}, true); err != errNoMatch {
			return results, err
		}
	}
	return c.run(at, "*", args, true)
}

// scales reports whether an object of s belongs among the scalars of t.
func (c *calculator) scales(s, t *rt.Type) bool {
	if !c.is(t, "Module") || !c.is(s, "Ring") {
		return false
	} else if !c.is(t, "Ring") {
		return true
	}
	over := c.withComponent(t, c.common(s, c.component(t)))
	return over != noType && over == c.common(s, t)
}

func (c *calculator) commutesWithScalars(t *rt.Type) bool {
	ring := c.component(t)
	return c.is(t, "CommutativeRing") || (c.is(t, "Matrix") || !c.is(t, "Ring")) && (ring == noType || c.is(ring, "CommutativeRing"))
}

// quotient divides in the least type that has a /, or else multiplies by the inverse on the right.
func (c *calculator) quotient(at frontend.Span, args []value) ([]value, error) {
	a, b := args[0], args[1]
	if results, err := c.run(at, "/", args, false); err != errNoMatch {
		return results, err
	}
	divisor := c.query("divisor-type", a.Type(), b.Type()).AsType()
	if divisor == noType && c.is(a.Type(), "Module") && !c.is(a.Type(), "Ring") {
		divisor = c.withInverses(b.Type())
	} else if divisor == noType {
		return c.run(at, "/", args, true)
	}
	if t := c.common(a.Type(), divisor); t != noType && c.planFor("/", []operand{{typ: t}, {typ: t}}, false).call != nil {
		// Each goes straight to t: a series can be divided by x, though it has no 1/x.
		both, _ := c.mapObjects(args, func(x rt.Value) rt.Value { return c.convert(t, x) })
		return c.run(at, "/", both, false)
	}
	inverse, err := c.inverseIn(at, divisor, b)
	if err != nil {
		if zero, _ := c.run(at, "zero?", args[1:], false); err != errNoMatch && len(zero) == 1 && zero[0].Bool() {
			err = errors.New("division by zero")
		}
		return nil, err
	}
	return c.product(at, []value{a, inverse[0]})
}

func (c *calculator) inverse(at frontend.Span, args []value) ([]value, error) {
	return c.inverseIn(at, c.withInverses(args[0].Type()), args[0])
}

func (c *calculator) inverseIn(at frontend.Span, t *rt.Type, x value) ([]value, error) {
	lifted, err := guarded(func() rt.Value { return c.convert(t, x.Value) })
	if err != nil {
		return nil, err
	}
	return c.run(at, "inverse", lifted, false)
}

func (c *calculator) power(at frontend.Span, args []value) ([]value, error) {
	if n := args[1]; n.Type() == rt.IntegerType && n.Int().Sign() < 0 {
		if inverse, err := c.inverse(at, args[:1]); err == nil {
			args = []value{inverse[0], object(n.Int().Neg().Value())}
		} else if err != errNoMatch {
			return nil, err
		}
	}
	return c.run(at, "^", args, true)
}

// conversion is x :: target.
func (c *calculator) conversion(at frontend.Span, x value, target *rt.Type) (value, error) {
	if x.function != nil {
		return value{}, failure(at, "cannot convert a function to %v", target)
	}
	results, err := guarded(func() rt.Value { return c.convert(target, x.Value) })
	if err != nil {
		d := failure(at, "cannot convert %s to %v", x.describe(), target)
		d[0].Notes = []string{err.Error()}
		return value{}, d
	}
	return results[0], nil
}

// substitute is p(args), where p is an object: its value at a point, or what it does as an operator.
func (c *calculator) substitute(at frontend.Span, p value, args []value) ([]value, error) {
	if c.is(p.Type(), "Fraction") {
		return c.substituteInFraction(at, p, args)
	}
	point := args
	if c.is(p.Type(), "MPoly") && !(len(args) == 1 && args[0].is(rt.VectorType)) {
		list, err := c.vector(at, args)
		if err != nil {
			return nil, err
		}
		point = []value{list}
	}
	for _, name := range []string{"evaluate", "compose", "apply"} {
		results, err := c.run(at, name, append([]value{p}, point...), true)
		if err != errNoMatch {
			return results, located(at, err)
		}
	}
	return nil, failure(at, "an object of %v cannot be applied to %s", p.Type(), describeAll(args))
}

func (c *calculator) substituteInFraction(at frontend.Span, p value, args []value) ([]value, error) {
	var parts []value
	for _, name := range []string{"numerator", "denominator"} {
		part, err := c.operate(at, name, p)
		if err == nil {
			part, err = c.substitute(at, part[0], args)
		}
		if err != nil {
			return nil, err
		}
		parts = append(parts, part...)
	}
	return c.operate(at, "/", parts...)
}
