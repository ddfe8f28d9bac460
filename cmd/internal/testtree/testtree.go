// Package testtree writes small trees of files for tests.
package testtree

import (
	"os"
	"path/filepath"
	"testing"
)

// New writes files into a new temporary directory, and returns it. It turns off any go.work above.
func New(t *testing.T, files map[string]string) string {
	t.Helper()
	t.Setenv("GOWORK", "off")
	root := t.TempDir()
	Write(t, root, files)
	return root
}

// Write writes files, which are named by slash-separated paths, below root.
func Write(t *testing.T, root string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		name = filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// GoMod returns the text of a go.mod for a module with the given path, followed by more lines.
func GoMod(modulePath, more string) string {
	return "module " + modulePath + "\n\ngo 1.24\n" + more
}
