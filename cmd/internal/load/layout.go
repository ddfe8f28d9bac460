package load

// This file decides where generated code finds each support package. One program must have one
// copy of each, or a type would not be equal to itself. So all the packages of a Go module agree,
// and for each support package they take the first of:
//
//  1. the one that a NEWSPEAK package they import from another Go module already uses;
//  2. ours, if the runtime is, as it is when go.mod requires our module;
//  3. the Go module's own copy.

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// A placement is where one support package is.
type placement struct {
	importPath string
	// lender is the import that forced the choice, if one did.
	lender *sema.Import
}

// A buildList is the Go modules that one main module builds with.
type buildList struct {
	*gomod.Resolver
	// uses holds, for the path of a NEWSPEAK package, the paths of the support packages it needs.
	uses map[string][]string
	// editable holds by path the modules met so far whose files are the user's to change.
	editable map[string]*gomod.Module
	// deciding holds the paths of the modules whose layout is waiting for another's.
	deciding []string
}

func newBuildList(resolver *gomod.Resolver) *buildList {
	return &buildList{Resolver: resolver, uses: map[string][]string{}, editable: map[string]*gomod.Module{}}
}

// place returns the import path of a support package. Once given, the answer stands.
func (l *loader) place(name string) string {
	if _, ok := l.layout[name]; !ok {
		root := defaultRoot(l.main)
		if name != bundled.Runtime {
			if root, _, _ = bundled.Split(l.place(bundled.Runtime)); root != bundled.ModulePath {
				root = copyRoot(l.main)
			}
		}
		l.layout[name] = placement{importPath: path.Join(root, name)}
	}
	return l.layout[name].importPath
}

func defaultRoot(m *gomod.Module) string {
	if m == nil || m.Requires(bundled.ModulePath) {
		return bundled.ModulePath
	}
	return copyRoot(m)
}

func copyRoot(m *gomod.Module) string { return path.Join(m.Path, bundled.CopyDir) }

// borrowForModule applies rule 1 to every source of the Go module, so that a package's output does
// not depend on which others are generated with it. Errors wait until a target runs into them.
func (l *loader) borrowForModule() {
	l.list.editable[l.main.Path] = l.main
	if l.list.Isolated() || l.main.Path == bundled.ModulePath {
		return
	}
	l.main.Walk(func(dir string, entries []fs.DirEntry) error {
		for _, entry := range entries {
			name := filepath.Join(dir, entry.Name())
			if !isSource(entry) || !mayImportByPath(name) {
				continue
			}
			if parsed, err := l.parseFile(name); err == nil {
				l.borrowFor([]*frontend.File{parsed.file})
			}
		}
		return nil
	})
}

// mayImportByPath spares most files from being parsed. A zero byte means UTF-16.
func mayImportByPath(name string) bool {
	text, _ := os.ReadFile(name)
	return bytes.Contains(text, []byte("import")) && bytes.Contains(text, []byte(`"`)) || bytes.IndexByte(text, 0) >= 0
}

// borrowFor applies rule 1 to the imports of some files, ignoring errors.
func (l *loader) borrowFor(files []*frontend.File) {
	for _, i := range sema.Imports(files) {
		if _, own := l.main.PackageDir(i.Path); own || i.Bundled {
			continue
		}
		if location, err := l.list.Resolve(i.Path); err == nil {
			l.borrow(i, location)
		}
	}
}

// borrow takes on the support packages of a package in another Go module. It returns an error if
// one of them has been placed elsewhere.
func (l *loader) borrow(i sema.Import, location gomod.Location) *frontend.Diagnostic {
	for _, wanted := range l.usesOf(i.Path, location) {
		_, name, _ := bundled.Split(wanted)
		placed, ok := l.layout[name]
		if !ok {
			l.layout[name] = placement{wanted, &i}
		} else if placed.importPath != wanted {
			return l.twoCopies(name, placed, placement{wanted, &i})
		}
	}
	return nil
}

