package load

// This file keeps an Editor in step with the editor's buffers and with the disk. It looks for itself
// before each check, since not every editor tells of changes that are made outside it.

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// A text is one version of a source.
type text struct {
	data  string
	open  bool   // it is the editor's, whatever the disk has
	stamp string // of the file that it was read from

	file    *frontend.File // nil until it is needed; it has the guessed forms too
	guessed []*frontend.Node
	errors  frontend.Diagnostics
}

// Open gives the text that a source has in the editor.
func (e *Editor) Open(name, data string) {
	if old := e.texts[name]; old == nil || old.data != data {
		e.texts[name] = &text{data: data}
	}
	e.texts[name].open = true
}

// Close leaves a source to the disk again.
func (e *Editor) Close(name string) { delete(e.texts, name) }

// Suppose gives a source another text until undo is called.
func (e *Editor) Suppose(name, data string) (undo func()) {
	old := e.texts[name]
	e.texts[name] = &text{data: data, open: true}
	return func() { e.texts[name] = old }
}

func (e *Editor) read(name string) (*text, error) {
	t, err := e.fetch(name)
	if err == nil && t.file == nil {
		if t.file, t.errors = frontend.Parse(name, []byte(t.data)); len(t.errors) > 0 {
			t.salvage()
		}
	}
	return t, err
}

func (t *text) salvage() {
	t.guessed = t.file.Salvage()
	forms := t.file.Forms
	t.file.Forms = slices.Concat(forms, t.guessed)
	slices.SortFunc(t.file.Forms, func(a, b *frontend.Node) int { return a.Span.Start - b.Span.Start })
	// A form with one ) too many after it has parsed, but most likely not as it was meant.
	for _, form := range forms {
		if strings.HasPrefix(t.file.Source.Text[form.Span.End:], ")") {
			t.guessed = append(t.guessed, form)
		}
	}
}

// fetch returns the current text of a source, which may not have been parsed.
func (e *Editor) fetch(name string) (*text, error) {
	t := e.texts[name]
	if t != nil && t.open {
		return t, nil
	}
	stamp := stampOf(name)
	if t != nil && t.stamp == stamp {
		return t, nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if t == nil || t.data != string(data) {
		t = &text{data: string(data)}
	}
	t.stamp, e.texts[name] = stamp, t
	return t, nil
}

// contains reports whether a source may have the word. A zero byte means UTF-16.
func (e *Editor) contains(name, word string) bool {
	t, err := e.fetch(name)
	return err == nil && (strings.Contains(norm.NFC.String(t.data), word) || strings.Contains(t.data, "\x00"))
}

func (e *Editor) isGuessed(span frontend.Span) bool {
	if span.Source == nil || e.texts[span.Source.Name] == nil {
		return false
	}
	return slices.ContainsFunc(e.texts[span.Source.Name].guessed, func(form *frontend.Node) bool {
		return form.Span.Start <= span.Start && span.Start < form.Span.End
	})
}

func stampOf(name string) string {
	info, err := os.Stat(name)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.ModTime().UnixNano(), info.Size())
}

// sourcesIn returns the names of the sources in a directory, with those that were never saved.
func (e *Editor) sourcesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if isSource(entry) {
			names = append(names, filepath.Join(dir, entry.Name()))
		}
	}
	for name, t := range e.texts {
		if t.open && filepath.Dir(name) == dir && filepath.Ext(name) == sourceExt && filepath.Base(name)[0] != '.' {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (e *Editor) filesOf(p *Package) (files []*frontend.File) {
	names := []string{p.file}
	if p.file == "" {
		names = e.sourcesIn(p.dir.path)
	} else if p.dir.path != "" {
		names[0] = p.dir.join(p.file)
	}
	p.dir.sources = nil
	for _, name := range names {
		// A file that cannot be read, such as a link to nowhere, must not silence the others.
		if t, err := e.read(name); err != nil {
			e.session.reportError(err)
		} else {
			files, p.dir.sources = append(files, t.file), append(p.dir.sources, filepath.Base(name))
		}
	}
	return files
}

// IsCurrent reports whether a check would find what a has. One that lacks an import cannot say what
// it depends on, so it never is.
func (e *Editor) IsCurrent(a *Analysis) bool {
	e.dropStale()
	return a.epoch == e.epoch && !a.partial && !slices.ContainsFunc(closure(a.p), e.hasChanged)
}

func (e *Editor) hasChanged(p *Package) bool {
	if p.dir == nil {
		return false
	}
	return !slices.Equal(e.filesOf(p), p.files)
}

func (e *Editor) loaders() []*loader {
	return append(slices.Collect(maps.Values(e.session.loaders)), e.standalone)
}

// dropStale forgets each import that has changed or failed, and those that rest on it.
func (e *Editor) dropStale() {
	for dir, stamp := range e.goDirs {
		if goStamp(dir) != stamp {
			e.Reset()
			return
		}
	}
	clear(e.standalone.packages)
	for _, l := range e.session.loaders {
		stale := map[*Package]bool{}
		for _, p := range closure(slices.Collect(maps.Values(l.packages))...) {
			stale[p] = p.module == nil || e.hasChanged(p) || slices.ContainsFunc(p.imports, func(q *Package) bool { return stale[q] })
		}
		maps.DeleteFunc(l.packages, func(_ string, p *Package) bool { return stale[p] })
	}
}

// Retry forgets what the go command failed to find, which may be there by now.
func (e *Editor) Retry() {
	for _, l := range e.loaders() {
		if l.list != nil {
			l.list.ForgetFailures()
		}
		maps.DeleteFunc(l.goPackages, func(_ string, p goPackage) bool { return p.err != nil })
	}
}

// watchGo notes the state of the Go files and module files that the check of root has relied on.
func (e *Editor) watchGo(root *Package) {
	watch := func(dir string) {
		if _, ok := e.goDirs[dir]; !ok && dir != "" {
			e.goDirs[dir] = goStamp(dir)
		}
	}
	for _, p := range closure(root) {
		if p.dir != nil {
			watch(p.dir.path)
		}
		if p.goModule != nil {
			watch(p.goModule.Dir)
		}
	}
	for _, loaded := range root.loader.goPackages {
		if loaded.Package != nil && len(loaded.GoFiles) > 0 {
			// The go command may have been shown a directory that is gone again.
			if dir := filepath.Dir(loaded.GoFiles[0]); stampOf(dir) != "" {
				watch(dir)
			}
		}
	}
}

func goStamp(dir string) string {
	var stamp strings.Builder
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) == ".go" && !gogen.IsFileName(name) && !isTest(name) || name == "go.mod" || name == "go.work" {
			fmt.Fprintln(&stamp, name, stampOf(filepath.Join(dir, name)))
		}
	}
	return stamp.String()
}
