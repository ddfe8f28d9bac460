package frontend

import (
	"slices"
	"strings"
	"testing"
)

func TestSuggest(t *testing.T) {
	for _, test := range []struct{ name, known, want string }{
		{"vall", "n val rest", "val"},
		{"gdc", "gcd abs", "gcd"},
		{"lenght", "length left", "length"},
		{"ring", "Ring rings", "Ring"},
		{"X", "x y", "x"},
		{"f0", "f0? f1?", "f0?"},
		{"Zmodm", "Zmodp Zmodn Amodm", "Zmodn"},
		{"<Zmodm>", "<Zmodn>", "<Zmodn>"},
		{"integer->rael", "integer->real integer->word", "integer->real"},
		{"val", "val", ""},
		{"x", "y xs", ""},
		{"<a>", "<b>", ""},
		{"<==", "<= =", ""},
		{"!", "?", ""},
		{"bar", "car", ""},
		{"matrix", "vector", ""},
		{"", "a", ""},
	} {
		known := strings.Fields(test.known)
		for range 2 {
			if got, ok := Suggest(test.name, known); got != test.want || ok != (test.want != "") {
				t.Errorf("Suggest(%q, %q) = %q, %v; want %q", test.name, known, got, ok, test.want)
			}
			slices.Reverse(known)
		}
	}
}
