package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

// TestChecksums requires the kernels and their hand-written twins to agree, at small sizes.
func TestChecksums(t *testing.T) {
	// Go reruns a cached test only if something that the test itself has opened changes.
	if _, err := os.ReadDir("byhand"); err != nil {
		t.Fatal(err)
	}
	byhand := filepath.Join(t.TempDir(), "byhand.exe")
	if out, err := exec.Command("go", "build", "-o", byhand, "./byhand").CombinedOutput(); err != nil {
		t.Fatalf("building byhand: %v\n%s", err, out)
	}
	for _, job := range []struct {
		name          string
		size, modulus int64
	}{
		{"euclid", 60, 2},
		{"listmul-z", 40, 2},
		{"listmul-zp", 40, 1000003},
		{"listmul-zp", 40, 7}, // Terms cancel.
		{"tower", 4, 2},
		{"matmul-zp", 12, 2147483647},
		{"tree", 3000, 1000003},
		{"tree", 300, 101}, // Keys repeat.
		{"gauss-q", 1, 1000003},
		{"gauss-q", 7, 1000003},
		{"gauss-q", 18, 1000003},
		{"split-z", 500, 1000003},
		{"gaussian", 500, 1000003},
		{"pipeline", 5, 1000003},
		{"mandelbrot", 30, 2},
		{"particles", 40, 101}, // Particles rebound.
		{"heapsort", 500, 1000003},
		{"heapsort", 300, 101}, // Keys repeat.
	} {
		args := fmt.Sprint(job.name, " ", job.size, " ", job.modulus)
		t.Run(args, func(t *testing.T) {
			out, err := exec.Command(byhand, strings.Fields(args)...).Output()
			if err != nil {
				t.Fatal(err)
			}
			got := Checksum(job.name, rt.NewInt(job.size), rt.NewInt(job.modulus)).String()
			if want := strings.TrimSpace(string(out)); got != want {
				t.Errorf("checksum is %s; byhand prints %s", got, want)
			}
		})
	}
}
