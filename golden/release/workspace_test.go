package release

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	modzip "golang.org/x/mod/zip"
	"golang.org/x/tools/txtar"
)

// The project's two Go modules are in the folders library and app.
const projectPrefix = "example.com/"

var published = module.Version{Path: projectPrefix + "library", Version: "v1.0.0"}

// goSettings keep the go command quick and independent of the machine. Trimmed paths let all copies
// of the project share compiled packages, and the algebra library compiles sooner unoptimised.
var goSettings = []string{
	"GOFLAGS=-trimpath -buildvcs=false -modcacherw '-ldflags=-s -w' '-gcflags=" + projectPrefix + "...=-N -l -dwarf=false'",
	"GOWORK=off", "GOTOOLCHAIN=local", "GOSUMDB=off", "GONOPROXY=none",
}

// A workspace is a temporary copy of a release's project, with a module proxy and cache of its own.
type workspace struct{ root, proxy, moduleCache string }

// newWorkspace unpacks what the project's authors wrote.
func newWorkspace(t *testing.T, release string) workspace {
	w := workspace{t.TempDir(), t.TempDir(), t.TempDir()}
	must(t, os.CopyFS(w.root, writtenFiles(t, release)))
	return w
}

// storedWorkspace unpacks the whole project, as the release left it.
func storedWorkspace(t *testing.T, release string) workspace {
	w := newWorkspace(t, release)
	generated, err := zip.OpenReader(filepath.Join(release, "generated.zip"))
	must(t, err)
	defer generated.Close()
	must(t, os.CopyFS(w.root, generated))
	return w
}

func writtenFiles(t *testing.T, release string) fs.FS {
	archive, err := txtar.ParseFile(filepath.Join(release, "project.txtar"))
	must(t, err)
	fsys, err := txtar.FS(archive)
	must(t, err)
	return fsys
}

func (w workspace) environment() []string {
	return slices.Concat(os.Environ(), goSettings, []string{"GOPROXY=file://" + filepath.ToSlash(w.proxy), "GOMODCACHE=" + w.moduleCache})
}

// run runs a program in a folder of the project, and returns its standard output.
func (w workspace) run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = filepath.Join(w.root, dir), w.environment()
	return output(t, cmd)
}

// upgrade runs today's command in the module that holds dir, and requires it to replace all the
// generated Go below dir. That is marked first, since the new text may well equal the old.
func (w workspace) upgrade(t *testing.T, dir string, args ...string) {
	const mark = "\n// As the release wrote it.\n"
	for _, name := range w.files(t) {
		if text := w.read(t, name); strings.HasPrefix(name, dir+"/") && strings.HasPrefix(text, "// Code generated") {
			writeFile(t, filepath.Join(w.root, name), []byte(text+mark))
		}
	}
	moduleDir, _, _ := strings.Cut(dir, "/")
	w.run(t, moduleDir, newspeak(t), args...)
	for _, name := range w.files(t) {
		if strings.HasSuffix(w.read(t, name), mark) {
			t.Fatalf("newspeak %s leaves %s as it was", args[0], name)
		}
	}
}

// publishLibrary has app fetch the library as it now stands. From then on newspeak finds it in the
// module cache, where it cannot be regenerated.
func (w workspace) publishLibrary(t *testing.T) {
	var archive bytes.Buffer
	must(t, modzip.CreateFromDir(&archive, published, filepath.Join(w.root, "library")))
	stem := filepath.Join(w.proxy, published.Path, "@v", published.Version)
	writeFile(t, stem+".zip", archive.Bytes())
	writeFile(t, stem+".mod", []byte(w.read(t, "library/go.mod")))
	writeFile(t, stem+".info", []byte(`{"Version": "`+published.Version+`"}`))
	w.run(t, "app", "go", "mod", "download", published.Path)
}

// files returns the slash-separated paths of all the project's files.
func (w workspace) files(t *testing.T) (names []string) {
	must(t, fs.WalkDir(os.DirFS(w.root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	}))
	return names
}

func (w workspace) read(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(w.root, name))
	must(t, err)
	return string(text)
}
