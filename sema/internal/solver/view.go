package solver

import "slices"

// A View says which table a value is used through: start from a table of its exact type, and follow
// the path. An integer that is passed as the additive <Monoid> has the view <integer> → <Ring> →
// <Monoid>, along the edge that renames op to +.
type View struct {
	Root *Nominal
	// Passed is set if the root's table is the one that a caller chose. Otherwise it is the default
	// view: the table that a lookup on the exact type finds.
	Passed bool
	path   *path
}

// A path is a list of edges that grows at its end. Views share its start, so a step costs the same
// however deep the hierarchy is.
type path struct {
	before *path
	last   *Edge
	length int
}

func (p *path) len() int {
	if p == nil {
		return 0
	}
	return p.length
}

// Target returns the type that the value is viewed as.
func (v View) Target() *Nominal {
	if v.path != nil {
		return v.path.last.Parent
	}
	return v.Root
}

// Path returns the edges that lead from the root to the target.
func (v View) Path() []*Edge {
	edges := make([]*Edge, v.path.len())
	for p := v.path; p != nil; p = p.before {
		edges[p.length-1] = p.last
	}
	return edges
}

// Along returns the view that the edges lead to from v.
func (v View) Along(edges ...*Edge) View {
	for _, edge := range edges {
		v.path = &path{v.path, edge, v.path.len() + 1}
	}
	return v
}

// Equal reports whether two views of one type are sure to be the same table.
func (v View) Equal(w View) bool {
	return v.Root == w.Root && v.Passed == w.Passed && v.path.len() == w.path.len() && v.startsWith(w)
}

// PathFrom returns the edges that lead to v from an earlier view on its path, if w is one.
func (v View) PathFrom(w View) (edges []*Edge, ok bool) {
	if v.Root != w.Root || !v.startsWith(w) {
		return nil, false
	}
	return v.Path()[w.path.len():], true
}

func (v View) startsWith(w View) bool {
	p, q := v.path, w.path
	for p.len() > q.len() {
		p = p.before
	}
	for p != q && p.len() == q.len() && p.last == q.last {
		p, q = p.before, q.before
	}
	return p == q
}

// AllViews returns t's views, and one for each extension that is known to apply to it.
func (s *Solver) AllViews(t Type) []View {
	views := t.Views
	for _, x := range s.decls.Extensions() {
		if slices.ContainsFunc(views, func(v View) bool { return v.Target().Restricts(x.Subject()) }) && s.HasExtension(x, t.Exact) == Holds {
			views = append(slices.Clip(views), View{Root: x})
		}
	}
	return views
}

// Reaches reports whether a value of type t may be used as an a.
func (s *Solver) Reaches(t Type, a *Nominal) bool {
	restricts := func(v View) bool { return v.Target().Restricts(a) }
	if slices.ContainsFunc(t.Views, restricts) {
		return true
	}
	return slices.ContainsFunc(s.decls.Extensions(), func(x *Nominal) bool { return x.Restricts(a) }) &&
		slices.ContainsFunc(s.AllViews(t), restricts)
}

// MayReach reports whether the type t could turn out to restrict a when it is made.
func (s *Solver) MayReach(t Term, a *Nominal) bool { return s.mayReach(t, a, map[*Nominal]bool{}) }

// mayReach tries each extension once, since two types may each gain the other as a parent.
func (s *Solver) mayReach(t Term, a *Nominal, tried map[*Nominal]bool) bool {
	if _, isFunction := s.Resolve(t).(*Function); isFunction {
		return a.Builtin == ObjectType
	}
	n, closed := HeadOf(s.Resolve(t))
	return !closed || n.Restricts(a) || slices.ContainsFunc(s.decls.Extensions(), func(x *Nominal) bool {
		if tried[x] || !x.Restricts(a) {
			return false
		}
		tried[x] = true
		return s.mayReach(t, x.Subject(), tried) && s.HasExtension(x, t) != Fails
	})
}

// ViewAs returns how a call views t as a. ok is false if t does not reach a.
func (s *Solver) ViewAs(t Type, a *Nominal) (v View, ok bool) {
	start, route := s.RouteAs(t, a)
	if route == nil {
		return View{}, false
	}
	for ; route.edge != nil; route = route.rest {
		start = start.Along(route.edge)
	}
	return start, true
}

// RouteAs is ViewAs in two parts: one of t's views, and the route from there to a, which is nil if t
// does not reach a. It takes the first view whose route renames nothing, or else the first.
func (s *Solver) RouteAs(t Type, a *Nominal) (start View, route *Route) {
	try := func(views []View) (done bool) {
		for _, v := range views {
			if !v.Target().Restricts(a) {
				continue
			}
			if r := s.RouteTo(v.Target(), a); route == nil || route.Renames() && !r.Renames() {
				start, route = v, r
			}
		}
		return route != nil && !route.Renames()
	}
	if !try(t.Views) {
		try(s.AllViews(t)[len(t.Views):])
	}
	return start, route
}

// Widened returns t declared as a, which it reaches.
func (s *Solver) Widened(t Type, a *Nominal) Type {
	v, _ := s.ViewAs(t, a)
	return Type{Exact: t.Exact, Views: []View{v}}
}

// Ancestry returns all that t reaches, in the order of [Linearise].
func (s *Solver) Ancestry(t Type) []*Nominal {
	var roots []*Nominal
	for _, v := range s.AllViews(t) {
		roots = append(roots, v.Target())
	}
	return Linearise(roots...)
}
