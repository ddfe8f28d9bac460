package main

import (
	"errors"
	"fmt"
	"io"
	"os/exec"
)

// A kernel is one job, and the answer that every program must give to it.
type kernel struct {
	name, size, modulus string
	checksum            string
}

// kernels starts with the ringKernels.
var kernels = []kernel{
	{"euclid", "2000", "2", "19469328"},
	{"listmul-z", "1000", "2", "15976009"},
	{"listmul-zp", "1000", "1000003", "833838"},
	{"tower", "15", "2", "931322574645996093750"},
	{"matmul-zp", "300", "2147483647", "1654526345"},
	{"tree", "200000", "1000003", "100066244605"},
	{"gauss-q", "70", "1000003", "14772"},
	{"split-z", "200000", "1000003", "660423"},
}

// ringKernels is how many of the kernels are also written for FriCAS.
const ringKernels = 5

// errNoKernel is a contestant's answer to a job that it has no program for.
var errNoKernel = errors.New("no such kernel")

// A contestant is one implementation of the kernels.
type contestant struct {
	name string
	run  func(kernel) (sample, error)
	best []sample // by kernel
}

func (b *bench) measureKernels(w io.Writer, jobs []kernel, withFricas bool) error {
	field, err := b.contestants(withFricas)
	if err != nil {
		return err
	}
	for _, c := range field {
		c.best = make([]sample, len(jobs))
	}
	for range b.runs {
		for i, k := range jobs {
			for _, c := range field {
				switch s, err := c.run(k); {
				case errors.Is(err, errNoKernel):
				case err != nil:
					return err
				case s.output != k.checksum:
					return fmt.Errorf("%s gives %s for %s, not %s", c.name, s.output, k.name, k.checksum)
				default:
					c.best[i].keepBest(s)
				}
			}
		}
	}
	printTimes(w, jobs, field)
	printPeaks(w, jobs, field)
	return nil
}

// contestants builds the programs. The first is the hand-written one.
func (b *bench) contestants(withFricas bool) ([]*contestant, error) {
	type recipe struct {
		name  string
		build []string
		path  string
	}
	recipes := []recipe{
		{"Hand Go", []string{"go", "build"}, "./corpus/benchmarks/byhand"},
		{"NEWSPEAK", []string{b.newspeak, "build"}, "./corpus/benchmarks"},
		{"`--no-opt`", []string{b.newspeak, "build", "--no-opt"}, "./corpus/benchmarks"},
	}
	var field []*contestant
	for i, r := range recipes {
		program := b.executable(fmt.Sprint("kernels", i))
		if _, err := run(b.root, r.build[0], append(r.build[1:], "-o", program, r.path)...); err != nil {
			return nil, err
		}
		field = append(field, &contestant{name: r.name, run: func(k kernel) (sample, error) {
			return run("", program, k.name, k.size, k.modulus)
		}})
	}
	if _, err := exec.LookPath("fricas"); err == nil && withFricas {
		if err := b.compileSpad("peers/kernels.spad", "BenchKernels"); err != nil {
			return nil, err
		}
		field = append(field, &contestant{name: "FriCAS", run: b.runSpad})
	}
	return field, nil
}

func printTimes(w io.Writer, jobs []kernel, field []*contestant) {
	base, others := field[0], field[1:]
	header := []string{"Kernel", base.name + ", ms"}
	for _, c := range others {
		header = append(header, c.name+", ms", "ratio")
	}
	var rows [][]string
	for i, k := range jobs {
		row := []string{k.name + " " + k.size + " " + k.modulus, base.best[i].milliseconds()}
		for _, c := range others {
			row = append(row, c.best[i].milliseconds(), c.best[i].ratio(base.best[i]))
		}
		rows = append(rows, row)
	}
	for _, count := range []int{ringKernels, len(jobs)} {
		row := []string{fmt.Sprintf("Geometric mean of the first %d", count), ""}
		if count == len(jobs) {
			row[0] = "Geometric mean of all"
		}
		for _, c := range others {
			row = append(row, "", meanRatio(c.best[:count], base.best))
		}
		rows = append(rows, row)
	}
	printTable(w, header, rows)
}

func printPeaks(w io.Writer, jobs []kernel, field []*contestant) {
	header := []string{"Peak memory, MB"}
	for _, c := range field {
		header = append(header, c.name)
	}
	var rows [][]string
	for i, k := range jobs {
		row := []string{k.name}
		for _, c := range field {
			row = append(row, c.best[i].megabytes())
		}
		rows = append(rows, row)
	}
	printTable(w, header, rows)
}
