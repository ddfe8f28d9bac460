package load

// This file keeps a Go module's own copy of the support packages to just those that it uses.

import (
	"bytes"
	"fmt"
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
)

// Vendor returns what should be on disk in the copy kept by the Go module that holds dir.
// If that module uses no copy of its own, runtime is the import path that it uses instead.
func (s *Session) Vendor(dir string) (files output.Files, runtime string, err error) {
	goModule, err := gomod.Find(dir)
	if err != nil {
		return nil, "", err
	}
	if goModule == nil {
		return nil, "", fmt.Errorf("%s is in no Go module; run `go mod init` at the root of the project", dir)
	}
	if err := goModule.NeedGo(bundled.GoVersion); err != nil {
		return nil, "", err
	}
	l, err := s.loader(goModule)
	if err != nil {
		return nil, "", err
	}
	needed := supportSet{}
	if !l.ownsCopy(bundled.Runtime) {
		runtime = l.place(bundled.Runtime)
	} else if targets, _ := targetsBelow(goModule.Dir); len(targets) > 0 {
		l.addSupport(needed, bundled.Runtime) // even before the first gen
	}
	files = output.Files{}
	if err := l.addCopy(files, needed, bundled.Packages()); err != nil {
		return nil, "", err
	}
	return files, runtime, s.err()
}

// CopyDirs returns the directories where the Go modules met so far would keep their copies.
func (s *Session) CopyDirs() []string {
	var dirs []string
	for _, l := range s.loaders {
		dirs = append(dirs, copyDir(l.main, ""))
	}
	return dirs
}

func copyDir(m *gomod.Module, name string) string {
	return filepath.Join(m.Dir, filepath.FromSlash(path.Join(bundled.CopyDir, name)))
}

func (l *loader) ownsCopy(name string) bool {
	return l.place(name) == path.Join(copyRoot(l.main), name)
}

// copiedPackages returns the support packages that are in the copy now.
func (l *loader) copiedPackages() []string {
	return slices.DeleteFunc(bundled.Packages(), func(name string) bool {
		_, err := os.Stat(copyDir(l.main, name))
		return err != nil
	})
}

// addCopy adds to files what should be in the copy: the packages needed, and those of the doubtful
// ones that other Go files in the module import.
func (l *loader) addCopy(files output.Files, needed supportSet, doubtful []string) error {
	doubtful = slices.DeleteFunc(doubtful, func(name string) bool { return needed[name] != nil && l.ownsCopy(name) })
	imported, err := l.importedCopies(doubtful, files)
	if err != nil {
		return err
	}
	// Packages not yet regenerated may still import a copy that the layout has left behind.
	leftBehind := false
	for _, name := range imported {
		if l.ownsCopy(name) {
			l.addSupport(needed, name)
		} else {
			leftBehind = true
		}
	}
	for _, name := range bundled.Packages() {
		switch {
		case needed[name] != nil && l.ownsCopy(name):
			maps.Copy(files, replacing(copyDir(l.main, name), needed[name]))
		case !leftBehind:
			maps.Copy(files, replacing(copyDir(l.main, name), nil))
		}
	}
	return nil
}

// replacing returns the changes that leave dir with the wanted files and no others of ours.
func replacing(dir string, wanted map[string][]byte) output.Files {
	files := inDir(dir, wanted)
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := filepath.Join(dir, entry.Name())
		if files[name] != nil || filepath.Ext(name) != ".go" {
			continue
		}
		if text, _ := os.ReadFile(name); IsOurs(text) {
			files[name] = nil
		}
	}
	return files
}

// importedCopies returns those of the named support packages whose copy is imported by a Go file
// that is not about to be replaced. It searches the text, which may hold merge markers.
func (l *loader) importedCopies(names []string, replaced output.Files) (imported []string, err error) {
	if len(names) == 0 {
		return nil, nil
	}
	err = l.main.Walk(func(dir string, entries []fs.DirEntry) error {
		if len(imported) == len(names) || isCopy(dir) {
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
