package main

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Whenever gen is killed, each file is wholly old or wholly new, and the next run finishes the job.
func TestKilledGenDamagesNothing(t *testing.T) {
	dir := t.TempDir()
	writeSources := func(version int) {
		files := map[string]string{"go.mod": "module example.com/killed\n\ngo 1.24\n"}
		for i := range 12 {
			files[fmt.Sprintf("part%d.nsp", i)] = fmt.Sprintf("(defproc f%d () <integer> %d)\n", i, version)
		}
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	generate := func(version int) map[string]string {
		writeSources(version)
		if output, err := exec.Command("newspeak", "gen", dir).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return filesIn(t, dir)
	}
	start := time.Now()
	versions := []map[string]string{generate(0), generate(1)}
	span := time.Since(start) / 2
	if name := filepath.Join(dir, "part0_nsp.go"); versions[0][name] == versions[1][name] {
		t.Fatal("gen writes the same for both versions")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 16 {
		writeSources(trial % 2)
		before, after := filesIn(t, dir), versions[trial%2]
		cmd := exec.Command("newspeak", "gen", dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(random.Int64N(int64(span))))
		cmd.Process.Kill()
		cmd.Wait()
		found := filesIn(t, dir)
		for name := range after {
			if found[name] != before[name] && found[name] != after[name] {
				t.Fatalf("trial %d leaves %s as\n%s", trial, name, found[name])
			}
		}
		if !maps.Equal(generate(trial%2), after) {
			t.Fatalf("after trial %d, gen does not restore the output", trial)
		}
	}
}

// filesIn returns the texts below dir, apart from hidden files, which Go ignores.
func filesIn(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			return err
		}
		text, err := os.ReadFile(name)
		files[name] = string(text)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
