package output

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// tree returns the text of everything below the working directory. A directory's is "/".
func tree(t *testing.T) map[string]string {
	t.Helper()
	found := map[string]string{}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		text := []byte("/")
		if err == nil && !entry.IsDir() {
			text, err = os.ReadFile(name)
		}
		found[name] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	delete(found, ".")
	return found
}

// mixedPlan replaces a, removes b, and creates a file in each of two new directories.
func mixedPlan(t *testing.T) Plan {
	dir := t.TempDir()
	t.Chdir(dir)
	write(t, "a", "old")
	write(t, "b", "orphan")
	plan, err := NewPlan(Files{
		filepath.Join(dir, "a"):           []byte("new"),
		filepath.Join(dir, "b"):           nil,
		filepath.Join(dir, "c", "d", "e"): []byte("deep"),
		filepath.Join(dir, "y", "z"):      []byte("last"),
	}, func([]byte) bool { return true })
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestApply(t *testing.T) {
	if err := mixedPlan(t).Apply(t.Context()); err != nil {
		t.Fatal(err)
	}
	want := map[string]string{"a": "new", "c": "/", "c/d": "/", "c/d/e": "deep", "y": "/", "y/z": "last"}
	if got := tree(t); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if info, _ := os.Stat("a"); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the replaced file's mode became %v", info.Mode())
	}
}

func TestInterruptedApplyChangesNothing(t *testing.T) {
	plan := mixedPlan(t)
	before := tree(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := plan.Apply(ctx); err != context.Canceled {
		t.Errorf("got error %v", err)
	}
	if after := tree(t); !maps.Equal(after, before) {
		t.Errorf("got %v, want %v", after, before)
	}
}

func TestFailureAtTheLastFileChangesNothing(t *testing.T) {
	plan := mixedPlan(t)
	write(t, "y", "in the way of a directory") // unlike a mode, this stops root too
	before := tree(t)
	if err := plan.Apply(t.Context()); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+filepath.Join("y", "z")) {
		t.Errorf("got error %v", err)
	}
	if after := tree(t); !maps.Equal(after, before) {
		t.Errorf("got %v, want %v", after, before)
	}
}

func TestOnlyAbandonedTempsAreRemoved(t *testing.T) {
	plan := mixedPlan(t)
	for name, age := range map[string]time.Duration{"killed": time.Hour, "live": -time.Hour} {
		write(t, tempPrefix+name, name)
		if err := os.Chtimes(tempPrefix+name, time.Time{}, time.Now().Add(-age)); err != nil {
			t.Fatal(err)
		}
	}
	if err := plan.Apply(t.Context()); err != nil {
		t.Fatal(err)
	}
	if after := tree(t); after[tempPrefix+"killed"] != "" || after[tempPrefix+"live"] == "" {
		t.Errorf("got %v", after)
	}
}

func TestOrphanThatHasChangedSinceIsKept(t *testing.T) {
	plan := mixedPlan(t)
	write(t, "b", "something else")
	if err := plan.Apply(t.Context()); err != nil || tree(t)["b"] != "something else" {
		t.Errorf("got error %v and %v", err, tree(t))
	}
}
