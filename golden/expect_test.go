package golden

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/newspeak-go/newspeak/frontend"
)

var update = flag.Bool("update", false, "rewrite the expected files of the selected cases")

func isGenerated(name string) bool {
	return strings.HasSuffix(name, "_nsp.go") || strings.HasSuffix(name, "_nsp_test.go")
}

func isExpectation(name string) bool {
	return isGenerated(name) || slices.Contains([]string{"stdout", "stderr", "diagnostics"}, path.Base(name))
}

func (c testCase) isInput(name string) bool {
	return path.Ext(name) == ".nsp" || path.Ext(name) == ".go" && !isGenerated(name) ||
		name == c.dir()+"/args" || name == c.dir()+"/stdin"
}

// expect checks that the case's expected files are exactly those produced, or makes them so.
func (c testCase) expect(t *testing.T, produced files) {
	stored, _ := c.read(t)
	for name := range stored {
		if _, ok := produced[name]; ok || c.isInput(name) {
			continue
		}
		if !*update || !isExpectation(name) {
			t.Errorf("%s is an orphan: nothing produces or reads it", name)
		} else if err := os.Remove(onDisk(name)); err != nil {
			t.Error(err)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(produced)) {
		if stored[name] == produced[name] {
			continue
		}
		if !*update {
			t.Errorf("%s is out of date; if the change is right, run `make golden`\n%s", name, difference(stored[name], produced[name]))
		} else if err := os.WriteFile(onDisk(name), []byte(produced[name]), 0o666); err != nil {
			t.Error(err)
		}
	}
}

func difference(want, got string) []byte { return diff.Diff("want", []byte(want), "got", []byte(got)) }

// checkMarks holds the errors to the lines marked "; error", which -update cannot rewrite.
func (c testCase) checkMarks(t *testing.T, diagnostics frontend.Diagnostics) {
	stored, _ := c.read(t)
	var marked, reported []string
	for name, text := range stored {
		for i, line := range strings.Split(text, "\n") {
			if path.Ext(name) == ".nsp" && strings.HasSuffix(line, "; error") {
				marked = append(marked, fmt.Sprintf("%s:%d\n", strings.TrimPrefix(name, c.dir()+"/"), i+1))
			}
		}
	}
	for line := range strings.Lines(diagnostics.Error()) {
		if position, _, ok := strings.Cut(line, ": error: "); ok && line[0] != ' ' {
			reported = append(reported, position[:strings.LastIndex(position, ":")]+"\n")
		}
	}
	slices.Sort(marked)
	slices.Sort(reported)
	if len(marked) > 0 && !slices.Equal(marked, reported) {
		t.Errorf("the errors are not one to each marked line\n%s", difference(strings.Join(marked, ""), strings.Join(reported, "")))
	}
}
