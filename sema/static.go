package sema

import (
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// static returns the type of a form that a type is made from: a constant, a variable, a type, or a
// chain of fields and parameters. No code is made for it.
func (e *env) static(n *frontend.Node) Type {
	if x := e.literalNode(n); x != nil {
		return typeOfExpr(x)
	}
	switch n.Kind {
	case frontend.Name:
		return e.staticName(n)
	case frontend.TypeName:
		if d := e.findDecl(n); d != nil {
			return e.typeValue(e.objectsOf(named{d}))
		}
		return Type{}
	case frontend.TypeOf:
		operand := n.Items[0]
		t := e.staticOperand(operand)
		if u, ok := t.exact.(*unknown); ok && u.name == "" && operand.Kind == frontend.Field {
			e.errorf(n.Span, "the exact type of %s does not follow from that of %s", operand, operand.Items[0]).
				Help = "the field may hold any " + describeSpec(u.spec) + "; give it the type of a parameter, or _self"
			return Type{}
		}
		return e.typeValue(t)
	case frontend.Field:
		t := e.staticOperand(n.Items[0])
		if d, f := e.findField(n, t); f != nil {
			return e.fieldType(t, d, f)
		}
		return Type{}
	case frontend.Param:
		if objects, p := e.findParam(n, e.staticOperand(n.Items[0])); p != nil {
			return e.staticParam(n, objects.exact, p)
		}
		return Type{}
	}
	if n.Head() == "art" || n.Head() == "fcn" {
		s := e.spec(n)
		if s.is == nil && s.bound != nil && !slices.Contains(s.args, nil) {
			whole := &art{decl: s.bound}
			for _, arg := range s.args {
				whole.args = append(whole.args, arg.is)
			}
			if !slices.Contains(whole.args, nil) {
				return e.typeValue(e.objectsOf(whole))
			}
		}
		if s.is != nil || !s.valid() {
			return e.typeValue(e.instance(s, ""))
		}
	}
	e.errorf(n.Span, "a type written here cannot hold a computed value").
		Help = "give the value a name, with defconst or bind, and use the name"
	return Type{}
}

// staticOperand is static for what stands before a colon or after ~, where a number is the
// position of an argument of a function type.
func (e *env) staticOperand(n *frontend.Node) Type {
	if n.Kind != frontend.Integer {
		return e.static(n)
	}
	if v := e.lookup(n); v != nil {
		return e.read(n, v)
	}
	e.errorf(n.Span, "there is no argument %s here: positions count from 0, inside a fcn type", n.Text)
	return Type{}
}

func (e *env) staticName(n *frontend.Node) Type {
	if v := e.lookup(n); v != nil {
		defer e.noteVariable(n, v) // a formal has its type only once it has been read
		return e.read(n, v)
	}
	if n.Text == selfName && e.decl != nil {
		return e.typeValue(e.decl.selfType())
	}
	if p := e.ownParam(n); p != nil {
		return e.staticParam(n, p.Owner.self, p)
	}
	if g, ok := find(e, n, globalTable); ok {
		return e.globalType(n, g)
	}
	e.reportUnknownName(n)
	return Type{}
}

// ownParam returns the parameter of the type being declared that n names, if any.
func (e *env) ownParam(n *frontend.Node) *Param {
	if e.decl == nil {
		return nil
	}
	return e.decl.subject().paramNamed(n.Text)
}

func (e *env) staticParam(n *frontend.Node, of term, p *Param) Type {
	e.note(n, p)
	switch limit := e.paramLimit; {
	case limit != nil && limit.Owner == p.Owner && p.Index >= limit.Index:
		e.errorf(n.Span, "the type of a parameter can use only the parameters before it, and %s is not before %s", p.Name, limit.Name)
	case p.Mutable:
		e.errorf(n.Span, "no type can depend on %s, which is mutable", p.Name)
	default:
		return e.paramType(of, p)
	}
	return Type{}
}

// isBareSymbol reports whether n stands for a symbol, given what is expected of it.
func (e *env) isBareSymbol(n *frontend.Node, want *spec) bool {
	if n.Kind != frontend.Name || want.is == nil || want.decl() != e.builtin(SymbolType) {
		return false
	}
	_, isGlobal := find(e.silent(), n, globalTable)
	return e.lookup(n) == nil && e.ownParam(n) == nil && !isGlobal
}

// staticArgument is static for the value of a parameter. The result has a value, or is invalid.
func (e *env) staticArgument(n *frontend.Node, p *Param) Type {
	if e.isBareSymbol(n, e.paramSpec(p)) {
		return typeOfExpr(e.literal(n.Span, SymbolType, n.Text))
	}
	t := e.static(n)
	if t.valid() && t.value == nil {
		e.errorf(n.Span, "a type written here cannot depend on %s, which may change", n).
			Help = "use a constant, a parameter, or a variable that is never assigned and holds nothing mutable"
		return Type{}
	}
	return t
}

// findField finds the field that n reads from a value of type t, and the view that has it.
func (e *env) findField(n *frontend.Node, t Type) (*Decl, *Field) {
	if !t.valid() {
		return nil, nil
	}
	e.noteFieldOf(n, t)
	var known []string
	for _, v := range t.views {
		d := v.decl()
		if d.broken && fieldNamed(e.fields(d), n.Text) == nil {
			return nil, nil
		}
		for _, f := range e.fields(d) {
			switch {
			case f.Name != n.Text:
				known = append(known, f.Name)
			case f.Tag != nil:
				e.errorf(n.NameSpan(), "only the variant %s of %v has the field %s", f.Tag.Name, d, f.Name).Help = "take it apart with case"
				return nil, nil
			case e.checkOpen(n, d, f.Owner, "the field "+f.Name):
				return d, f
			default:
				return nil, nil
			}
		}
	}
	diagnostic := e.errorf(n.NameSpan(), "%s has no field %s", e.describeType(t), n.Text)
	if t.Decl().paramNamed(n.Text) != nil {
		diagnostic.Help = n.Text + " is a parameter of the type: write " + n.Items[0].String() + "::" + n.Text
	} else if !suggest(diagnostic, n.Text, known, "%s") && len(known) > 0 {
		diagnostic.Notes = []string{describeFields(t.Decl())}
	}
	return nil, nil
}

// fieldSpec returns what the field f of a value of type t, viewed as d, holds.
func (e *env) fieldSpec(t Type, d *Decl, f *Field) *spec {
	return e.substSpec(f.spec, selfIs(d, t))
}

func (e *env) fieldType(t Type, d *Decl, f *Field) Type {
	return e.refined(e.instance(e.fieldSpec(t, d, f), ""))
}

// findParam finds the parameter that n reads from a value of type t, or from the type that t holds.
func (e *env) findParam(n *frontend.Node, t Type) (Type, *Param) {
	isType := t.denotes != nil
	if isType {
		t = *t.denotes
	}
	if !t.valid() {
		return t, nil
	}
	e.noteParamOf(n, t)
	for _, v := range t.views {
		if p := v.decl().paramNamed(n.Text); p != nil {
			return t, p
		}
	}
	d := t.Decl()
	if d.broken {
		return t, nil
	}
	diagnostic := e.errorf(n.NameSpan(), "%v has no parameter %s", d, n.Text)
	operand := n.Items[0].String()
	for _, a := range e.walk(t) {
		if a.paramNamed(n.Text) != nil && isType {
			diagnostic.Help = n.Text + " is a parameter of " + a.String() + ": read it from an object that is declared as one"
			return t, nil
		} else if a.paramNamed(n.Text) != nil {
			diagnostic.Help = n.Text + " is a parameter of " + a.String() + ": write (widen-view " + operand + " " + a.String() + ")::" + n.Text
			return t, nil
		}
	}
	switch {
	case fieldNamed(e.fields(d), n.Text) != nil:
		diagnostic.Help = n.Text + " is a field: write " + operand + ":" + n.Text
	case len(d.membersNamed[n.Text]) > 0:
		diagnostic.Help = "a functional parameter is called by its name alone, and a distinguished object is read with dist"
	default:
		suggest(diagnostic, n.Text, d.paramNames(), "%s")
	}
	return t, nil
}
