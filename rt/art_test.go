package rt

import (
	"math"
	"runtime"
	"slices"
	"testing"
	"weak"
)

func TestArtsAreTheSameExactlyForEqualValues(t *testing.T) {
	// Each function makes a value anew, and no two make equal ones.
	values := []func() Value{
		func() Value { return integer(1) },
		func() Value { return WordValue(1) },
		func() Value { return BoolValue(true) },
		func() Value { return RealValue(1) },
		func() Value { return RealValue(math.NaN()) },
		func() Value { return MustParseInt("100000000000000000000").Value() },
		func() Value { return MustParseInt("-100000000000000000000").Value() },
		func() Value { return StringValue("x") },
		func() Value { return Symbol("x").Value() },
		func() Value { return integer(0) },
		IntegerType.Null,
		IntegerType.Value,
		func() Value { return integers().Value() },
		func() Value { return NewVector(StringType).Value() },
		func() Value { return integers(1, 2).Value() },
		func() Value { return integers(2, 1).Value() },
		func() Value { return residueType.Art(integer(5)).of(NewInt(1)) },
		func() Value { return residueType.Art(integer(7)).of(NewInt(1)) },
		func() Value { return Box(cycleOf(1, 2)) },
		func() Value { return Box(cycleOf(1, 2, 3)) },
		linkType.Get().Null,
	}
	var arts []*Type
	for _, value := range values {
		arts = append(arts, taggedWith(value()))
	}
	for i, value := range values {
		if got := slices.Index(arts, taggedWith(value())); got != i {
			t.Errorf("value %d gives the art of value %d", i, got)
		}
	}
}

func TestArtsOfValuesThatHashAlike(t *testing.T) {
	endingIn := func(last int64) *Type {
		return taggedWith(integers(append(make([]int64, 2*hashedNodes), last)...).Value())
	}
	if one, two := endingIn(1), endingIn(2); one == two || one != endingIn(1) {
		t.Error("elements beyond those that are hashed must still count")
	}
	if taggedWith(RealValue(0)) != taggedWith(RealValue(math.Copysign(0, -1))) {
		t.Error("0.0 and -0.0 are equal, so they must give one art")
	}
	if short, unrolled := taggedWith(Box(cycleOf(4))), taggedWith(Box(cycleOf(4, 4))); short != unrolled {
		t.Error("cycles that agree field by field must give one art")
	}
}

func TestOneArtFromManyGoroutines(t *testing.T) {
	withCores(t, 4)
	const goroutines, moduli = 8, 200
	var tables [goroutines][moduli]*residueTable
	var units [goroutines][moduli]*Dist
	together(goroutines, func(g int) {
		for i := range moduli {
			table := residueType.Art(integer(int64(1000 + i)))
			tables[g][i], units[g][i] = table, magmaType.Of(table.Type).unit
		}
	})
	for g := range goroutines {
		if tables[g] != tables[0] || units[g] != units[0] {
			t.Errorf("goroutines 0 and %d got different tables", g)
		}
	}
}

func TestDroppedArtsAreCollected(t *testing.T) {
	const first, count = 50_000, 500
	kept := residueType.Art(integer(first - 1)).of(NewInt(1))
	var dropped []weak.Pointer[Type]
	for i := range int64(count) {
		table := residueType.Art(integer(first + i))
		// These point back to the type, and must not keep it alive.
		NewVector(table.Type, table.unit.Get(), table.Null())
		LazyOf(table.Type)
		dropped = append(dropped, weak.Make(table.Type))
	}
	for i := range int64(keptArts) { // the latest arts are held strongly
		residueType.Art(integer(first + count + i))
	}
	runtime.GC()
	runtime.GC()
	if i := slices.IndexFunc(dropped, func(p weak.Pointer[Type]) bool { return p.Value() != nil }); i >= 0 {
		t.Errorf("the art for %d is still alive", first+i)
	}
	if residueType.Art(integer(first-1)).Type != kept.Type() {
		t.Error("an art was replaced while one of its objects was alive")
	}

	// Cleanups run on a goroutine of their own, so their turn has to be waited for.
	arts := &residueType.declaration().arts
	for entries := count; entries >= count; runtime.GC() {
		arts.mutex.Lock()
		entries = len(arts.byHash)
		arts.mutex.Unlock()
	}
}

func TestFreshArtsAreEqualToNoOther(t *testing.T) {
	a, b := residueType.FreshArt(integer(5)).Type, residueType.FreshArt(integer(5)).Type
	if a == b || a == residueType.Art(integer(5)).Type || VectorOf(a) == VectorOf(b) {
		t.Error("a fresh art is shared")
	}
}

func TestRepeatedArtDoesNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(100, func() { residueType.Art(integer(5)) }); n != 0 {
		t.Errorf("got %v allocations", n)
	}
}

func TestArtKeepsAReadOnlyCopy(t *testing.T) {
	inner := integers(1, 2)
	art := taggedWith(NewVector(inner.Type(), inner.Value(), inner.Value()).Value())
	inner.Push(integer(3))
	kept := art.Param(0).Vector()
	if got := kept.String(); got != "[[1, 2], [1, 2]]" {
		t.Errorf("the parameter changed to %s", got)
	}
	if !Eq(kept.At(0), kept.At(1)) {
		t.Error("the copy lost the sharing between its elements")
	}
	expectRaise(t, "this (art <Vector> <integer>) is the parameter of a type, and cannot be changed", func() {
		kept.At(0).Vector().Set(NewInt(0), integer(9))
	})
	if taggedWith(kept.Value()) != art {
		t.Error("an art's own parameter gives another art")
	}
}

func TestArtCopiesACycle(t *testing.T) {
	original := cycleOf(8, 9)
	kept := Unbox[link](taggedWith(Box(original)).Param(0))
	original.next = original
	if kept.next.next != kept || !kept.next.item.Equal(NewInt(9)) {
		t.Error("the copy is not the cycle that was given")
	}
	original.CheckWritable()
	expectRaise(t, "this <link> is the parameter of a type, and cannot be changed", kept.next.CheckWritable)
}

func TestCellIsSafeFromAnyGoroutine(t *testing.T) {
	withCores(t, 4)
	art := taggedType.FreshArt(NewCell(integer(0))).Type
	// A torn store would pair the string's reference with the integer's word.
	values := []Value{integer(7), StringValue("seven")}
	together(4, func(g int) {
		for range 1000 {
			art.params[0].Cell().Set(values[g%2])
			if got := art.Param(0).identity(); got != values[0].identity() && got != values[1].identity() {
				t.Errorf("read %v, which was never stored", got)
			}
		}
	})
}
