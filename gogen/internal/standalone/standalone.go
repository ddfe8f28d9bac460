// Package standalone generates the Go of a module that has exports. It only runs the steps in order:
//
//	eval      computes the constants and the exported types
//	api       chooses the calls that the exports stand for
//	instance  specialises all that they reach, for the representations that repr chooses
//	simplify  optimises that; halfway, api adds the functions that Go code calls
//	render    writes it as Go, which emit formats
//	scalar    adds the arithmetic of each finite ring
//	private   adds what the package needs of the runtime, and of tables, under its own internal/
package standalone

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/api"
	"github.com/newspeak-go/newspeak/gogen/internal/emit"
	"github.com/newspeak-go/newspeak/gogen/internal/instance"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/private"
	"github.com/newspeak-go/newspeak/gogen/internal/render"
	"github.com/newspeak-go/newspeak/gogen/internal/repr"
	"github.com/newspeak-go/newspeak/gogen/internal/scalar"
	"github.com/newspeak-go/newspeak/gogen/internal/simplify"
	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// Config says how to generate a module.
type Config struct {
	Passes simplify.Config
	// FileName and Header give the name and the first line of the file for a source, from its base name.
	FileName, Header func(source string) string
	HandWritten      func(*sema.Module) map[string][]byte
	Declared         []string // by hand-written Go
}

// A compilation is a module whose API has been planned.
type compilation struct {
	module      *sema.Module
	static      *eval.Static
	specialiser *instance.Specialiser
	plan        *api.Plan
	aliases     map[*rt.Type]string
}

// Check returns the [frontend.Diagnostics] that [Generate] would, or nil. If keepGoing is set, evaluation asks it
// every so often, and gives up with [ErrStopped] when it says no.
func Check(m *sema.Module, keepGoing func() bool) error {
	c, err := plan(m, keepGoing)
	if err != nil || len(c.plan.OnTables) == 0 {
		return err
	}
	_, err = private.Files(private.Config{Module: m, Roots: c.plan.OnTables, HandWritten: func(*sema.Module) map[string][]byte { return nil }}, nil)
	if diagnostics, ok := err.(frontend.Diagnostics); ok {
		return diagnostics
	}
	return nil // any other comes from the Go that was left out
}

// ErrStopped is the error of a check that was told to give up.
var ErrStopped = errors.New("the check of the exports was stopped")

func plan(m *sema.Module, keepGoing func() bool) (*compilation, error) {
	library, err := instance.LoadLibrary(eval.Modules(m))
	if err != nil {
		return nil, err
	}
	roots := []*sema.Module{m}
	if library.Fixed != nil {
		roots = append(roots, library.Fixed)
	}
	c := &compilation{module: m, static: eval.NewStatic(library.Algebra, instance.LibraryGo(), roots...), aliases: map[*rt.Type]string{}}
	c.static.KeepGoing = keepGoing
	for facts, isFirst := instance.NewFacts(), true; ; isFirst = false {
		var errors frontend.Diagnostics
		c.specialiser = instance.New(c.static, library, m, facts)
		if isFirst {
			errors = c.evaluateConstants()
		}
		if len(errors) == 0 {
			c.plan, errors = api.New(m, c.static, library, c.specialiser)
		}
		if isSettled := facts.Hold(); c.static.IsStopped() {
			return nil, ErrStopped
		} else if isSettled && len(errors) > 0 {
			return nil, errors
		} else if isSettled {
			return c, nil
		}
	}
}

// evaluateConstants computes the user's constants and variables in order, since one may change another.
func (c *compilation) evaluateConstants() (errors frontend.Diagnostics) {
	var reported []error
	for _, g := range c.specialiser.UsersGlobals() {
		v, err := c.static.Global(g)
		if _, isProgramError := err.(*rt.Error); isProgramError && !slices.ContainsFunc(reported, func(other error) bool { return other.Error() == err.Error() }) {
			reported, errors = append(reported, err), append(errors, &frontend.Diagnostic{Span: g.Span, Message: "computing this stops with an error: " + err.Error()})
		} else if err == nil && !g.Variable && v.Type() == rt.TypeType && c.aliases[v.AsType()] == "" {
			c.aliases[v.AsType()] = g.Name
		}
	}
	return errors
}

