package golden

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"
)

// A feature is something that a mark can count in a specialisation. doc.go describes each.
type feature struct {
	link  string // the word before its name, if it takes one: "of" a procedure, or "named" for a variable
	count func(g *typedGo, f *function, name string) int
}

var features = map[string]feature{
	"allocation":       {"", (*typedGo).allocations},
	"call":             {"of", (*typedGo).calls},
	"function call":    {"", (*typedGo).functionCalls},
	"general call":     {"of", (*typedGo).generalCalls},
	"loop":             {"", (*typedGo).loops},
	"overwrite":        {"", (*typedGo).overwrites},
	"overwriting call": {"of", (*typedGo).overwritingCalls},
	"postponed call":   {"of", (*typedGo).postponedCalls},
	"object":           {"", (*typedGo).objects},
	"operation":        {"named", (*typedGo).operations},
	"reciprocal":       {"", (*typedGo).reciprocals},
	"recursive call":   {"", (*typedGo).recursiveCalls},
	"recycled object":  {"", (*typedGo).recycledObjects},
	"slot":             {"", (*typedGo).slots},
	"table call":       {"", (*typedGo).tableCalls},
	"word":             {"named", (*typedGo).words},
	"word loop":        {"", (*typedGo).wordLoops},
	"word product":     {"", (*typedGo).wordProducts},
}

// nodesOf yields the nodes of one type within root, in the order of the text.
func nodesOf[N ast.Node](root ast.Node) iter.Seq[N] {
	return func(yield func(N) bool) {
		for node := range ast.Preorder(root) {
			if n, ok := node.(N); ok && !yield(n) {
				return
			}
		}
	}
}

func countNodes[N ast.Node](root ast.Node, counts func(N) bool) int {
	return countFunc(slices.Collect(nodesOf[N](root)), counts)
}

func countFunc[T any](list []T, counts func(T) bool) (n int) {
	for _, x := range list {
		if counts(x) {
			n++
		}
	}
	return n
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// isRuntimeType reports whether t is one of the named types of rt, or points to one.
func isRuntimeType(t types.Type, names ...string) bool {
	named, ok := pointee(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == runtimePath && slices.Contains(names, named.Obj().Name())
}

// embeds reports whether t has a type of rt embedded in it, at any depth.
func embeds(t types.Type, name string) bool {
	field, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	return field != nil && isRuntimeType(field.Type(), name)
}

func isWord(t types.Type) bool {
	return t == types.Typ[types.Int64] || t == types.Typ[types.Uint64]
}

// callee returns the function, method, field or variable that a call names, or nil.
func (g *typedGo) callee(call *ast.CallExpr) types.Object {
	switch name := call.Fun.(type) {
	case *ast.Ident:
		return g.info.Uses[name]
	case *ast.SelectorExpr:
		return g.info.Uses[name.Sel]
	}
	return nil
}

func (g *typedGo) allocations(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(x ast.Expr) bool {
		switch x := x.(type) {
		case *ast.UnaryExpr:
			_, isLiteral := x.X.(*ast.CompositeLit)
			return x.Op == token.AND && isLiteral
		case *ast.CallExpr:
			callee := g.callee(x)
			if callee == nil {
				return false
			}
			if callee.Pkg() == nil {
				return slices.Contains([]string{"new", "make", "append"}, callee.Name())
			}
			return callee.Pkg().Path() == runtimePath && slices.Contains([]string{"NewFunc", "NewVector", "Push"}, callee.Name())
		}
		return false
	})
}

// objects counts the places that make an object on the heap.
func (g *typedGo) objects(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(x *ast.UnaryExpr) bool {
		_, isLiteral := x.X.(*ast.CompositeLit)
		return x.Op == token.AND && isLiteral
	})
}

// operations counts the calls of one function or method of the runtime.
func (g *typedGo) operations(f *function, name string) int {
	return countNodes(g.codeOf(f), func(call *ast.CallExpr) bool {
		callee := g.callee(call)
		return callee != nil && callee.Pkg() != nil && callee.Pkg().Path() == runtimePath && callee.Name() == name
	})
}

func (g *typedGo) countCallees(f *function, counts func(*function) bool) int {
	return countFunc(g.mentions(g.codeOf(f)), counts)
}

func (g *typedGo) calls(f *function, proc string) int {
	return g.countCallees(f, func(callee *function) bool { return callee.proc == proc })
}

func (g *typedGo) generalCalls(f *function, proc string) int {
	return g.countCallees(f, func(callee *function) bool { return callee.proc == proc && !callee.fast })
}

func (g *typedGo) overwritingCalls(f *function, proc string) int {
	return g.countCallees(f, func(callee *function) bool {
		return callee.proc == proc && g.overwrites(callee, "")+g.recycledObjects(callee, "") > 0
	})
}

func (g *typedGo) recursiveCalls(f *function, _ string) int {
	return g.countCallees(f, func(callee *function) bool {
		return slices.Contains(g.reach([]*function{callee}, anyFunction), f)
	})
}

func (g *typedGo) postponedCalls(f *function, proc string) int {
	callees := g.mentions(f.Body)
	recursion := slices.Index(callees, f)
	if recursion < 0 {
		return 0
	}
	return countFunc(callees[recursion+1:], func(callee *function) bool { return callee.proc == proc })
}

