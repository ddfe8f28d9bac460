package sema

import (
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// Formals may mention each other in any order, as in ((c p::r) (p <Poly>)). So all are put in scope
// first, each with a thunk that reads its type, and reading one forces those that it mentions. A formal
// that is met while its thunk runs depends on itself.

// functionSignature reads (fcn (type ...) result). selector is the argument that selects the table
// if this is a functional parameter, or else -1.
func (tr typeReader) functionSignature(n *frontend.Node, selector int) *solver.Signature {
	if len(n.Items) != 3 || n.Items[1].Kind != frontend.List {
		tr.errorf(n.Span, "this fcn is malformed: it is written (fcn (type ...) result)")
		return nil
	}
	return tr.signature(positionalFormals(n.Items[1], selector), n.Items[2])
}

func positionalFormals(list *frontend.Node, selector int) (formals []formalSyntax) {
	for i, typ := range list.Items {
		name := &frontend.Node{Kind: frontend.Integer, Text: strconv.Itoa(i), Span: list.Span}
		formals = append(formals, formalSyntax{name: name, typ: typ, selector: i == selector})
	}
	return formals
}

// signature works out formals that may refer to each other in any order. result may be nil.
func (tr typeReader) signature(formals []formalSyntax, result *frontend.Node) *solver.Signature {
	defer tr.leave(tr.enter())
	sig := new(solver.Signature)
	var pending []*variable
	for _, syntax := range formals {
		f := &solver.Formal{Name: syntax.name.Text, IsType: syntax.isType}
		v := &variable{name: syntax.name}
		v.resolve = func() {
			v.resolve, v.resolving = nil, true
			tr.resolveFormal(f, syntax, v)
			v.resolving = false
		}
		sig.Formals, pending = append(sig.Formals, f), append(pending, v)
		tr.push(v)
	}
	for _, v := range pending {
		if v.resolve != nil {
			v.resolve()
		}
	}
	switch {
	case result == nil:
	case result.Head() == "values":
		for _, item := range result.Items[1:] {
			sig.Results = append(sig.Results, tr.spec(item))
		}
	case result.Kind == frontend.List && result.Head() != "art" && result.Head() != "fcn" && (result.Head() == "" || tr.names().findMacro(result.Items[0]) == nil):
		tr.errorf(result.Span, "expected the type of the result, not %s", explain.Source(result.Span)).
			Help = "the result comes between the formals and the body; write (values) if there is none"
		sig.Results = []*solver.Spec{{}}
	default:
		sig.Results = []*solver.Spec{tr.spec(result)}
	}
	return sig
}

// resolveFormal reads the type of one formal.
func (tr typeReader) resolveFormal(f *solver.Formal, syntax formalSyntax, v *variable) {
	publish := func() {
		if f.Spec.Is == nil && f.Spec.Bound != nil && f.Root == nil {
			f.Root = &solver.Unknown{Name: f.Name, OfValue: !f.IsType, Spec: f.Spec, IsFormal: true}
		}
		tr.solver.SetFormalType(f)
		v.typ, v.resolving = f.Type, false
	}
	switch {
	case syntax.selector:
		f.Spec = solver.BoundSpec(tr.decl.nominal)
		f.Root, _ = tr.decl.nominal.Self.(*solver.Unknown)
	case tr.isPattern(syntax.typ, f.Name):
		// The formal exists before its pattern is read, since the pattern may mention it.
		f.Spec = &solver.Spec{Bound: tr.artTemplate(syntax.typ, true)}
		publish()
		if !tr.artSpec(syntax.typ, f.Spec).Valid() {
			f.Spec, f.Root = &solver.Spec{}, nil
		}
	case f.IsType:
		f.Spec = tr.typeBound(syntax.typ)
	default:
		f.Spec = tr.spec(syntax.typ)
		if syntax.like != nil && f.Spec.Valid() {
			f.Spec.Subdomains = tr.static(syntax.like).Subdomains
		}
	}
	publish()
}
