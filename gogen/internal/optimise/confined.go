package optimise

// This file is escape analysis for vectors of records. columns.go splits those that it finds confined.
//
// A vector is confined if the body makes it, and only measures it, reads it, stores into it, pushes on
// it, loops over it, puts it in a variable that only such vectors reach, or passes it to a specialisation
// that does no more. Its elements must be confined too: one that is read may go through variables and
// choices, but in the end it only has its fields read, or is stored in a confined vector. Nothing can
// then ask for its identity.
//
// The analysis assumes that all the candidates are confined, and that a recursive call keeps them so.
// It drops the first that turns out not to be, and starts again.

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// Bounds on the splitting of vectors.
const (
	maxColumns    = 8  // that one becomes, with those for its nested records
	maxCandidates = 32 // in one body, since the analysis starts again for each that escapes
	maxTakers     = 32 // bodies that are cloned for the vectors of one
)

// columnCount returns how many vectors it takes to hold records of type k by their fields. That is 1 if
// they cannot be held so: a new vector needs the name of each field's type, and a store reads every field.
func (o *optimiser) columnCount(k *Known) (count int) {
	if !o.isLightRecord(k) || len(k.Params) > 0 || k.Decl.RunsCode() {
		return 1
	}
	for _, f := range k.Decl.Fields {
		inner := o.fieldType(k, f)
		if f.Stored.Missing != nil || len(inner.Params) > 0 || inner.Decl.RunsCode() {
			return 1
		}
		count += o.columnCount(inner)
	}
	return count
}

// splittableRecord returns the type of the elements of k, if k is a vector that can have columns. Otherwise it returns nil.
func (o *optimiser) splittableRecord(k *Known) *Known {
	if k == nil || k.Decl.Builtin != sema.VectorType {
		return nil
	}
	if count := o.columnCount(k.Params[0]); count < 2 || count > maxColumns {
		return nil
	}
	return k.Params[0]
}

// recordOf is splittableRecord for a variable.
func (o *optimiser) recordOf(v *sema.Var) *Known {
	if v.Type.Table() != nil || v.Stepped || v.Companions != nil {
		return nil
	}
	return o.splittableRecord(o.kinds[v])
}

// confinedVectors returns the variables that b binds to new vectors which are confined.
func (o *optimiser) confinedVectors(b *body) (vectors []*sema.Var) {
	sema.Inspect(b.function.Body, func(x sema.Expr) bool {
		if bind, ok := x.(*sema.Bind); ok && MakesVector(bind.Value) && o.recordOf(bind.Vars[0]) != nil {
			vectors = append(vectors, bind.Vars[0])
		}
		return true
	})
	vectors = vectors[:min(len(vectors), maxCandidates)]
	for len(vectors) > 0 {
		escaping := o.firstEscaping(b, vectors, map[splitKey]bool{})
		if escaping == nil {
			break
		}
		vectors = slices.DeleteFunc(vectors, func(v *sema.Var) bool { return v == escaping })
	}
	return vectors
}

// A splitKey names a body with some of its formals split.
type splitKey struct {
	body    *body
	formals string
}

func keyFor(b *body, positions []int) splitKey { return splitKey{b, fmt.Sprint(positions)} }

// A confinement is the analysis of one body.
type confinement struct {
	*optimiser
	assumed map[splitKey]bool
	// vectors gives the candidate that a variable names, and elements one whose elements it may hold.
	vectors, elements map[*sema.Var]*sema.Var
	escaping          *sema.Var
}

// A sink is where a value goes: into a variable, or else to a use that may or may not see its identity.
type sink struct {
	into    *sema.Var
	isBlind bool
}

