package frontend

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

const sample = `; A stack of t.
(deftype Stack params: ((t <= <object>)) lex: ((top t) (under _self)))
(defmacro both (a &rest more) (progn a:top more)) ; in order
(defproc peek ((s <Stack>) (n <p.Depth>)) ~s:top
  (if (< n -1) then (error "bad\n" '+ |a b| 2e-3) else (both (pop s):under s::t)))
`

func randomForm(random *rand.Rand, depth int) *Node {
	pick := func(kind Kind, texts ...string) *Node {
		return &Node{Kind: kind, Text: texts[random.IntN(len(texts))]}
	}
	names := []string{"x", "<", "<=", "deg<", "a->b", "-", "1+", "é", "語", "p.q"}
	switch kind := Kind(random.IntN(int(TypeOf) + 5)); {
	case kind == Name, kind == Keyword, depth == 0:
		return pick([]Kind{Name, Keyword}[random.IntN(2)], names...)
	case kind == TypeName:
		return pick(kind, "T", "p.T", "a-b")
	case kind == Integer:
		return pick(kind, "0", "-7", "123456789012345678901234567890")
	case kind == Real:
		return pick(kind, "1.5", "-2e-3")
	case kind == String:
		return pick(kind, "", "a\n\"\\", "\xff\x00", ";(|", "e\u0301\u200b")
	case kind == Symbol:
		return pick(kind, "", "x", "+", "1", "<T>", "a b", `;"(\`)
	case kind == Boolean:
		return pick(kind, "true", "false")
	case kind == TypeOf:
		return &Node{Kind: kind, Items: []*Node{randomForm(random, depth-1)}}
	case kind == Field, kind == Param:
		operand := randomForm(random, depth-1)
		if operand.Kind == TypeOf || operand.Kind == Keyword {
			return operand // no text selects from these
		}
		n := pick(kind, names...)
		n.Items = []*Node{operand}
		return n
	}
	list := &Node{Kind: List}
	for range random.IntN(6) {
		list.Items = append(list.Items, randomForm(random, depth-1))
	}
	return list
}

func TestPrintedFormsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		form := randomForm(random, 5)
		if got, want := shape(mustParse(t, form.String()).Forms...), shape(form); got != want {
			t.Fatalf("%s reads as\n%s, want\n%s", form, got, want)
		}
	}
}

func TestMutatedInput(t *testing.T) {
	pieces := strings.Split("( ) ( ) ~ : :: \" | ' \\ ; \n \n( \r \t < > . [ ] 0 e “ ” \u00a0 \u0301 \x1b &rest", " ")
	random := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		text := []byte(sample)
		for range 1 + random.IntN(5) {
			start := random.IntN(len(text) + 1)
			end := min(start+random.IntN(3), len(text))
			text = slices.Replace(text, start, end, []byte(pieces[random.IntN(len(pieces))])...)
		}
		checkAnyInput(t, text)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{sample, "(a\n  (b\n(c))) ~", "\xff\xfe(\x00)\x00", "“a” \"\\"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(checkAnyInput)
}

// checkAnyInput asserts what must hold whatever a file contains.
func checkAnyInput(t *testing.T, text []byte) {
	file, errors := Parse("a.nsp", text)
	for _, form := range file.Forms {
		for _, again := range []string{form.String(), textOf(form.Span)} {
			if got, want := shape(mustParse(t, again).Forms...), shape(form); got != want {
				t.Fatalf("%q: %q reads as\n%s, want\n%s", text, again, got, want)
			}
		}
		macro, problems := ParseMacro(form)
		errors = append(errors, problems...)
		if macro != nil {
			_, problems = macro.Expand(file.Forms[len(file.Forms)-1])
			errors = append(errors, problems...)
		}
	}
	for _, d := range errors {
		rendered := Diagnostics{d}.Error()
		if strings.HasPrefix(d.Message, "cannot read") {
			t.Fatalf("%q: the outline passed what the grammar refuses:\n%s", text, rendered)
		}
		isControl := func(r rune) bool { return r != '\n' && unicode.IsControl(r) }
		if !utf8.ValidString(rendered) || strings.ContainsFunc(rendered, isControl) {
			t.Fatalf("%q: unfit for a terminal: %q", text, rendered)
		}
		if strings.Count(rendered, "\n") != strings.Count(rendered, "\n ") {
			t.Fatalf("%q: a later line is not indented:\n%s", text, rendered)
		}
	}
}
