package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// makeEntries makes the functions that hand-written Go calls. A command has none.
func (e *env) makeEntries() {
	if e.module.Main != nil {
		return
	}
	for _, p := range e.procs {
		if p.Primitive == "" && !p.private && !e.isDefault(p) {
			e.makeProcEntry(p)
		}
	}
	for _, s := range e.subdomains {
		e.makeProcEntry(s.Test)
	}
	for _, d := range e.decls {
		if d.Bases != nil || d.private {
			continue
		}
		e.makeArtEntry(d)
		if d.represented && !d.sealed && d.Tags == nil {
			e.makeNewEntry(d, nil)
		}
		for _, tag := range d.Tags {
			if !d.sealed {
				e.makeNewEntry(d, tag)
			}
		}
		for _, m := range d.Members {
			if m.Shape != nil && !m.Show && !slices.ContainsFunc(m.sources, func(s memberSource) bool { return s.member.Name == m.Name }) {
				e.makeSlotEntry(d, m)
			}
		}
	}
}

// isDefault reports whether every call that p accepts goes through a slot instead.
func (e *env) isDefault(p *Proc) bool {
	return p.GoName == "" && len(p.Function.Tables) > 0 && slices.ContainsFunc(e.slotCandidates(p.Name, p.sig.formalTypes()), func(c *candidate) bool {
		return len(c.sig.formals) == len(p.sig.formals) && e.covers(c.sig, p.sig) && e.covers(p.sig, c.sig)
	})
}

func (e *env) makeProcEntry(p *Proc) {
	entry, checks := e.entry(p.Span, p.sig, func(e *env, sub substitution, args []Expr) Expr {
		return e.invoke(p.Span, &candidate{sig: p.sig, proc: p, sub: sub}, args)
	})
	if checks || len(p.Function.Tables) > 0 {
		p.Entry = entry
	}
}

func (e *env) addEntry(d *Decl, role Role, name string, entry *Function) *Proc {
	p := &Proc{Header: Header{Name: name, Module: e.module, Span: d.Span}, Role: role, Owner: d, Entry: entry}
	e.placeAfter(p, d)
	return p
}

func (e *env) makeSlotEntry(d *Decl, m *Member) {
	sig := e.substSignature(e.restate(m.sig, m.selector, d.selfType()), substitution{})
	for i, f := range sig.formals {
		f.name = formalName(i)
	}
	entry, _ := e.entry(d.Span, sig, func(e *env, sub substitution, args []Expr) Expr {
		return e.invoke(d.Span, &candidate{sig: sig, member: m, view: view{root: d}, sub: sub}, args)
	})
	e.addEntry(d, SlotEntry, m.Name, entry).Qualifiers = qualifiersOf(sig)
}

// addFormal adds a formal to a signature that the checker makes.
func (e *env) addFormal(sig *signature, name string, s *spec, isType bool) *formal {
	f := &formal{name: name, spec: s, isType: isType}
	if s.is == nil {
		f.root = &unknown{name: name, ofValue: !isType, spec: s}
	}
	e.setFormalType(f)
	sig.formals = append(sig.formals, f)
	return f
}

func (e *env) makeArtEntry(d *Decl) {
	if len(d.Params) == 0 || !d.represented || d.lacking != nil {
		return
	}
	sig := &signature{results: []*spec{boundSpec(e.builtin(TypeType))}}
	whole := &art{decl: d, args: make([]term, len(d.Params))}
	for i, p := range d.Params {
		whole.args[i] = e.addFormal(sig, p.Name, e.substSpec(p.spec, selfIs(d, Type{exact: whole})), p.isType).typ.value
	}
	entry, _ := e.entry(d.Span, sig, func(e *env, sub substitution, args []Expr) Expr {
		made := &art{decl: d}
		for i, f := range sig.formals {
			made.args = append(made.args, typeOfExpr(args[i]).value)
			if objects := e.denoted(typeOfExpr(args[i])); !f.isType {
				args[i] = e.require(args[i], e.substSpec(f.spec, sub), f.name)
			} else if !e.hasBuiltinBound(f) {
				args[i] = e.bounded(d.Span, args[i], objects.Decl())
			}
		}
		if d.mutableParams {
			return e.freshArt(d.Span, made, args)
		}
		return e.makeArt(d.Span, made, d, args)
	})
	e.addEntry(d, ArtEntry, d.Name, entry)
}

