package examples

import (
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite each output.txt")

// TestOutput runs the generated Go of each example that has an output.txt, and compares.
func TestOutput(t *testing.T) {
	// Go reruns a cached test only if something that the test itself has opened changes.
	for _, dir := range []string{".", "../prelude", "../../rt"} {
		if err := filepath.WalkDir(dir, func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	files, err := filepath.Glob("*/output.txt")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no examples: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Dir(file), func(t *testing.T) {
			var stderr strings.Builder
			cmd := exec.Command("go", "run", "./"+filepath.Dir(file))
			cmd.Stderr = &stderr
			got, err := cmd.Output()
			if err != nil {
				t.Fatalf("%v\n%s", err, &stderr)
			}
			if *update {
				if err := os.WriteFile(file, got, 0o666); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			if string(got) != string(want) {
				t.Errorf("it prints\n%s\nbut %s has\n%s", got, file, want)
			}
		})
	}
}
