package tidy

import (
	"slices"
	"sort"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Copy propagation removes the variables that only stand for another, as inlining leaves many.
//
// The function's reads and stores are numbered in the order of its text. A copy a := b goes if
// nothing stores into a, and nothing stores into b within the live range of a. That runs from the
// copy to the last read of a, or to the end of any loop that has that read and not the copy.
// It also goes if b is a temporary that is dead after it: the two are then coalesced.
//
//	a := total
//	total = a.Add(item)    →    total = total.Add(item)

// propagateCopies works on the variables of f itself, and not on those of the literals within it.
func propagateCopies(f *ir.Func) {
	s := surveyOf(f)
	distinct := keptDistinct(f, s.copies)
	replaced, dropped := map[*ir.Var]ir.Expr{}, varSet{}
	for _, c := range s.copies {
		copied, source := c.copied, c.source
		if earlier := replaced[source]; earlier != nil {
			source = earlier.(*ir.Var)
		}
		to, from := s.of(copied), s.of(source)
		switch {
		case distinct[copied]:
			continue
		case source.Made && canCoalesce(from, to):
			if !copied.Made {
				source.Name, source.Made = copied.Name, false
			}
			from.stores, source.Changes = append(from.stores, to.stores...), source.Changes || copied.Changes
		case !canStandFor(from, to) || to.captured && source.Changes:
			continue
		}
		from.lastRead, from.captured = max(from.lastRead, to.liveUntil()), from.captured || to.captured
		replaced[copied], dropped[copied] = source, true
	}
	f.Body = ir.Rewrite(f.Body, func(stmt ir.Stmt) []ir.Stmt {
		if define, ok := stmt.(*ir.Define); ok && slices.ContainsFunc(define.Vars, func(v *ir.Var) bool { return dropped[v] }) {
			return defineWithout(define, dropped)
		}
		return []ir.Stmt{stmt}
	})
	ir.Substitute(f, replaced)
}

// canCoalesce reports whether a source is done with once it is copied, and is defined afresh for each copy.
func canCoalesce(source, copied *usage) bool {
	return source.local && source.depth == copied.depth && source.liveUntil() < copied.defined &&
		!source.pinned && !source.captured && !copied.pinned && !copied.captured
}

// canStandFor reports whether a source has the value of its copy wherever that is read.
func canStandFor(source, copied *usage) bool {
	switch {
	case !copied.isConstant() || source.pinned:
		return false
	case copied.captured:
		return source.isConstant()
	}
	next := sort.SearchInts(source.stores, copied.defined)
	return next == len(source.stores) || source.stores[next] > copied.liveUntil()
}

// keptDistinct returns the copies without which both sides of an operator or an assignment could
// read the same. Linters take that for a slip.
func keptDistinct(f *ir.Func, copies []copyOf) map[*ir.Var]bool {
	origins := map[*ir.Var]*ir.Var{}
	origin := func(v *ir.Var) *ir.Var {
		if origins[v] != nil {
			return origins[v]
		}
		return v
	}
	for _, c := range copies {
		origins[c.copied] = origin(c.source)
	}
	distinct := map[*ir.Var]bool{}
	compare := func(x, y ir.Expr) {
		left, right := firstVars(x), firstVars(y)
		if !slices.Equal(left, right) && slices.EqualFunc(left, right, func(a, b *ir.Var) bool { return origin(a) == origin(b) }) {
			for _, v := range slices.Concat(left, right) {
				distinct[v] = true
			}
		}
	}
	ir.Walk(f, func(node any) bool {
		switch n := node.(type) {
		case *ir.Binary:
			if n.Op != "+" && n.Op != "*" {
				compare(n.X, n.Y)
			}
		case *ir.Assign:
			for i, place := range n.Places {
				if _, isVar := place.(*ir.Var); !isVar && len(n.Places) == len(n.Values) {
					compare(place, n.Values[i])
				}
			}
		}
		return true
	})
	return distinct
}

// firstVars returns the variables among the first nodes of x. The bound keeps long chains linear.
func firstVars(x ir.Expr) (vars []*ir.Var) {
	nodes := 0
	ir.Walk(x, func(node any) bool {
		if v, ok := node.(*ir.Var); ok {
			vars = append(vars, v)
		}
		nodes++
		return nodes < maxForwardedNodes
	})
	return vars
}
