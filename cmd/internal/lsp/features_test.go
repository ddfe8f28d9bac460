package lsp

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/sema"
)

//go:embed testdata/project.txtar
var project string

func TestHover(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	c.shows("main.nsp")
	for _, test := range [][2]string{
		{"(‸x y <Shape>)", "[[(x <Shape>)]]|The exact type is shared with y."},
		{"(area ‸big)", "[[(big <Shape>)]]|The exact type is ´~x´, shared with x and y."},
		{"(is? ‸other", "[[(other <Shape>)]]|No other variable is known to share the exact type."},
		{"(writeln ‸other", "[[(other <Square>)]]"},
		{"(‸larger x y)", "[[(defproc larger ((a b <Shape>)) ~a)]]|" +
			"Here the result is declared ´<Shape>´. The exact type is ´~x´, shared with x and y.|" +
			"The larger of a and b, ´*not*´ ´<b>bold</b>´ or ´[a](link)´.|A procedure of the module shapes."},
		{"‸(larger x y)", "[[<Shape>]]|The exact type is ´~x´, shared with x and y."},
		{"(‸area big)", "[[(area ((x <Shape>)) <integer>)]]|Here the result is declared ´<integer>´.|What it covers.|" +
			"A functional parameter of ´<Shape>´: the exact type decides which procedure runs."},
		{"box:‸item", "[[(item t)]]|The value is declared ´<Shape>´. The exact type is box::t.|A field of ´<Box>´."},
		{"box::‸t", "[[(t <= <Shape>)]]|The value is a type that restricts ´<Shape>´. The type is box::t, that of item.|A parameter of ´<Box>´."},
		{"unit ‸kind", "[[(kind <= <Shape>)]]|The type is box::t, that of item."},
		{"dist ‸unit", "[[(unit)]]|A distinguished object of ´<Shape>´."},
		{"(box <B‸ox>", "[[(deftype Box\n  params: ((t <= <Shape>))\n  lex: ((item t)))]]|A type of the module main."},
		{"<‸string>", "[[<string>]]|Immutable text.|A type of the module prelude."},
		{"(‸twice", "[[(defmacro twice (e))]]|Here the result is declared ´<integer>´.|A macro of the module shapes."},
		{"limit‸)", "[[(defconst limit 10)]]|The value is declared ´<integer>´.|A constant of the module main."},
		{"(‸node", "[[(node (left <Tree>) (right <Tree>))]]|A variant of ´<Tree>´."},
		{"(‸defproc", "[[(defproc name ((formal <type>) ...) result body ...)]]|Defines a procedure."},
		{"\"‸😀", ""},
	} {
		c.equal(test[0], c.hover("main.nsp", test[0]), strings.NewReplacer("[[", "```newspeak\n", "]]", "\n```", "´", "`", "|", "\n\n").Replace(test[1]))
	}
}

func TestDefinition(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	for _, test := range [][2]string{
		{"(‸describe big)", "shapes/shapes.nsp:10:describe"},
		{"(‸describe square)", "square.nsp:12:describe"},
		{"(‸area big)", "shapes/shapes.nsp:3:area"},
		{"(‸area square)", "square.nsp:8:area"},
		{"(larger x ‸y)", "main.nsp:1:y"},
		{"(depth ‸r)", "main.nsp:7:r"},
		{"(area ‸square)", "main.nsp:10:square"},
		{"(other ‸<Shape>", "shapes/shapes.nsp:2:Shape"},
		{"box:‸item", "square.nsp:14:item"},
		{"box::‸t", "square.nsp:14:t"},
		{"dist ‸unit", "shapes/shapes.nsp:5:unit"},
		{"(‸leaf", "square.nsp:16:leaf"},
		{"(‸twice", "shapes/shapes.nsp:14:twice"},
		{"twice ‸limit", "square.nsp:18:limit"},
		{"‸<string>", ""},
	} {
		c.equal(test[0], c.places("definition", "main.nsp", test[0]), test[1])
	}
	c.open("square.nsp")
	c.equal("an import", c.places("definition", "square.nsp", "app/shapes"), "shapes/shapes.nsp:1:")
	c.equal("a field in new", c.places("definition", "square.nsp", "<Square> ‸side (*"), "square.nsp:4:side")
	c.open("shapes/shapes.nsp")
	c.equal("in a template", c.places("definition", "shapes/shapes.nsp", "(+ e ‸e)"), "shapes/shapes.nsp:14:e")

	c.replace("main.nsp", "(describe square)", "(describe sqare)")
	c.equal("a call with an error", c.places("definition", "main.nsp", "describe sqare"), "square.nsp:12:describe shapes/shapes.nsp:10:describe")
}

