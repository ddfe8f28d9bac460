// Package gomod finds Go modules and the directories of their packages, the way the go command
// does. It runs the go command only for what go.mod and go.work cannot answer.
//
// A [Resolver] tries three things in turn. For example.com/lib/poly, it looks for the directory in
// the main module and the others in go.work, longest module path first. Then it asks go/packages,
// which finds only a directory that has a Go file. Last it asks go list -m for a module at each
// prefix of the path, which finds a directory that has only NEWSPEAK in it so far.
package gomod

import (
	"errors"
	"fmt"
	"go/version"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// A Module is a Go module.
type Module struct {
	Path string
	// Dir is the absolute directory of go.mod. It is empty for a frozen module.
	Dir string
	// Frozen is set for a module in the module cache or under vendor, whose files are as published.
	Frozen bool

	goVersion string
	requires  []string
}

// Find returns the module that holds the absolute directory dir, or nil if none does.
func Find(dir string) (*Module, error) {
	root, ok := findUp(dir, "go.mod")
	if !ok {
		return nil, nil
	}
	return read(root)
}

func read(root string) (*Module, error) {
	name := filepath.Join(root, "go.mod")
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	// The lax parser accepts directives from Go releases newer than this binary.
	file, err := modfile.ParseLax(Display(name), text, nil)
	if err != nil {
		return nil, err
	}
	if file.Module == nil {
		return nil, fmt.Errorf("%s has no module line", Display(name))
	}
	m := &Module{Path: file.Module.Mod.Path, Dir: root, goVersion: "1.16"} // Go's own default
	if file.Go != nil {
		m.goVersion = file.Go.Version
	}
	for _, r := range file.Require {
		m.requires = append(m.requires, r.Mod.Path)
	}
	return m, nil
}

// Requires reports whether go.mod requires the module with the given path, or is that module.
func (m *Module) Requires(modulePath string) bool {
	return m.Path == modulePath || slices.Contains(m.requires, modulePath)
}

// NeedGo returns an error unless go.mod selects at least the given language version, such as "1.24".
func (m *Module) NeedGo(minimum string) error {
	if version.Compare(version.Lang("go"+m.goVersion), "go"+minimum) >= 0 {
		return nil
	}
	return fmt.Errorf("%s selects Go %s, but generated code and its runtime need Go %s or later; run `go mod edit -go=%[3]s`",
		Display(filepath.Join(m.Dir, "go.mod")), m.goVersion, minimum)
}

// ImportPath returns the import path of dir, which must be within m.
func (m *Module) ImportPath(dir string) string {
	rel, _ := filepath.Rel(m.Dir, dir)
	return path.Join(m.Path, filepath.ToSlash(rel))
}

// PackageDir returns the directory that an import path names in m, whether or not it exists.
// It reports false if the path lies outside m or in a module nested within it.
func (m *Module) PackageDir(importPath string) (string, bool) {
	if !HasPathPrefix(importPath, m.Path) {
		return "", false
	}
	dir := filepath.Join(m.Dir, filepath.FromSlash(importPath[len(m.Path):]))
	root, _ := findUp(dir, "go.mod")
	return dir, root == m.Dir
}

// HasPathPrefix reports whether the import path p is prefix or lies below it.
func HasPathPrefix(p, prefix string) bool {
	return p == prefix || strings.HasPrefix(p, prefix+"/")
}

// CanImport applies Go's rule for internal directories.
func CanImport(importer, imported string) bool {
	end := strings.LastIndex("/"+imported+"/", "/internal/")
	return end < 0 || end > 0 && HasPathPrefix(importer, imported[:end-1])
}

// Display returns an absolute file name as a user would write it: relative to the working
// directory, unless that is longer.
func Display(name string) string {
	wd, err := os.Getwd()
	if err != nil {
		return name
	}
	if rel, err := filepath.Rel(wd, name); err == nil && len(rel) < len(name) {
		return rel
	}
	return name
}

// findUp returns the nearest directory, from dir upward, that holds the named file.
func findUp(dir, name string) (string, bool) {
	for !isFile(filepath.Join(dir, name)) {
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
	return dir, true
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

func isDir(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// Walk calls visit for root and each directory below it that the pattern root/... covers: all but
// vendor, testdata, names that start with a dot or an underscore, and the nested modules that
// enter refuses. If visit returns fs.SkipDir, what lies below that directory is left out.
func Walk(root string, enter func(moduleDir string) bool, visit func(dir string, entries []fs.DirEntry) error) error {
	entries, err := os.ReadDir(root)
	if err != nil {
		return err
	}
	if err := visit(root, entries); errors.Is(err, fs.SkipDir) {
		return nil
	} else if err != nil {
		return err
	}
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() || name == "vendor" || name == "testdata" || name[0] == '.' || name[0] == '_' {
			continue
		}
		dir := filepath.Join(root, name)
		if isFile(filepath.Join(dir, "go.mod")) && !enter(dir) {
			continue
		}
		if err := Walk(dir, enter, visit); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// Walk visits the directories of m's own packages, as the function Walk does.
func (m *Module) Walk(visit func(dir string, entries []fs.DirEntry) error) error {
	return Walk(m.Dir, func(string) bool { return false }, visit)
}
