// Package workspace is the Go around a NEWSPEAK module, as one main Go module sees it: the other
// modules of its build list, the support packages that they already use (uses.go), the types of Go
// packages (gopackage.go), and the view of the disk on which the go command runs (sandbox.go).
//
// It neither parses nor checks NEWSPEAK. The little that it must know of sources comes through
// [Compiler]. For example, opening example.com/app finds (import "example.com/lib/poly") in some
// source, resolves that path, learns that poly's Go uses lib's copy of the runtime, and has the
// layout of app adopt that copy.
package workspace

import (
	"maps"

	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
)

// A Workspace is the Go that surrounds one main module.
type Workspace struct {
	// Main is nil outside any Go module. No import path can be resolved then.
	Main *gomod.Module
	// Layout says where the code of Main finds the support packages.
	Layout *support.Layout

	list       *buildList
	goPackages map[goPackageKey]goPackage
}

// A Compiler tells a workspace what only NEWSPEAK sources can. It ignores errors in them, which
// are reported when a target runs into them.
type Compiler interface {
	// Imports returns the imports by path in a source file.
	Imports(file string) []Import
	// SupportOf returns the names of the support packages that a package of w.Main would need if it
	// were generated now, with all that it imports. It returns nil if the package has no source.
	SupportOf(w *Workspace, importPath string, location gomod.Location) []string
}

// An Import is one NEWSPEAK import by path.
type Import struct {
	Path     string
	Position string // file:line, for messages
}

// A buildList is the Go modules that one main module builds with. It is shared with the workspaces
// that are made to find the layouts of those modules.
type buildList struct {
	resolver *gomod.Resolver
	compiler Compiler
	// uses holds, for the path of a NEWSPEAK package, the paths of the support packages it needs.
	uses map[string][]string
	// editable holds by path the modules met so far whose files are the user's to change.
	editable map[string]*gomod.Module
	// inProgress holds the paths of the modules whose layout is waiting for another's.
	inProgress []string
}

// Open returns the workspace of a Go module, with the layout that its imports call for.
func Open(main *gomod.Module, compiler Compiler) (*Workspace, error) {
	resolver, err := gomod.NewResolver(main)
	if err != nil {
		return nil, err
	}
	list := &buildList{resolver: resolver, compiler: compiler, uses: map[string][]string{}, editable: map[string]*gomod.Module{}}
	w := newWorkspace(main, list)
	w.adoptForModule()
	return w, nil
}

// Standalone returns a workspace for code outside any Go module.
func Standalone() *Workspace { return newWorkspace(nil, nil) }

func newWorkspace(main *gomod.Module, list *buildList) *Workspace {
	return &Workspace{Main: main, Layout: support.NewLayout(main), list: list, goPackages: map[goPackageKey]goPackage{}}
}

// Resolve returns the directory that an import path names. Main must not be nil.
func (w *Workspace) Resolve(importPath string) (gomod.Location, error) {
	return w.list.resolver.Resolve(importPath)
}

// Own returns where an import path leads if that is in Main. The directory need not exist.
func (w *Workspace) Own(importPath string) (gomod.Location, bool) {
	if w.Main == nil {
		return gomod.Location{}, false
	}
	location, ok := w.list.resolver.Local(importPath)
	return location, ok && location.Module == w.Main
}

// IsPublished reports whether the go command takes a support package from the module cache or from
// vendor, where no overlay can replace it.
func (w *Workspace) IsPublished(name string) bool {
	if w.Main == nil || w.Layout.OwnsCopy(name) {
		return false
	}
	location, err := w.Resolve(w.Layout.ImportPath(name))
	return err != nil || location.Module.Frozen
}

// ForgetFailures has the import paths and Go packages that were not found looked up again.
func (w *Workspace) ForgetFailures() {
	if w.list != nil {
		w.list.resolver.ForgetFailures()
	}
	maps.DeleteFunc(w.goPackages, func(_ goPackageKey, p goPackage) bool { return p.err != nil })
}
