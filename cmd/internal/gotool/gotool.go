// Package gotool runs the go command on files that exist only in memory.
//
// A [Sandbox] writes them to a scratch directory, and maps their real names to those files with the
// go command's -overlay flag. A name that maps to nothing is hidden:
//
//	box, err := New()
//	defer box.Close()
//	box.Dir = "/m"
//	err = box.Overlay(output.Files{"/m/a_nsp.go": text, "/m/old_nsp.go": nil})
//	cmd, err := box.Command(ctx, "build", ".")
package gotool

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/robustio"
	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/cmd/internal/output"
)

// A Sandbox shows the go command the user's directories with some files added, replaced or hidden.
// It never writes there: all that it and the go command make goes into one scratch directory.
type Sandbox struct {
	// Dir is where the go command runs. It starts as an empty directory of the sandbox's own.
	Dir string

	scratch string
	overlay map[string]string // as the go command's -overlay flag wants it
	env     []string
	flags   []string
	written int
}

// New returns an empty sandbox, which the caller must close.
func New() (*Sandbox, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("this needs the go command, which is not on PATH; see https://go.dev/doc/install")
	}
	temp, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp(temp, "newspeak-")
	if err != nil {
		return nil, err
	}
	s := &Sandbox{
		Dir:     filepath.Join(scratch, "package"),
		scratch: scratch,
		overlay: map[string]string{},
		// An interrupted go command leaves its own temporary files behind.
		env: []string{"TMPDIR=" + scratch, "TMP=" + scratch},
	}
	if err := os.Mkdir(s.Dir, 0o777); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close removes the scratch directory. It may be called more than once.
func (s *Sandbox) Close() { robustio.RemoveAll(s.scratch) }

// TempFile returns a file name in the scratch directory, for the go command to write.
func (s *Sandbox) TempFile(name string) string { return filepath.Join(s.scratch, "out", name) }

// Overlay makes the go command see files in place of what is on disk.
func (s *Sandbox) Overlay(files output.Files) error {
	for name, text := range files {
		if text == nil {
			s.overlay[name] = ""
			continue
		}
		// A file in the sandbox's own directory can simply be there.
		actual := name
		if !strings.HasPrefix(name, s.scratch+string(filepath.Separator)) {
			s.written++
			actual = filepath.Join(s.scratch, fmt.Sprint("overlay-", s.written))
			s.overlay[name] = actual
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(actual), 0o777), os.WriteFile(actual, text, 0o666)); err != nil {
			return err
		}
	}
	return nil
}

// Isolate makes Dir the root of a module with the given path, whatever go.mod or go.work is
// around it. Its one dependency is made of files, which are named by slash-separated paths.
func (s *Sandbox) Isolate(modulePath, goVersion, dependency string, files map[string][]byte) error {
	s.env = append(s.env, "GOWORK=off", "GO111MODULE=on")
	// Without -trimpath the scratch directory's name would be part of every build cache key.
	s.flags = append(s.flags, "-trimpath", "-mod=readonly", "-buildvcs=false")
	// The path is relative because an executable records it.
	const root, header = "./.dependency", "module %q\n\ngo %s\n"
	all := output.Files{
		filepath.Join(s.Dir, "go.mod"): fmt.Appendf(nil, header+"\nrequire %[3]s v0.0.0\n\nreplace %[3]s => %[4]s\n",
			modulePath, goVersion, dependency, root),
		filepath.Join(s.Dir, root, "go.mod"): fmt.Appendf(nil, header, dependency, goVersion),
	}
	for name, text := range files {
		all[filepath.Join(s.Dir, root, name)] = text
	}
	return s.Overlay(all)
}

// TargetHost makes the go command build for this machine, whatever GOOS and GOARCH say.
func (s *Sandbox) TargetHost() {
	s.env = append(s.env, "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
}

// Command prepares a go subcommand that takes build flags, such as build or test.
func (s *Sandbox) Command(ctx context.Context, subcommand string, args ...string) (*exec.Cmd, error) {
	flags, err := s.buildFlags()
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, "go", slices.Concat([]string{subcommand}, flags, args)...)
	cmd.Dir = s.Dir
	cmd.Env = append(cmd.Environ(), s.env...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 2 * time.Second
	return cmd, nil
}

// LoadPackage loads one package. Its own syntax is read from disk, not from the overlay:
// telling go/packages of an overlay would have it check every dependency from source.
func (s *Sandbox) LoadPackage(mode packages.LoadMode, importPath string) (*packages.Package, error) {
	flags, err := s.buildFlags()
	if err != nil {
		return nil, err
	}
	config := &packages.Config{Mode: mode, Dir: s.Dir, Env: append(os.Environ(), s.env...), BuildFlags: flags}
	found, err := packages.Load(config, "pattern="+importPath)
	if err != nil {
		return nil, err
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("%s does not name one Go package", importPath)
	}
	return found[0], nil
}

func (s *Sandbox) buildFlags() ([]string, error) {
	text, err := json.Marshal(map[string]any{"Replace": s.overlay})
	if err != nil {
		return nil, err
	}
	name := filepath.Join(s.scratch, "overlay.json")
	return append(slices.Clip(s.flags), "-overlay="+name), os.WriteFile(name, text, 0o666)
}
