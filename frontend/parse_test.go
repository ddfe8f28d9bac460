package frontend

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func mustParse(t testing.TB, text string) *File {
	t.Helper()
	file, errors := Parse("a.nsp", []byte(text))
	if errors != nil {
		t.Fatalf("parsing %q:\n%v", text, errors)
	}
	return file
}

// shape spells out the kinds and texts of forms, which String leaves implicit.
func shape(forms ...*Node) string {
	kinds := [...]string{"list", "name", "type", "keyword", "integer", "real", "string", "symbol", "boolean", "field", "param", "typeof"}
	var parts []string
	for _, n := range forms {
		part := kinds[n.Kind]
		if n.Text != "" {
			part += "=" + n.Text
		}
		if len(n.Items) > 0 {
			part += "(" + shape(n.Items...) + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func walk(forms []*Node, visit func(*Node)) {
	for _, n := range forms {
		visit(n)
		walk(n.Items, visit)
	}
}

func textOf(s Span) string { return s.Source.Text[s.Start:s.End] }

func TestForms(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"", ""},
		{"() (a (b) c)", "list list(name=a list(name=b) name=c)"},
		{"< <= <=> deg< <x integer->real", "name=< name=<= name=<=> name=deg< name=<x name=integer->real"},
		{"- _ &rest 1+ 1/2 2e λ", "name=- name=_ name=&rest name=1+ name=1/2 name=2e name=λ"},
		{"p.name p.+ <p.Name> <a-b>", "name=p.name name=p.+ type=p.Name type=a-b"},
		{"-7 +7 007 -0 98765432109876543210", "integer=-7 integer=7 integer=7 integer=0 integer=98765432109876543210"},
		{"1.5 2e-3 -1.0E+2 0e999", "real=1.5 real=2e-3 real=-1.0E+2 real=0e999"},
		{`"a\n;(" "\xff\"" ""`, "string=a\n;( string=\xff\" string"},
		{`'+ 'x |a ;"b\| ||`, `symbol=+ symbol=x symbol=a ;"b\ symbol`},
		{"true false true?", "boolean=true boolean=false name=true?"},
		{"(lex: (a) dist:(b) c:)", "list(keyword=lex list(name=a) keyword=dist list(name=b) keyword=c)"},
		{"0::t ~0 <T>::p x::<", "param=t(integer=0) typeof(integer=0) param=p(type=T) param=<(name=x)"},
		{"(f x):a (f)::p", "field=a(list(name=f name=x)) param=p(list(name=f))"},
		{"~x:rest:coef", "typeof(field=coef(field=rest(name=x)))"},
		{"(a b:c d)", "list(name=a field=c(name=b) name=d)"},
		{"(a\n(b))", "list(name=a list(name=b))"},
		{"e\u0301 'e\u0301 |e\u0301| <e\u0301> x:e\u0301 e\u0301:", "name=é symbol=é symbol=é type=é field=é(name=x) keyword=é"},
		{"\"e\u0301\u00a0“\" ; \u200b”", "string=e\u0301\u00a0“"},
	} {
		if got := shape(mustParse(t, test.text).Forms...); got != test.want {
			t.Errorf("%q reads as\n%q, want\n%q", test.text, got, test.want)
		}
	}
}

func TestSpans(t *testing.T) {
	var spans, names []string
	walk(mustParse(t, "a (~(f):b::e\u0301 007)").Forms[1].Items, func(n *Node) {
		spans, names = append(spans, textOf(n.Span)), append(names, textOf(n.NameSpan()))
	})
	if want := []string{"~(f):b::e\u0301", "(f):b::e\u0301", "(f):b", "(f)", "f", "007"}; !slices.Equal(spans, want) {
		t.Errorf("spans are %q, want %q", spans, want)
	}
	if want := []string{"~(f):b::e\u0301", "e\u0301", "b", "(f)", "f", "007"}; !slices.Equal(names, want) {
		t.Errorf("name spans are %q, want %q", names, want)
	}
}

func TestPosition(t *testing.T) {
	source := &Source{Text: "a\n\n" + strings.Repeat("é語x", 300) + "\nb"}
	line, column := 1, 1
	for offset, r := range source.Text + "$" {
		if l, c := source.span(offset, offset).Position(); l != line || c != column {
			t.Fatalf("offset %d is at %d:%d, want %d:%d", offset, l, c, line, column)
		}
		column++
		if r == '\n' {
			line, column = line+1, 1
		}
	}
}

func TestComments(t *testing.T) {
	file := mustParse(t, `
;;; Title

; First.
;
;  Indented.
(f a ; by a
   ; over g
   (g b) ; by g
   x:y ; by y
   ; under

   ) ; by f

; Apart.

(h)
; End.

`)
	f, h := file.Forms[0], file.Forms[1]
	g := f.Items[2]
	for i, test := range []struct{ got, want []string }{
		{f.Above, []string{"Title", BlankLine, "First.", "", " Indented."}},
		{f.Doc(), []string{"First.", "", " Indented."}},
		{[]string{f.Beside, f.Items[1].Beside, g.Beside, g.Items[1].Beside, f.Items[3].Beside}, []string{"by f", "by a", "by g", "", "by y"}},
		{g.Above, []string{"over g"}},
		{f.Below, []string{"under"}},
		{h.Above, []string{"Apart.", BlankLine}},
		{h.Doc(), nil},
		{file.Below, []string{"End."}},
	} {
		if !slices.Equal(test.got, test.want) {
			t.Errorf("%d: got %q, want %q", i, test.got, test.want)
		}
	}
}

func TestSavedAnyWay(t *testing.T) {
	const clean = "; Doc é.\n(f \"𝑥\" ; side\n  x)\n"
	inUTF16 := func(order binary.AppendByteOrder) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"))) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	describe := func(text string) string {
		var out strings.Builder
		walk(mustParse(t, text).Forms, func(n *Node) { fmt.Fprintln(&out, n, n.Span, n.Above, n.Beside) })
		return out.String()
	}
	for name, text := range map[string]string{
		"mark":       "\ufeff" + clean,
		"CRLF":       strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":         strings.ReplaceAll(clean, "\n", "\r"),
		"form feed":  strings.ReplaceAll(clean, "\n", "\f\n"),
		"no newline": strings.TrimSpace(clean),
		"UTF-16LE":   inUTF16(binary.LittleEndian),
		"UTF-16BE":   inUTF16(binary.BigEndian),
	} {
		if got, want := describe(text), describe(clean); got != want {
			t.Errorf("%s: got\n%swant\n%s", name, got, want)
		}
	}
}

