package solver

import (
	"maps"
	"slices"
	"testing"
)

func TestRoutesPreferNotToRename(t *testing.T) {
	w := newWorld()
	if route := w.RouteTo(w.field, w.monoid); route.NameOf("op") != "+" || route.NameOf("id") != "id" || len(route.Edges()) != 3 {
		t.Errorf("a field is a monoid with op as %s, by %d edges", route.NameOf("op"), len(route.Edges()))
	}
	both := w.declare("Both", w.ring, w.monoid)
	if route := w.RouteTo(both, w.monoid); route.Renames() || !slices.Equal(route.Edges(), both.Parents[1:]) {
		t.Error("the edge that renames nothing is not taken")
	}
}

func TestRenamingsCompose(t *testing.T) {
	w := newWorld()
	for _, c := range []struct{ renames, want map[string]string }{
		{map[string]string{"+": "join"}, map[string]string{"op": "join"}},
		{map[string]string{"+": "op"}, nil},
		{map[string]string{"+": "id", "id": "+"}, map[string]string{"op": "id", "id": "+"}},
		{map[string]string{"*": "meet", "op": "other"}, map[string]string{"op": "+"}},
	} {
		n := w.declare("Renamed")
		n.AddParent(&Edge{Parent: w.ring, Renames: c.renames})
		v, _ := w.ViewAs(n.SelfType(), w.monoid)
		if got := w.Renamings(v); !maps.Equal(got, c.want) || w.RouteTo(n, w.monoid).Renames() != (c.want != nil) {
			t.Errorf("after %v, the members of <Monoid> are %v, not %v", c.renames, got, c.want)
		}
	}
}

func TestPathsOfViews(t *testing.T) {
	w := newWorld()
	field := View{Root: w.field}
	ring := field.Along(w.field.Parents[0], w.ufd.Parents[0])
	additive, multiplicative := ring.Along(w.ring.Parents[0]), ring.Along(w.ring.Parents[1])
	again, _ := w.ViewAs(Type{Exact: Named{w.q}, Views: []View{field}}, w.monoid)
	if additive.Target() != w.monoid || !additive.Equal(again) || additive.Equal(multiplicative) || additive.Equal(ring) {
		t.Error("views should be equal just when their paths are")
	}
	if edges, ok := again.PathFrom(ring); !ok || !slices.Equal(edges, w.ring.Parents[:1]) {
		t.Errorf("the path from the ring has %d edges", len(edges))
	}
	for _, from := range []View{multiplicative, {Root: w.ufd}} {
		if _, ok := additive.PathFrom(from); ok {
			t.Errorf("there is a path from %v", from.Target())
		}
	}
	if _, ok := ring.PathFrom(additive); ok {
		t.Error("there is a path back from an ancestor")
	}
}

func TestLinearise(t *testing.T) {
	w := newWorld()
	if got, want := Linearise(w.poly, w.ufd), []*Nominal{w.poly, w.ring, w.monoid, w.module, w.ufd}; !slices.Equal(got, want) {
		t.Errorf("the order is %v, not %v", got, want)
	}
}
