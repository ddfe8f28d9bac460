package rt

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
)

// ParseInt reads decimal digits after an optional + or -. Anything else, white space included,
// gives an [*Error].
func ParseInt(text string) (Int, error) {
	small, err := strconv.ParseInt(text, 10, 64)
	if err == nil {
		return NewInt(small), nil
	}
	if errors.Is(err, strconv.ErrRange) {
		if n, ok := new(big.Int).SetString(text, 10); ok {
			return adoptBig(n), nil
		}
	}
	const shown = 40
	if StringLength(text).Greater(NewInt(shown)) {
		return Int{}, errorf("%.*q... is not an integer", shown, text)
	}
	return Int{}, errorf("%q is not an integer", text)
}

// MustParseInt is like [ParseInt], but panics with the error.
func MustParseInt(text string) Int {
	x, err := ParseInt(text)
	Check(err)
	return x
}

// String returns x in decimal.
func (x Int) String() string {
	if x.big == nil {
		return strconv.FormatInt(x.small, 10)
	}
	return x.big.String()
}

// brief describes x for an error message, which a million digits would not help.
func (x Int) brief() string {
	if x.bitLen() > 256 {
		return fmt.Sprintf("(an integer of %d bits)", x.bitLen())
	}
	return x.String()
}

// Format implements [fmt.Formatter], with the verbs and flags of [big.Int.Format].
func (x Int) Format(state fmt.State, verb rune) { x.sharedBig().Format(state, verb) }

// MarshalText returns x in decimal. It never fails.
func (x Int) MarshalText() ([]byte, error) { return []byte(x.String()), nil }

// UnmarshalText sets x to what [ParseInt] reads. After an error, x is unchanged.
func (x *Int) UnmarshalText(text []byte) error {
	n, err := ParseInt(string(text))
	if err == nil {
		*x = n
	}
	return err
}
