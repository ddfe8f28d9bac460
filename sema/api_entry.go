package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Go callers pass no tables, and Go's types do not say which <Ring> a value is in. So each public procedure
// that needs either gets an entry, which tests its arguments and looks up its tables. For
// (defproc gcd ((a b <Euclidean>)) ...), it checks that b has the type of a, finds that type's table as a
// <Euclidean>, and calls the procedure. Slots, arts and constructors get entries in the same way.

// An entryBuilder makes the functions that hand-written Go calls.
type entryBuilder struct {
	*context
	elab *elaborator
}

func newEntryBuilder(cx *context) *entryBuilder { return &entryBuilder{cx, newElaborator(cx)} }

// makeEntries makes the functions that hand-written Go calls. A command has none.
func (eb *entryBuilder) makeEntries() {
	if eb.module.Main != nil {
		return
	}
	for _, p := range eb.procs {
		if p.Primitive == "" && !p.private && !eb.isDefault(p) {
			eb.makeProcEntry(p)
		}
	}
	for _, s := range eb.subdomains {
		eb.makeProcEntry(s.Test)
	}
	for _, d := range eb.decls {
		if d.Bases != nil || d.private {
			continue
		}
		eb.makeArtEntry(d)
		if d.nominal.Represented && !d.declared.sealed && d.Tags == nil {
			eb.makeNewEntry(d, nil)
		}
		for _, tag := range d.Tags {
			if !d.declared.sealed {
				eb.makeNewEntry(d, tag)
			}
		}
		for _, m := range d.Members {
			if m.Shape != nil && !m.Show && !slices.ContainsFunc(m.sources, func(s memberSource) bool { return s.member.Name == m.Name }) {
				eb.makeSlotEntry(d, m)
			}
		}
	}
}

// isDefault reports whether every call that p accepts goes through a slot instead.
func (eb *entryBuilder) isDefault(p *Proc) bool {
	return p.GoName == "" && len(p.Function.Tables) > 0 && slices.ContainsFunc(eb.overloads().slotCandidates(p.Name, p.sig.FormalTypes()), func(c *candidate) bool {
		return len(c.sig.Formals) == len(p.sig.Formals) && eb.solver.Covers(c.sig, p.sig) && eb.solver.Covers(p.sig, c.sig)
	})
}

func (eb *entryBuilder) makeProcEntry(p *Proc) {
	entry, checks := eb.entry(p.Span, p.sig, func(eb *entryBuilder, sub solver.Substitution, args []Expr) Expr {
		return eb.elab.invoke(p.Span, &candidate{sig: p.sig, proc: p, sub: sub}, args)
	})
	if checks || len(p.Function.Tables) > 0 {
		p.Entry = entry
	}
}

func (eb *entryBuilder) addEntry(d *Decl, role Role, name string, entry *Function) *Proc {
	p := &Proc{Header: Header{Name: name, Module: eb.module, Span: d.Span}, Role: role, Owner: d, Entry: entry}
	eb.placeAfter(p, d)
	return p
}

// makeSlotEntry lets Go call a slot on any object that has it.
func (eb *entryBuilder) makeSlotEntry(d *Decl, m *Member) {
	sig := eb.solver.SubstSignature(eb.solver.Restate(m.sig, m.selector, d.nominal.SelfType()), solver.Substitution{})
	for i, f := range sig.Formals {
		f.Name = solver.FormalName(i)
	}
	entry, _ := eb.entry(d.Span, sig, func(eb *entryBuilder, sub solver.Substitution, args []Expr) Expr {
		return eb.elab.invoke(d.Span, &candidate{sig: sig, member: m, view: solver.View{Root: d.nominal}, sub: sub}, args)
	})
	eb.addEntry(d, SlotEntry, m.Name, entry).Qualifiers = qualifiersOf(sig)
}

// addFormal adds a formal to a signature that the checker makes.
func (eb *entryBuilder) addFormal(sig *solver.Signature, name string, s *solver.Spec, isType bool) *solver.Formal {
	f := &solver.Formal{Name: name, Spec: s, IsType: isType}
	if s.Is == nil {
		f.Root = &solver.Unknown{Name: name, OfValue: !isType, Spec: s}
	}
	eb.solver.SetFormalType(f)
	sig.Formals = append(sig.Formals, f)
	return f
}

// makeArtEntry lets Go make an art of d from a value for each parameter.
func (eb *entryBuilder) makeArtEntry(d *Decl) {
	if len(d.Params) == 0 || !d.nominal.Represented || d.filled.lacking != nil {
		return
	}
	sig := &solver.Signature{Results: []*solver.Spec{solver.BoundSpec(eb.builtin(TypeType).nominal)}}
	whole := &solver.Art{Head: d.nominal, Args: make([]solver.Term, len(d.Params))}
	for i, p := range d.Params {
		whole.Args[i] = eb.addFormal(sig, p.Name, eb.solver.SubstSpec(p.spec, solver.SelfIs(d.nominal, solver.Type{Exact: whole})), p.solved.IsType).Type.Value
	}
	entry, _ := eb.entry(d.Span, sig, func(eb *entryBuilder, sub solver.Substitution, args []Expr) Expr {
		made := &solver.Art{Head: d.nominal}
		for i, f := range sig.Formals {
			made.Args = append(made.Args, typeOfExpr(args[i]).Value)
			if objects := eb.solver.Denoted(typeOfExpr(args[i])); !f.IsType {
				args[i] = eb.elab.require(args[i], eb.solver.SubstSpec(f.Spec, sub), f.Name)
			} else if !eb.elab.hasBuiltinBound(f) {
				args[i] = eb.elab.bounded(d.Span, args[i], declOf(objects.Declared()))
			}
		}
		if d.declared.mutableParams {
			return eb.elab.freshArt(d.Span, made, args)
		}
		return eb.elab.makeArt(d.Span, made, d, args)
	})
	eb.addEntry(d, ArtEntry, d.Name, entry)
}

