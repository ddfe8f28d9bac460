package library

import (
	"fmt"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

func ExampleModAdd() {
	three := Residue(rt.NewInt(3), rt.NewInt(5))
	fmt.Println(ModAdd(three, NewMod(ModOf(rt.NewInt(5)), rt.NewInt(4))), Fact(rt.NewInt(5)), Answer)
	// Output: 2 mod 5 120 42
}

// Go's types cannot tell one modulus from another, so the exported function must.
func TestUnequalModuliAreRefused(t *testing.T) {
	a, b := Residue(rt.NewInt(1), rt.NewInt(5)), Residue(rt.NewInt(1), rt.NewInt(7))
	if rt.Try(func() { ModAdd(a, b) }) == nil {
		t.Error("added a residue modulo 5 to one modulo 7")
	}
}

// A built-in bound has no table whose lookup would fail, so the exported function must test it.
func TestTypesOutsideABuiltinBoundAreRefused(t *testing.T) {
	if got := NameNumber(rt.IntegerType); got != "<integer>" {
		t.Errorf("NameNumber(<integer>) = %q", got)
	}
	for bound, name := range map[string]func(*rt.Type) string{"<integer>": NameNumber, "<Vector>": NameVector} {
		err := rt.Try(func() { name(rt.StringType) })
		if want := "<string> does not restrict " + bound; err == nil || err.Error() != want {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
