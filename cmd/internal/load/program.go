package load

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/gogen"
)

// A Program is Go in memory that stands in for what is on disk.
type Program struct {
	root      *Package
	generated map[*Package]map[string][]byte
	support   supportSet
}

// Program generates p, and all it imports that the user can edit, with line directives.
func (p *Package) Program(withTests bool) (Program, error) {
	l := p.loader
	generated := map[*Package]map[string][]byte{}
	var fileSets []map[string][]byte
	visited := map[string]bool{p.dir.path: true}
	for queue := closure(p); len(queue) > 0; queue = queue[1:] {
		q := queue[0]
		if _, done := generated[q]; done || q.dir == nil || q.goModule != nil && q.goModule.Frozen {
			continue
		}
		generated[q] = q.generate(gogen.CallLines)
		all := map[string][]byte{}
		if q.joinsGo {
			maps.Copy(all, q.dir.handWritten)
		}
		maps.Copy(all, generated[q])
		maps.DeleteFunc(all, func(name string, _ []byte) bool { return isTest(name) && (q != p || !withTests) })
		fileSets = append(fileSets, all)
		reached, reachedFiles := l.reachThroughGo(all, visited)
		queue = append(queue, closure(reached...)...)
		fileSets = append(fileSets, reachedFiles...)
	}
	support := l.supportFor(fileSets...)
	return Program{p, generated, support}, l.err()
}

// reachThroughGo follows the imports of Go files within the main module. It returns the NEWSPEAK
// packages that it meets, and the files of the plain Go packages on the way.
func (l *loader) reachThroughGo(files map[string][]byte, visited map[string]bool) (reached []*Package, passed []map[string][]byte) {
	if l.main == nil {
		return nil, nil
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for _, imported := range importsOf(files[name]) {
			location, ok := l.list.Local(imported)
			if _, _, isSupport := bundled.Split(imported); !ok || isSupport || location.Module != l.main || visited[location.Dir] {
				continue
			}
			visited[location.Dir] = true
			q, err := l.loadAt(imported, location)
			switch {
			case err != nil: // the go command reports a missing package better
			case len(q.dir.sources) > 0:
				reached = append(reached, q)
			default:
				plain := maps.Clone(q.dir.handWritten)
				maps.DeleteFunc(plain, func(name string, _ []byte) bool { return isTest(name) })
				more, morePassed := l.reachThroughGo(plain, visited)
				reached, passed = append(reached, more...), append(append(passed, plain), morePassed...)
			}
		}
	}
	return reached, passed
}

// Sandbox returns a sandbox in which the program is the package ".". The caller must close it.
func (program Program) Sandbox() (_ *gotool.Sandbox, err error) {
	p, generated, support := program.root, program.generated, program.support
	box, err := gotool.New()
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			box.Close()
		}
	}()
	files := output.Files{}
	if p.detached {
		files = inDir(box.Dir, generated[p])
	} else {
		box.Dir = p.dir.path
		for q, fresh := range generated {
			maps.Copy(files, q.hidden())
			maps.Copy(files, inDir(q.dir.path, fresh))
		}
	}
	l := p.loader
	if l.main == nil {
		return box, isolate(box, p.Path, support, files)
	}
	for name, fresh := range support {
		root, _, _ := bundled.Split(l.place(name))
		if owner := l.list.editable[strings.TrimSuffix(root, "/"+bundled.CopyDir)]; owner != nil && root != bundled.ModulePath {
			maps.Copy(files, replacing(copyDir(owner, name), fresh))
		}
	}
	maps.Copy(files, l.tracedSupport(support))
	return box, box.Overlay(files)
}

// isolate sets a sandbox up for files outside any Go module, with the support packages under our own path.
func isolate(box *gotool.Sandbox, modulePath string, support supportSet, files output.Files) error {
	dependency := map[string][]byte{}
	for name, fresh := range support {
		for base, text := range fresh {
			dependency[path.Join(name, base)] = text
		}
	}
	if err := box.Isolate(modulePath, bundled.GoVersion, bundled.ModulePath, dependency); err != nil {
		return err
	}
	return box.Overlay(files)
}

// hidden returns the files in p's directory that the go command must not take for part of it.
func (p *Package) hidden() output.Files {
	names := slices.Collect(maps.Keys(p.dir.outputs))
	if !p.joinsGo {
		names = slices.AppendSeq(names, maps.Keys(p.dir.handWritten))
		for _, name := range p.dir.others {
			if slices.Contains(compiledExts, filepath.Ext(name)) {
				names = append(names, name)
			}
		}
	}
	files := output.Files{}
	for _, name := range names {
		files[p.dir.join(name)] = nil
	}
	return files
}

// compiledExts lists the other kinds of file that the go command compiles or refuses.
var compiledExts = strings.Fields(".c .cc .cpp .cxx .m .f .F .for .f90 .s .S .sx .swig .swigcxx .syso")
