package optimise

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// viewOf returns the view that a rewritten expression is the table for, if it is one and that is known.
func (h *host) viewOf(x sema.Expr) view {
	switch x := x.(type) {
	case *sema.VarRef:
		return h.views[x.Var]
	case *sema.Save:
		return h.views[x.Var]
	case *sema.ParentTable:
		if !slices.Contains(x.Edge.Child.Bases, x.Edge) {
			return h.viewOf(x.Table).along(x.Edge)
		}
	case *OwnTable:
		return view{root: x.Decl}
	case *sema.TableOf, *sema.ParamRef, *sema.MakeArt:
	default:
		return view{}
	}
	if types := x.Info().Types; types[0].Table() != nil {
		return h.defaultView(h.kinds[x], types[0].Table())
	}
	return view{}
}

func (o *optimiser) typeLit(span frontend.Span, d *sema.Decl) sema.Expr {
	return &sema.TypeLit{ExprInfo: valued(span, o.module.Builtin(sema.TypeType).ObjectType()), Decl: d}
}

// constantTable returns the code for a table of a type without parameters.
func (h *host) constantTable(k *Known, v view) func() sema.Expr {
	return func() sema.Expr {
		span := h.body.source.Body.Info().Span
		var table sema.Expr = &sema.TableOf{ExprInfo: valued(span, v.root.TableType()), Decl: v.root, X: h.typeLit(span, k.Decl)}
		for _, edge := range v.path {
			h.kinds[table] = k
			table = sema.Parent(table, edge)
		}
		h.kinds[table] = k
		return table
	}
}

// chain returns the variable that a table is reached from by fields alone, and a key for the way.
func chain(x sema.Expr) (root *sema.Var, key string) {
	switch x := x.(type) {
	case *sema.VarRef:
		if !x.Var.Assigned && !x.Var.Stepped {
			return x.Var, fmt.Sprintf("%p", x.Var)
		}
	case *sema.ParentTable:
		return chain(x.Table) // every view leads to the same parameters and the same own table
	case *sema.ParamRef:
		if root, key := chain(x.Table); root != nil && !x.Param.Mutable && x.Param.Owner.HasTable() {
			return root, fmt.Sprintf("%s %p", key, x.Param)
		}
	}
	return nil, ""
}

// hoist returns a variable that holds x from the time that root is born.
func (h *host) hoist(root *sema.Var, key, name string, x sema.Expr) sema.Expr {
	if h.hoisted[key] == nil {
		v := &sema.Var{Name: name, Type: x.Info().Types[0], Made: true, Captured: root.Captured}
		h.hoisted[key], h.views[v], h.kinds[v], h.formals[v] = v, h.viewOf(x), h.kinds[x], h.formals[root]
		lookup := binding(v, x)
		lookup.Span = h.body.source.Body.Info().Span // x may come from inlined code
		root.Companions = append(root.Companions, lookup)
	}
	return h.read(x.Info().Span, h.hoisted[key])
}

// rootTable returns code for the table of k as root, which is k's own declaration or an extension
// of it, given any table of k. That is a variable, or is reached from one by fields.
func (h *host) rootTable(span frontend.Span, k *Known, root *sema.Decl, table func() sema.Expr) func() sema.Expr {
	if len(k.Params) == 0 {
		return h.constantTable(k, view{root: root})
	}
	return func() sema.Expr {
		from := table()
		for step, ok := from.(*sema.ParentTable); ok; step, ok = from.(*sema.ParentTable) {
			from = step.Table
		}
		if from.Info().Types[0].Table() == root {
			return from
		}
		var x sema.Expr = &OwnTable{valued(span, root.TableType()), from, root}
		if root != k.Decl {
			typeObject := &sema.TypeOf{ExprInfo: valued(span, h.module.Builtin(sema.TypeType).ObjectType()), X: from}
			x = &sema.TableOf{ExprInfo: valued(span, root.TableType()), Decl: root, X: typeObject}
		}
		h.kinds[x] = k
		if anchor, key := chain(from); anchor != nil {
			return h.hoist(anchor, fmt.Sprintf("%s as %p", key, root), root.Name, x)
		}
		return x
	}
}

