package sema

import "github.com/newspeak-go/newspeak/sema/internal/solver"

// A Type is what the checker knows about a value.
type Type struct{ known solver.Type }

// Decl returns the declared type, or nil for a table.
func (t Type) Decl() *Decl { return declOf(t.known.Declared()) }

// Table returns the type whose table the value is, or nil for an object.
func (t Type) Table() *Decl { return declOf(t.known.Table) }

// The solver has a node of its own for each declaration, parameter, edge and subdomain, which holds
// no syntax and no code. These functions lead back from one to the definition.

func declOf(n *solver.Nominal) *Decl {
	if n == nil {
		return nil
	}
	return n.Origin.(*Decl)
}

func paramOf(p *solver.Param) *Param { return p.Origin.(*Param) }

func edgeOf(edge *solver.Edge) *Edge { return edge.Origin.(*Edge) }

func subdomainOf(s *solver.Subdomain) *Subdomain { return s.Origin.(*Subdomain) }

func declsOf(nominals []*solver.Nominal) []*Decl { return mapped(nominals, declOf) }

func edgesOf(path []*solver.Edge) []*Edge { return mapped(path, edgeOf) }

func treeTypes(types []solver.Type) []Type {
	return mapped(types, func(t solver.Type) Type { return Type{t} })
}

func knownTypes(types []Type) []solver.Type {
	return mapped(types, func(t Type) solver.Type { return t.known })
}

// mapped returns f of each item, or nil if there are none.
func mapped[From, To any](items []From, f func(From) To) []To {
	if items == nil {
		return nil
	}
	result := make([]To, len(items))
	for i, item := range items {
		result[i] = f(item)
	}
	return result
}

// heldBy returns the constant that is known to hold t, or nil.
func heldBy(t solver.Term) (g *Global) {
	switch t := t.(type) {
	case *solver.Art:
		g, _ = t.Holder.(*Global)
	case *solver.Unknown:
		g, _ = t.Holder.(*Global)
	}
	return g
}
