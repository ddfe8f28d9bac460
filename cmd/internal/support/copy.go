package support

// This file keeps a Go module's copy of the support packages, under third_party/newspeak, to just
// those that the module uses. It is a mark and sweep. The roots are the packages in a Set, which the
// Go that was just generated needs, and those that any other Go file of the module imports. All
// that they import is kept and refreshed, and our files in the other packages are removed.
//
// For example, after the last (import algebra) is deleted, gen removes corpus/algebra from the copy
// and keeps rt, unless a hand-written file still imports corpus/algebra.

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
)

// CopyDir returns the directory of a support package in the copy of m, or with "" that of the whole copy.
func CopyDir(m *gomod.Module, name string) string {
	return filepath.Join(m.Dir, filepath.FromSlash(path.Join(bundled.CopyDir, name)))
}

// Copied returns the support packages that are in the copy of m now.
func Copied(m *gomod.Module) []string {
	return slices.DeleteFunc(bundled.Packages(), func(name string) bool {
		_, err := os.Stat(CopyDir(m, name))
		return err != nil
	})
}

// UpdateCopy adds to files what should be in the main module's copy: the packages of s, and those of
// the candidates that are imported by a Go file which is not among files. It adds the latter to s.
func (s *Set) UpdateCopy(files output.Files, candidates []string) error {
	l := s.layout
	isKept := func(name string) bool { return s.packages[name] != nil && l.OwnsCopy(name) }
	imported, err := l.importedCopies(slices.DeleteFunc(slices.Clone(candidates), isKept), files)
	if err != nil {
		return err
	}
	// Packages not yet regenerated may still import a copy that the layout has moved away from.
	// Nothing is removed then, so that they go on building.
	staleImports := false
	for _, name := range imported {
		if l.OwnsCopy(name) {
			s.Add(name)
		} else {
			staleImports = true
		}
	}
	for _, name := range bundled.Packages() {
		switch {
		case isKept(name):
			maps.Copy(files, Replace(CopyDir(l.main, name), s.packages[name]))
		case !staleImports:
			maps.Copy(files, Replace(CopyDir(l.main, name), nil))
		}
	}
	return nil
}

// Replace returns the changes that leave dir with the wanted files and no others of ours.
func Replace(dir string, wanted map[string][]byte) output.Files {
	files := output.InDir(dir, wanted)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		if files[name] != nil || filepath.Ext(name) != ".go" {
			continue
		}
		if text, _ := os.ReadFile(name); srcdir.IsOurs(text) {
			files[name] = nil
		}
	}
	return files
}

// importedCopies returns those of the named support packages whose copy is imported by a Go file
// that is not about to be replaced. It searches the text, which may hold merge markers.
func (l *Layout) importedCopies(names []string, replaced output.Files) (imported []string, err error) {
	if len(names) == 0 {
		return nil, nil
	}
	err = l.main.Walk(func(dir string, entries []fs.DirEntry) error {
		if len(imported) == len(names) || bundled.InCopy(dir) {
			return fs.SkipDir
		}
		for _, entry := range entries {
			file := filepath.Join(dir, entry.Name())
			if _, ok := replaced[file]; ok || filepath.Ext(file) != ".go" {
				continue
			}
			text, _ := os.ReadFile(file)
			for _, name := range names {
				quoted := strconv.Quote(path.Join(copyRoot(l.main), name))
				if !slices.Contains(imported, name) && bytes.Contains(text, []byte(quoted)) {
					imported = append(imported, name)
				}
			}
		}
		return nil
	})
	return imported, err
}
