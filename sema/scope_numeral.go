package sema

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// A numeral is a name that spells a hexadecimal integer, such as -0x1f, or a word, such as 255w or 0xffw.
// The first release took those for ordinary names, so the reader still does. One is a literal only as a
// last resort: where a value is wanted that need not be a symbol, and nothing in scope has that name.

var numeralPattern = regexp.MustCompile(`^([-+]?)(?:0[xX]([[:xdigit:]]+)|([0-9]+))(w?)$`)

// numeral returns the literal that the name n spells, or nil if it spells none.
func (nr nameResolver) numeral(n *frontend.Node) Expr {
	parts := numeralPattern.FindStringSubmatch(n.Text)
	if parts == nil {
		return nil
	}
	sign, hexadecimal, decimal, isWord := parts[1], parts[2], parts[3], parts[4] != ""
	digits, base := hexadecimal, 16
	if hexadecimal == "" {
		digits, base = decimal, 10
	}
	value, _ := new(big.Int).SetString(sign+digits, base)
	switch {
	case !isWord:
		return nr.literal(n.Span, IntegerType, value.String())
	case value.IsUint64():
		return nr.literal(n.Span, WordType, value.String())
	}
	d := nr.errorf(n.Span, "this word is out of range: a <word> is from 0 to 0xffffffffffffffff")
	d.Help = "leave out the w for an <integer>, which integer->word takes modulo 2^64"
	return badExpr(n.Span)
}

// looksHexadecimal reports whether a name starts as a hexadecimal numeral does.
func looksHexadecimal(name string) bool {
	name = strings.TrimLeft(name, "+-")
	return strings.HasPrefix(name, "0x") || strings.HasPrefix(name, "0X")
}
