package lsp

import (
	"context"
	"io"
	"math/rand/v2"
	"os"
	"runtime/debug"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

func TestDiagnosticsFollowUnsavedText(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	c.shows("main.nsp")
	c.replace("main.nsp", "(area square)", "(area sqare)")
	c.shows("main.nsp", `11:sqare: unknown name sqare\nhelp: did you mean square\?`)
	c.replace("main.nsp", "sqare", "square")
	c.shows("main.nsp")

	// An edit reaches the module's other files, open or not, and the open modules that import it.
	c.open("square.nsp")
	c.replace("square.nsp", "limit", "bound")
	c.shows("main.nsp", "11:limit: unknown name")
	c.close("main.nsp")
	c.open("shapes/shapes.nsp")
	c.replace("shapes/shapes.nsp", "defproc larger", "defproc greater")
	c.shows("main.nsp", "2:larger: unknown procedure", "11:limit: unknown name")
	c.close("shapes/shapes.nsp")
	c.shows("main.nsp", "11:limit: unknown name")

	c.open("tool/tool.nsp")
	c.close("square.nsp")
	c.shows("main.nsp")
}

func TestBrokenText(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	c.replace("main.nsp", "(gcd 4 6)", "(gcd 4 (depth nothing))")
	const unrelated = "11:nothing: unknown name"
	for _, test := range [][2]string{
		{"(depth l", `6:\(: this \( is never closed`},
		{"(depth l))", `7:\): this \) has no \( to close`},
		{"(depth l \"", `7:".*unterminated string`},
		{"(depth l ~)", "7:~: ~ needs an expression"},
	} {
		// The broken definition still counts, so its callers get no errors.
		c.replace("main.nsp", "(depth l)", test[0])
		c.shows("main.nsp", test[1], unrelated)
		c.equal("the callee", c.places("definition", "main.nsp", "depth nothing"), "main.nsp:6:depth")
		c.equal("a variable", c.places("definition", "main.nsp", "(depth ‸l"), "main.nsp:7:l")
		c.replace("main.nsp", test[0], "(depth l)")
	}
}

func TestImportsThatFail(t *testing.T) {
	c := start(t, project)
	c.open("square.nsp")
	c.open("shapes/shapes.nsp")
	c.replace("shapes/shapes.nsp", "((s <Shape>))", "((s <Shap>))")
	c.shows("square.nsp", `1:"example.com/app/shapes": the module .* has errors.*\nnote: unknown type <Shap>, at shapes.shapes.nsp:10:`)
	c.equal("a field", c.places("definition", "square.nsp", "s:‸side"), "square.nsp:4:side")
	c.replace("shapes/shapes.nsp", "<Shap>", "<Shape>")
	c.shows("square.nsp")

	c.open("tool/tool.nsp")
	c.shows("tool/tool.nsp")
	c.replace("shapes/shapes.nsp", "; A plane", "(import \"example.com/app/tool\")\n; A plane")
	c.shows("shapes/shapes.nsp", `1:"example.com/app/tool": .*\nnote: import cycle`)
}

func TestChangesOnDisk(t *testing.T) {
	c := start(t, project)
	c.open("main.nsp")
	c.shows("main.nsp")
	c.write("shapes/shapes.nsp", "\n"+c.text("shapes/shapes.nsp"))
	c.equal("unannounced", c.places("definition", "main.nsp", "larger"), "shapes/shapes.nsp:9:larger")

	c.write("extra.nsp", "(defconst c missing)")
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.uri("extra.nsp"), "type": 1}}})
	c.shows("extra.nsp", "1:missing: unknown name")
	c.must(os.Remove(c.path("extra.nsp")))
	c.notify("textDocument/didSave", object{"textDocument": c.document("main.nsp")})
	c.await("extra.nsp", func(p publishDiagnosticsParams) bool { return len(p.Diagnostics) == 0 })

	c.write("go.mod", "module example.com/app\n\ngo 1.18\n")
	c.replace("main.nsp", "4 6", "4 8")
	c.shows("main.nsp", "1:: .*1.24")
}

