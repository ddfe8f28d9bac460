package rt

import (
	"math"
	"testing"
)

func TestSmallValuesDoNotAllocate(t *testing.T) {
	table := residueType.Art(integer(1_000_003))
	x, vector := table.of(NewInt(999_999)), integers(1, 2)
	double := NewFunc(FuncType("(fcn (#) #)", IntegerType.Value(), IntegerType.Value()),
		func(n Value) Value { return n.Int().Add(n.Int()).Value() })
	lazy := Delay(IntegerType, func() Value { return integer(1 << 40) })
	var sink Value
	for name, f := range map[string]func(){
		"integer":    func() { sink = integer(math.MaxInt64) },
		"word":       func() { sink = WordValue(math.MaxUint64) },
		"real":       func() { sink = RealValue(0.1) },
		"boolean":    func() { sink = BoolValue(true) },
		"slot":       func() { sink = table.op(x, x) },
		"dist":       func() { sink = table.unit.Get() },
		"fresh view": func() { sink = magmaType.Of(x.Type()).op(x, x) },
		"restricts":  func() { sink = BoolValue(x.Type().Restricts(magmaType.Get())) },
		"equal":      func() { sink = BoolValue(Eq(x, x)) },
		"unequal":    func() { sink = BoolValue(Eq(x, table.unit.Get())) },
		"vector":     func() { vector.Set(NewInt(1), integer(1<<40)); sink = vector.At(1) },
		"call":       func() { sink = double.Call(integer(1 << 40)) },
		"force":      func() { sink = lazy.Force() },
	} {
		if n := testing.AllocsPerRun(100, f); n != 0 {
			t.Errorf("%s: %v allocations to get %v", name, n, sink)
		}
	}
}

func TestEqOnObjectsOfOneNumber(t *testing.T) {
	huge := MustParseInt("100000000000000000000")
	table, other := residueType.Art(huge.Mul(huge).Value()), residueType.Art(huge.Add(huge).Value())
	// Each function makes a value anew, and no two make eq ones.
	values := []func() Value{
		func() Value { return table.of(huge) },
		func() Value { return table.of(huge.Add(NewInt(1))) },
		func() Value { return other.of(huge) },
		func() Value { return huge.Add(NewInt(0)).Value() },
		func() Value { return table.of(NewInt(0)) },
		func() Value { return other.of(NewInt(0)) },
		func() Value { return integer(0) },
		table.Null,
		other.Null,
		IntegerType.Null,
	}
	for i, a := range values {
		for j, b := range values {
			if got := Eq(a(), b()); got != (i == j) {
				t.Errorf("Eq of values %d and %d is %v", i, j, got)
			}
		}
	}
}
