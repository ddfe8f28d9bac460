package optimise

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/sema"
)

// This file is what a pass needs to change a finished tree in place.

// slotsOf returns where x keeps its parts, in the order of evaluation. For the bindings and steps of a
// loop, it gives the slots of their values.
//
//newspeak:walker slots
func slotsOf(x sema.Expr) []*sema.Expr {
	var slots []*sema.Expr
	switch x := x.(type) {
	case *sema.Literal, *sema.VarRef, *sema.GlobalRef, *sema.TypeLit:
	case *sema.FieldRef:
		slots = append(slots, &x.X)
	case *sema.ParamRef:
		slots = append(slots, &x.Table)
	case *sema.TypeOf:
		slots = append(slots, &x.X)
	case *sema.TableOf:
		slots = append(slots, &x.X)
	case *sema.ParentTable:
		slots = append(slots, &x.Table)
	case *sema.MakeArt:
		slots = slotsIn(x.Args)
	case *sema.Dist:
		slots = append(slots, &x.Table)
	case *sema.Call:
		slots = append(slotsIn(x.Args), slotsIn(x.Tables)...)
	case *sema.SlotCall:
		slots = append(slotsIn(x.Args), &x.Table)
	case *sema.Apply:
		slots = append(append(slots, &x.Func), slotsIn(x.Args)...)
	case *sema.GoCall:
		slots = slotsIn(x.Args)
	case *sema.Intrinsic:
		slots = slotsIn(x.Args)
	case *sema.New:
		slots = append(append(slots, &x.Table), slotsIn(x.Values)...)
	case *sema.Retype:
		slots = append(slots, &x.X)
	case *sema.Save:
		slots = append(slots, &x.X)
	case *sema.Values:
		slots = slotsIn(x.Exprs)
	case *sema.Logical:
		slots = slotsIn(x.Exprs)
	case *sema.If:
		slots = append(slots, &x.Cond, &x.Then, &x.Else)
	case *sema.Block:
		slots = slotsIn(x.Exprs)
	case *sema.Bind:
		slots = append(slots, &x.Value)
	case *sema.Assign:
		slots = append(slotsIn(x.Places), &x.Value)
	case *sema.Loop:
		for _, init := range x.Inits {
			slots = append(slots, &init.Value)
		}
		slots = append(slots, &x.Over, &x.Test, &x.Body)
		for _, step := range x.Steps {
			slots = append(slots, &step.Value)
		}
		slots = append(slots, &x.Result)
	case *sema.Break:
		slots = append(slots, &x.Value)
	case *sema.Return:
		slots = append(slots, &x.Value)
	case *sema.Lambda:
		slots = append(slots, &x.TypeObject)
	case *sema.Delay:
		slots = append(slots, &x.TypeObject)
	case *sema.Case:
		slots = append(append(slots, &x.X), outcomesOf(x)...)
	case *sema.Try:
		slots = append(slots, &x.Body, &x.Handler)
	case *sema.Parallel:
		slots = slotsIn(x.Branches)
	case *OwnTable:
		slots = append(slots, &x.X)
	case *IsNull:
		slots = append(slots, &x.X)
	case *Reciprocal:
		slots = append(slots, &x.Table, &x.N)
	case *Reduce:
		slots = append(slots, &x.X, &x.Modulus)
	case *HasZero:
		slots = append(slots, &x.Table)
	default:
		panic(fmt.Sprintf("optimise: unknown expression %T", x))
	}
	return slices.DeleteFunc(slots, isEmptySlot)
}

// slotsWithin is slotsOf with the code of a function value too.
func slotsWithin(x sema.Expr) []*sema.Expr {
	if f := functionOf(x); f != nil {
		return append(slotsOf(x), &f.Body)
	}
	return slotsOf(x)
}

func isEmptySlot(slot *sema.Expr) bool { return *slot == nil }

func slotsIn(list []sema.Expr) []*sema.Expr {
	slots := make([]*sema.Expr, len(list))
	for i := range list {
		slots[i] = &list[i]
	}
	return slots
}

// outcomesOf returns the slots from which a block or a choice has its values. They are the last of its slots.
func outcomesOf(x sema.Expr) (slots []*sema.Expr) {
	switch x := x.(type) {
	case *sema.Block:
		slots = append(slots, &x.Exprs[len(x.Exprs)-1])
	case *sema.If:
		slots = append(slots, &x.Then, &x.Else)
	case *sema.Case:
		for i := range x.Arms {
			slots = append(slots, &x.Arms[i].Body)
		}
		slots = append(slots, &x.Else)
	}
	return slices.DeleteFunc(slots, isEmptySlot)
}

// functionOf returns the code of a lambda or a delay, or nil.
func functionOf(x sema.Expr) *sema.Function {
	switch x := x.(type) {
	case *sema.Lambda:
		return x.Function
	case *sema.Delay:
		return x.Function
	}
	return nil
}

// declaredBy returns the variables that x itself brings into scope.
func declaredBy(x sema.Expr) []*sema.Var {
	switch x := x.(type) {
	case *sema.Bind:
		return x.Vars
	case *sema.Save:
		return []*sema.Var{x.Var}
	case *sema.Try:
		return []*sema.Var{x.Message}
	case *sema.Loop:
		if x.Each != nil {
			return []*sema.Var{x.Each}
		}
	}
	if f := functionOf(x); f != nil {
		return f.Formals
	}
	return nil
}

// inspectAll is [sema.Inspect] that also enters function values, and the lookups that go with variables.
func inspectAll(x sema.Expr, visit func(sema.Expr)) {
	sema.Inspect(x, func(x sema.Expr) bool {
		visit(x)
		inspectCompanions(declaredBy(x), visit)
		if f := functionOf(x); f != nil {
			inspectAll(f.Body, visit)
		}
		return true
	})
}

func inspectCompanions(vars []*sema.Var, visit func(sema.Expr)) {
	for _, v := range vars {
		for _, lookup := range v.Companions {
			inspectAll(lookup, visit)
		}
	}
}

// isDroppableLookup reports whether x, which is the code for a type or a table, can be left out.
func isDroppableLookup(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Literal, *sema.VarRef, *sema.TypeOf, *sema.ParentTable, *sema.ParamRef, *OwnTable:
	case *sema.TableOf:
		if x.Unsure {
			return false
		}
	case *sema.MakeArt:
		if x.Decl.RunsCode() {
			return false
		}
	case *sema.Intrinsic:
		if x.Op != sema.OpFuncType {
			return false
		}
	default:
		return isAtom(x)
	}
	return !slices.ContainsFunc(sema.Parts(x), func(part sema.Expr) bool { return !isDroppableLookup(part) })
}
