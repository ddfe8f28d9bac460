package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// An initial is the code that a dist: entry gives for a distinguished object. Each piece is a
// procedure that takes the type, so that any restriction can call it.
type initial struct {
	owner  *Decl
	form   *frontend.Node
	whole  *Proc
	fields []initialField // for a null that is given field by field
}

type initialField struct {
	index int
	proc  *Proc
}

func (e *env) checkInitials(d *Decl) {
	d.initials = map[string]*initial{}
	for _, entry := range d.syntax.dists {
		name := entry.Head()
		switch first := d.initials[name]; {
		case name == "" || len(entry.Items) == 1 || d.broken:
		case first != nil:
			e.alreadyDefined(entry.Items[0], "the distinguished object "+name, first.form.Span)
		case name == "null" && d.Bases != nil:
			e.errorf(entry.Span, "only the module of %v can say what its null is", d)
		default:
			d.initials[name] = e.checkInitial(d, entry)
		}
	}
	e.checkInitialCycles(d)
}

func (e *env) checkInitial(d *Decl, entry *frontend.Node) *initial {
	init := &initial{owner: d, form: entry}
	name, items := entry.Head(), entry.Items[1:]
	self := d.selfType()
	switch {
	case len(items) == 1 && items[0].Head() == "sameas":
		init.whole = e.initialProc(d, name, entry, exactly(self), func(e *env) Expr {
			if !e.arity(items[0], 1, 1, "(sameas name)") {
				return bad(entry.Span)
			}
			return e.distOf(items[0].Items[1], self, nil)
		})
	case len(items) == 2 && items[0].Kind == frontend.Keyword && items[0].Text == "is":
		init.whole = e.initialProc(d, name, entry, exactly(self), func(e *env) Expr { return e.value(items[1]) })
	case !d.subject().represented || !d.subject().HasTable() || d.subject().Tags != nil:
		e.errorf(entry.Span, "%v has no fields to give values to", d).Help = "give the whole object: (" + name + " is: value)"
		d.broken = true
	case name == "null":
		e.checkNullFields(d, init)
	default:
		init.whole = e.initialProc(d, name, entry, exactly(self), func(e *env) Expr {
			typeValue := retype(e.typeObject(entry.Span, self.exact), e.typeValue(self))
			form := &frontend.Node{Span: entry.Span, Items: []*frontend.Node{{Kind: frontend.Name, Text: "new"}}}
			v, ok := e.layoutView(form, typeValue, self)
			if !ok {
				return bad(entry.Span)
			}
			return e.object(form, typeValue, self, v, nil, items)
		})
	}
	return init
}

func (e *env) checkNullFields(d *Decl, init *initial) {
	in := e.inInitialOf(d, new(uses))
	in.addTables(d, d.Self, d.self)
	items := init.form.Items[1:]
	fields, _, ok := in.silent().fieldValues(d.selfType(), d, d.Fields, items)
	if !ok {
		in.fieldValues(d.selfType(), d, d.Fields, items)
		return
	}
	for i, f := range fields {
		n := items[min(2*i+1, len(items)-1)]
		p := e.initialProc(d, "null-"+f.Name, n, f.spec, func(e *env) Expr { return e.expecting(n, f.spec) })
		init.fields = append(init.fields, initialField{f.Index, p})
	}
}

func (e *env) inInitialOf(d *Decl, record *uses) *env {
	in := e.inFunction(record)
	in.decl, in.inInitial = d, true
	in.assumeCondition(d)
	return in
}

// initialProc makes the procedure that computes a value of the type want from d's table.
func (e *env) initialProc(d *Decl, name string, n *frontend.Node, want *spec, value func(*env) Expr) *Proc {
	p := &Proc{Header: Header{Name: name, Module: e.module, Span: n.Span}, Role: Initial, Owner: d}
	p.Qualifiers.Principal = d.Name
	e.inInitialOf(d, &p.uses).checkTwice(func(e *env) Expr {
		table := &Var{Name: d.Name, Made: true, Type: d.Self.Type}
		e.addTables(d, table, d.self)
		x := value(e)
		if !x.Info().Never {
			x = &Return{never(n.Span), e.require(x, want, "the distinguished object "+strings.Replace(name, "null-", "null's field ", 1))}
		}
		p.Function = &Function{Tables: []*Var{table}, Results: []Type{e.instance(want, "")}, Body: x}
		return nil
	})
	e.tableUses.procs = append(e.tableUses.procs, p)
	e.placeAfter(p, d)
	return p
}

