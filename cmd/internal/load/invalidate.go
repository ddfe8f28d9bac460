package load

// This file decides what an Editor must check again. Before each check it looks for changes itself,
// since not every editor reports those that are made outside it.
//
// A module is stale if the overlay now gives other syntax trees for it, if it had errors, or if one
// of its imports is stale. So when a imports b and b imports c, an edit to b drops a and b and keeps
// c. A change to any Go file, go.mod or go.work that a check has relied on drops everything.

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/overlay"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
)

// filesOf returns the current syntax of the sources of p, and lists them in p.dir.
func (e *Editor) filesOf(p *Package) (files []*frontend.File) {
	names := []string{p.file}
	if p.file == "" {
		names = e.SourcesIn(p.dir.Path)
	} else if p.dir.Path != "" {
		names[0] = p.dir.Join(p.file)
	}
	p.dir.Sources = nil
	for _, name := range names {
		// A file that cannot be read, such as a link to nowhere, must not silence the others.
		if file, err := e.Syntax(name); err != nil {
			e.session.reportError(err)
		} else {
			files, p.dir.Sources = append(files, file), append(p.dir.Sources, filepath.Base(name))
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

// dropStale forgets each import that has changed or failed, and those that depend on it.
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
		l.workspace.ForgetFailures()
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
			watch(p.dir.Path)
		}
		if p.goModule != nil {
			watch(p.goModule.Dir)
		}
	}
	for _, dir := range root.loader.workspace.GoPackageDirs() {
		if overlay.Stamp(dir) != "" { // a sandbox's directory is gone by now
			watch(dir)
		}
	}
}

// goStamp changes whenever a hand-written Go file or a module file in dir does.
func goStamp(dir string) string {
	var stamp strings.Builder
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) == ".go" && !gogen.IsFileName(name) && !gosource.IsTest(name) || name == "go.mod" || name == "go.work" {
			fmt.Fprintln(&stamp, name, overlay.Stamp(filepath.Join(dir, name)))
		}
	}
	return stamp.String()
}
