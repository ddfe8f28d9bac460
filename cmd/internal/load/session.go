// Package load checks NEWSPEAK modules in dependency order, and generates their Go in memory. It
// writes nothing to the user's directories.
//
// A [Session] serves one command. It has a loader for each Go module that holds a target, because
// that module's workspace decides what an import path means and where the support packages are.
// A loader follows imports depth first and checks each module once, after all that it imports. The
// stack of imports being followed finds cycles. For example,
//
//	s := NewSession(Writing)
//	packages, err := s.Load(srcdir.Target{Dir: "/project/app"})
//	files, err := s.Output(packages, gogen.NoLines)
//
// checks the prelude, then what app imports, then app, and returns the files that gen should write.
//
// [Package.Program] gives Go to run instead of to write. A [Scratch] and an [Editor] check one module
// again and again, for the top levels and for the language server.
package load

import (
	"fmt"
	"go/types"
	"io"
	"os"
	"path"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A Purpose is what targets are loaded for.
type Purpose int

const (
	// Checking takes a directory as Writing does, and a single file as Running does.
	Checking Purpose = iota
	// Writing is for Go that will stand beside the source, in one package with all the Go there.
	Writing
	// Running is for Go that is built and thrown away. A module that needs nothing from its
	// surroundings is built apart from them, so that nothing wrong with them can stop it.
	Running
	// Interpreting is for a top level, where more imports may follow.
	Interpreting
)

// A Session loads the targets of one command and gathers their errors.
type Session struct {
	NoOpt bool // leave out the optimiser's specialisations
	// ShowAfter names a pass of the optimiser, after which [Session.Output] writes the trees to Show.
	ShowAfter string
	Show      io.Writer
	// Trace names the procedures that print their calls.
	Trace []string
	// KnownGo, if set, gives the signatures that need no go command, and nil for others.
	KnownGo func(importPath, name string) *types.Signature

	purpose Purpose
	loaders map[string]*loader // by the directory of go.mod
	parsed  map[string]parsedFile
	// standaloneDirs holds the answers of looksStandalone, and privateDirs those of [Session.PrivateDirs].
	standaloneDirs, privateDirs map[string]bool

	errors frontend.Diagnostics
	editor *Editor // nil unless the session serves one
	// expander bounds the macro expansions of all the user's modules together, since they are all
	// kept. An Editor and a Scratch replace it for each check.
	expander *frontend.Expander
}

type parsedFile struct {
	file   *frontend.File
	errors frontend.Diagnostics
}

// NewSession returns a session that has loaded nothing.
func NewSession(purpose Purpose) *Session {
	return &Session{
		purpose: purpose, loaders: map[string]*loader{}, parsed: map[string]parsedFile{}, expander: new(frontend.Expander),
		standaloneDirs: map[string]bool{}, privateDirs: map[string]bool{},
	}
}

// Load checks the targets and all that they import. It goes on after an error, so as to return
// all of them as one frontend.Diagnostics.
func (s *Session) Load(targets ...srcdir.Target) ([]*Package, error) {
	var packages []*Package
	for _, t := range targets {
		p, err := s.load(t)
		if err != nil {
			s.reportError(err)
		}
		packages = append(packages, p)
	}
	return packages, s.err()
}

func (s *Session) load(t srcdir.Target) (*Package, error) {
	dir, err := srcdir.Read(t.Dir)
	if err != nil {
		return nil, err
	}
	goModule, err := gomod.Find(t.Dir)
	if err != nil {
		return nil, err
	}
	if t.File != "" && s.purpose == Writing && s.looksStandalone(t.Dir) {
		t.File = "" // its Go is made from the whole module
	}
	p := &Package{dir: dir, file: t.File, goModule: goModule, joinsGo: t.File == "" || s.purpose == Writing}
	if goModule != nil {
		p.Path = goModule.ImportPath(t.Dir)
	}
	files, _, err := s.parse(p)
	if err != nil {
		return nil, err
	}
	mayDetach := s.purpose == Running || s.purpose == Checking && t.File != ""
	p.detached = mayDetach && isSelfContained(files) && (t.File != "" || len(dir.HandWritten) == 0)

	if goModule == nil || p.detached {
		if !p.isPrelude() && (t.File != "" || p.Path == bundled.ModulePath || gomod.CheckImportPath(p.Path) != nil) {
			p.Path = standalonePath(t)
		}
		p.goModule = nil
		return s.standaloneLoader().load(p), nil
	}
	if err := goModule.NeedGo(bundled.GoVersion); err != nil && len(files) > 0 {
		return nil, err
	}
	if err := gomod.CheckImportPath(p.Path); err != nil {
		return nil, fmt.Errorf("%s cannot be a Go package: %w", gomod.Display(t.Dir), err)
	}
	l, err := s.loader(goModule)
	if err != nil {
		return nil, err
	}
	if !s.looksStandalone(t.Dir) {
		l.workspace.AdoptAll(importsByPath(files))
	}
	return l.load(p), nil
}

func (s *Session) loader(goModule *gomod.Module) (*loader, error) {
	if s.loaders[goModule.Dir] == nil {
		w, err := workspace.Open(goModule, workspaceCompiler{s})
		if err != nil {
			return nil, err
		}
		s.loaders[goModule.Dir] = newLoader(s, w)
	}
	return s.loaders[goModule.Dir], nil
}

// standalonePath makes up an import path for a module that is built outside any Go module.
func standalonePath(t srcdir.Target) string {
	name := t.Name()
	if gomod.CheckImportPath("standalone/"+name) != nil {
		name = "program"
	}
	return path.Join("standalone", name)
}

// isSelfContained reports whether the files need only bundled modules, and no Go.
func isSelfContained(files []*frontend.File) bool {
	return !slices.ContainsFunc(sema.Imports(files), func(i sema.Import) bool { return !i.Bundled }) &&
		!slices.ContainsFunc(files, func(f *frontend.File) bool { return slices.ContainsFunc(f.Forms, mentionsDefgo) })
}

// mentionsDefgo looks at every depth, since a macro's template may hold one.
func mentionsDefgo(n *frontend.Node) bool {
	return n.Is("defgo") || slices.ContainsFunc(n.Items, mentionsDefgo)
}

// parse returns the syntax of a package's sources and their syntax errors.
func (s *Session) parse(p *Package) (files []*frontend.File, errors frontend.Diagnostics, err error) {
	if s.editor != nil {
		return s.editor.filesOf(p), nil, nil
	}
	names := p.dir.Sources
	if p.file != "" {
		names = []string{p.file}
	}
	for _, name := range names {
		parsed, err := s.parseFile(p.dir.Join(name))
		if err != nil {
			return nil, nil, err
		}
		files = append(files, parsed.file)
		errors = append(errors, parsed.errors...)
	}
	return files, errors, nil
}

func (s *Session) parseFile(name string) (parsedFile, error) {
	parsed, ok := s.parsed[name]
	if !ok {
		text, err := os.ReadFile(gomod.Display(name))
		if err != nil {
			return parsed, err
		}
		parsed.file, parsed.errors = frontend.Parse(gomod.Display(name), text)
		s.parsed[name] = parsed
	}
	return parsed, nil
}

func (s *Session) report(errors ...*frontend.Diagnostic) { s.errors = append(s.errors, errors...) }

func (s *Session) reportError(err error) {
	if errors, ok := err.(frontend.Diagnostics); ok {
		s.report(errors...)
	} else {
		s.report(&frontend.Diagnostic{Message: err.Error()})
	}
}

func (s *Session) err() error {
	if len(s.errors) == 0 {
		return nil
	}
	return s.errors
}