func TestSavingRetriesMissingGoPackages(t *testing.T) {
	c := start(t, "-- go.mod --\nmodule example.com/app\n\ngo 1.24\n-- a.nsp --\n"+`(defgo f () (values) "example.com/app/later.F")`)
	c.open("a.nsp")
	c.shows("a.nsp", "1:.*cannot load")
	c.write("later/later.go", "package later\n\nfunc F() {}\n")
	c.notify("textDocument/didSave", object{"textDocument": c.document("a.nsp")})
	c.replace("a.nsp", "(defgo f", "(defgo g")
	c.shows("a.nsp")
}

// newIdleServer returns a server that is not running, for a test to drive step by step.
func newIdleServer(t *testing.T) *server {
	in, editor := io.Pipe()
	t.Cleanup(func() { editor.Close() })
	return newServer(in, io.Discard, io.Discard)
}

func TestAMessageInterruptsAWholeCheck(t *testing.T) {
	s := newIdleServer(t)
	s.documents["untitled"] = &document{uri: "untitled", name: "untitled"}
	s.editor.Open("untitled", "(defproc f () <integer> missing)")
	s.schedule(nil)
	s.in.messages <- message{}
	s.checkNextPending()
	if len(s.pending) != 1 || len(s.published) != 0 {
		t.Fatalf("with a message waiting, %v is pending and %v is published", s.pending, s.published)
	}
	<-s.in.messages
	s.checkNextPending()
	if len(s.pending) != 0 || len(s.published["untitled"].diagnostics) != 1 {
		t.Errorf("once quiet, %v is pending and %v is published", s.pending, s.published)
	}
}

func TestAPanicDropsEarlierChecks(t *testing.T) {
	s := newIdleServer(t)
	s.editor.Open("untitled", "(defconst c 1)")
	a := s.check(s.editor.TargetOf("untitled"), nil, nil)
	if !s.editor.IsCurrent(a) {
		t.Fatal("a check is out of date at once")
	}
	if err := s.guard(func() error { panic("poisoned") }); err == nil || s.editor.IsCurrent(a) {
		t.Errorf("a panic gives the error %v, and the check must then be out of date", err)
	}
}

func TestWhatAModuleIs(t *testing.T) {
	c := start(t, "-- one/a.nsp --\n(defconst a (+ b 1))\n-- two/a.nsp --\n(defproc main () (values))\n-- two/b.nsp --\n(defproc main () (values) x)")
	c.open("one/a.nsp")
	c.shows("one/a.nsp", "1:b: unknown name")
	c.openAs("one/never saved.nsp", "(defconst b 1)")
	c.shows("one/a.nsp")
	c.open("two/b.nsp")
	c.shows("two/b.nsp", "1:x: unknown name")
	c.openAs("no/such/directory.nsp", "(defconst c d)")
	c.shows("no/such/directory.nsp", "1:d: unknown name")
}

func TestPositions(t *testing.T) {
	c := start(t, "")
	c.openAs("a.nsp", "\ufeff(defconst 𝑥 (concat \"😀\" 𝑦))\r\n(defconst gro\u0308ße 1)\r\n(defconst c (concat \"😀\" größe 𝑥))")
	c.shows("a.nsp", "1:𝑦: unknown name")
	c.replace("a.nsp", "𝑦", "1")
	c.shows("a.nsp")
	c.equal("after a mark", c.places("definition", "a.nsp", "größe ‸𝑥"), "a.nsp:1:𝑥")
	c.equal("composed or not", c.places("references", "a.nsp", "größe"), "a.nsp:2:gro\u0308ße a.nsp:3:größe")
	for _, p := range []position{{-1, -1}, {1, 999}, {999, 0}, {0, 12}} {
		c.call("textDocument/completion", object{"textDocument": c.document("a.nsp"), "position": p}, nil)
	}
}