// firstEscaping returns one of the vectors that b does not keep confined, or nil if there is none.
func (o *optimiser) firstEscaping(b *body, vectors []*sema.Var, assumed map[splitKey]bool) *sema.Var {
	c := &confinement{optimiser: o, assumed: assumed, vectors: map[*sema.Var]*sema.Var{}, elements: map[*sema.Var]*sema.Var{}}
	for _, v := range vectors {
		c.vectors[v] = v
	}
	// A loop may carry an element back to a use that has been passed.
	for known := -1; known < len(c.elements) && c.escaping == nil; {
		known = len(c.elements)
		c.visit(b.function.Body, nil)
	}
	o.newHost(b).inspectBody(func(x sema.Expr) { inspectCompanions(declaredBy(x), c.forbid) })
	return c.escaping
}

func (c *confinement) escape(vector *sema.Var) {
	if c.escaping == nil {
		c.escaping = vector
	}
}

// forbid is for code that the analysis does not follow.
func (c *confinement) forbid(x sema.Expr) {
	if read, ok := x.(*sema.VarRef); ok {
		c.escape(c.vectors[read.Var])
		c.escape(c.elements[read.Var])
	}
}

func (c *confinement) vectorOf(x sema.Expr) *sema.Var {
	if read, ok := x.(*sema.VarRef); ok {
		return c.vectors[read.Var]
	}
	return nil
}

// flow follows an element of vector to its sinks, of which there are none where it is used whole.
func (c *confinement) flow(vector *sema.Var, sinks []sink) {
	switch {
	case len(sinks) == 1 && sinks[0].isBlind:
	case len(sinks) == 1 && sinks[0].into != nil && c.kinds[sinks[0].into] == c.recordOf(vector) && !sinks[0].into.Captured:
		if c.elements[sinks[0].into] == nil {
			c.elements[sinks[0].into] = vector
		}
	default:
		c.escape(vector)
	}
}

func sinksInto(vars []*sema.Var) (sinks []sink) {
	for _, v := range vars {
		sinks = append(sinks, sink{into: v})
	}
	return sinks
}

var blind = []sink{{isBlind: true}}

func (c *confinement) visitAll(list ...sema.Expr) {
	for _, x := range list {
		c.visit(x, nil)
	}
}

func (c *confinement) visit(x sema.Expr, sinks []sink) {
	switch x := x.(type) {
	case nil:
	case *sema.VarRef:
		c.escape(c.vectors[x.Var])
		if vector := c.elements[x.Var]; vector != nil {
			c.flow(vector, sinks)
		}
	case *sema.FieldRef:
		if k := c.kinds[x.X]; k != nil && fieldIndex(k, x.Field) >= 0 {
			c.visit(x.X, blind)
		} else {
			c.visit(x.X, nil)
		}
	case *sema.Call:
		c.call(x, sinks)
	case *sema.Bind:
		c.bind(x)
	case *sema.Assign:
		c.assign(x)
	case *sema.Values:
		for i, value := range x.Exprs {
			c.visit(value, sinks[min(i, len(sinks)):min(i+1, len(sinks))])
		}
	case *sema.Loop:
		c.loop(x)
	case *sema.Lambda, *sema.Delay, *sema.Parallel:
		inspectAll(x, c.forbid)
	default:
		slots, outcomes := slotsOf(x), outcomesOf(x)
		for _, slot := range slots[:len(slots)-len(outcomes)] {
			c.visit(*slot, nil)
		}
		for _, slot := range outcomes {
			c.visit(*slot, sinks)
		}
	}
}

func (c *confinement) bind(x *sema.Bind) {
	v, value := x.Vars[0], runOf(x.Value)
	if c.vectors[v] == v && MakesVector(x.Value) {
		c.making(x.Value, v)
		return
	}
	c.visitAll(value.steps...)
	if vector := c.vectorOf(value.tail); vector != nil && c.recordOf(v) == c.recordOf(vector) {
		c.vectors[v] = vector
	} else {
		c.visit(value.tail, sinksInto(x.Vars))
	}
}

