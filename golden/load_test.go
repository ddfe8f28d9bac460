package golden

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A module is a folder of sources that has been checked.
type module struct {
	dir     string       // from the root of the repository, with slashes
	checked *sema.Module // nil if it or one of its imports has errors
}

func (m *module) importPath() string { return modulePath + "/" + m.dir }
func (m *module) isBundled() bool    { return strings.HasPrefix(m.dir, "corpus/") }

// A loader checks one case and all that it imports. It shares nothing with other loaders.
type loader struct {
	t           testing.TB
	root        string    // the dir of the case
	modules     []*module // each after its imports
	diagnostics frontend.Diagnostics
	// edit, if set, may change the sources of each of the case's modules before they are parsed.
	edit func([]source) []source
}

type source struct{ name, text string }

func (l *loader) load(dir string) *module {
	if i := slices.IndexFunc(l.modules, func(m *module) bool { return m.dir == dir }); i >= 0 {
		return l.modules[i]
	}
	m := &module{dir: dir}
	var files []*frontend.File
	clean := true
	for _, s := range l.sources(m) {
		file, errors := frontend.Parse(s.name, []byte(s.text))
		l.diagnostics = append(l.diagnostics, errors...)
		files, clean = append(files, file), clean && len(errors) == 0
	}
	if clean {
		l.check(m, files)
	}
	l.modules = append(l.modules, m)
	return m
}

// sources names the files of a case from its folder, as a user who works there would see them.
func (l *loader) sources(m *module) []source {
	fsys, dir := os.DirFS(onDisk(l.root)), path.Join(".", strings.TrimPrefix(m.dir, l.root))
	if m.isBundled() {
		fsys, dir = corpus.Bundle, path.Base(m.dir)
	}
	names, _ := fs.Glob(fsys, path.Join(dir, "*.nsp"))
	if len(names) == 0 {
		l.t.Fatalf("%s has no source", m.dir)
	}
	var sources []source
	for _, name := range names {
		text, err := fs.ReadFile(fsys, name)
		if err != nil {
			l.t.Fatal(err)
		}
		if m.isBundled() {
			name = "newspeak/corpus/" + name
		}
		sources = append(sources, source{name, string(text)})
	}
	if l.edit != nil && !m.isBundled() {
		return l.edit(sources)
	}
	return sources
}

func (l *loader) check(m *module, files []*frontend.File) {
	const preludeDir = "corpus/prelude"
	config := sema.Config{
		Path:   m.importPath(),
		Name:   strings.ReplaceAll(path.Base(m.dir), "-", ""),
		Import: func(i sema.Import) *sema.Module { return l.follow(i).checked },
		GoFunc: m.goFunc,
	}
	if sema.HasMain(files) {
		config.Name = "main"
	}
	if m.dir != preludeDir {
		if config.Prelude = l.load(preludeDir).checked; config.Prelude == nil {
			l.t.Fatalf("the prelude has errors:\n%v", l.diagnostics)
		}
	}
	for _, i := range sema.Imports(files) {
		if l.follow(i).checked == nil {
			return
		}
	}
	checked, errors := sema.Check(files, config)
	if l.diagnostics = append(l.diagnostics, errors...); len(errors) == 0 {
		m.checked = checked
	}
}

func (l *loader) follow(i sema.Import) *module {
	if i.Bundled {
		return l.load("corpus/" + i.Path)
	}
	dir := strings.TrimPrefix(i.Path, modulePath+"/")
	if !strings.HasPrefix(dir, l.root+"/") {
		l.t.Fatalf("%s: a case imports only bundled modules and its own subfolders", i.Span)
	}
	return l.load(dir)
}
