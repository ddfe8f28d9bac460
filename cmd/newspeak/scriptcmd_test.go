package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"
)

// scriptCommands are what scripts may use beyond testscript's own commands.
var scriptCommands = map[string]func(ts *testscript.TestScript, negated bool, args []string){
	"exits":     scriptCommand(2, "STATUS PROGRAM [ARG...]", exits),
	"edit":      scriptCommand(3, "FILE OLD NEW", edit),
	"append":    scriptCommand(2, "FILE TEXT", appendText),
	"snapshot":  scriptCommand(1, "DIR", snapshot),
	"unchanged": scriptCommand(1, "DIR", unchanged),
	"clone":     scriptCommand(1, "DIR", clone),
	"publish":   scriptCommand(3, "DIR MODULE PROXYDIR", publish),
}

func scriptCommand(minArgs int, usage string, run func(*testscript.TestScript, []string)) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, negated bool, args []string) {
		if negated || len(args) < minArgs {
			ts.Fatalf("want no ! and the arguments %s", usage)
		}
		run(ts, args)
	}
}

// exits runs a program and requires exactly the given status.
func exits(ts *testscript.TestScript, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

var unescape = strings.NewReplacer(`\n`, "\n", `\r`, "\r").Replace

// edit replaces every OLD in a file, which must have one. Both texts may hold \n and \r.
func edit(ts *testscript.TestScript, args []string) {
	text, old := ts.ReadFile(args[0]), unescape(args[1])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s has no %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, old, unescape(args[2]))), 0o666))
}

func appendText(ts *testscript.TestScript, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(ts.ReadFile(args[0])+unescape(args[1])+"\n"), 0o666))
}

// snapshot records a tree for unchanged, which fails if anything in it was since added, removed or
// written, even with the same bytes, or if anything is left in the temporary directory.
func snapshot(ts *testscript.TestScript, args []string) {
	ts.Setenv("SNAPSHOT", describeTree(ts, args[0]))
}

func unchanged(ts *testscript.TestScript, args []string) {
	if d := diff.Diff("before", []byte(ts.Getenv("SNAPSHOT")), "after", []byte(describeTree(ts, args[0]))); d != nil {
		ts.Fatalf("%s has changed:\n%s", args[0], d)
	}
	if left, _ := os.ReadDir(ts.Getenv("TMPDIR")); len(left) > 0 {
		ts.Fatalf("left in the temporary directory: %v", left)
	}
}

func describeTree(ts *testscript.TestScript, root string) string {
	var b strings.Builder
	ts.Check(filepath.WalkDir(ts.MkAbs(root), func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			fmt.Fprintln(&b, name)
			return err
		}
		info, err := entry.Info()
		ts.Check(err)
		fmt.Fprintf(&b, "%s %d %.6x\n", name, info.ModTime().UnixNano(), sha256.Sum256([]byte(ts.ReadFile(name))))
		return nil
	}))
	return b.String()
}

// clone copies this repository's working tree, so that changes not yet committed are tested too.
func clone(ts *testscript.TestScript, args []string) {
	repo := ts.Getenv("REPO")
	ts.Check(fs.WalkDir(os.DirFS(repo), ".", func(name string, entry fs.DirEntry, err error) error {
		target := filepath.Join(ts.MkAbs(args[0]), name)
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name == ".git":
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(target, 0o777)
		case name == ".git" || name == "newspeak": // a linked worktree's pointer, and a built binary
			return nil
		}
		return os.WriteFile(target, []byte(ts.ReadFile(filepath.Join(repo, name))), 0o666)
	}))
}

// publish puts a directory in a file-based module proxy, as v1.0.0 of a module.
func publish(ts *testscript.TestScript, args []string) {
	var archive bytes.Buffer
	ts.Check(zip.CreateFromDir(&archive, module.Version{Path: args[1], Version: "v1.0.0"}, ts.MkAbs(args[0])))
	dir := filepath.Join(ts.MkAbs(args[2]), args[1], "@v")
	ts.Check(os.MkdirAll(dir, 0o777))
	for name, text := range map[string]string{
		"list":        "v1.0.0\n",
		"v1.0.0.info": `{"Version": "v1.0.0"}`,
		"v1.0.0.mod":  ts.ReadFile(filepath.Join(args[0], "go.mod")),
		"v1.0.0.zip":  archive.String(),
	} {
		ts.Check(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
}
