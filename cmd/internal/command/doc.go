package command

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/newspeak-go/newspeak/cmd/internal/doc"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/output"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
)

// Doc describes a name in a module, or the whole module if the name is empty.
func Doc(module, name string) error {
	subject, err := docSubject(module)
	if err != nil {
		return err
	}
	if name == "" {
		_, err = fmt.Print(doc.Overview(subject))
		return err
	}
	text, err := doc.Describe(subject.Module, name)
	if err != nil {
		return err
	}
	_, err = fmt.Print(text)
	return err
}

// DocHTML writes the reference for a module into dir, and removes the pages that it no longer has.
func DocHTML(module, dir string) error {
	subject, err := docSubject(module)
	if err != nil {
		return err
	}
	site, err := doc.Site(subject)
	if err != nil {
		return err
	}
	root, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	wanted, err := earlierSite(root)
	if err != nil {
		return fmt.Errorf("cannot write the reference into %s: %w", dir, errors.Unwrap(err))
	}
	var refusals []error
	for _, base := range slices.Sorted(maps.Keys(site)) {
		name := filepath.Join(root, base)
		_, ours := wanted[name]
		if found, err := os.Lstat(name); err == nil && !ours && !isAnyOf(found, wanted) {
			refusals = append(refusals, fmt.Errorf(
				"will not overwrite %s, which newspeak doc did not write; move it, or name another directory", filepath.Join(dir, base)))
		}
	}
	if refusals != nil {
		return errors.Join(refusals...)
	}
	for base, text := range site {
		wanted[filepath.Join(root, base)] = text
	}
	plan, err := output.NewPlan(wanted, func([]byte) bool { return true })
	if err != nil {
		return err
	}
	return interruptible(plan.Apply)
}

// earlierSite returns the files that doc has written in dir, as files that must not exist.
func earlierSite(dir string) (output.Files, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	files := output.Files{}
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !slices.Contains([]string{".html", ".css", ".js"}, filepath.Ext(entry.Name())) {
			continue
		}
		name := filepath.Join(dir, entry.Name())
		if text, err := os.ReadFile(name); err == nil && doc.IsSiteFile(entry.Name(), text) {
			files[name] = nil
		}
	}
	return files, nil
}

// isAnyOf finds a file that is listed under another spelling, on a system that ignores case.
func isAnyOf(file fs.FileInfo, listed output.Files) bool {
	for name := range listed {
		if other, err := os.Lstat(name); err == nil && os.SameFile(file, other) {
			return true
		}
	}
	return false
}

func docSubject(name string) (doc.Subject, error) {
	if srcdir.IsPattern(name) {
		return doc.Subject{}, UsageError{fmt.Sprintf("%s is a pattern; name one module", name)}
	}
	module, goDoc, err := load.NewSession(load.Checking).Named(name)
	return doc.Subject{Module: module, GoDoc: goDoc}, err
}
