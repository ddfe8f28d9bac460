package gomod

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/tools/go/packages"
)

// A Location is where an import path leads.
type Location struct {
	Dir    string
	Module *Module
}

// A Resolver looks up import paths as the go command would in one main module.
type Resolver struct {
	main    *Module
	local   []*Module // main and the rest of its workspace, longest path first
	answers map[string]answer
}

type answer struct {
	location Location
	err      error
}

// NewResolver returns the resolver for a main module.
func NewResolver(main *Module) (*Resolver, error) {
	r := &Resolver{main: main, local: []*Module{main}, answers: map[string]answer{}}
	dirs, err := WorkspaceDirs(main.Dir)
	if err != nil {
		return nil, err
	}
	for _, dir := range dirs {
		if dir == main.Dir {
			continue
		}
		m, err := read(dir)
		if err != nil {
			return nil, err
		}
		r.local = append(r.local, m)
	}
	slices.SortFunc(r.local, func(a, b *Module) int { return len(b.Path) - len(a.Path) })
	return r, nil
}

// Isolated reports whether the main module can import from no other module.
func (r *Resolver) Isolated() bool {
	return len(r.local) == 1 && len(r.main.requires) == 0
}

// Local looks for an import path in the main module and its workspace only, which costs no
// subprocess. The directory need not exist.
func (r *Resolver) Local(importPath string) (Location, bool) {
	for _, m := range r.local {
		if dir, ok := m.PackageDir(importPath); ok {
			return Location{dir, m}, true
		}
	}
	return Location{}, false
}

// Resolve returns the directory that an import path names. It need not hold any Go file.
func (r *Resolver) Resolve(importPath string) (Location, error) {
	a, ok := r.answers[importPath]
	if !ok {
		a.location, a.err = r.resolve(importPath)
		r.answers[importPath] = a
	}
	return a.location, a.err
}

// ForgetFailures has the paths that led nowhere looked up again.
func (r *Resolver) ForgetFailures() {
	maps.DeleteFunc(r.answers, func(_ string, a answer) bool { return a.err != nil })
}

// ErrStandard is the answer for a package of Go's standard library.
var ErrStandard = errors.New("it is a package of Go's standard library")

func (r *Resolver) resolve(importPath string) (Location, error) {
	if err := CheckImportPath(importPath); err != nil {
		return Location{}, err
	}
	local, isLocal := r.Local(importPath)
	if isLocal && isDir(local.Dir) {
		return local, nil
	}
	config := &packages.Config{Dir: r.main.Dir, Mode: packages.NeedFiles | packages.NeedModule}
	found, err := packages.Load(config, "pattern="+importPath)
	if err != nil {
		return Location{}, err
	}
	if len(found) == 1 && len(found[0].GoFiles) > 0 {
		if found[0].Module == nil {
			return Location{}, ErrStandard
		}
		return locate(filepath.Dir(found[0].GoFiles[0]), found[0].Module)
	}
	if dir, m := r.searchModules(importPath); m != nil {
		return locate(dir, m)
	}
	switch {
	case isLocal:
		return Location{}, fmt.Errorf("there is no directory %s", Display(local.Dir))
	case len(found) == 1 && len(found[0].Errors) > 0:
		return Location{}, errors.New(strings.Join(strings.Fields(found[0].Errors[0].Msg), " "))
	}
	return Location{}, errors.New("no required module provides it")
}

// CheckImportPath refuses what is not the import path of one package, such as a relative path or
// a pattern, which the go command would expand.
func CheckImportPath(importPath string) error {
	switch {
	case strings.HasPrefix(importPath, "."):
		return errors.New("a path cannot be relative; write it in full, starting with the module path in go.mod")
	case strings.Contains(importPath, "...") || slices.Contains([]string{"all", "cmd", "std", "tool", "work"}, importPath):
		return errors.New("it is a pattern, not the path of one package")
	}
	return module.CheckImportPath(importPath)
}

// searchModules finds a directory that the go command does not count as a package: one with no Go
// file yet, or one that is not under vendor yet because no generated file imports it.
func (r *Resolver) searchModules(importPath string) (string, *packages.Module) {
	args := []string{"list", "-mod=readonly", "-m", "-e", "-json"}
	for prefix := importPath; prefix != "."; prefix = path.Dir(prefix) {
		args = append(args, prefix)
	}
	list := exec.Command("go", args...)
	list.Dir = r.main.Dir
	out, _ := list.Output() // the caller already holds the go command's reason
	for decoder := json.NewDecoder(bytes.NewReader(out)); ; {
		m := new(packages.Module)
		if decoder.Decode(m) != nil {
			return "", nil
		}
		if m.Dir == "" || !HasPathPrefix(importPath, m.Path) {
			continue
		}
		if dir := filepath.Join(m.Dir, filepath.FromSlash(importPath[len(m.Path):])); isDir(dir) {
			return dir, m
		}
	}
}

func locate(dir string, m *packages.Module) (Location, error) {
	// Under vendor the go command gives no module directory, even for a replacement on disk.
	onDisk := m.Main || m.Replace != nil && m.Replace.Version == ""
	if !onDisk || m.Dir == "" {
		return Location{dir, &Module{Path: m.Path, Frozen: true}}, nil
	}
	editable, err := read(m.Dir)
	if err != nil {
		return Location{}, err
	}
	editable.Path = m.Path
	return Location{dir, editable}, nil
}
