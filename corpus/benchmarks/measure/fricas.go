package main

import (
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

//go:embed kernels.spad
var spadSource []byte

// spadFunctions names the function of kernels.spad for each kernel that has one.
var spadFunctions = map[string]string{
	"euclid":     "gcdTableSum",
	"listmul-z":  "integerSquaring",
	"listmul-zp": "modularSquaring",
	"tower":      "towerProduct",
	"matmul-zp":  "modularMatrixProduct",
}

// spadJob times one call from inside FriCAS, so that starting it does not count. A small call
// first loads the domains.
const spadJob = `)library BMODULAR BPOLY BEUCLID BMATRIX BMODJOBS BKERNELS
)lisp (defun |clock| () (floor (* 1000 (get-internal-real-time)) internal-time-units-per-second))
)lisp (defun |report| (start sum) (format t "~%%took ~dms for ~d~%%" (- (|clock|) start) sum))
%[1]s(2, %[3]s)$BenchKernels;
start := integer(clock()$Lisp);
answer := %[1]s(%[2]s, %[3]s)$BenchKernels;
report(start, answer)$Lisp;
`

var spadReport = regexp.MustCompile(`(?m)^took (\d+ms) for (\d+)`)

func (b *bench) fricas(script string) (sample, error) {
	cmd := exec.Command("fricas", "-nosman")
	cmd.Dir, cmd.Stdin = b.work, strings.NewReader(script+")quit\n")
	return runCommand(cmd)
}

func (b *bench) compileSpad() error {
	if err := os.WriteFile(filepath.Join(b.work, "kernels.spad"), spadSource, 0o666); err != nil {
		return err
	}
	s, err := b.fricas(")compile kernels.spad\n")
	if err == nil && !strings.Contains(s.output, "BenchKernels is now explicitly exposed") {
		return fmt.Errorf("FriCAS did not compile kernels.spad:\n%s", s.output)
	}
	return err
}

func (b *bench) runSpad(k kernel) (sample, error) {
	function, ok := spadFunctions[k.name]
	if !ok {
		return sample{}, errNoKernel
	}
	s, err := b.fricas(fmt.Sprintf(spadJob, function, k.size, k.modulus))
	if err != nil {
		return s, err
	}
	report := spadReport.FindStringSubmatch(s.output)
	if report == nil {
		return s, fmt.Errorf("FriCAS did not finish %s:\n%s", k.name, s.output)
	}
	s.output = report[2]
	s.wall, err = time.ParseDuration(report[1])
	return s, err
}
