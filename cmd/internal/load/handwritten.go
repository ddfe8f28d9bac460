package load

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/mod/module"
)

// A goFile is a hand-written Go file, parsed as far as it allows.
type goFile struct {
	name   string // base name
	syntax *ast.File
}

// parseHandWritten returns, in order of name, the files that build constraints leave in.
func parseHandWritten(fset *token.FileSet, files map[string][]byte) []goFile {
	context := build.Default
	context.CgoEnabled = true
	context.JoinPath = func(elements ...string) string { return path.Join(elements...) }
	context.OpenFile = func(name string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files[name])), nil }
	var parsed []goFile
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if match, _ := context.MatchFile("", name); !match {
			continue
		}
		if syntax, _ := parser.ParseFile(fset, name, files[name], parser.SkipObjectResolution); syntax.Name.Name != "" {
			parsed = append(parsed, goFile{name, syntax})
		}
	}
	return parsed
}

// declaredName returns the package name that hand-written files declare, and one file that does.
func declaredName(files []goFile) (name, file string) {
	for _, f := range files {
		if !isTest(f.name) {
			return f.syntax.Name.Name, f.name
		}
		if name == "" {
			name, file = strings.TrimSuffix(f.syntax.Name.Name, "_test"), f.name
		}
	}
	return name, file
}

// derivedName makes a package name of the directory at the end of an import path. The name on disk
// will not do: at the root of a Go module it differs from one clone to the next.
func derivedName(importPath string) string {
	if prefix, _, ok := module.SplitPathVersion(importPath); ok {
		importPath = prefix
	}
	name := strings.Map(func(r rune) rune {
		if r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, path.Base(importPath))
	if !token.IsIdentifier(name) || name == "_" || name == "main" || name == "init" {
		return "pkg" + name
	}
	return name
}

// importsOf returns the paths that a Go file imports, as far as it parses.
func importsOf(text []byte) []string {
	syntax, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ImportsOnly)
	var paths []string
	for _, spec := range syntax.Imports {
		paths = append(paths, importPath(spec))
	}
	return paths
}

func importPath(spec *ast.ImportSpec) string {
	p, _ := strconv.Unquote(spec.Path.Value)
	return p
}
