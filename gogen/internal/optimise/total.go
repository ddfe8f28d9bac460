package optimise

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/internal/primitive"
	"github.com/newspeak-go/newspeak/sema"
)

// This file finds the code that can be reordered. A total body has no effects and reads nothing that
// changes, so the order of its parts shows only in which of them first divides by a modulus of 0.

// findTotal finds the bodies that have no effects, read nothing that changes, and can fail only by
// dividing by a parameter of the types that they are given.
func (o *optimiser) findTotal() {
	callers := map[*body][]*body{}
	var partial []*body
	for _, b := range o.bodyList {
		b.total = true
		sema.Inspect(b.function.Body, func(x sema.Expr) bool {
			b.total = b.total && o.isTotal(x)
			return b.total
		})
		if !b.total {
			partial = append(partial, b)
		}
		for _, call := range b.calls {
			callers[o.targets[call]] = append(callers[o.targets[call]], b)
		}
	}
	for i := 0; i < len(partial); i++ {
		for _, caller := range callers[partial[i]] {
			if caller.total {
				caller.total, partial = false, append(partial, caller)
			}
		}
	}
}

// isTotal looks at one node, and takes its parts and the bodies that it calls on trust.
func (o *optimiser) isTotal(x sema.Expr) bool {
	switch x := x.(type) {
	case *sema.Literal, *sema.VarRef, *sema.TypeLit, *sema.TypeOf, *sema.ParentTable, *sema.Save, *sema.Values,
		*sema.Logical, *sema.If, *sema.Block, *sema.Bind, *sema.Loop, *sema.Break, *sema.Return, *IsNull, *OwnTable:
		return true
	case *Reduce:
		return x.fromFormal
	case *sema.Call:
		return o.targets[x] != nil || x.Proc.Total
	case *sema.Intrinsic:
		return primitive.OfOp(x.Op).IsOperator()
	case *sema.FieldRef:
		return !x.Field.Mutable && x.Field.Stored.Missing == nil
	case *sema.ParamRef:
		return !x.Param.Mutable
	case *sema.Assign:
		return !slices.ContainsFunc(x.Places, func(place sema.Expr) bool { return !isVarRef(place) })
	case *sema.TableOf:
		// Another type may have a parameter that is 0 where the caller's have none.
		lit, ok := x.X.(*sema.TypeLit)
		return ok && (!lit.Decl.HasTable() || lit.Decl == x.Decl && o.isOpenType(x.Decl) && !x.Decl.RunsCode() && !hasParams(x.Decl))
	case *sema.New:
		k := o.kinds[x]
		return k != nil && len(k.Decl.Fields) == len(k.Decl.Layout.Fields)
	case *sema.Dist:
		// Making a null runs the code that gives its fields.
		return x.Member == nil && o.hasPlainNull(o.kinds[x], 0)
	}
	return false
}

// hasParams reports whether d or one of its ancestors has an ordinary parameter.
func hasParams(d *sema.Decl) bool {
	lineage := []*sema.Decl{d}
	for i := 0; i < len(lineage); i++ {
		for _, edge := range lineage[i].Parents {
			if !slices.Contains(lineage, edge.Parent) {
				lineage = append(lineage, edge.Parent)
			}
		}
	}
	return slices.ContainsFunc(lineage, func(a *sema.Decl) bool { return len(a.Params) > 0 })
}

// hasPlainNull reports whether the null of k is made without running any of the program's code.
func (o *optimiser) hasPlainNull(k *Known, depth int) bool {
	if k == nil || depth > maxDepth || k.Decl.HasTable() && !o.isOpenType(k.Decl) || k.Decl.GivesNull(-1) {
		return false
	}
	for i, f := range k.Decl.Fields {
		if inner := o.fieldType(k, f); f.Tag == nil && inner != k && !o.hasPlainNull(inner, depth+1) || k.Decl.GivesNull(i) {
			return false
		}
	}
	return true
}

// A line is where an error is reported.
type line struct {
	source *frontend.Source
	number int
}

// failingLines returns the lines on which x, which is part of a total body, may divide by 0.
func (o *optimiser) failingLines(x sema.Expr) map[line]bool {
	lines, seen := map[line]bool{}, map[*body]bool{}
	note := func(span frontend.Span) {
		number, _ := span.Origin().Position()
		lines[line{span.Origin().Source, number}] = true
	}
	var visit func(sema.Expr) bool
	visit = func(x sema.Expr) bool {
		switch x := x.(type) {
		case *Reduce:
			note(x.Span)
		case *sema.Call:
			callee := o.targets[x]
			if callee != nil && o.accessTo(x.Proc.Module) < OpenWithLines {
				note(x.Span) // an error within it is blamed on the call
			}
			if callee != nil && !seen[callee] {
				seen[callee] = true
				sema.Inspect(callee.function.Body, visit)
			}
		}
		return true
	}
	sema.Inspect(x, visit)
	return lines
}

// divides reports whether x, which is part of a total body, may divide by 0.
func (o *optimiser) divides(x sema.Expr, seen map[*body]bool) bool {
	return contains(x, func(x sema.Expr) bool {
		_, isReduce := x.(*Reduce)
		call, _ := x.(*sema.Call)
		callee := o.targets[call]
		if callee == nil || seen[callee] {
			return isReduce
		}
		seen[callee] = true
		return o.divides(callee.function.Body, seen)
	})
}

// isOrderFree reports whether b's steps give the same result and the same error in any order.
func (o *optimiser) isOrderFree(b *body) bool {
	return b.total && (!o.divides(b.function.Body, map[*body]bool{}) || len(o.failingLines(b.function.Body)) == 1)
}

// isInert reports whether x always ends, cannot fail, has no effects and reads nothing that changes.
// It can then trade places with any code at all.
func (o *optimiser) isInert(x sema.Expr) bool {
	return !contains(x, func(x sema.Expr) bool {
		switch x := x.(type) {
		case *sema.Loop, *Reduce:
			return true
		case *sema.Call:
			return !x.Proc.Total
		}
		return !o.isTotal(x)
	})
}
