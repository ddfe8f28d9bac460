package frontend

import (
	"strings"
	"testing"
)

// spanOf returns the span of the first part in a new Source.
func spanOf(name, text, part string) Span {
	start := strings.Index(text, part)
	return (&Source{Name: name, Text: text}).span(start, start+len(part))
}

func TestRender(t *testing.T) {
	for name, test := range map[string]struct {
		errors Diagnostics
		want   string
	}{
		"notes and help": {Diagnostics{{
			Span: spanOf("a", "\n(f (g\n x))", "(g\n x)"), Message: "bad", Notes: []string{"one\na:1:1: two"}, Help: "mend",
		}}, `
a:2:4: error: bad
    2 | (f (g
      |    ^^
  note: one
        a:1:1: two
  help: mend`},
		"tabs, wide and combining characters": {Diagnostics{{Span: spanOf("a", "\t語e\u0301 本", "本"), Message: "bad"}}, `
a:1:6: error: bad
    1 |     語e` + "\u0301" + ` 本
      |         ^^`},
		"control characters": {Diagnostics{{Span: spanOf("a\n", "\x1b x\u202e", "x"), Message: "bad\a"}}, `
a<U+000A>:1:3: error: bad<U+0007>
    1 | <U+001B> x<U+202E>
      |          ^`},
		"long line": {Diagnostics{{Span: spanOf("a", strings.Repeat("a", 500)+"x"+strings.Repeat("b", 500), "x"), Message: "bad"}}, `
a:1:501: error: bad
    1 | ...` + strings.Repeat("a", 40) + "x" + strings.Repeat("b", 79) + `...
      | ` + strings.Repeat(" ", 43) + "^"},
		"order and duplicates": {Diagnostics{
			{Span: spanOf("b", "x", "x"), Message: "4"},
			{Span: spanOf("a", "x y", "y"), Message: "3"},
			{Span: spanOf("a", "x y", "x"), Message: "2"},
			{Span: spanOf("a", "x y", "y"), Message: "3"},
			{Message: "1"},
		}, `
error: 1
a:1:1: error: 2
    1 | x y
      | ^
a:1:3: error: 3
    1 | x y
      |   ^
b:1:1: error: 4
    1 | x
      | ^`},
	} {
		if got := "\n" + test.errors.Error(); got != test.want {
			t.Errorf("%s: got%s\nwant%s", name, got, test.want)
		}
	}
}

func TestRenderInTemplate(t *testing.T) {
	forms := mustParse(t, "(defmacro m () (m))\n(m)").Forms
	macro, _ := ParseMacro(forms[0])
	n, _ := macro.Expand(forms[1])
	const want = `a.nsp:2:1: error: bad
    2 | (m)
      | ^^^
  note: in the template of macro m, at a.nsp:1:16
    1 | (defmacro m () (m))
      |                ^^^`
	if got := errorAt(n, "bad", "").Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}

	for range 49 {
		n, _ = macro.Expand(n)
	}
	if got := errorAt(n, "bad", "").Error(); strings.Count(got, "in the template") != 4 || !strings.Contains(got, "46 more") {
		t.Errorf("a long chain is shown as\n%s", got)
	}
}
