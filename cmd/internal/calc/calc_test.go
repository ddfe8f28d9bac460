package calc

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
)

var update = flag.Bool("update", false, "rewrite the answers in testdata")

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // as the command does
	os.Exit(m.Run())
}

// planners saves loading the library for each test.
var planners = map[string]*planner{}

func opened(t *testing.T, module string) *calculator {
	t.Helper()
	if planners[module] == nil {
		c, err := open(module)
		if err != nil {
			t.Fatal(err)
		}
		planners[module] = c.planner
	}
	return &calculator{planner: planners[module], globals: map[string]value{}}
}

// answer returns what an input prints, or its error with the column.
func answer(c *calculator, input string) string {
	var out strings.Builder
	err := c.execute(&out, input, 0)
	if d, ok := err.(frontend.Diagnostics); ok {
		_, column := d[0].Span.Position()
		fmt.Fprintf(&out, "error at %d: %s\n", column, d[0].Message)
	} else if err != nil {
		fmt.Fprintln(&out, err)
	}
	return strings.TrimSuffix(out.String(), "\n")
}

// TestTranscripts holds a session for each file, with the module of the same name if there is one.
// An input starts in the first column, and its answer is indented below it.
func TestTranscripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("there are no transcripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			module := strings.TrimSuffix(path, ".txt") + ".nsp"
			if _, err := os.Stat(module); err != nil {
				module = ""
			}
			c, want := opened(t, module), strings.Split(strings.TrimSuffix(strings.ReplaceAll(string(text), "\r", ""), "\n"), "\n")
			var got []string
			for _, line := range want {
				if !strings.HasPrefix(line, " ") {
					got = append(got, line)
					for printed := range strings.Lines(answer(c, line)) {
						got = append(got, "    "+strings.TrimSuffix(printed, "\n"))
					}
				}
			}
			if *update {
				if err := os.WriteFile(path, []byte(strings.Join(got, "\n")+"\n"), 0o666); err != nil {
					t.Fatal(err)
				}
				return
			}
			for i, line := range append(got, "") {
				if wanted := append(want, "")[i]; line != wanted {
					t.Fatalf("%s:%d: got\n%s\nwant\n%s", path, i+1, line, wanted)
				}
			}
		})
	}
}

// randomExpression returns infix in x, y and z, and its value at a point, or nil if it has a pole there.
func randomExpression(r *rand.Rand, depth int, point []*big.Rat) (string, *big.Rat) {
	if depth == 0 {
		if i := r.IntN(6); i < len(point) {
			return "xyz"[i : i+1], point[i]
		}
		n := r.Int64N(9) + 1
		return fmt.Sprint(n), big.NewRat(n, 1)
	}
	left, a := randomExpression(r, depth-1, point)
	right, b := randomExpression(r, r.IntN(depth), point)
	if a == nil || b == nil || b.Sign() == 0 {
		return "", nil
	}
	switch v := new(big.Rat); r.IntN(5) {
	case 0:
		return "(" + left + " + " + right + ")", v.Add(a, b)
	case 1:
		return "(" + left + " - " + right + ")", v.Sub(a, b)
	case 2:
		return "(" + left + "*" + right + ")", v.Mul(a, b)
	case 3:
		return "(" + left + "/" + right + ")", v.Quo(a, b)
	default:
		return "(" + left + "*" + right + "^-2)", v.Quo(a, v.Mul(b, b))
	}
}

// Whatever types an expression passes through, its value at a point is that of plain fractions.
func TestCoercionCommutesWithEvaluation(t *testing.T) {
	c, r := opened(t, ""), rand.New(rand.NewPCG(1, 2))
	point := []*big.Rat{big.NewRat(17, 5), big.NewRat(-23, 7), big.NewRat(31, 1)}
	for range 150 {
		text, want := randomExpression(r, 1+r.IntN(4), point)
		if want == nil {
			continue
		}
		input := "f := " + text + " :: Fraction(MPoly(integer, [x, y, z], lex)); f(17/5, -23/7, 31)"
		if got := answer(c, input); got != want.RatString()+" : <rational>" {
			t.Errorf("%s\ngives %s, not %s", input, got, want.RatString())
		}
	}
}

// Across all kinds of operands, a sum has the same type and value in either order, and coercion can be undone.
func TestSumsAreSymmetric(t *testing.T) {
	c := opened(t, "")
	operands := []string{
		"2", "1/2", "x", "y/3", "x*y", "1/x", "1/(y + z)", "3 :: Zmodp(7)", "x :: Poly(Zmodn(6), x)", "exp(x)",
		"1/(1 - y) :: Series(integer, y)", "a :: Extension(rational, a^2 - 2)", "i :: PolyMod(integer, i^2 + 1)",
		"[1, 2; 3, 4]", "[z, 1/2; 0, 1]", "[1; 2]", "factor(12)",
	}
	sums := 0
	for i, a := range operands {
		for _, b := range operands[:i] {
			forth, back := answer(c, fmt.Sprintf("u := %s; v := %s; u + v", a, b)), answer(c, "v + u")
			if strings.HasPrefix(forth, "error") && strings.HasPrefix(back, "error") {
				continue
			}
			sums++
			if forth != back || answer(c, "u + v - v = u") != "true : <boolean>" {
				t.Errorf("for u = %s and v = %s, u + v is %s, and v + u is %s", a, b, forth, back)
			}
		}
	}
	if sums < len(operands)*5 {
		t.Errorf("only %d of the sums have a meaning", sums)
	}
}

func TestEveryOperationCanBeWritten(t *testing.T) {
	c := opened(t, "")
	for _, name := range c.names() {
		if c.operations[name] == nil || name == "not" {
			continue
		}
		if got := answer(c, name); got != name+" : function" {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	c := opened(t, "")
	for _, open := range []string{"(", "[", "f(", "-", "not ", "2^", "x -> ", "if true then 1 else "} {
		if got := answer(c, strings.Repeat(open, 1000)+"1"); !strings.Contains(got, "nested more than") {
			t.Errorf("%q repeated gives %.100s", open, got)
		}
	}
	if got := answer(c, strings.Repeat("1 + ", 5000)+"1"); got != "5001 : <integer>" {
		t.Errorf("a long sum gives %.100s", got)
	}
}

// Any row of tokens has a value, or an error with a position.
func TestRandomTokens(t *testing.T) {
	c, r := opened(t, ""), rand.New(rand.NewPCG(3, 4))
	tokens := strings.Fields(`1 2 x y f gcd Poly integer % "s" 0.5 ( ) ( ) [ ] , ; + - * / ^ :: := -> .. = < ' if then else for in not and é` + " \xff")
	for range 2500 {
		var input string
		for range 1 + r.IntN(7) {
			input += tokens[r.IntN(len(tokens))] + " "
		}
		clear(c.globals)
		if err := c.execute(new(strings.Builder), input, 0); err != nil && !strings.HasPrefix(err.Error(), "input:1:") {
			t.Errorf("%q gives %v", input, err)
		}
	}
}