// makeNewEntry lets Go make an object of d, or of one of its variants, from a value for each field.
func (eb *entryBuilder) makeNewEntry(d *Decl, tag *Tag) {
	// The constructor of the parent with the same fields makes objects of this type as well.
	if !d.nominal.Frozen && slices.ContainsFunc(d.Parents, func(edge *Edge) bool {
		return edge.Parent.nominal.Represented && len(edge.Parent.Fields) == len(d.Fields) && !edge.Parent.private
	}) {
		return
	}
	sig, self := new(solver.Signature), d.nominal.SelfType()
	if !d.nominal.Frozen {
		self = *eb.addFormal(sig, "t", &solver.Spec{Bound: d.nominal}, true).Type.Denotes
	}
	sig.Results = []*solver.Spec{solver.Exactly(self)}
	fields := slices.DeleteFunc(slices.Clone(d.Fields), func(f *Field) bool { return f.Tag != tag })
	for _, f := range fields {
		eb.addFormal(sig, f.Name, eb.types().fieldSpec(self, d, f), false)
	}
	entry, _ := eb.entry(d.Span, sig, func(eb *entryBuilder, sub solver.Substitution, args []Expr) Expr {
		eb.elab.passArguments(sig, sub, args)
		x := &New{ExprInfo: valued(d.Span, eb.solver.Results(sig, sub)...), Decl: d, Tag: tag, Fields: fields, Values: args}
		if d.nominal.Frozen {
			x.Table = eb.elab.table(d.Span, d.nominal.Self, solver.View{Root: d.nominal})
		} else {
			x.Table, x.Values = args[0], args[1:]
		}
		return x
	})
	name := d.Name
	if tag != nil {
		name += "-" + tag.Name
	}
	eb.addEntry(d, NewEntry, name, entry)
}

// entry makes a function that takes what sig does, without tables and on trust. It tests whatever
// Go's types leave open, and then runs what build gives. checks reports whether there is any test.
func (eb *entryBuilder) entry(span frontend.Span, sig *solver.Signature, build func(*entryBuilder, solver.Substitution, []Expr) Expr) (f *Function, checks bool) {
	eb = newEntryBuilder(eb.inCode(nil))
	f, sub := new(Function), solver.Substitution{}
	var args []Expr
	for _, formal := range sig.Formals {
		t := eb.elab.assumedOfGoArgument(formal)
		v := eb.push(&variable{typ: t, v: &Var{Name: formal.Name, Type: Type{t}}})
		f.Formals, args = append(f.Formals, v.v), append(args, ref(span, v.v))
		eb.solver.BindFormal(sub, formal, t)
	}
	var steps []Expr
	for i, formal := range sig.Formals {
		want := eb.solver.SubstSpec(formal.Spec, sub)
		if eb.elab.hasBuiltinBound(formal) {
			steps = append(steps, eb.elab.bounded(span, args[i], declOf(formal.Spec.Declared())))
		}
		if step := eb.entryCheck(formal, args[i], want); step != nil {
			steps = append(steps, step)
		}
		if exact := eb.solver.Constrained(formal, typeOfExpr(args[i])).Exact; want.HasConstraints() {
			eb.solver = eb.solver.Assuming(solver.Fact{Of: exact, Spec: want})
		}
		if want.Is != nil {
			args[i] = retype(args[i], solver.Type{Exact: want.Is, Views: want.Views, Value: typeOfExpr(args[i]).Value})
		}
		checks = checks || want.Subdomains != nil || formal.IsType
	}
	for _, s := range sig.Results {
		f.Results = append(f.Results, Type{eb.solver.Instance(s, "")})
	}
	f.Body = block(span, append(steps, &Return{never(span), build(eb, sub, args)})...)
	return f, checks || len(steps) > 0
}

// entryCheck returns the test that an argument from Go fits, or nil if it needs none.
func (eb *entryBuilder) entryCheck(f *solver.Formal, arg Expr, want *solver.Spec) Expr {
	span, t := arg.Info().Span, typeOfExpr(arg)
	name := eb.literal(span, StringType, f.Name)
	if want.Is != nil {
		if eb.solver.Same(t.Exact, want.Is) {
			return nil
		}
		return &Intrinsic{valued(span), OpExpect, []Expr{name, eb.elab.typeObject(span, t.Exact), eb.elab.typeObject(span, want.Is)}}
	}
	t = eb.solver.Constrained(f, t)
	test, _ := eb.elab.typeTest(span, t, want)
	if test == nil {
		return nil
	}
	message := []Expr{name, eb.literal(span, StringType, "has type"), eb.elab.typeObject(span, t.Exact), eb.literal(span, StringType, "and does not fit "+solver.DescribeSpec(want))}
	return &If{valued(span), eb.elab.not(test), &Intrinsic{never(span), OpError, message}, nil}
}
