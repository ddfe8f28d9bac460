package solver

import "maps"

// A type may reach an ancestor by several paths, and each edge may rename members. A <Ring> is a
// <Monoid> twice: once with op named +, and once with op named *. A call takes the leftmost path that
// renames nothing, or else the leftmost.
//
// A route shares its tail with the parent's, and records only the names that change, so the routes of a
// hierarchy take space in proportion to its pairs of type and ancestor.

// A Route is a path from a type to one of its ancestors.
type Route struct {
	edge *Edge // the first; nil if the route is empty
	rest *Route
	// renamed gives the type's name for each of the ancestor's members that it names otherwise.
	renamed map[string]string
}

// routeChoice holds the two routes that matter.
type routeChoice struct{ leftmost, withoutRenaming *Route }

// Edges returns the path, starting at the type.
func (r *Route) Edges() (edges []*Edge) {
	for ; r.edge != nil; r = r.rest {
		edges = append(edges, r.edge)
	}
	return edges
}

// Renames reports whether any member of the ancestor has another name at the start of the route.
func (r *Route) Renames() bool { return len(r.renamed) > 0 }

// NameOf returns the name, at the start of the route, of the ancestor's members with the given name.
func (r *Route) NameOf(member string) string {
	if name, ok := r.renamed[member]; ok {
		return name
	}
	return member
}

// RouteTo returns the route along which a call views n as its ancestor a.
func (s *Solver) RouteTo(n, a *Nominal) *Route {
	choice := s.routes(n, a)
	if choice.withoutRenaming != nil {
		return choice.withoutRenaming
	}
	return choice.leftmost
}

var emptyRoute = new(Route)

func (s *Solver) routes(n, a *Nominal) routeChoice {
	if n == a {
		return routeChoice{emptyRoute, emptyRoute}
	}
	choice, known := n.routes[a]
	if known {
		return choice
	}
	for _, edge := range n.Parents {
		if choice.withoutRenaming != nil || !edge.Parent.Restricts(a) {
			continue
		}
		above := s.routes(edge.Parent, a)
		leftmost := s.prepend(edge, above.leftmost, a)
		if choice.leftmost == nil {
			choice.leftmost = leftmost
		}
		if above.withoutRenaming == nil {
			continue
		}
		route := leftmost
		if above.withoutRenaming != above.leftmost {
			route = s.prepend(edge, above.withoutRenaming, a)
		}
		if !route.Renames() {
			choice.withoutRenaming = route
		}
	}
	if n.routes == nil {
		n.routes = map[*Nominal]routeChoice{}
	}
	n.routes[a] = choice
	return choice
}

// prepend returns the route that takes edge and then rest, which ends at a.
func (s *Solver) prepend(edge *Edge, rest *Route, a *Nominal) *Route {
	return &Route{edge, rest, s.renamedBelow(edge, rest.renamed, a)}
}

// Renamings gives the root's name for each of the target's members that it names otherwise.
func (s *Solver) Renamings(v View) (renamed map[string]string) {
	for p := v.path; p != nil; p = p.before {
		renamed = s.renamedBelow(p.last, renamed, v.Target())
	}
	return renamed
}

// renamedBelow takes the names that the parent of an edge has for the members of its ancestor a, and
// returns those that the child has. It shares the map if the edge changes none.
func (s *Solver) renamedBelow(edge *Edge, above map[string]string, a *Nominal) map[string]string {
	if len(edge.Renames) == 0 {
		return above
	}
	var changes map[string]string
	change := func(original, name string) {
		if changes == nil {
			changes = map[string]string{}
			maps.Copy(changes, above)
		}
		changes[original] = name
	}
	for original, current := range above {
		if name, ok := edge.Renames[current]; ok && name != current {
			change(original, name)
		}
	}
	for original, name := range edge.Renames {
		if _, renamedAbove := above[original]; !renamedAbove && name != original && s.decls.HasMember(a, original) {
			change(original, name)
		}
	}
	if changes == nil {
		return above
	}
	// One edge may undo the renaming of another.
	maps.DeleteFunc(changes, func(original, name string) bool { return original == name })
	return changes
}
