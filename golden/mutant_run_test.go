package golden

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A mutantRunner links many programs into one, since linking each would take most of the time.
// The argument of that one says which to start.
type mutantRunner struct {
	t       *testing.T
	files   files
	mutants []mutant
}

type mutant struct {
	programs  []string // the import path of each build
	varies    bool     // the builds may rightly print different things
	optimised bool     // the optimiser has added to one of them
	fail      func(error)
}

const (
	runnerDir    = "golden/mutants"
	cappedStatus = 3 // as in capsSource
	fewMutants   = 6 // of fewer, it may be chance that none has some property
)

// capsSource ends a program that has had its share of time, memory or stack. Counting naps, not
// seconds, gives a busy machine longer.
const capsSource = `package caps

import ("os"; "runtime/debug"; "runtime/metrics"; "time")

func Chosen(program string) bool { return os.Args[1] == program }

func init() {
	debug.SetMaxStack(16 << 20)
	go func() {
		memory := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
		for range 40 {
			time.Sleep(5 * time.Millisecond)
			if metrics.Read(memory); memory[0].Value.Uint64() > 256<<20 {
				break
			}
		}
		os.Exit(3)
	}()
}
`

func newMutantRunner(t *testing.T) *mutantRunner {
	return &mutantRunner{t: t, files: files{runnerDir + "/caps/caps.go": capsSource}}
}

// wants reports whether there is room for a program. Half is kept for those that are optimised.
func (r *mutantRunner) wants(built [][]*goPackage) bool {
	room := *runCount
	if !isOptimised(built) {
		room /= 2
	}
	return len(r.mutants) < room && built[0][len(built[0])-1].types.Name() == "main"
}

func isOptimised(built [][]*goPackage) bool {
	return slices.ContainsFunc(slices.Concat(built...), func(p *goPackage) bool { return hasCopies(p.texts) })
}

// add takes the packages of each build of a program, of which main is the last.
func (r *mutantRunner) add(text string, built [][]*goPackage, fail func(error)) {
	// The language fixes no order for the effects in parallel work, or in the fields of a null.
	m := mutant{varies: strings.Contains(text, "(parallel") || strings.Contains(text, "(null "), optimised: isOptimised(built), fail: fail}
	for _, packages := range built {
		program := packages[len(packages)-1].types.Path()
		m.programs = append(m.programs, program)
		for _, p := range packages {
			dir := strings.TrimPrefix(p.types.Path(), modulePath+"/")
			for name := range p.files {
				r.files[path.Join(dir, name)] = p.dormant(name)
			}
			extra := fmt.Sprintf("package %s\nimport caps_ %q\nfunc chosen_() bool { return caps_.Chosen(%q) }\n", path.Base(dir), modulePath+"/"+runnerDir+"/caps", program)
			if p.types.Path() == program {
				extra += "func Run_() { if chosen_() { main() } }\n"
			}
			r.files[dir+"/chosen.go"] = extra
		}
	}
	r.mutants = append(r.mutants, m)
}

// dormant rewrites a file so that it initialises nothing unless its program is the chosen one.
func (p *goPackage) dormant(name string) string {
	file, text := p.files[name], p.texts[name]
	offset := func(at token.Pos) int { return p.fset.File(at).Offset(at) }
	var imports, rest strings.Builder
	done := offset(file.Name.End())
	insert := func(at token.Pos, addition string) {
		rest.WriteString(string(text[done:offset(at)]) + addition)
		done = offset(at)
	}
	qualify := func(other *types.Package) string {
		if other == p.types {
			return ""
		}
		alias := fmt.Sprint("import_", imports.Len())
		fmt.Fprintf(&imports, "; import %s %q", alias, other.Path())
		return alias
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Name.Name == "init" && n.Recv == nil {
				insert(n.Body.Lbrace+1, "if !chosen_() { return };")
			}
			return false
		case *ast.ValueSpec:
			for i, value := range n.Values {
				if v, ok := p.info.Defs[n.Names[i]].(*types.Var); ok {
					insert(value.Pos(), "func() (_ "+types.TypeString(v.Type(), qualify)+") { if !chosen_() { return }; return ")
					insert(value.End(), "}()")
				}
			}
			return false
		}
		return true
	})
	return "package " + path.Base(p.types.Path()) + imports.String() + rest.String() + string(text[done:])
}

func (r *mutantRunner) runAll() {
	if len(r.mutants) == 0 {
		return
	}
	var imports, calls strings.Builder
	for _, m := range r.mutants {
		for _, program := range m.programs {
			fmt.Fprintf(&imports, "import %q\n", program)
			fmt.Fprintf(&calls, "%s.Run_()\n", path.Base(program))
		}
	}
	r.files[runnerDir+"/main.go"] = "package main\n" + imports.String() + "func main() {\n" + calls.String() + "}\n"
	b := newBatch(r.t, build{})
	b.put(r.t, r.files)
	executable := b.program(&loader{root: runnerDir})
	command := b.goCommand("build", "-gcflags="+modulePath+"/"+runnerDir+"/...=-N -l", "-o", executable, modulePath+"/"+runnerDir)
	if output, err := command.CombinedOutput(); err != nil {
		r.t.Fatalf("the mutants do not compile: %v\n%s", err, output)
	}
	compared := 0
	for _, m := range r.mutants {
		if printed := m.run(executable); printed != "" && m.optimised {
			compared++
		}
	}
	r.t.Logf("%d of %d mutants are optimised, finish within the caps and print something", compared, len(r.mutants))
	if compared == 0 && len(r.mutants) >= fewMutants {
		r.t.Error("no mutant puts the optimiser to the test")
	}
}

// Running out of stack or memory is the program's own doing.
var exhausted = regexp.MustCompile(`stack overflow|out of memory|cannot allocate memory`)

// run returns what the builds print, which must be the same, or "" unless all come to a proper end.
func (m mutant) run(executable string) string {
	var first string
	for i, program := range m.programs {
		var stdout, stderr strings.Builder
		command := exec.Command(executable, program)
		command.Stdout, command.Stderr = &stdout, &stderr
		err := command.Run()
		switch status := command.ProcessState.ExitCode(); {
		case status == cappedStatus || exhausted.MatchString(stderr.String()):
			return ""
		case status != min(stderr.Len(), 1) || strings.Contains(stderr.String(), "Go code panicked"):
			m.fail(fmt.Errorf("the %s build faults: %v\n%.2000s", builds[i].name, err, &stderr))
			return ""
		case i == 0:
			first = stdout.String()
		case stdout.String() != first && !m.varies:
			m.fail(fmt.Errorf("the %s build differs\n%.2000s", builds[i].name, difference(first, stdout.String())))
		}
	}
	return first
}
