package algebra_test

import (
	"fmt"

	"github.com/newspeak-go/newspeak/corpus/algebra"
	"github.com/newspeak-go/newspeak/rt"
)

func Example() {
	zx := algebra.PolyOf(rt.IntegerType, rt.NewSymbol("x"))
	p := algebra.AsPoly(algebra.Parse(zx, "2*x^6 - 2"))
	fmt.Println(algebra.PolyFactor(p))
	// Output: 2*(x - 1)*(x + 1)*(x^2 - x + 1)*(x^2 + x + 1)
}

func ExampleParse() {
	f7x := algebra.PolyOf(algebra.ZmodpOf(rt.NewInt(7)), rt.NewSymbol("x"))
	fmt.Println(algebra.Parse(f7x, "(x + 1/2)^7"))
	fmt.Println(rt.Try(func() { algebra.Parse(f7x, "x + y") }))
	// Output:
	// x^7 + 4
	// cannot parse "x + y" at character 5: the name y is unknown
}
