package gogen_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// texts holds files by name.
type texts = map[string][]byte

func readSources(t *testing.T, dir string) texts {
	names, _ := filepath.Glob(filepath.Join(dir, "*.nsp"))
	if len(names) == 0 {
		t.Fatalf("no sources in %s", dir)
	}
	sources := texts{}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		sources[name] = text
	}
	return sources
}

func check(t *testing.T, path string, sources texts, prelude *sema.Module) *sema.Module {
	var files []*frontend.File
	for name, text := range sources {
		file, errors := frontend.Parse(name, text)
		if len(errors) > 0 {
			t.Fatal(errors)
		}
		files = append(files, file)
	}
	m, errors := sema.Check(files, sema.Config{Path: path, Name: "main", Prelude: prelude})
	if len(errors) > 0 {
		t.Fatal(errors)
	}
	return m
}

// reformatted returns the sources in the canonical layout, which must be new to each of them.
func reformatted(t *testing.T, sources texts) texts {
	tidy := texts{}
	for name, text := range sources {
		formatted, errors := frontend.Format(name, text)
		if len(errors) > 0 {
			t.Fatal(errors)
		}
		if bytes.Equal(formatted, text) {
			t.Fatalf("formatting leaves %s as it is, so comparing the Go would prove nothing", name)
		}
		tidy[name] = formatted
	}
	return tidy
}

func TestFormattingLeavesTheGoAlone(t *testing.T) {
	prelude := check(t, "example.com/prelude", readSources(t, "../corpus/prelude"), nil)
	generate := func(sources texts) texts {
		files, err := gogen.Generate(check(t, "example.com/untidy", sources, prelude), gogen.Options{Runtime: "example.com/rt", Optimise: true})
		if err != nil {
			t.Fatal(err)
		}
		want := []string{"untidy_nsp.go", "untidy_nsp_fast.go", "untidy_nsp_test.go"}
		if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
			t.Fatalf("the files are %q, not %q", got, want)
		}
		return files
	}
	untidy := readSources(t, "testdata/untidy")
	before, after := generate(untidy), generate(reformatted(t, untidy))
	for name := range before {
		if changes := diff.Diff(name, before[name], name, after[name]); changes != nil {
			t.Errorf("%s", changes)
		}
	}
}
