package load

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"sync"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A Package is a NEWSPEAK module together with the Go package that it becomes.
type Package struct {
	// Path is the Go import path.
	Path string

	loader   *loader
	goModule *gomod.Module // nil for a bundled module and outside any Go module
	dir      *srcdir.Dir   // nil for a bundled module
	bundle   string        // for a bundled module, its support package
	file     string        // the one source, if the module is not the whole directory
	joinsGo  bool          // whether the directory's hand-written Go is part of the package
	detached bool          // whether it is built apart from its directory
	scratch  bool          // whether it is the module of a top level

	files   []*frontend.File
	goFiles []gosource.File
	goPos   *token.FileSet
	imports []*Package
	module  *sema.Module // nil if it has errors or no source
}

func (p *Package) isPrelude() bool {
	return p.bundle == bundled.Prelude || p.Path == path.Join(bundled.ModulePath, bundled.Prelude)
}

// HasSource is false for a directory in which only output is left.
func (p *Package) HasSource() bool { return len(p.files) > 0 }

// IsCommand reports whether the package is a program, with its main in NEWSPEAK or in Go.
func (p *Package) IsCommand() bool { return p.module != nil && p.module.Name == "main" }

// InGoModule reports whether the package was loaded as part of a Go module.
func (p *Package) InGoModule() bool { return p.goModule != nil }

// closure returns the packages and all that they import, each once and after its imports.
func closure(roots ...*Package) []*Package {
	var order []*Package
	seen := map[*Package]bool{}
	var visit func(p *Package)
	visit = func(p *Package) {
		if seen[p] {
			return
		}
		seen[p] = true
		for _, imported := range p.imports {
			visit(imported)
		}
		order = append(order, p)
	}
	for _, p := range roots {
		visit(p)
	}
	return order
}

// A loader checks modules as seen from one Go module.
type loader struct {
	*Session
	workspace *workspace.Workspace

	packages    map[string]*Package       // whole directories, by import path
	bundles     map[string]*Package       // by support package
	bundledGo   map[string]*types.Package // their hand-written Go, by support package
	singleFiles []*Package
	importing   []importEdge // the chain of imports now being followed
}

func newLoader(s *Session, w *workspace.Workspace) *loader {
	return &loader{
		Session: s, workspace: w,
		packages:  map[string]*Package{},
		bundles:   map[string]*Package{},
		bundledGo: map[string]*types.Package{},
	}
}

// load checks the package on disk that p describes, unless it has done so before.
func (l *loader) load(p *Package) *Package {
	if p.file == "" {
		if known := l.packages[p.Path]; known != nil {
			return known
		}
		l.packages[p.Path] = p
	} else {
		l.singleFiles = append(l.singleFiles, p)
	}
	p.loader = l
	files, errors, err := l.parse(p)
	if err != nil {
		l.reportError(err)
		return p
	}
	l.report(errors...)
	p.files = files
	if !p.detached {
		p.goPos = token.NewFileSet()
		p.goFiles = gosource.Parse(p.goPos, p.dir.HandWritten)
	}
	if len(errors) == 0 && len(files) > 0 {
		l.check(p)
	}
	return p
}

// loadBundled checks the embedded module of a support package, unless it has done so before.
func (l *loader) loadBundled(name string) *Package {
	if known := l.bundles[name]; known != nil {
		return known
	}
	p := &Package{Path: l.workspace.Layout.ImportPath(name), loader: l, bundle: name}
	l.bundles[name] = p
	sources := bundled.Sources(name)
	names := slices.Sorted(maps.Keys(sources))
	p.files = make([]*frontend.File, len(names))
	errors := make([]frontend.Diagnostics, len(names))
	parse := frontend.ParseHeadings
	if len(l.Trace) > 0 || l.editor != nil || l.needsOlderGo(name) {
		parse = frontend.Parse // its Go may have to be regenerated, or its source opened
	}
	var parsing sync.WaitGroup
	for i, base := range names {
		parsing.Go(func() { p.files[i], errors[i] = parse(path.Join("newspeak", name, base), sources[base]) })
	}
	parsing.Wait()
	if all := slices.Concat(errors...); len(all) > 0 {
		l.report(all...)
	} else {
		l.check(p)
	}
	return p
}

// check loads what p imports and then checks p. An error in an import leaves p unchecked, since
// most of what the checker would then say follows from that error.
func (l *loader) check(p *Package) {
	config := sema.Config{Path: p.Path, Name: p.packageName(), Interactive: p.scratch}
	if p.bundle != "" && len(l.Trace) == 0 && !l.needsOlderGo(p.bundle) {
		// Its Go comes with the command, so only what importers see is needed.
		config.Bodies = func(*frontend.Source) bool { return false }
	}
	if p.bundle == "" {
		config.Offering = bundledModuleWith
		config.Expander = l.expander
	}
	ready := true
	if !p.isPrelude() {
		config.Prelude = l.loadBundled(bundled.Prelude).module
		ready = config.Prelude != nil
	}
	type key struct {
		path    string
		bundled bool
	}
	modules := map[key]*sema.Module{}
	for _, i := range sema.Imports(p.files) {
		imported := l.follow(importEdge{p, i})
		if imported == nil || imported.module == nil {
			ready = false
			continue
		}
		p.imports = append(p.imports, imported)
		modules[key{i.Path, i.Bundled}] = imported.module
	}
	if l.editor != nil {
		ready = l.editor.configure(p, &config, ready)
	}
	if !ready {
		return
	}
	config.Import = func(i sema.Import) *sema.Module { return modules[key{i.Path, i.Bundled}] }
	config.GoFunc = func(importPath, name string) (*types.Signature, error) { return l.goFunc(p, importPath, name) }
	module, errors := sema.Check(p.files, config)
	if declared, file := gosource.DeclaredName(p.goFiles); p.joinsGo && declared != "" && declared != config.Name {
		errors = append(errors, &frontend.Diagnostic{
			Span:    p.spanOfMain(),
			Message: fmt.Sprintf("a module with main is a command, but %s declares package %s", p.dir.Display(file), declared),
			Help:    "move main to a directory of its own, or make the Go files here package main",
		})
	}
	l.report(errors...)
	if len(errors) == 0 {
		p.module = module
	}
}

func (p *Package) packageName() string {
	if sema.HasMain(p.files) {
		return "main"
	}
	if declared, _ := gosource.DeclaredName(p.goFiles); declared != "" {
		return declared
	}
	return gosource.DerivedName(p.Path)
}
