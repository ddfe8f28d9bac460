package main

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// printTable prints Markdown, with the first column to the left and the others to the right.
func printTable(w io.Writer, header []string, rows [][]string) {
	fmt.Fprintf(w, "\n| %s |\n|---|%s\n", strings.Join(header, " | "), strings.Repeat("--:|", len(header)-1))
	for _, row := range rows {
		fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | "))
	}
}

func (s sample) milliseconds() string {
	if s.wall == 0 {
		return ""
	}
	return fmt.Sprint(s.wall.Milliseconds())
}

func (s sample) fineMilliseconds() string {
	if s.wall == 0 {
		return ""
	}
	return fmt.Sprintf("%.1f", s.wall.Seconds()*1000)
}

func (s sample) megabytes() string {
	if s.peak == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", float64(s.peak)/(1<<20))
}

// meanRatio shows the geometric mean of each sample's time over that of the base in the same
// place. It is empty unless all of them were run.
func meanRatio(samples, bases []sample) string {
	logs := 0.0
	for i, s := range samples {
		if s.wall == 0 || bases[i].wall == 0 {
			return ""
		}
		logs += math.Log(float64(s.wall) / float64(bases[i].wall))
	}
	return fmt.Sprintf("%.2f", math.Exp(logs/float64(len(samples))))
}

func (s sample) ratio(base sample) string { return meanRatio([]sample{s}, []sample{base}) }
