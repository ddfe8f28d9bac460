package sema

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A type may depend on values, but only on those that need no code to name: constants, variables that
// keep their values, and their fields and parameters. This file gives such a form its type and the term
// for its value. So p::r is fine in a signature, and (+ n 1) must be given a name first.

// static returns the type of a form that a type is made from: a constant, a variable, a type, or a
// chain of fields and parameters. No code is made for it.
func (tr typeReader) static(n *frontend.Node) solver.Type {
	if x := tr.literalNode(n); x != nil {
		return typeOfExpr(x)
	}
	switch n.Kind {
	case frontend.Name:
		return tr.staticName(n)
	case frontend.TypeName:
		if d := tr.names().findDecl(n); d != nil {
			return tr.solver.TypeValue(tr.solver.ObjectsOf(solver.Named{Head: d.nominal}))
		}
		return solver.Type{}
	case frontend.TypeOf:
		operand := n.Items[0]
		t := tr.staticOperand(operand)
		if u, ok := t.Exact.(*solver.Unknown); ok && u.Name == "" && operand.Kind == frontend.Field {
			tr.errorf(n.Span, "the exact type of %s does not follow from that of %s", operand, operand.Items[0]).
				Help = "the field may hold any " + solver.DescribeSpec(u.Spec) + "; give it the type of a parameter, or _self"
			return solver.Type{}
		}
		return tr.solver.TypeValue(t)
	case frontend.Field:
		t := tr.staticOperand(n.Items[0])
		if d, f := tr.findField(n, t); f != nil {
			return tr.fieldType(t, d, f)
		}
		return solver.Type{}
	case frontend.Param:
		if objects, p := tr.findParam(n, tr.staticOperand(n.Items[0])); p != nil {
			return tr.staticParam(n, objects.Exact, p)
		}
		return solver.Type{}
	}
	if n.Head() == "art" || n.Head() == "fcn" {
		s := tr.spec(n)
		if s.Is == nil && s.Bound != nil && !slices.Contains(s.Args, nil) {
			whole := &solver.Art{Head: s.Bound}
			for _, arg := range s.Args {
				whole.Args = append(whole.Args, arg.Is)
			}
			if !slices.Contains(whole.Args, nil) {
				return tr.solver.TypeValue(tr.solver.ObjectsOf(whole))
			}
		}
		if s.Is != nil || !s.Valid() {
			return tr.solver.TypeValue(tr.solver.Instance(s, ""))
		}
	}
	tr.errorf(n.Span, "a type written here cannot hold a computed value").
		Help = "give the value a name, with defconst or bind, and use the name"
	return solver.Type{}
}

// staticOperand is static for what stands before a colon or after ~, where a number is the
// position of an argument of a function type.
func (tr typeReader) staticOperand(n *frontend.Node) solver.Type {
	if n.Kind != frontend.Integer {
		return tr.static(n)
	}
	if v := tr.lookup(n); v != nil {
		return tr.read(n, v)
	}
	tr.errorf(n.Span, "there is no argument %s here: positions count from 0, inside a fcn type", n.Text)
	return solver.Type{}
}

func (tr typeReader) staticName(n *frontend.Node) solver.Type {
	if v := tr.lookup(n); v != nil {
		defer tr.noteVariable(n, v) // a formal has its type only once it has been read
		return tr.read(n, v)
	}
	if n.Text == solver.SelfName && tr.decl != nil {
		return tr.solver.TypeValue(tr.decl.nominal.SelfType())
	}
	if p := tr.ownParam(n); p != nil {
		return tr.staticParam(n, p.Owner.nominal.Self, p)
	}
	if g, ok := find(tr.names(), n, globalTable); ok {
		return tr.globalType(n, g)
	}
	if x := tr.names().numeral(n); x != nil {
		return typeOfExpr(x)
	}
	tr.names().reportUnknownName(n)
	return solver.Type{}
}

// staticParam is static for a parameter p of the type of.
func (tr typeReader) staticParam(n *frontend.Node, of solver.Term, p *Param) solver.Type {
	tr.note(n, p)
	switch limit := tr.paramLimit; {
	case limit != nil && limit.Owner == p.Owner && p.Index >= limit.Index:
		tr.errorf(n.Span, "the type of a parameter can use only the parameters before it, and %s is not before %s", p.Name, limit.Name)
	case p.Mutable:
		tr.errorf(n.Span, "no type can depend on %s, which is mutable", p.Name)
	default:
		return tr.solver.ParamType(of, p.solved)
	}
	return solver.Type{}
}

// isBareSymbol reports whether n stands for a symbol, given what is expected of it.
func (tr typeReader) isBareSymbol(n *frontend.Node, want *solver.Spec) bool {
	if n.Kind != frontend.Name || want.Is == nil || want.Declared() != tr.builtin(SymbolType).nominal {
		return false
	}
	_, isGlobal := find(tr.silent().names(), n, globalTable)
	return tr.lookup(n) == nil && tr.ownParam(n) == nil && !isGlobal
}

// staticArgument is static for the value of a parameter. The result has a value, or is invalid.
func (tr typeReader) staticArgument(n *frontend.Node, p *Param) solver.Type {
	if tr.isBareSymbol(n, tr.declarations().paramSpec(p)) {
		return typeOfExpr(tr.literal(n.Span, SymbolType, n.Text))
	}
	t := tr.static(n)
	if t.Valid() && t.Value == nil {
		tr.errorf(n.Span, "a type written here cannot depend on %s, which may change", n).
			Help = "use a constant, a parameter, or a variable that is never assigned and holds nothing mutable"
		return solver.Type{}
	}
	return t
}

