package main

import (
	"fmt"
	"io"
	"path/filepath"
)

// measureCompiler times gen on two generated programs, Go's compiler on the Go of the smaller, run
// on a small program that it has seen before, gen on awkward shapes, and the start of calc.
func (b *bench) measureCompiler(w io.Writer) error {
	small, medium, large := filepath.Join(b.work, "small"), filepath.Join(b.work, "medium"), filepath.Join(b.work, "large")
	for dir, lines := range map[string]int{small: 1, medium: 10_000, large: 100_000} {
		if err := writeProgram(dir, lines); err != nil {
			return err
		}
	}
	type step struct {
		name, dir string
		command   []string
		best      sample
	}
	genMedium := &step{name: "`newspeak gen`, 10,000 lines", dir: medium, command: []string{b.newspeak, "gen"}}
	build := &step{name: "`go build` of its output", dir: medium, command: []string{"go", "build", "-o", b.executable("synthetic")}}
	genLarge := &step{name: "`newspeak gen`, 100,000 lines", dir: large, command: []string{b.newspeak, "gen"}}
	rerun := &step{name: "`newspeak run` again, small program", dir: small, command: []string{b.newspeak, "run"}}

	// These fill Go's cache with the runtime, and with the small program.
	for _, s := range []*step{genMedium, build, rerun} {
		if _, err := run(s.dir, s.command[0], s.command[1:]...); err != nil {
			return err
		}
	}
	steps := []*step{genMedium, build, genLarge, rerun}
	for i, s := range shapes {
		dir := filepath.Join(b.work, fmt.Sprint("shape", i))
		if err := s.write(dir, s.size); err != nil {
			return err
		}
		steps = append(steps, &step{name: "`newspeak gen`, " + fmt.Sprintf(s.name, s.size), dir: dir, command: []string{b.newspeak, "gen"}})
	}
	steps = append(steps, &step{name: "`newspeak calc`, first answer", command: []string{b.newspeak, "calc", "factor(x^6 - 1)"}})
	for range b.runs {
		if err := writeFreshMain(medium); err != nil {
			return err
		}
		for _, s := range steps {
			took, err := run(s.dir, s.command[0], s.command[1:]...)
			if err != nil {
				return err
			}
			s.best.keepBest(took)
		}
	}
	var rows [][]string
	for _, s := range steps {
		rows = append(rows, []string{s.name, s.best.milliseconds(), s.best.ratio(genMedium.best), s.best.megabytes()})
	}
	printTable(w, []string{"Compiling", "ms", "ratio to the first", "Peak memory, MB"}, rows)
	return nil
}
