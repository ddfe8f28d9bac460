package eval

import (
	"slices"

	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file gives variables their slots in a frame. A function value copies the slots that it captures, so a
// variable that is also assigned is kept in a cell, which the copies share.

// A compiler makes the closures of one function.
type compiler struct {
	*World
	fn    *function
	outer *compiler // for a function value
	slots map[*sema.Var]int
	loops map[*sema.Loop]jump
	depth int64
	inTry bool
}

// A capture is a slot of the enclosing frame that a function value starts with a copy of.
type capture struct {
	variable *sema.Var
	from, to int
}

// A cell holds a variable that is assigned and also shared with a function value.
type cell struct{ value rt.Value }

func inCell(v *sema.Var) bool { return v.Assigned && v.Captured }

func newCompiler(fn *function, outer *compiler) *compiler {
	return &compiler{World: fn.world, fn: fn, outer: outer, slots: map[*sema.Var]int{}, loops: map[*sema.Loop]jump{}}
}

// callCost is the stack that a call takes apart from its closures, allowing for one through compiled code.
const callCost = 4

func (c *compiler) compile() {
	source := c.fn.source
	inputs := slices.Concat(source.Tables, source.Formals)
	for _, v := range inputs {
		c.declare(v)
	}
	var steps []code
	for i, v := range inputs {
		if inCell(v) {
			steps = append(steps, func(f *frame) rt.Value {
				f.slots[i] = rt.Box(&cell{f.slots[i]})
				return rt.Value{}
			})
		}
	}
	c.fn.body = sequence(append(append(steps, c.companions(inputs...)...), c.expr(source.Body)))
	c.fn.cost += callCost
}

func (c *compiler) declare(v *sema.Var) int {
	c.slots[v] = c.fn.size
	c.fn.size++
	return c.slots[v]
}

func (c *compiler) slot(v *sema.Var) int {
	if i, ok := c.slots[v]; ok {
		return i
	}
	c.fn.captures = append(c.fn.captures, capture{v, c.outer.slot(v), c.declare(v)})
	return c.slots[v]
}

func (c *compiler) read(v *sema.Var) code {
	i := c.slot(v)
	if inCell(v) {
		return func(f *frame) rt.Value { return rt.Unbox[cell](f.slots[i]).value }
	}
	return func(f *frame) rt.Value { return f.slots[i] }
}

// A store puts a value in a variable.
type store func(*frame, rt.Value)

// initialiser returns the store that makes a new instance of v, which earlier function values do not share.
func (c *compiler) initialiser(v *sema.Var) store {
	i, ok := c.slots[v]
	if !ok {
		i = c.declare(v)
	}
	if inCell(v) {
		return func(f *frame, value rt.Value) { f.slots[i] = rt.Box(&cell{value}) }
	}
	return func(f *frame, value rt.Value) { f.slots[i] = value }
}

func (c *compiler) assignment(v *sema.Var) store {
	i := c.slot(v)
	if inCell(v) {
		return func(f *frame, value rt.Value) { rt.Unbox[cell](f.slots[i]).value = value }
	}
	return func(f *frame, value rt.Value) { f.slots[i] = value }
}

// companions returns the code that looks up the tables which go with new variables.
func (c *compiler) companions(vars ...*sema.Var) (lookups []code) {
	for _, v := range vars {
		for _, companion := range v.Companions {
			lookups = append(lookups, c.expr(companion))
		}
	}
	return lookups
}

// bind gives variables the values of x, and has the first of them.
func (c *compiler) bind(vars []*sema.Var, x sema.Expr) code {
	value := c.expr(x)
	var initialisers []store
	for _, v := range vars {
		initialisers = append(initialisers, c.initialiser(v))
	}
	lookups := c.companions(vars...)
	return func(f *frame) rt.Value {
		result := value(f)
		if f.jump != noJump {
			return result
		}
		for i, initialiser := range initialisers {
			if i == 0 {
				initialiser(f, result)
			} else {
				initialiser(f, f.more[i-1])
			}
		}
		for _, lookup := range lookups {
			lookup(f)
		}
		return result
	}
}

// assign finds the owners of the places, then the values, and then makes the stores.
func (c *compiler) assign(x *sema.Assign) code {
	if read, ok := x.Places[0].(*sema.VarRef); ok && len(x.Places) == 1 {
		put := c.assignment(read.Var)
		return c.then(x.Value, func(f *frame, value rt.Value) rt.Value {
			put(f, value)
			return value
		})
	}
	var owners []code
	var stores []func(f *frame, owner, value rt.Value)
	for _, place := range x.Places {
		owner, put := c.place(place)
		owners, stores = append(owners, owner), append(stores, put)
	}
	return withOperands(append(owners, c.expr(x.Value)), &x.Span, func(f *frame, operands []rt.Value) rt.Value {
		for i, value := range all(len(stores), operands[len(stores)], f.more) {
			stores[i](f, operands[i], value)
		}
		return rt.Value{}
	})
}

func (c *compiler) place(x sema.Expr) (owner code, put func(f *frame, owner, value rt.Value)) {
	switch x := x.(type) {
	case *sema.FieldRef:
		return c.expr(x.X), func(_ *frame, object, value rt.Value) { setField(object, x.Field.Stored, value) }
	case *sema.ParamRef:
		return c.paramField(x), func(_ *frame, param, value rt.Value) { param.Cell().Set(value) }
	case *sema.GlobalRef:
		g := c.global(x.Global)
		return nothing, func(_ *frame, _, value rt.Value) { *c.static.address(x.Global, g) = value }
	}
	assign := c.assignment(x.(*sema.VarRef).Var)
	return nothing, func(f *frame, _, value rt.Value) { assign(f, value) }
}

// closure returns code that makes a function value of source, as it stands in the current frame.
func (c *compiler) closure(source *sema.Function) func(*frame) procedure {
	return c.nested(source).closedOver
}

// nested compiles a function that stands within the current one.
func (c *compiler) nested(source *sema.Function) *function {
	fn := &function{world: c.World, name: c.fn.name, source: source, derived: c.fn.derived}
	fn.once.Do(func() { newCompiler(fn, c).compile() })
	return fn
}

// closedOver returns fn with what it captures from the frame around it.
func (fn *function) closedOver(outer *frame) procedure {
	kept := make([]rt.Value, len(fn.captures))
	for i, each := range fn.captures {
		kept[i] = outer.slots[each.from]
	}
	return func(inputs []rt.Value) (rt.Value, []rt.Value) {
		f := fn.newFrame()
		copy(f.slots, inputs)
		for i, each := range fn.captures {
			f.slots[each.to] = kept[i]
		}
		return f.run()
	}
}
