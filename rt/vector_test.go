package rt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each pool mixes elements that a vector can pack with ones that it cannot.
func elementPools() [][]Value {
	huge := MustParseInt("100000000000000000000")
	table := residueType.Art(huge.Mul(huge).Value())
	return [][]Value{
		{integer(0), integer(math.MaxInt64), integer(math.MinInt64), huge.Value(), IntegerType.Null()},
		{WordValue(0), WordValue(1 << 63), WordValue(math.MaxUint64)},
		{RealValue(0), RealValue(math.Copysign(0, -1)), RealValue(math.NaN())},
		{BoolValue(false), BoolValue(true)},
		{table.of(NewInt(0)), table.of(NewInt(7)), table.of(huge), table.Null()},
		{StringValue(""), StringValue("x")},
	}
}

func identical(a, b Value) bool { return a.identity() == b.identity() }

func TestVectorBehavesAsASlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, pool := range elementPools() {
		vector, model := NewVector(pool[0].Type()), []Value{}
		for step := range 2000 {
			item, i := pool[random.IntN(len(pool))], random.IntN(len(model)+1)
			switch choice := random.IntN(40); {
			case choice == 0:
				vector, model = MakeVector(NewInt(int64(i)), item), slices.Repeat([]Value{item}, i)
			case choice == 1:
				vector, model = vector.Slice(NewInt(int64(i)), vector.Length()), model[i:]
			case choice == 2 && vector.CanAppend() && vector.takesAsWord(item):
				vector.Extend(append(vector.Reserve(int64(i-1)), item.word, item.word))
				model = append(model, item, item)
			case choice < 20 && i < len(model):
				vector.Set(NewInt(int64(i)), item)
				model[i] = item
			default:
				vector.Push(item)
				model = append(model, item)
			}
			if !slices.EqualFunc(slices.Collect(vector.All()), model, identical) {
				t.Fatalf("after step %d, got %v, want %v", step, vector, model)
			}
			if isWord := i < len(model) && vector.takesAsWord(model[i]); HasSmall(vector.Words(), int64(i)) != isWord {
				t.Fatalf("after step %d, HasSmall is %v at %d of %v", step, !isWord, i, vector)
			}
		}
	}
}

func TestStoresAtDifferentIndexesDoNotInterfere(t *testing.T) {
	withCores(t, 4)
	for _, pool := range slices.Repeat(elementPools(), 20) {
		vector := MakeVector(NewInt(int64(len(pool))), pool[0])
		together(len(pool), func(i int) { vector.Set(NewInt(int64(i)), pool[i]) })
		if !slices.EqualFunc(slices.Collect(vector.All()), pool, identical) {
			t.Fatalf("got %v, want %v", vector, pool)
		}
	}
}

// Generated code never gets these wrong, but a Go caller can.
func TestVectorChecksWhatGoCannot(t *testing.T) {
	five, seven := residueType.Art(integer(5)), residueType.Art(integer(7))
	vector, stranger := NewVector(five.Type, five.unit.Get()), seven.unit.Get()
	for name, f := range map[string]func(){
		"NewVector": func() { NewVector(five.Type, stranger) },
		"Push":      func() { vector.Push(stranger) },
		"Set":       func() { vector.Set(NewInt(0), stranger) },
		"At":        func() { vector.At(-1) },
		"VectorOf":  func() { VectorOf(residueType.Get()) },
	} {
		if Try(f) == nil {
			t.Errorf("%s raised no error", name)
		}
	}
}

func TestVectorsShareNoStorage(t *testing.T) {
	items := []Value{integer(1), integer(2)}
	vector := NewVector(IntegerType, items...)
	items[0] = integer(9)
	vector.Slice(NewInt(0), NewInt(1)).Push(integer(9))
	if got := vector.String(); got != "[1, 2]" {
		t.Errorf("got %s", got)
	}
}
