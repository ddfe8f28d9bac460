package workspace

import (
	"errors"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A goPackage is the outcome of loading a Go package's types.
type goPackage struct {
	*packages.Package
	err error
}

type goPackageKey struct {
	importPath string
	unexported bool
}

// GoPackage returns the types of a Go package, with its unexported names if they are asked for. It
// ignores type errors: hand-written Go may well call the code that is yet to be generated.
//
// Loading takes about a quarter of a second, so the outcome is kept. Only the first call for a
// package calls build, which gives the files that the go command is to see.
func (w *Workspace) GoPackage(importPath string, unexported bool, build func() Build) (*packages.Package, error) {
	key := goPackageKey{importPath, unexported}
	if known, ok := w.goPackages[key]; ok {
		return known.Package, known.err
	}
	box, err := w.Sandbox(build())
	if err != nil {
		return nil, err
	}
	defer box.Close()
	mode := packages.NeedName | packages.NeedFiles | packages.NeedTypes
	if unexported {
		mode |= packages.NeedSyntax // export data lacks unexported functions
	}
	loaded, err := box.LoadPackage(mode, importPath)
	if err == nil && (len(loaded.GoFiles) == 0 || loaded.Types == nil) {
		err = errors.New("it has no Go files")
		if len(loaded.Errors) > 0 {
			err = errors.New(strings.Join(strings.Fields(loaded.Errors[0].Msg), " "))
		}
	}
	w.goPackages[key] = goPackage{loaded, err}
	return loaded, err
}

// GoPackageDirs returns the directories of the packages that [Workspace.GoPackage] has loaded.
// One that was in a sandbox no longer exists.
func (w *Workspace) GoPackageDirs() (dirs []string) {
	for _, loaded := range w.goPackages {
		if loaded.Package != nil && len(loaded.GoFiles) > 0 {
			dirs = append(dirs, filepath.Dir(loaded.GoFiles[0]))
		}
	}
	return dirs
}
