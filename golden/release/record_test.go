package release

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"testing"
)

var recordAs = flag.String("record", "", "record today's code as the release testdata/`NAME`")

// Without -record this rehearses in a temporary folder, so that recording works when it is needed.
func TestRecording(t *testing.T) {
	t.Parallel()
	if *recordAs != "" {
		must(t, record(t, filepath.Join("testdata", *recordAs)))
		return
	}
	testdata := t.TempDir()
	release := filepath.Join(testdata, "v2")
	project, err := os.ReadFile("testdata/v1/project.txtar")
	must(t, err)
	writeFile(t, filepath.Join(release, "project.txtar"), project)
	writeFile(t, filepath.Join(testdata, "next", "api.txt"), []byte("added\n"))

	must(t, record(t, release))

	if l := readLedger(t, testdata, "api.txt"); !slices.Equal(l.released, []string{"added"}) || len(l.unreleased) > 0 {
		t.Errorf("the API is %q, and %q is left unreleased", l.released, l.unreleased)
	}
	if l := readLedger(t, testdata, "commands.txt"); len(l.all()) > 0 {
		t.Errorf("the release adds the commands %q", l.all())
	}
	w := storedWorkspace(t, release)
	if !slices.Contains(w.files(t), "app/ledger/ledger_nsp.go") {
		t.Fatalf("the recorded project lacks generated Go: %q", w.files(t))
	}
	w.run(t, "library", newspeak(t), "gen", "--check", "./...")
	w.publishLibrary(t)
	w.run(t, "app", newspeak(t), "gen", "--check", "./...")
	if record(t, release) == nil {
		t.Error("a release can be recorded twice")
	}
}

// record completes the folder of a release, which so far has what is written by hand.
func record(t *testing.T, release string) error {
	archive := filepath.Join(release, "generated.zip")
	if _, err := os.Stat(archive); err == nil {
		return fmt.Errorf("%s is already recorded", release)
	}
	writeFile(t, archive, generateProject(t, release))
	for _, name := range []string{"api.txt", "commands.txt"} {
		target := filepath.Join(release, name)
		err := os.Rename(filepath.Join(release, "..", "next", name), target)
		if errors.Is(err, fs.ErrNotExist) {
			err = os.WriteFile(target, nil, 0o666)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// generateProject returns a zip file of all that today's gen adds to the project.
func generateProject(t *testing.T, release string) []byte {
	w := newWorkspace(t, release)
	written := w.files(t)
	w.run(t, "library", newspeak(t), "gen", "./...")
	w.publishLibrary(t)
	w.run(t, "app", newspeak(t), "gen", "./...")

	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, name := range without(w.files(t), memberOf(written)) {
		if path.Base(name) == "go.sum" { // it would pin the library, which the tests publish in several states
			continue
		}
		file, err := archive.Create(name)
		must(t, err)
		_, err = io.WriteString(file, w.read(t, name))
		must(t, err)
	}
	must(t, archive.Close())
	return buffer.Bytes()
}
