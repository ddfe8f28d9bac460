package workspace

// This file shows the go command a program whose generated Go exists only in memory. In a Go module,
// an overlay adds that Go to each package, hides the generated files on disk, and replaces the copies
// of the support packages. Outside one, the program gets a go.mod of its own, whose one dependency
// holds the support packages under our module's path.
//
// For example, to run the one file a.nsp in a directory that also has b_nsp.go and util.go, the
// overlay adds a_nsp.go and hides the other two.

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gotool"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
)

// A Build is Go in memory that stands in for what is on disk.
type Build struct {
	// ImportPath and Dir are those of the package to build.
	ImportPath, Dir string
	// Detached is set to build in an empty directory instead of Dir, and outside any Go module.
	// There is then at most one package.
	Detached bool
	Packages []Package
	Support  *support.Set
}

// A Package is the generated Go for one directory.
type Package struct {
	Dir       *srcdir.Dir
	Generated map[string][]byte // by slash-separated name within Dir
	// JoinsGo is set if the directory's hand-written files are part of the package.
	JoinsGo bool
}

// Sandbox returns a sandbox in which the build is the package ".". The caller must close it.
func (w *Workspace) Sandbox(b Build) (*gotool.Sandbox, error) {
	box, err := gotool.New()
	if err != nil {
		return nil, err
	}
	if !b.Detached {
		box.Dir = b.Dir
	}
	files := b.overlay(box.Dir)
	if b.Detached || w.Main == nil {
		err = isolate(box, b)
	} else {
		maps.Copy(files, w.supportOverlay(b.Support))
	}
	if err == nil {
		err = box.Overlay(files)
	}
	if err != nil {
		box.Close()
		return nil, err
	}
	return box, nil
}

// overlay returns the changes to the directories of b's packages. A detached one goes in emptyDir.
func (b Build) overlay(emptyDir string) output.Files {
	files := output.Files{}
	for _, p := range b.Packages {
		if b.Detached {
			return output.InDir(emptyDir, p.Generated)
		}
		for _, name := range p.hidden() {
			files[p.Dir.Join(name)] = nil
		}
		maps.Copy(files, output.InDir(p.Dir.Path, p.Generated))
	}
	return files
}

// hidden returns the files in p's directory that the go command must not take for part of it.
func (p Package) hidden() []string {
	names := slices.Collect(maps.Keys(p.Dir.Outputs))
	if p.Generated != nil { // or else its hand-written Go is being read, and may import them
		names = slices.AppendSeq(names, maps.Keys(srcdir.Private(p.Dir.Path)))
	}
	if !p.JoinsGo {
		names = slices.AppendSeq(names, maps.Keys(p.Dir.HandWritten))
		for _, name := range p.Dir.Others {
			if slices.Contains(compiledExts, filepath.Ext(name)) {
				names = append(names, name)
			}
		}
	}
	return names
}

// compiledExts lists the other kinds of file that the go command compiles or refuses.
var compiledExts = strings.Fields(".c .cc .cpp .cxx .m .f .F .for .f90 .s .S .sx .swig .swigcxx .syso")

// supportOverlay returns the changes that put the support packages in place. Every copy that the user
// can edit is replaced, since it may be stale or missing. A package elsewhere, as in a clone of our
// own module, is replaced only if it has been regenerated.
func (w *Workspace) supportOverlay(set *support.Set) output.Files {
	files := output.Files{}
	for _, name := range set.Names() {
		importPath := w.Layout.ImportPath(name)
		root, _, _ := bundled.Split(importPath)
		if owner := w.list.editable[strings.TrimSuffix(root, "/"+bundled.CopyDir)]; owner != nil && root != bundled.ModulePath {
			maps.Copy(files, support.Replace(support.CopyDir(owner, name), set.Files(name)))
		}
		if set.IsRegenerated(name) && !w.Layout.OwnsCopy(name) {
			if location, err := w.Resolve(importPath); err == nil && !location.Module.Frozen {
				maps.Copy(files, support.Replace(location.Dir, set.Files(name)))
			}
		}
	}
	return files
}

// isolate makes the build a Go module of its own, with the support packages under our module's path.
func isolate(box *gotool.Sandbox, b Build) error {
	dependency := map[string][]byte{}
	for _, name := range b.Support.Names() {
		for base, text := range b.Support.Files(name) {
			dependency[path.Join(name, base)] = text
		}
	}
	return box.Isolate(b.ImportPath, bundled.GoVersion, bundled.ModulePath, dependency)
}
