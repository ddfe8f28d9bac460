package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// spadFunctions names the function of peers/kernels.spad for each kernel that has one.
var spadFunctions = map[string]string{
	"euclid":     "gcdTableSum",
	"listmul-z":  "integerSquaring",
	"listmul-zp": "modularSquaring",
	"tower":      "towerProduct",
	"matmul-zp":  "modularMatrixProduct",
}

const spadClock = `)lisp (defun |clock| () (floor (* 1000 (get-internal-real-time)) internal-time-units-per-second))
`

// spadJob times one call from inside FriCAS, so that starting it does not count. A small call
// first loads the domains.
const spadJob = spadClock + `)library BMODULAR BPOLY BEUCLID BMATRIX BMODJOBS BKERNELS
)lisp (defun |report| (start sum) (format t "~%%took ~dms for ~d~%%" (- (|clock|) start) sum))
%[1]s(2, %[3]s)$BenchKernels;
start := integer(clock()$Lisp);
answer := %[1]s(%[2]s, %[3]s)$BenchKernels;
report(start, answer)$Lisp;
`

// spadLibraryJob repeats a job of peers/library.spad for a span of milliseconds, after a small one.
const spadLibraryJob = spadClock + `)library BLIBRARY
)lisp (defun |report| (result) (format t "~%%took ~dns for ~d~%%" (first result) (second result)))
%[1]s(5, 0)$BenchLibrary;
report(%[1]s(%[2]s, %[3]d)$BenchLibrary)$Lisp;
`

func (b *bench) fricas(script string) (sample, error) {
	cmd := exec.Command("fricas", "-nosman")
	cmd.Dir, cmd.Stdin = b.work, strings.NewReader(script+")quit\n")
	// Left alone, FriCAS's Lisp takes most of the machine's memory before it collects any.
	return runCommand(cmd, "GCL_MEM_MULTIPLE=0.25")
}

// compileSpad compiles a file of this package, whose last definition is the named one, into the
// scratch directory.
func (b *bench) compileSpad(file, last string) error {
	source, err := os.ReadFile(filepath.Join(b.root, "corpus/benchmarks/measure", file))
	if err != nil {
		return err
	}
	name := filepath.Base(file)
	if err := os.WriteFile(filepath.Join(b.work, name), source, 0o666); err != nil {
		return err
	}
	s, err := b.fricas(")compile " + name + "\n")
	if err == nil && !strings.Contains(s.output, last+" is now explicitly exposed") {
		return fmt.Errorf("FriCAS did not compile %s:\n%s", name, s.output)
	}
	return err
}

func (b *bench) runSpad(e entry) (sample, error) {
	function, ok := spadFunctions[e.name]
	if !ok || e.spelling != first {
		return sample{}, errNoKernel
	}
	s, err := b.fricas(fmt.Sprintf(spadJob, function, e.size, e.modulus))
	if err != nil {
		return s, err
	}
	s, err = reported(s)
	if err != nil {
		return s, fmt.Errorf("FriCAS, %s: %w", e.name, err)
	}
	return s, nil
}
