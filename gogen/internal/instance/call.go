package instance

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/mir"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// This file walks calls and function values.

func (b *body) call(p *sema.Proc, args, tables []value) []value {
	if p.Primitive != "" {
		return b.primitive(p, args)
	} else if name := b.static.GoFunctionOf(p); name != "" {
		return b.libraryGoCall(p, name, args)
	}
	if b.areConstant(args) {
		if values, ok := b.folded(b.static.Call(p, knownValues(slices.Concat(tables, args)), eval.Speculative)); ok && !b.mayBeUnfinished(p, values) {
			return values
		}
	}
	if values, ok := b.onRepresentation(p, args); ok {
		return values
	}
	return b.callWritten(p, args, tables)
}

// mayBeUnfinished reports whether the caller of p may go on to change the vectors in its results. The library's
// objects never change once its users have them, but it builds some in steps.
func (b *body) mayBeUnfinished(p *sema.Proc, results []value) bool {
	return p.Module == b.library.Algebra && p.Internal && slices.ContainsFunc(results, func(v value) bool {
		if v.isType() {
			return false
		}
		t, err := b.Program.Types.Of(v.exactType())
		return err == nil && t.Holds(func(part *repr.Type) bool { return part.Kind == repr.Vector })
	})
}

// callWritten calls the code that a procedure has.
func (b *body) callWritten(p *sema.Proc, args, tables []value) []value {
	p.CheckBody()
	c := &callee{source: p.Function, proc: p, tables: tables}
	c.words, c.note = b.nameOf(p, tables)
	return b.callFunction(c, args)
}

// callDirectly calls a procedure that the source does not, with the tables that a lookup finds.
func (b *body) callDirectly(p *sema.Proc, args ...value) []value {
	p.CheckBody()
	args, f := slices.Clone(args), p.Function
	tableOf := func(d *sema.Decl, t *rt.Type) value {
		table, err := b.static.Table(d, t)
		if err != nil {
			b.needsTables(err.Error())
		}
		return known(table)
	}
	var tables []value
	for _, table := range f.Tables {
		i := slices.IndexFunc(f.Formals, func(formal *sema.Var) bool { return formal.Type.Exact().Root == table.Type.Exact().Root })
		tables = append(tables, tableOf(table.Type.Table(), args[i].exactType()))
	}
	for i, formal := range f.Formals {
		if d := formal.Type.Table(); d != nil && !eval.IsTable(args[i].known) {
			args[i] = tableOf(d, args[i].known.AsType())
		}
	}
	return b.call(p, args, tables)
}

// nameOf names an instance. In a view that renames slots, as a ring's additive group does, it goes by the new name,
// and the procedure's comment gives way to a note.
func (b *body) nameOf(p *sema.Proc, tables []value) (words []string, note string) {
	if p.Role == sema.Membership {
		return []string{p.Name + "?"}, ""
	}
	name := b.substitutedName(p)
	if len(tables) == 0 || len(b.static.Renamings(tables[0].known)) == 0 {
		return []string{name}, ""
	}
	renamings := b.static.Renamings(tables[0].known)
	note = fmt.Sprintf("is %s, with %s in place of %s.", name, renamings[0].Own, renamings[0].Inherited)
	if i := slices.IndexFunc(renamings, func(r eval.Renaming) bool { return r.Inherited == name }); i >= 0 {
		return []string{renamings[i].Own}, note
	}
	return []string{name, "with", renamings[0].Own}, note
}

// callFunction calls an instance. Types and known functions are built into it. If that is not enough for it
// to do without tables, so are all the arguments that are constants.
func (b *body) callFunction(c *callee, args []value) []value {
	isFixed := mapped(args, b.mustBeFixed)
	inst := b.instanceFor(c, args, isFixed)
	if all := mapped(args, func(v value) bool { return v.isType() || b.isConstant(v) }); errors.As(inst.err, new(*NeedsTables)) && !slices.Equal(all, isFixed) {
		isFixed, inst = all, b.instanceFor(c, args, all)
	}
	if inst.err != nil {
		panic(stop{inst.err})
	}
	s := &mir.Stmt{Op: mir.Call, Callee: inst.Func}
	for i, arg := range args {
		if !isFixed[i] {
			s.Args = append(s.Args, b.operand(arg))
		}
	}
	b.Add(s)
	if !slices.Contains(inst.dependents, b.instance) {
		inst.dependents = append(inst.dependents, b.instance)
	}
	if !inst.returns {
		b.leave(&mir.Stmt{Op: mir.Stuck})
		return nil
	}
	return mapped(inst.results, func(r result) value {
		if r.typ == nil {
			return *r.known
		}
		s.Results = append(s.Results, &mir.Value{Type: r.typ})
		if r.known != nil && !inst.underWay {
			return *r.known
		}
		return dynamic(s.Results[len(s.Results)-1])
	})
}

// mustBeFixed reports whether an argument cannot be passed at run time.
func (b *body) mustBeFixed(v value) bool {
	if v.isType() || !v.isKnown() {
		return v.isType()
	}
	t, err := b.Program.Types.Of(v.exactType())
	return err != nil || t.Kind == repr.Func && b.isConstant(v)
}

func (b *body) instanceFor(c *callee, args []value, isFixed []bool) *instance {
	types := make([]*repr.Type, len(args))
	for i, arg := range args {
		if !isFixed[i] {
			types[i] = b.typeOf(arg)
		}
	}
	return b.instanceOf(c, args, isFixed, types)
}

