package main

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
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

func TestSummary(t *testing.T) {
	quick, slow := kernel{name: "quick"}, kernel{name: "slow"}
	byhand := &contestant{best: map[entry]sample{{quick, first}: {wall: 1}, {slow, first}: {wall: 100}}}
	c := &contestant{best: map[entry]sample{{quick, "loops"}: {wall: 8}, {slow, first}: {wall: 50}}}
	if mean, worst := c.summary([]entry{{slow, first}, {quick, "loops"}}, byhand); mean != "2.00" || worst != "8.00 (quick/loops)" {
		t.Errorf("the ratios 1/2 and 8 have the mean %q and the worst %q", mean, worst)
	}
	if mean, worst := c.summary([]entry{{slow, first}, {quick, first}}, byhand); mean != "" || worst != "" {
		t.Errorf("with a run missing, the mean is %q and the worst %q", mean, worst)
	}
}

func TestPickKernels(t *testing.T) {
	var p plan
	if err := p.pickKernels("^tower/(bound|loops)|^heap"); err != nil {
		t.Fatal(err)
	}
	var labels []string
	for _, e := range p.entries {
		labels = append(labels, e.label())
	}
	if got := strings.Join(labels, " "); got != "tower/bound tower/loops heapsort" || p.only != "kernels" {
		t.Errorf("the plan is to measure %s, of the part %q", got, p.only)
	}
	for _, pattern := range []string{"nothing", "("} {
		if p.pickKernels(pattern) == nil {
			t.Errorf("the pattern %q is accepted", pattern)
		}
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
	b, err := newBench(t.TempDir(), 1, true)
	if err != nil {
		t.Fatal(err)
	}

	t.Run("table", func(t *testing.T) {
		var out strings.Builder
		euclid := kernel{"euclid", "3", "2", "12"}
		if err := b.measureKernels(&out, []entry{{euclid, first}, {euclid, "loops"}}, rivals{plain: true}); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"\n| euclid 3 2 | ", "\n| euclid/loops 3 2 | ", "--no-opt", "\n| All | 2 | "} {
			if !strings.Contains(out.String(), want) {
				t.Errorf("no %q in\n%s", want, &out)
			}
		}
	})
	t.Run("wrong checksum", func(t *testing.T) {
		err := b.measureKernels(io.Discard, []entry{{kernel{"euclid", "3", "2", "13"}, first}}, rivals{})
		if err == nil || !strings.Contains(err.Error(), "gives 12 for euclid, not 13") {
			t.Errorf("the error is %v", err)
		}
	})
	t.Run("spellings", func(t *testing.T) { testSpellings(t, b) })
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