func TestDefinitionInBundledModules(t *testing.T) {
	c := start(t, "-- a.nsp --\n(import algebra)\n(defproc f ((a b <Ring>)) <boolean> (divides? a b))")
	c.open("a.nsp")
	follow := func(name, piece, wantFile, wantLine string) string {
		t.Helper()
		var found []location
		c.call("textDocument/definition", c.at(name, piece), &found)
		if len(found) != 1 {
			t.Fatalf("%s leads to %v", piece, found)
		}
		name = c.nameOf(found[0].URI)
		c.open(name)
		if line := c.text(name)[offsetIn(c.text(name), found[0].Range.Start):]; !strings.HasSuffix(name, wantFile) || !strings.HasPrefix(line, wantLine) {
			t.Fatalf("%s leads to %s: %.40s", piece, name, line)
		}
		c.shows(name)
		return name
	}
	rings := follow("a.nsp", "divides?", "algebra/rings.nsp", "divides? ((a b <Ring>))")
	prelude := follow(rings, "(‸abs n)", "prelude/integer.nsp", "abs ((")
	if info, err := os.Stat(prelude); err != nil || info.Mode()&0o222 != 0 {
		t.Errorf("the copy is not a read-only file: %v, %v", info, err)
	}
	c.replace(prelude, "abs ((", "edited    ((")
	var edits []textEdit
	c.call("textDocument/formatting", c.at(prelude, ""), &edits)
	if len(edits) > 0 {
		t.Errorf("a bundled source is formatted: %v", edits)
	}
}

func TestReferences(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	for _, test := range [][2]string{
		{"‸larger", "main.nsp:2:larger shapes/shapes.nsp:8:larger tool/tool.nsp:3:geo.larger"},
		{"‸describe square", "main.nsp:11:describe square.nsp:12:describe"},
		{"(‸area big)", "main.nsp:3:area shapes/shapes.nsp:3:area shapes/shapes.nsp:8:area shapes/shapes.nsp:8:area"},
		{"(‸big (larger", "main.nsp:2:big main.nsp:3:big main.nsp:4:big"},
		{"‸<Shape>", "main.nsp:1:<Shape> main.nsp:1:<Shape> shapes/shapes.nsp:2:Shape shapes/shapes.nsp:3:<Shape> shapes/shapes.nsp:4:<Shape> " +
			"shapes/shapes.nsp:8:<Shape> shapes/shapes.nsp:10:<Shape> square.nsp:5:<Shape> square.nsp:14:<Shape> tool/tool.nsp:3:<geo.Shape>"},
		{"box:‸item", "main.nsp:2:item square.nsp:14:item"},
		{"‸<Tree>", "main.nsp:6:<Tree> square.nsp:16:Tree square.nsp:16:<Tree> square.nsp:16:<Tree>"},
	} {
		c.equal(test[0], c.places("references", "main.nsp", test[0]), test[1])
	}
	c.openAs("macro.nsp", "(defmacro deepest (t) (depth t))")
	c.openAs("use.nsp", "(defproc f ((t <Tree>)) <integer> (deepest t))")
	c.equal("in a template", c.places("references", "main.nsp", "depth"), "macro.nsp:1:depth main.nsp:6:depth main.nsp:7:depth main.nsp:7:depth")
	c.equal("from a template", c.places("definition", "macro.nsp", "(‸depth"), "main.nsp:6:depth")

	params := c.at("main.nsp", "limit")
	params["context"] = object{"includeDeclaration": false}
	var uses []location
	c.call("textDocument/references", params, &uses)
	if len(uses) != 1 || uses[0].URI != c.uri("main.nsp") {
		t.Errorf("the uses of limit are %v", uses)
	}
}

