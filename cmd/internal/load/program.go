package load

// This file gathers the Go that run, build and test compile. Generated files on disk may be stale,
// so every NEWSPEAK package that the program reaches, and that the user can edit, is generated again.
// The search is breadth first, over NEWSPEAK imports and the imports of Go files alike: if main.nsp
// calls the Go package util, and util imports the NEWSPEAK package poly, then poly is generated too.

import (
	"maps"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gosource"
	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
	"github.com/newspeak-go/newspeak/cmd/internal/workspace"
	"github.com/newspeak-go/newspeak/gogen"
)

// A Program is Go in memory that stands in for what is on disk.
type Program struct {
	root      *Package
	generated map[*Package]map[string][]byte
	support   *support.Set
}

// Program generates p, and all it imports that the user can edit, with line directives.
func (p *Package) Program(withTests bool) (Program, error) {
	l := p.loader
	generated := map[*Package]map[string][]byte{}
	var fileSets []map[string][]byte
	visited := map[string]bool{p.dir.Path: true}
	for queue := p.withGo(); len(queue) > 0; queue = queue[1:] {
		q := queue[0]
		if _, done := generated[q]; done || !q.isEditable() {
			continue
		}
		generated[q] = q.generate(everyEditable, gogen.CallLines)
		all := map[string][]byte{}
		if q.joinsGo {
			maps.Copy(all, q.dir.HandWritten)
		}
		maps.Copy(all, generated[q])
		if q != p || !withTests {
			all = gosource.WithoutTests(all)
		}
		fileSets = append(fileSets, all)
		reached, reachedFiles := l.reachThroughGo(all, visited)
		for _, r := range reached {
			queue = append(queue, r.withGo()...)
		}
		fileSets = append(fileSets, reachedFiles...)
	}
	needed := l.supportFor(fileSets) // before l.err, since regenerating can report errors
	return Program{p, generated, needed}, l.err()
}

// reachThroughGo follows the imports of Go files within the main module. It returns the NEWSPEAK
// packages that it meets, and the files of the plain Go packages on the way.
func (l *loader) reachThroughGo(files map[string][]byte, visited map[string]bool) (reached []*Package, passed []map[string][]byte) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for _, imported := range gosource.Imports(files[name]) {
			location, ok := l.workspace.Own(imported)
			if _, _, isSupport := bundled.Split(imported); !ok || isSupport || visited[location.Dir] {
				continue
			}
			visited[location.Dir] = true
			q, err := l.loadAt(imported, location)
			switch {
			case err != nil: // the go command reports a missing package better
			case len(q.dir.Sources) > 0:
				reached = append(reached, q)
			default:
				plain := gosource.WithoutTests(q.dir.HandWritten)
				more, morePassed := l.reachThroughGo(plain, visited)
				reached, passed = append(reached, more...), append(append(passed, plain), morePassed...)
			}
		}
	}
	return reached, passed
}

// Sandbox returns a sandbox in which the program is the package ".". The caller must close it.
func (program Program) Sandbox() (*gotool.Sandbox, error) {
	return program.root.loader.workspace.Sandbox(program.build())
}

func (program Program) build() workspace.Build {
	root := program.root
	b := workspace.Build{ImportPath: root.Path, Dir: root.dir.Path, Detached: root.detached, Support: program.support}
	for p, generated := range program.generated {
		b.Packages = append(b.Packages, workspace.Package{Dir: p.dir, Generated: generated, JoinsGo: p.joinsGo})
	}
	return b
}
