package srcdir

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
	return strings.TrimSuffix(filepath.Base(filepath.Join(t.Dir, t.File)), Ext)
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
		targets, err := TargetsBelow(abs)
		if err == nil && len(targets) == 0 {
			err = fmt.Errorf("%s matches no directory with %s files", arg, Ext)
		}
		return targets, err
	case !info.IsDir() && filepath.Ext(abs) != Ext:
		return nil, fmt.Errorf("%s is not a %s file", arg, Ext)
	case !info.IsDir():
		return []Target{{filepath.Dir(abs), filepath.Base(abs)}}, nil
	case bundled.InCopy(abs):
		return nil, fmt.Errorf("%s is a copy that newspeak keeps; `newspeak vendor` refreshes it", arg)
	}
	entries, err := os.ReadDir(abs)
	if err != nil {
		return nil, err
	}
	if !isModuleDir(abs, entries) {
		return nil, fmt.Errorf("no %s files in %s", Ext, abs)
	}
	return []Target{{Dir: abs}}, nil
}

// TargetsBelow returns the modules that the pattern root/... names, less the copied support packages.
// It enters a nested Go module only if go.work uses it, or if root is in no Go module or workspace.
func TargetsBelow(root string) ([]Target, error) {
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
		if bundled.InCopy(dir) {
			return fs.SkipDir
		}
		if isModuleDir(dir, entries) {
			targets = append(targets, Target{Dir: dir})
		}
		return nil
	})
	return targets, err
}

func isModuleDir(dir string, entries []fs.DirEntry) bool {
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return IsSource(e) || gogen.IsFileName(e.Name()) }) ||
		slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == PrivateDir }) && len(Private(dir)) > 0
}

// Sources returns the absolute names of the target's source files.
func (t Target) Sources() ([]string, error) {
	dir := &Dir{Path: t.Dir, Sources: []string{t.File}}
	if t.File == "" {
		var err error
		dir, err = Read(t.Dir)
		if err != nil {
			return nil, err
		}
	}
	var names []string
	for _, base := range dir.Sources {
		names = append(names, dir.Join(base))
	}
	return names, nil
}
