// Package gosource answers questions about Go files from their text alone: the package name, the
// imports, the names at the top level, and the signatures of functions.
//
// It never runs the go command, and takes a file as far as it parses. So it works on a package that
// does not compile, as a user's does until its generated Go has been written.
package gosource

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

// A File is a hand-written Go file, parsed as far as it allows.
type File struct {
	Name   string // base name
	Syntax *ast.File
}

// Parse returns, in order of name, the files that build constraints leave in.
func Parse(fset *token.FileSet, files map[string][]byte) []File {
	context := build.Default
	context.CgoEnabled = true
	context.JoinPath = func(elements ...string) string { return path.Join(elements...) }
	context.OpenFile = func(name string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files[name])), nil }
	var parsed []File
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if match, _ := context.MatchFile("", name); !match {
			continue
		}
		if syntax, _ := parser.ParseFile(fset, name, files[name], parser.SkipObjectResolution); syntax.Name.Name != "" {
			parsed = append(parsed, File{name, syntax})
		}
	}
	return parsed
}

// DeclaredName returns the package name that hand-written files declare, and one file that does.
func DeclaredName(files []File) (name, file string) {
	for _, f := range files {
		if !IsTest(f.Name) {
			return f.Syntax.Name.Name, f.Name
		}
		if name == "" {
			name, file = strings.TrimSuffix(f.Syntax.Name.Name, "_test"), f.Name
		}
	}
	return name, file
}

// DerivedName makes a package name of the directory at the end of an import path. The name on disk
// will not do: at the root of a Go module it differs from one clone to the next.
func DerivedName(importPath string) string {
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

// Imports returns the paths that a Go file imports, as far as it parses.
func Imports(text []byte) []string {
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

// IsTest reports whether the go command takes a file with this name for a test.
func IsTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

// WithoutTests returns the files that are not tests.
func WithoutTests(files map[string][]byte) map[string][]byte {
	files = maps.Clone(files)
	maps.DeleteFunc(files, func(name string, _ []byte) bool { return IsTest(name) })
	return files
}

// PackageComment returns the first package comment in files, in order of name and leaving out tests.
func PackageComment(files map[string][]byte) string {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := parser.ParseFile(token.NewFileSet(), name, files[name], parser.PackageClauseOnly|parser.ParseComments)
		if err == nil && file.Doc != nil && !IsTest(name) {
			return file.Doc.Text()
		}
	}
	return ""
}
