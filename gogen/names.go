package gogen

import (
	"slices"

	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/sema"
)

// Names tells a tool the Go names that definitions get. It is not safe for concurrent use.
type Names struct{ names *naming.Names }

// NewNames returns Names for any modules.
func NewNames() Names { return Names{naming.New()} }

// TopLevel returns the names that a definition declares in its package. For a type the first is
// its rt.Decl, and for a procedure what Go callers call.
func (n Names) TopLevel(def sema.Definition) (names []string) {
	switch def := def.(type) {
	case *sema.Decl:
		t := n.names.Type(def)
		names = []string{t.Var, t.Table, t.Base, t.Unbox}
	case *sema.Proc:
		names = []string{n.names.Proc(def).Entry, n.names.Proc(def).Func}
	case *sema.Subdomain:
		return n.TopLevel(def.Test)
	case *sema.Global:
		g := n.names.Global(def)
		names = []string{g.Var, g.Cell, g.Getter}
	default:
		names = []string{n.names.Func(def)}
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// A Link is how another package calls a procedure with its tables and arguments: as a function,
// as a method of a variable, or as a method of the input at Receiver.
type Link struct {
	Name, Variable string
	Receiver       *sema.Var
}

// Link returns the way to call p from another package.
func (n Names) Link(p *sema.Proc) Link {
	switch receiver := naming.ReceiverOf(p); {
	case receiver == nil:
		return Link{Name: n.TopLevel(p)[0]}
	case receiver.Type.Table().Module != p.Module:
		return Link{Name: n.names.Proc(p).Link, Variable: naming.Linkage}
	default:
		return Link{Name: n.names.Proc(p).Link, Receiver: receiver}
	}
}

// Param returns the field of its owner's table that holds a parameter.
func (n Names) Param(p *sema.Param) string { return n.names.Type(p.Owner).Params[p.Index] }

// Parent returns the field of the child's table that holds the parent's.
func (n Names) Parent(edge *sema.Edge) string { return n.names.Type(edge.Child).Edges[edge] }

// Member returns the field of its owner's table that holds a member, unless an embedded table does.
func (n Names) Member(m *sema.Member) string { return n.names.Type(m.Owner).Slots[m] }
