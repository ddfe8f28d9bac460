// Package srcdir finds the directories of NEWSPEAK modules, and classifies their files. It parses no source.
//
// [Targets] turns command-line paths into modules, walking a tree for a pattern such as ./... by the
// go command's rules. [Read] then sorts one directory's files. A Go file is ours only if both its
// name and its header say so, which is what keeps gen from deleting a user's file:
//
//	poly.nsp        Sources
//	poly_nsp.go     Outputs, if it starts with our header or is blank
//	helper.go       HandWritten
//	kernel.s        Others
package srcdir

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/gogen"
)

// Ext is the extension of a source file.
const Ext = ".nsp"

// A Dir lists the files of one directory by kind. Names are base names.
type Dir struct {
	Path    string // absolute
	Sources []string
	// Outputs maps our own Go and assembly files to the source that their header names. One that has lost its
	// header, by being emptied, maps to "".
	Outputs map[string]string
	// HandWritten holds the other Go files.
	HandWritten map[string][]byte
	// Others holds the rest. Some, such as C and assembly, the go command would compile.
	Others []string
}

// Read lists the directory at an absolute path.
func Read(path string) (*Dir, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	d := &Dir{Path: path, Outputs: map[string]string{}, HandWritten: map[string][]byte{}}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case IsSource(entry):
			d.Sources = append(d.Sources, name)
		case entry.IsDir() || name[0] == '.':
		case filepath.Ext(name) != ".go" && !gogen.IsFileName(name):
			d.Others = append(d.Others, name)
		default:
			text, err := os.ReadFile(d.Join(name))
			if err != nil {
				return nil, err
			}
			if source, ok := sourceOf(text); gogen.IsFileName(name) && (ok || len(bytes.TrimSpace(text)) == 0) {
				d.Outputs[name] = source
			} else if filepath.Ext(name) == ".go" {
				d.HandWritten[name] = text
			} else {
				d.Others = append(d.Others, name)
			}
		}
	}
	return d, nil
}

// Join returns the absolute name of a file in d.
func (d *Dir) Join(name string) string { return filepath.Join(d.Path, name) }

// Display returns the name of a file in d as messages show it.
func (d *Dir) Display(name string) string { return gomod.Display(d.Join(name)) }

// IsSource reports whether entry is a source file. It leaves out names that start with a dot,
// which editors and archivers use for their own files.
func IsSource(entry fs.DirEntry) bool {
	name := entry.Name()
	return filepath.Ext(name) == Ext && name[0] != '.' && !entry.IsDir()
}

// sourceOf returns the source that the header of a generated file names.
func sourceOf(text []byte) (string, bool) {
	for _, line := range headerLines(text) {
		if source, ok := gogen.SourceOf(line); ok {
			return source, true
		}
	}
	return "", false
}

// headerLines returns the lines where our header may stand: the first, and the first of either
// side if a merge conflict starts the file.
func headerLines(text []byte) [][]byte {
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	conflict := bytes.HasPrefix(text, []byte("<<<<<<<"))
	var lines [][]byte
	afterMarker := false
	for line := range bytes.Lines(text) {
		if !conflict || afterMarker {
			lines = append(lines, bytes.TrimRight(line, "\r\n"))
		}
		if !conflict || bytes.HasPrefix(line, []byte(">>>>>>>")) {
			break
		}
		afterMarker = bytes.HasPrefix(line, []byte("<<<<<<<")) || bytes.HasPrefix(line, []byte("======="))
	}
	return lines
}

// IsOurs reports whether a file's text shows that newspeak wrote it.
func IsOurs(text []byte) bool {
	for _, line := range headerLines(text) {
		if _, ok := gogen.SourceOf(line); ok || string(line) == bundled.CopyHeader {
			return true
		}
	}
	return false
}
