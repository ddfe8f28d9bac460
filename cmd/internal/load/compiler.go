package load

import (
	"path/filepath"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// A workspaceCompiler is the workspace.Compiler of a session.
type workspaceCompiler struct{ session *Session }

func (c workspaceCompiler) Imports(file string) []workspace.Import {
	parsed, err := c.session.parseFile(file)
	if err != nil {
		return nil
	}
	imports := importsByPath([]*frontend.File{parsed.file})
	if len(imports) > 0 && c.session.looksStandalone(filepath.Dir(file)) {
		return nil // it takes their definitions, not their Go
	}
	return imports
}

// SupportOf works in a session of its own, whose errors are dropped: the importer's loader finds them again.
func (c workspaceCompiler) SupportOf(w *workspace.Workspace, importPath string, location gomod.Location) []string {
	quiet := NewSession(c.session.purpose)
	quiet.parsed = c.session.parsed
	l := newLoader(quiet, w)
	p, err := l.loadAt(importPath, location)
	switch {
	case err != nil || !p.HasSource() || p.IsStandalone():
		return nil
	case p.module == nil:
		return []string{bundled.Runtime}
	}
	var generated []map[string][]byte
	for _, q := range closure(p) {
		if q.bundle == "" { // a bundled module comes with its Go, and is checked without its bodies
			generated = append(generated, gosource.WithoutTests(q.generate(batchOf(q), gogen.NoLines)))
		}
	}
	return l.supportFor(generated).Names()
}

func importsByPath(files []*frontend.File) (imports []workspace.Import) {
	for _, i := range sema.Imports(files) {
		if !i.Bundled {
			imports = append(imports, workspaceImport(i))
		}
	}
	return imports
}

func workspaceImport(i sema.Import) workspace.Import {
	return workspace.Import{Path: i.Path, Position: lineOf(i.Span)}
}
