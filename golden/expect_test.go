package golden

import (
	"flag"
	"maps"
	"os"
	"path"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/newspeak-go/newspeak/gogen"
)

var update = flag.Bool("update", false, "rewrite the expected files of the selected cases")

func isExpectation(name string) bool {
	return gogen.IsFileName(name) || slices.Contains([]string{"stdout", "stderr", "diagnostics"}, path.Base(name))
}

func (c testCase) isInput(name string) bool {
	return path.Ext(name) == ".nsp" || path.Ext(name) == ".go" && !gogen.IsFileName(name) ||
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
