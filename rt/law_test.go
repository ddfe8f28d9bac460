package rt

import (
	"slices"
	"testing"
)

// tuplesTried returns the tuples that a law with the given formals gets from the samples 0 to n-1.
func tuplesTried(n int, formals string) (tuples [][3]int64) {
	defer func(before []law) { laws = before }(laws)
	BuiltinLaw(IntegerType, "recorded", formals, func(values []Value) {
		var tuple [3]int64
		for i, v := range values {
			tuple[i] = v.word
		}
		tuples = append(tuples, tuple)
	})
	samples := integers()
	for i := range int64(n) {
		samples.Push(integer(i))
	}
	CheckLaws(samples)
	return tuples
}

func distinct[T comparable](items []T) int {
	set := map[T]bool{}
	for _, item := range items {
		set[item] = true
	}
	return len(set)
}

func TestLawIsTriedOnEveryTuple(t *testing.T) {
	tuples := tuplesTried(5, "x y #n")
	if want := 5 * 5 * len(smallIntegers); len(tuples) != want || distinct(tuples) != want {
		t.Errorf("got %d tuples, %d of them distinct, want %d", len(tuples), distinct(tuples), want)
	}
}

func TestBrokenLawIsReportedWithItsValues(t *testing.T) {
	defer func(before []law) { laws = before }(laws)
	BuiltinLaw(IntegerType, "small-sums", "x #n", func(values []Value) {
		if values[0].word+values[1].word > 7 {
			panic(NewError("too big"))
		}
	})
	CheckLaws(integers(1, 4))
	expectRaise(t, "<integer> breaks the law small-sums of <integer>\n  x is 5\n  n is 3\n  it stopped with the error: too big",
		func() { CheckLaws(integers(1, 5)) })
}

func TestLawSamplesTooManyTuplesEvenly(t *testing.T) {
	// A power of two shows up a generator whose low bits repeat.
	const samples = 128
	tuples := tuplesTried(samples, "x y z")
	if len(tuples) != maxTuples || distinct(tuples) < maxTuples*9/10 {
		t.Errorf("got %d tuples, %d of them distinct", len(tuples), distinct(tuples))
	}
	for place := range 3 {
		var counts [samples]int
		for _, tuple := range tuples {
			counts[tuple[place]]++
		}
		if least := slices.Min(counts[:]); least < maxTuples/samples/2 {
			t.Errorf("a sample stands in place %d only %d times", place, least)
		}
	}
	if !slices.Equal(tuples, tuplesTried(samples, "x y z")) {
		t.Error("a second run tried other tuples")
	}
}

func TestLawIsTriedOnEverySampleIfThatIsFewEnough(t *testing.T) {
	const samples = maxTuples / 2
	if got := distinct(tuplesTried(samples, "x")); got != samples {
		t.Errorf("only %d of %d samples were tried", got, samples)
	}
}
