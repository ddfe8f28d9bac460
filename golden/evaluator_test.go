package golden

import (
	"context"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/newspeak-go/newspeak/gogen"
)

// The evaluator must give a program the meaning that the compiler does.

var scratch string // for the whole run

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "newspeak-golden-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

var buildCommand = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Join(scratch, "newspeak.exe"), "../cmd/newspeak").CombinedOutput()
})

// newspeak runs the command in a folder, with nothing on the PATH unless it is to compile.
func newspeak(t *testing.T, dir, stdin string, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	if output, err := buildCommand(); err != nil {
		t.Fatalf("building the command: %v\n%s", err, output)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var out, errors strings.Builder
	cmd := exec.CommandContext(ctx, filepath.Join(scratch, "newspeak.exe"), args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(stdin), &out, &errors
	if args[0] == "repl" {
		cmd.Env = append(cmd.Environ(), "PATH=")
	}
	cmd.Run()
	return out.String(), errors.String(), cmd.ProcessState.ExitCode()
}

// evaluate calls the main of the module in a folder, from the top level.
func evaluate(t *testing.T, dir, stdin string, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	stdout, stderr, status = newspeak(t, dir, "(main)\n"+stdin, append([]string{"repl", ".", "--"}, args...)...)
	return stdout, strings.TrimSuffix(stderr, "  called from input:1\n"), status
}

func TestEvaluatorAgreesOnCases(t *testing.T) {
	eachCase(t, func(t *testing.T, c testCase) {
		stored, _ := c.read(t)
		file := func(name string) string { return stored[c.dir()+"/"+name] }
		if file("stdout")+file("stderr") == "" {
			return
		}
		for name := range stored {
			if path.Ext(name) == ".go" && !gogen.IsFileName(name) && !strings.HasSuffix(name, "_test.go") {
				t.Skip("the evaluator cannot call hand-written Go")
			}
		}
		t.Parallel()
		args := strings.FieldsFunc(file("args"), func(r rune) bool { return r == '\n' })
		stdout, stderr, status := evaluate(t, string(c), file("stdin"), args...)
		expectSame(t, "in the evaluator", files{"stdout": file("stdout"), "stderr": file("stderr")}, files{"stdout": stdout, "stderr": stderr})
		if want := min(len(stderr), 1); status != want {
			t.Errorf("the exit status is %d, not %d", status, want)
		}
	})
}

// The examples' own test checks output.txt against the optimised Go.
func TestExamplesEveryWay(t *testing.T) {
	outputs, _ := filepath.Glob("../corpus/examples/*/output.txt")
	if len(outputs) == 0 {
		t.Fatal("found no examples")
	}
	for _, output := range outputs {
		dir := filepath.Dir(output)
		t.Run(filepath.Base(dir), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(output)
			if err != nil {
				t.Fatal(err)
			}
			want := files{"stdout": string(text)}
			stdout, stderr, _ := evaluate(t, dir, "")
			expectSame(t, "in the evaluator", want, files{"stdout": stdout, "stderr": stderr})
			stdout, stderr, _ = newspeak(t, dir, "", "run", "--no-opt")
			expectSame(t, "without the optimiser", want, files{"stdout": stdout, "stderr": stderr})
		})
	}
}

// The library's tests use its generic code far harder than any case does. Here that code is plain,
// and in the next test it is called by the evaluator.
func TestLibraryWithoutTheOptimiser(t *testing.T) {
	t.Parallel()
	l, b := &loader{t: t}, newBatch(t, build{})
	library := l.load("corpus/algebra")
	for _, entry := range readDir(t, onDisk(library.dir)) {
		if gogen.IsFileName(entry.Name()) {
			b.overlay[onDisk(library.dir+"/"+entry.Name())] = ""
		}
	}
	b.put(t, l.generate(true, plainOptions))
	if output, err := b.goCommand("test", "-vet=off", library.importPath()+"/tests").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestLibraryFromTheEvaluator(t *testing.T) {
	t.Parallel()
	sources, _ := filepath.Glob("../corpus/algebra/tests/*.nsp")
	var input strings.Builder
	for _, source := range slices.Sorted(slices.Values(sources)) {
		text, err := os.ReadFile(source)
		if err != nil {
			t.Fatal(err)
		}
		input.Write(text)
	}
	// A last test that fails shows that tests are run at all.
	input.WriteString("(deftest the-end (assert false))\n")
	_, stderr, _ := newspeak(t, ".", input.String(), "repl")
	if len(sources) == 0 || strings.Count(stderr, "\n") != 1 || !strings.HasSuffix(stderr, "assertion failed: false\n") {
		t.Errorf("the tests in %d files report\n%s", len(sources), stderr)
	}
}
