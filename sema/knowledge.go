package sema

import "slices"

// A fact is something that a test has shown about an exact type, or the subdomains of a value, within one branch.
type fact struct {
	of   term
	spec *spec
}

// resolve returns the plainest term that t is known to be.
func (e *env) resolve(t term) term {
	t = bare(t)
	if _, open := t.(*unknown); !open && !isProjection(t) {
		return t
	}
	// Only a fact's predecessors are used to resolve it, so this ends.
	for i, f := range slices.Backward(e.facts) {
		earlier := env{checker: e.checker, facts: e.facts[:i]}
		if f.spec.is != nil && earlier.same(f.of, t) {
			return earlier.resolve(f.spec.is)
		}
		if p, ok := t.(*projection); ok {
			if value := f.spec.valueOf(p.param); value != nil && earlier.same(f.of, p.of) {
				return earlier.resolve(value)
			}
		}
	}
	return t
}

func isProjection(t term) bool {
	switch t.(type) {
	case *projection, typeOfParam:
		return true
	}
	return false
}

// same reports whether a and b are known to stand for the same type or value.
func (e *env) same(a, b term) bool {
	a, b = e.resolve(a), e.resolve(b)
	if a == b {
		return a != nil
	}
	if e.isContainerOf(a, b) || e.isContainerOf(b, a) {
		return true
	}
	switch a := a.(type) {
	case *art:
		b, ok := b.(*art)
		return ok && a.decl == b.decl && slices.EqualFunc(a.args, b.args, e.same)
	case *projection:
		b, ok := b.(*projection)
		return ok && a.param == b.param && e.same(a.of, b.of)
	case typeOfParam:
		b, ok := b.(typeOfParam)
		return ok && e.same(a.projection, b.projection)
	case *function:
		b, ok := b.(*function)
		return ok && e.sameFunctionType(a, b)
	}
	return false
}

// isContainerOf reports whether container is a vector or lazy type, and open is one with the same
// elements. Nothing but their arts restricts those, so the two are the same type.
func (e *env) isContainerOf(container, open term) bool {
	a, ok := container.(*art)
	if !ok || a.decl.HasTable() || !isUnknown(open) && !isProjection(open) {
		return false
	}
	// Looking through the facts would ask this again, if one is about the container.
	unaided := e.withFacts(nil)
	return unaided.bornSpecs(open)[0].bound == a.decl && e.same(a.args[0], unaided.param(open, a.decl.Params[0]))
}

// specs returns every bound that the type t is known to fit, the one that it was born with first.
func (e *env) specs(t term) []*spec {
	known := e.bornSpecs(t)
	for _, f := range e.facts {
		if f.spec.valid() && e.same(f.of, t) {
			if f.spec.is != nil {
				known = append(known, e.bornSpecs(f.spec.is)...)
			} else {
				known = append(known, f.spec)
			}
		}
	}
	return known
}

func (e *env) bornSpecs(t term) []*spec {
	switch t := t.(type) {
	case named:
		return []*spec{{bound: t.decl}}
	case *art:
		s := &spec{bound: t.decl}
		for _, arg := range t.args {
			s.args = append(s.args, &spec{is: arg})
		}
		return []*spec{s}
	case *unknown:
		if t.spec != nil && t.spec.bound != nil {
			return []*spec{t.spec}
		}
	case *narrowed:
		return append(e.bornSpecs(t.term), t.spec)
	case *function:
		return []*spec{{bound: e.builtin(FunctionType)}}
	case typeOfParam:
		return e.declaredSpec(t.projection)
	case *projection:
		return append(e.declaredSpec(t), e.demandsOn(t)...)
	}
	return []*spec{{bound: e.builtin(ObjectType)}}
}

// declaredSpec returns what the declaration of a parameter says of it.
func (e *env) declaredSpec(p *projection) []*spec {
	s := e.paramSpec(p.param)
	switch {
	case s.is != nil:
		return e.bornSpecs(s.is)
	case !s.valid():
		return []*spec{{bound: e.builtin(ObjectType)}}
	case s.hasDemands():
		s = e.substSpec(s, selfIs(p.param.Owner, Type{exact: p.of}))
	}
	return []*spec{s}
}

// demandsOn returns what the patterns that a type fits say of one of its parameters.
func (e *env) demandsOn(p *projection) (found []*spec) {
	for _, s := range e.specs(p.of) {
		for i, arg := range s.args {
			if arg == nil || arg.is != nil {
				continue
			}
			if other := s.bound.Params[i]; other == p.param || e.same(e.param(p.of, other), p) {
				found = append(found, arg)
			}
		}
	}
	return found
}

