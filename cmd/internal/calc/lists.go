package calc

import (
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/calc/infix"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/rt"
)

// vector coerces the items to their common type.
func (c *calculator) vector(at frontend.Span, items []value) (value, error) {
	element := rt.IntegerType
	for i, item := range items {
		if item.function != nil {
			return value{}, failure(at, "a list cannot hold a function")
		}
		if i == 0 || item.Type() == element {
			element = item.Type()
		} else if both := c.common(element, item.Type()); both != noType {
			element = both
		} else {
			return value{}, failure(at, "the entries have no common type: there are %v and %v", element, item.Type())
		}
	}
	list := rt.NewVector(element)
	err := rt.Try(func() {
		for _, item := range items {
			list.Push(c.convert(element, item.Value))
		}
	})
	return object(list.Value()), located(at, err)
}

// maxRange keeps a mistyped bound from exhausting memory.
const maxRange = 10_000_000

// between is low..high.
func (c *calculator) between(at frontend.Span, ends ...value) ([]value, error) {
	results, err := c.perform(at, func(ends []value) ([]value, error) {
		if !ends[0].is(rt.IntegerType) || !ends[1].is(rt.IntegerType) {
			return nil, errNoMatch
		}
		low, high, list := ends[0].Int(), ends[1].Int(), rt.NewVector(rt.IntegerType)
		if high.Sub(low).GreaterEqual(rt.NewInt(maxRange)) {
			return nil, failure(at, "a range has at most %d elements", maxRange)
		}
		for n := low; n.LessEqual(high); n = n.Add(rt.NewInt(1)) {
			list.Push(n.Value())
		}
		return []value{object(list.Value())}, nil
	}, ends, false)
	if err == errNoMatch {
		err = failure(at, ".. has no meaning for %s", describeAll(ends))
	}
	return results, err
}

func (c *calculator) matrixOf(x *infix.Matrix, s *scope) ([]value, error) {
	items, err := c.list(x.Entries, s)
	if err != nil {
		return nil, err
	}
	entries, err := c.vector(x.Span(), items)
	if err != nil {
		return nil, err
	}
	if element := c.component(entries.Type()); !c.is(element, "Ring") {
		return nil, failure(x.Span(), "the entries of a matrix must be of a ring, and %v is none", element)
	}
	return []value{object(c.matrix(x.Rows, x.Columns, entries.Value))}, nil
}

func (c *calculator) comprehension(x *infix.Comprehension, s *scope) (value, error) {
	source, err := c.value(x.Source, s)
	if err != nil {
		return value{}, err
	}
	if source.isObject() && c.is(source.Type(), "List") {
		source = object(c.convert(rt.VectorOf(c.component(source.Type())), source.Value))
	}
	if !source.is(rt.VectorType) {
		return value{}, failure(x.Source.Span(), "expected a list, not %s", source.describe())
	}
	var items []value
	for _, element := range slices.Collect(source.Vector().All()) {
		rt.Poll()
		inner, wanted := &scope{[]string{x.Variable}, []value{object(element)}, s}, true
		if x.Test != nil {
			wanted, err = c.test(x.Test, inner)
			if err != nil {
				return value{}, err
			}
		}
		if wanted {
			item, err := c.value(x.Item, inner)
			if err != nil {
				return value{}, err
			}
			items = append(items, item)
		}
	}
	return c.vector(x.Span(), items)
}
