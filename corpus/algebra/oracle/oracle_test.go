package oracle

import (
	"fmt"
	"math/big"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

// TestCases asks the library every question in cases.txt, whose format cases.gp describes.
func TestCases(t *testing.T) {
	file, err := os.ReadFile("cases.txt")
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(file), "\r", "")), "\n")
	cases := lines[:len(lines)-1]
	if end := lines[len(cases)]; end != fmt.Sprint(len(cases), " cases") {
		t.Fatalf("cases.txt has %d cases, but ends with %.80q", len(cases), end)
	}
	for i, line := range cases {
		fields := strings.Split(line, "\t")
		domain, operation, want := fields[0], fields[1], fields[len(fields)-1]
		arguments := strings.Join(fields[2:len(fields)-1], "\t")
		t.Run(fmt.Sprint("line", i+1), func(t *testing.T) {
			if got, ok := ask(domain, operation, expand(arguments), want); !ok {
				t.Errorf("%s in %s of %.300s\n got %.300s\nwant %.300s", operation, domain, arguments, got, want)
			}
		})
	}
}

// ask returns the library's answer, and whether it is the wanted one.
func ask(domain, operation, arguments, want string) (got string, ok bool) {
	kind, text := want[0], want[1:]
	equivalent := ""
	if kind == '~' {
		equivalent = text
	}
	if err := rt.Try(func() { got = Answer(domain, operation, arguments, equivalent) }); err != nil {
		return "!" + err.Error(), kind == '!' && strings.Contains(err.Error(), text)
	}
	if kind == '#' {
		return got, digest(got) == text
	}
	return got, kind != '!' && got == text
}

// digest stands for a long text: its length, and its bytes as a number in base 256 modulo a prime.
func digest(text string) string {
	n := new(big.Int).SetBytes([]byte(text))
	return fmt.Sprint(len(text), ",", n.Mod(n, big.NewInt(1e18+9)))
}

var shorthand = regexp.MustCompile(`(dense|grid)\(([\d,]+)\)`)

// expand spells out the long polynomials and matrices that cases.gp abbreviates.
func expand(text string) string {
	return shorthand.ReplaceAllStringFunc(text, func(call string) string {
		match := shorthand.FindStringSubmatch(call)
		var args []int
		for field := range strings.SplitSeq(match[2], ",") {
			n, _ := strconv.Atoi(field) // the pattern allows only digits
			args = append(args, n)
		}
		next := draws(args[0], args[1])
		var parts []string
		if match[1] == "dense" {
			for degree := range args[2] + 1 {
				parts = append(parts, fmt.Sprint(next(), "*x^", degree))
			}
			return "(" + strings.Join(parts, " + ") + ")"
		}
		for range args[2] {
			row := make([]string, args[3])
			for j := range row {
				row[j] = next().String()
			}
			parts = append(parts, strings.Join(row, ", "))
		}
		return "[" + strings.Join(parts, "; ") + "]"
	})
}

// draws returns the source of signed numbers that has this name in cases.gp.
func draws(seed, bits int) func() *big.Int {
	state := uint64(seed)
	words := (bits + 31) / 32
	half := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	return func() *big.Int {
		var bytes []byte
		for range words {
			state = state*6364136223846793005 + 1442695040888963407
			bytes = append(bytes, byte(state>>56), byte(state>>48), byte(state>>40), byte(state>>32))
		}
		n := new(big.Int).SetBytes(bytes)
		return n.Sub(n.Rsh(n, uint(32*words-bits)), half)
	}
}
