package rtextra

import (
	"fmt"
	"math/big"
	"math/bits"
	"strings"

	"github.com/newspeak-go/newspeak/rt"
)

// MulMod returns x*y modulo n. None is negative, and n is not zero.
func MulMod(x, y, n int64) int64 {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return int64(bits.Rem64(high, low, uint64(n)))
}

// SameReal is eq for reals, by which a NaN is itself.
func SameReal(x, y float64) bool { return x == y || x != x && y != y }

// QuoteSymbol returns a symbol as the source would write it.
func QuoteSymbol(s rt.Symbol) string {
	if s == "" || strings.ContainsAny(string(s), " \t()';\"") {
		return "|" + string(s) + "|"
	}
	return string(s)
}

// NonNil returns n, which must not be nil.
func NonNil(n *big.Int) *big.Int {
	if n == nil {
		panic(rt.NewError("a nil *big.Int is not an integer"))
	}
	return n
}

// CheckElements stops unless each byte is the number of an element of a field of that size.
func CheckElements(size int64, elements ...byte) {
	for _, x := range elements {
		if int64(x) >= size {
			panic(rt.NewError("the byte", x, "is no element of a field of", size))
		}
	}
}

// CheckSlice is [CheckElements] for a slice.
func CheckSlice(size int64, elements []byte) { CheckElements(size, elements...) }

// FormatText prints the text of a value for any verb of package fmt, so that none shows how it is held.
func FormatText(state fmt.State, verb rune, text string) {
	if verb != 'q' {
		verb = 's'
	}
	fmt.Fprintf(state, fmt.FormatString(state, verb), text)
}

// FormatNumber prints a number as math/big does, or its text for %q and %v. With the flag of %+v, math/big would add a sign.
func FormatNumber(state fmt.State, verb rune, n *big.Int) {
	if verb == 'q' || verb == 'v' {
		FormatText(state, verb, n.String())
		return
	}
	n.Format(state, verb)
}

// AppendText appends the bytes of b to data.
func AppendText[S ~string](data []byte, b S) []byte { return append(data, b...) }