// param returns a parameter of the type t. One value is a parameter of many ancestors, so it is
// named by way of the first thing known about t, and all its names give the same term.
func (e *env) param(t term, p *Param) term {
	specs := e.specs(t)
	var value term
	for _, s := range specs {
		// A pattern that a later test has shown may say more of a parameter that is known already.
		switch arg := s.arg(p.Index); {
		case s.bound != p.Owner || arg == nil:
		case value == nil && arg.bound != nil && arg.bound.frozen:
			value = named{arg.bound}
		case value == nil:
			value = arg.is
		case arg.is == nil:
			value = &narrowed{value, arg}
		}
	}
	if value != nil {
		return value
	}
	for _, s := range specs {
		if s.bound == p.Owner {
			break
		}
		if value := e.paramThrough(t, s.bound, p); value != nil {
			return value
		}
		if value := e.paramPassedUp(t, s.bound, p); value != nil {
			return value
		}
	}
	return &projection{t, p}
}

// paramThrough returns the value that the restricts clauses from d up to p's owner give p.
func (e *env) paramThrough(t term, d *Decl, p *Param) term {
	from := d
	if !d.restricts(p.Owner) {
		i := slices.IndexFunc(e.module.extensions, func(x *Decl) bool {
			return x.restricts(p.Owner) && d.restricts(x.subject())
		})
		if i < 0 {
			return nil
		}
		from = e.module.extensions[i]
	}
	last := lastEdge(from, p.Owner)
	if value := e.edgeTerms(last)[p.Index]; value != nil {
		return e.followOnce(t, p, func() term { return e.subst(value, selfIs(last.Child.subject(), Type{exact: t})) })
	}
	return &projection{t, p}
}

// A followed is a parameter of a type, as worked out under so many facts.
type followed struct {
	of, value term
	facts     int
}

// followOnce calls follow for the parameter p of t, unless an enclosing call has done so or is doing
// so. Each of many ancestors may name a parameter twice, and a type may be its own parameter.
// A value that cannot be written out is known only as that parameter.
func (e *env) followOnce(t term, p *Param, follow func() term) term {
	if e.following == nil {
		e.following = map[*Param][]*followed{}
		defer func() { e.following = nil }()
	}
	for _, earlier := range e.following[p] {
		if earlier.facts == len(e.facts) && e.same(earlier.of, t) {
			return earlier.value
		}
	}
	f := &followed{t, &projection{t, p}, len(e.facts)}
	e.following[p] = append(e.following[p], f)
	if value := follow(); !isTooLarge(value) {
		f.value = value
	}
	return f.value
}

// paramPassedUp handles a type that was known as d before it was known as p's owner: if the owner
// hands p straight to an ancestor of d, it is that ancestor's parameter.
func (e *env) paramPassedUp(t term, d *Decl, p *Param) term {
	for _, edge := range p.Owner.Parents {
		for i, value := range e.edgeTerms(edge) {
			if passed, ok := value.(*projection); !ok || passed.param != p {
				continue
			}
			if d.restricts(edge.Parent) {
				return e.param(t, edge.Parent.Params[i])
			}
			if found := e.paramPassedUp(t, d, edge.Parent.Params[i]); found != nil {
				return found
			}
		}
	}
	return nil
}

// lastEdge returns the edge by which the leftmost path from d arrives at its ancestor a.
func lastEdge(d, a *Decl) *Edge {
	for {
		i := slices.IndexFunc(d.Parents, func(edge *Edge) bool { return edge.Parent.restricts(a) })
		if d.Parents[i].Parent == a {
			return d.Parents[i]
		}
		d = d.Parents[i].Parent
	}
}

// objectsOf returns the type of an object whose exact type is t, viewed afresh.
func (e *env) objectsOf(t term) Type {
	result := Type{exact: t}
	if t != nil {
		for _, s := range e.specs(t) {
			result = result.alsoViewedAs(s.bound)
		}
	}
	return result
}

// alsoViewedAs adds a fresh view as d, which takes the place of the views that it implies.
func (t Type) alsoViewedAs(d *Decl) Type {
	if slices.ContainsFunc(t.views, func(v view) bool { return v.decl().restricts(d) }) {
		return t
	}
	// A view that a caller chose says more than its type does, so it stays.
	t.views = slices.DeleteFunc(slices.Clone(t.views), func(v view) bool {
		return d.restricts(v.decl()) && (!v.given || !v.decl().HasTable())
	})
	if d.represented || len(t.views) == 0 {
		t.views = slices.Insert(t.views, 0, view{root: d})
	} else {
		t.views = append(t.views, view{root: d})
	}
	return t
}

// refined adds to t what the tests around the current branch have shown.
func (e *env) refined(t Type) Type {
	if len(e.facts) == 0 || t.exact == nil {
		return t
	}
	for _, s := range e.specs(t.exact)[len(e.bornSpecs(t.exact)):] {
		t = t.alsoViewedAs(s.bound)
	}
	for _, f := range e.facts {
		if f.spec.subdomains != nil && t.value != nil && e.same(f.of, t.value) {
			t.subdomains = slices.Concat(t.subdomains, f.spec.subdomains)
		}
	}
	if t.denotes != nil {
		t.denotes = new(e.refined(*t.denotes))
	}
	return t
}

