// Measure times the benchmark kernels, the algebra library, standalone packages and the compiler, and
// prints the results as Markdown. Run it from anywhere in the repository:
//
//	go run ./corpus/benchmarks/measure [-runs N] [-only kernels|library|standalone|compiler]
//		[-fricas=false] [-kernels REGEXP] [-plain=false]
//
// Each figure is from the fastest of several runs. The programs that are compared take turns, so
// that a busy moment on the machine does not fall on one of them alone.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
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

// A plan is what the flags ask for.
type plan struct {
	runs    int
	only    string
	entries []entry
	rivals
}

func main() {
	p := plan{entries: entriesMatching(regexp.MustCompile(""))}
	flag.IntVar(&p.runs, "runs", 3, "take the best of `N` runs")
	flag.StringVar(&p.only, "only", "", "measure just the `PART` called kernels, library, standalone or compiler")
	flag.Func("kernels", "measure just the kernels that match `REGEXP`, such as tower/loops", p.pickKernels)
	flag.BoolVar(&p.plain, "plain", true, "time the kernels with --no-opt too")
	flag.BoolVar(&p.fricas, "fricas", true, "time FriCAS too, if it is installed")
	flag.Parse()
	if flag.NArg() > 0 || p.runs < 1 || !slices.Contains([]string{"", "kernels", "library", "standalone", "compiler"}, p.only) {
		flag.Usage()
		os.Exit(2)
	}
	if err := p.measure(); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

func (p *plan) pickKernels(text string) error {
	pattern, err := regexp.Compile(text)
	if err != nil {
		return err
	}
	p.only, p.entries = "kernels", entriesMatching(pattern)
	if len(p.entries) == 0 {
		return errors.New("no kernel matches")
	}
	return nil
}

func (p *plan) measure() error {
	work, err := os.MkdirTemp("", "newspeak-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	b, err := newBench(work, p.runs, p.only != "kernels" && p.only != "standalone")
	if err != nil {
		return err
	}
	fmt.Printf("%s, %d cores, %s. Wall time, best of %d.\n", processor(), runtime.NumCPU(), runtime.Version(), p.runs)
	if p.only == "" || p.only == "kernels" {
		if err := b.measureKernels(os.Stdout, p.entries, p.rivals); err != nil {
			return err
		}
	}
	if p.only == "" || p.only == "library" {
		if err := b.measureLibrary(os.Stdout, libraryJobs, librarySpan, p.fricas); err != nil {
			return err
		}
	}
	if p.only == "" || p.only == "standalone" {
		if err := b.measureStandalone(os.Stdout); err != nil {
			return err
		}
	}
	if p.only == "" || p.only == "compiler" {
		return b.measureCompiler(os.Stdout)
	}
	return nil
}

// newBench builds the command. Without its top levels it need not wait for the library to compile.
func newBench(work string, runs int, withTopLevels bool) (*bench, error) {
	gomod, err := run("", "go", "env", "GOMOD")
	if err != nil {
		return nil, err
	}
	b := &bench{root: filepath.Dir(gomod.output), work: work, runs: runs}
	b.newspeak = b.executable("newspeak")
	tags := "newspeak_bootstrap"
	if withTopLevels {
		tags = ""
	}
	_, err = run(b.root, "go", "build", "-tags", tags, "-o", b.newspeak, "./cmd/newspeak")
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
