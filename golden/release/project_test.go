package release

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/golden/release/internal/goapi"
)

// The authors of a library and of its consumer upgrade newspeak when they please, so the project
// must work in every mixture of old and new.
func TestStoredProject(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, release string) {
		want := expectationsOf(t, storedWorkspace(t, release))
		// One after another, so that they need not each compile the same algebra library.
		for _, library := range []struct {
			state, rewritten string
			command          []string
		}{
			{"library as released", "", nil},
			{"library on today's runtime", "library/third_party", []string{"vendor"}},
			{"library regenerated", "library", []string{"gen", "./..."}},
		} {
			t.Run(library.state, func(t *testing.T) {
				w := storedWorkspace(t, release)
				if library.command != nil {
					w.upgrade(t, library.rewritten, library.command...)
				}
				w.publishLibrary(t)
				t.Run("app as released", func(t *testing.T) { want.checkGo(t, w) })
				t.Run("app from source", func(t *testing.T) { want.checkSources(t, w) })
				t.Run("app regenerated", func(t *testing.T) {
					w.upgrade(t, "app", "gen", "./...")
					want.checkGo(t, w)
				})
			})
		}
	})
}

// expectations are what the project does and offers as the release left it.
type expectations struct {
	outputs        map[string]string // by the import path of each program
	sourcePrograms []string          // the import paths of those written in NEWSPEAK
	tests          []string          // the names of its Go tests, generated ones included
	testedPackages []string
	api            []string
}

var testFunction = regexp.MustCompile(`(?m)^func (Test\w+)\(`)

func expectationsOf(t *testing.T, w workspace) expectations {
	e := expectations{outputs: map[string]string{}}
	files := w.files(t)
	for _, name := range files {
		dir, base := path.Split(name)
		importPath := path.Join(projectPrefix, dir)
		switch {
		case base == "stdout":
			e.outputs[importPath] = w.read(t, name)
			if slices.Contains(files, dir+"main.nsp") {
				e.sourcePrograms = append(e.sourcePrograms, importPath)
			}
		case strings.HasSuffix(base, "_test.go"):
			e.testedPackages = append(e.testedPackages, importPath)
			for _, match := range testFunction.FindAllStringSubmatch(w.read(t, name), -1) {
				e.tests = append(e.tests, match[1])
			}
		}
	}
	if len(e.sourcePrograms) == 0 || len(e.sourcePrograms) == len(e.outputs) || len(e.tests) == 0 {
		t.Fatal("the project needs a program in NEWSPEAK, one in Go, and a test")
	}
	w.publishLibrary(t)
	e.api = w.api(t, nil).Lines()
	return e
}

// api describes the project's generated Go, and its copy of ours, which its Go callers use too.
func (w workspace) api(t *testing.T, earlier []string) goapi.API {
	config := packages.Config{Dir: w.root + "/app", Env: w.environment()}
	return describe(t, config, projectPrefix, earlier, projectPrefix+"...")
}

// checkGo uses the go command alone, on the files as they stand.
func (e expectations) checkGo(t *testing.T, w workspace) {
	if lost := without(e.api, w.api(t, e.api).Keeps); len(lost) > 0 {
		t.Errorf("Go callers have lost these:\n%s", strings.Join(lost, "\n"))
	}
	for program := range e.outputs {
		e.checkOutput(t, program, w.run(t, "app", "go", "run", program))
	}
	report := w.run(t, "app", "go", append([]string{"test", "-v", "-vet=off", "-count=1"}, e.testedPackages...)...)
	for _, name := range e.tests {
		if !strings.Contains(report, "--- PASS: "+name+" ") {
			t.Errorf("%s has not run:\n%s", name, report)
		}
	}
}

func (e expectations) checkSources(t *testing.T, w workspace) {
	for _, program := range e.sourcePrograms {
		e.checkOutput(t, program, w.run(t, strings.TrimPrefix(program, projectPrefix), newspeak(t), "run"))
	}
}

func (e expectations) checkOutput(t *testing.T, program, got string) {
	if changes := diff.Diff("released", []byte(e.outputs[program]), "today", []byte(got)); changes != nil {
		t.Errorf("%s prints something else\n%s", program, changes)
	}
}
