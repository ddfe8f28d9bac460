package release

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

const (
	modulePath = "github.com/newspeak-go/newspeak"
	repository = "../.."
)

var binDir string // holds today's command, for the whole run

func TestMain(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "newspeak-release-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

var buildCommand = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", binDir, modulePath+"/cmd/newspeak").CombinedOutput()
})

// newspeak returns the path of today's command.
func newspeak(t *testing.T) string {
	t.Helper()
	dependOnRepository(t)
	output, err := buildCommand()
	if err != nil {
		t.Fatalf("building the command: %v\n%s", err, output)
	}
	return filepath.Join(binDir, "newspeak")
}

// dependOnRepository lists the product's folders, since Go reruns a cached test only if something
// that the test itself has opened changes.
func dependOnRepository(t *testing.T) {
	for _, dir := range []string{"cmd", "corpus", "frontend", "gogen", "rt", "sema"} {
		must(t, filepath.WalkDir(filepath.Join(repository, dir), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
}

// eachRelease runs a subtest for the folder of every release.
func eachRelease(t *testing.T, test func(t *testing.T, dir string)) {
	for _, dir := range releases(t, "testdata") {
		t.Run(filepath.Base(dir), func(t *testing.T) { test(t, dir) })
	}
}

func releases(t *testing.T, testdata string) []string {
	dirs, err := filepath.Glob(filepath.Join(testdata, "v*"))
	if len(dirs) == 0 {
		t.Fatalf("%s holds no release: %v", testdata, err)
	}
	return dirs
}

// output runs a command that must succeed, and returns its standard output.
func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", filepath.Base(cmd.Path), strings.Join(cmd.Args[1:], " "), err, stdout, &stderr)
	}
	return string(stdout)
}

func writeFile(t *testing.T, name string, data []byte) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(name), 0o777))
	must(t, os.WriteFile(name, data, 0o666))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
