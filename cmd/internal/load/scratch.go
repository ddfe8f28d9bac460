package load

import (
	"os"

	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A Scratch is a module whose definitions change, as they do at a top level.
type Scratch struct {
	// Files holds the sources that it starts with.
	Files []*frontend.File

	p *Package
}

// Scratch returns a module that starts as the target, or that is empty if there is none. Its
// imports mean what they would in the target's directory, or the working one.
func (s *Session) Scratch(t *srcdir.Target) (*Scratch, error) {
	if t != nil {
		packages, err := s.Load(*t)
		if err != nil {
			return nil, err
		}
		return &Scratch{packages[0].files, packages[0]}, nil
	}
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	p := &Package{Path: "standalone/top", dir: &srcdir.Dir{Path: here}, loader: newLoader(s, workspace.Standalone())}
	// A Go module that is unfit for imports must not keep the user from everything else.
	if goModule, err := gomod.Find(here); err == nil && goModule != nil {
		if l, err := s.loader(goModule); err == nil {
			p.Path, p.goModule, p.loader = goModule.ImportPath(here)+"/top", goModule, l
		}
	}
	return &Scratch{p: p}, nil
}

// Check checks the module with the given sources in place of those that it had. The module is nil
// if there are errors.
func (s *Scratch) Check(files []*frontend.File) (*sema.Module, frontend.Diagnostics) {
	p, l := s.p, s.p.loader
	l.errors, p.files, p.imports, p.module = nil, files, nil, nil
	p.scratch = true
	l.expander = new(frontend.Expander)
	l.check(p)
	// An import that failed may be mended on disk before the next time.
	for path, imported := range l.packages {
		if imported.module == nil && imported != p {
			delete(l.packages, path)
			clear(l.parsed)
		}
	}
	return p.module, l.errors
}
