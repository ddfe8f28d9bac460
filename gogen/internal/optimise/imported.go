package optimise

import (
	"cmp"
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// This file decides which code of other modules may be inlined or specialised here.
//
// The Go of such code stands in this package, so it can name only what the other package exports. A
// procedure is portable if its module is open and its body mentions no internal type or constant, no
// variable, and no Go function. It may call an internal procedure if that is portable too: the
// procedure then comes along as a specialisation. Given
//
//	(defproc area ((s <shape>)) <integer> (scaled s:side))
//	(defproc scaled ((n <integer>)) <integer> private: true (* n unit))
//
// area is portable unless the constant unit is private.

// Access says how far the module being planned may rely on another. Each value allows what those before it do.
type Access uint8

// The levels of access.
const (
	Unreachable   Access = iota // Go forbids the import
	Closed                      // its exported Go can be used
	Open                        // its code and layouts can be taken in
	OpenWithLines               // and errors name the lines of that code
)

// Bounds on the nodes in a procedure of another module, with all that it calls, that is specialised here.
// They keep a call into a large library from making Go compile that library again after every edit.
const (
	maxProjectSize = 1000 // for the user's own modules, whose lines errors name
	maxLibrarySize = 400
)

// A portability is what one body of another module needs, apart from what it calls.
type portability struct {
	nameable bool
	callees  []*sema.Proc
}

// accessTo asks once about each module.
func (o *optimiser) accessTo(m *sema.Module) Access {
	if m == o.module {
		return OpenWithLines
	}
	if _, asked := o.accesses[m]; !asked {
		o.accesses[m] = o.access(m)
	}
	return o.accesses[m]
}

// canName reports whether this package's Go can refer to a definition.
func (o *optimiser) canName(h *sema.Header) bool {
	return h.Module == o.module || !h.Internal && o.accessTo(h.Module) > Unreachable
}

// isOpenType reports whether d has objects, and specialisations may count on how they are laid out.
func (o *optimiser) isOpenType(d *sema.Decl) bool {
	return d.Layout != nil && o.accessTo(d.Module) >= Open && o.accessTo(d.Layout.Module) >= Open
}

// canRead reports whether p's body may be inlined.
func (o *optimiser) canRead(p *sema.Proc) bool {
	if p.Module == o.module {
		return !o.shapeOf(p.Function).callsGo
	}
	if _, asked := o.portable[p]; !asked {
		o.portable[p] = o.isSmallWith(p, func(callee *sema.Proc) bool { return callee.Internal })
	}
	return o.portable[p]
}

// canSpecialise reports whether a call of p, which can be read, may go to a specialisation. For an internal procedure
// of another module, it must.
func (o *optimiser) canSpecialise(p *sema.Proc) bool {
	if p.Module == o.module || p.Internal {
		return true
	}
	if _, asked := o.specialisable[p]; !asked {
		o.specialisable[p] = o.isSmallWith(p, o.canRead)
	}
	return o.specialisable[p]
}

// isSmallWith reports whether p, and the callees that come along with it, can be written here within the bound.
func (o *optimiser) isSmallWith(p *sema.Proc, comesAlong func(*sema.Proc) bool) bool {
	size, bound, reached := 0, maxLibrarySize, []*sema.Proc{p}
	if o.accessTo(p.Module) == OpenWithLines {
		bound = maxProjectSize
	}
	for i := 0; i < len(reached); i++ {
		needs := o.portabilityOf(reached[i])
		if !needs.nameable {
			return false
		}
		size += o.shapeOf(reached[i].Function).size
		if size > bound {
			return false
		}
		for _, callee := range needs.callees {
			if !slices.Contains(reached, callee) && comesAlong(callee) {
				reached = append(reached, callee)
			}
		}
	}
	return true
}

func (o *optimiser) portabilityOf(p *sema.Proc) *portability {
	if o.portabilities[p] == nil {
		needs := &portability{nameable: o.accessTo(p.Module) >= Open && p.Role == sema.Written && p.CheckBody()}
		o.portabilities[p] = needs
		if needs.nameable {
			(&mentions{o, needs}).function(p.Function)
		}
	}
	return o.portabilities[p]
}

// mentions gathers what one body names.
type mentions struct {
	*optimiser
	*portability
}

func (m *mentions) function(f *sema.Function) {
	m.signature(f)
	m.vars(f.Tables...)
	m.vars(f.Formals...)
	sema.Inspect(f.Body, m.node)
}

func (m *mentions) signature(f *sema.Function) {
	m.types(f.Results...)
	for _, v := range slices.Concat(f.Tables, f.Formals) {
		m.types(v.Type)
	}
}

func (m *mentions) vars(vars ...*sema.Var) {
	for _, v := range vars {
		m.types(v.Type)
		for _, lookup := range v.Companions {
			sema.Inspect(lookup, m.node)
		}
	}
}

func (m *mentions) types(types ...sema.Type) {
	for _, t := range types {
		m.decls(t.Decl(), t.Table())
	}
}

func (m *mentions) decls(decls ...*sema.Decl) {
	for _, d := range decls {
		m.nameable = m.nameable && (d == nil || m.canName(&d.Header) && (d.Layout == nil || m.canName(&d.Layout.Header)))
	}
}

// node notes what x names besides its parts. The owner of a table's member is in the type of that table.
//
//newspeak:walker mentions
func (m *mentions) node(x sema.Expr) bool {
	m.types(x.Info().Types...)
	switch x := x.(type) {
	case *sema.GoCall:
		m.nameable = false
	case *sema.GlobalRef:
		m.nameable = m.nameable && !x.Global.Variable && m.canName(&x.Global.Header)
	case *sema.Call:
		if x.Proc.Primitive == "" {
			m.nameable = m.nameable && m.accessTo(x.Proc.Module) > Unreachable
			m.callees = append(m.callees, x.Proc)
			m.signature(x.Proc.Function)
		}
	case *sema.TypeLit:
		m.decls(x.Decl)
	case *sema.TableOf:
		m.decls(x.Decl)
	case *sema.MakeArt:
		m.decls(x.Decl)
	case *sema.New:
		m.decls(x.Decl)
	case *sema.Case:
		m.decls(x.Of)
	case *sema.FieldRef:
		m.decls(x.Of, x.Field.Stored.Owner)
	case *sema.Bind:
		m.vars(x.Vars...)
	case *sema.Loop:
		if x.Each != nil {
			m.vars(x.Each)
		}
	case *sema.Lambda:
		m.function(x.Function)
	case *sema.Delay:
		m.function(x.Function)
	case *sema.Literal, *sema.VarRef, *sema.ParamRef, *sema.TypeOf, *sema.ParentTable, *sema.Dist, *sema.SlotCall,
		*sema.Apply, *sema.Intrinsic, *sema.Retype, *sema.Save, *sema.Values, *sema.Logical, *sema.If, *sema.Block,
		*sema.Assign, *sema.Break, *sema.Return, *sema.Try, *sema.Parallel:
	}
	return m.nameable
}

// relyOn notes that the body being built holds true only for this version of m.
func (h *host) relyOn(m *sema.Module) {
	if m != h.module && !slices.Contains(h.body.reliesOn, m) {
		h.body.reliesOn = append(h.body.reliesOn, m)
	}
}

// blame moves the inlined code of m to the place of its call, unless errors can name m's own lines.
// The operands of the call are in it too, and stay where they are.
func (h *host) blame(call frontend.Span, m *sema.Module, code sema.Expr) {
	if h.accessTo(m) == OpenWithLines {
		return
	}
	sema.Inspect(code, func(x sema.Expr) bool {
		source := x.Info().Span.Origin().Source
		if slices.ContainsFunc(m.Files, func(f *sema.File) bool { return f.Syntax.Source == source }) {
			x.Info().Span = call
		}
		return true
	})
}

// findReliance lists the modules whose insides the plan depends on. That includes those of bodies
// which were studied and then dropped, since a caller may count on what they return.
func (o *optimiser) findReliance(kept map[*Specialisation]bool) {
	modules, seen := map[*sema.Module]bool{}, map[*body]bool{}
	var visit func(*body)
	visit = func(b *body) {
		if seen[b] {
			return
		}
		seen[b] = true
		for _, m := range b.reliesOn {
			modules[m] = true
		}
		// Ownership, word loops and tests for null all count on how a known type is laid out.
		sema.Inspect(b.function.Body, func(x sema.Expr) bool {
			if k := o.kinds[x]; k != nil && o.isOpenType(k.Decl) {
				modules[k.Decl.Module], modules[k.Decl.Layout.Module] = true, true
			}
			if object, ok := x.(*sema.New); ok && o.isOpenType(object.Decl) {
				modules[object.Decl.Layout.Module] = true
			}
			return true
		})
		for _, call := range b.calls {
			visit(o.targets[call])
		}
	}
	for c := range kept {
		visit(c.body)
	}
	delete(modules, o.module)
	o.plan.ReliesOn = o.withImports(slices.Collect(maps.Keys(modules)))
	slices.SortFunc(o.plan.ReliesOn, func(a, b *sema.Module) int { return cmp.Compare(a.Path, b.Path) })
}

// withImports adds the open modules below the given ones, whose macros and overloads decide what their code means.
func (o *optimiser) withImports(modules []*sema.Module) []*sema.Module {
	for i := 0; i < len(modules); i++ {
		for _, file := range modules[i].Files {
			for _, imported := range file.Imports {
				if !slices.Contains(modules, imported) {
					modules = append(modules, imported)
				}
			}
		}
	}
	return slices.DeleteFunc(modules, func(m *sema.Module) bool { return o.accessTo(m) < Open })
}
