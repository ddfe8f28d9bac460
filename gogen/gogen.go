// Package gogen turns a checked NEWSPEAK module into the files of a Go package.
//
// It names the definitions (internal/naming), plans specialisations (internal/optimise), lowers the typed tree to a small form of Go
// (internal/lower, internal/ir), tidies that (internal/tidy) and writes it (internal/emit).
// Every question of whether a program is well typed is the checker's. The optimiser works out which
// types reach each call, and the lowering chooses how Go holds the values of each.
package gogen

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/emit"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/lower"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/optimise"
	"github.com/newspeak-go/newspeak/gogen/internal/simplify"
	"github.com/newspeak-go/newspeak/gogen/internal/standalone"
	"github.com/newspeak-go/newspeak/sema"
)

// LineMode says how closely the Go is tied to positions in the source.
type LineMode uint8

// The line modes.
const (
	NoLines        LineMode = iota // a change in one place of the source changes one place in the Go
	StatementLines                 // for debuggers and profiles
	CallLines                      // so that a run-time error names the line of the call that failed
)

// Options say how to generate a module.
type Options struct {
	Runtime string // the import path of rt
	Lines   LineMode
	// Optimise adds specialisations of the procedures, in files of their own.
	Optimise bool
	// Access says how far those specialisations may rely on each other module. The default is [Closed].
	Access func(*sema.Module) Access
	// RuntimeVersion, if it is not 0, is the format version of an older runtime that the optimiser must make do with.
	RuntimeVersion int
	// Offer adds what importers need to treat the module as [Open]. It has no effect on a command.
	Offer bool
	// Package lists the base names of all the sources of the Go package, if the module has only some of them.
	Package []string
	// HandWritten returns the hand-written Go of a bundled module by base name, and nil for any other
	// module. A standalone package copies what it needs of that.
	HandWritten func(*sema.Module) map[string][]byte
	// Declared lists the top-level names of the package's hand-written Go, which a standalone package's private names keep clear of.
	Declared []string
	// Verify has the optimiser check its trees after each pass, and panic at a fault. It is for tests.
	Verify bool
	// ShowAfter, if it is one of [Passes], has the optimiser write its trees to Show after that pass.
	// The text is for people, and neither it nor the names of the passes will stay the same.
	ShowAfter string
	Show      io.Writer
	// LinePath gives the name of a source in line directives. The default is its base name.
	LinePath func(*frontend.Source) string
	// Trace picks the procedures that print their calls, each with any text that tells it from
	// others of its name. It turns Optimise off.
	Trace func(*sema.Proc) (place string, traced bool)
}

// Passes names the optimiser's passes in order: those for a module with tables, and then the others for a standalone one.
func Passes() []string {
	names := optimise.PassNames()
	return append(names, slices.DeleteFunc(simplify.PassNames(), func(name string) bool { return slices.Contains(names, name) })...)
}

// Generate returns the Go files of a module that has no errors, by their base names.
// If the fault is the program's, the error is a [frontend.Diagnostics].
func Generate(m *sema.Module, opts Options) (map[string][]byte, error) {
	if m.IsStandalone() {
		passes := simplify.Config{Verify: opts.Verify, ShowAfter: opts.ShowAfter, Show: opts.Show}
		return standalone.Generate(m, standalone.Config{Passes: passes, FileName: FileName, Header: header, HandWritten: opts.HandWritten, Declared: opts.Declared})
	}
	names, err := checkedNames(m)
	if err != nil {
		return nil, err
	}
	runtime := ir.Package{Path: opts.Runtime, Name: "rt"}
	plan := new(optimise.Plan)
	if opts.Optimise && opts.Trace == nil {
		plan = optimise.Module(m, optimise.Config{Access: opts.access, Verify: opts.Verify, ShowAfter: opts.ShowAfter, Show: opts.Show})
	}
	versions := lower.Versions{Fingerprints: fingerprints{}, Offered: opts.Offer && m.Main == nil, Sources: opts.sources(m), Runtime: opts.RuntimeVersion}
	outputs := lower.Module(m, plan, versions, names, runtime, opts.Trace)
	if len(names.Errors) > 0 { // in a module below those that it imports
		return nil, names.Errors
	}
	options := emit.Options{
		Package: m.Name, Runtime: runtime, CallLines: opts.Lines == CallLines,
		Taken: func(name string) bool { return names.Taken(m, name) },
	}
	if opts.Lines != NoLines {
		options.LinePath, options.Unplaced = opts.LinePath, opts.withoutLines(plan)
		if opts.LinePath == nil {
			options.LinePath = func(s *frontend.Source) string { return filepath.Base(s.Name) }
		}
	}
	files := map[string][]byte{}
	for _, out := range outputs {
		source := filepath.Base(out.Source.Name)
		name := FileName(source)
		options.Header = header(source)
		for name, file := range map[string]*ir.File{name: out.Code, fastFileName(name): out.Specialisations, testFileName(name): out.Tests} {
			if file == nil {
				continue
			}
			options.Name = name
			text, err := emit.File(file, options)
			if err != nil {
				return nil, err
			}
			files[name] = text
		}
	}
	return files, nil
}

// Check returns the [frontend.Diagnostics] that [Generate] would, or nil, at a fraction of the cost.
// They are about the names of definitions in Go and of files, and about what a standalone module exports.
func Check(m *sema.Module) error { return CheckWhile(m, nil) }

// CheckWhile is [Check] for an editor. While it computes a standalone module's constants and types, which may
// never end, it asks keepGoing every so often. If that says no, it gives an error that is no [frontend.Diagnostics].
func CheckWhile(m *sema.Module, keepGoing func() bool) error {
	if m.IsStandalone() {
		return standalone.Check(m, keepGoing)
	}
	_, err := checkedNames(m)
	return err
}

func checkedNames(m *sema.Module) (*naming.Names, error) {
	names := naming.New()
	names.Assign(m)
	for _, file := range m.Files {
		for _, imported := range file.Imports {
			names.Assign(imported)
		}
	}
	if len(names.Errors) > 0 {
		return nil, names.Errors
	}
	sources := map[string]string{}
	for _, file := range m.Files {
		source := filepath.Base(file.Syntax.Source.Name)
		name := FileName(source)
		if other, ok := sources[foldCase(name)]; ok {
			return nil, frontend.Diagnostics{{Message: fmt.Sprintf("%s and %s would both become %s", other, source, name), Help: "rename one of them"}}
		}
		sources[foldCase(name)] = source
	}
	return names, nil
}
