package sema

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A distinguished object is computed by a procedure that takes the type's table, so that a restriction can
// inherit it. With dist: ((one value 1)), the procedure is (new _self value 1), and a restriction gets an
// object of its own type.

// checkInitials checks the code of each entry of d's dist: clause.
func (tb *tableBuilder) checkInitials(d *Decl) {
	d.filled.initials = map[string]*initial{}
	for _, entry := range d.declared.syntax.dists {
		name := entry.Head()
		switch first := d.filled.initials[name]; {
		case name == "" || len(entry.Items) == 1 || d.broken:
		case first != nil:
			tb.alreadyDefined(entry.Items[0], "the distinguished object "+name, first.form.Span)
		case name == "null" && d.Bases != nil:
			tb.errorf(entry.Span, "only the module of %v can say what its null is", d)
		default:
			d.filled.initials[name] = tb.checkInitial(d, entry)
		}
	}
	tb.checkInitialCycles(d)
}

// checkInitial checks one entry: (name (sameas other)), (name is: value) or (name field value ...).
func (tb *tableBuilder) checkInitial(d *Decl, entry *frontend.Node) *initial {
	init := &initial{owner: d, form: entry}
	name, items := entry.Head(), entry.Items[1:]
	self := d.nominal.SelfType()
	switch {
	case len(items) == 1 && items[0].Head() == "sameas":
		init.whole = tb.initialProc(d, name, entry, solver.Exactly(self), func(b *bodyChecker) Expr {
			if !b.arity(items[0], 1, 1, "(sameas name)") {
				return badExpr(entry.Span)
			}
			return b.distOf(items[0].Items[1], self, nil)
		})
	case len(items) == 2 && items[0].Kind == frontend.Keyword && items[0].Text == "is":
		init.whole = tb.initialProc(d, name, entry, solver.Exactly(self), func(b *bodyChecker) Expr { return b.value(items[1]) })
	case !d.subject().nominal.Represented || !d.subject().HasTable() || d.subject().Tags != nil:
		tb.errorf(entry.Span, "%v has no fields to give values to", d).Help = "give the whole object: (" + name + " is: value)"
		d.broken = true
	case name == "null":
		tb.checkNullFields(d, init)
	default:
		init.whole = tb.initialProc(d, name, entry, solver.Exactly(self), func(b *bodyChecker) Expr {
			typeValue := retype(b.elab.typeObject(entry.Span, self.Exact), b.solver.TypeValue(self))
			form := &frontend.Node{Span: entry.Span, Items: []*frontend.Node{{Kind: frontend.Name, Text: "new"}}}
			v, ok := b.layoutView(form, typeValue, self)
			if !ok {
				return badExpr(entry.Span)
			}
			return b.object(form, typeValue, self, v, nil, items)
		})
	}
	return init
}

func (tb *tableBuilder) inInitialOf(d *Decl, record *uses) *context {
	in := tb.inCode(record)
	in.decl, in.inInitial = d, true
	in.assumeCondition(d)
	return in
}

// initialProc makes the procedure that computes a value of the type want from d's table.
func (tb *tableBuilder) initialProc(d *Decl, name string, n *frontend.Node, want *solver.Spec, value func(*bodyChecker) Expr) *Proc {
	p := &Proc{Header: Header{Name: name, Module: tb.module, Span: n.Span}, Role: Initial, Owner: d}
	p.Qualifiers.Principal = d.Name
	tb.inInitialOf(d, &p.uses).checkCode(func(b *bodyChecker) Expr {
		table := &Var{Name: d.Name, Made: true, Type: d.Self.Type}
		b.addTables(d, table, d.nominal.Self)
		x := value(b)
		if !x.Info().Never {
			x = &Return{never(n.Span), b.elab.require(x, want, "the distinguished object "+strings.Replace(name, "null-", "null's field ", 1))}
		}
		p.Function = &Function{Tables: []*Var{table}, Results: []Type{{b.solver.Instance(want, "")}}, Body: x}
		return nil
	})
	tb.tableUses.procs = append(tb.tableUses.procs, p)
	tb.placeAfter(p, d)
	return p
}

// checkInitialCycles reports distinguished objects that name each other.
func (tb *tableBuilder) checkInitialCycles(d *Decl) {
	state := map[string]progress{}
	var visit func(name string, path []string)
	visit = func(name string, path []string) {
		init := d.filled.initials[name]
		if init == nil || init.whole == nil || state[name] == finished {
			return
		}
		if state[name] == underWay {
			tb.errorf(init.form.Span, "the distinguished object %s is defined in terms of itself: %s",
				name, strings.Join(append(path[slices.Index(path, name):], name), " needs "))
			return
		}
		state[name] = underWay
		for _, next := range slices.Compact(slices.Sorted(slices.Values(init.whole.uses.dists))) {
			visit(next, append(path, name))
		}
		state[name] = finished
	}
	for _, name := range slices.Sorted(maps.Keys(d.filled.initials)) {
		visit(name, nil)
	}
}

// inheritedInitial is an initial, and the way from the type that uses it to the one that gives it.
type inheritedInitial struct {
	*initial
	path []*solver.Edge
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
	if init := d.filled.initials[name]; init != nil || seen[key] {
		return inheritedInitial{initial: init}
	}
	seen[key] = true
	for _, source := range sources {
		above := findInitial(source.edge.Parent, source.member, seen)
		if above.initial != nil && (found.initial == nil || above.owner != found.owner && above.owner.Restricts(found.owner)) {
			found = inheritedInitial{above.initial, append([]*solver.Edge{source.edge.solved}, above.path...)}
		}
	}
	return found
}

// callInitial returns a function of no arguments that calls one of an initial's procedures.
func (tb *tableBuilder) callInitial(d *Decl, p *Proc, path []*solver.Edge) *Function {
	call := &Call{ExprInfo: ExprInfo{Span: p.Span, Types: p.Function.Results}, Proc: p, Tables: []Expr{tb.forTableOf(d).body.elab.followPath(ref(p.Span, d.Self), path)}}
	return &Function{Results: p.Function.Results, Body: &Return{never(p.Span), call}}
}

// fillDist returns the fill for a distinguished object, or nil if nothing gives it a value.
func (tb *tableBuilder) fillDist(d *Decl, m *Member) *Fill {
	init := findInitial(d, m, map[any]bool{})
	if text, ok := builtinDists[d.subject().Builtin][m.Name]; ok && d.filled.initials[m.Name] == nil {
		value := tb.literal(d.Span, d.subject().Builtin, text)
		f := &Function{Results: value.Info().Types, Body: &Return{never(d.Span), value}}
		return &Fill{m, []*Choice{{Function: f}}}
	}
	if init.initial == nil {
		return nil
	}
	if init.whole == nil {
		return &Fill{Member: m}
	}
	renamed := tb.solver.Renamings(solver.View{Root: d.nominal}.Along(init.path...))
	return &Fill{m, []*Choice{{Function: tb.callInitial(d, init.whole, init.path), proc: init.whole, renamed: renamed}}}
}
