package rtextra

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func TestRefusals(t *testing.T) {
	huge := rt.NewInt(1).Shift(rt.NewInt(70))
	for want, f := range map[string]func(){
		"index -1 is out of range":       func() { Index(-1, 3) },
		"index 4294967296 is out":        func() { Index64(1<<32, 3) },
		"index " + huge.String():         func() { IndexInt(huge, 3) },
		"a vector of length -1":          func() { Length(-1) },
		"of length " + huge.String():     func() { LengthInt(huge) },
		"from 2 to 1 is not within":      func() { Subvector([]int{1, 2}, 2, 1) },
		"from 0 to 3 is not within":      func() { SubvectorInt([]int{1, 2}, rt.NewInt(0), rt.NewInt(3)) },
		"256 at index 0 is not a byte":   func() { IntsToBytes([]rt.Int{rt.NewInt(256)}) },
		"7 is no element of a field of ": func() { CheckSlice(7, []byte{6, 7}) },
		"nil":                            func() { NonNil(nil) },
	} {
		if message, _ := Attempt(f); !strings.Contains(message, want) {
			t.Errorf("got the error %q, want one with %q", message, want)
		}
	}
}

func TestCatchPassesOtherPanics(t *testing.T) {
	raise := func(value any) (err error) {
		defer Catch(&err)
		panic(value)
	}
	if err := raise(rt.NewError("ours")); err == nil || err.Error() != "ours" {
		t.Errorf("caught %v", err)
	}
	defer func() {
		if raised := recover(); raised != "theirs" {
			t.Errorf("recovered %v", raised)
		}
	}()
	t.Errorf("caught %v", raise("theirs"))
}

func TestOnlyChangesAreStored(t *testing.T) {
	words := []string{"kept", "old"}
	MapChangesInto(words, []int{1, 3, 4}, []int{1, 2, 0}, func(n int) string { return fmt.Sprint(n) })
	MapChangedIntsInto(words, []rt.Int{rt.NewInt(1)}, []rt.Int{rt.NewInt(1)}, rt.Int.String)
	if !slices.Equal(words, []string{"kept", "3"}) {
		t.Error(words)
	}
}

func TestLimbs(t *testing.T) {
	for _, bits := range []int64{0, 1, 32, 64, 65, 200} {
		x := rt.NewInt(1).Shift(rt.NewInt(bits)).Sub(rt.NewInt(1))
		limbs := ToLimbs(x)
		if square := MulLimbs(limbs, limbs); !FromLimbs(square).Equal(x.Mul(x)) || len(square) != 2*len(limbs) {
			t.Errorf("the square of %v is %v", x, square)
		}
	}
}

type number struct{ *big.Int }

func (n number) Format(state fmt.State, verb rune) { FormatNumber(state, verb, n.Int) }

func TestFormatNumber(t *testing.T) {
	const want = `26 26 26 +26 0x1a "26" 26  |`
	if got := fmt.Sprintf("%[1]v %+[1]v %#[1]v %+[1]d %#[1]x %[1]q %-4[1]v|", number{big.NewInt(26)}); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTryLawNamesTheTuple(t *testing.T) {
	message, _ := Attempt(func() {
		TryLaw("broken", "a #n", []string{"p", "q"}, strings.ToUpper, func(x []string, n []rt.Int) {
			if x[0] == "q" && n[1].Equal(rt.NewInt(3)) {
				panic(rt.NewError("assertion failed: it"))
			}
		})
	})
	if want := "broken\n  a is Q\n  n is 3\n  assertion failed: it"; message != want {
		t.Errorf("got %q, want %q", message, want)
	}
}
