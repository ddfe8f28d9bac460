package output

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
)

// Rewrite replaces the text of a file that the user wrote, as [Plan.Apply] does. It writes through
// a symbolic link, and leaves alone a file that is read-only or no longer holds the old text.
func Rewrite(ctx context.Context, name string, old, new []byte) error {
	target, err := filepath.EvalSymlinks(name)
	if err != nil {
		return cannot("write", name, err)
	}
	// A rename needs no permission on the file itself, and the superuser none at all.
	if info, err := os.Stat(target); err == nil && info.Mode().Perm()&0o222 == 0 {
		return cannot("write", name, errors.New("it is read-only"))
	}
	if now, err := os.ReadFile(target); err != nil {
		return cannot("write", name, err)
	} else if !bytes.Equal(now, old) {
		return cannot("write", name, errors.New("it has changed since it was read"))
	}
	return Plan{{target, old, new}}.Apply(ctx)
}
