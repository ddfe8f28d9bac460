package load

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/gogen"
)

// generate returns the Go of a checked package by base name, or nil if it has reported why not.
func (p *Package) generate(lines gogen.LineMode) map[string][]byte {
	if p.module == nil {
		return nil
	}
	files, err := gogen.Generate(p.module, p.options(lines))
	if err != nil {
		p.loader.reportError(err)
		return nil
	}
	if p.joinsGo {
		p.reportCollisions(files)
	}
	return files
}

func (p *Package) options(lines gogen.LineMode) gogen.Options {
	options := gogen.Options{Runtime: p.loader.place(bundled.Runtime), Lines: lines, Optimise: !p.loader.NoOpt}
	options.Trace = p.loader.tracing()
	if lines == gogen.CallLines {
		options.LinePath = linePath
	}
	return options
}

// Verify reports the errors that only generating Go finds, along with all found before.
// The packages are those that Load returned, whether or not it failed.
func (s *Session) Verify(packages []*Package) error {
	for _, p := range packages {
		if p != nil {
			p.generate(gogen.NoLines)
		}
	}
	return s.err()
}

// Output returns what should be on disk for the packages: their Go, no orphans, and in each of
// their Go modules a copy of the support packages that it needs.
func (s *Session) Output(packages []*Package, lines gogen.LineMode) (output.Files, error) {
	files := output.Files{}
	generated := map[*loader][]map[string][]byte{}
	var loaders []*loader
	for _, p := range packages {
		fresh := p.generate(lines)
		for name, source := range p.dir.outputs {
			// Output of another source in the directory is not a single file's to remove.
			isOrphan := source != "" && (p.file == "" || source == p.file || !slices.Contains(p.dir.sources, source))
			if _, claimed := files[p.dir.join(name)]; isOrphan && !claimed {
				files[p.dir.join(name)] = nil
			}
		}
		maps.Copy(files, inDir(p.dir.path, fresh))
		if l := p.loader; l.main != nil {
			if generated[l] == nil {
				loaders = append(loaders, l)
			}
			generated[l] = append(generated[l], fresh)
		}
	}
	for _, l := range loaders {
		if err := l.addCopy(files, l.supportFor(generated[l]...), l.copiedPackages()); err != nil {
			return nil, err
		}
	}
	return files, s.err()
}

func inDir(dir string, byBaseName map[string][]byte) output.Files {
	files := output.Files{}
	for name, text := range byBaseName {
		files[filepath.Join(dir, name)] = text
	}
	return files
}
