package golden

import (
	"bytes"
	gobuild "go/build"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"path"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A standaloneTree is the Go of a standalone module, which may import only its own folders and the standard library.
type standaloneTree struct {
	root    string
	texts   map[string][]byte
	checked importer
}

// typeCheckStandalone type-checks the package of a standalone module, and those below it that it imports.
func typeCheckStandalone(root string, texts map[string][]byte) (*goPackage, error) {
	var standard []string
	for name, text := range texts {
		if path.Ext(name) != ".go" {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return nil, err
		}
		for _, spec := range file.Imports {
			if imported := strings.Trim(spec.Path.Value, `"`); !strings.Contains(imported, ".") && !strings.HasPrefix(imported, root) {
				standard = append(standard, imported)
			}
		}
	}
	// With no pattern at all, Load would take the current folder.
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, append(standard, "errors")...)
	if err != nil {
		return nil, err
	}
	tree := &standaloneTree{root, texts, importer{}}
	for _, p := range loaded {
		tree.checked[p.PkgPath] = p.Types
	}
	return tree.check(".")
}

// check type-checks the package in a folder, with the files that need no assembly.
func (tree *standaloneTree) check(dir string) (*goPackage, error) {
	context := gobuild.Default
	context.BuildTags, context.JoinPath = []string{"purego"}, path.Join
	context.OpenFile = func(name string) (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(tree.texts[name])), nil
	}
	texts := map[string][]byte{}
	for name, text := range tree.texts {
		if path.Dir(name) != dir || path.Ext(name) != ".go" {
			continue
		}
		isBuilt, err := context.MatchFile(dir, path.Base(name))
		if err != nil {
			return nil, err
		} else if isBuilt {
			texts[name] = text
		}
	}
	return typeCheck(path.Join(tree.root, dir), texts, tree)
}

func (tree *standaloneTree) Import(importPath string) (*types.Package, error) {
	if dir, isOwn := strings.CutPrefix(importPath, tree.root+"/"); isOwn && tree.checked[importPath] == nil {
		p, err := tree.check(dir)
		if err != nil {
			return nil, err
		}
		tree.checked[importPath] = p.types
	}
	return tree.checked.Import(importPath)
}
