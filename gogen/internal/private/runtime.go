package private

// This file makes one package of rt and rtextra. A file of rtextra that says
//
//	package rtextra
//	import "github.com/newspeak-go/newspeak/rt"
//	func Twice(n rt.Int) rt.Int
//
// comes to say package rt, and func Twice(n Int) Int.

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"regexp"
	"strings"
	"sync"

	"github.com/newspeak-go/newspeak/gogen/internal/rtextra"
	"github.com/newspeak-go/newspeak/rt"
)

// runtimeFiles returns the whole runtime by base name. The caller must not change it.
var runtimeFiles = sync.OnceValues(func() (map[string][]byte, error) {
	files, err := codeIn(rt.Source)
	if err != nil {
		return nil, err
	}
	extra, err := codeIn(rtextra.Source)
	if err != nil {
		return nil, err
	}
	for name, text := range extra {
		if files[name] != nil {
			name = "more_" + name
		}
		files[name], err = joinRuntime(name, text)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
})

// codeIn leaves out the tests, the file that embeds the others, and the one with the package's
// comment and guards: the copy is always written along with the Go that uses it.
func codeIn(source fs.FS) (map[string][]byte, error) {
	names, err := fs.Glob(source, "*.go")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, name := range names {
		if name == "source.go" || name == "doc.go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		text, err := fs.ReadFile(source, name)
		if err != nil {
			return nil, err
		}
		files[name] = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	}
	return files, nil
}

// ourModule is where rt and the bundled modules are, for the Go that is embedded in the command.
const ourModule = "github.com/newspeak-go/newspeak"

var (
	qualifiedInComment = regexp.MustCompile(`\brt\.([A-Z])`)
	runtimeImport      = regexp.MustCompile(`(?m)^(import |\t)"` + regexp.QuoteMeta(ourModule) + `/rt"\n`)
)

func joinRuntime(name string, text []byte) ([]byte, error) {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	offset := fset.File(syntax.Pos()).Offset
	out := append(bytes.Clone(text[:offset(syntax.Name.Pos())]), "rt"...)
	done := offset(syntax.Name.End())
	ast.Inspect(syntax, func(n ast.Node) bool {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			if qualifier, ok := selector.X.(*ast.Ident); ok && qualifier.Name == "rt" {
				out = append(out, text[done:offset(selector.Pos())]...)
				done = offset(selector.Sel.Pos())
			}
		}
		return true
	})
	lines := bytes.SplitAfter(append(out, text[done:]...), []byte("\n"))
	for i, line := range lines {
		if bytes.HasPrefix(bytes.TrimSpace(line), []byte("//")) {
			lines[i] = qualifiedInComment.ReplaceAll(line, []byte("$1"))
		}
	}
	return runtimeImport.ReplaceAll(bytes.Join(lines, nil), nil), nil
}
