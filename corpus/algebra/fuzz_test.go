package algebra_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/corpus/algebra"
	"github.com/newspeak-go/newspeak/rt"
)

var (
	modestPower = regexp.MustCompile(`\^-?\d\b`)
	tower       = regexp.MustCompile(`\^-?\d\s*\^`)
)

// Any text is either refused with a position, or has a value that reads back from what it shows.
func FuzzParse(f *testing.F) {
	x, y := rt.NewSymbol("x"), rt.NewSymbol("y")
	rational, z6, z7 := algebra.FractionOf(rt.IntegerType), algebra.ZmodnOf(rt.NewInt(6)), algebra.ZmodpOf(rt.NewInt(7))
	zx, two := algebra.PolyOf(rt.IntegerType, x), rt.NewInt(2)
	types := []*rt.Type{
		rt.IntegerType, rational, z6, z7, zx, algebra.PolyOf(z6, x), algebra.PolyOf(zx, y), algebra.FractionOf(zx),
		algebra.ExtensionOf(z7, algebra.AsPoly(algebra.Parse(algebra.PolyOf(z7, x), "x^2 + 1"))),
		algebra.PolyModOf(z6, algebra.AsPoly(algebra.Parse(algebra.PolyOf(z6, x), "x^2"))),
		algebra.MPolyOf(rational, rt.NewVector(rt.SymbolType, x.Value(), y.Value()), rt.NewSymbol("grevlex")),
		algebra.MatrixOf(zx, two, two), algebra.MatrixOf(z6, two, two), algebra.MatrixOf(rational, rt.NewInt(1), two),
		algebra.DifferentialOperatorOf(zx, y),
	}
	for _, seed := range []string{"", "-(x + 2*y)^3 - 1/2", "(x^2 - 1)/(x - 1)", "[1, x; 0, 1]^-1", "2*[1, 1/0]", "[;]", "é\xff", "0^-1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if powers := strings.Count(text, "^"); len(text) > 100 || powers > 2 || powers > len(modestPower.FindAllString(text, -1)) || tower.MatchString(text) {
			t.Skip("the value may be huge")
		}
		for _, domain := range types {
			var value rt.Value
			if err := rt.Try(func() { value = algebra.Parse(domain, text) }); err != nil {
				if !strings.HasPrefix(err.Error(), "cannot parse ") {
					t.Errorf("in %v, the error for %q has no position: %v", domain, text, err)
				}
				continue
			}
			shown := fmt.Sprint(value)
			if err := rt.Try(func() { value = algebra.Parse(domain, shown) }); err != nil || fmt.Sprint(value) != shown {
				t.Errorf("in %v, %q shows as %s, which reads back as %v (error %v)", domain, text, shown, value, err)
			}
		}
	})
}
