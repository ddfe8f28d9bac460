package golden

import (
	"context"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/newspeak-go/newspeak/gogen"
	_ "github.com/newspeak-go/newspeak/rt" // so that a change to it discards cached test results
)

// A batch is the Go of many cases, which one go command builds far faster than one each would.
// The Go reaches that command through an overlay, so what is on disk plays no part.
type batch struct {
	build
	dir      string            // temporary
	overlay  map[string]string // the replacement for each file, or "" to hide it
	packages []string

	once   sync.Once
	output []byte // of go build
}

func newBatch(t *testing.T, b build) *batch {
	return &batch{build: b, dir: t.TempDir(), overlay: map[string]string{}}
}

// add puts a case in the batch, and returns the packages in it that have tests.
func (b *batch) add(t *testing.T, l *loader) (tested []string) {
	generated := l.generate(false, b.options)
	if generated == nil {
		t.Fatalf("the %s build refuses the case:\n%v", b.name, l.diagnostics)
	}
	// Bundled modules get no line directives, so that editing them changes no expected error.
	maps.Copy(generated, l.generate(true, plainOptions))
	for _, m := range l.modules {
		var names []string
		for _, entry := range readDir(t, onDisk(m.dir)) {
			if name := path.Join(m.dir, entry.Name()); !gogen.IsFileName(name) {
				names = append(names, name)
			} else if _, ok := generated[name]; !ok {
				b.overlay[onDisk(name)] = ""
			}
		}
		if m.isBundled() {
			continue
		}
		b.packages = append(b.packages, m.importPath())
		isTest := func(name string) bool { return path.Dir(name) == m.dir && strings.HasSuffix(name, "_test.go") }
		if slices.ContainsFunc(slices.AppendSeq(names, maps.Keys(generated)), isTest) {
			tested = append(tested, m.importPath())
		}
	}
	b.put(t, generated)
	return tested
}

// put adds files to the overlay.
func (b *batch) put(t *testing.T, generated files) {
	for name, text := range generated {
		b.overlay[onDisk(name)] = b.write(t, name, []byte(text))
	}
	overlay, err := json.Marshal(map[string]any{"Replace": b.overlay})
	if err != nil {
		t.Fatal(err)
	}
	b.write(t, "overlay.json", overlay)
}

func (b *batch) write(t *testing.T, name string, text []byte) string {
	name = filepath.Join(b.dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, text, 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}

func (b *batch) goCommand(verb string, args ...string) *exec.Cmd {
	// Leaving out debugging information halves the time to link, which is most of the time.
	flags := []string{verb, "-overlay", filepath.Join(b.dir, "overlay.json"), "-buildvcs=false", "-ldflags=-s -w"}
	return exec.Command("go", append(flags, args...)...)
}

// compile builds the whole batch when first called. A fault in one case fails only that case.
func (b *batch) compile(t *testing.T, l *loader) {
	b.once.Do(func() {
		b.output, _ = b.goCommand("build", append([]string{"-o", b.dir}, b.packages...)...).CombinedOutput()
	})
	if len(b.output) == 0 {
		return
	}
	if output, err := b.goCommand("build", "-o", b.program(l), "./"+strings.TrimPrefix(l.root, "golden/")).CombinedOutput(); err != nil {
		t.Fatalf("the %s build does not compile: %v\n%s", b.name, err, output)
	}
}

func (b *batch) program(l *loader) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(b.dir, path.Base(l.root)+".exe")
	}
	return filepath.Join(b.dir, path.Base(l.root))
}

func (b *batch) test(t *testing.T, packages []string) {
	if len(packages) == 0 {
		return
	}
	if output, err := b.goCommand("test", packages...).CombinedOutput(); err != nil {
		t.Errorf("the tests of the %s build fail: %v\n%s", b.name, err, output)
	}
}

// run runs the case if it is a program, and returns its stdout and stderr unless they are empty.
func (b *batch) run(t *testing.T, c testCase, l *loader) files {
	results := files{}
	if l.load(l.root).checked.Name != "main" {
		return results
	}
	stored, _ := c.read(t)
	args := strings.FieldsFunc(stored[c.dir()+"/args"], func(r rune) bool { return r == '\n' })
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, b.program(l), args...)
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = string(c), strings.NewReader(stored[c.dir()+"/stdin"]), &stdout, &stderr
	err := cmd.Run()
	if want := min(stderr.Len(), 1); cmd.ProcessState.ExitCode() != want {
		t.Fatalf("the %s build should exit with status %d, but its error is %v\n%s", b.name, want, err, &stderr)
	}
	if strings.Contains(stderr.String(), "Go code panicked: runtime error") {
		t.Fatalf("the %s build faults:\n%s", b.name, &stderr)
	}
	for name, text := range map[string]string{"stdout": stdout.String(), "stderr": stderr.String()} {
		if text != "" {
			results[c.dir()+"/"+name] = text
		}
	}
	return results
}
