package optimise

// This file is constant folding. It computes at compile time what inlining and known types have made
// constant, and drops the branches that this decides. With (defconst bits 3), and z in (art <Mod> 7):
//
//	(if (< z::modulus (^ 2 bits)) then (quick z) else (wide z))    →    (quick z)
//
// One walk, from the leaves up, knows the literals, the variables and constants that are bound to
// them, and the value parameters of a type that is made from those. It calls the functions that the
// program would, and leaves a call that fails for the run time to report.
//
// A name stays where nothing folds, for the reader's sake. A divisor is the exception, since Go turns a
// division by a literal into a product.

import (
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A folder folds one body.
type folder struct {
	*host
	bound   map[*sema.Var]sema.Expr       // the value of each variable that keeps it
	globals map[*sema.Global]foldedGlobal // for all the bodies
}

// A foldedGlobal is the value of a constant, or nil, and the modules that this follows from.
type foldedGlobal struct {
	value    any
	reliesOn []*sema.Module
}

func (o *optimiser) foldConstants() {
	globals := map[*sema.Global]foldedGlobal{}
	for _, b := range o.bodyList {
		f := &folder{o.newHost(b), map[*sema.Var]sema.Expr{}, globals}
		f.inspectBody(f.noteBinding)
		f.rewrite(&b.function.Body)
		f.relist()
	}
}

func (f *folder) noteBinding(x sema.Expr) {
	if bind, ok := x.(*sema.Bind); ok && len(bind.Vars) == 1 && keepsValue(bind.Vars[0]) {
		f.bound[bind.Vars[0]] = bind.Value
	}
}

func keepsValue(v *sema.Var) bool { return !v.Assigned && !v.Stepped }

func (f *folder) rewrite(slot *sema.Expr) {
	x := *slot
	for _, part := range slotsWithin(x) {
		f.rewrite(part)
	}
	switch x := x.(type) {
	case *sema.Bind:
		f.noteBinding(x)
	case *sema.Loop:
		f.recount(x)
	case *sema.If:
		if outcome, ok := f.valueOf(x.Cond).(bool); ok {
			*slot = f.branch(x, outcome)
		}
	case *sema.Logical:
		*slot = f.logical(x)
	case *sema.TypeOf, *sema.ParamRef:
		*slot = f.namedType(f.literalFor(x))
	case *sema.Call:
		if op := PrimitiveOf(x); op == primitive.IntMod || op == primitive.IntQuo || op == primitive.IntRem {
			x.Args[1] = f.literalFor(x.Args[1])
		}
		*slot = f.literalFor(f.gathered(x))
	case *sema.Intrinsic, *Reduce:
		*slot = f.literalFor(x)
	}
}

// literalFor returns a literal with the value of x, or x itself if that is not known or is no machine word.
func (f *folder) literalFor(x sema.Expr) sema.Expr {
	switch value := f.valueOf(x).(type) {
	case bool:
		return f.literal(x.Info().Span, sema.BooleanType, strconv.FormatBool(value))
	case rt.Int:
		if value.IsSmall() {
			return f.literal(x.Info().Span, sema.IntegerType, value.String())
		}
	}
	return x
}

func (o *optimiser) literal(span frontend.Span, builtin sema.Builtin, text string) sema.Expr {
	d := o.module.Builtin(builtin)
	x := &sema.Literal{ExprInfo: valued(span, d.ObjectType()), Text: text}
	o.kinds[x] = o.knownType(d, nil)
	return x
}

// valueOf returns the rt.Int or the bool that x is sure to give, with no effect. Otherwise it returns nil.
// The parts of x have been folded, so it does not look inside them.
func (f *folder) valueOf(x sema.Expr) any { return f.computed(x, f.atomValue) }

// computed is valueOf with a way to find the values of operands.
func (f *folder) computed(x sema.Expr, operand func(sema.Expr) any) any {
	switch x := x.(type) {
	case *sema.Call:
		return applied(PrimitiveOf(x), x.Args, operand)
	case *sema.Intrinsic:
		return applied(primitive.OfOp(x.Op), x.Args, operand)
	case *Reduce:
		if reciprocal, ok := f.bound[x.Modulus.(*sema.VarRef).Var].(*Reciprocal); ok {
			return applied(primitive.IntMod, []sema.Expr{x.X, reciprocal.N}, operand)
		}
	}
	return f.atomValue(x)
}

func applied(op *primitive.Primitive, args []sema.Expr, operand func(sema.Expr) any) any {
	if op == nil || op.Folds == nil {
		return nil
	}
	values := make([]any, len(args))
	for i, arg := range args {
		values[i] = operand(arg)
		if values[i] == nil {
			return nil
		}
	}
	return op.Fold(values...)
}

func (f *folder) atomValue(x sema.Expr) any {
	switch x := x.(type) {
	case *sema.Literal:
		switch x.Types[0].Decl().Builtin {
		case sema.BooleanType:
			return x.Text == "true"
		case sema.IntegerType:
			return rt.MustParseInt(x.Text)
		}
	case *sema.VarRef:
		return f.atomValue(f.bound[x.Var])
	case *sema.GlobalRef:
		return f.globalValue(x.Global)
	case *sema.ParamRef:
		if isAtom(x) {
			return f.sourceValue(f.argumentFor(x.Param, x.Table))
		}
	}
	return nil
}

// sourceValue is valueOf for code that has not been folded.
func (f *folder) sourceValue(x sema.Expr) any {
	if retyped, ok := x.(*sema.Retype); ok {
		return f.sourceValue(retyped.X)
	}
	return f.computed(x, f.sourceValue)
}

func (f *folder) globalValue(g *sema.Global) any {
	if _, seen := f.globals[g]; !seen {
		f.globals[g] = foldedGlobal{} // in case it leads back to itself
		apart := &folder{host: f.newHost(new(body)), globals: f.globals}
		if value := apart.sourceValue(f.definitionOf(g)); value != nil {
			apart.relyOn(g.Module)
			f.globals[g] = foldedGlobal{value, apart.body.reliesOn}
		}
	}
	for _, m := range f.globals[g].reliesOn {
		f.relyOn(m)
	}
	return f.globals[g].value
}

// definitionOf returns the expression that a constant is defined as, or nil if that may not be relied on.
func (f *folder) definitionOf(g *sema.Global) sema.Expr {
	// One that is computed on demand may be asked for too early, which is an error.
	if g.Variable || g.OnDemand || g.Value == nil || f.accessTo(g.Module) < Open {
		return nil
	}
	if ret, ok := g.Value.Body.(*sema.Return); ok {
		return ret.Value
	}
	return nil
}

// argumentFor follows a table, a type or an object back to where its type is made, and returns what
// that gives for p. It returns nil if it loses the way.
func (f *folder) argumentFor(p *sema.Param, x sema.Expr) sema.Expr {
	switch x := x.(type) {
	case *sema.MakeArt:
		if x.Decl == p.Owner {
			return x.Args[p.Index]
		}
	case *sema.VarRef:
		return f.argumentFor(p, f.bound[x.Var])
	case *sema.GlobalRef:
		if argument := f.argumentFor(p, f.definitionOf(x.Global)); argument != nil {
			f.relyOn(x.Global.Module)
			return argument
		}
	case *sema.ParamRef:
		if !x.Param.Mutable {
			return f.argumentFor(p, f.argumentFor(x.Param, x.Table))
		}
	case *sema.Block:
		return f.argumentFor(p, x.Exprs[len(x.Exprs)-1])
	case *sema.ParentTable, *sema.TableOf, *sema.TypeOf, *sema.Retype, *sema.Save, *sema.New, *OwnTable:
		return f.argumentFor(p, sema.Parts(x)[0])
	}
	return nil
}

// namedType returns the name of the type that x looks up, if that is known and has no parameters. Otherwise it returns x.
func (f *folder) namedType(x sema.Expr) sema.Expr {
	var k *Known
	switch x := x.(type) {
	case *sema.TypeOf:
		if isAtom(x.X) {
			k = f.kinds[x.X]
		}
	case *sema.ParamRef:
		if of, ok := x.Table.(*sema.TypeOf); ok && x.Param.Owner.Builtin == sema.VectorType && isAtom(of.X) {
			k = f.paramOf(f.kinds[of.X], x.Param)
		}
	}
	if k == nil || len(k.Params) > 0 || x.Info().Types[0].Table() != nil {
		return x
	}
	return f.typeLit(x.Info().Span, k.Decl)
}

// branch returns the branch of x that runs.
func (f *folder) branch(x *sema.If, outcome bool) sema.Expr {
	taken := x.Then
	if !outcome {
		taken = sequence(x.Span, x.Else)
	}
	isHeldAlike := func(a, b sema.Type) bool { return a.Decl() == b.Decl() && a.Table() == b.Table() }
	if info := taken.Info(); info.Never == x.Never && slices.EqualFunc(info.Types, x.Types, isHeldAlike) {
		return taken
	}
	block := &sema.Block{ExprInfo: x.ExprInfo, Exprs: []sema.Expr{taken}}
	f.kinds[block] = f.kinds[x]
	return block
}

// logical drops the operands that decide nothing, and those after one that decides all.
func (f *folder) logical(x *sema.Logical) sema.Expr {
	if x.Never || slices.ContainsFunc(x.Exprs, func(test sema.Expr) bool { return test.Info().Never }) {
		return x
	}
	var kept []sema.Expr
	for _, test := range x.Exprs {
		outcome, isKnown := f.valueOf(test).(bool)
		if !isKnown || outcome != x.IsAnd {
			kept = append(kept, test)
		}
		if isKnown && outcome != x.IsAnd {
			break
		}
	}
	switch len(kept) {
	case 0:
		return x.Exprs[0]
	case 1:
		return kept[0]
	}
	x.Exprs = kept
	return x
}