// reduce returns x modulo n by a reciprocal, if n is a parameter of a type, or else nil.
func (h *host) reduce(call *sema.Call) sema.Expr {
	n, ok := call.Args[1].(*sema.ParamRef)
	if !ok {
		return nil
	}
	anchor, key := chain(n)
	if anchor == nil {
		return nil
	}
	modulus := h.hoist(anchor, key+" reciprocal", "mod-"+n.Param.Name, &Reciprocal{n.ExprInfo, h.repeating(n.Table)(), n})
	h.plan.Storage[modulus.(*sema.VarRef).Var] = Modulus
	// Finding the reciprocal costs about what one division does.
	if h.loopDepth > 0 {
		h.gain()
	}
	return &Reduce{call.ExprInfo, call.Args[0], modulus, h.formals[anchor]}
}

func isVarRef(x sema.Expr) bool {
	_, ok := x.(*sema.VarRef)
	return ok
}

// isPlace reports whether x is a variable that keeps its value, or a field that keeps its value and is always set.
func isPlace(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.VarRef:
		return !x.Var.Assigned
	case *sema.FieldRef:
		return !x.Field.Mutable && x.Field.Stored.Missing == nil && isPlace(x.X)
	}
	return false
}

// isPart reports whether x is a field or a value parameter that keeps its value.
func isPart(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.FieldRef:
		return isPlace(x)
	case *sema.ParamRef:
		return x.Types[0].Table() == nil && isAtom(x)
	}
	return false
}

// isAtom reports whether x can be dropped, repeated, or evaluated later, at next to no cost.
func isAtom(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Literal:
		return len(x.Text) < 18
	case *sema.TypeLit:
		return true
	case *sema.ParentTable:
		return isAtom(x.Table)
	case *sema.ParamRef:
		return !x.Param.Mutable && x.Param.Owner.HasTable() && isAtom(x.Table)
	case *sema.TableOf:
		_, isConstant := x.X.(*sema.TypeLit)
		return isConstant
	}
	return isPlace(x)
}

// repeating returns a way to make new trees like the atom x.
func (h *host) repeating(x sema.Expr) func() sema.Expr {
	return func() (copied sema.Expr) {
		switch x := x.(type) {
		case *sema.Literal:
			copied = new(*x)
		case *sema.TypeLit:
			copied = new(*x)
		case *sema.TableOf:
			copied = new(*x)
		case *sema.VarRef:
			copied = h.read(x.Span, x.Var)
		case *sema.FieldRef:
			copied = &sema.FieldRef{ExprInfo: x.ExprInfo, X: h.repeating(x.X)(), Of: x.Of, Field: x.Field}
		case *sema.ParentTable:
			copied = &sema.ParentTable{ExprInfo: x.ExprInfo, Table: h.repeating(x.Table)(), Edge: x.Edge}
		case *sema.ParamRef:
			copied = &sema.ParamRef{ExprInfo: x.ExprInfo, Table: h.repeating(x.Table)(), Param: x.Param}
		}
		h.kinds[copied] = h.kinds[x]
		return copied
	}
}

// once returns a way to use the value of x any number of times, and the binding that this takes, if any.
func (h *host) once(name string, t sema.Type, x sema.Expr) (use func() sema.Expr, bound sema.Expr) {
	if isAtom(x) {
		return h.repeating(x), nil
	}
	v := &sema.Var{Name: name, Type: t, Made: true}
	h.views[v], h.kinds[v] = h.viewOf(x), h.kinds[x]
	h.noteClosure(v, x)
	return func() sema.Expr { return h.read(x.Info().Span, v) }, binding(v, x)
}