func (b *body) slotCall(m *sema.Member, args, tables []value) []value {
	if m.Show {
		return b.show(args[0])
	}
	filler, ok := b.static.Slot(tables[0].known, m)
	if !ok {
		b.needsTables("calls the slot " + m.Name + " while its type is being made")
	}
	return b.callFiller(filler, args)
}

func (b *body) callFiller(filler eval.Filler, args []value) []value {
	return b.callInPlace(&callee{
		source: filler.Function, words: []string{filler.Name}, around: map[*sema.Var]value{filler.Self: known(filler.Table)},
	}, args)
}

// callInPlace is callFunction for code that only passes its arguments on. It needs no instance of its own.
func (b *body) callInPlace(c *callee, args []value) []value {
	x := c.source.Body
	if last, ok := x.(*sema.Return); ok {
		x = last.Value
	}
	isExpression := b.depth < maxDepth
	sema.Inspect(x, func(inner sema.Expr) bool {
		_, isReturn := inner.(*sema.Return)
		isExpression = isExpression && !isReturn
		return isExpression
	})
	if !isExpression {
		return b.callFunction(c, args)
	}
	inputs := map[*sema.Var]value{}
	maps.Copy(inputs, c.around)
	for i, formal := range c.source.Formals {
		inputs[formal] = args[i]
	}
	outer, span, start := b.variables, b.Span, len(b.Block)
	b.variables = map[*sema.Var]variable{}
	b.depth++
	defer func() { b.variables, b.depth = outer, b.depth-1 }()
	for v, given := range inputs {
		b.variables[v] = variable{value: given}
		if v.Assigned {
			b.variables[v] = variable{cell: b.declare(v, given)}
		}
	}
	b.lookUpTables(c.source.Formals...)
	values := b.expr(x, true)
	b.Block[start:].Each(func(s *mir.Stmt) { s.Span = span })
	if b.isDead {
		return nil
	}
	return values[:len(c.source.Results)]
}

func (b *body) apply(function value, args []value) []value {
	if function.isKnown() {
		return b.callInPlace(b.closureOf(function.known.Func()), args)
	}
	t := b.typeOf(function)
	operands := append([]mir.Operand{function.operand}, b.operandsOf(t.Params, args)...)
	return dynamics(b.Add(&mir.Stmt{Op: mir.Apply, Args: operands}, t.Results...))
}

func (b *body) closureOf(f *rt.Func) *callee {
	closure, ok := b.static.ClosureOf(f)
	if !ok {
		b.needsTables("uses a null function, or one with state that a constant holds")
	}
	c := &callee{source: closure.Function, words: []string{"function"}, around: map[*sema.Var]value{}}
	for v, captured := range closure.Captures {
		c.around[v] = known(captured)
	}
	return c
}

// knownFunction returns a function value that does what a known one does.
func (b *body) knownFunction(t *repr.Type, f *rt.Func) mir.Operand {
	return b.closure(t, func(args []value) { b.finish(b.callInPlace(b.closureOf(f), args)) })
}

func (b *body) lambda(x *sema.Lambda, typeObject value) []value {
	if x.Names != "" && typeObject.isKnown() && !b.usesVariables(x.Function) {
		return b.evaluate(x, []value{typeObject})
	}
	return []value{dynamic(b.function(b.representation(b.knownType(typeObject)), x.Function))}
}

// usesVariables reports whether a function within the current one captures anything.
func (b *body) usesVariables(f *sema.Function) (found bool) {
	sema.Inspect(f.Body, func(x sema.Expr) bool {
		if read, ok := x.(*sema.VarRef); ok && !slices.Contains(f.Formals, read.Var) {
			_, isOuter := b.variables[read.Var]
			found = found || isOuter
		}
		return !found
	})
	return found
}

// function returns a function value for code that stands within the current function.
func (b *body) function(t *repr.Type, f *sema.Function) mir.Operand {
	return b.closure(t, func(args []value) {
		b.bind(f.Formals, args)
		if !b.isDead {
			b.expr(f.Body, false)
		}
	})
}

// closure returns a function value whose body is what build adds.
func (b *body) closure(t *repr.Type, build func(args []value)) mir.Operand {
	return b.Lambda(t, func(params []mir.Operand) []mir.Operand {
		outerExit, outerTry, saves := b.exit, b.try, b.saves
		b.try, b.saves = nil, nil
		b.exit = &exit{leave: func(values []value) {
			b.leave(&mir.Stmt{Op: mir.Return, Args: b.operandsOf(t.Results, values[:len(t.Results)])})
		}}
		build(dynamics(params))
		b.exit, b.try, b.saves, b.isDead = outerExit, outerTry, saves, false
		return nil
	})
}

// A madeKey identifies a function that the compiler writes for a type.
type madeKey struct {
	name string
	of   *repr.Type
}

// callMade calls a function that the compiler writes, once for each type. Its results are known beforehand, so it may be recursive.
func (b *body) callMade(key madeKey, args []value, results []*repr.Type, build func(b *body, args []value) []value) []value {
	f := b.made[key]
	if f == nil {
		inst := &instance{Func: &mir.Func{Words: []string{key.name}, Subject: key.of}, returns: true, build: build}
		for _, t := range results {
			inst.results = append(inst.results, result{typ: t})
		}
		for _, arg := range args {
			inst.Params = append(inst.Params, &mir.Value{Type: b.typeOf(arg)})
		}
		f, b.made[key], b.ofFunc[inst.Func] = inst.Func, inst.Func, inst
		b.specialise(inst)
	}
	if err := b.ofFunc[f].err; err != nil {
		panic(stop{err})
	}
	return dynamics(b.Add(&mir.Stmt{Op: mir.Call, Callee: f, Args: b.operands(args)}, results...))
}