// findField finds the field that n reads from a value of type t, and the view that has it.
func (tr typeReader) findField(n *frontend.Node, t solver.Type) (*Decl, *Field) {
	if !t.Valid() {
		return nil, nil
	}
	tr.noteFieldOf(n, t)
	var known []string
	for _, v := range t.Views {
		d := v.Target()
		if declOf(d).broken && fieldNamed(tr.declarations().fields(declOf(d)), n.Text) == nil {
			return nil, nil
		}
		for _, f := range tr.declarations().fields(declOf(d)) {
			switch {
			case f.Name != n.Text:
				known = append(known, f.Name)
			case f.Tag != nil:
				tr.errorf(n.NameSpan(), "only the variant %s of %v has the field %s", f.Tag.Name, d, f.Name).Help = "take it apart with case"
				return nil, nil
			case tr.names().checkOpen(n, declOf(d), f.Owner, "the field "+f.Name):
				return declOf(d), f
			default:
				return nil, nil
			}
		}
	}
	diagnostic := tr.errorf(n.NameSpan(), "%s has no field %s", explain.Type(tr.solver, t), n.Text)
	if declOf(t.Declared()).paramNamed(n.Text) != nil {
		diagnostic.Help = n.Text + " is a parameter of the type: write " + n.Items[0].String() + "::" + n.Text
	} else if !suggest(diagnostic, n.Text, known, "%s") && len(known) > 0 {
		diagnostic.Notes = []string{describeFields(declOf(t.Declared()))}
	}
	return nil, nil
}

// fieldSpec returns what the field f of a value of type t, viewed as d, holds.
func (tr typeReader) fieldSpec(t solver.Type, d *Decl, f *Field) *solver.Spec {
	return tr.solver.SubstSpec(f.spec, solver.SelfIs(d.nominal, t))
}

func (tr typeReader) fieldType(t solver.Type, d *Decl, f *Field) solver.Type {
	return tr.solver.Refined(tr.solver.Instance(tr.fieldSpec(t, d, f), ""))
}

// findParam finds the parameter that n reads from a value of type t, or from the type that t holds.
func (tr typeReader) findParam(n *frontend.Node, t solver.Type) (solver.Type, *Param) {
	isType := t.Denotes != nil
	if isType {
		t = *t.Denotes
	}
	if !t.Valid() {
		return t, nil
	}
	tr.noteParamOf(n, t)
	for _, v := range t.Views {
		if p := declOf(v.Target()).paramNamed(n.Text); p != nil {
			return t, p
		}
	}
	d := t.Declared()
	if declOf(d).broken {
		return t, nil
	}
	diagnostic := tr.errorf(n.NameSpan(), "%v has no parameter %s", d, n.Text)
	operand := n.Items[0].String()
	for _, a := range tr.solver.Ancestry(t) {
		if declOf(a).paramNamed(n.Text) != nil && isType {
			diagnostic.Help = n.Text + " is a parameter of " + a.String() + ": read it from an object that is declared as one"
			return t, nil
		} else if declOf(a).paramNamed(n.Text) != nil {
			diagnostic.Help = n.Text + " is a parameter of " + a.String() + ": write (widen-view " + operand + " " + a.String() + ")::" + n.Text
			return t, nil
		}
	}
	switch {
	case fieldNamed(tr.declarations().fields(declOf(d)), n.Text) != nil:
		diagnostic.Help = n.Text + " is a field: write " + operand + ":" + n.Text
	case len(declOf(d).declared.membersNamed[n.Text]) > 0:
		diagnostic.Help = "a functional parameter is called by its name alone, and a distinguished object is read with dist"
	default:
		suggest(diagnostic, n.Text, declOf(d).paramNames(), "%s")
	}
	return t, nil
}

// globalType returns the type of the constant or variable that n names.
func (tr typeReader) globalType(n *frontend.Node, g *Global) solver.Type {
	tr.note(n, g)
	if g.state == underWay {
		// It goes straight to the module: whichever use is met first, it is the one error.
		tr.diagnostics = append(tr.diagnostics, &frontend.Diagnostic{
			Span: n.Span, Message: "a cycle: the value of " + g.Name + " is needed to compute " + g.Name + " itself",
			Notes: []string{strings.Join(append(tr.computing[slices.Index(tr.computing, g.Name):], g.Name), " uses ")},
		})
		return solver.Type{}
	}
	tr.checkGlobal(g)
	return g.Type.known
}

func (tr typeReader) noteFieldOf(n *frontend.Node, t solver.Type) {
	if tr.config.Index == nil {
		return
	}
	var fields []*Field
	for _, v := range t.Views {
		for _, f := range tr.declarations().fields(declOf(v.Target())) {
			if f.Tag == nil && (f.Name == n.Text || tr.silent().names().checkOpen(n, declOf(v.Target()), f.Owner, "")) {
				fields = append(fields, f)
			}
		}
	}
	noteAmong(tr.context, n, fields)
}

func (tr typeReader) noteParamOf(n *frontend.Node, t solver.Type) {
	if tr.config.Index == nil {
		return
	}
	var params []*Param
	for _, v := range t.Views {
		params = append(params, declOf(v.Target()).Params...)
	}
	noteAmong(tr.context, n, params)
}