// Generate returns the files of a module's package, by slash-separated names.
func Generate(m *sema.Module, config Config) (map[string][]byte, error) {
	c, err := plan(m, nil)
	if err != nil {
		return nil, err
	}
	program := c.specialiser.Program
	if len(program.Roots) == 0 && len(c.plan.Types) == 0 {
		return map[string][]byte{}, nil
	}
	simplify.Program(program, config.Passes, c.plan.Build)
	exported := map[*repr.Type]render.Exported{}
	for _, t := range c.plan.Types {
		exported[t.Type] = render.Exported{Form: t.Export.Form, Doc: c.plan.Doc(t)}
	}
	w := &writer{compilation: c, Config: config, files: map[string][]byte{}, homes: map[*frontend.Source]*sema.Module{}}
	w.runtime = ir.Package{Path: m.Path + "/" + private.RuntimeDir, Name: "rt"}
	for _, each := range eval.Modules(m) {
		for _, file := range each.Files {
			if c.specialiser.IsUsers(each) {
				w.homes[file.Syntax.Source] = each
			}
		}
	}
	isUsers := func(source *frontend.Source) bool { return w.homes[source] != nil }
	err = w.write(render.Program(program, render.Config{Runtime: w.runtime, IsUsers: isUsers, Exported: exported, Aliases: c.aliases, Declared: config.Declared}))
	return w.files, err
}

// A writer makes the files of a package.
type writer struct {
	*compilation
	Config
	runtime ir.Package
	homes   map[*frontend.Source]*sema.Module // of the user's sources
	files   map[string][]byte
}

// mainSource returns the base name of the source with the first export, which the files of no one source are said to come from.
func (w *writer) mainSource() string {
	return filepath.Base(w.module.Exports[0].File.Syntax.Source.Name)
}

// fileOf returns the name of a file, and the source that its header names.
func (w *writer) fileOf(place render.Place) (name, source string) {
	stem := func(source string) string { return strings.TrimSuffix(w.FileName(source), ".go") }
	switch home := w.homes[place.Source]; home {
	case w.module:
		source = filepath.Base(place.Source.Name)
		name = stem(source)
	case nil:
		source, name = w.mainSource(), "library_nsp_parts"
	default:
		source, name = w.mainSource(), stem(home.Name+"_"+filepath.Base(place.Source.Name))+"_imported"
	}
	if place.IsTest {
		name += "_test"
	}
	return name + ".go", source
}

func (w *writer) write(pkg render.Package) error {
	merged, sources := map[string]*ir.File{}, map[string]string{}
	for _, place := range slices.SortedFunc(maps.Keys(pkg.Files), w.comparePlaces) {
		name, source := w.fileOf(place)
		if merged[name] == nil {
			merged[name], sources[name] = new(ir.File), source
		}
		merged[name].Decls = append(merged[name].Decls, pkg.Files[place].Decls...) // two imported modules may have one name
	}
	if main, _ := w.fileOf(render.Place{Source: w.module.Exports[0].File.Syntax.Source}); merged[main] == nil {
		merged[main], sources[main] = new(ir.File), w.mainSource()
	}
	for name, file := range merged {
		text, err := emit.File(file, emit.Options{
			Name: name, Package: w.module.Name, Header: w.Header(sources[name]), Runtime: w.runtime, OwnsRuntime: true, Taken: pkg.Taken,
		})
		if err != nil {
			return err
		}
		w.files[name] = text
	}
	for _, ring := range pkg.Rings {
		if err := w.writeRing(ring); err != nil {
			return err
		}
	}
	internal, err := private.Files(private.Config{Module: w.module, Header: w.Header(w.mainSource()), Roots: w.plan.OnTables, HandWritten: w.HandWritten}, w.files)
	maps.Copy(w.files, internal)
	return err
}

func (w *writer) comparePlaces(a, b render.Place) int {
	path := func(p render.Place) string {
		if p.Source == nil {
			return ""
		}
		return w.homes[p.Source].Path + " " + filepath.Base(p.Source.Name)
	}
	return strings.Compare(path(a), path(b))
}

func (w *writer) writeRing(ring render.Ring) error {
	files, err := ring.Files(scalar.Config{Package: w.module.Name, TypeName: ring.TypeName, Header: w.Header(w.mainSource()), TypeDoc: ring.TypeDoc, Ops: ring.Ops})
	if err != nil {
		return fmt.Errorf("generating the arithmetic of %s: %w", ring.TypeName, err)
	}
	stem := strings.TrimSuffix(w.FileName(strings.ToLower(ring.TypeName)), ".go") + "_ring"
	for w.files[stem+".go"] != nil { // two names may differ only in case
		stem += "x"
	}
	for suffix, text := range files {
		w.files[stem+suffix] = text
	}
	return nil
}
