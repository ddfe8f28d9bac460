package main

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"time"
)

// A job is one task for the algebra library, and the answer that every program must give to it.
type job struct {
	name, size, checksum string
	spad                 string // its function in peers/library.spad
}

var libraryJobs = []job{
	{"product-zp", "10000", "1415179057", "modularProduct"},
	{"gcd-z", "200", "46964836782025231450", "integerGcd"},
	{"factor-z", "105", "3401", "integerFactors"},
	{"factor-zp", "1000", "501458", "modularFactors"},
	{"determinant-z", "100", "488139059", "integerDeterminant"},
	{"sparse-product", "20", "9094947017729377746582031250", "sparseProduct"},
}

// librarySpan is how long each program repeats a job for, so that a short one can be timed.
const librarySpan = 300 * time.Millisecond

// A system is one implementation of the jobs. It has no run if it is not installed.
type system struct {
	name string
	run  func(job) (sample, error)
	best []sample // by job
}

func (b *bench) measureLibrary(w io.Writer, jobs []job, span time.Duration, withFricas bool) error {
	ours, err := b.buildLibrary(span)
	if err != nil {
		return err
	}
	flint, err := b.buildFlint(span)
	if err != nil {
		return err
	}
	fricas := &system{name: "FriCAS"}
	if _, err := exec.LookPath("fricas"); err == nil && withFricas {
		if err := b.compileSpad("peers/library.spad", "BenchLibrary"); err != nil {
			return err
		}
		fricas.run = func(j job) (sample, error) {
			return b.fricas(fmt.Sprintf(spadLibraryJob, j.spad, j.size, span.Milliseconds()))
		}
	}
	systems := []*system{ours, flint, fricas}
	for _, s := range systems {
		s.best = make([]sample, len(jobs))
	}
	for range b.runs {
		for i, j := range jobs {
			for _, s := range systems {
				if err := s.time(i, j); err != nil {
					return fmt.Errorf("%s, %s: %w", s.name, j.name, err)
				}
			}
		}
	}
	printLibrary(w, jobs, ours.best, flint.best, fricas.best)
	return nil
}

// time runs the job that has the index i, if the system is installed.
func (s *system) time(i int, j job) error {
	if s.run == nil {
		return nil
	}
	whole, err := s.run(j)
	if err != nil {
		return err
	}
	inner, err := reported(whole)
	if err != nil {
		return err
	}
	if inner.output != j.checksum {
		return fmt.Errorf("the checksum is %s, not %s", inner.output, j.checksum)
	}
	s.best[i].keepBest(inner)
	return nil
}

var reportLine = regexp.MustCompile(`(?m)^took (\d+[mn]s) for (\d+)`)

// reported returns s with the time and the checksum that the program itself printed.
func reported(s sample) (sample, error) {
	report := reportLine.FindStringSubmatch(s.output)
	if report == nil {
		return s, errors.New("the job did not finish:\n" + s.output)
	}
	wall, err := time.ParseDuration(report[1])
	return sample{wall, s.peak, report[2]}, err
}

// selfTimed returns the system of a program that takes a job's name, its size and the span. The peers
// use one core, so a Go program gets no second one for its collector.
func selfTimed(name, program string, span time.Duration) *system {
	return &system{name: name, run: func(j job) (sample, error) {
		cmd := exec.Command(program, j.name, j.size, fmt.Sprint(span.Milliseconds()))
		return runCommand(cmd, "GOMAXPROCS=1")
	}}
}

func (b *bench) buildLibrary(span time.Duration) (*system, error) {
	program := b.executable("library")
	_, err := run(b.root, "go", "build", "-o", program, "./corpus/benchmarks/library")
	return selfTimed("NEWSPEAK", program, span), err
}

func (b *bench) buildFlint(span time.Duration) (*system, error) {
	// Preprocessing one header tells a machine without FLINT from a program that does not compile.
	if _, err := run(b.work, "cc", "-E", "-include", "flint/flint.h", "-x", "c", "/dev/null"); err != nil {
		return &system{name: "FLINT"}, nil
	}
	program := b.executable("flint")
	_, err := run(b.root, "cc", "-O2", "-o", program, "corpus/benchmarks/measure/peers/library.c", "-lflint", "-lgmp")
	return selfTimed("FLINT", program, span), err
}

func printLibrary(w io.Writer, jobs []job, ours, flint, fricas []sample) {
	var rows [][]string
	for i, j := range jobs {
		rows = append(rows, []string{
			j.name + " " + j.size, ours[i].fineMilliseconds(),
			flint[i].fineMilliseconds(), ours[i].ratio(flint[i]),
			fricas[i].fineMilliseconds(), fricas[i].ratio(ours[i]),
		})
	}
	rows = append(rows, []string{"Geometric mean", "", "", meanRatio(ours, flint), "", meanRatio(fricas, ours)})
	printTable(w, []string{"Library job", "NEWSPEAK, ms", "FLINT, ms", "NEWSPEAK / FLINT", "FriCAS, ms", "FriCAS / NEWSPEAK"}, rows)
}
