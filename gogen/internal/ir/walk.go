package ir

import "slices"

// Walk calls visit for node, an Expr or a Stmt, and if that returns true for each part of it in the
// order of the text. The variables that a node declares are not among its parts, but their types are.
func Walk(node any, visit func(any) bool) {
	if node == nil || !visit(node) {
		return
	}
	exprs := func(list ...Expr) {
		for _, x := range list {
			if x != nil {
				Walk(x, visit)
			}
		}
	}
	switch n := node.(type) {
	case *Select:
		exprs(n.X)
	case *Index:
		exprs(n.X, n.Index)
	case *Call:
		exprs(n.Func)
		exprs(n.Args...)
	case *Unary:
		exprs(n.X)
	case *Binary:
		exprs(n.X, n.Y)
	case *Composite:
		exprs(n.Type)
		exprs(n.Values...)
	case *FuncType:
		exprs(n.Params...)
		exprs(n.Results...)
	case *Func:
		for _, v := range n.Params {
			exprs(v.Type)
		}
		exprs(n.Results...)
		WalkAll(n.Body, visit)
	case *Define:
		exprs(n.Values...)
		if n.Values == nil {
			exprs(n.Vars[0].Type)
		}
	case *Assign:
		exprs(n.Places...)
		exprs(n.Values...)
	case *Do:
		exprs(n.Call)
	case *If:
		if n.Init != nil {
			Walk(n.Init, visit)
		}
		exprs(n.Cond)
		WalkAll(n.Then, visit)
		WalkAll(n.Else, visit)
	case *For:
		if n.Init != nil {
			Walk(n.Init, visit)
		}
		exprs(n.Range, n.Cond)
		if n.Post != nil {
			Walk(n.Post, visit)
		}
		WalkAll(n.Body, visit)
	case *Switch:
		exprs(n.Tag)
		for _, c := range n.Cases {
			exprs(c.Value)
			WalkAll(c.Body, visit)
		}
	case *Return:
		exprs(n.Values...)
	}
}

// WalkAll walks each statement.
func WalkAll(stmts []Stmt, visit func(any) bool) {
	for _, s := range stmts {
		Walk(s, visit)
	}
}

// Blocks returns the lists of statements directly within s.
func Blocks(s Stmt) []*[]Stmt {
	switch s := s.(type) {
	case *If:
		return []*[]Stmt{&s.Then, &s.Else}
	case *For:
		return []*[]Stmt{&s.Body}
	case *Switch:
		var blocks []*[]Stmt
		for _, c := range s.Cases {
			blocks = append(blocks, &c.Body)
		}
		return blocks
	}
	return nil
}

// Rewrite replaces each statement, innermost first, by what replace gives. It does not enter
// function literals.
func Rewrite(stmts []Stmt, replace func(Stmt) []Stmt) (result []Stmt) {
	for _, s := range stmts {
		for _, block := range Blocks(s) {
			*block = Rewrite(*block, replace)
		}
		result = append(result, replace(s)...)
	}
	return result
}

// Contains reports whether match holds of any node within stmts.
func Contains(stmts []Stmt, match func(any) bool) (found bool) {
	WalkAll(stmts, func(node any) bool {
		found = found || match(node)
		return !found
	})
	return found
}

// Branches reports whether stmts hold a continue of loop, or else a break of it.
func Branches(stmts []Stmt, loop *For, continues bool) bool {
	return Contains(stmts, func(node any) bool {
		b, ok := node.(*Branch)
		return ok && b.Loop == loop && b.Continue == continues
	})
}

// Terminates reports whether control cannot come out of the end of stmts, by Go's own rules.
func Terminates(stmts []Stmt) bool {
	if len(stmts) == 0 {
		return false
	}
	switch s := stmts[len(stmts)-1].(type) {
	case *Return, *Branch:
		return true
	case *Do:
		return s.Call.Func == Expr(Panic) && !s.Deferred
	case *If:
		return Terminates(s.Then) && Terminates(s.Else)
	case *For:
		return s.Cond == nil && s.Range == nil && !Branches(s.Body, s, false)
	case *Switch:
		return slices.ContainsFunc(s.Cases, func(c *Case) bool { return c.Value == nil }) &&
			!slices.ContainsFunc(s.Cases, func(c *Case) bool { return !Terminates(c.Body) })
	}
	return false
}

