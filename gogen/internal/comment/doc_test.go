package comment

import (
	"strings"
	"testing"
)

func TestSentence(t *testing.T) {
	for _, test := range []struct {
		doc        string
		hasResults bool
		want       string
	}{
		{"", true, "F is left out."},
		{"F is Go's already.", true, "F is Go's already."},
		{"The sum\nof a and b.", true, "F returns the sum\nof a and b."},
		{"A new vector.", true, "F returns a new vector."},
		{"Whether a is zero.", true, "F reports whether a is zero."},
		{"Adds c to v.", false, "F adds c to v."},
		{"Euclid's algorithm.", false, "F is Euclid's algorithm."},
		{"GF(2) as bits.", true, "F returns GF(2) as bits."},
	} {
		var doc []string
		if test.doc != "" {
			doc = strings.Split(test.doc, "\n")
		}
		if got := strings.Join(Sentence("F", doc, test.hasResults, "is left out."), "\n"); got != test.want {
			t.Errorf("%q gives %q, want %q", test.doc, got, test.want)
		}
	}
}

func TestInGo(t *testing.T) {
	for line, want := range map[string]string{
		"the product (* a b) in a <Ring>":  "the product a * b in a Ring",
		"(* (+ a b) (- c))":                "(a + b) * (-c)",
		"has (f i j) in row i":             "has f(i, j) in row i",
		"in (art <Zmodp> 7)":               "in Zmodp(7)",
		"(distance s:from s:to)":           "distance(s.from, s.to)",
		"an element of m::ring, or of ~x":  "an element of m.ring, or of the type of x",
		"(dist zero k) if (zero? divisor)": "the zero of k if zero?(divisor)",
	} {
		if got := InGo(line); got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
	for _, prose := range []string{"the point (x, y)", "slow (see above)", "a < b and c > d", "at 12:30, https://go.dev", "note: this", "about ~5"} {
		if got := InGo(prose); got != prose {
			t.Errorf("%q becomes %q", prose, got)
		}
	}
}
