// Package support provides the support packages, which are the runtime and the bundled modules, to
// generated code. It decides their import paths ([Layout]), gathers the ones that some Go needs
// ([Set]), and keeps a Go module's copy of them up to date (copy.go). It reads no NEWSPEAK.
//
// A program must have one copy of each, or a type would not be equal to itself. So all the packages
// of a Go module agree, and for each support package they take the first of:
//
//  1. the one that a NEWSPEAK package they import from another Go module already uses;
//  2. ours, if the runtime is, as it is when go.mod requires our module;
//  3. the Go module's own copy.
//
// For example, example.com/app imports a package of example.com/lib, which uses only the runtime.
// If app also imports the algebra library, its layout has
//
//	rt               example.com/lib/third_party/newspeak/rt                (rule 1)
//	corpus/algebra   example.com/app/third_party/newspeak/corpus/algebra    (rule 3)
//
// and the imports in app's copy of algebra are rewritten to name lib's runtime.
package support

import (
	"cmp"
	"fmt"
	"path"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/frontend"
)

// A Layout holds the import path of each support package for the code of one Go module.
type Layout struct {
	main   *gomod.Module        // nil outside any Go module
	placed map[string]placement // by support package
}

// A placement is where one support package is.
type placement struct {
	importPath string
	// forcedBy describes the import that rule 1 took it from, or is empty.
	forcedBy string
}

// NewLayout returns a layout for main in which nothing is decided. main is nil outside any Go module.
func NewLayout(main *gomod.Module) *Layout {
	return &Layout{main: main, placed: map[string]placement{}}
}

// ImportPath returns the import path of a support package. The first call for a package decides
// it for good, so every call of [Layout.Adopt] should come before.
func (l *Layout) ImportPath(name string) string {
	if _, ok := l.placed[name]; !ok {
		l.placed[name] = placement{importPath: path.Join(l.rootFor(name), name)}
	}
	return l.placed[name].importPath
}

// rootFor applies rules 2 and 3.
func (l *Layout) rootFor(name string) string {
	if name == bundled.Runtime {
		return defaultRoot(l.main)
	}
	if root, _, _ := bundled.Split(l.ImportPath(bundled.Runtime)); root == bundled.ModulePath {
		return root
	}
	return copyRoot(l.main)
}

// OwnsCopy reports whether a support package is in the main module's own copy.
func (l *Layout) OwnsCopy(name string) bool {
	return l.main != nil && l.ImportPath(name) == path.Join(copyRoot(l.main), name)
}

// DefaultPaths returns the import paths of all the support packages for a Go module that adopts none.
func DefaultPaths(m *gomod.Module) []string {
	var paths []string
	for _, name := range bundled.Packages() {
		paths = append(paths, path.Join(defaultRoot(m), name))
	}
	return paths
}

func defaultRoot(m *gomod.Module) string {
	if m == nil || m.Requires(bundled.ModulePath) {
		return bundled.ModulePath
	}
	return copyRoot(m)
}

func copyRoot(m *gomod.Module) string { return path.Join(m.Path, bundled.CopyDir) }

// Adopt applies rule 1 to the import paths of the support packages that some other package uses.
// user describes that package for messages. Adopt stops with an error at the first one, from the
// runtime up, that has been placed elsewhere.
func (l *Layout) Adopt(importPaths []string, user string) *frontend.Diagnostic {
	for _, name := range bundled.Packages() {
		for _, importPath := range importPaths {
			if _, found, _ := bundled.Split(importPath); found != name {
				continue
			}
			wanted := placement{importPath, user}
			if placed, ok := l.placed[name]; !ok {
				l.placed[name] = wanted
			} else if placed.importPath != importPath {
				return l.twoCopies(name, placed, wanted)
			}
		}
	}
	return nil
}

func (l *Layout) twoCopies(name string, placements ...placement) *frontend.Diagnostic {
	what := "the module " + path.Base(name)
	if name == bundled.Runtime {
		what = "the runtime"
	}
	d := &frontend.Diagnostic{
		Message: fmt.Sprintf("one program cannot use two copies of %s: %s and %s", what, placements[0].importPath, placements[1].importPath),
		Help:    fmt.Sprintf("make these Go modules share one: have each require %s, and run `newspeak gen ./...` in each", bundled.ModulePath),
	}
	for _, p := range placements {
		d.Notes = append(d.Notes, fmt.Sprintf("%s uses %s", cmp.Or(p.forcedBy, l.main.Path), p.importPath))
	}
	return d
}
