package solver

import "testing"

func (w *world) tower(base Term, height int) Term {
	for range height {
		base = w.polyOver(base, "x")
	}
	return base
}

func TestConditionsOnTowers(t *testing.T) {
	for _, height := range []int{1, 2, 66, 700} {
		w := newWorld()
		a := some("a", w.ring)
		for _, c := range []struct {
			solver *Solver
			base   Term
			want   Verdict
		}{
			{w.Solver, Named{w.z}, Holds},
			{w.Solver, w.zmodOf(6), Fails},
			{w.Solver, a, Undecided},
			{w.Assuming(Fact{a, BoundSpec(w.field)}), a, Holds},
			{w.Solver, a, Undecided},
		} {
			tower := w.tower(c.base, height)
			if got := c.solver.HasExtension(w.polyUFD, tower); got != c.want || c.solver.ExceedsBudget(w.polyUFD, tower) {
				t.Errorf("%d polynomial rings over %s: the verdict is %d, not %d", height, Describe(c.base), got, c.want)
			}
		}
	}
}

func TestConditionsOnDeepPatterns(t *testing.T) {
	w := newWorld()
	pattern := &Spec{Bound: w.field}
	for range 70 {
		pattern = &Spec{Bound: w.poly, Args: []*Spec{pattern, nil}}
	}
	if !w.Reaches(w.Instance(pattern, "p"), w.ufd) {
		t.Error("polynomials in 70 variables over a field are not known to be a UFD")
	}
}

func TestEndlessConditionsEnd(t *testing.T) {
	w := newWorld()
	small := w.declare("Small")
	itself := w.extend(w.zmod, small, Restricts{w.zmod.Self, Named{small}})
	if got := w.HasExtension(itself, w.zmodOf(5)); got != Undecided || w.ExceedsBudget(itself, w.zmodOf(5)) {
		t.Errorf("a condition that asks about itself gives %d, or uses up its budget", got)
	}
	growing := w.extend(w.poly, small, Restricts{w.polyOver(w.poly.Self, "y"), Named{small}})
	if !w.ExceedsBudget(growing, w.tower(Named{w.z}, 1)) {
		t.Error("a condition that asks about ever larger types does not use up its budget")
	}
}

func TestThreeValuedLogic(t *testing.T) {
	w := newWorld()
	given := func(v Verdict) Computed { return func(*Solver, Substitution) Verdict { return v } }
	yes, no, maybe := given(Holds), given(Fails), given(Undecided)
	integer := func(value Term) Type {
		return Type{Exact: Named{w.builtins[IntegerType]}, Views: w.Scalar(IntegerType).Views, Value: value}
	}
	real := w.Identified(w.Scalar(RealType), "x")
	for i, c := range []struct {
		formula Formula
		want    Verdict
	}{
		{And{yes, yes}, Holds}, {And{maybe, no}, Fails}, {And{yes, maybe}, Undecided},
		{Or{no, no}, Fails}, {Or{maybe, yes}, Holds}, {Or{no, maybe}, Undecided},
		{Not{no}, Holds}, {Not{maybe}, Undecided},
		{Equal{Left: integer(w.integer(2)), Right: integer(w.integer(2)), Otherwise: maybe}, Holds},
		{Equal{Left: integer(w.integer(2)), Right: integer(w.integer(3)), Otherwise: maybe}, Fails},
		{Equal{Left: real, Right: real, Otherwise: maybe}, Undecided}, // it may be a NaN
		{Equal{Left: real, Right: real, ByIdentity: true, Otherwise: maybe}, Holds},
	} {
		if got := w.Decide(c.formula, Substitution{}); got != c.want {
			t.Errorf("case %d: the verdict is %d, not %d", i, got, c.want)
		}
	}
}
