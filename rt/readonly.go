package rt

import (
	"slices"
	"sync/atomic"
)

// readOnlyCopies returns the values for a type to keep. What could change later is copied, and the
// copy refuses stores. The rest is shared, so that eq still recognises it.
func readOnlyCopies(values []Value) []Value {
	kept := make([]Value, len(values))
	for i, v := range values {
		kept[i] = v
		if _, ok := partsOf(v); ok {
			kept[i] = copier{}.copy(v)
		} else if _, ok := v.ref.(realTag); ok && v.float() == 0 {
			kept[i] = RealValue(0) // whichever of 0.0 and -0.0 makes their art first
		}
	}
	return kept
}

// A copier maps each object met to its copy, which keeps sharing and cycles as they were.
type copier map[identity]Value

func (c copier) copy(v Value) Value {
	if done, ok := c[v.identity()]; ok {
		return done
	}
	if vector, ok := v.ref.(*Vector); ok && !vector.readOnly {
		kept := newVector(vector.typ, vector.Len())
		kept.null, kept.readOnly = vector.null, true
		c[v.identity()] = kept.Value()
		for i := range vector.Len() {
			kept.put(i, c.copy(vector.get(i)))
		}
		return kept.Value()
	}
	s := shapeOf(v)
	if s == nil || s.null || s.readOnly {
		return v
	}
	fields := fieldsOf(v)
	kept := newDraft(&shape{typ: s.typ, readOnly: true})
	if slices.ContainsFunc(s.typ.decl.fields, func(f fieldInfo) bool { return f.mutable }) {
		kept.setFields(fields)
		c[v.identity()] = kept.value()
		kept.setFields(c.copyAll(fields))
		return kept.value()
	}
	// Any cycle passes through something mutable, so it ends above.
	copies := c.copyAll(fields)
	if _, ok := c[v.identity()]; !ok {
		c[v.identity()] = v
		if !slices.EqualFunc(fields, copies, func(a, b Value) bool { return a.identity() == b.identity() }) {
			kept.setFields(copies)
			c[v.identity()] = kept.value()
		}
	}
	return c[v.identity()]
}

func (c copier) copyAll(values []Value) []Value {
	copies := make([]Value, len(values))
	for i, v := range values {
		copies[i] = c.copy(v)
	}
	return copies
}

// A Cell holds a mutable parameter, for all the tables of one type. It is for generated code.
type Cell struct{ value atomic.Pointer[Value] }

// Get returns the parameter's value.
func (c *Cell) Get() Value { return *c.value.Load() }

// Set changes the parameter's value.
func (c *Cell) Set(v Value) { c.value.Store(&v) }

// NewCell returns a new cell that holds v, in the form in which a type takes its parameters.
func NewCell(v Value) Value {
	c := new(Cell)
	c.Set(v)
	return c.Value()
}

// Value returns the cell itself in that form, to share it with a parent.
func (c *Cell) Value() Value { return Value{ref: c} }

// Cell undoes [Cell.Value]. It is for generated code.
func (v Value) Cell() *Cell { return v.ref.(*Cell) }
