package load

import (
	"errors"
	"fmt"
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// Named checks the module that name stands for: a bundled module, or else a path, or else an import
// path as seen from the working directory. It also returns the package comment of its hand-written Go.
func (s *Session) Named(name string) (module *sema.Module, goDoc string, err error) {
	p, err := s.named(name)
	if err == nil {
		err = s.err()
	}
	if err != nil {
		return nil, "", err
	}
	if p.module == nil {
		return nil, "", fmt.Errorf("%s has no %s files", name, srcdir.Ext)
	}
	return p.module, p.goComment(), nil
}

func (s *Session) named(name string) (*Package, error) {
	bundle, isBundled := bundled.PackageOf(strings.TrimPrefix(name, bundled.ModulePath+"/corpus/"))
	if isBundled {
		return newLoader(s, workspace.Standalone()).loadBundled(bundle), nil
	}
	_, err := os.Stat(name)
	if !errors.Is(err, fs.ErrNotExist) || build.IsLocalImport(filepath.ToSlash(name)) || filepath.IsAbs(name) || filepath.Ext(name) == srcdir.Ext {
		targets, err := srcdir.Targets([]string{name})
		if err != nil {
			return nil, err
		}
		return s.load(targets[0])
	}
	p, err := s.imported(name)
	if err == nil {
		return p, nil
	}
	problem := &frontend.Diagnostic{
		Message: fmt.Sprintf("cannot find the module %q", name),
		Notes: []string{
			"it is not a file or directory, nor one of the bundled modules: " + strings.Join(bundled.Modules(), ", "),
			"as an import path: " + err.Error(),
		},
	}
	if meant, ok := frontend.Suggest(name, bundled.Modules()); ok {
		problem.Help = "did you mean " + meant + "?"
	}
	return nil, frontend.Diagnostics{problem}
}

func (s *Session) imported(importPath string) (*Package, error) {
	here, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	goModule, err := gomod.Find(here)
	if err != nil {
		return nil, err
	} else if goModule == nil {
		return nil, errors.New("this directory is in no Go module")
	}
	l, err := s.loader(goModule)
	if err != nil {
		return nil, err
	}
	location, err := l.workspace.Resolve(importPath)
	if err != nil {
		return nil, err
	}
	return l.loadAt(importPath, location)
}

// goComment returns the package comment of p's hand-written Go.
func (p *Package) goComment() string {
	switch {
	case p.bundle != "":
		return gosource.PackageComment(bundled.HandWritten(p.bundle))
	case p.file == "":
		return gosource.PackageComment(p.dir.HandWritten)
	}
	return ""
}
