package workspace

// This file finds the support packages that the NEWSPEAK packages of other Go modules use, so that
// the main module can use the same ones (rule 1 of package support).
//
// For a published module, the answer is in the imports of its generated Go. For a module that the
// user can edit, that Go may be stale or missing, so the module gets a workspace of its own, and is
// generated in memory. That recurses through its imports in turn. If a imports from b and b from a,
// the recursion comes back to a module in progress, and both take the default layout of the one
// whose path sorts first.

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// adoptForModule calls AdoptAll for every source of the Go module, so that a package's output does
// not depend on which others are generated with it.
func (w *Workspace) adoptForModule() {
	w.list.editable[w.Main.Path] = w.Main
	if w.list.resolver.Isolated() || w.Main.Path == bundled.ModulePath {
		return
	}
	w.Main.Walk(func(dir string, entries []fs.DirEntry) error {
		for _, entry := range entries {
			name := filepath.Join(dir, entry.Name())
			if srcdir.IsSource(entry) && mayImportByPath(name) {
				w.AdoptAll(w.list.compiler.Imports(name))
			}
		}
		return nil
	})
}

// mayImportByPath is a quick test that spares most files from being parsed. A zero byte means UTF-16.
func mayImportByPath(name string) bool {
	text, _ := os.ReadFile(name)
	return bytes.Contains(text, []byte("import")) && bytes.Contains(text, []byte(`"`)) || bytes.IndexByte(text, 0) >= 0
}

// AdoptAll calls [Workspace.Adopt] for the imports that lead to other Go modules. It ignores errors,
// which are reported when the import is followed.
func (w *Workspace) AdoptAll(imports []Import) {
	for _, i := range imports {
		if _, own := w.Main.PackageDir(i.Path); own {
			continue
		}
		if location, err := w.Resolve(i.Path); err == nil {
			w.Adopt(i, location)
		}
	}
}

// Adopt has the layout take the support packages that an imported package of another Go module
// uses. It returns an error if one of them has been placed elsewhere.
func (w *Workspace) Adopt(i Import, location gomod.Location) *frontend.Diagnostic {
	return w.Layout.Adopt(w.usesOf(i.Path, location), fmt.Sprintf("%s, imported at %s,", i.Path, i.Position))
}

// usesOf returns the import paths of the support packages that a package of another Go module needs.
func (w *Workspace) usesOf(importPath string, location gomod.Location) []string {
	if slices.Contains(w.list.inProgress, location.Module.Path) {
		return sharedInCycle(w.Main, location.Module)
	}
	uses, ok := w.list.uses[importPath]
	if !ok {
		if location.Module.Frozen {
			uses = w.publishedUses(location.Dir)
		} else {
			uses = w.generatedUses(importPath, location)
		}
		w.list.uses[importPath] = uses
	}
	return uses
}

// sharedInCycle gives two Go modules that import from each other the same answer, whichever asks first.
func sharedInCycle(a, b *gomod.Module) []string {
	if b.Path < a.Path {
		a = b
	}
	return support.DefaultPaths(a)
}

// publishedUses follows the imports of generated files on disk. Under vendor they are all there is
// to go by, as a module's go.mod is not copied there.
func (w *Workspace) publishedUses(dir string) []string {
	uses, seen := map[string]bool{}, map[string]bool{}
	var visit func(dir string)
	visit = func(dir string) {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !gogen.IsFileName(entry.Name()) || gosource.IsTest(entry.Name()) {
				continue
			}
			text, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			for _, imported := range gosource.Imports(text) {
				_, name, isSupport := bundled.Split(imported)
				if isSupport {
					uses[imported] = true
				}
				if seen[imported] || name == bundled.Runtime {
					continue
				}
				seen[imported] = true
				if location, err := w.Resolve(imported); err == nil {
					visit(location.Dir)
				}
			}
		}
	}
	visit(dir)
	return slices.Sorted(maps.Keys(uses))
}

// generatedUses has a package generated as its own Go module would generate it.
func (w *Workspace) generatedUses(importPath string, location gomod.Location) (paths []string) {
	list := w.list
	list.inProgress = append(list.inProgress, w.Main.Path)
	defer func() { list.inProgress = list.inProgress[:len(list.inProgress)-1] }()
	other := newWorkspace(location.Module, list)
	other.adoptForModule()
	for _, name := range list.compiler.SupportOf(other, importPath, location) {
		paths = append(paths, other.Layout.ImportPath(name))
	}
	return paths
}