func TestOneErrorPerMistake(t *testing.T) {
	for _, test := range []struct{ text, at, message string }{
		{"(a\n  (b)\n\n(c)", "1:1", "( is never closed"},
		{"(a\n  (b (c)\n  (d))\n(e)", "2:3", "( is never closed"},
		{"(a\n\t(b (c)\n\t(d))", "2:2", "( is never closed"},
		{"(a\n  (bind ((x 1)\n         (y 2)\n    x)\n  (d))", "2:9", "( is never closed"},
		{"(a\n  (setq x (f\n    1))\n  (b 2", "4:3", "( is never closed"},
		{"(a)))", "1:4", ") has no ("},
		{"(a\n  (b))\n  (c))", "3:6", ") has no ("},
		{"(a \"b)\n(c)", "1:4", "unterminated string"},
		{"(a \"b\n  c, d\")", "1:4", "unterminated string"},
		{`"a\`, "1:1", "unterminated string"},
		{"(a |b)", "1:4", "unterminated symbol"},
		{`(a "b\q")`, "1:6", `bad escape \q`},
		{`"\ud800"`, "1:2", `bad escape \u`},
		{"1e999", "1:1", "out of range"},
		{"1e-999", "1:1", "out of range"},
		{"1.", "1:1", "malformed number"},
		{"-.5", "1:1", "malformed number"},
		{"1.2.3", "1:1", "malformed number"},
		{"a.b.c", "1:1", "misplaced ."},
		{"(a . b)", "1:4", "misplaced ."},
		{"p.<T>", "1:1", "inside a type's brackets"},
		{"<a>b", "1:1", "runs into"},
		{"(a ~)", "1:4", "~ needs"},
		{"(a :b)", "1:4", "directly before"},
		{"(a):", "1:4", "needs a name"},
		{"a::1", "1:2", "needs a name"},
		{"a:::b", "1:2", "too many colons"},
		{"'(a)", "1:1", "' needs"},
		{"'a'", "1:3", "unexpected character '"},
		{"(a, b)", "1:3", "unexpected character ,"},
		{"(a [b c])", "1:4", "unexpected character ["},
		{"(a b]", "1:5", "unexpected character ]"},
		{"(a “b, c”)", "1:4", "curly quote"},
		{"(a ‘b’)", "1:4", "curly quote"},
		{"(a\u00a0\u00a0b)", "1:3", "no-break space"},
		{"(a\u200bb)", "1:3", "invisible"},
		{"(a\u3164)", "1:3", "invisible"},
		{"(a \x1b)", "1:4", "control character"},
		{"(− 1)", "1:2", "dash"},
		{"=\u0338", "1:1", "≠"},
		{"\n; caf\xe9 \xe9", "2:6", "Latin-1"},
		{"(\x00a\x00)\x00", "1:2", "UTF-16 without"},
		{"\xff\xfea\x00\x00\xd8", "1:2", "half a character"},
		{"\xff\xfe\x00\x00", "1:1", "UTF-32"},
	} {
		_, errors := Parse("a.nsp", []byte(test.text))
		if len(errors) != 1 || errors[0].Span.String() != "a.nsp:"+test.at || !strings.Contains(errors[0].Message, test.message) {
			t.Errorf("%q: want one error at %s with %q, got\n%v", test.text, test.at, test.message, errors)
		}
	}
}

func TestRecovery(t *testing.T) {
	file, errors := Parse("a.nsp", []byte(`(a)
(closed early)
  (remains))
(b)
(bad 1e999 #)
(unended "text)
(c)
(unclosed (x)
; Of d.
(d)`))
	var lines []int
	for _, d := range errors {
		line, _ := d.Span.Position()
		lines = append(lines, line)
	}
	if !slices.Equal(lines, []int{3, 5, 5, 6, 8}) {
		t.Errorf("errors:\n%v", errors)
	}
	if got := fmt.Sprint(file.Forms); got != "[(a) (b) (c) (d)]" {
		t.Fatalf("kept %s", got)
	}
	if doc := file.Forms[3].Doc(); !slices.Equal(doc, []string{"Of d."}) {
		t.Errorf("d has the documentation %q", doc)
	}
}

func TestNestingLimit(t *testing.T) {
	r := strings.Repeat
	for name, nested := range map[string]func(int) string{
		"lists":  func(n int) string { return r("(", n) + r(")", n) },
		"tildes": func(n int) string { return r("~", n) + "x" },
		"fields": func(n int) string { return "x" + r(":f", n) },
		"mixed":  func(n int) string { return r("~(", 300) + "x" + r("):f", 300) + r("::p", n-900) },
	} {
		mustParse(t, nested(maxNesting))
		for _, n := range []int{maxNesting + 1, 100 * maxNesting} {
			file, errors := Parse("a.nsp", []byte(nested(n)))
			if len(file.Forms) != 0 || len(errors) != 1 || !strings.Contains(errors[0].Message, "1000 levels") {
				t.Errorf("%d %s: got %v", n, name, errors)
			}
		}
	}
}

func TestSizeLimits(t *testing.T) {
	for _, test := range []struct {
		text    string
		count   int
		message string
	}{
		{strings.Repeat(" ", maxFileBytes+1), 1, "16 MiB"},
		{"(" + strings.Repeat("()", maxFormTokens/2) + ")", 1, "tokens"},
		{strings.Repeat("# ", 3*maxSyntaxErrors), maxSyntaxErrors + 1, "the rest are not shown"},
	} {
		_, errors := Parse("a.nsp", []byte(test.text))
		if len(errors) != test.count || !strings.Contains(errors.Error(), test.message) {
			t.Errorf("want %d errors and %q, got %d", test.count, test.message, len(errors))
		}
	}
}

func BenchmarkParse(b *testing.B) {
	text := []byte(strings.Repeat(sample, 1000))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		Parse("a.nsp", text)
	}
}

func TestParseHeadingsLeavesOutBodiesAlone(t *testing.T) {
	const text = `; Doc.
(defproc f ((x <T>)) ~x:next private: true go: F (g x) x)
(defproc g () (values))
(defconst c (+ 1 2))`
	file, errors := ParseHeadings("a.nsp", []byte(text))
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	for i, want := range []string{"(defproc f ((x <T>)) ~x:next private: true go: F)", "(defproc g () (values))", "(defconst c (+ 1 2))"} {
		if got := file.Forms[i].String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if f := file.Forms[0]; len(f.Doc()) != 1 || text[f.Span.End-3:f.Span.End] != " x)" {
		t.Errorf("the first form has the comment %q and ends at %d", f.Doc(), f.Span.End)
	}
}
