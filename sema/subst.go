package sema

import "slices"

// A substitution gives the unknowns of a signature or declaration their meaning at one use. An
// unknown type maps to the Type of its objects, and an unknown value to a Type with that value.
type substitution map[*unknown]Type

// selfIs reads the clauses of d as speaking of the type of the given objects.
func selfIs(d *Decl, objects Type) substitution {
	if self, ok := d.self.(*unknown); ok {
		return substitution{self: objects}
	}
	return substitution{}
}

func (e *env) subst(t term, sub substitution) term {
	switch t := t.(type) {
	case *unknown:
		if image, ok := sub[t]; ok {
			if t.typ != nil {
				return image.value
			}
			return e.withViews(image)
		}
	case *art:
		result := &art{decl: t.decl, global: t.global, args: make([]term, len(t.args))}
		for i, arg := range t.args {
			result.args[i] = e.subst(arg, sub)
		}
		if !slices.Equal(result.args, t.args) {
			return result
		}
	case *projection:
		if of := e.subst(t.of, sub); of != t.of {
			return e.param(of, t.param)
		}
	case typeOfParam:
		return e.typeOfValue(e.subst(t.projection, sub)).exact
	case *function:
		return &function{e.substSignature(t.sig, sub)}
	case *narrowed:
		if sub == nil {
			return e.subst(t.term, nil)
		}
		return &narrowed{e.subst(t.term, sub), e.substSpec(t.spec, sub)}
	}
	return t
}

// forgetNarrowing returns t with only what was known of its parts from the start.
func (e *env) forgetNarrowing(t term) term { return e.subst(t, nil) }

func (e *env) substSpec(s *spec, sub substitution) *spec {
	if s == nil || s.is == nil && s.args == nil {
		return s
	}
	result := *s
	if s.is != nil {
		t := e.substType(Type{exact: s.is, views: s.views}, sub)
		result.is, result.views = t.exact, t.views
		return &result
	}
	result.args = make([]*spec, len(s.args))
	for i, arg := range s.args {
		result.args[i] = e.substSpec(arg, sub)
	}
	return &result
}

// substType keeps the caller's views of a type that is tied to an argument: a procedure over
// <Ring> that returns ~x gives a polynomial back as a polynomial.
func (e *env) substType(t Type, sub substitution) Type {
	if root, ok := t.exact.(*unknown); ok && root.typ == nil && len(t.views) > 0 && t.views[0].given {
		if image, ok := sub[root]; ok && len(image.views) > 0 {
			return image.ofAnyValue()
		}
	}
	exact := e.subst(t.exact, sub)
	if exact == t.exact || t.views == nil {
		return Type{exact: exact, views: t.views}
	}
	result := e.objectsOf(exact)
	for _, v := range t.views {
		result = e.alsoKnownAs(result, v.decl())
	}
	return result
}

// substSignature copies a signature with new unknowns for its formals, except those that sub fixes.
func (e *env) substSignature(sig *signature, outer substitution) *signature {
	sub := substitution{}
	for from, to := range outer {
		sub[from] = to
	}
	result := new(signature)
	for _, f := range sig.formals {
		copied := &formal{name: f.name, isType: f.isType}
		if f.root != nil {
			copied.root = new(*f.root)
			sub[f.root] = Type{exact: copied.root, views: []view{{root: f.spec.bound, given: true}}}
		}
		if f.value != nil {
			copied.value = new(*f.value)
			sub[f.value] = Type{exact: copied.value, value: copied.value}
		}
		result.formals = append(result.formals, copied)
	}
	for i, f := range sig.formals {
		copied := result.formals[i]
		if copied.spec = e.substSpec(f.spec, sub); copied.root != nil {
			copied.root.spec = copied.spec
		}
	}
	for _, f := range result.formals {
		e.setFormalType(f)
	}
	for _, s := range sig.results {
		result.results = append(result.results, e.substSpec(s, sub))
	}
	return result
}

// setFormalType works out the type that a formal has inside its procedure.
func (e *env) setFormalType(f *formal) {
	f.typ = Type{exact: f.spec.is, views: f.spec.views}
	if f.root != nil {
		f.typ = Type{exact: f.root, views: []view{{root: f.spec.bound, given: true}}}
	}
	switch {
	case !f.typ.valid():
	case f.isType:
		f.typ = e.typeValue(f.typ)
	case f.typ.is(TypeType):
		if f.value == nil {
			f.value = &unknown{name: f.name, unchecked: true, isFormal: true}
		}
		f.typ = e.typeValue(e.objectsOf(f.value))
	default:
		if f.value == nil {
			f.value = &unknown{name: f.name}
		}
		f.typ.value, f.typ.subdomains = f.value, f.spec.subdomains
		f.value.typ = new(f.typ)
	}
}

// restate returns a slot's signature for a selecting argument of the given type. If that is the
// unknown of a declaration, it becomes the selector's root.
func (e *env) restate(sig *signature, selector int, objects Type) *signature {
	old := sig.formals[selector]
	if old.root == nil {
		return sig
	}
	// Without its root, the selector is substituted for instead of copied.
	opened := &signature{formals: append([]*formal(nil), sig.formals...), results: sig.results}
	opened.formals[selector] = &formal{name: old.name, spec: exactly(old.typ), value: old.value}
	result := e.substSignature(opened, substitution{old.root: objects})
	f := result.formals[selector]
	if root, ok := objects.exact.(*unknown); ok && root.spec.bound == objects.Decl() {
		f.root, f.spec = root, root.spec
	} else {
		f.spec.tied = false
	}
	return result
}