func TestCompletion(t *testing.T) {
	c := start(t, project)
	whole := c.text("main.nsp")
	const unclosed = "(defproc draft ((sq <Square>) (box <Box>) (tree <Tree>))\n  <integer>\n  (bind ((area-of-it 1))\n    "
	for _, test := range []struct{ typed, first, lacks string }{
		{unclosed + "(+ sq:", "side", "sq"},
		{unclosed + "(+ (larger sq sq):s", "side", ""},
		{unclosed + "(+ box::", "t", "item"},
		{unclosed + "(+ 1 ", "area-of-it box sq tree", "larger"},
		{unclosed + "(+ 1 li", "limit", ""},
		{unclosed + "(are", "area", "area-of-it"},
		{unclosed + "(hid", "", "hidden"},
		{unclosed + "(twi", "twice", ""},
		{unclosed + "(", "!=", "defproc"},
		{unclosed + "(if are", "area-of-it", ""},
		{unclosed + "(repeat (suc", "suchthat", ""},
		{unclosed + "(case tree (‸ () 1))", "leaf node", "larger"},
		{unclosed + "(dist ‸ <Square>)", "null unit", "sq"},
		{unclosed + "(new <Tr", "<Tree>", ""},
		{unclosed + "(writeln \"a (lar", "", "larger"},
		{unclosed + "; (lar", "", "larger"},
		{"(defproc f ((x <S‸>)) <integer> 1)", "<Sequence> <Shape> <Square>", ""},
		{"(deftype T re", "restricts:", ""},
		{"(defp", "defproc", ""},
		{"(import ", "algebra", "prelude"},
		{"(import \"example.com/app/tool\" as: p)\n(defconst c (p.", "p.best", ""},
	} {
		before, after, _ := strings.Cut(test.typed, "‸")
		c.openAs("main.nsp", before+after+"\n\n"+whole)
		var list completionList
		c.call("textDocument/completion", c.atOffset("main.nsp", len(before)), &list)
		var labels []string
		for _, item := range list.Items {
			labels = append(labels, item.Label)
		}
		if all := strings.Join(labels, " "); !strings.HasPrefix(all, test.first) || slices.Contains(labels, test.lacks) {
			t.Errorf("after %q: %.200s", strings.TrimPrefix(test.typed, unclosed), all)
		} else if test.first != "" {
			c.edit("main.nsp", list.Items[0].TextEdit)
			word := regexp.MustCompile(`[^ (:]*$`).ReplaceAllString(before, "")
			c.equal("the text", c.texts["main.nsp"], word+labels[0]+strings.TrimPrefix(after, ">")+"\n\n"+whole)
		}
	}
}

func TestDocumentSymbols(t *testing.T) {
	c := start(t, project)
	c.openAs("square.nsp", c.text("square.nsp")+"(defproc draft ((n <integer>)) <integer> (+ n")
	var symbols []documentSymbol
	c.call("textDocument/documentSymbol", c.at("square.nsp", ""), &symbols)
	var got []string
	for _, s := range symbols {
		line := fmt.Sprint(c.quote("square.nsp", s.SelectionRange), " ", s.Kind, " ", s.Detail)
		for _, child := range s.Children {
			line += fmt.Sprint(", ", child.Name, " ", child.Kind)
		}
		got = append(got, line)
	}
	c.equal("symbols", strings.Join(got, "\n"), `3:Square 5 deftype, side 8, unit 14
8:area 12 ((s <Square>)) <integer>
10:scaled 12 ((s <Square>) (by <integer>)) <Square>
12:describe 12 ((s <Square>)) <string>
14:Box 5 deftype, t 7, item 8
16:Tree 5 deftype, leaf 22, node 22
18:limit 14 defconst
19:draft 12 ((n <integer>)) <integer>`)
}