// overwrites counts the statements that store into an object that is a parameter.
func (g *typedGo) overwrites(f *function, _ string) int {
	isParameter := func(x ast.Expr) bool {
		id, _ := x.(*ast.Ident)
		v, ok := g.info.Uses[id].(*types.Var)
		return ok && v.Kind() == types.ParamVar && pointee(v.Type()) != v.Type() && embeds(v.Type(), "Object")
	}
	return countNodes(g.codeOf(f), func(s *ast.AssignStmt) bool {
		return slices.ContainsFunc(s.Lhs, func(place ast.Expr) bool {
			switch place := place.(type) {
			case *ast.SelectorExpr:
				return isParameter(place.X)
			case *ast.StarExpr:
				return isParameter(place.X)
			}
			return false
		})
	})
}

// recycledObjects counts the calls that hand an object to a method of the optimiser's own.
func (g *typedGo) recycledObjects(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(call *ast.CallExpr) bool {
		keeper := g.byObject[g.callee(call)]
		return keeper != nil && keeper.fast && keeper.proc == "" && keeper.Recv != nil &&
			len(call.Args) == 1 && embeds(g.info.TypeOf(call.Args[0]), "Object")
	})
}

func (g *typedGo) reciprocals(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(x *ast.SelectorExpr) bool {
		selection := g.info.Selections[x]
		return selection != nil && isRuntimeType(selection.Recv(), "Modulus")
	})
}

func (g *typedGo) isSlot(x ast.Expr) bool {
	selector, _ := x.(*ast.SelectorExpr)
	selection := g.info.Selections[selector]
	if selection == nil || selection.Kind() != types.FieldVal {
		return false
	}
	_, isFunc := selection.Type().Underlying().(*types.Signature)
	return isFunc && embeds(selection.Recv(), "Table")
}

func (g *typedGo) tableCalls(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(call *ast.CallExpr) bool { return g.isSlot(call.Fun) })
}

func (g *typedGo) functionCalls(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(call *ast.CallExpr) bool {
		method, ok := call.Fun.(*ast.SelectorExpr)
		return ok && (method.Sel.Name == "Call" || method.Sel.Name == "Apply") && isRuntimeType(g.info.TypeOf(method.X), "Func")
	})
}

// slots counts the statements, anywhere, that fill a slot of a table with a call of f.
func (g *typedGo) slots(f *function, _ string) (n int) {
	for _, file := range g.files {
		n += countNodes(file, func(s *ast.AssignStmt) bool { return g.isSlot(s.Lhs[0]) && slices.Contains(g.mentions(s), f) })
	}
	return n
}

// words is 1 if the source's variable is a machine word throughout f. A word loop may hold it in one
// for a while under the same name, which does not count.
func (g *typedGo) words(f *function, variable string) int {
	var held []types.Type
	for id := range nodesOf[*ast.Ident](f.FuncDecl) {
		if v, ok := g.info.Defs[id].(*types.Var); ok && id.Name == variable {
			held = append(held, v.Type())
		}
	}
	if len(held) > 0 && countFunc(held, isWord) == len(held) {
		return 1
	}
	return 0
}

// wordProducts counts the multiplications of integers that make no test for overflow.
func (g *typedGo) wordProducts(f *function, _ string) int {
	return countNodes(g.codeOf(f), func(x *ast.BinaryExpr) bool {
		return x.Op == token.MUL && g.info.TypeOf(x) == types.Typ[types.Int64]
	})
}

func isLoop(s ast.Stmt) bool {
	switch s.(type) {
	case *ast.ForStmt, *ast.RangeStmt:
		return true
	}
	return false
}

func (g *typedGo) loops(f *function, _ string) int { return countNodes(g.codeOf(f), isLoop) }

func (g *typedGo) wordLoops(f *function, _ string) int { return countNodes(g.codeOf(f), g.isWordLoop) }

// isWordLoop reports whether s is an innermost loop that computes on machine words, and makes no
// call that works on general values as long as it goes round.
func (g *typedGo) isWordLoop(s ast.Stmt) bool {
	if !isLoop(s) || countNodes(s, isLoop) > 1 {
		return false
	}
	hasWords, hasGeneralCalls := false, false
	ast.Inspect(s, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt:
			return node.End() == s.End() || !leavesLoop(node)
		case *ast.CallExpr:
			hasGeneralCalls = hasGeneralCalls || g.isGeneralCall(node)
		case *ast.Ident:
			hasWords = hasWords || isWord(g.info.TypeOf(node))
		}
		return true
	})
	return hasWords && !hasGeneralCalls
}

func leavesLoop(block *ast.BlockStmt) bool {
	if len(block.List) == 0 {
		return false
	}
	switch last := block.List[len(block.List)-1].(type) {
	case *ast.ReturnStmt:
		return true
	case *ast.BranchStmt:
		return last.Tok != token.CONTINUE
	}
	return false
}

// isGeneralCall reports whether a call takes an unbounded integer, a boxed value, a vector or a
// closure, other than to look at the word in an integer. An argument that is made from a word on the
// spot, such as the count of a shift, is as good as the word.
func (g *typedGo) isGeneralCall(call *ast.CallExpr) bool {
	operands := slices.DeleteFunc(slices.Clone(call.Args), func(x ast.Expr) bool {
		made, ok := x.(*ast.CallExpr)
		return ok && g.callee(made) != nil && g.callee(made).Name() == "NewInt"
	})
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok && selector.Sel.Name != "Small" && selector.Sel.Name != "IsSmall" {
		operands = append(operands, selector.X)
	}
	return slices.ContainsFunc(operands, func(x ast.Expr) bool {
		return isRuntimeType(g.info.TypeOf(x), "Int", "Value", "Vector", "Func")
	})
}
