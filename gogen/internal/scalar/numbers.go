package scalar

import (
	"fmt"
	"math/big"
	"strings"
)

// Arithmetic on the generator's own numbers. Nothing here changes an argument.

var one = big.NewInt(1)

func pow2(k int) *big.Int                { return shifted(one, k) }
func shifted(a *big.Int, k int) *big.Int { return new(big.Int).Lsh(a, uint(k)) }
func above(a *big.Int, k int) *big.Int   { return new(big.Int).Rsh(a, uint(k)) }
func plus(a, b *big.Int) *big.Int        { return new(big.Int).Add(a, b) }
func minus(a, b *big.Int) *big.Int       { return new(big.Int).Sub(a, b) }
func times(a, b *big.Int) *big.Int       { return new(big.Int).Mul(a, b) }
func over(a, b *big.Int) *big.Int        { return new(big.Int).Div(a, b) }
func modulo(a, n *big.Int) *big.Int      { return new(big.Int).Mod(a, n) }
func ones(k int) *big.Int                { return minus(pow2(k), one) }

func isPowerOfTwo(n *big.Int) bool { return n.Sign() > 0 && int(n.TrailingZeroBits()) == n.BitLen()-1 }

// bitsBelow returns how many bits hold every number less than n.
func bitsBelow(n *big.Int) int { return minus(n, one).BitLen() }

// wordsBelow returns how many words, one at least, hold every number less than n.
func wordsBelow(n *big.Int) int { return max(1, wordsFor(bitsBelow(n))) }

func wordsFor(bits int) int { return (bits + 63) / 64 }

// limb returns the word of n that has weight 2^(64i).
func limb(n *big.Int, i int) uint64 { return modulo(above(n, 64*i), pow2(64)).Uint64() }

// wordInverse returns 1/n modulo 2^64, for odd n.
func wordInverse(n *big.Int) uint64 { return new(big.Int).ModInverse(n, pow2(64)).Uint64() }

// literal writes a word in decimal if it is short, and otherwise in hexadecimal.
func literal(word uint64) string {
	if word < 1<<16 {
		return fmt.Sprint(word)
	}
	return fmt.Sprintf("%#x", word)
}

// literals writes the low count words of n, least significant first.
func literals(n *big.Int, count int) []string {
	words := make([]string, count)
	for i := range words {
		words[i] = literal(limb(n, i))
	}
	return words
}

// numbered fills the format with each number from 0 to count-1.
func numbered(format string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf(format, i)
	}
	return names
}

func list(items []string) string { return strings.Join(items, ", ") }

// braced writes the body of a composite literal, on several lines if it is long.
func braced(items []string) string {
	const width = 96
	if len(list(items)) <= width {
		return "{" + list(items) + "}"
	}
	lines := []string{""}
	for _, item := range items {
		if len(lines[len(lines)-1])+len(item) > width {
			lines = append(lines, "")
		}
		lines[len(lines)-1] += item + ", "
	}
	return "{\n" + strings.Join(lines, "\n") + "\n}"
}
