package load

// This file is for a Go module that shares the runtime of another, which an earlier release may have
// written. The optimiser must then ask for nothing that was added since.

import (
	"os"
	"path/filepath"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/gogen"
)

// runtimeVersion returns the format version of the runtime if that is older than ours, or else 0.
func (l *loader) runtimeVersion() int {
	w := l.workspace
	if w.Main == nil || w.Layout.OwnsCopy(bundled.Runtime) {
		return 0
	}
	location, err := w.Resolve(w.Layout.ImportPath(bundled.Runtime))
	if err != nil {
		return 0
	}
	guards, _ := os.ReadFile(filepath.Join(location.Dir, "doc.go")) // a copy that is missing will be written as ours
	return gogen.OlderRuntime(guards)
}

// needsOlderGo reports whether a bundled module is to be copied, and its stored Go is too new for the runtime.
func (l *loader) needsOlderGo(name string) bool {
	return l.workspace.Layout.OwnsCopy(name) && l.runtimeVersion() != 0
}

// regeneratedGo is the support.Set.Regenerate of a build.
func (l *loader) regeneratedGo(name string) (files map[string][]byte, needed bool) {
	if l.needsOlderGo(name) {
		return l.loadBundled(name).generate(everyEditable, gogen.NoLines), true
	}
	return l.tracedGo(name)
}
