package main

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestMeanRatio(t *testing.T) {
	bases := []sample{{wall: time.Second}, {wall: 2 * time.Second}}
	if got := meanRatio([]sample{{wall: 8 * time.Second}, {wall: time.Second}}, bases); got != "2.00" {
		t.Errorf("the mean of 8 and 1/2 is shown as %q", got)
	}
	if got := meanRatio([]sample{{wall: time.Second}, {}}, bases); got != "" {
		t.Errorf("a mean with a run missing is shown as %q", got)
	}
}

// TestBench goes through the motions at sizes that take no time, and looks at none of the figures.
func TestBench(t *testing.T) {
	// Go reruns a cached test only if something that the test itself has opened changes.
	for _, dir := range []string{"cmd", "corpus", "frontend", "gogen", "rt", "sema"} {
		if err := filepath.WalkDir(filepath.Join("../../..", dir), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	b, err := newBench(t.TempDir(), 1)
	if err != nil {
		t.Fatal(err)
	}
	jobs := slices.Repeat([]kernel{{"euclid", "3", "2", "12"}}, ringKernels+1)

	t.Run("table", func(t *testing.T) {
		var out strings.Builder
		if err := b.measureKernels(&out, jobs, false); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(out.String(), "\n| euclid 3 2 | ") {
			t.Errorf("no row for the kernel in\n%s", &out)
		}
	})
	t.Run("wrong checksum", func(t *testing.T) {
		err := b.measureKernels(io.Discard, []kernel{{"euclid", "3", "2", "13"}}, false)
		if err == nil || !strings.Contains(err.Error(), "gives 12 for euclid, not 13") {
			t.Errorf("the error is %v", err)
		}
	})
	// At this size, a cost that doubles with each step would never end.
	t.Run("shapes", func(t *testing.T) {
		for i, s := range shapes {
			dir := filepath.Join(b.work, fmt.Sprint("shape", i))
			if err := s.write(dir, min(s.size, 250)); err != nil {
				t.Fatal(err)
			}
			if got, err := run(dir, b.newspeak, "run"); err != nil || got.output != s.prints {
				t.Errorf("%s prints %q, not %q: %v", s.name, got.output, s.prints, err)
			}
		}
	})
	t.Run("library", func(t *testing.T) {
		// The checksums are PARI/GP's. FLINT must give them too, where it is installed.
		small := []job{
			{name: "product-zp", size: "5", checksum: "62463971"},
			{name: "gcd-z", size: "3", checksum: "5897234619924457290"},
			{name: "factor-z", size: "6", checksum: "266"},
			{name: "factor-zp", size: "20", checksum: "118"},
			{name: "determinant-z", size: "7", checksum: "16227505"},
			{name: "sparse-product", size: "2", checksum: "650"},
		}
		var out strings.Builder
		if err := b.measureLibrary(&out, small, time.Millisecond, false); err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(out.String(), "\n| gcd-z 3 | ") {
			t.Errorf("no row for the job in\n%s", &out)
		}
		wrong := &system{run: func(job) (sample, error) { return sample{output: "took 5ns for 7"}, nil }}
		if err := wrong.time(0, small[5]); err == nil || !strings.Contains(err.Error(), "is 7, not 650") {
			t.Errorf("the error for a wrong checksum is %v", err)
		}
	})
	t.Run("generated program", func(t *testing.T) {
		dir := filepath.Join(b.work, "program")
		if err := writeProgram(dir, 100); err != nil {
			t.Fatal(err)
		}
		if _, err := run(dir, b.newspeak, "run"); err != nil {
			t.Error(err)
		}
	})
}
