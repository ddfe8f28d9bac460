// Measure times the benchmark kernels, the algebra library and the compiler, and prints the results
// as Markdown. Run it from anywhere in the repository:
//
//	go run ./corpus/benchmarks/measure [-runs N] [-only kernels|library|compiler] [-fricas=false]
//
// Each figure is from the fastest of several runs. The programs that are compared take turns, so
// that a busy moment on the machine does not fall on one of them alone.
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A bench is what all measurements share.
type bench struct {
	root     string // of the repository
	work     string // a scratch directory
	newspeak string // the command, freshly built
	runs     int
}

func main() {
	runs := flag.Int("runs", 3, "take the best of `N` runs")
	only := flag.String("only", "", "measure just the `PART` called kernels, library or compiler")
	fricas := flag.Bool("fricas", true, "time FriCAS too, if it is installed")
	flag.Parse()
	if flag.NArg() > 0 || *runs < 1 || !slices.Contains([]string{"", "kernels", "library", "compiler"}, *only) {
		flag.Usage()
		os.Exit(2)
	}
	if err := measure(*runs, *only, *fricas); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

func measure(runs int, only string, fricas bool) error {
	work, err := os.MkdirTemp("", "newspeak-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	b, err := newBench(work, runs)
	if err != nil {
		return err
	}
	fmt.Printf("%s, %d cores, %s. Wall time, best of %d.\n", processor(), runtime.NumCPU(), runtime.Version(), runs)
	if only == "" || only == "kernels" {
		if err := b.measureKernels(os.Stdout, kernels, fricas); err != nil {
			return err
		}
	}
	if only == "" || only == "library" {
		if err := b.measureLibrary(os.Stdout, libraryJobs, librarySpan, fricas); err != nil {
			return err
		}
	}
	if only == "" || only == "compiler" {
		return b.measureCompiler(os.Stdout)
	}
	return nil
}

func newBench(work string, runs int) (*bench, error) {
	gomod, err := run("", "go", "env", "GOMOD")
	if err != nil {
		return nil, err
	}
	b := &bench{root: filepath.Dir(gomod.output), work: work, runs: runs}
	b.newspeak = b.executable("newspeak")
	_, err = run(b.root, "go", "build", "-o", b.newspeak, "./cmd/newspeak")
	return b, err
}

// executable returns where to put the program called name.
func (b *bench) executable(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(b.work, name)
}

// processor describes the machine as well as it can.
func processor() string {
	platform := runtime.GOOS + "/" + runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value) + ", " + platform
		}
	}
	return platform
}
