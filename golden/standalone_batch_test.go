package golden

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/corpus"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// This file builds many standalone packages into one program, and compares what each prints with what it should.

var (
	lintAll  = flag.Bool("lint", false, "run vet and staticcheck on all the standalone packages, and not only on a few")
	crossAll = flag.Bool("cross", false, "run all the standalone packages on other machines, and not only a few")
)

const standaloneRoot = "golden/standalone"

// A standaloneBatch is a Go module of standalone packages, with a command that runs the one that it is told to.
type standaloneBatch struct {
	*loader
	t        *testing.T
	dir      string
	packages []standalonePackage
}

type standalonePackage struct {
	name   string
	driver string // Go statements that use it
	want   string // what they print
}

func newStandaloneBatch(t *testing.T) *standaloneBatch {
	b := &standaloneBatch{loader: &loader{t: t}, t: t, dir: t.TempDir()}
	if *keepIn != "" {
		b.dir = filepath.Join(*keepIn, t.Name())
	}
	b.write("go.mod", fmt.Sprintf("module %s/%s\n\ngo 1.24\n", modulePath, standaloneRoot))
	return b
}

func (b *standaloneBatch) write(name, text string) {
	name = filepath.Join(b.dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		b.t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		b.t.Fatal(err)
	}
}

func (l *loader) checkSources(m *module, sources ...source) {
	var parsed []*frontend.File
	for _, s := range sources {
		file, errors := frontend.Parse(s.name, []byte(s.text))
		parsed, l.diagnostics = append(parsed, file), append(l.diagnostics, errors...)
	}
	if len(l.diagnostics) == 0 {
		l.check(m, parsed)
	}
	if len(l.diagnostics) > 0 {
		l.t.Fatalf("%s is refused:\n%.3000v", m.dir, l.diagnostics)
	}
}

// generateStandalone returns the Go of a module, by names within its package.
func (l *loader) generateStandalone(name string, sources ...source) files {
	m := &module{dir: standaloneRoot + "/" + name}
	l.checkSources(m, sources...)
	texts, err := gogen.Generate(m.checked, gogen.Options{Verify: true, HandWritten: handWritten})
	if err != nil {
		l.t.Fatalf("generating %s: %.3000v", name, err)
	}
	generated := files{}
	for name, text := range texts {
		generated[name] = string(text)
	}
	return generated
}

func handWritten(m *sema.Module) map[string][]byte {
	if !strings.HasPrefix(m.Path, modulePath+"/corpus/") {
		return nil
	}
	found := map[string][]byte{}
	names, _ := fs.Glob(corpus.Bundle, path.Base(m.Path)+"/*.go")
	for _, name := range names {
		if !gogen.IsFileName(name) && !strings.HasSuffix(name, "_test.go") {
			found[path.Base(name)], _ = fs.ReadFile(corpus.Bundle, name)
		}
	}
	return found
}

var runsOnTables = regexp.MustCompile(`.*runs on tables.*`)

// fallbacks returns the comment on each function that runs on tables.
func fallbacks(generated files) (comments []string) {
	for _, text := range generated {
		comments = append(comments, runsOnTables.FindAllString(text, -1)...)
	}
	return comments
}

// generateMonomorphic is generateStandalone for a source that should need no tables.
func (l *loader) generateMonomorphic(name, text string) files {
	generated := l.generateStandalone(name, source{"main.nsp", text})
	if found := fallbacks(generated); len(found) > 0 {
		l.t.Errorf("%s falls back on tables:\n%s", name, strings.Join(found, "\n"))
	}
	return generated
}

func (b *standaloneBatch) add(p standalonePackage, generated files) {
	for name, text := range generated {
		b.write(p.name+"/"+name, text)
	}
	b.packages = append(b.packages, p)
}

// evaluated returns what the main of a source prints in the evaluator.
func (b *standaloneBatch) evaluated(name, text string) string {
	dir := "_evaluated/" + name
	b.write(dir+"/main.nsp", text)
	stdout, stderr, _ := evaluate(b.t, filepath.Join(b.dir, dir), "")
	if stderr != "" || stdout == "" {
		b.t.Fatalf("in the evaluator, %s prints %d bytes and reports\n%.2000s", name, len(stdout), stderr)
	}
	return stdout
}

