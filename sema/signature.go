package sema

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/frontend"
)

// formalSyntax is one formal as it is written.
type formalSyntax struct {
	name     *frontend.Node
	typ      *frontend.Node
	isType   bool
	like     *frontend.Node // the first of its group, whose subdomain it shares
	selector bool           // it has the exact type of the declaration that the signature stands in
}

// readFormals reads ((x <T>) (a b <U>) (t <= <V>) ...).
func (e *env) readFormals(list *frontend.Node) (formals []formalSyntax, ok bool) {
	if len(list.Items) > 0 && !slices.ContainsFunc(list.Items, func(n *frontend.Node) bool { return n.Kind != frontend.Name }) {
		e.errorf(list.Span, "each formal needs a type").Help = "write ((" + list.Items[0].Text + " <type>) ...)"
		return nil, false
	}
	entries, ok := e.entries(list, "(name <type>)")
	for _, entry := range entries {
		names, typ := entry.Items[:len(entry.Items)-1], entry.Items[len(entry.Items)-1]
		isType := len(names) == 2 && names[1].Is("<=")
		if isType {
			names = names[:1]
		}
		if len(names) == 0 {
			e.errorf(entry.Span, "a formal needs a name and a type, as in (x <integer>)")
			ok = false
		}
		for i, name := range names {
			if !e.newName(name, "a formal") {
				ok = false
			} else if slices.ContainsFunc(formals, func(f formalSyntax) bool { return sameName(f.name, name) }) {
				e.errorf(name.Span, "there are two formals named %s", name.Text)
			}
			formal := formalSyntax{name: name, typ: typ, isType: isType}
			if i > 0 {
				formal.typ, formal.like = &frontend.Node{Kind: frontend.TypeOf, Span: name.Span, Items: names[:1]}, names[0]
			}
			formals = append(formals, formal)
		}
	}
	return formals, ok
}

// functionSignature reads (fcn (type ...) result). selector is the argument that selects the table
// if this is a functional parameter, or else -1.
func (e *env) functionSignature(n *frontend.Node, selector int) *signature {
	if len(n.Items) != 3 || n.Items[1].Kind != frontend.List {
		e.errorf(n.Span, "this fcn is malformed: it is written (fcn (type ...) result)")
		return nil
	}
	return e.signature(positionalFormals(n.Items[1], selector), n.Items[2])
}

func positionalFormals(list *frontend.Node, selector int) (formals []formalSyntax) {
	for i, typ := range list.Items {
		name := &frontend.Node{Kind: frontend.Integer, Text: strconv.Itoa(i), Span: list.Span}
		formals = append(formals, formalSyntax{name: name, typ: typ, selector: i == selector})
	}
	return formals
}

// signature works out formals that may refer to each other in any order. result may be nil.
func (e *env) signature(formals []formalSyntax, result *frontend.Node) *signature {
	defer e.leave(e.enter())
	sig := new(signature)
	var pending []*variable
	for _, syntax := range formals {
		f := &formal{name: syntax.name.Text, isType: syntax.isType}
		v := &variable{name: syntax.name}
		v.resolve = func() {
			v.resolve, v.resolving = nil, true
			e.resolveFormal(f, syntax, v)
			v.resolving = false
		}
		sig.formals, pending = append(sig.formals, f), append(pending, v)
		e.push(v)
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
			sig.results = append(sig.results, e.spec(item))
		}
	case result.Kind == frontend.List && result.Head() != "art" && result.Head() != "fcn" && (result.Head() == "" || e.findMacro(result.Items[0]) == nil):
		e.errorf(result.Span, "expected the type of the result, not %s", sourceText(result.Span)).
			Help = "the result comes between the formals and the body; write (values) if there is none"
		sig.results = []*spec{{}}
	default:
		sig.results = []*spec{e.spec(result)}
	}
	return sig
}

