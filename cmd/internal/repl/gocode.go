package repl

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// showGo prints the plain translation of each definition of a name: the session's own, or else an import's.
func (r *repl) showGo(name string) error {
	modules := []*sema.Module{r.Module()}
	for _, file := range r.Module().Files {
		modules = append(modules, file.Imports...)
	}
	for _, m := range modules {
		wanted := goNames(m, name)
		if wanted == nil {
			continue
		}
		files, err := goFiles(m)
		if err != nil {
			return err
		}
		var texts []string
		for _, base := range slices.Sorted(maps.Keys(files)) {
			texts = append(texts, declarations(files[base], wanted)...)
		}
		fmt.Println(strings.Join(texts, "\n\n"))
		return nil
	}
	return fmt.Errorf("nothing in force that is called %s has Go of its own", name)
}

func goNames(m *sema.Module, name string) (wanted []string) {
	names := gogen.NewNames()
	bare := name
	if len(name) > 2 && name[0] == '<' && strings.HasSuffix(name, ">") {
		bare = name[1 : len(name)-1]
	}
	for _, file := range m.Files {
		for _, def := range file.Definitions {
			if def.Head().Name == bare {
				wanted = append(wanted, names.TopLevel(def)...)
			}
		}
	}
	return wanted
}

func goFiles(m *sema.Module) (map[string][]byte, error) {
	if _, name, ok := bundled.Split(m.Path); ok {
		return bundled.Generated(name), nil
	}
	// A standalone package has no Go for a definition as such, so the exports are set aside.
	exports := m.Exports
	defer func() { m.Exports = exports }()
	m.Exports = nil
	return gogen.Generate(m, gogen.Options{Runtime: path.Join(bundled.ModulePath, bundled.Runtime)})
}

// declarations cuts out of a Go file what has one of the names, with its methods and helpers.
func declarations(text []byte, wanted []string) (texts []string) {
	file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments|parser.SkipObjectResolution)
	for _, decl := range file.Decls {
		var owner ast.Node
		var doc *ast.CommentGroup
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			owner, doc = decl.Name, decl.Doc
			if decl.Recv != nil {
				owner = decl.Recv.List[0].Type
			}
		case *ast.GenDecl:
			owner, doc = decl.Specs[0], decl.Doc
		}
		isHelperOf := func(name string) bool { return strings.HasSuffix(doc.Text(), " that "+name+" needs the value of.\n") }
		if !slices.Contains(wanted, firstName(owner)) && !slices.ContainsFunc(wanted, isHelperOf) {
			continue
		}
		start := decl.Pos()
		if doc != nil {
			start = doc.Pos()
		}
		texts = append(texts, string(text[start-file.FileStart:decl.End()-file.FileStart]))
	}
	return texts
}

func firstName(node ast.Node) string {
	for inner := range ast.Preorder(node) {
		if id, ok := inner.(*ast.Ident); ok {
			return id.Name
		}
	}
	return ""
}