// withTrials completes a source whose procedures trial-0, trial-1 and so on each take an integer. It returns
// the form that exports them, and a package that calls each with 0 to rounds-1 and prints the errors.
func (b *standaloneBatch) withTrials(name, text string, trials, rounds int) (export string, p standalonePackage) {
	var main string
	for i := range trials {
		export += fmt.Sprintf("\n  (trial-%d go: Trial%[1]d errors: true integers: int)", i)
		main += fmt.Sprintf("\n  (repeat (step k 0 1 %d) (writeln \"trial\" %d k) (try (trial-%[2]d k) catch m (writeln \"error:\" m)))", rounds-1, i)
		p.driver += fmt.Sprintf("trial(%d, %d, %s.Trial%[1]d)\n", i, rounds, name)
	}
	p.name, p.want = name, b.evaluated(name, text+"\n(defproc main () (values)"+main+")\n")
	return "\n(export" + export + ")\n", p
}

const standaloneMain = `
func trial(number, rounds int, run func(int) error) {
	for k := range rounds {
		fmt.Println("trial", number, k)
		report(run(k))
	}
}

func report(err error) {
	if err != nil {
		fmt.Println("error:", err)
	}
}
`

func (b *standaloneBatch) writeMain() {
	var imports, cases string
	for _, p := range b.packages {
		imports += fmt.Sprintf("\t%q\n", modulePath+"/"+standaloneRoot+"/"+p.name)
		cases += fmt.Sprintf("case %q:\n%s\n", p.name, p.driver)
	}
	b.write("main.go", fmt.Sprintf("package main\n\nimport (\n\t\"fmt\"\n\t\"os\"\n%s)\n\nfunc main() {\nswitch os.Getenv(\"PACKAGE\") {\n%s}\n}\n%s", imports, cases, standaloneMain))
}

func (b *standaloneBatch) command(arch, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.t.Context(), name, args...)
	cmd.Dir = b.dir
	if arch != "" {
		cmd.Env = append(cmd.Environ(), "GOOS=linux", "GOARCH="+arch, "CGO_ENABLED=0")
	}
	return cmd
}

// checks are those that are too slow to make of every batch.
type checks struct {
	cross bool // runs it on a 32-bit and a big-endian machine
	lint  bool
}

// compare runs every package.
func (b *standaloneBatch) compare(also checks) {
	b.writeMain()
	b.t.Run("native", func(t *testing.T) { b.compareOn(t, "") })
	if also.cross || *crossAll {
		b.t.Run("arm", func(t *testing.T) { b.compareOn(t, "arm") })
		b.t.Run("s390x", func(t *testing.T) { b.compareOn(t, "s390x") })
	}
	if also.lint || *lintAll {
		b.t.Run("lint", b.lint)
	}
}

func (b *standaloneBatch) compareOn(t *testing.T, arch string) {
	program := []string{filepath.Join(b.dir, "program"+arch+".exe")}
	build := b.command(arch, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-gcflags="+modulePath+"/...=-N -l", "-o", program[0], ".")
	if arch != "" {
		emulator, err := exec.LookPath("qemu-" + arch)
		if err != nil {
			t.Skip("there is no emulator; on Debian: apt-get install qemu-user")
		}
		program = []string{emulator, program[0]}
	}
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("the packages do not compile: %v\n%.6000s", err, output)
	}
	for _, p := range b.packages {
		t.Setenv("PACKAGE", p.name)
		got, stderr, err := runProgram(t, program[0], program[1:]...)
		if err != nil {
			t.Errorf("%s: %v\n%.2000s", p.name, err, stderr)
		} else if got != p.want {
			t.Errorf("%s differs in %s", p.name, firstDifference(p.want, got))
		}
	}
}

func firstDifference(want, got string) string {
	wanted, trials := strings.Split(want, "\ntrial "), strings.Split(got, "\ntrial ")
	for i := range min(len(wanted), len(trials)) {
		if wanted[i] != trials[i] {
			name, _, _ := strings.Cut(wanted[i], "\n")
			return fmt.Sprintf("the trial %s\n%.2000s", name, difference(wanted[i], trials[i]))
		}
	}
	return "the number of trials"
}

func (b *standaloneBatch) lint(t *testing.T) {
	staticcheck, err := exec.Command("go", "-C", "..", "tool", "-modfile=lint.mod", "-n", "staticcheck").Output()
	if err != nil {
		t.Fatalf("finding staticcheck: %v", err)
	}
	var packages []string
	for _, p := range b.packages {
		packages = append(packages, "./"+p.name+"/...")
	}
	for _, linter := range [][]string{{"go", "vet", "-trimpath"}, {strings.TrimSpace(string(staticcheck))}} {
		if output, err := b.command("", linter[0], append(linter[1:], packages...)...).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%.6000s", filepath.Base(linter[0]), err, output)
		}
	}
}
