package main

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
)

// errNoKernel is a contestant's answer to an entry that it has no program for.
var errNoKernel = errors.New("no such kernel")

// A contestant is one implementation of the kernels.
type contestant struct {
	name string
	run  func(entry) (sample, error)
	best map[entry]sample
}

// rivals says who is timed besides hand-written Go and optimised NEWSPEAK.
type rivals struct{ plain, fricas bool }

func (b *bench) measureKernels(w io.Writer, entries []entry, with rivals) error {
	field, err := b.contestants(entries, with)
	if err != nil {
		return err
	}
	for _, c := range field {
		c.best = map[entry]sample{}
	}
	for range b.runs {
		for i, e := range entries {
			// All the spellings of a kernel are compared with one run of its twin.
			if i == 0 || entries[i-1].kernel != e.kernel {
				if err := field[0].time(entry{e.kernel, first}); err != nil {
					return err
				}
			}
			for _, c := range field[1:] {
				if err := c.time(e); err != nil {
					return err
				}
			}
		}
	}
	printTimes(w, entries, field[0], field[1:])
	printSummary(w, entries, field[0], field[1:])
	printPeaks(w, entries, field)
	return nil
}

// time runs an entry once, if the contestant has it, and checks the answer.
func (c *contestant) time(e entry) error {
	s, err := c.run(e)
	switch {
	case errors.Is(err, errNoKernel):
		return nil
	case err != nil:
		return err
	case s.output != e.checksum:
		return fmt.Errorf("%s gives %s for %s, not %s", c.name, s.output, e.label(), e.checksum)
	}
	best := c.best[e]
	best.keepBest(s)
	c.best[e] = best
	return nil
}

// programs holds an executable for each spelling that has been built.
type programs map[spelling]string

func (p programs) run(e entry) (sample, error) {
	if p[e.spelling] == "" {
		return sample{}, errNoKernel
	}
	return run("", p[e.spelling], e.name, e.size, e.modulus)
}

// contestants builds the programs that the entries need. The first is the hand-written one.
func (b *bench) contestants(entries []entry, with rivals) ([]*contestant, error) {
	byhand, optimised := programs{first: b.executable("byhand")}, programs{}
	if _, err := run(b.root, "go", "build", "-o", byhand[first], "./corpus/benchmarks/byhand"); err != nil {
		return nil, err
	}
	for _, e := range entries {
		if optimised[e.spelling] != "" {
			continue
		}
		optimised[e.spelling] = b.executable("kernels" + string(e.spelling))
		if _, err := run(b.root, b.newspeak, "build", "-o", optimised[e.spelling], e.spelling.dir()); err != nil {
			return nil, err
		}
	}
	field := []*contestant{{name: "Hand Go", run: byhand.run}, {name: "NEWSPEAK", run: optimised.run}}
	// The other spellings are there to try the optimiser, so the rivals leave them out.
	if optimised[first] == "" {
		return field, nil
	}
	if with.plain {
		plain := programs{first: b.executable("plain")}
		if _, err := run(b.root, b.newspeak, "build", "--no-opt", "-o", plain[first], first.dir()); err != nil {
			return nil, err
		}
		field = append(field, &contestant{name: "`--no-opt`", run: plain.run})
	}
	if _, err := exec.LookPath("fricas"); err == nil && with.fricas {
		if err := b.compileSpad("peers/kernels.spad", "BenchKernels"); err != nil {
			return nil, err
		}
		field = append(field, &contestant{name: "FriCAS", run: b.runSpad})
	}
	return field, nil
}
