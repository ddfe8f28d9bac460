package main

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// A sample is what one run of a program cost and printed. The zero sample stands for no run.
type sample struct {
	wall   time.Duration
	peak   int64 // resident bytes, or 0 if not known
	output string
}

// keepBest replaces s by other if that was faster.
func (s *sample) keepBest(other sample) {
	if s.wall == 0 || other.wall < s.wall {
		*s = other
	}
}

// run runs a command in dir.
func run(dir, name string, args ...string) (sample, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	return runCommand(cmd)
}

// runCommand gives every Go program the collector's default settings, whatever the caller's are.
// The environment also gets any other settings.
func runCommand(cmd *exec.Cmd, settings ...string) (sample, error) {
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.Env = slices.Concat(os.Environ(), []string{"GOGC=100", "GOMEMLIMIT=off"}, settings)
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return sample{}, fmt.Errorf("%v: %w\n%s%s", cmd, err, &stdout, &stderr)
	}
	return sample{time.Since(start), peakMemory(cmd.ProcessState), strings.TrimSpace(stdout.String())}, nil
}
