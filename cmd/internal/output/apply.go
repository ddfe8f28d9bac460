package output

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/newspeak-go/newspeak/cmd/internal/gomod"
)

// tempPrefix starts the name of a file not yet renamed into place. Go ignores such names.
const tempPrefix = ".newspeak-draft-"

// Apply carries out the plan. It writes every new text to a temporary file beside its target
// before it renames any, so a failure or a cancelled context changes nothing, and even a killed
// process leaves each file either wholly old or wholly new.
func (p Plan) Apply(ctx context.Context) error {
	temps, cleared := map[string]string{}, map[string]bool{}
	var newDirs []string
	defer func() {
		for _, temp := range temps {
			os.Remove(temp)
		}
		for _, dir := range newDirs {
			RemoveEmptyDirs(dir)
		}
	}()
	for _, c := range p {
		if c.new == nil {
			continue
		}
		dir := filepath.Dir(c.name)
		if missing := outermostMissing(dir); missing != "" {
			newDirs = append(newDirs, missing)
		}
		if !cleared[dir] {
			cleared[dir] = true
			removeAbandonedTemps(dir)
		}
		temps[c.name] = filepath.Join(dir, tempPrefix+rand.Text())
		if err := c.writeTemp(temps[c.name]); err != nil {
			return cannot("write", c.name, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, c := range p {
		if c.new == nil {
			continue
		}
		if err := robustio.Rename(temps[c.name], c.name); err != nil {
			return cannot("write", c.name, err)
		}
	}
	// Removals come last: until now the old output may have needed these files.
	for _, c := range p {
		if c.new != nil {
			continue
		}
		// Where names ignore case, a new file may just have taken the orphan's place.
		if text, _ := os.ReadFile(c.name); !bytes.Equal(text, c.old) {
			continue
		}
		if err := os.Remove(c.name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return cannot("remove", c.name, err)
		}
	}
	return nil
}

func (c change) writeTemp(temp string) error {
	if err := os.MkdirAll(filepath.Dir(temp), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if info, err := os.Stat(c.name); err == nil {
		f.Chmod(info.Mode().Perm()) // some file systems have no modes to keep
	}
	_, err = f.Write(c.new)
	return errors.Join(err, f.Sync(), f.Close())
}

// cannot words an error in terms of the target, since the user never named the temporary file.
func cannot(verb, name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, gomod.Display(name), err)
}

// removeAbandonedTemps clears up after a killed run. A recent file may belong to a live one.
func removeAbandonedTemps(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), tempPrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Minute {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// outermostMissing returns the first directory that creating dir would create, or "".
func outermostMissing(dir string) (missing string) {
	for dir != missing {
		if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing, dir = dir, filepath.Dir(dir)
	}
	return missing
}

// RemoveEmptyDirs removes every directory at or below root that holds no file at any depth.
// It reports whether root was one.
func RemoveEmptyDirs(root string) bool {
	if info, err := os.Lstat(root); err != nil || !info.IsDir() {
		return false
	}
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		if entry.IsDir() {
			RemoveEmptyDirs(filepath.Join(root, entry.Name()))
		}
	}
	return os.Remove(root) == nil // fails, as it should, if anything is left
}