// FreeVars returns the variables that stmts use and do not declare, in order of first use, and
// which of them stmts may assign.
func FreeVars(stmts []Stmt) (free []*Var, assigned map[*Var]bool) {
	known := map[*Var]bool{}
	assigned = map[*Var]bool{}
	WalkAll(stmts, func(node any) bool {
		for _, v := range Declared(node) {
			known[v] = true
		}
		for _, v := range Stores(node) {
			assigned[v] = true
		}
		if v, ok := node.(*Var); ok && !known[v] {
			known[v], free = true, append(free, v)
		}
		return true
	})
	return free, assigned
}

// Declared returns the variables that node itself declares.
func Declared(node any) []*Var {
	switch n := node.(type) {
	case *Define:
		return n.Vars
	case *Func:
		if n.Failure != nil {
			return append(slices.Clip(n.Params), n.Failure)
		}
		return n.Params
	case *For:
		return slices.DeleteFunc([]*Var{n.Each, n.Item}, func(v *Var) bool { return v == nil })
	}
	return nil
}

// Stores returns the variables that node itself assigns, or gives another function the means to.
func Stores(node any) (vars []*Var) {
	switch n := node.(type) {
	case *Assign:
		for _, place := range n.Places {
			if v, ok := place.(*Var); ok {
				vars = append(vars, v)
			}
		}
	case *Unary:
		if v, ok := n.X.(*Var); ok && n.Op == "&" {
			vars = append(vars, v)
		}
	}
	return vars
}

// ReplaceInLiterals makes the function literals within stmts use another variable.
func ReplaceInLiterals(stmts []Stmt, old, with *Var) {
	WalkAll(stmts, func(node any) bool {
		f, ok := node.(*Func)
		if ok {
			Substitute(f, map[*Var]Expr{old: with})
		}
		return !ok
	})
}

// Substitute replaces variables wherever the parts of root read or assign them.
func Substitute(root any, with map[*Var]Expr) {
	Walk(root, func(node any) bool {
		for _, operand := range operandsOf(node) {
			if v, ok := (*operand).(*Var); ok && with[v] != nil {
				*operand = with[v]
			}
		}
		return true
	})
}

// operandsOf returns the places in node that can hold a variable.
func operandsOf(node any) (places []*Expr) {
	each := func(lists ...[]Expr) []*Expr {
		for _, list := range lists {
			for i := range list {
				places = append(places, &list[i])
			}
		}
		return places
	}
	switch n := node.(type) {
	case *Select:
		return []*Expr{&n.X}
	case *Index:
		return []*Expr{&n.X, &n.Index}
	case *Call:
		return append(each(n.Args), &n.Func)
	case *Unary:
		return []*Expr{&n.X}
	case *Binary:
		return []*Expr{&n.X, &n.Y}
	case *Composite:
		return each(n.Values)
	case *Define:
		return each(n.Values)
	case *Assign:
		return each(n.Places, n.Values)
	case *If:
		return []*Expr{&n.Cond}
	case *For:
		return []*Expr{&n.Cond, &n.Range}
	case *Switch:
		for _, c := range n.Cases {
			places = append(places, &c.Value)
		}
		return append(places, &n.Tag)
	case *Return:
		return each(n.Values)
	}
	return nil
}

// Alike reports whether two operands read the same.
func Alike(x, y Expr) bool {
	switch x := x.(type) {
	case *Select:
		y, ok := y.(*Select)
		return ok && x.Name == y.Name && Alike(x.X, y.X)
	case *Index:
		y, ok := y.(*Index)
		return ok && Alike(x.X, y.X) && Alike(x.Index, y.Index)
	case *Call:
		y, ok := y.(*Call)
		return ok && Alike(x.Func, y.Func) && slices.EqualFunc(x.Args, y.Args, Alike)
	case *Unary:
		y, ok := y.(*Unary)
		return ok && x.Op == y.Op && Alike(x.X, y.X)
	case *Binary:
		y, ok := y.(*Binary)
		return ok && x.Op == y.Op && Alike(x.X, y.X) && Alike(x.Y, y.Y)
	}
	return x == y
}
