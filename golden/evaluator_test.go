package golden

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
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
	// Go reruns a cached test only if what it imports or opens changes, and it cannot import a command.
	if err := filepath.WalkDir("../cmd", func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
		return nil, err
	}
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

func results(stdout, stderr string, status int) files {
	return files{"stdout": stdout, "stderr": stderr, "the exit status": strconv.Itoa(status) + "\n"}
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
		want := results(file("stdout"), file("stderr"), min(len(file("stderr")), 1))
		expectSame(t, "in the evaluator", want, results(evaluate(t, string(c), file("stdin"), args...)))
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
			want := results(string(text), "", 0)
			expectSame(t, "in the evaluator", want, results(evaluate(t, dir, "")))
			expectSame(t, "without the optimiser", want, results(newspeak(t, dir, "", "run", "--no-opt")))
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
	options := plainOptions
	options.Offer = true // the stored Go of the tests has inlined some of the library
	b.put(t, l.generate(true, options))
	if output, err := b.goCommand("test", "-vet=off", library.importPath()+"/tests").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

// lawlessRing shows that the library's laws are in force: its product does not distribute.
const lawlessRing = `
(deftype Lawless lex: ((n <integer>)) dist: ((zero n 0) (one n 0)) restricts: ((<Ring>)))
(defproc = ((a b <Lawless>)) <boolean> (= a:n b:n))
(defproc - ((a <Lawless>)) <Lawless> (new <Lawless> (- a:n)))
(defproc + ((a b <Lawless>)) <Lawless> (new <Lawless> (+ a:n b:n)))
(defproc * ((a b <Lawless>)) <Lawless> (+ a b))
(deftest lawless-ring (fails-with "breaks the law" (check-laws (vector (new <Lawless> 1) (new <Lawless> 2)))))
`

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
	input.WriteString(lawlessRing)
	// A last test that fails shows that tests are run at all.
	input.WriteString("(deftest the-end (assert false))\n")
	_, stderr, _ := newspeak(t, ".", input.String(), "repl")
	if len(sources) == 0 || strings.Count(stderr, "\n") != 1 || !strings.HasSuffix(stderr, "assertion failed: false\n") {
		t.Errorf("the tests in %d files report\n%s", len(sources), stderr)
	}
}
