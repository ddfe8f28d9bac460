package solver

import "testing"

func TestAcceptsTiesArgumentsTogether(t *testing.T) {
	w := newWorld()
	add := w.binary(w.ring)
	z5, z7 := w.ObjectsOf(w.zmodOf(5)), w.ObjectsOf(w.zmodOf(7))
	sub, m := w.Accepts(add, []Type{z5, z5})
	if m != nil {
		t.Fatal("Z/5 cannot be added to Z/5")
	}
	if result := w.Results(add, sub)[0]; !w.Same(result.Exact, z5.Exact) || result.Declared() != w.zmod {
		t.Errorf("the sum is a %s, viewed as %v", Describe(result.Exact), result.Declared())
	}
	if _, m := w.Accepts(add, []Type{z5, z7}); m == nil || m.Arg != 1 || m.Kind != WrongType {
		t.Errorf("adding Z/7 to Z/5 gives %+v", m)
	}
	if _, m := w.Accepts(w.binary(w.field), []Type{z5, z5}); m == nil || m.Arg != 0 {
		t.Errorf("taking Z/5 for a field gives %+v", m)
	}
}

func TestPatterns(t *testing.T) {
	w := newWorld()
	overField := &Spec{Bound: w.poly, Args: []*Spec{{Bound: w.field}, nil}}
	if m := w.Fits(w.ObjectsOf(w.polyOver(Named{w.q}, "x")), overField); m != nil {
		t.Errorf("Q[x] does not fit %s", DescribeSpec(overField))
	}
	if m := w.Fits(w.ObjectsOf(w.polyOver(Named{w.z}, "x")), overField); m == nil || m.Kind != WrongParam || m.Inner.Want.Bound != w.field {
		t.Errorf("Z[x] gives %+v", m)
	}
	// A pattern is also something known of its instances.
	r := w.ParamType(w.Instance(overField, "p").Exact, w.poly.Params[0])
	if !w.Reaches(*r.Denotes, w.field) {
		t.Error("the coefficients of a polynomial over a field are not a field")
	}
}

func TestCoversAndFunctionTypes(t *testing.T) {
	w := newWorld()
	overRing, overField := w.binary(w.ring), w.binary(w.field)
	if !w.Covers(overRing, overField) || w.Covers(overField, overRing) {
		t.Error("a procedure over rings should cover one over fields, and not the other way")
	}
	wide, narrow := &Function{overRing}, &Function{overField}
	if w.Fits(w.ObjectsOf(wide), &Spec{Is: narrow}) != nil || w.Fits(w.ObjectsOf(narrow), &Spec{Is: wide}) == nil {
		t.Error("arguments should be contravariant")
	}
	if !w.Same(wide, &Function{w.binary(w.ring)}) || w.Same(wide, narrow) {
		t.Error("function types should be the same up to the names of their formals")
	}
	if got := Describe(wide); got != "(fcn (<Ring> ~0) ~0)" {
		t.Errorf("the type is written %s", got)
	}
}

func TestRestate(t *testing.T) {
	w := newWorld()
	restated := w.Restate(w.binary(w.ring), 0, w.ObjectsOf(w.zmodOf(5)))
	if got := DescribeSignature(restated); got != "((a (art <Zmod> 5)) (b (art <Zmod> 5))) (art <Zmod> 5)" {
		t.Errorf("the slot is restated as %s", got)
	}
}

func TestSubdomains(t *testing.T) {
	w := newWorld()
	even, positive, both := &Subdomain{HasPredicate: true}, &Subdomain{HasPredicate: true}, new(Subdomain)
	even.SetBases(nil)
	positive.SetBases(nil)
	both.SetBases([]*Subdomain{even, positive})
	w.predicates[even], w.predicates[positive] = func(n int) bool { return n%2 == 0 }, func(n int) bool { return n > 0 }
	integer := func(value Term, in ...*Subdomain) Type {
		t := w.Scalar(IntegerType)
		t.Value, t.Subdomains = value, in
		return t
	}
	for i, c := range []struct {
		value Type
		in    *Subdomain
		want  Verdict
	}{
		{integer(w.integer(4)), both, Holds},
		{integer(w.integer(-4)), both, Fails},
		{integer(nil), even, Undecided},
		{integer(nil, both), even, Holds},
		{integer(nil, even), both, Undecided},
		{integer(nil, even, positive), both, Holds},
		{w.Join(integer(nil, both), integer(nil, even)), even, Holds},
		{w.Join(integer(nil, both), integer(nil, even)), positive, Undecided},
	} {
		if got := w.LastingMembership(c.value, c.in); got != c.want {
			t.Errorf("case %d: the verdict is %d, not %d", i, got, c.want)
		}
	}
}

func TestOnlyImmutableValuesGetTerms(t *testing.T) {
	w := newWorld()
	list, cell, box := w.domain("List"), w.domain("Cell"), w.domain("Box")
	w.fields[list] = []Field{{Spec: BoundSpec(w.q)}, {Spec: BoundSpec(list)}}
	w.fields[cell] = []Field{{Spec: BoundSpec(w.q), Mutable: true}}
	w.fields[box] = []Field{{Spec: BoundSpec(cell)}}
	for n, want := range map[*Nominal]bool{list: true, cell: false, box: false} {
		if got := w.Stable(w.ObjectsOf(Named{n}), "x").Value != nil; got != want {
			t.Errorf("a %v has a term for its value: %v", n, got)
		}
	}
}

func TestJoin(t *testing.T) {
	w := newWorld()
	q := Named{w.q}
	for want, pair := range map[string][2]Term{
		"(art <Zmod> 5)":          {w.zmodOf(5), w.zmodOf(5)},
		"some <Zmod>":             {w.zmodOf(5), w.zmodOf(7)},
		"some (art <Poly> <Q> _)": {w.polyOver(q, "x"), w.polyOver(q, "y")},
		"some <UFD>":              {q, w.polyOver(q, "x")},
		"some <Ring>":             {q, w.zmodOf(5)},
	} {
		if got := Describe(w.Join(w.ObjectsOf(pair[0]), w.ObjectsOf(pair[1])).Exact); got != want {
			t.Errorf("%s and %s join to %s, not %s", Describe(pair[0]), Describe(pair[1]), got, want)
		}
	}
}