func (c *confinement) assign(x *sema.Assign) {
	value := runOf(x.Value)
	if len(x.Places) == 1 && c.vectorOf(x.Places[0]) != nil && c.vectorOf(value.tail) != nil {
		c.visitAll(value.steps...)
		return
	}
	c.store(x)
}

// store is assign for one that cannot be given columns.
func (c *confinement) store(x *sema.Assign) {
	if placedVars(x) == nil {
		c.visitAll(x.Places...)
	}
	for _, place := range x.Places {
		c.escape(c.vectorOf(place))
	}
	c.visit(x.Value, sinksInto(placedVars(x)))
}

// making visits the operands of the new vector v.
func (c *confinement) making(x sema.Expr, v *sema.Var) {
	if call, ok := x.(*sema.Call); ok {
		c.visit(call.Args[0], nil)
		c.visit(call.Args[1], blind)
		return
	}
	operands := x.(*sema.Intrinsic).Args
	last := len(operands) - 1
	for _, item := range operands[:last] {
		c.visit(item, blind)
	}
	if !isDroppableLookup(operands[last]) {
		c.escape(v)
	}
	c.visit(operands[last], nil)
}

func (c *confinement) loop(x *sema.Loop) {
	for _, init := range x.Inits {
		c.bind(init)
		if v := init.Vars[0]; !isVarRef(init.Value) {
			c.escape(c.vectors[v]) // the steps that make its columns could not stand here
		}
	}
	if vector := c.vectorOf(x.Over); vector != nil && x.Test == nil {
		c.flow(vector, []sink{{into: x.Each}})
	} else {
		c.visit(x.Over, nil)
	}
	c.visitAll(x.Test, x.Body)
	for _, step := range x.Steps {
		c.store(step)
	}
	c.visit(x.Result, nil)
}

func (c *confinement) call(x *sema.Call, sinks []sink) {
	c.visitAll(x.Tables...)
	if callee := c.targets[x]; callee != nil {
		c.pass(x, callee)
		return
	}
	if len(x.Args) == 0 || c.vectorOf(x.Args[0]) == nil {
		c.visitAll(x.Args...)
		return
	}
	// The columns are read after the other operands, so those must leave the variable alone.
	if v := x.Args[0].(*sema.VarRef).Var; v.Assigned && assigns(x, v) {
		c.escape(c.vectors[v])
	}
	switch last := len(x.Args) - 1; PrimitiveOf(x) {
	case primitive.VectorLength:
	case primitive.VectorRef:
		c.visit(x.Args[1], nil)
		c.flow(c.vectorOf(x.Args[0]), sinks)
	case primitive.VectorSet, primitive.VectorPush:
		c.visitAll(x.Args[1:last]...)
		c.visit(x.Args[last], blind)
	default:
		c.visitAll(x.Args...)
	}
}

func assigns(x sema.Expr, v *sema.Var) bool {
	return contains(x, func(x sema.Expr) bool {
		store, ok := x.(*sema.Assign)
		return ok && slices.ContainsFunc(store.Places, func(place sema.Expr) bool { return isReadOf(place, v) })
	})
}

// pass follows the vectors among the arguments of x into its callee.
func (c *confinement) pass(x *sema.Call, callee *body) {
	var positions []int
	var formals []*sema.Var
	for i, arg := range x.Args {
		formal := callee.function.Formals[i]
		if vector := c.vectorOf(arg); vector != nil && c.recordOf(formal) == c.recordOf(vector) {
			positions, formals = append(positions, i), append(formals, formal)
		} else {
			c.visit(arg, nil)
		}
	}
	key := keyFor(callee, positions)
	if positions == nil || c.assumed[key] || c.escaping != nil {
		return
	}
	c.assumed[key] = true
	if len(c.assumed) > maxTakers {
		c.escape(c.vectorOf(x.Args[positions[0]]))
	} else if formal := c.firstEscaping(callee, formals, c.assumed); formal != nil {
		c.escape(c.vectorOf(x.Args[slices.Index(callee.function.Formals, formal)]))
	}
}
