package golden

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/newspeak-go/newspeak/frontend"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random program")
	seedCount = flag.Uint64("seeds", 2, "how many random programs to try")
	keepIn    = flag.String("keep", "", "a folder in which to save the random programs")
)

// maxRaised is how many of one program's errors are raised again, to compare their positions.
const maxRaised = 60

func TestRandomPrograms(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			text := randomProgram(seed)
			keep(t, seed, text)
			programs := buildEachWay(t, text)
			if trials := trialsOf(t, programs[0]); len(failedTrials(trials)) == 0 {
				t.Fatalf("none of the %d trials raises an error", len(trials))
			}
			compareBuilds(t, append(programs, buildAcrossModules(t, text)))
			compareEvaluator(t, programs[0], text)
		})
	}
}

func keep(t *testing.T, seed uint64, text string) {
	if *keepIn == "" {
		t.Logf("for the source, run: go test ./golden -run TestRandomPrograms -seed %d -seeds 1 -keep FOLDER", seed)
	} else if err := os.WriteFile(filepath.Join(*keepIn, fmt.Sprintf("seed%d.nsp", seed)), []byte(text), 0o666); err != nil {
		t.Error(err)
	}
}

// buildEachWay returns a program for each of the builds. One go command makes them all.
func buildEachWay(t *testing.T, text string) (programs []string) {
	l, m := &loader{t: t}, &module{dir: "golden/random"}
	file, errors := frontend.Parse("main.nsp", []byte(text))
	if l.diagnostics = errors; len(errors) == 0 {
		l.check(m, []*frontend.File{file})
	}
	l.modules = append(l.modules, m)

	all := newBatch(t, build{})
	for _, b := range builds {
		generated := l.generate(false, b.options)
		if generated == nil {
			t.Fatalf("the program is refused:\n%v", l.diagnostics)
		}
		if b.options.Optimise && !hasCopies(generated) {
			t.Fatal("the optimiser leaves the whole program alone")
		}
		dir := path.Join(m.dir, b.name)
		for name, text := range generated {
			all.put(t, files{path.Join(dir, path.Base(name)): text})
		}
		all.packages = append(all.packages, modulePath+"/"+dir)
		programs = append(programs, all.program(&loader{root: dir}))
	}
	// Go's own optimiser is not on trial, and would take most of the time.
	if output, err := all.goCommand("build", append([]string{"-gcflags=-N -l", "-o", all.dir}, all.packages...)...).CombinedOutput(); err != nil {
		t.Fatalf("the program does not compile: %v\n%s", err, output)
	}
	return programs
}

func compareBuilds(t *testing.T, programs []string) {
	want := trialsOf(t, programs[0])
	if len(want) == 0 {
		t.Fatal("the program runs no trial")
	}
	for _, program := range programs[1:] {
		name, trials := filepath.Base(program), trialsOf(t, program)
		if len(trials) != len(want) {
			t.Fatalf("the %s build runs %d trials of %d", name, len(trials), len(want))
		}
		for j, got := range trials {
			if got != want[j] {
				trial, _, _ := strings.Cut(got, "\n")
				t.Fatalf("the %s build differs in %s\n%s", name, trial, difference(want[j], got))
			}
		}
		for _, trial := range failedTrials(want) {
			if want, got := errorOf(t, programs[0], trial), errorOf(t, program, trial); got != want {
				t.Fatalf("in %s the %s build ends with\n%s\ninstead of\n%s", trial, name, got, want)
			}
		}
	}
}

// maxEvaluated is maxRaised for the evaluator, which checks the program again for each.
const maxEvaluated = 4

func compareEvaluator(t *testing.T, program, text string) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.nsp"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	want := trialsOf(t, program)
	stdout, stderr, _ := evaluate(t, dir, "")
	got := strings.Split(stdout, "trial ")[1:]
	if len(got) != len(want) {
		t.Fatalf("the evaluator runs %d trials of %d\n%.2000s", len(got), len(want), stderr)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("the evaluator differs\n%s", difference(want[i], got[i]))
		}
	}
	failed := failedTrials(want)
	for i := 0; i < len(failed); i += 1 + len(failed)/maxEvaluated {
		_, stderr, _ := evaluate(t, dir, "", failed[i])
		if want := errorOf(t, program, failed[i]); !strings.HasPrefix(stderr, want+"\n") {
			t.Fatalf("in %s the evaluator ends with\n%s\ninstead of\n%s", failed[i], stderr, want)
		}
	}
}

// trialsOf runs a program, and returns what each trial prints, starting with its name.
func trialsOf(t *testing.T, program string) []string {
	stdout, stderr, err := runProgram(t, program)
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s", filepath.Base(program), err, stderr)
	}
	return strings.Split(stdout, "trial ")[1:]
}

// failedTrials names the first trial in which each driver has each kind of error.
func failedTrials(trials []string) (names []string) {
	seen := map[string]bool{}
	for _, trial := range trials {
		name, _, _ := strings.Cut(trial, "\n")
		driver, _, _ := strings.Cut(name, "/")
		if _, message, failed := strings.Cut(trial, "uncaught: "); failed {
			if key := fmt.Sprintf("%s %.4s", driver, message); !seen[key] && len(names) < maxRaised {
				seen[key], names = true, append(names, name)
			}
		}
	}
	return names
}

// errorOf runs one trial without a handler. Inlining may drop the lines about callers.
func errorOf(t *testing.T, program, trial string) string {
	_, stderr, err := runProgram(t, program, trial)
	if err == nil || stderr == "" {
		t.Fatalf("%s reports no error in %s: %v", filepath.Base(program), trial, err)
	}
	first, _, _ := strings.Cut(stderr, "\n")
	return first
}

func runProgram(t *testing.T, program string, args ...string) (stdout, stderr string, err error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var out, errors strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr = &out, &errors
	err = cmd.Run()
	return out.String(), errors.String(), err
}
