package dependenttypes

import (
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func TestParameterMustFitTheEarlierOne(t *testing.T) {
	sample := NewBox(BoxOf(rt.IntegerType, "a"), rt.NewInt(1).Value())
	if err := rt.Try(func() { ShelfOf(rt.IntegerType, sample) }); err != nil {
		t.Error(err)
	}
	if rt.Try(func() { ShelfOf(rt.StringType, sample) }) == nil {
		t.Error("made a shelf of strings from a box of integers")
	}
}

func TestLeftmostParentBreaksTheTie(t *testing.T) {
	if got := SideOfBoth(); got != "left" {
		t.Errorf("chose %v", got)
	}
}
