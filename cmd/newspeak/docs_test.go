package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestDocs follows each page from top to bottom in an empty directory.
//
// A code block under a line that ends with a file name, in backquotes and then a colon, is written
// to that file. In a console block each "$ " line is run and must print what follows it, where
// "..." stands for any text and a last line "[exit status N]" for failure. No other block is allowed.
func TestDocs(t *testing.T) {
	for _, page := range []string{"../README.md", "browsing.md", "command.md", "repl.md", "calc.md", "tools.md", "go-workflow.md", "standalone.md"} {
		t.Run(filepath.Base(page), func(t *testing.T) {
			params := scriptParams(t)
			params.Files = []string{filepath.Join(t.TempDir(), "page.txtar")}
			params.Cmds = maps.Clone(params.Cmds)
			params.Cmds["follow"] = scriptCommand(1, "PAGE", followPage)
			if err := os.WriteFile(params.Files[0], []byte("follow $REPO/docs/"+page+"\n"), 0o666); err != nil {
				t.Fatal(err)
			}
			testscript.Run(t, params)
		})
	}
}

var codeBlock = regexp.MustCompile("(?ms)(?:`([^`\\s]+)`:\n\n)?^```(\\w*)\n(.*?)^```$")

func followPage(ts *testscript.TestScript, args []string) {
	blocks := codeBlock.FindAllStringSubmatch(ts.ReadFile(args[0]), -1)
	if len(blocks) == 0 {
		ts.Fatalf("the page has no examples")
	}
	for _, block := range blocks {
		switch file, language, text := block[1], block[2], block[3]; {
		case language == "console":
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(text, -1)[1:] {
				line, want, _ := strings.Cut(step, "\n")
				runConsoleLine(ts, line, want)
			}
		case file != "":
			ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(file)), 0o777))
			ts.Check(os.WriteFile(ts.MkAbs(file), []byte(text), 0o666))
		case filepath.Base(args[0]) != "README.md": // whose other blocks the tests in docs run
			ts.Fatalf("this block is neither a file nor a console session:\n%s", text)
		}
	}
}

func runConsoleLine(ts *testscript.TestScript, line, want string) {
	err := ts.Exec("sh", "-c", "exec 2>&1; "+line)
	got := ts.ReadFile("stdout")
	if exit, ok := err.(*exec.ExitError); ok {
		got += fmt.Sprintf("[%v]\n", exit)
	} else {
		ts.Check(err)
	}
	pattern := strings.ReplaceAll(regexp.QuoteMeta(want), regexp.QuoteMeta("..."), "(?s:.*)")
	failed := strings.Contains(want, "[exit status ")
	if !regexp.MustCompile(`\A`+pattern+`\z`).MatchString(got) || failed != (err != nil) {
		ts.Fatalf("%s printed\n%s\nbut the page says\n%s", strconv.Quote(line), got, want)
	}
}
