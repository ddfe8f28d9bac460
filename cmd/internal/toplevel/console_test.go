package toplevel

import (
	"slices"
	"testing"
)

func TestHistoryHoldsWholeInputs(t *testing.T) {
	for text, want := range map[string][]string{
		"":                           nil,
		" \n":                        nil,
		"(f \"a  b\")\n":             {`(f "a  b")`},
		"(f 1\n\n\t2\n  3)\n":        {"(f 1 2 3)"},
		"(f\n  1 ; one\n  2\n  3)\n": {"(f 1 ; one", "2 3)"},
	} {
		if got := (Console{Comment: ";"}).historyOf(text); !slices.Equal(got, want) {
			t.Errorf("the history of %q is %q, want %q", text, got, want)
		}
	}
}

func TestTabIndentsOrCompletes(t *testing.T) {
	c := completer(func(before string) ([]string, int) { return []string{"größe", "gcd"}, len(before) })
	for line, want := range map[string]string{"": "  ", "  ": "  ", "grö": "ße"} {
		endings, _ := c.Do([]rune(line), len([]rune(line)))
		if len(endings) != 1 || string(endings[0]) != want {
			t.Errorf("Tab after %q offers %q, want %q", line, endings, want)
		}
	}
}

func TestFreshLineFillsOneRow(t *testing.T) {
	for width, want := range map[int]string{-1: "\r", 0: "\r", 3: "   \r"} {
		if got := freshLine(width); got != want {
			t.Errorf("freshLine(%d) = %q, want %q", width, got, want)
		}
	}
}
