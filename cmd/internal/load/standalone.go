package load

// This file holds what is different about a standalone module, one with an export form. Its Go is made
// from the whole directory and from the definitions of what it imports. That Go needs no support package,
// and part of it is under the module's own internal/.

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// IsStandalone reports whether the package has no errors, and has an export form.
func (p *Package) IsStandalone() bool { return p.module != nil && p.module.IsStandalone() }

// looksStandalone answers from the syntax on disk, for what must be decided before a module is checked.
func (s *Session) looksStandalone(dir string) bool {
	looks, known := s.standaloneDirs[dir]
	if known {
		return looks
	}
	files := s.filesWithExport(dir)
	for _, word := range []string{"export", "export-type"} {
		isUse := func(form *frontend.Node) bool { return form.Head() == word }
		isMacro := func(form *frontend.Node) bool { return form.Head() == "defmacro" && definedName(form).Is(word) }
		looks = looks || hasForm(files, isUse) && !hasForm(files, isMacro) && !hasForm(s.importsWithExport(dir, files), isMacro)
	}
	s.standaloneDirs[dir] = looks
	return looks
}

func hasForm(files []*frontend.File, test func(*frontend.Node) bool) bool {
	return slices.ContainsFunc(files, func(file *frontend.File) bool { return slices.ContainsFunc(file.Forms, test) })
}

// filesWithExport returns the syntax of a directory's sources, unless none of them has that word.
// Here and below, what cannot be read or found is reported when the module is checked.
func (s *Session) filesWithExport(dir string) (files []*frontend.File) {
	names, _ := srcdir.Target{Dir: dir}.Sources()
	if !slices.ContainsFunc(names, mayExport) {
		return nil
	}
	for _, name := range names {
		if parsed, err := s.parseFile(name); err == nil {
			files = append(files, parsed.file)
		}
	}
	return files
}

// importsWithExport is filesWithExport for the modules that the files in dir import.
func (s *Session) importsWithExport(dir string, files []*frontend.File) (imported []*frontend.File) {
	goModule, _ := gomod.Find(dir)
	if goModule == nil {
		return nil
	}
	resolver, err := gomod.NewResolver(goModule)
	if err != nil {
		return nil
	}
	for _, i := range importsByPath(files) {
		if location, err := resolver.Resolve(i.Path); err == nil {
			imported = append(imported, s.filesWithExport(location.Dir)...)
		}
	}
	return imported
}

// mayExport is a quick test on a source's text. A zero byte means UTF-16.
func mayExport(name string) bool {
	text, _ := os.ReadFile(name)
	return bytes.Contains(text, []byte("export")) || bytes.IndexByte(text, 0) >= 0
}

// handWrittenGo is the gogen.Options.HandWritten of l's packages.
func (l *loader) handWrittenGo(m *sema.Module) map[string][]byte {
	for name, p := range l.bundles {
		if p.module == m {
			return bundled.HandWritten(name)
		}
	}
	return nil
}

// withGo returns p and the packages whose Go that of p imports.
func (p *Package) withGo() []*Package {
	if p.IsStandalone() {
		return []*Package{p}
	}
	return closure(p)
}

// checkWritable reports why the Go of a standalone package cannot stand beside its source, if so.
func (p *Package) checkWritable(generated map[string][]byte) {
	refuse := func(message, help string) {
		p.loader.report(&frontend.Diagnostic{Span: p.module.Exports[0].Form.Span, Message: message, Help: help})
	}
	switch {
	case len(generated) == 0:
	case p.goModule == nil:
		refuse("a standalone package needs an import path, but this directory is in no Go module",
			"run `go mod init` at the root of the project")
	case p.file != "" && len(p.dir.Sources) > 1:
		refuse("a standalone package is generated from all the sources of its directory",
			"run `newspeak gen "+gomod.Display(p.dir.Path)+"`")
	}
}

// checkPrivateDirs reports each private package that would land in a package of the user's.
func (p *Package) checkPrivateDirs(generated map[string][]byte) {
	dirs := map[string]bool{}
	for name := range generated {
		dirs[path.Dir(name)] = true
	}
	delete(dirs, ".")
	for _, name := range slices.Sorted(maps.Keys(dirs)) {
		dir, err := srcdir.Read(p.dir.Join(name))
		if err != nil {
			continue
		}
		theirs := dir.Sources
		for base, text := range dir.HandWritten {
			if !srcdir.IsOurs(text) && len(bytes.TrimSpace(text)) > 0 {
				theirs = append(theirs, base)
			}
		}
		if len(theirs) > 0 {
			p.loader.report(&frontend.Diagnostic{
				Message: fmt.Sprintf("the standalone package %s needs the directory %s, but %s was not generated",
					p.Path, gomod.Display(dir.Path), dir.Display(slices.Min(theirs))),
				Help: "move that file to another directory",
			})
		}
	}
}

// usedSupport reports whether the generated Go on disk imports a support package, as that of a
// module that has just become standalone does.
func (p *Package) usedSupport() bool {
	for name := range p.dir.Outputs {
		text, _ := os.ReadFile(p.dir.Join(name)) // a file that cannot be read imports nothing
		for _, imported := range gosource.Imports(text) {
			if _, _, ok := bundled.Split(imported); ok {
				return true
			}
		}
	}
	return false
}

// PrivateDirs returns the directories that [Session.Output] may have emptied of private files, each before its parent.
func (s *Session) PrivateDirs() []string {
	dirs := slices.Sorted(maps.Keys(s.privateDirs))
	slices.Reverse(dirs)
	return dirs
}

// outputs returns all of p's generated files on disk, each with the source that its header names.
func (p *Package) outputs() map[string]string {
	files := srcdir.Private(p.dir.Path)
	for name := range files {
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			p.loader.privateDirs[filepath.Join(p.dir.Path, dir)] = true
		}
	}
	maps.Copy(files, p.dir.Outputs)
	return files
}

// CheckExports adds to an analysis of a whole standalone module the errors that evaluating its types finds.
// It adds none if keepGoing, which it asks every so often, says no.
func (a *Analysis) CheckExports(keepGoing func() bool) {
	if len(a.Errors) > 0 || a.partial || !a.p.IsStandalone() {
		return
	}
	found, _ := gogen.CheckWhile(a.p.module, keepGoing).(frontend.Diagnostics)
	for _, d := range found {
		if !isAbout(d, a.Files) {
			moved := *d
			moved.Span, moved.Notes = a.p.module.Exports[0].Form.Span, append(slices.Clip(d.Notes), "at "+d.Span.Origin().String())
			d = &moved
		}
		a.Errors = append(a.Errors, d)
	}
}
