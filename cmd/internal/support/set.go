package support

import (
	"bytes"
	"go/format"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
)

// A Set holds the Go of some support packages and of all that they import, with import paths
// rewritten for a layout.
type Set struct {
	// Regenerate, if set, may supply Go for a bundled module in place of what is embedded.
	Regenerate func(name string) (files map[string][]byte, ok bool)

	layout      *Layout
	packages    map[string]map[string][]byte // by support package, then by base name
	regenerated map[string]bool
}

// NewSet returns an empty set for a layout.
func NewSet(layout *Layout) *Set {
	return &Set{layout: layout, packages: map[string]map[string][]byte{}, regenerated: map[string]bool{}}
}

// Names returns the support packages in the set, sorted.
func (s *Set) Names() []string { return slices.Sorted(maps.Keys(s.packages)) }

// Files returns the Go of a support package by base name, or nil if it is not in the set.
func (s *Set) Files(name string) map[string][]byte { return s.packages[name] }

// IsRegenerated reports whether the Go of a support package came from s.Regenerate.
func (s *Set) IsRegenerated(name string) bool { return s.regenerated[name] }

// AddImportedBy adds the support packages that Go files import from where the layout has them.
func (s *Set) AddImportedBy(files map[string][]byte) {
	for _, text := range files {
		for _, imported := range gosource.Imports(text) {
			if _, name, ok := bundled.Split(imported); ok && imported == s.layout.ImportPath(name) {
				s.Add(name)
			}
		}
	}
}

// Add adds a support package and those it imports.
func (s *Set) Add(name string) {
	if s.packages[name] != nil {
		return
	}
	s.packages[name] = s.layout.copyHandWritten(name)
	if name != bundled.Runtime {
		maps.Copy(s.packages[name], s.generatedGo(name))
		s.AddImportedBy(s.packages[name])
	}
}

// generatedGo returns the generated Go of a bundled module, less its tests.
func (s *Set) generatedGo(name string) map[string][]byte {
	if s.Regenerate != nil {
		if files, ok := s.Regenerate(name); ok {
			s.regenerated[name] = true
			return gosource.WithoutTests(files)
		}
	}
	return s.layout.relocate(bundled.Generated(name))
}

// A copy has no sources beside it, so `go generate ./...` must find nothing to run there.
var generateDirective = regexp.MustCompile(`(?m)^//go:generate .*\n`)

// copyHandWritten returns the hand-written Go of a support package, as a copy holds it.
func (l *Layout) copyHandWritten(name string) map[string][]byte {
	files := l.relocate(bundled.HandWritten(name))
	for base, text := range files {
		files[base] = append([]byte(bundled.CopyHeader+"\n\n"), reformatted(text, generateDirective.ReplaceAll(text, nil))...)
	}
	return files
}

// relocate makes files import the support packages from where this layout has them.
func (l *Layout) relocate(files map[string][]byte) map[string][]byte {
	for base, original := range files {
		text := original
		for _, other := range bundled.Packages() {
			// Asking for an import path decides it, so ask only for those that the file has.
			if ours := []byte(strconv.Quote(path.Join(bundled.ModulePath, other))); bytes.Contains(text, ours) {
				text = bytes.ReplaceAll(text, ours, []byte(strconv.Quote(l.ImportPath(other))))
			}
		}
		files[base] = reformatted(original, text)
	}
	return files
}

// reformatted formats a Go file that has been changed.
func reformatted(original, changed []byte) []byte {
	if !bytes.Equal(original, changed) {
		if tidy, err := format.Source(changed); err == nil {
			return tidy
		}
	}
	return changed
}
