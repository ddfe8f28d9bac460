package load

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/gogen"
)

const sourceExt = ".nsp"

// A directory sorts the files of one directory by what they are to us. Names are base names.
type directory struct {
	path    string
	sources []string
	// outputs maps our own Go files to the source that their header names. One that has lost its
	// header, by being emptied, maps to "".
	outputs map[string]string
	// handWritten holds the other Go files.
	handWritten map[string][]byte
	// others holds the rest. Some, such as C and assembly, the go command would compile.
	others []string
}

func readDirectory(path string) (*directory, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	d := &directory{path: path, outputs: map[string]string{}, handWritten: map[string][]byte{}}
	for _, entry := range entries {
		name := entry.Name()
		switch {
		case isSource(entry):
			d.sources = append(d.sources, name)
		case entry.IsDir() || name[0] == '.':
		case filepath.Ext(name) != ".go":
			d.others = append(d.others, name)
		default:
			text, err := os.ReadFile(d.join(name))
			if err != nil {
				return nil, err
			}
			if source, ok := sourceOf(text); gogen.IsFileName(name) && (ok || len(bytes.TrimSpace(text)) == 0) {
				d.outputs[name] = source
			} else {
				d.handWritten[name] = text
			}
		}
	}
	return d, nil
}

func (d *directory) join(name string) string    { return filepath.Join(d.path, name) }
func (d *directory) display(name string) string { return gomod.Display(d.join(name)) }

// isSource leaves out names that start with a dot, which are the litter of editors and archivers.
func isSource(entry fs.DirEntry) bool {
	name := entry.Name()
	return filepath.Ext(name) == sourceExt && name[0] != '.' && !entry.IsDir()
}

func isTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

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
		if _, ok := gogen.SourceOf(line); ok || string(line) == copyHeader {
			return true
		}
	}
	return false
}
