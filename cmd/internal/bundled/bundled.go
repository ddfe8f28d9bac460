// Package bundled reads the support packages that are embedded in the command: the runtime and
// the bundled modules. Each is named by its directory in our Go module, such as corpus/prelude.
package bundled

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/rt"
)

const (
	// ModulePath is the path of our own Go module.
	ModulePath = "github.com/newspeak-go/newspeak"
	// CopyDir is where another Go module keeps its copy of the support packages.
	CopyDir = "third_party/newspeak"
	// GoVersion is the oldest Go that builds the support packages and generated code.
	GoVersion = "1.24"

	// Runtime and Prelude are the support packages that every module is compiled against.
	Runtime = "rt"
	Prelude = modulesDir + "prelude"

	modulesDir = "corpus/"
)

// Modules returns the names by which source code imports the bundled modules.
func Modules() []string {
	entries, _ := corpus.Bundle.ReadDir(".")
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// PackageOf returns the support package of the bundled module with the given name.
func PackageOf(module string) (string, bool) {
	return modulesDir + module, slices.Contains(Modules(), module)
}

// Packages returns all the support packages.
func Packages() []string {
	names := []string{Runtime}
	for _, module := range Modules() {
		names = append(names, modulesDir+module)
	}
	return names
}

// Split takes apart the import path of a support package, in our module or in a copy.
func Split(importPath string) (root, name string, ok bool) {
	for _, name := range Packages() {
		root, ok := strings.CutSuffix(importPath, "/"+name)
		if ok && (root == ModulePath || strings.HasSuffix(root, "/"+CopyDir)) {
			return root, name, true
		}
	}
	return "", "", false
}

// Sources returns the .nsp files of a support package by base name.
func Sources(name string) map[string][]byte {
	return read(name, func(base string) bool { return path.Ext(base) == ".nsp" })
}

// HandWritten returns by base name the Go files of a support package that a program needs and
// that are not generated.
func HandWritten(name string) map[string][]byte {
	return read(name, func(base string) bool {
		embedsRuntime := name == Runtime && base == "source.go"
		return isCode(base) && !gogen.IsFileName(base) && !embedsRuntime
	})
}

// Generated returns by base name the Go that was generated from a bundled module, less its tests.
func Generated(name string) map[string][]byte {
	return read(name, func(base string) bool { return isCode(base) && gogen.IsFileName(base) })
}

func isCode(base string) bool { return path.Ext(base) == ".go" && !strings.HasSuffix(base, "_test.go") }

func read(name string, keep func(base string) bool) map[string][]byte {
	fsys, dir := corpus.Bundle, strings.TrimPrefix(name, modulesDir)
	if name == Runtime {
		fsys, dir = rt.Source, "."
	}
	files := map[string][]byte{}
	entries, _ := fs.ReadDir(fsys, dir)
	for _, entry := range entries {
		if !keep(entry.Name()) {
			continue
		}
		if text, err := fsys.ReadFile(path.Join(dir, entry.Name())); err == nil {
			files[entry.Name()] = output.UnixLines(text)
		}
	}
	return files
}
