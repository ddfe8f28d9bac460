package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/gogen"
)

// A Target is a module named on the command line.
type Target struct {
	Dir string // absolute
	// File is the base name of the one source, if the module is not the whole directory.
	File string
}

// String returns the target as a user would write it.
func (t Target) String() string { return gomod.Display(filepath.Join(t.Dir, t.File)) }

// Name returns the last element of the target's path, without any .nsp.
func (t Target) Name() string {
	return strings.TrimSuffix(filepath.Base(filepath.Join(t.Dir, t.File)), sourceExt)
}

// IsPattern reports whether a command-line path stands for a whole tree.
func IsPattern(arg string) bool { return filepath.Base(arg) == "..." }

// Targets returns the modules that command-line paths name: a file, a directory, or with /... at
// the end all those below a directory. A directory counts even if only its output is left.
func Targets(args []string) ([]Target, error) {
	var targets []Target
	for _, arg := range args {
		found, err := expand(arg)
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			if !slices.Contains(targets, t) {
				targets = append(targets, t)
			}
		}
	}
	return targets, nil
}

func expand(arg string) ([]Target, error) {
	name := arg
	if IsPattern(arg) {
		name = filepath.Dir(filepath.Clean(arg))
	}
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file or directory", name)
	} else if err != nil {
		return nil, err
	}
	abs, err := filepath.Abs(name)
	switch {
	case err != nil:
		return nil, err
	case IsPattern(arg):
		targets, err := targetsBelow(abs)
		if err == nil && len(targets) == 0 {
			err = fmt.Errorf("%s matches no directory with %s files", arg, sourceExt)
		}
		return targets, err
	case !info.IsDir() && filepath.Ext(abs) != sourceExt:
		return nil, fmt.Errorf("%s is not a %s file", arg, sourceExt)
	case !info.IsDir():
		return []Target{{filepath.Dir(abs), filepath.Base(abs)}}, nil
	case isCopy(abs):
		return nil, fmt.Errorf("%s is a copy that newspeak keeps; `newspeak vendor` refreshes it", arg)
	}
	entries, err := os.ReadDir(abs)
	if err != nil {
		return nil, err
	}
	if !isModuleDir(entries) {
		return nil, fmt.Errorf("no %s files in %s", sourceExt, abs)
	}
	return []Target{{Dir: abs}}, nil
}

func targetsBelow(root string) ([]Target, error) {
	outer, err := gomod.Find(root)
	if err != nil {
		return nil, err
	}
	workspace, err := gomod.WorkspaceDirs(root)
	if err != nil {
		return nil, err
	}
	enter := func(dir string) bool { return slices.Contains(workspace, dir) || outer == nil && workspace == nil }
	var targets []Target
	err = gomod.Walk(root, enter, func(dir string, entries []fs.DirEntry) error {
		if isCopy(dir) {
			return fs.SkipDir
		}
		if isModuleDir(entries) {
			targets = append(targets, Target{Dir: dir})
		}
		return nil
	})
	return targets, err
}

func isModuleDir(entries []fs.DirEntry) bool {
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return isSource(e) || gogen.IsFileName(e.Name()) })
}

// isCopy reports whether dir is in some Go module's copy of the support packages.
func isCopy(dir string) bool {
	slashed := filepath.ToSlash(dir)
	_, _, ok := bundled.Split(slashed)
	return ok || strings.HasSuffix(slashed, "/"+bundled.CopyDir)
}
