package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
)

// twinOf returns the best run of the hand-written Go for an entry in any spelling.
func (c *contestant) twinOf(e entry) sample { return c.best[entry{e.kernel, first}] }

func printTimes(w io.Writer, entries []entry, byhand *contestant, others []*contestant) {
	header := []string{"Kernel", byhand.name + ", ms"}
	for _, c := range others {
		header = append(header, c.name+", ms", "ratio")
	}
	var rows [][]string
	for _, e := range entries {
		row := []string{e.label() + " " + e.size + " " + e.modulus, byhand.twinOf(e).milliseconds()}
		for _, c := range others {
			row = append(row, c.best[e].milliseconds(), c.best[e].ratio(byhand.twinOf(e)))
		}
		rows = append(rows, row)
	}
	printTable(w, header, rows)
}

// printSummary shows the worst kernel of each group beside the mean, which could hide it.
func printSummary(w io.Writer, entries []entry, byhand *contestant, others []*contestant) {
	header := []string{"Ratio to " + byhand.name, "Kernels"}
	for _, c := range others {
		header = append(header, c.name+", geometric mean", "worst")
	}
	var rows [][]string
	for _, g := range groups() {
		members := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return !g.has(e) })
		if len(members) == 0 {
			continue
		}
		row := []string{g.name, fmt.Sprint(len(members))}
		for _, c := range others {
			mean, worst := c.summary(members, byhand)
			row = append(row, mean, worst)
		}
		rows = append(rows, row)
	}
	printTable(w, header, rows)
}

// summary is empty unless the contestant has run all the entries.
func (c *contestant) summary(entries []entry, byhand *contestant) (mean, worst string) {
	var samples, twins []sample
	for _, e := range entries {
		samples, twins = append(samples, c.best[e]), append(twins, byhand.twinOf(e))
	}
	mean = meanRatio(samples, twins)
	if mean == "" {
		return "", ""
	}
	ratio := func(e entry) float64 { return float64(c.best[e].wall) / float64(byhand.twinOf(e).wall) }
	slowest := slices.MaxFunc(entries, func(a, b entry) int { return cmp.Compare(ratio(a), ratio(b)) })
	return mean, fmt.Sprintf("%.2f (%s)", ratio(slowest), slowest.label())
}

// printPeaks takes the hand-written contestant first.
func printPeaks(w io.Writer, entries []entry, field []*contestant) {
	header := []string{"Peak memory, MB"}
	for _, c := range field {
		header = append(header, c.name)
	}
	var rows [][]string
	for _, e := range entries {
		row := []string{e.label(), field[0].twinOf(e).megabytes()}
		for _, c := range field[1:] {
			row = append(row, c.best[e].megabytes())
		}
		rows = append(rows, row)
	}
	printTable(w, header, rows)
}