func (l *loader) twoCopies(name string, placements ...placement) *frontend.Diagnostic {
	what := "the module " + path.Base(name)
	if name == bundled.Runtime {
		what = "the runtime"
	}
	d := &frontend.Diagnostic{
		Message: fmt.Sprintf("one program cannot use two copies of %s: %s and %s", what, placements[0].importPath, placements[1].importPath),
		Help:    fmt.Sprintf("make these Go modules share one: have each require %s, and run `newspeak gen ./...` in each", bundled.ModulePath),
	}
	for _, p := range placements {
		user := l.main.Path
		if p.lender != nil {
			user = fmt.Sprintf("%s, imported at %s,", p.lender.Path, lineOf(p.lender.Span))
		}
		d.Notes = append(d.Notes, fmt.Sprintf("%s uses %s", user, p.importPath))
	}
	return d
}

// usesOf returns the import paths of the support packages that a package of another Go module
// needs, the runtime first.
func (l *loader) usesOf(importPath string, location gomod.Location) []string {
	if slices.Contains(l.list.deciding, location.Module.Path) {
		return sharedInCycle(l.main, location.Module)
	}
	uses, ok := l.list.uses[importPath]
	if !ok {
		if location.Module.Frozen {
			uses = l.publishedUses(location.Dir)
		} else {
			uses = l.freshUses(importPath, location)
		}
		slices.SortFunc(uses, func(a, b string) int { return supportIndex(a) - supportIndex(b) })
		l.list.uses[importPath] = uses
	}
	return uses
}

func supportIndex(importPath string) int {
	_, name, _ := bundled.Split(importPath)
	return slices.Index(bundled.Packages(), name)
}

// sharedInCycle settles two Go modules that import from each other, and so would each wait for the
// other's choice, in the same way whichever is asked first.
func sharedInCycle(a, b *gomod.Module) []string {
	if b.Path < a.Path {
		a = b
	}
	var paths []string
	for _, name := range bundled.Packages() {
		paths = append(paths, path.Join(defaultRoot(a), name))
	}
	return paths
}

// publishedUses follows the imports of generated files on disk. Under vendor they are all there is
// to go by, as a module's go.mod is not copied there.
func (l *loader) publishedUses(dir string) []string {
	uses, seen := map[string]bool{}, map[string]bool{}
	var visit func(dir string)
	visit = func(dir string) {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if !gogen.IsFileName(entry.Name()) || isTest(entry.Name()) {
				continue
			}
			text, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			for _, imported := range importsOf(text) {
				_, name, isSupport := bundled.Split(imported)
				if isSupport {
					uses[imported] = true
				}
				if seen[imported] || name == bundled.Runtime {
					continue
				}
				seen[imported] = true
				if location, err := l.list.Resolve(imported); err == nil {
					visit(location.Dir)
				}
			}
		}
	}
	visit(dir)
	return slices.Sorted(maps.Keys(uses))
}

// freshUses generates a package as its own Go module would, since what is on disk may be stale or
// missing. Its errors are dropped: the importer's loader finds them again.
func (l *loader) freshUses(importPath string, location gomod.Location) []string {
	l.list.deciding = append(l.list.deciding, l.main.Path)
	defer func() { l.list.deciding = l.list.deciding[:len(l.list.deciding)-1] }()
	quiet := NewSession(l.purpose)
	quiet.parsed = l.parsed
	other := newLoader(quiet, location.Module, l.list)
	other.borrowForModule()
	p, err := other.loadAt(importPath, location)
	if err != nil || !p.HasSource() {
		return nil
	}
	names := []string{bundled.Runtime}
	if p.module != nil {
		var files []map[string][]byte
		for _, q := range closure(p) {
			generated := q.generate(gogen.NoLines)
			maps.DeleteFunc(generated, func(name string, _ []byte) bool { return isTest(name) })
			files = append(files, generated)
		}
		names = slices.Sorted(maps.Keys(other.supportFor(files...)))
	}
	var paths []string
	for _, name := range names {
		paths = append(paths, other.place(name))
	}
	return paths
}
