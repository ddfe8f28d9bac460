package load

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// An importEdge is one import form of a package.
type importEdge struct {
	from *Package
	sema.Import
}

// follow loads what an import names. It returns nil if it has reported why it cannot.
func (l *loader) follow(edge importEdge) *Package {
	l.importing = append(l.importing, edge)
	defer func() { l.importing = l.importing[:len(l.importing)-1] }()
	follow := l.followPath
	if root, _, ok := bundled.Split(edge.Path); edge.Bundled || ok && root == bundled.ModulePath {
		follow = l.followBundled
	}
	p, problem := follow(edge)
	if problem != nil {
		problem.Span = edge.Span
		l.report(problem)
		return nil
	}
	return p
}

func (l *loader) followBundled(edge importEdge) (*Package, *frontend.Diagnostic) {
	module := edge.Path[strings.LastIndex(edge.Path, "/")+1:]
	name, ok := bundled.PackageOf(module)
	if !ok {
		return nil, &frontend.Diagnostic{
			Message: fmt.Sprintf("there is no bundled module named %s", module),
			Notes:   []string{"the bundled modules are: " + strings.Join(bundled.Modules(), ", ")},
			Help:    `name any other module by its Go import path, in quotes: (import "example.com/project/` + module + `")`,
		}
	}
	if cycle := l.cycleTo(l.workspace.Layout.ImportPath(name)); cycle != nil {
		return nil, cycle
	}
	return l.loadBundled(name), nil
}

func (l *loader) followPath(edge importEdge) (*Package, *frontend.Diagnostic) {
	refuse := func(reason any, help string) (*Package, *frontend.Diagnostic) {
		return nil, &frontend.Diagnostic{Message: fmt.Sprintf("cannot import %q: %v", edge.Path, reason), Help: help}
	}
	if l.workspace.Main == nil {
		if _, ok := bundled.PackageOf(edge.Path); ok {
			return refuse("that is a bundled module", fmt.Sprintf("leave out the quotes: (import %s)", edge.Path))
		}
		return refuse("this directory is in no Go module", "run `go mod init` at the root of the project")
	}
	if cycle := l.cycleTo(edge.Path); cycle != nil {
		return nil, cycle
	}
	const callGo = "to call a Go function, declare it with defgo"
	location, err := l.workspace.Resolve(edge.Path)
	if errors.Is(err, gomod.ErrStandard) {
		return refuse(err, callGo)
	} else if err != nil {
		return refuse(err, "")
	}
	if !gomod.CanImport(edge.from.Path, edge.Path) {
		return refuse("it is internal to another tree", "")
	}
	p, err := l.loadAt(edge.Path, location)
	switch {
	case err != nil:
		return refuse(err, "")
	case len(p.dir.Sources) == 0:
		return refuse(fmt.Sprintf("%s has no %s files", gomod.Display(location.Dir), srcdir.Ext), callGo)
	case p.IsCommand():
		return refuse("it is a command", "move what is shared to a module without main")
	case p.IsStandalone() || edge.from.dir != nil && l.looksStandalone(edge.from.dir.Path): // no Go is imported
	case location.Module.Frozen && len(p.dir.Outputs) == 0:
		return refuse("it was published without its generated Go", "ask its authors to run `newspeak gen` and commit the result")
	case p.module != nil && location.Module.Path != l.workspace.Main.Path:
		return p, l.workspace.Adopt(workspaceImport(edge.Import), location)
	}
	return p, nil
}

func (l *loader) loadAt(importPath string, location gomod.Location) (*Package, error) {
	if known := l.packages[importPath]; known != nil {
		return known, nil
	}
	dir, err := srcdir.Read(location.Dir)
	if err != nil {
		return nil, err
	}
	return l.load(&Package{Path: importPath, goModule: location.Module, dir: dir, joinsGo: true}), nil
}

// cycleTo returns an error if the imports being followed started from the given package.
func (l *loader) cycleTo(importPath string) *frontend.Diagnostic {
	start := slices.IndexFunc(l.importing, func(e importEdge) bool { return e.from.Path == importPath })
	if start < 0 {
		return nil
	}
	var paths, notes []string
	for _, edge := range l.importing[start:] {
		paths = append(paths, edge.from.Path)
		notes = append(notes, fmt.Sprintf("%s imports %s at %s", edge.from.Path, edge.Path, lineOf(edge.Span)))
	}
	return &frontend.Diagnostic{
		Message: "import cycle: " + strings.Join(append(paths, importPath), " -> "),
		Notes:   notes,
		Help:    "move what these modules share to one that imports none of them",
	}
}
