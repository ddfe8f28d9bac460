package gogen_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// checkDir checks the sources in a directory, formatted first if asked.
func checkDir(t *testing.T, dir string, prelude *sema.Module, format bool) *sema.Module {
	names, _ := filepath.Glob(filepath.Join(dir, "*.nsp"))
	if len(names) == 0 {
		t.Fatalf("no sources in %s", dir)
	}
	var files []*frontend.File
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		if format {
			text, _ = frontend.Format(name, text)
		}
		file, _ := frontend.Parse(name, text)
		files = append(files, file)
	}
	m, errors := sema.Check(files, sema.Config{Path: "example.com/" + filepath.Base(dir), Name: "main", Prelude: prelude})
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	return m
}

func TestFormattingLeavesTheGoAlone(t *testing.T) {
	prelude := checkDir(t, "../corpus/prelude", nil, false)
	generate := func(format bool) map[string][]byte {
		files, err := gogen.Generate(checkDir(t, "testdata/untidy", prelude, format), gogen.Options{Runtime: "example.com/rt", Optimise: true})
		if err != nil {
			t.Fatal(err)
		}
		return files
	}
	before, after := generate(false), generate(true)
	if len(before) != len(after) {
		t.Errorf("%d files became %d", len(before), len(after))
	}
	for name := range before {
		if changes := diff.Diff(name, before[name], name, after[name]); changes != nil {
			t.Errorf("%s", changes)
		}
	}
}
