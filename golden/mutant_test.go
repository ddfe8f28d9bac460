package golden

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

var (
	walkCount = flag.Uint64("walks", 60, "how many programs to mutate")
	runCount  = flag.Int("runs", 8, "how many of the mutated programs to build and run")
)

const (
	stepsInWalk     = 60
	maxMutantLength = 8000
)

// A walk mutates one program again and again, and keeps each change that the checker accepts.
// The compiler must survive every step, and what it accepts must compile and run without a fault.
func TestMutants(t *testing.T) {
	t.Parallel()
	c, programs, runner := newStrictCompiler(t), originals(t), newMutantRunner(t)
	accepted := 0
	for seed := *firstSeed; seed < *firstSeed+*walkCount; seed++ {
		w := walk{t, c, seed}
		forms := w.mutate(mutator{rand.New(rand.NewPCG(seed, 0)), programs})
		if forms != nil {
			accepted++
			w.build(forms, runner)
		}
	}
	t.Logf("%d of %d walks end in an accepted program, of which %d are run", accepted, *walkCount, len(runner.mutants))
	if *walkCount >= 20 && uint64(accepted) < *walkCount/3 {
		t.Error("too few mutants are accepted to put the generator to the test")
	}
	if *walkCount >= 20 && len(runner.mutants) < min(*runCount, fewMutants) {
		t.Error("too few mutants become programs to run")
	}
	runner.runAll()
}

var lispBlock = regexp.MustCompile("(?ms)^```lisp( continued| module [^\n]*)?\n(.*?)^```\n")

// originals returns the cases, the examples and the programs in the manual, each as a list of forms.
func originals(t testing.TB) (programs []*frontend.Node) {
	var texts []string
	for _, pattern := range []string{"*/*/*.nsp", "*/*/*/*.nsp", "../corpus/examples/*/*.nsp", "../docs/*.md", "../docs/*/*.md"} {
		names, _ := filepath.Glob(pattern)
		for _, name := range names {
			text, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			if filepath.Ext(name) == ".nsp" {
				texts = append(texts, string(text))
			}
			for _, block := range lispBlock.FindAllStringSubmatch(string(text), -1) {
				if block[1] == " continued" {
					earlier, _, _ := strings.Cut(texts[len(texts)-1], "(defproc main ")
					block[2] = earlier + block[2]
				}
				texts = append(texts, block[2])
			}
		}
	}
	for _, text := range texts {
		file, _ := frontend.Parse("main.nsp", []byte(text))
		if len(file.Forms) > 0 && len(sema.Imports([]*frontend.File{file})) == 0 && !strings.Contains(text, "(defgo ") {
			programs = append(programs, &frontend.Node{Items: file.Forms})
		}
	}
	return programs
}

type walk struct {
	t        *testing.T
	compiler *strictCompiler
	seed     uint64
}

func (w walk) fail(text string, fault error) {
	w.t.Errorf("with -seed %d -walks 1: %v\nin the program\n%s", w.seed, fault, text)
}

// mutate returns the last program that is accepted, unless none is that differs from the first. Of
// five seeds in a row, one only changes names and two only wrap expressions, which the checker far
// more often lets through.
func (w walk) mutate(m mutator) (accepted []*frontend.Node) {
	program, focus := w.start(m)
	original := sourceOf(program.Items)
	if focus < 0 {
		accepted, focus = program.Items, m.IntN(len(program.Items))
	}
	for range stepsInWalk {
		var mutant *frontend.Node
		if w.seed%5 == 0 && accepted != nil {
			mutant = m.misname(program)
		} else {
			mutant = m.mutate(program, focus, w.seed%5 > 2)
		}
		if _, ok := w.check(mutant); ok {
			program, accepted = mutant, mutant.Items
		}
	}
	if sourceOf(accepted) == original {
		return nil
	}
	return accepted
}

// start picks a program. If it has faulty forms, just one is kept, at the index given: a small
// change to what is rightly refused is the likeliest thing to be wrongly accepted.
func (w walk) start(m mutator) (program *frontend.Node, faulty int) {
	program = clone(oneOf(m, m.originals))
	refusal, ok := w.check(program)
	if ok {
		return program, -1
	}
	var sound, refused []*frontend.Node
	for _, form := range fileOf(program.Items).Forms {
		if slices.ContainsFunc(refusal, func(d *frontend.Diagnostic) bool {
			return form.Span.Start <= d.Span.Origin().Start && d.Span.Origin().Start < form.Span.End
		}) {
			refused = append(refused, form)
		} else {
			sound = append(sound, form)
		}
	}
	if len(refused) > 0 {
		program.Items = append(sound, oneOf(m, refused))
	}
	return program, len(program.Items) - 1
}

