package sema

// Inspect calls visit for x and, if that returns true, for each expression within it, in the order
// of evaluation. It does not enter the body of a function value.
func Inspect(x Expr, visit func(Expr) bool) {
	if x == nil || !visit(x) {
		return
	}
	for _, part := range Parts(x) {
		Inspect(part, visit)
	}
}

// Parts returns the expressions directly within x, in the order of evaluation. An expression of
// another package says what its parts are with a method of this name.
//
//newspeak:walker parts
func Parts(x Expr) (parts []Expr) {
	each := func(list ...Expr) {
		for _, part := range list {
			if part != nil {
				parts = append(parts, part)
			}
		}
	}
	switch x := x.(type) {
	case interface{ Parts() []Expr }:
		return x.Parts()
	case *Literal, *VarRef, *GlobalRef, *TypeLit:
	case *FieldRef:
		each(x.X)
	case *ParamRef:
		each(x.Table)
	case *TypeOf:
		each(x.X)
	case *TableOf:
		each(x.X)
	case *ParentTable:
		each(x.Table)
	case *MakeArt:
		each(x.Args...)
	case *Dist:
		each(x.Table)
	case *Call:
		each(x.Args...)
		each(x.Tables...)
	case *SlotCall:
		each(x.Args...)
		each(x.Table)
	case *Apply:
		each(x.Func)
		each(x.Args...)
	case *GoCall:
		each(x.Args...)
	case *Intrinsic:
		each(x.Args...)
	case *New:
		each(x.Table)
		each(x.Values...)
	case *Retype:
		each(x.X)
	case *Save:
		each(x.X)
	case *Values:
		each(x.Exprs...)
	case *Logical:
		each(x.Exprs...)
	case *If:
		each(x.Cond, x.Then, x.Else)
	case *Block:
		each(x.Exprs...)
	case *Bind:
		each(x.Value)
	case *Assign:
		each(x.Places...)
		each(x.Value)
	case *Loop:
		for _, init := range x.Inits {
			each(init)
		}
		each(x.Over, x.Test, x.Body)
		for _, step := range x.Steps {
			each(step)
		}
		each(x.Result)
	case *Break:
		each(x.Value)
	case *Return:
		each(x.Value)
	case *Lambda:
		each(x.TypeObject)
	case *Delay:
		each(x.TypeObject)
	case *Case:
		each(x.X)
		for _, arm := range x.Arms {
			each(arm.Body)
		}
		each(x.Else)
	case *Try:
		each(x.Body, x.Handler)
	case *Parallel:
		each(x.Branches...)
	}
	return parts
}
