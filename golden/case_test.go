package golden

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// A testCase is the name of a case's folder: GROUP/NAME.
type testCase string

func (c testCase) dir() string         { return "golden/" + string(c) }
func (c testCase) mustBeRefused() bool { return strings.HasSuffix(path.Dir(string(c)), "errors") }
func (c testCase) isOptimised() bool   { return path.Dir(string(c)) == "optimiser" }

// files holds texts by their slash-separated paths from the root of the repository.
type files map[string]string

func onDisk(name string) string { return filepath.Join("..", filepath.FromSlash(name)) }

// eachCase runs a subtest GROUP/NAME for every case.
func eachCase(t *testing.T, test func(*testing.T, testCase)) {
	eachGroup(t, func(t *testing.T, cases []testCase) {
		for _, c := range cases {
			t.Run(path.Base(string(c)), func(t *testing.T) { test(t, c) })
		}
	})
}

// eachGroup runs a subtest for every group.
func eachGroup(t *testing.T, test func(*testing.T, []testCase)) {
	for _, group := range readDir(t, ".") {
		// release is a package of its own, and testdata is where go test -fuzz keeps what it finds.
		if !group.IsDir() || group.Name() == "release" || group.Name() == "testdata" {
			continue
		}
		t.Run(group.Name(), func(t *testing.T) {
			var cases []testCase
			for _, entry := range readDir(t, group.Name()) {
				if name := group.Name() + "/" + entry.Name(); entry.IsDir() {
					cases = append(cases, testCase(name))
				} else {
					t.Errorf("%s belongs to no case", name)
				}
			}
			test(t, cases)
		})
	}
}

func readDir(t *testing.T, dir string) []fs.DirEntry {
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	return entries
}

// read returns the case's files as they are on disk, and its folders.
func (c testCase) read(t *testing.T) (found files, dirs []string) {
	found = files{}
	repository := os.DirFS(onDisk("."))
	err := fs.WalkDir(repository, c.dir(), func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			dirs = append(dirs, name)
			return err
		}
		text, err := fs.ReadFile(repository, name)
		found[name] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found, dirs
}

// load checks every folder of the case, so that one with no source fails the test.
func (c testCase) load(t *testing.T, edit func([]source) []source) *loader {
	l := &loader{t: t, root: c.dir(), edit: edit}
	_, dirs := c.read(t)
	for _, dir := range dirs {
		l.load(dir)
	}
	return l
}

// generate returns the Go of the case's own modules, or of the bundled ones that it uses.
// It returns nil if the case is refused.
func (l *loader) generate(bundled bool, options gogen.Options) files {
	generated := files{}
	for _, m := range l.modules {
		if len(l.diagnostics) > 0 || m.isBundled() != bundled {
			continue
		}
		texts, err := gogen.Generate(m.checked, options)
		if refusal, ok := errors.AsType[frontend.Diagnostics](err); ok {
			l.diagnostics = refusal
		} else if err != nil {
			l.t.Fatalf("generating %s: %v", m.dir, err)
		}
		if hasCopies(texts) && !options.Optimise {
			l.t.Fatalf("%s is optimised, though it should be plain", m.dir)
		}
		for name, text := range texts {
			generated[path.Join(m.dir, name)] = string(text)
		}
	}
	if len(l.diagnostics) > 0 {
		return nil
	}
	return generated
}

// compile returns what the case should hold, apart from the results of running it.
func (l *loader) compile() files {
	options := plainOptions
	if path.Base(path.Dir(l.root)) == "optimiser" {
		options = optimisedOptions
	}
	if generated := l.generate(false, options); generated != nil {
		return generated
	}
	return files{l.root + "/diagnostics": l.diagnostics.Error() + "\n"}
}