// checkInitialCycles reports distinguished objects that name each other.
func (e *env) checkInitialCycles(d *Decl) {
	state := map[string]progress{}
	var visit func(name string, path []string)
	visit = func(name string, path []string) {
		init := d.initials[name]
		if init == nil || init.whole == nil || state[name] == finished {
			return
		}
		if state[name] == underWay {
			e.errorf(init.form.Span, "the distinguished object %s is defined in terms of itself: %s",
				name, strings.Join(append(path[slices.Index(path, name):], name), " needs "))
			return
		}
		state[name] = underWay
		for _, next := range slices.Compact(slices.Sorted(slices.Values(init.whole.uses.dists))) {
			visit(next, append(path, name))
		}
		state[name] = finished
	}
	for _, name := range slices.Sorted(maps.Keys(d.initials)) {
		visit(name, nil)
	}
}

// inheritedInitial is an initial, and the way from the type that uses it to the one that gives it.
type inheritedInitial struct {
	*initial
	path []*Edge
}

// findInitial returns the code for a distinguished object of d; m is nil for null. Of two that are
// inherited, the one that overrides the other wins, and otherwise the leftmost.
func findInitial(d *Decl, m *Member, seen map[any]bool) (found inheritedInitial) {
	name, key := "null", any(d)
	var sources []memberSource
	if m != nil {
		name, key, sources = m.Name, m, m.sources
	} else {
		for _, edge := range d.Parents {
			sources = append(sources, memberSource{edge: edge})
		}
	}
	if init := d.initials[name]; init != nil || seen[key] {
		return inheritedInitial{initial: init}
	}
	seen[key] = true
	for _, source := range sources {
		above := findInitial(source.edge.Parent, source.member, seen)
		if above.initial != nil && (found.initial == nil || above.owner != found.owner && above.owner.restricts(found.owner)) {
			found = inheritedInitial{above.initial, append([]*Edge{source.edge}, above.path...)}
		}
	}
	return found
}

// callInitial returns a function of no arguments that calls one of an initial's procedures.
func callInitial(d *Decl, p *Proc, path []*Edge) *Function {
	call := &Call{ExprInfo: valued(p.Span, p.Function.Results...), Proc: p, Tables: []Expr{followPath(ref(p.Span, d.Self), path)}}
	return &Function{Results: p.Function.Results, Body: &Return{never(p.Span), call}}
}

func (e *env) fillDist(d *Decl, m *Member) *Fill {
	init := findInitial(d, m, map[any]bool{})
	if text, ok := builtinDists[d.subject().Builtin][m.Name]; ok && d.initials[m.Name] == nil {
		value := e.literal(d.Span, d.subject().Builtin, text)
		f := &Function{Results: value.Info().Types, Body: &Return{never(d.Span), value}}
		return &Fill{m, []*Choice{{Function: f}}}
	}
	if init.initial == nil {
		return nil
	}
	if init.whole == nil {
		return &Fill{Member: m}
	}
	seen := seenThrough(view{root: d}.along(init.path...))
	return &Fill{m, []*Choice{{Function: callInitial(d, init.whole, init.path), proc: init.whole, seen: seen}}}
}

// fillNull says how d's null is made, as far as that differs from its embedded parent's.
func (e *env) fillNull(d *Decl) {
	parent := e.builtin(ObjectType)
	if d.Embedded != nil && d.Embedded.Parent.represented {
		parent = d.Embedded.Parent
	}
	init := findInitial(d, nil, map[any]bool{})
	if init.initial != nil && init.initial != findInitial(parent, nil, map[any]bool{}).initial {
		d.Fills.Null = new(NullFill)
		if init.whole != nil {
			d.Fills.Null.Whole = callInitial(d, init.whole, init.path)
		}
		for _, f := range init.fields {
			d.Fills.Null.Fields = append(d.Fills.Null.Fields, NullField{f.index, callInitial(d, f.proc, init.path)})
		}
	}
	if d.Tags != nil || len(d.Fields) == len(parent.Fields) {
		return
	}
	in := e.inTableOf(d)
	for _, f := range d.Fields {
		var typeObject Expr
		if t := nullType(f.spec); t != nil && !growsWithoutEnd(f) {
			typeObject = in.typeObject(d.Span, t)
		}
		d.Fills.FieldTypes = append(d.Fills.FieldTypes, typeObject)
	}
}
