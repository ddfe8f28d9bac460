package frontend

import (
	"fmt"
	"strings"
	"testing"
)

func TestSalvage(t *testing.T) {
	for text, want := range map[string]string{
		"(whole 1)":                               "[]",
		"(def f (g 1":                             "[(def f (g 1))]",
		"(def f\n  (g 1\n  (h 2))\n(whole 1)":     "[(def f (g 1) (h 2))]",
		"(def f\n  (g 1\n    (h 2)\n  (k 3))":     "[(def f (g 1 (h 2)) (k 3))]",
		"(def f\n  (g 1))\n  (h 2))":              "[(def f (g 1) (h 2))]",
		"(def f (g # ~x:top y::t))":               "[(def f (g  ~x:top y::t))]",
		"(def a (f\n(def b (g":                    "[(def a (f)) (def b (g))]",
		strings.Repeat("(", maxNesting+1):         "[]",
		"(f x" + strings.Repeat(":a", maxNesting): "[]",
	} {
		file, _ := Parse("a.nsp", []byte(text))
		if got := fmt.Sprint(file.Salvage()); got != want {
			t.Errorf("%.80q gives %.80s, want %s", text, got, want)
		}
	}
}
