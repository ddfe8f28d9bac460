package gomod

import (
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
)

// WorkspaceDirs returns the module directories used by the go.work that governs dir, if one does.
func WorkspaceDirs(dir string) ([]string, error) {
	name := os.Getenv("GOWORK")
	switch name {
	case "off":
		return nil, nil
	case "", "auto":
		root, ok := findUp(dir, "go.work")
		if !ok {
			return nil, nil
		}
		name = filepath.Join(root, "go.work")
	}
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	file, err := modfile.ParseWork(Display(name), text, nil)
	if err != nil {
		return nil, err
	}
	var dirs []string
	for _, use := range file.Use {
		used := filepath.FromSlash(use.Path)
		if !filepath.IsAbs(used) {
			used = filepath.Join(filepath.Dir(name), used)
		}
		dirs = append(dirs, filepath.Clean(used))
	}
	return dirs, nil
}
