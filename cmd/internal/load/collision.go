package load

// This file finds names that both generated and hand-written Go declare. It parses the top level of
// each, and intersects the names. To blame a definition, it generates the Go again with line
// directives, and follows them back. So (defproc gcd ...) beside a hand-written func Gcd is reported
// at the defproc, and not by the Go compiler in a file that the user must not edit.

import (
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// handWrittenNames returns the places where the package's own Go declares each of its top-level names.
func (p *Package) handWrittenNames() map[string][]gosource.Name {
	taken := map[string][]gosource.Name{}
	for _, f := range p.goFiles {
		if f.Syntax.Name.Name == p.module.Name { // not an external test
			for _, n := range gosource.TopLevelNames(f.Syntax) {
				taken[n.Text] = append(taken[n.Text], n)
			}
		}
	}
	return taken
}

// reportCollisions reports the names that both generated and hand-written Go declare.
func (p *Package) reportCollisions(generated map[string][]byte) {
	taken := p.handWrittenNames()
	if len(taken) == 0 {
		return
	}
	reported := map[string]bool{}
	for _, file := range slices.Sorted(maps.Keys(generated)) {
		if filepath.Ext(file) != ".go" || filepath.Dir(file) != "." {
			continue
		}
		syntax, _ := parser.ParseFile(token.NewFileSet(), file, generated[file], parser.SkipObjectResolution)
		for _, ours := range gosource.TopLevelNames(syntax) {
			// Two files may import under one name, but nothing else may share it.
			i := slices.IndexFunc(taken[ours.Text], func(theirs gosource.Name) bool { return !ours.IsImport || !theirs.IsImport })
			if i >= 0 && !reported[ours.Text] {
				reported[ours.Text] = true
				p.loader.report(p.collision(file, ours, taken[ours.Text][i]))
			}
		}
	}
}

func (p *Package) collision(file string, ours, theirs gosource.Name) *frontend.Diagnostic {
	position := p.goPos.PositionFor(theirs.Pos, false)
	where := fmt.Sprintf("%s:%d", p.dir.Display(position.Filename), position.Line)
	switch {
	case ours.IsImport:
		return &frontend.Diagnostic{
			Message: fmt.Sprintf("%s declares %s, which %s needs as the name of an import", where, ours.Text, file),
			Help:    "rename it in the hand-written Go",
		}
	case ours.Text == "main":
		return &frontend.Diagnostic{
			Span:    p.spanOfMain(),
			Message: fmt.Sprintf("this program has two mains: the other is at %s", where),
			Help:    "keep one; a main in Go can call any NEWSPEAK procedure",
		}
	}
	return &frontend.Diagnostic{
		Span:    p.originOf(file, ours.Text),
		Message: fmt.Sprintf("the Go name %s, which %s would declare, is already taken at %s", ours.Text, file, where),
		Help:    "give the definition another Go name with `go: Name`, or rename the hand-written one",
	}
}

// originOf returns the definition behind a name in a generated file, as far as line directives tell.
func (p *Package) originOf(file, name string) frontend.Span {
	generated, _ := gogen.Generate(p.module, p.options(batchOf(p), gogen.StatementLines))
	fset := token.NewFileSet()
	syntax, _ := parser.ParseFile(fset, file, generated[file], parser.SkipObjectResolution)
	for _, n := range gosource.TopLevelNames(syntax) {
		if n.Text != name {
			continue
		}
		position := fset.Position(n.Pos)
		for _, f := range p.files {
			if form := formAt(f, position.Line); form != nil && filepath.Base(f.Source.Name) == position.Filename {
				return definedName(form).Span
			}
		}
	}
	return frontend.Span{}
}
