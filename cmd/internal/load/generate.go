package load

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
	"github.com/newspeak-go/newspeak/gogen"
)

// generate returns the Go of a checked package by slash-separated name, or nil if it has reported why not.
func (p *Package) generate(together batch, lines gogen.LineMode) map[string][]byte {
	if p.module == nil {
		return nil
	}
	files, err := gogen.Generate(p.module, p.options(together, lines))
	if err != nil {
		p.loader.reportError(err)
		return nil
	}
	if p.joinsGo {
		p.reportCollisions(files)
	}
	if !p.detached {
		p.checkPrivateDirs(files)
	}
	return files
}

func (p *Package) options(together batch, lines gogen.LineMode) gogen.Options {
	options := gogen.Options{Runtime: p.loader.workspace.Layout.ImportPath(bundled.Runtime), Lines: lines, Optimise: !p.loader.NoOpt}
	options.Trace = p.loader.tracing()
	options.ShowAfter, options.Show = p.loader.ShowAfter, p.loader.Show
	options.Access, options.Offer = p.access(together, lines), options.Optimise && p.offers()
	options.RuntimeVersion = p.loader.runtimeVersion()
	options.HandWritten = p.loader.handWrittenGo
	if p.IsStandalone() {
		// Its Go has one form only.
		return gogen.Options{
			Runtime: options.Runtime, Optimise: true, HandWritten: options.HandWritten, ShowAfter: options.ShowAfter, Show: options.Show,
			Declared: slices.Collect(maps.Keys(p.handWrittenNames())),
		}
	}
	if p.file != "" {
		options.Package = p.dir.Sources
	}
	switch lines {
	case gogen.CallLines:
		options.LinePath = linePath
	case gogen.StatementLines:
		options.LinePath = p.relativePaths()
	}
	return options
}

// Verify reports the errors that only generating Go finds, along with all found before.
// The packages are those that Load returned, whether or not it failed.
func (s *Session) Verify(packages []*Package) error {
	for _, p := range packages {
		if p != nil && p.module != nil {
			p.verify()
		}
	}
	return s.err()
}

// verify writes out the package's Go only if that may collide with hand-written Go.
func (p *Package) verify() {
	if p.joinsGo && len(p.handWrittenNames()) > 0 {
		p.generate(batchOf(p), gogen.NoLines)
	} else if err := gogen.Check(p.module); err != nil {
		p.loader.reportError(err)
	}
}

// Output returns what should be on disk for the packages: their Go, no orphans, and in each of
// their Go modules a copy of the support packages that it needs.
func (s *Session) Output(packages []*Package, lines gogen.LineMode) (output.Files, error) {
	files := output.Files{}
	generated := map[*loader][]map[string][]byte{}
	var loaders []*loader
	for i, p := range packages {
		if slices.Contains(packages[:i], p) {
			continue // two sources have named one standalone module
		}
		texts := p.generate(batchOf(packages...), lines)
		if p.IsStandalone() {
			p.checkWritable(texts)
		}
		for name, source := range p.outputs() {
			// Output of another source in the directory is not a single file's to remove.
			isOrphan := source != "" && (p.file == "" || source == p.file || !slices.Contains(p.dir.Sources, source))
			if _, claimed := files[p.dir.Join(name)]; isOrphan && !claimed {
				files[p.dir.Join(name)] = nil
			}
		}
		maps.Copy(files, output.InDir(p.dir.Path, texts))
		if l := p.loader; l.workspace.Main != nil && (!p.IsStandalone() || p.usedSupport()) {
			if generated[l] == nil {
				loaders = append(loaders, l)
			}
			generated[l] = append(generated[l], texts)
		}
	}
	for _, l := range loaders {
		if err := l.supportFor(generated[l]).UpdateCopy(files, support.Copied(l.workspace.Main)); err != nil {
			return nil, err
		}
	}
	return files, s.err()
}

// supportFor returns the support packages that Go files import, directly or not.
func (l *loader) supportFor(fileSets []map[string][]byte) *support.Set {
	set := l.newSupportSet()
	for _, files := range fileSets {
		set.AddImportedBy(files)
	}
	return set
}

func (l *loader) newSupportSet() *support.Set {
	set := support.NewSet(l.workspace.Layout)
	set.Regenerate = l.regeneratedGo
	return set
}