func (e *env) makeNewEntry(d *Decl, tag *Tag) {
	// The constructor of the parent with the same fields makes objects of this type as well.
	if !d.frozen && slices.ContainsFunc(d.Parents, func(edge *Edge) bool {
		return edge.Parent.represented && len(edge.Parent.Fields) == len(d.Fields) && !edge.Parent.private
	}) {
		return
	}
	sig, self := new(signature), d.selfType()
	if !d.frozen {
		self = *e.addFormal(sig, "t", &spec{bound: d}, true).typ.denotes
	}
	sig.results = []*spec{exactly(self)}
	fields := slices.DeleteFunc(slices.Clone(d.Fields), func(f *Field) bool { return f.Tag != tag })
	for _, f := range fields {
		e.addFormal(sig, f.Name, e.fieldSpec(self, d, f), false)
	}
	entry, _ := e.entry(d.Span, sig, func(e *env, sub substitution, args []Expr) Expr {
		e.passArguments(sig, sub, args)
		x := &New{ExprInfo: valued(d.Span, e.results(sig, sub)...), Decl: d, Tag: tag, Fields: fields, Values: args}
		if d.frozen {
			x.Table = e.table(d.Span, d.self, view{root: d})
		} else {
			x.Table, x.Values = args[0], args[1:]
		}
		return x
	})
	name := d.Name
	if tag != nil {
		name += "-" + tag.Name
	}
	e.addEntry(d, NewEntry, name, entry)
}

// entry makes a function that takes what sig does, without tables and on trust. It tests whatever
// Go's types leave open, and then runs what build gives. checks reports whether there is any test.
func (e *env) entry(span frontend.Span, sig *signature, build func(*env, substitution, []Expr) Expr) (f *Function, checks bool) {
	e = e.inFunction(nil)
	f, sub := new(Function), substitution{}
	var args []Expr
	for _, formal := range sig.formals {
		t := e.untrusted(formal)
		v := e.push(&variable{typ: t, v: &Var{Name: formal.name, Type: t}})
		f.Formals, args = append(f.Formals, v.v), append(args, ref(span, v.v))
		if formal.root != nil {
			sub[formal.root] = t
		}
		if formal.isType && formal.root != nil {
			sub[formal.root] = *t.denotes
		}
		if formal.value != nil && formal.value.typ == nil {
			sub[formal.value] = *t.denotes
		} else if formal.value != nil {
			sub[formal.value] = t
		}
	}
	var steps []Expr
	for i, formal := range sig.formals {
		want := e.substSpec(formal.spec, sub)
		if e.hasBuiltinBound(formal) {
			steps = append(steps, e.bounded(span, args[i], formal.spec.decl()))
		}
		if step := e.entryCheck(formal, args[i], want); step != nil {
			steps = append(steps, step)
		}
		if exact := e.denotedOrOwn(formal, typeOfExpr(args[i])).exact; want.hasDemands() {
			e.facts = append(e.facts, fact{exact, want})
		}
		if want.is != nil {
			args[i] = retype(args[i], Type{exact: want.is, views: want.views, value: typeOfExpr(args[i]).value})
		}
		checks = checks || want.subdomains != nil || formal.isType
	}
	for _, s := range sig.results {
		f.Results = append(f.Results, e.instance(s, ""))
	}
	f.Body = block(span, append(steps, &Return{never(span), build(e, sub, args)})...)
	return f, checks || len(steps) > 0
}

// denotedOrOwn returns the type that f's spec speaks of, for an argument of type t.
func (e *env) denotedOrOwn(f *formal, t Type) Type {
	if f.isType {
		return e.denoted(t)
	}
	return t
}

// untrusted returns what can be taken for granted of an argument from Go. A bound can: either Go's
// type shows it, or looking up its table does, or entry tests it first.
func (e *env) untrusted(f *formal) Type {
	d := f.spec.decl()
	t := e.instance(&spec{bound: d}, f.name)
	if f.isType {
		t.exact.(*unknown).ofValue = false
		t.exact.(*unknown).unchecked = !e.hasBuiltinBound(f)
		return e.typeValue(t)
	}
	if d.frozen && (!d.HasTable() || d.Layout == d) {
		t = e.objectsOf(named{d})
	}
	return e.identified(t, f.name)
}

// hasBuiltinBound reports whether f takes a type within a bound that has no table to look up.
func (e *env) hasBuiltinBound(f *formal) bool {
	d := f.spec.decl()
	return f.isType && !d.HasTable() && d != e.builtin(ObjectType)
}

// entryCheck returns the test that an argument from Go fits, or nil if it needs none.
func (e *env) entryCheck(f *formal, arg Expr, want *spec) Expr {
	span, t := arg.Info().Span, typeOfExpr(arg)
	name := e.literal(span, StringType, f.name)
	if want.is != nil {
		if e.same(t.exact, want.is) {
			return nil
		}
		return &Intrinsic{valued(span), OpExpect, []Expr{name, e.typeObject(span, t.exact), e.typeObject(span, want.is)}}
	}
	t = e.denotedOrOwn(f, t)
	test, _ := e.typeTest(span, t, want)
	if test == nil {
		return nil
	}
	message := []Expr{name, e.literal(span, StringType, "has type"), e.typeObject(span, t.exact), e.literal(span, StringType, "and does not fit "+describeSpec(want))}
	return &If{valued(span), e.not(test), &Intrinsic{never(span), OpError, message}, nil}
}
