package ir

import "slices"

// Effects sums up what evaluating some code does and depends on.
type Effects struct {
	Ordered bool // it may fail, leave, or do something that can be seen
	Writes  bool // to anything but its own function's unshared variables
	Reads   bool // of such a thing, other than within a function that it calls
	Assigns []*Var
	Uses    []*Var // that change
}

// None reports whether the code can be dropped, or moved anywhere.
func (e Effects) None() bool { return e.Droppable() && !e.Reads && len(e.Uses) == 0 }

// Droppable reports whether nothing is lost if the code does not run.
func (e Effects) Droppable() bool { return !e.Ordered && !e.Writes && len(e.Assigns) == 0 }

// Add includes the effects of an Expr or a Stmt.
func (e *Effects) Add(node any) { e.add(node, true) }

// EffectsOf returns the effects of an Expr or a Stmt.
func EffectsOf(node any) (e Effects) {
	e.Add(node)
	return e
}

// ExposedEffects returns the reads in x that no call encloses. Go orders calls from left to right,
// but says nothing of when such reads happen.
func ExposedEffects(x Expr) (e Effects) {
	e.add(x, false)
	return e
}

func (e *Effects) add(root any, intoCalls bool) {
	Walk(root, func(node any) bool {
		for _, v := range Stores(node) {
			e.Assigns, e.Writes = append(e.Assigns, v), e.Writes || v.Shared
		}
		switch n := node.(type) {
		case *Func:
			return false
		case *Var:
			if n.Changes {
				e.Uses, e.Reads = append(e.Uses, n), e.Reads || n.Shared
			}
		case Name:
			e.Reads = e.Reads || n.Mutable
		case *Select:
			e.Reads = e.Reads || n.Mutable
		case *Unary:
			if _, isVar := n.X.(*Var); n.Op == "&" && isVar {
				return false
			}
			e.Reads = e.Reads || n.Op == "*"
		case *Call:
			if !intoCalls {
				return false
			}
			e.Ordered, e.Writes = e.Ordered || n.Effect != Pure, e.Writes || n.Effect == Anything
		case *Assign:
			e.Writes = e.Writes || len(Stores(n)) < len(n.Places)
		case *Return, *Branch, *For:
			e.Ordered = true
		}
		return true
	})
}

// Changes reports whether e can change the outcome of the plain reads in other.
func (e Effects) Changes(other Effects) bool {
	return e.Writes && other.Reads || slices.ContainsFunc(e.Assigns, func(v *Var) bool { return slices.Contains(other.Uses, v) })
}

// Conflicts reports whether it matters which of the two runs first.
func (e Effects) Conflicts(other Effects) bool {
	return e.Changes(other) || other.Changes(e) || (e.Ordered || e.Writes) && (other.Ordered || other.Writes) ||
		e.Ordered && len(other.Assigns) > 0 || other.Ordered && len(e.Assigns) > 0
}
