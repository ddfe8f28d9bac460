// Package private writes the packages that a standalone package keeps under its own internal/.
//
// It gathers all that the package's Go might need, and has package prune keep what it does need:
//
//	internal/rt           rt and rtextra, as one package (runtime.go)
//	internal/tables       a function for each [Root]
//	internal/tables/NAME  the part of each module that the roots reach, translated with function tables
//
// So a package that only adds integers gets a few files of internal/rt, and one that needs no
// runtime gets nothing. No file has a name that a module's own Go could have, which is how the
// command tells these packages from the user's.
package private

import (
	"fmt"
	"maps"
	"path"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/prune"
	"github.com/newspeak-go/newspeak/sema"
)

// The private packages that a standalone package may import, relative to its own import path.
const (
	RuntimeDir = "internal/rt"
	TablesDir  = "internal/tables"
)

// A Config describes a standalone package.
type Config struct {
	Module *sema.Module // its Path is the package's import path
	Header string       // the first line of every file, without its slashes
	Roots  []Root       // what must run on tables
	// HandWritten returns the hand-written Go of a bundled module by base name, and nil for any other module.
	HandWritten func(*sema.Module) map[string][]byte
}

// A Root becomes func Name(args ...rt.Value) []rt.Value in package tables.
type Root struct {
	Name     string
	Function *sema.Function // it takes no tables, and need not belong to a definition
}

// Files returns the files under internal/ that own needs, by slash-separated names. own holds the
// package's files, tests included. If the fault is the program's, the error is a frontend.Diagnostics.
func Files(c Config, own map[string][]byte) (map[string][]byte, error) {
	own = maps.Clone(own)
	maps.DeleteFunc(own, func(name string, _ []byte) bool { return path.Ext(name) != ".go" || path.Dir(name) != "." })
	runtime, err := runtimeFiles()
	if err != nil {
		return nil, err
	}
	packages := []prune.Package{
		{Path: c.Module.Path, Files: own, Whole: true},
		{Path: c.importPath(RuntimeDir), Files: runtime},
	}
	live, err := c.withTables(packages)
	if err != nil {
		return nil, err
	}
	if files := live[c.importPath(RuntimeDir)]; files != nil {
		files["doc.go"] = fmt.Appendf(nil, "// Package rt is the part of NEWSPEAK's runtime that package %s needs.\npackage rt\n", c.Module.Name)
	}
	all := map[string][]byte{}
	for importPath, files := range live {
		for name, text := range files {
			all[path.Join(strings.TrimPrefix(importPath, c.Module.Path+"/"), name)] = append([]byte("// "+c.Header+"\n\n"), text...)
		}
	}
	return all, nil
}

// withTables prunes the packages, along with those that the roots need.
func (c Config) withTables(packages []prune.Package) (map[string]map[string][]byte, error) {
	if len(c.Roots) == 0 {
		return prune.Program(packages)
	}
	t, err := newTables(c)
	if err != nil {
		return nil, err
	}
	more, err := t.packages()
	if err != nil {
		return nil, err
	}
	live, err := prune.Program(append(packages, more...))
	if err != nil {
		return nil, err
	}
	t.addDocs(live)
	return live, nil
}

func (c Config) importPath(dir string) string { return path.Join(c.Module.Path, dir) }
