package sema

import "slices"

// A view says which table a value is used through: start from a table of its exact type, and
// follow the path.
type view struct {
	root *Decl
	// given is set if the root's table is the one that a caller chose. Otherwise it is looked up
	// afresh from the actual type.
	given bool
	path  []*Edge
}

func (v view) decl() *Decl {
	if len(v.path) > 0 {
		return v.path[len(v.path)-1].Parent
	}
	return v.root
}

func (v view) along(edges ...*Edge) view {
	v.path = slices.Concat(v.path, edges)
	return v
}

func (v view) equal(w view) bool {
	return v.root == w.root && v.given == w.given && slices.Equal(v.path, w.path)
}

// A route leads from a type to one of its ancestors.
type route struct {
	edge    *Edge // the first; nil if the route is empty
	rest    *route
	members []*Member // the type's member for each of the ancestor's
	renames bool
}

// routePair holds the two routes that matter: the leftmost, and the leftmost that renames nothing.
type routePair struct{ leftmost, clean *route }

func (r *route) edges() (edges []*Edge) {
	for ; r.edge != nil; r = r.rest {
		edges = append(edges, r.edge)
	}
	return edges
}

// routeTo returns the route along which a call views d as its ancestor a.
func (e *env) routeTo(d, a *Decl) *route {
	pair := e.routes(d, a)
	if pair.clean != nil {
		return pair.clean
	}
	return pair.leftmost
}

func (e *env) routes(d, a *Decl) routePair {
	if d == a {
		empty := &route{members: e.members(a)}
		return routePair{empty, empty}
	}
	if pair, ok := d.routes[a]; ok {
		return pair
	}
	e.members(d)
	var pair routePair
	for _, edge := range d.Parents {
		if pair.clean != nil || !edge.Parent.restricts(a) {
			continue
		}
		above := e.routes(edge.Parent, a)
		if pair.leftmost == nil {
			pair.leftmost = extendRoute(edge, above.leftmost, a)
		}
		if above.clean != nil {
			if r := extendRoute(edge, above.clean, a); !r.renames {
				pair.clean = r
			}
		}
	}
	if d.membersState == finished {
		d.routes[a] = pair
	}
	return pair
}

func extendRoute(edge *Edge, rest *route, a *Decl) *route {
	r := &route{edge: edge, rest: rest}
	for i, m := range rest.members {
		if m.index < len(edge.Members) {
			m = edge.Members[m.index]
		}
		r.members = append(r.members, m)
		r.renames = r.renames || m.Name != a.Members[i].Name
	}
	return r
}

// allViews returns t's views, and one for each extension that is known to apply to it.
func (e *env) allViews(t Type) []view {
	views := t.views
	for _, x := range e.module.extensions {
		if e.extensionApplies(x, t, views) {
			views = append(slices.Clip(views), view{root: x})
		}
	}
	return views
}

func (e *env) extensionApplies(x *Decl, t Type, views []view) bool {
	return slices.ContainsFunc(views, func(v view) bool { return v.decl().restricts(x.subject()) }) &&
		e.conditionOf(x, t.exact) == holds
}

// reaches reports whether a value of type t may be used as an a.
func (e *env) reaches(t Type, a *Decl) bool {
	restricts := func(v view) bool { return v.decl().restricts(a) }
	if slices.ContainsFunc(t.views, restricts) {
		return true
	}
	return slices.ContainsFunc(e.module.extensions, func(x *Decl) bool { return x.restricts(a) }) &&
		slices.ContainsFunc(e.allViews(t), restricts)
}

// mayReach reports whether the closed type t could turn out to restrict a when it is made.
func (e *env) mayReach(t term, a *Decl) bool { return e.mayReachAvoiding(t, a, map[*Decl]bool{}) }

// mayReachAvoiding tries each extension once, since two types may each gain the other as a parent.
func (e *env) mayReachAvoiding(t term, a *Decl, tried map[*Decl]bool) bool {
	d, closed := closedDecl(e.resolve(t))
	if _, isFunction := e.resolve(t).(*function); isFunction {
		return a.Builtin == ObjectType
	}
	return !closed || d.restricts(a) || slices.ContainsFunc(e.module.extensions, func(x *Decl) bool {
		if tried[x] || !x.restricts(a) {
			return false
		}
		tried[x] = true
		return e.mayReachAvoiding(t, x.subject(), tried) && e.conditionOf(x, t) != fails
	})
}

