package load

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/overlay"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// An Editor checks modules again and again as their text changes, saved or not. It keeps the syntax
// of every file and the declarations of every import for as long as they are current.
//
// A source is known by its name: an absolute path, a name that [BundledSource] accepts, or any other
// string for a text that has no file.
type Editor struct {
	*overlay.Overlay

	session    *Session
	standalone *loader
	goDirs     map[string]string // the stamp of each directory whose Go has been relied on
	epoch      int               // counts the times that everything was forgotten

	current *Analysis // being made
}

// An Analysis is the outcome of one check of a module.
type Analysis struct {
	Target srcdir.Target
	Files  []*frontend.File
	// Errors are those in Files, and those without a place. An error in an import is given at the import.
	Errors frontend.Diagnostics

	bodies  func(*frontend.Source) bool
	index   *sema.Index
	p       *Package
	epoch   int
	partial bool // some import failed
}

// NewEditor returns an editor that has read nothing.
func NewEditor() *Editor {
	e := &Editor{Overlay: overlay.New()}
	e.Reset()
	return e
}

// Reset forgets all that has been checked.
func (e *Editor) Reset() {
	e.session = NewSession(Checking)
	e.session.editor = e
	e.standalone, e.goDirs = newLoader(e.session, workspace.Standalone()), map[string]string{}
	e.epoch++
}

// standaloneLoader returns a loader for a module outside any Go module.
func (s *Session) standaloneLoader() *loader {
	if s.editor != nil {
		return s.editor.standalone
	}
	return newLoader(s, workspace.Standalone())
}

// BundledSource takes apart the name of a source of a bundled module.
func BundledSource(name string) (bundle, base string, ok bool) {
	rest, ok := strings.CutPrefix(name, "newspeak/")
	return path.Dir(rest), path.Base(rest), ok && slices.Contains(bundled.Packages(), path.Dir(rest))
}

// TargetOf returns the module that a source belongs to. That is its directory, unless several files
// there have a main: then they are programs to be run one by one.
func (e *Editor) TargetOf(name string) srcdir.Target {
	if _, _, ok := BundledSource(name); ok {
		return srcdir.Target{Dir: path.Dir(name)}
	}
	if !filepath.IsAbs(name) {
		return srcdir.Target{File: name}
	}
	dir := filepath.Dir(name)
	names, mains := e.SourcesIn(dir), 0
	for _, sibling := range names {
		if file, err := e.Syntax(sibling); err == nil && sema.HasMain([]*frontend.File{file}) {
			mains++
		}
	}
	if mains > 1 || !slices.Contains(names, name) {
		return srcdir.Target{Dir: dir, File: filepath.Base(name)}
	}
	return srcdir.Target{Dir: dir}
}

// Users returns the given modules, and those in the same Go modules whose text has the word.
func (e *Editor) Users(given []srcdir.Target, word string) []srcdir.Target {
	users, roots := slices.Clone(given), map[string]bool{}
	for _, t := range given {
		if goModule, _ := gomod.Find(t.Dir); filepath.IsAbs(t.Dir) && goModule != nil {
			roots[goModule.Dir] = true
		}
	}
	for root := range roots {
		all, _ := srcdir.TargetsBelow(root)
		for _, module := range all {
			for _, name := range e.SourcesIn(module.Dir) {
				if slices.Contains(users, module) || !e.MayContain(name, word) {
					continue
				}
				if user := e.TargetOf(name); !slices.Contains(users, user) {
					users = append(users, user)
				}
			}
		}
	}
	return users
}

// Check checks a module. bodies and index are as in [sema.Config], and either may be nil.
func (e *Editor) Check(t srcdir.Target, bodies func(*frontend.Source) bool, index *sema.Index) *Analysis {
	e.dropStale()
	a := &Analysis{Target: t, bodies: bodies, index: index, epoch: e.epoch}
	e.current, e.session.errors, e.session.expander = a, nil, new(frontend.Expander)
	for _, l := range e.loaders() {
		// Importers have the module without its bodies. That version is kept for them, and not used here.
		defer l.evict(t.Dir)()
	}
	a.p = e.load(t)
	a.Files = a.p.files
	e.watchGo(a.p)
	a.Errors = e.ownErrors(a)
	return a
}