func TestFormatting(t *testing.T) {
	c := start(t, "")
	const messy = "\n\n; größe 😀\n(defproc   f ((x <integer>))\n\n\n<string> (concat \"😀  \"   x ) )  ; beside\n(defconst c\t1)"
	const tidy = "; größe 😀\n(defproc f ((x <integer>)) <string> (concat \"😀  \" x))  ; beside\n(defconst c 1)\n"
	for _, saved := range []func(string) string{
		func(text string) string { return text },
		func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
	} {
		c.openAs("a.nsp", saved(messy))
		var edits []textEdit
		c.call("textDocument/formatting", c.at("a.nsp", ""), &edits)
		if slices.ContainsFunc(edits, func(e textEdit) bool { return strings.TrimSpace(e.NewText) != "" }) {
			t.Errorf("more than white space changes: %v", edits)
		}
		c.edit("a.nsp", edits...)
		c.equal("the text", c.texts["a.nsp"], saved(tidy))
		c.call("textDocument/formatting", c.at("a.nsp", ""), &edits)
		if len(edits) > 0 {
			t.Errorf("formatting again gives %v", edits)
		}
	}
	c.openAs("a.nsp", messy+"(")
	var edits []textEdit
	c.call("textDocument/formatting", c.at("a.nsp", ""), &edits)
	if len(edits) > 0 {
		t.Errorf("broken text gets %v", edits)
	}
}

func TestMissingSlots(t *testing.T) {
	c := start(t, project+`-- more/more.nsp --
(deftype Nested params: ((within? (fcn (<Nested> <Nested> (art <Vector> ~0)) (values <boolean> ~0)))))
`)
	const imports = "(import \"example.com/app/shapes\" as: geo)\n(import \"example.com/app/more\" as: m)\n"
	for _, test := range [][2]string{
		{"(deftype Dot lex: () restricts: ((<geo.Shape>)) dist: ((unit is: (new <Dot>)))) ; beside", "Write area and scaled for <Dot>"},
		{"(deftype Dot params: ((t <type>)) lex: () restricts: ((<m.Nested>)))", "Write within? for <Dot>"},
		{"(deftype Dot params: ((t <type>)) lex: () restricts: ((<m.Nested> when: (<= t <m.Nested>))))", "Write within? for <Dot>"},
		{"(deftype Mine params: ((size (fcn (<Mine>) <integer>))))\n(extend <string> restricts: ((<Mine>)))", "Write size for <string>"},
	} {
		c.openAs("tool/tool.nsp", imports+test[0]+"\n")
		var actions []codeAction
		c.call("textDocument/codeAction", c.at("tool/tool.nsp", "import"), &actions)
		if len(actions) > 0 {
			t.Errorf("far from the type: %v", actions)
		}
		c.call("textDocument/codeAction", c.atOffset("tool/tool.nsp", len(imports+strings.TrimSuffix(test[0], " ; beside"))-1), &actions)
		if len(actions) != 1 {
			t.Fatalf("%s gets %v", test[0], actions)
		}
		c.equal("the title", actions[0].Title, test[1])
		c.edit("tool/tool.nsp", actions[0].Edit.Changes[c.uri("tool/tool.nsp")]...)
		c.find("tool/tool.nsp", test[0]+"\n\n(defproc ")
		c.shows("tool/tool.nsp")
	}
}

// The checker's own list of forms keeps the descriptions and the syntax file complete.
func TestEveryFormIsKnown(t *testing.T) {
	packages, err := load.NewSession(load.Checking).Scratch(nil)
	if err != nil {
		t.Fatal(err)
	}
	module, _ := packages.Check(nil)
	var index sema.Index
	editor := load.NewEditor()
	editor.Open("empty", "")
	editor.Check(editor.TargetOf("empty"), nil, &index)
	syntax, err := os.ReadFile(filepath.Join("..", "..", "..", "docs", "vim", "syntax", "newspeak.vim"))
	if err != nil {
		t.Fatal(err)
	}
	highlighted, defined := regexp.MustCompile(`[ ']`).Split(string(syntax), -1), index.Visible()
	for _, word := range module.Vocabulary(true) {
		if !slices.ContainsFunc(defined, func(s sema.Symbol) bool { return s.Name == word || "<"+s.Name+">" == word }) {
			if forms[word].shape == "" || !slices.Contains(highlighted, word) {
				t.Errorf("the form %s lacks a description or a colour", word)
			}
		}
	}
}