// viewAs returns how a call views t as a, and the route from the view of t that it starts at.
func (e *env) viewAs(t Type, a *Decl) (best view, way *route) {
	try := func(views []view) bool {
		for _, v := range views {
			if !v.decl().restricts(a) {
				continue
			}
			if r := e.routeTo(v.decl(), a); way == nil || way.renames && !r.renames {
				best, way = v.along(r.edges()...), r
			}
		}
		return way != nil && !way.renames
	}
	if !try(t.views) {
		try(e.allViews(t)[len(t.views):])
	}
	return best, way
}

// widened returns t declared as a, which it reaches.
func (e *env) widened(t Type, a *Decl) Type {
	v, _ := e.viewAs(t, a)
	return Type{exact: t.exact, views: []view{v}}
}

// walk returns t's declared type and its ancestors, depth first and left to right.
func (e *env) walk(t Type) []*Decl {
	var order []*Decl
	seen := map[*Decl]bool{}
	for _, v := range e.allViews(t) {
		order = walkFrom(v.decl(), order, seen)
	}
	return order
}

func walkFrom(d *Decl, order []*Decl, seen map[*Decl]bool) []*Decl {
	if seen[d] {
		return order
	}
	seen[d] = true
	order = append(order, d)
	for _, edge := range d.Parents {
		order = walkFrom(edge.Parent, order, seen)
	}
	return order
}

// nearestCommon returns the ancestor of both that no other common ancestor restricts; the first
// such in a's walk, if there are several.
func (e *env) nearestCommon(a, b Type) *Decl {
	nearest := e.builtin(ObjectType)
	for _, d := range e.walk(a) {
		if d.Bases == nil && d.Builtin != FunctionType && d.restricts(nearest) && e.reaches(b, d) {
			nearest = d
		}
	}
	return nearest
}

// join returns what is known of a value that has one type or the other.
func (e *env) join(a, b Type) Type {
	if !a.valid() || !b.valid() {
		return Type{}
	}
	var joined Type
	switch {
	case !e.same(a.exact, b.exact):
		joined = e.instance(e.commonSpec(a, b), "")
	case slices.EqualFunc(a.views, b.views, view.equal):
		joined = a.ofAnyValue()
	default:
		// Only a view that both branches have can be kept.
		common := e.nearestCommon(a, b)
		if joined = e.widened(a, common); !joined.views[0].equal(e.widened(b, common).views[0]) {
			joined.views = []view{{root: common}}
		}
	}
	if joined.exact == a.exact && a.exact != b.exact {
		joined.exact = e.forgetNarrowing(a.exact)
	}
	if a.value != nil && b.value != nil && e.same(a.value, b.value) && joined.Decl() == a.Decl() {
		joined.value, joined.denotes = a.value, a.denotes
	} else if a.denotes != nil && b.denotes != nil && e.isDomain(a.denotes.exact) && e.isDomain(b.denotes.exact) {
		joined = e.typeValue(e.objectsOf(&unknown{spec: e.commonSpec(*a.denotes, *b.denotes)}))
	}
	for _, s := range slices.Concat(a.subdomains, b.subdomains) {
		if e.within(a.subdomains, s) && e.within(b.subdomains, s) {
			joined.subdomains = append(joined.subdomains, s)
		}
	}
	return joined
}

// commonSpec keeps the parameters that two different types agree on.
func (e *env) commonSpec(a, b Type) *spec {
	common := &spec{bound: e.nearestCommon(a, b)}
	for _, p := range common.bound.Params {
		var arg *spec
		if value := e.param(a.exact, p); !p.Mutable && e.same(value, e.param(b.exact, p)) {
			arg = &spec{is: e.forgetNarrowing(value)}
		}
		common.args = append(common.args, arg)
	}
	return common
}
