package rt

import "testing"

func TestRacingGoroutinesKeepOneDist(t *testing.T) {
	// Both are inside the computation before either may finish it.
	meet := make(chan struct{})
	dist := &Dist{compute: func() Value {
		select {
		case meet <- struct{}{}:
		case <-meet:
		}
		return Box(cycleOf(1))
	}}
	var got [2]Value
	together(2, func(i int) { got[i] = dist.Get() })
	if !Eq(got[0], got[1]) || !Eq(got[0], dist.Get()) {
		t.Error("the goroutines got different objects")
	}
}

func TestDistThatNeedsItself(t *testing.T) {
	dist := &Dist{typ: linkType.Get(), name: "start"}
	dist.compute = dist.Get
	expectRaise(t, "the distinguished object start of <link> is defined in terms of itself", func() { dist.Get() })
	if n := dist.nesting.Load(); n != 0 {
		t.Errorf("%d computations are still counted", n)
	}
}

func TestDistBelongsToTheView(t *testing.T) {
	table := residueType.Art(integer(5))
	if got := numberIn(table.additive.unit.Get()); !got.Equal(NewInt(0)) {
		t.Errorf("the additive unit is %v", got)
	}
	// The additive path is the leftmost, but it renames.
	if got := numberIn(magmaType.Of(table.Type).unit.Get()); !got.Equal(NewInt(1)) {
		t.Errorf("viewed afresh, the unit is %v", got)
	}
	if !Eq(table.Type.Dist("zero"), table.additive.unit.Get()) {
		t.Error("zero has two values")
	}
	expectRaise(t, "(art <Residue> 5) has no distinguished object two", func() { table.Type.Dist("two") })
}

func TestOneNullFromManyGoroutines(t *testing.T) {
	withCores(t, 4)
	for range 100 {
		// The tables are not built either, so the goroutines race for those too.
		typ := newType(linkType.declaration(), nil)
		var nulls [4]*link
		together(len(nulls), func(i int) {
			if nulls[i] = Unbox[link](typ.Null()); nulls[i].next != nulls[i] {
				t.Error("a null was seen before it pointed to itself")
			}
		})
		for _, null := range nulls {
			if null != nulls[0] || !null.IsNull() {
				t.Fatal("the type has more than one null")
			}
		}
	}
}

func TestGlobalIsInitialisedOnce(t *testing.T) {
	var global Global[int]
	calls := 0
	for range 2 {
		*global.Ptr("g", func() int { calls++; return 10 }) += 1
	}
	if calls != 1 || global.value != 12 {
		t.Errorf("got %d after %d initialisations", global.value, calls)
	}

	var cyclic Global[int]
	expectRaise(t, "g is used by its own initial value", func() {
		cyclic.Ptr("g", func() int { return *cyclic.Ptr("g", nil) })
	})
}