func TestAPanicDoesNotEndTheServer(t *testing.T) {
	c := start(t, project, func(s *server) {
		s.log = io.Discard
		s.check = func(t srcdir.Target, bodies func(*frontend.Source) bool, index *sema.Index) *load.Analysis {
			return s.editor.Check(t, func(source *frontend.Source) bool {
				if strings.Contains(source.Text, "poison") {
					panic("poisoned")
				}
				return bodies == nil || bodies(source)
			}, index)
		}
	})
	c.open("main.nsp")
	c.replace("main.nsp", "😀", "poison")
	c.await("main.nsp", func(p publishDiagnosticsParams) bool {
		return len(p.Diagnostics) == 1 && strings.Contains(p.Diagnostics[0].Message, "internal fault in newspeak: poisoned")
	})
	if err := c.conn.Call(context.Background(), "textDocument/hover", c.at("main.nsp", "larger"), nil); err == nil {
		t.Error("a hover that panics gets no error")
	}
	c.replace("main.nsp", "poison", "cure")
	c.shows("main.nsp")
	c.equal("afterwards", c.places("definition", "main.nsp", "larger"), "shapes/shapes.nsp:8:larger")
}

func TestCancelledRequest(t *testing.T) {
	held := make(chan struct{})
	c := start(t, project, func(s *server) {
		s.check = func(t srcdir.Target, bodies func(*frontend.Source) bool, index *sema.Index) *load.Analysis {
			<-held
			return s.editor.Check(t, bodies, index)
		}
	})
	c.open("main.nsp")
	var answers []jsonrpc2.Waiter
	for _, id := range []string{"wanted", "cancelled"} {
		answer, err := c.conn.DispatchCall(context.Background(), "textDocument/hover", c.at("main.nsp", "larger"),
			jsonrpc2.PickID(jsonrpc2.ID{Str: id, IsString: true}))
		c.must(err)
		answers = append(answers, answer)
	}
	c.notify("$/cancelRequest", object{"id": "cancelled"})
	c.notify("$/setTrace", object{"value": "off"}) // once this is taken, the one before has been read
	close(held)
	c.must(answers[0].Wait(context.Background(), nil))
	if err, _ := answers[1].Wait(context.Background(), nil).(*jsonrpc2.Error); err == nil || err.Code != codeRequestCancelled {
		t.Errorf("the cancelled request gets %v", err)
	}
}

func TestDeepNesting(t *testing.T) {
	c := start(t, "")
	for _, deep := range []string{strings.Repeat("(", 50_000), strings.Repeat("~", 50_000) + "x", "x" + strings.Repeat(":f", 50_000)} {
		c.openAs("a.nsp", "(defconst a b)\n(defconst c "+deep)
		c.shows("a.nsp", "1:b: unknown name", `2:\(: this \( is never closed`)
	}
}

// Every request succeeds on text that is cut and spliced at random, and the server logs no fault.
func TestRandomEdits(t *testing.T) {
	c := start(t, project)
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split(`|(|)|((|))| |:|::|~|<|>|"|'|[|;|x|_|<Shape>|lex:|0|😀|`+"\n|\n(", "|")
	for trial := range 150 {
		name := []string{"main.nsp", "square.nsp", "shapes/shapes.nsp"}[trial%3]
		text := c.text(name)
		at := 0
		for range 1 + random.IntN(3) {
			at = random.IntN(len(text))
			text = strings.ToValidUTF8(text[:at]+pieces[random.IntN(len(pieces))]+text[min(len(text), at+random.IntN(12)):], "")
		}
		at = min(at, len(text))
		for at < len(text) && !utf8.RuneStart(text[at]) {
			at++
		}
		c.openAs(name, text)
		for method := range documentRequests {
			if err := c.conn.Call(context.Background(), method, c.atOffset(name, at), nil); err != nil {
				t.Fatalf("%s at %d: %v\n%s", method, at, err, text)
			}
		}
		c.close(name)
	}
}

// BenchmarkEdit times a keystroke in the algebra library's longest file, up to its diagnostics.
func BenchmarkEdit(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as the command does
	c, longest := start(b, ""), ""
	sources := bundled.Sources("corpus/algebra")
	for name, text := range sources {
		if len(text) > len(sources[longest]) {
			longest = name
		}
	}
	c.dir, _ = os.Getwd()
	name := c.path("../../../corpus/algebra/" + longest)
	c.open(name)
	c.shows(name)
	for b.Loop() {
		c.edit(name, textEdit{NewText: " "})
		c.awaitAnswer(name)
	}
}
