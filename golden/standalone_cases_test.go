package golden

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/gogen"
)

// casesOnTables is how many of the cases that fall back on tables are run. They are slow to build.
const casesOnTables = 2

// Each case that prints something does the same as a standalone package.
func TestStandaloneCases(t *testing.T) {
	b, onTables := newStandaloneBatch(t), 0
	for _, group := range []string{"core", "extensions", "optimiser"} {
		for _, entry := range readDir(t, group) {
			c := testCase(group + "/" + entry.Name())
			stored, dirs := c.read(t)
			sources := exportingMain(stored)
			if stored[c.dir()+"/stdout"] == "" || len(dirs) > 1 || sources == nil {
				continue
			}
			name := group + "_" + strings.ReplaceAll(entry.Name(), "-", "")
			generated := b.generateStandalone(name, sources...)
			if len(fallbacks(generated)) > 0 {
				onTables++
				if onTables > casesOnTables {
					continue
				}
			}
			p := standalonePackage{name: name, driver: fmt.Sprintf("report(%s.RunMain())", name), want: stored[c.dir()+"/stdout"]}
			report, _, _ := strings.Cut(stored[c.dir()+"/stderr"], "  called from ")
			if _, message, fails := strings.Cut(report, "error: "); fails {
				p.want += "error: " + message
			}
			b.add(p, generated)
		}
	}
	if len(b.packages) < onTables {
		t.Errorf("%d cases fall back on tables, and only %d are run", onTables, len(b.packages))
	}
	b.compare(checks{})
}

// exportingMain returns the sources of a case with its main exported as run-main, or nil if it needs more than those.
func exportingMain(stored files) (sources []source) {
	for _, name := range slices.Sorted(maps.Keys(stored)) {
		switch base, text := path.Base(name), stored[name]; {
		case base == "args", base == "stdin", path.Ext(base) == ".go" && !gogen.IsFileName(base):
			return nil
		case path.Ext(base) == ".nsp" && strings.Contains(text, "(defproc main "):
			sources = append(sources, source{base, strings.Replace(text, "(defproc main ", "(defproc run-main ", 1) + "\n(export (run-main errors: true))\n"})
		case path.Ext(base) == ".nsp":
			sources = append(sources, source{base, text})
		}
	}
	return sources
}