// instance returns the type of some value that fits s.
func (e *env) instance(s *spec, name string) Type {
	switch {
	case s.is != nil:
		return Type{exact: s.is, views: s.views, subdomains: s.subdomains}
	case s.bound == nil:
		return Type{}
	}
	exact := &unknown{name: name, ofValue: true, spec: s}
	return Type{exact: exact, views: []view{{root: s.bound}}, subdomains: s.subdomains}
}

// typeValue returns the type of an expression whose value is the type of the given objects.
func (e *env) typeValue(objects Type) Type {
	if !objects.valid() {
		return Type{}
	}
	t := e.scalar(TypeType)
	objects = objects.ofAnyValue()
	t.denotes, t.value = &objects, e.withViews(objects)
	return t
}

// withViews returns t's exact type, with anything that only its views know.
func (e *env) withViews(t Type) term {
	exact := t.exact
	for _, v := range t.views {
		d := v.decl()
		if !slices.ContainsFunc(e.bornSpecs(exact), func(s *spec) bool { return s.bound.restricts(d) }) {
			if _, closed := closedDecl(exact); !closed {
				exact = &narrowed{exact, &spec{bound: d}}
			}
		}
	}
	return exact
}

// closedDecl returns the declaration of a type that is named or an art: all its ancestors are known.
func closedDecl(t term) (*Decl, bool) {
	switch t := bare(t).(type) {
	case named:
		return t.decl, true
	case *art:
		return t.decl, true
	}
	return nil, false
}

// identified gives t a term for its value, if it has none. The term is new, so it equals no other.
func (e *env) identified(t Type, name string) Type {
	switch {
	case !t.valid():
	case t.is(TypeType) && t.value == nil:
		t = e.typeValue(e.objectsOf(&unknown{name: name, unchecked: true}))
	case t.is(TypeType) && t.denotes == nil: // a parameter that was declared as a plain value
		t.denotes = new(e.objectsOf(&unknown{name: name, unchecked: true}))
	case t.value == nil:
		t.value = &unknown{name: name, typ: new(t)}
	}
	return t
}

// paramType returns the type of the expression x::p, where x has the exact type t.
func (e *env) paramType(t term, p *Param) Type {
	declared := e.paramSpec(p)
	if !declared.valid() {
		return Type{}
	}
	if p.Mutable {
		return e.instance(e.substSpec(declared, selfIs(p.Owner, Type{exact: t})), "")
	}
	value := e.param(t, p)
	if p.isType {
		return e.typeValue(e.alsoKnownAs(e.objectsOf(value), declared.decl()))
	}
	result := e.alsoKnownAs(e.typeOfValue(value), declared.decl())
	result.value, result.subdomains = value, declared.subdomains
	return result
}

// alsoKnownAs adds a view as d, unless t has one already by any means.
func (e *env) alsoKnownAs(t Type, d *Decl) Type {
	if !t.valid() || e.reaches(t, d) {
		return t
	}
	return t.alsoViewedAs(d)
}

// typeOfValue returns the type of the value that a term stands for.
func (e *env) typeOfValue(value term) Type {
	switch v := bare(value).(type) {
	case constant:
		return e.objectsOf(named{v.decl})
	case *unknown:
		if v.typ != nil {
			return e.objectsOf(v.typ.exact)
		}
	case *projection:
		if !v.param.isType {
			if s := e.paramSpec(v.param); s.is != nil {
				return e.objectsOf(e.subst(s.is, selfIs(v.param.Owner, Type{exact: v.of})))
			}
			return e.objectsOf(typeOfParam{v})
		}
	}
	return e.scalar(TypeType)
}

// isDomain reports whether the type t is known to have objects.
func (e *env) isDomain(t term) bool {
	switch t := e.resolve(t).(type) {
	case named:
		return t.decl.isDomain()
	case *art:
		return t.decl.represented
	case *unknown:
		return !t.unchecked
	}
	return true
}

// maxImmutableDepth ends the walk of a type whose fields name ever larger arts.
const maxImmutableDepth = 8

// deeplyImmutable reports whether nothing reachable from an object of type t can change.
func (e *env) deeplyImmutable(t term) bool { return e.immutableBelow(t, 0, new([]term)) }

// immutableBelow passes over the types already met, since one mutable part anywhere settles the answer.
func (e *env) immutableBelow(t term, depth int, met *[]term) bool {
	if _, ok := e.resolve(t).(*function); ok {
		return true
	}
	d, closed := closedDecl(e.resolve(t))
	if !closed || d.Builtin == VectorType || depth > maxImmutableDepth {
		return false
	}
	if slices.ContainsFunc(*met, func(other term) bool { return e.same(other, t) }) {
		return true
	}
	*met = append(*met, t)
	for _, f := range e.fields(d) {
		if f.Mutable || f.spec.is == nil ||
			!e.immutableBelow(e.subst(f.spec.is, selfIs(d, Type{exact: t})), depth+1, met) {
			return false
		}
	}
	return true
}
