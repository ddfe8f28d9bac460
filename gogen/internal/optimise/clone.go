package optimise

// This file copies a finished body, for a pass that needs a version of it with other formals.

import (
	"reflect"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// A cloner copies one tree, with all that is known of its nodes and variables.
type cloner struct {
	*optimiser
	from, to *body
	vars     map[*sema.Var]*sema.Var
	loops    map[*sema.Loop]*sema.Loop
}

// clone returns a new body that does what b does. It is not yet among the module's.
func (o *optimiser) clone(b *body) *body {
	twin := new(*b)
	twin.calls, twin.looped, twin.reliesOn = nil, map[*sema.Call]bool{}, slices.Clone(b.reliesOn)
	c := &cloner{o, b, twin, map[*sema.Var]*sema.Var{}, map[*sema.Loop]*sema.Loop{}}
	twin.function = c.function(b.function)
	return twin
}

func (c *cloner) function(f *sema.Function) *sema.Function {
	return &sema.Function{Tables: c.variables(f.Tables), Formals: c.variables(f.Formals), Results: f.Results, Body: c.expr(f.Body)}
}

func (c *cloner) variable(v *sema.Var) *sema.Var {
	if v != nil && c.vars[v] == nil {
		twin := new(*v)
		c.vars[v], c.kinds[twin] = twin, c.kinds[v]
		if storage := c.plan.Storage[v]; storage != 0 {
			c.plan.Storage[twin] = storage
		}
		twin.Companions = cloneAll(c, v.Companions)
	}
	return c.vars[v]
}

func (c *cloner) variables(vars []*sema.Var) (twins []*sema.Var) {
	for _, v := range vars {
		twins = append(twins, c.variable(v))
	}
	return twins
}

func cloneAll[Node sema.Expr](c *cloner, nodes []Node) (twins []Node) {
	for _, x := range nodes {
		twins = append(twins, c.expr(x).(Node))
	}
	return twins
}

func (c *cloner) expr(x sema.Expr) sema.Expr {
	if x == nil {
		return nil
	}
	twin := shallowCopy(x)
	c.kinds[twin], c.plan.callees[twin] = c.kinds[x], c.plan.callees[x]
	switch twin := twin.(type) {
	case *sema.VarRef:
		twin.Var = c.variable(twin.Var)
	case *sema.Save:
		twin.Var = c.variable(twin.Var)
	case *sema.Bind:
		twin.Vars = c.variables(twin.Vars)
	case *sema.Try:
		twin.Message = c.variable(twin.Message)
	case *sema.Lambda:
		twin.Function = c.function(twin.Function)
	case *sema.Delay:
		twin.Function = c.function(twin.Function)
	case *sema.Break:
		twin.Loop = c.loops[twin.Loop]
	case *sema.Call:
		if call := x.(*sema.Call); c.targets[call] != nil {
			c.targets[twin], c.to.looped[twin], c.to.calls = c.targets[call], c.from.looped[call], append(c.to.calls, twin)
		}
	case *sema.Loop:
		c.loops[x.(*sema.Loop)] = twin
		twin.Inits, twin.Each, twin.Steps = cloneAll(c, twin.Inits), c.variable(twin.Each), cloneAll(c, twin.Steps)
		twin.Over, twin.Test, twin.Body, twin.Result = c.expr(twin.Over), c.expr(twin.Test), c.expr(twin.Body), c.expr(twin.Result)
		return twin
	}
	for _, slot := range slotsOf(twin) {
		*slot = c.expr(*slot)
	}
	return twin
}

// shallowCopy returns a node like x, which has the same parts in lists of its own.
func shallowCopy(x sema.Expr) sema.Expr {
	twin := reflect.New(reflect.TypeOf(x).Elem())
	twin.Elem().Set(reflect.ValueOf(x).Elem())
	for _, field := range twin.Elem().Fields() {
		if field.Kind() == reflect.Slice && !field.IsNil() {
			field.Set(reflect.AppendSlice(reflect.Zero(field.Type()), field))
		}
	}
	return twin.Interface().(sema.Expr)
}
