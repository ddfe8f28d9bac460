package docs

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const modulePath = "example.com/manual"

// A workspace is a Go module with a directory for each example, in which all are built at once.
type workspace struct {
	root, bin string
	generated map[*example]string // before line directives are added
}

func newWorkspace(t *testing.T, examples []*example) *workspace {
	w := &workspace{root: t.TempDir(), bin: t.TempDir(), generated: map[*example]string{}}
	mustSucceed(t, command("..", "go", "build", "-o", w.bin, "./cmd/newspeak"))
	w.write(t, "go.mod", "module "+modulePath+"\n\ngo 1.24\n")
	var sound, programs []string
	for _, e := range examples {
		w.write(t, e.dir+"/main.nsp", e.source)
		if e.earlier != "" {
			w.write(t, e.dir+"/earlier.nsp", e.earlier)
		}
		if !e.quotes("text errors") {
			sound = append(sound, e.dir)
		}
		if e.quotes("text output") {
			programs = append(programs, e.dir)
		}
	}
	mustSucceed(t, w.program("", "newspeak", append([]string{"gen"}, sound...)...))
	for _, e := range examples {
		if e.quotes("go ") {
			files, _ := filepath.Glob(filepath.Join(w.root, e.dir, "main_nsp*.go"))
			for _, file := range files {
				w.generated[e] += read(t, file)
			}
		}
	}
	mustSucceed(t, w.program("", "newspeak", append([]string{"gen", "--lines"}, sound...)...))
	w.link(t, programs)
	return w
}

// link builds one executable that runs whichever of the programs $EXAMPLE names, since linking each
// by itself would take most of the test's time. So no example may print while its constants are set.
func (w *workspace) link(t *testing.T, programs []string) {
	var imports, cases strings.Builder
	for _, dir := range programs {
		files, _ := filepath.Glob(filepath.Join(w.root, dir, "*.go"))
		for _, file := range files {
			w.write(t, dir+"/"+filepath.Base(file), packageClause.ReplaceAllString(read(t, file), "package "+dir))
		}
		w.write(t, dir+"/run.go", "package "+dir+"\nvar RunExample = main\n")
		fmt.Fprintf(&imports, "import %q\n", modulePath+"/"+dir)
		fmt.Fprintf(&cases, "case %q: %[1]s.RunExample()\n", dir)
	}
	w.write(t, "examples/main.go", fmt.Sprintf(dispatcher, &imports, &cases))
	// Without paths, Go's cache serves from one run of the test to the next.
	mustSucceed(t, command(w.root, "go", "build", "-trimpath", "-o", w.bin, "./examples"))
}

const dispatcher = `package main
import "os"
%s
func main() {
	switch os.Getenv("EXAMPLE") {
	%s
	}
}
`

var (
	packageClause = regexp.MustCompile(`(?m)^package main$`)
	// directory matches what a reader who works in the example's own directory would not see.
	directory = regexp.MustCompile(`\S*[/\\](\w+\.nsp:)`)
	duration  = regexp.MustCompile(`\d+\.\d+s\b|\(cached\)`)
	failure   = regexp.MustCompile(`(?m)^(\S+: )?error: |^FAIL$`)
)

// result returns what the block b of e should hold.
func (w *workspace) result(t *testing.T, e *example, b *block) string {
	var cmd *exec.Cmd
	switch names, isGo := strings.CutPrefix(b.label, "go "); {
	case isGo:
		return functions(t, b, w.generated[e], strings.Fields(names))
	case b.label == "text output":
		cmd = w.program(e.dir, "examples")
		cmd.Env = append(cmd.Environ(), "EXAMPLE="+e.dir)
		cmd.Stdin = strings.NewReader(e.input)
	case b.label == "text errors":
		cmd = w.program(e.dir, "newspeak", "check")
	case b.label == "text tests":
		cmd = w.program(e.dir, "newspeak", "test")
	default:
		t.Fatalf("%s: no test knows what to do with a block marked %q", b.place, b.label)
	}
	out, err := cmd.CombinedOutput()
	var exit *exec.ExitError
	if err != nil && (!errors.As(err, &exit) || exit.ExitCode() != 1) {
		t.Fatalf("%s: %v\n%s", e.place, err, out)
	}
	if err == nil && b.label == "text errors" {
		t.Errorf("%s: this program should be refused", e.place)
	}
	if failure.Match(out) != (err != nil) {
		t.Errorf("%s: the exit status is %d, after\n%s", e.place, cmd.ProcessState.ExitCode(), out)
	}
	text := directory.ReplaceAllString(string(out), "$1")
	if b.label == "text tests" {
		text = strings.ReplaceAll(duration.ReplaceAllString(text, "0.00s"), modulePath+"/"+e.dir, modulePath)
	}
	return text
}

// functions cuts the named functions out of gofmt's layout.
func functions(t *testing.T, b *block, source string, names []string) string {
	var found []string
	for _, name := range names {
		head := name
		if receiver, method, ok := strings.Cut(name, "."); ok {
			head = `\(\w+ ` + receiver + `\) ` + method
		}
		text := regexp.MustCompile(`(?m)^func ` + head + `\((.*}\n|(?s:.*?)^}\n)`).FindString(source)
		if text == "" {
			t.Errorf("%s: no function %s in\n%s", b.place, name, source)
		}
		found = append(found, text)
	}
	return strings.Join(found, "\n")
}

func (w *workspace) write(t *testing.T, name, text string) {
	path := filepath.Join(w.root, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o666))
}

// program prepares to run something that was built here, in a directory of the module.
func (w *workspace) program(dir, name string, args ...string) *exec.Cmd {
	return command(filepath.Join(w.root, dir), filepath.Join(w.bin, name), args...)
}

func command(dir, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	return cmd
}

func mustSucceed(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s %s: %v\n%s", filepath.Base(cmd.Path), cmd.Args[1], err, out)
	}
}
