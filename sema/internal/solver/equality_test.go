package solver

import (
	"math/rand/v2"
	"testing"
)

func TestSameAndDistinct(t *testing.T) {
	w := newWorld()
	a, b := some("a", w.ring), some("b", w.ring)
	for _, c := range []struct {
		x, y           Term
		same, distinct bool
	}{
		{w.zmodOf(5), w.zmodOf(5), true, false},
		{w.zmodOf(5), w.zmodOf(7), false, true},
		{w.polyOver(a, "x"), w.polyOver(a, "x"), true, false},
		{w.polyOver(a, "x"), w.polyOver(b, "x"), false, false},
		{w.polyOver(a, "x"), w.polyOver(b, "y"), false, true},
		{Named{w.poly}, w.polyOver(a, "x"), false, true},
		{a, &Narrowed{a, BoundSpec(w.field)}, true, false},
		{a, Named{w.q}, false, false},
		{nil, nil, false, false},
	} {
		if same, distinct := w.Same(c.x, c.y), w.Distinct(c.x, c.y); same != c.same || distinct != c.distinct {
			t.Errorf("%s and %s: same is %v and distinct is %v", Describe(c.x), Describe(c.y), same, distinct)
		}
	}
}

func TestFactsHoldOnlyInTheirSolver(t *testing.T) {
	w := newWorld()
	a := some("a", w.ring)
	inBranch := w.Assuming(Fact{a, &Spec{Is: w.zmodOf(5)}})
	if !inBranch.Same(w.polyOver(a, "x"), w.polyOver(w.zmodOf(5), "x")) || !inBranch.Distinct(a, w.zmodOf(7)) {
		t.Error("an equality is not applied")
	}
	if w.Same(a, w.zmodOf(5)) || inBranch.WithoutFacts().Same(a, w.zmodOf(5)) {
		t.Error("a fact has left its branch")
	}

	objects := w.ObjectsOf(a)
	if refined := w.Assuming(Fact{a, BoundSpec(w.field)}).Refined(objects); w.Reaches(objects, w.field) || !w.Reaches(refined, w.field) {
		t.Error("a bound should be added by its fact, and only by that")
	}
}

// Under any facts that pass the occurs check, Same is an equivalence that Distinct never contradicts.
func TestSameIsAnEquivalence(t *testing.T) {
	for seed := range uint64(200) {
		w, random := newWorld(), rand.New(rand.NewPCG(seed, 0))
		unknowns := []Term{some("a", w.ring), some("b", w.ring), some("c", w.ring)}
		var term func(depth int) Term
		term = func(depth int) Term {
			switch n := random.IntN(6); {
			case n < 3:
				return unknowns[n]
			case n == 3 || depth == 0:
				return w.zmodOf(5 + random.IntN(2))
			}
			return w.polyOver(term(depth-1), "x")
		}
		s := w.Solver
		for _, u := range unknowns[:2] {
			if want := (&Spec{Is: term(2)}); s.Resolve(u) == u && !s.IsCircular(u, want) {
				s = s.Assuming(Fact{u, want})
			}
		}
		for range 50 {
			x, y, z := term(2), term(2), term(2)
			if !s.Same(x, x) || s.Same(x, y) != s.Same(y, x) || s.Same(x, y) && (s.Distinct(x, y) || s.Same(y, z) && !s.Same(x, z)) {
				t.Fatalf("seed %d: %s, %s and %s", seed, Describe(x), Describe(y), Describe(z))
			}
		}
	}
}

func TestOccursCheck(t *testing.T) {
	w := newWorld()
	p := some("p", w.poly)
	r := w.Param(p, w.poly.Params[0])
	for _, c := range []struct {
		want     Term
		circular bool
	}{{w.polyOver(p, "x"), true}, {r, true}, {w.polyOver(w.polyOver(r, "x"), "y"), true}, {w.polyOver(r, "x"), false}} {
		if got := w.IsCircular(p, &Spec{Is: c.want}); got != c.circular {
			t.Errorf("~p = %s: circular is %v", Describe(c.want), got)
		}
	}
}

func TestInheritedParameters(t *testing.T) {
	w := newWorld()
	scalars := w.module.Params[0]
	for want, of := range map[string]Term{"<Q>": w.polyOver(Named{w.q}, "x"), "p::r": some("p", w.poly), "m::scalars": some("m", w.module)} {
		if got := Describe(w.Param(of, scalars)); got != want {
			t.Errorf("the scalars of %s are %s, not %s", Describe(of), got, want)
		}
	}
	// It was known as a module first, so that is how its parameter is named.
	m := some("m", w.module)
	if got := Describe(w.Assuming(Fact{m, BoundSpec(w.poly)}).Param(m, w.poly.Params[0])); got != "m::scalars" {
		t.Errorf("the r of a module that is a <Poly> is %s", got)
	}
}

func TestTooLarge(t *testing.T) {
	w := newWorld()
	var doubled Term = Named{w.q}
	for i := range 100 {
		doubled = &Art{Head: w.poly, Args: []Term{doubled, doubled}}
		if parts := 1<<min(i+2, 20) - 1; IsTooLarge(doubled) != (parts > MaxParts) {
			t.Fatalf("a term of %d parts is misjudged", parts)
		}
	}
}