func (e *env) resolveFormal(f *formal, syntax formalSyntax, v *variable) {
	publish := func() {
		if f.spec.is == nil && f.spec.bound != nil && f.root == nil {
			f.root = &unknown{name: f.name, ofValue: !f.isType, spec: f.spec, isFormal: true}
		}
		e.setFormalType(f)
		v.typ, v.resolving = f.typ, false
	}
	switch {
	case syntax.selector:
		f.spec = boundSpec(e.decl)
		f.root, _ = e.decl.self.(*unknown)
	case e.isPattern(syntax.typ, f.name):
		// The formal exists before its pattern is read, since the pattern may mention it.
		f.spec = &spec{bound: e.artTemplate(syntax.typ, true)}
		publish()
		if !e.artSpec(syntax.typ, f.spec).valid() {
			f.spec, f.root = &spec{}, nil
		}
	case f.isType:
		f.spec = e.typeBound(syntax.typ)
	default:
		f.spec = e.spec(syntax.typ)
		if syntax.like != nil && f.spec.valid() {
			f.spec.subdomains = e.static(syntax.like).subdomains
		}
	}
	publish()
}

// signatureOf returns the signature of p, or nil while that is being worked out.
func (e *env) signatureOf(p *Proc) *signature {
	if p.sig != nil || !p.sigState.begin() {
		return p.sig
	}
	defer p.sigState.finish()
	e = e.topLevel()
	formals, ok := e.readFormals(p.formals)
	if !ok {
		e.unusable[p.Name] = true
		p.sig, p.bodyState = &signature{formals: []*formal{{spec: &spec{}}}}, finished
		return p.sig
	}
	p.sig = e.signature(formals, p.result)
	p.Qualifiers = qualifiersOf(p.sig)
	return p.sig
}

// checkOverloads reports procedures that no call could tell apart.
func (e *env) checkOverloads() {
	seen := map[string][]*Proc{}
	for _, p := range e.procs {
		if !p.sig.valid() {
			continue
		}
		key := p.Name
		for _, f := range p.sig.formals {
			key += fmt.Sprintf(" %p", f.spec.decl())
		}
		if i := slices.IndexFunc(seen[key], func(other *Proc) bool {
			return e.covers(other.sig, p.sig) && e.covers(p.sig, other.sig)
		}); i >= 0 {
			e.alreadyDefined(p.Form.Items[1], p.Name+" with these types of arguments", seen[key][i].Span)
			e.module.procs[p.Name] = slices.DeleteFunc(e.module.procs[p.Name], func(other *Proc) bool { return other == p })
			continue
		}
		seen[key] = append(seen[key], p)
	}
}

// qualifiersOf names the types in a signature.
func qualifiersOf(sig *signature) (q Qualifiers) {
	if !sig.valid() {
		return q
	}
	principal := -1
	for i, f := range sig.formals {
		word, builtIn := specWord(f.spec)
		if q.All = append(q.All, word); principal < 0 && !builtIn && !f.spec.tied {
			principal, q.Principal = i, word
		}
	}
	if principal < 0 {
		return q
	}
	chief := sig.formals[principal]
	for i, f := range sig.formals {
		likeChief := i == principal || !chief.isType && f.spec.is != nil && f.spec.is == chief.typ.exact
		if !likeChief || i == principal && len(q.Others) > 0 {
			q.Others = append(q.Others, q.All[i])
		}
	}
	return q
}

// specWord names a spec with words joined by hyphens, and reports whether all its types are built in.
func specWord(s *spec) (word string, builtIn bool) {
	if s.subdomains != nil {
		return s.subdomains[0].Name, false
	}
	args := s.args
	switch t := bare(s.is).(type) {
	case *projection:
		return t.param.Name, true
	case *art:
		if t.global != nil {
			return t.global.Name, false
		}
		s, args = &spec{bound: t.decl}, nil
		for _, arg := range t.args {
			args = append(args, &spec{is: arg})
		}
	case named:
		s = &spec{bound: t.decl}
	}
	d := s.decl()
	if d == nil {
		return "", true
	}
	word, builtIn = d.Name, !d.HasTable()
	for _, arg := range args {
		if arg == nil {
			continue
		}
		if _, closed := closedDecl(arg.is); closed || arg.is == nil {
			inner, innerBuiltIn := specWord(arg)
			word, builtIn = word+"-"+inner, builtIn && innerBuiltIn
		}
	}
	return word, builtIn
}