func (w walk) check(program *frontend.Node) (refusal frontend.Diagnostics, accepted bool) {
	file := fileOf(program.Items)
	if file == nil || len(file.Source.Text) > maxMutantLength {
		return nil, false
	}
	if *keepIn != "" { // since a stack overflow leaves no chance to print it
		keep(w.t, w.seed, file.Source.Text)
	}
	_, refusal, fault := w.compiler.checkFile("golden/mutant", file, nil)
	if fault != nil {
		w.fail(file.Source.Text, fault)
	}
	return refusal, fault == nil && len(refusal) == 0
}

// build generates the program in each way. For odd seeds, its first forms are a library if they can be.
func (w walk) build(forms []*frontend.Node, runner *mutantRunner) {
	var text string
	var built [][]*goPackage
	for _, b := range builds {
		dir := fmt.Sprintf("%s/%s%d", runnerDir, b.name, w.seed)
		var modules []*sema.Module
		if w.seed%2 == 1 {
			for cut := 1 + int(w.seed/2)%len(forms); cut <= len(forms) && modules == nil; cut++ {
				text, modules = w.checkAll(dir, split(carryingOn(forms), cut, dir+"/library")...)
			}
		}
		if modules == nil {
			text, modules = w.checkAll(dir, sourceOf(carryingOn(forms)))
		}
		if modules == nil {
			text, modules = w.checkAll(dir, sourceOf(forms))
		}
		if modules == nil {
			w.fail(text, errors.New("the tree is accepted, but not its text"))
		}
		generated, fault := w.compiler.generate(text, b.options, modules...)
		if fault != nil {
			w.fail(text, fmt.Errorf("in the %s build %w", b.name, fault))
		}
		if fault != nil || generated == nil {
			return
		}
		built = append(built, generated)
	}
	if runner.wants(built) {
		runner.add(text, built, func(fault error) { w.fail(text, fault) })
	}
}

// checkAll checks a program, after its library if it has one. It returns no modules if either is refused.
func (w walk) checkAll(dir string, texts ...string) (whole string, modules []*sema.Module) {
	whole = strings.Join(texts, "; and in the module that imports that\n")
	var library *sema.Module
	for i, suffix := range []string{"/library", ""}[2-len(texts):] {
		m, refusal, fault := w.compiler.check(dir+suffix, texts[i], library)
		if fault != nil {
			w.fail(whole, fault)
		}
		if fault != nil || len(refusal) > 0 {
			return whole, nil
		}
		library, modules = m, append(modules, m)
	}
	return whole, modules
}

func isMain(form *frontend.Node) bool {
	return form.Head() == "defproc" && len(form.Items) > 4 && form.Items[1].Is("main")
}

// split returns the text of a library of the forms before the cut, and of a module with main and the rest.
func split(forms []*frontend.Node, cut int, libraryDir string) []string {
	var library, rest []*frontend.Node
	heading := fmt.Sprintf("(import %q)\n", modulePath+"/"+libraryDir)
	for i, form := range forms {
		if i >= cut || isMain(form) {
			rest = append(rest, form)
			continue
		}
		if library = append(library, form); form.Head() == "deftype" && !strings.Contains(form.String(), " private: ") {
			heading += "(inspect <" + form.Items[1].Text + ">)\n"
		}
	}
	return []string{sourceOf(library), heading + sourceOf(rest)}
}

var catchAll = mustRead(`(try X catch problem (writeln problem))`)[0]

// carryingOn makes main go on after an error in what it prints, so that more of a mutant is run.
func carryingOn(forms []*frontend.Node) []*frontend.Node {
	forms = slices.Clone(forms)
	if i := slices.IndexFunc(forms, isMain); i >= 0 {
		forms[i] = clone(forms[i])
		for _, s := range sitesIn(forms[i]) {
			if s.node().Head() == "writeln" {
				guarded := clone(catchAll)
				guarded.Items[1] = s.node()
				s.parent.Items[s.index] = guarded
			}
		}
	}
	return forms
}
