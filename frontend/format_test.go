package frontend

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

func mustFormat(t *testing.T, text string) string {
	t.Helper()
	formatted, errors := Format("a.nsp", []byte(text))
	if len(errors) > 0 {
		t.Fatalf("%q does not format:\n%v", text, errors)
	}
	return string(formatted)
}

// In the archive, NAME.in must become NAME. A NAME alone must stay as it is, and if it has no
// comments, must also come back from a single line.
func TestLayouts(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/layouts.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	for name, text := range files {
		want := files[strings.TrimSuffix(name, ".in")]
		inputs := []string{text}
		if text == want && !strings.Contains(text, ";") {
			inputs = append(inputs, strings.Join(strings.Fields(text), " "))
		}
		for _, input := range inputs {
			if got := mustFormat(t, input); got != want {
				t.Errorf("%s became\n%s\nwant\n%s", name, got, want)
			}
			checkFormatting(t, []byte(input))
		}
	}
}

func TestFormatGivesUTF8AndUnixLines(t *testing.T) {
	const want = "; é\n(a b)\n"
	for _, text := range []string{
		"\ufeff; é\r\n(a\r\n\tb)\r\n", "; é\r(a\fb)", "\xff\xfe;\x00\xe9\x00\n\x00(\x00a\x00 \x00b\x00)\x00",
	} {
		if got := mustFormat(t, text); got != want {
			t.Errorf("%q became %q", text, got)
		}
	}
	if got := mustFormat(t, " \n\n"); got != "" {
		t.Errorf("a blank file became %q", got)
	}
}

var formatWords = strings.Fields(`if then elseif else bind do case when while repeat collect in step try catch progn
	lambda new variant and defproc defgo defmacro deftype defconst deflaw deftest defsubdomain extend export export-type &rest lex: private:
	x a-rather-long-name-for-something +007 <T> p:next::t 'x |;| "a;(b" 語語語 1e3`)

// writeRandomForm writes a form that has the language's own words in right and wrong places.
func writeRandomForm(out *strings.Builder, random *rand.Rand, depth int, gaps []string) {
	if depth == 0 || random.IntN(3) == 0 {
		out.WriteString(formatWords[random.IntN(len(formatWords))])
		return
	}
	out.WriteString([]string{"(", "(", "(", "~("}[random.IntN(4)])
	for i := range random.IntN(8) {
		out.WriteString(gaps[random.IntN(len(gaps))])
		if i == 0 && random.IntN(4) > 0 {
			writeRandomForm(out, random, 0, gaps)
		} else {
			writeRandomForm(out, random, depth-1, gaps)
		}
	}
	out.WriteString(gaps[random.IntN(len(gaps))] + []string{")", ")", ")", "):f"}[random.IntN(4)])
}

func randomSource(seed uint64, gaps ...string) string {
	random := rand.New(rand.NewPCG(seed, 5))
	var out strings.Builder
	for range 3 {
		out.WriteString(gaps[random.IntN(len(gaps))])
		writeRandomForm(&out, random, 3, gaps)
	}
	return out.String() + gaps[random.IntN(len(gaps))]
}

func TestFormatKeepsFormsAndComments(t *testing.T) {
	gaps := append(slices.Repeat([]string{" ", "\n"}, 12),
		"\n\n\n", ";beside\n", " ;\n", "\n;; above \n", "\n\n; apart\n\n\n;\n;  doc\n", "; one\n; two\n\n")
	for seed := range uint64(400) {
		text := randomSource(seed, gaps...)
		mustFormat(t, text)
		checkFormatting(t, []byte(text))
	}
}

func TestFormatIgnoresWhereLinesBreak(t *testing.T) {
	for seed := range uint64(200) {
		one, other := randomSource(seed, " ", "  "), randomSource(seed, "\n", "\t\n   ")
		if got, want := mustFormat(t, one), mustFormat(t, other); got != want {
			t.Fatalf("the same forms became\n%s\nand\n%s", got, want)
		}
	}
}

// Trying every style at every level would take 3^990 steps here.
func TestFormatOfDeepNesting(t *testing.T) {
	const depth = 990
	for _, opening := range []string{"(f x ", "(", "(if a then ", "(bind ((x 1)) ", "(; c\n", "(try a catch m "} {
		text := strings.Repeat(opening, depth) + "x" + strings.Repeat(")", depth)
		if size := len(mustFormat(t, text)); size > depth*4*margin {
			t.Errorf("%q nested takes %d bytes", opening, size)
		}
		checkFormatting(t, []byte(text))
	}
}

func TestFormatRefusesToOutgrowTheLimit(t *testing.T) {
	const depth = deepestIndent / bodyIndent
	text := strings.Repeat("(when a ", depth) + strings.Repeat("\n;", maxFileBytes/deepestIndent) + "\nx" + strings.Repeat(")", depth)
	if formatted, errors := Format("a.nsp", []byte(text)); formatted != nil || !strings.Contains(errors.Error(), "once formatted") {
		t.Errorf("got %d bytes and %v", len(formatted), errors)
	}
}

func FuzzFormat(f *testing.F) {
	for _, seed := range []string{sample, "(;a\n)(b ;c\n\n;d\n):e ;f\n\n;g", randomSource(1, " ", "\n;x\n"), "(a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(checkFormatting)
}

// checkFormatting asserts what Format promises of any input.
func checkFormatting(t *testing.T, text []byte) {
	file, syntaxErrors := Parse("a.nsp", text)
	formatted, errors := Format("a.nsp", text)
	if len(syntaxErrors) > 0 || len(errors) > 0 {
		if formatted != nil || errors.Error() != syntaxErrors.Error() {
			t.Fatalf("%q became %q, with the errors\n%v\nwant\n%v", text, formatted, errors, syntaxErrors)
		}
		return
	}
	after := mustParse(t, string(formatted))
	if got, want := attachments(after), attachments(file); got != want {
		t.Fatalf("%q became\n%s\nwhich reads as\n%s\nwant\n%s", text, formatted, got, want)
	}
	if strings.Join(strings.FieldsFunc(after.Source.Text, isSpace), "") != strings.Join(strings.FieldsFunc(file.Source.Text, isSpace), "") {
		t.Fatalf("more than white space changed from %q to\n%s", text, formatted)
	}
	if again := mustFormat(t, string(formatted)); again != string(formatted) {
		t.Fatalf("%q became\n%s\nand then\n%s", text, formatted, again)
	}
	for line := range strings.SplitSeq(string(formatted), "\n") {
		if strings.TrimRight(line, spaces) != line {
			t.Fatalf("%q became a line that ends in white space: %q", text, line)
		}
	}
}

// attachments describes every form with its comments, taking several blank lines for one.
func attachments(file *File) string {
	var out strings.Builder
	squeezed := func(lines []string) []string {
		return slices.CompactFunc(slices.Clone(lines), func(a, b string) bool { return a == BlankLine && b == BlankLine })
	}
	var describe func(nodes []*Node)
	describe = func(nodes []*Node) {
		for _, n := range nodes {
			fmt.Fprintf(&out, "{%d %q %q %q %q", n.Kind, n.Text, squeezed(n.Above), n.Beside, squeezed(n.Below))
			describe(n.Items)
			out.WriteString("}")
		}
	}
	describe(file.Forms)
	return fmt.Sprintf("%s %q", &out, squeezed(file.Below))
}
