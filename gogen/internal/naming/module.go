package naming

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// Linkage is the variable whose methods other generated packages call where no table of the
// package can carry them, and LinkageType is its type.
const (
	Linkage     = "Linkage"
	LinkageType = "linkage"
)

// What a package with specialisations declares once: the constant that turns them on, and the type
// that holds dead objects.
const (
	UseCopies = "useCopies"
	Spares    = "spares"
)

// Names holds the Go names of a module and of the modules below it.
type Names struct {
	scopes   map[*sema.Module]scope
	linkages map[*sema.Module]scope
	types    map[*sema.Decl]*Type
	procs    map[*sema.Proc]*Proc
	globals  map[*sema.Global]Global
	others   map[sema.Definition]string

	linkPlaces map[*sema.Module]map[*sema.Field]string

	// reserved and reservedInTables hold the names that [Names.Reserve] has set aside.
	reserved         map[*sema.Module][]string
	reservedInTables []string

	// Errors holds the names given with go: that cannot be had.
	Errors frontend.Diagnostics
}

// A Proc is the Go names of a procedure. Those that it does not need are empty.
type Proc struct {
	Func  string // the code itself
	Entry string // what Go callers call, if that is not Func
	Link  string // the method that other generated packages call
}

// A Global is the Go names of a constant or variable.
type Global struct {
	Var          string
	Cell, Getter string // for one that is initialised on demand
}

// New returns an empty set of names. A module's are worked out when one of them is first asked for.
func New() *Names {
	return &Names{
		scopes: map[*sema.Module]scope{}, linkages: map[*sema.Module]scope{}, types: map[*sema.Decl]*Type{}, procs: map[*sema.Proc]*Proc{},
		globals: map[*sema.Global]Global{}, others: map[sema.Definition]string{}, linkPlaces: map[*sema.Module]map[*sema.Field]string{},
	}
}

// Reserve keeps some names from the top level of a module, and others from every table. It must come before all else.
func (n *Names) Reserve(m *sema.Module, topLevel, inTables []string) {
	n.reserved, n.reservedInTables = map[*sema.Module][]string{m: topLevel}, inTables
}

// Assign names all the definitions of a module, unless that has been done.
func (n *Names) Assign(m *sema.Module) { n.module(m) }

// Type returns the names that belong to a type.
func (n *Names) Type(d *sema.Decl) *Type {
	n.module(d.Module)
	return n.types[d]
}

// Proc returns the names of a procedure.
func (n *Names) Proc(p *sema.Proc) *Proc {
	n.module(p.Module)
	return n.procs[p]
}

// Global returns the names of a constant or variable.
func (n *Names) Global(g *sema.Global) Global {
	n.module(g.Module)
	return n.globals[g]
}

// Func returns the name of the function for a law or a test.
func (n *Names) Func(def sema.Definition) string {
	n.module(def.Head().Module)
	return n.others[def]
}

// Helper takes a name for a function that is lifted out of the one called owner.
func (n *Names) Helper(m *sema.Module, owner, kind string, count int) string {
	name := unexported(owner) + kind
	if count > 1 {
		name += strconv.Itoa(count)
	}
	return n.module(m).claim(name)
}

// Constant takes names for the function that gives a constant type, and for where it keeps it.
func (n *Names) Constant(m *sema.Module, words string) (getter, cell string) {
	getter = n.module(m).claimAll(func(name string) []string { return []string{name, name + "Once"} }, unexported(camel(words)))
	return getter, getter + "Once"
}

// Taken reports whether the module declares the name at its top level.
func (n *Names) Taken(m *sema.Module, name string) bool { return n.module(m)[name] }

