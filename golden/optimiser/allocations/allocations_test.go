package allocations

import (
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func TestSmallArithmeticAllocatesNothing(t *testing.T) {
	residue := func(n int64) rt.Value { return NewMod(ModOf(rt.NewInt(1000003)), rt.NewInt(n)).Value() }
	for _, test := range []struct{ x, want rt.Value }{
		{rt.NewInt(3).Value(), rt.NewInt(926510094425919).Value()},
		{residue(1000002), residue(1000002)},
	} {
		var got rt.Value
		if n := testing.AllocsPerRun(10, func() { got = Horner(test.x, test.x, rt.NewInt(30)) }); n != 0 {
			t.Errorf("horner at %v allocates %v times", test.x, n)
		}
		if !rt.Eq(got, test.want) {
			t.Errorf("horner at %v is %v, want %v", test.x, got, test.want)
		}
	}
}