// evict removes the package in dir from the loader until restore is called.
func (l *loader) evict(dir string) (restore func()) {
	var aside *Package
	remove := func() {
		for importPath, p := range l.packages {
			if p.dir.Path == dir {
				aside = p
				delete(l.packages, importPath)
			}
		}
	}
	remove()
	kept := aside
	return func() {
		remove()
		if kept != nil {
			l.packages[kept.Path] = kept
		}
	}
}

func (e *Editor) load(t srcdir.Target) *Package {
	if bundle, _, ok := BundledSource(t.Dir + "/any"); ok {
		known := e.standalone.loadBundled(bundle)
		p := &Package{Path: known.Path, loader: e.standalone, bundle: bundle, files: known.files}
		e.current.p = p
		e.standalone.check(p)
		return p
	}
	if t.Dir != "" {
		p, err := e.session.load(t)
		if err == nil {
			return p
		}
		// An editor may hold a file whose directory is yet to be made.
		if !errors.Is(err, fs.ErrNotExist) {
			e.session.reportError(err)
		}
		e.current.partial = true
	}
	return e.standalone.load(&Package{Path: standalonePath(t), dir: &srcdir.Dir{Path: t.Dir}, file: t.File, detached: true})
}

// configure says how much of p to check, and whether to check it. Of an import only the declarations
// are needed. The module being edited is checked even if an import has failed, for the index's sake.
func (e *Editor) configure(p *Package, config *sema.Config, ready bool) bool {
	a := e.current
	if p != a.p && (p.dir == nil || len(p.loader.importing) > 0) {
		config.Bodies = func(*frontend.Source) bool { return false }
		return ready
	}
	config.Bodies, config.Index = a.bodies, a.index
	if !ready {
		a.partial = true
		e.session.errors = append(e.importErrors(p), endOfErrors)
	}
	return true
}

// endOfErrors is a sentinel that separates the errors of imports from those that only follow from them.
var endOfErrors = new(frontend.Diagnostic)

// importErrors returns the errors so far, with those inside p's imports reported at the import forms.
func (e *Editor) importErrors(p *Package) frontend.Diagnostics {
	errors := e.session.errors
	cause := slices.IndexFunc(errors, func(d *frontend.Diagnostic) bool { return !isAbout(d, p.files) })
	for _, i := range sema.Imports(p.files) {
		reported := slices.ContainsFunc(errors, func(d *frontend.Diagnostic) bool { return d.Span == i.Span })
		if imported := p.loader.packages[i.Path]; !reported && imported != nil && imported.module == nil {
			d := &frontend.Diagnostic{Span: i.Span, Message: "the module " + i.Path + " has errors, so this one cannot be checked"}
			if cause >= 0 {
				d.Notes = []string{errors[cause].Message + ", at " + errors[cause].Span.Origin().String()}
			}
			errors = append(errors, d)
		}
	}
	return errors
}

func isAbout(d *frontend.Diagnostic, files []*frontend.File) bool {
	source := d.Span.Origin().Source
	return source == nil || slices.ContainsFunc(files, func(f *frontend.File) bool { return f.Source == source })
}

// ownErrors returns the module's syntax errors, and the checker's outside the forms that error recovery made.
func (e *Editor) ownErrors(a *Analysis) (own frontend.Diagnostics) {
	for _, file := range a.Files {
		own = append(own, e.SyntaxErrors(file.Source.Name)...)
	}
	for _, d := range e.session.errors {
		if d == endOfErrors {
			break
		}
		if isAbout(d, a.Files) && !e.IsRecovered(d.Span.Origin()) {
			own = append(own, d)
		}
	}
	return own
}
