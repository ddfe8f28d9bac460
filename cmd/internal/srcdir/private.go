package srcdir

// This file finds the private packages of a standalone module: those that gen writes under its internal/.
// The user may keep packages there too, in Go or in NEWSPEAK. A file is private if it has our header
// but not the name of a module's own output, and it belongs to the directory above the nearest internal/:
//
//	field/internal/rt/int.go                   private to field
//	field/internal/poly/poly_nsp.go            the output of the module field/internal/poly
//	field/internal/poly/internal/rt/int.go     private to field/internal/poly

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/newspeak-go/newspeak/gogen"
)

// PrivateDir is the directory, within a module's own, that holds its private packages.
const PrivateDir = "internal"

// Private maps each private file of the module in dir to the source that its header names.
// The files' names are relative to dir, and separated by slashes.
func Private(dir string) map[string]string {
	files := map[string]string{}
	root := filepath.Join(dir, PrivateDir)
	filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // what cannot be read is left alone
		case entry.IsDir():
			if name != root && entry.Name() == PrivateDir || isApart(name) {
				return fs.SkipDir
			}
		case entry.Type().IsRegular() && isCode(name) && !gogen.IsFileName(entry.Name()):
			if source, ok := sourceOf(startOf(name)); ok {
				relative, _ := filepath.Rel(dir, name)
				files[filepath.ToSlash(relative)] = source
			}
		}
		return nil
	})
	return files
}

func isCode(name string) bool { return filepath.Ext(name) == ".go" || filepath.Ext(name) == ".s" }

// isApart reports whether the go command takes dir for no part of the Go module above it.
func isApart(dir string) bool {
	base := filepath.Base(dir)
	if base == "testdata" || base == "vendor" || base[0] == '.' || base[0] == '_' {
		return true
	}
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err == nil
}

// startOf returns enough of a file to hold its header, or nil.
func startOf(name string) []byte {
	f, err := os.Open(name)
	if err != nil {
		return nil
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 1024))
	return start
}
