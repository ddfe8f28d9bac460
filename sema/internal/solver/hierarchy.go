package solver

import (
	"iter"
	"maps"
	"slices"
)

// The hierarchy is a directed acyclic graph of nominal types, with <object> at the top. An edge leads
// from a type to a parent that it restricts.

// Builtin tells the built-in types apart.
type Builtin uint8

// The built-in types.
const (
	NotBuiltin Builtin = iota
	ObjectType
	TypeType
	BooleanType
	IntegerType
	WordType
	RealType
	StringType
	SymbolType
	VectorType
	LazyType
	FunctionType
	BytesType
	BuiltinCount
)

// A Nominal is a node of the hierarchy: a declared type, or an extension. An extension holds the
// parents that a type has only under a condition, or that another module gives it.
type Nominal struct {
	Name    string
	Builtin Builtin
	Params  []*Param
	Parents []*Edge
	// Extends is set in an extension: the type that gains the parents.
	Extends *Nominal
	// Condition is the text of an extension's condition. It is empty if the extension always applies.
	Condition string
	// Represented is set if the type has a layout, so that it or its arts have objects.
	Represented bool
	// Frozen is set if a value that is declared with the type has exactly that type.
	Frozen bool
	// Self is the exact type of an object, in the type's own clauses.
	Self Term
	// Origin is the caller's declaration. The solver does not look at it.
	Origin any

	ancestors map[*Nominal]bool
	routes    map[*Nominal]routeChoice
}

// A Param is a parameter of a type: a value, or another type.
type Param struct {
	Name    string
	Owner   *Nominal
	Index   int
	IsType  bool
	Mutable bool
	Origin  any
}

// An Edge leads from a type to a parent, or from an extension to what it builds on.
type Edge struct {
	Child, Parent *Nominal
	// Renames gives the child's name for each of the parent's members that it renames.
	Renames map[string]string
	Origin  any
}

// SelfName stands for the exact type of an object in the clauses of its declaration.
const SelfName = "_self"

// AddParam gives the type one more parameter.
func (n *Nominal) AddParam(p *Param) {
	p.Owner, p.Index = n, len(n.Params)
	n.Params = append(n.Params, p)
}

// AddParent adds an edge from n. The parent must have all its own parents already.
func (n *Nominal) AddParent(edge *Edge) {
	edge.Child = n
	n.Parents = append(n.Parents, edge)
	if n.ancestors == nil {
		n.ancestors = map[*Nominal]bool{}
	}
	n.ancestors[edge.Parent] = true
	maps.Copy(n.ancestors, edge.Parent.ancestors)
}

// SetFrozen says whether the type is frozen, and so settles its Self.
func (n *Nominal) SetFrozen(frozen bool) {
	n.Frozen = frozen
	if frozen {
		n.Self = Named{n}
	} else {
		n.Self = &Unknown{Name: SelfName, Spec: &Spec{Bound: n}}
	}
}

// Restricts reports whether a is n or one of its ancestors, leaving extensions aside.
func (n *Nominal) Restricts(a *Nominal) bool {
	return n == a || a.Builtin == ObjectType || n.ancestors[a]
}

// Ancestors yields the proper ancestors of n, in no order.
func (n *Nominal) Ancestors() iter.Seq[*Nominal] { return maps.Keys(n.ancestors) }

// AncestorCount returns how many proper ancestors n has.
func (n *Nominal) AncestorCount() int { return len(n.ancestors) }

// Subject returns the type whose objects and parameters the clauses of n speak of.
func (n *Nominal) Subject() *Nominal {
	if n.Extends != nil {
		return n.Extends
	}
	return n
}

// HasTable reports whether code over the type takes a table. A built-in type needs none.
func (n *Nominal) HasTable() bool { return n.Builtin == NotBuiltin }

// IsDomain reports whether the type has objects as it stands, with no parameter left to give.
func (n *Nominal) IsDomain() bool { return n.Represented && len(n.Params) == 0 }

// SelfType returns the type of an object in the clauses of n.
func (n *Nominal) SelfType() Type {
	if n.Extends != nil {
		return Type{Exact: n.Extends.Self, Views: []View{{Root: n.Extends}, {Root: n}}}
	}
	return Type{Exact: n.Self, Views: []View{{Root: n, Passed: true}}}
}

func (n *Nominal) String() string { return "<" + n.Subject().Name + ">" }

// Linearise returns the given types and their ancestors, each once, depth first and left to right.
// This order breaks ties wherever the language chooses among ancestors.
func Linearise(roots ...*Nominal) (order []*Nominal) {
	seen := map[*Nominal]bool{}
	var visit func(*Nominal)
	visit = func(n *Nominal) {
		if seen[n] {
			return
		}
		seen[n] = true
		order = append(order, n)
		for _, edge := range n.Parents {
			visit(edge.Parent)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}

// LastEdge returns the edge by which the leftmost path from n arrives at its proper ancestor a.
func LastEdge(n, a *Nominal) *Edge {
	for {
		edge := n.Parents[slices.IndexFunc(n.Parents, func(edge *Edge) bool { return edge.Parent.Restricts(a) })]
		if edge.Parent == a {
			return edge
		}
		n = edge.Parent
	}
}