func (n *Names) module(m *sema.Module) scope {
	if s, ok := n.scopes[m]; ok {
		return s
	}
	s := newScope(append(types.Universe.Names(), "init", "main", "rt", Linkage, LinkageType, UseCopies, Spares, Fingerprint)...)
	maps.Copy(s, newScope(n.reserved[m]...))
	n.scopes[m] = s
	var defs []sema.Definition
	for _, file := range m.Files {
		defs = append(defs, file.Definitions...)
	}
	// A name that the user chose comes first. Tests come last, so that they never rename the package.
	rank := func(def sema.Definition) int {
		if _, isTest := def.(*sema.Test); isTest {
			return 2
		} else if def.Head().GoName == "" {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(defs, func(a, b sema.Definition) int { return rank(a) - rank(b) })
	for _, def := range defs {
		n.define(s, def)
	}
	for _, def := range defs {
		if d, ok := def.(*sema.Decl); ok {
			n.nameMembers(s, d)
		}
	}
	for _, def := range defs {
		if sub, ok := def.(*sema.Subdomain); ok {
			def = sub.Test
		}
		if p, ok := def.(*sema.Proc); ok && m.Main == nil {
			n.nameLink(p)
		}
	}
	return s
}

func (n *Names) define(s scope, def sema.Definition) {
	switch def := def.(type) {
	case *sema.Decl:
		n.nameType(s, def)
	case *sema.Proc:
		n.nameProc(s, def)
	case *sema.Subdomain:
		n.nameProc(s, def.Test)
	case *sema.Global:
		name := visible(&def.Header, marked(def.Name))
		g := Global{Var: n.claimFor(s, &def.Header, func(name string) []string { return []string{name} }, name, name+"Value")}
		if def.OnDemand {
			g.Cell, g.Getter = s.claim(unexported(g.Var)+"Cell"), s.claim(unexported(g.Var)+"OnDemand")
		}
		n.globals[def] = g
	case *sema.Law:
		n.others[def] = s.claim(unexported(camel(def.Bound.Name) + marked(def.Name) + "Law"))
	case *sema.Test:
		n.others[def] = s.claim("Test" + exported(marked(def.Name)))
	}
}

// visible exports a name unless no other package can need it.
func visible(h *sema.Header, name string) string {
	if h.Internal {
		return unexported(name)
	}
	return exported(name)
}

// claimFor is claimAll that honours go:.
func (n *Names) claimFor(s scope, h *sema.Header, derive func(string) []string, choices ...string) string {
	if h.GoName == "" {
		return s.claimAll(derive, choices...)
	}
	wanted := h.GoName
	if !h.Internal {
		wanted = exported(wanted)
	}
	name := s.claimAll(derive, wanted)
	if name != wanted {
		n.Errors = append(n.Errors, &frontend.Diagnostic{
			Span: h.Span, Message: fmt.Sprintf("%s cannot be named %s in Go: that name is taken", h.Name, wanted),
			Help: "choose another name with go:",
		})
	}
	return name
}

// procChoices returns the names that a procedure would like, each spelling out more.
func (n *Names) procChoices(p *sema.Proc) []string {
	word := func(list ...string) string { return camel(strings.Join(list, "-")) }
	q := p.Qualifiers
	switch p.Role {
	case sema.Membership:
		return []string{"Is" + camel(p.Name), "IsIn" + camel(p.Name)}
	case sema.ArtEntry:
		return []string{n.types[p.Owner].Base + "Of", n.types[p.Owner].Base + "Art"}
	case sema.NewEntry:
		name := "New" + n.types[p.Owner].Base + camel(strings.TrimPrefix(p.Name[len(p.Owner.Name):], "-"))
		return []string{name, name + "Object"}
	case sema.Initial:
		return []string{"Make" + camel(p.Owner.Name) + marked(p.Name)}
	}
	name := marked(p.Name)
	if p.Name == "-" && len(q.All) == 1 {
		name = "Neg"
	}
	qualified := word(q.Principal) + name
	return []string{qualified + word(q.Others...), qualified + word(q.All...), qualified + "Of" + word(q.All...), qualified + "Proc"}
}

func (n *Names) nameProc(s scope, p *sema.Proc) {
	choices := n.procChoices(p)
	hidden := p.Internal || p.Role == sema.Initial || p.Function != nil && ReceiverOf(p) != nil && p.Entry == nil
	for i, choice := range choices {
		choices[i] = exported(choice)
		if hidden {
			choices[i] = unexported(choice)
		}
	}
	names := new(Proc)
	n.procs[p] = names
	one := func(name string) []string { return []string{name} }
	switch {
	case p.Function == nil:
		names.Entry = s.claim(choices...)
	case p.Entry == nil:
		names.Func = n.claimFor(s, &p.Header, one, choices...)
	default:
		names.Entry = n.claimFor(s, &p.Header, one, choices...)
		names.Func = s.claim(unexported(names.Entry), unexported(names.Entry)+"Unchecked")
	}
}

// ReceiverOf returns the first table that a procedure takes, or nil.
func ReceiverOf(p *sema.Proc) *sema.Var {
	for _, v := range slices.Concat(p.Function.Tables, p.Function.Formals) {
		if v.Type.Table() != nil {
			return v
		}
	}
	return nil
}

// nameLink names the way in for other generated packages, where they cannot use what Go callers do.
func (n *Names) nameLink(p *sema.Proc) {
	names := n.procs[p]
	if p.Internal || p.Function == nil || ReceiverOf(p) == nil || p.Role == sema.Initial && p.Owner.Frozen() {
		return
	}
	name := names.Entry
	if name == "" {
		name = exported(n.procChoices(p)[0])
	}
	if d := ReceiverOf(p).Type.Table(); d.Module == p.Module {
		names.Link = n.types[d].table.claim(name)
	} else {
		names.Link = n.linkage(p.Module).claim(name)
	}
}

// linkage returns the names of the methods of a module's Linkage.
func (n *Names) linkage(m *sema.Module) scope {
	if n.linkages[m] == nil {
		n.linkages[m] = scope{}
	}
	return n.linkages[m]
}
