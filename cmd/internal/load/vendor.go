package load

import (
	"fmt"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/cmd/internal/support"
)

// Vendor returns what should be on disk in the copy kept by the Go module that holds dir.
// If that module uses no copy of its own, runtime is the import path that it uses instead.
func (s *Session) Vendor(dir string) (files output.Files, runtime string, err error) {
	goModule, err := gomod.Find(dir)
	if err != nil {
		return nil, "", err
	}
	if goModule == nil {
		return nil, "", fmt.Errorf("%s is in no Go module; run `go mod init` at the root of the project", dir)
	}
	if err := goModule.NeedGo(bundled.GoVersion); err != nil {
		return nil, "", err
	}
	l, err := s.loader(goModule)
	if err != nil {
		return nil, "", err
	}
	needed := l.newSupportSet()
	needsRuntime := func(t srcdir.Target) bool { return !s.looksStandalone(t.Dir) }
	if !l.workspace.Layout.OwnsCopy(bundled.Runtime) {
		runtime = l.workspace.Layout.ImportPath(bundled.Runtime)
	} else if targets, _ := srcdir.TargetsBelow(goModule.Dir); slices.ContainsFunc(targets, needsRuntime) {
		needed.Add(bundled.Runtime) // even before the first gen
	}
	files = output.Files{}
	if err := needed.UpdateCopy(files, bundled.Packages()); err != nil {
		return nil, "", err
	}
	return files, runtime, s.err()
}

// CopyDirs returns the directories where the Go modules met so far would keep their copies.
func (s *Session) CopyDirs() []string {
	var dirs []string
	for _, l := range s.loaders {
		dirs = append(dirs, support.CopyDir(l.workspace.Main, ""))
	}
	return dirs
}
