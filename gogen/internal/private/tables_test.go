package private

import (
	"bytes"
	"fmt"
	"go/format"
	"maps"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/newspeak-go/newspeak/internal/eval"
	"github.com/newspeak-go/newspeak/rt"
	"github.com/newspeak-go/newspeak/sema"
)

// A tableCase is an archive of sources. Each line of its comment gives a root's expression, or some
// text that the private packages must have or lack. Any Go file in it joins the standalone package.
type tableCase struct {
	path  string
	tree  map[string][]byte
	lines map[string][]string // by their first word
}

func readCase(t *testing.T, file string) tableCase {
	archive, err := txtar.ParseFile(file)
	if err != nil {
		t.Fatal(err)
	}
	c := tableCase{"example.com/" + strings.TrimSuffix(filepath.Base(file), ".txtar"), map[string][]byte{}, map[string][]string{}}
	for _, f := range archive.Files {
		c.tree[f.Name] = f.Data
	}
	for line := range strings.Lines(string(archive.Comment)) {
		word, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		c.lines[word] = append(c.lines[word], rest)
	}
	return c
}

// generate returns the files of a package whose Run prints the values of each root.
func (c tableCase) generate(t *testing.T) (own, private map[string][]byte, err error) {
	l := abridgedLibrary()
	config := Config{Module: l.module(t, c.path, c.tree), Header: "Header.", HandWritten: l.handWritten}
	run := fmt.Sprintf("package p\n\nimport (\n\t\"fmt\"\n\n\t%q\n)\n\nfunc Run() {\n", c.path+"/"+TablesDir)
	for i, text := range c.lines["root"] {
		config.Roots = append(config.Roots, Root{fmt.Sprint("Root", i), expression(t, config.Module, text)})
		run += fmt.Sprintf("\tfmt.Println(tables.Root%d())\n", i)
	}
	own = maps.Clone(c.tree)
	own["run.go"] = []byte(run + "}\n")
	private, err = Files(config, own)
	return own, private, err
}

func (c tableCase) evaluate(t *testing.T) (printed string) {
	l := wholeLibrary()
	m := l.module(t, c.path, c.tree)
	world := eval.New(func(*sema.Module) eval.Symbols { return nil }, nil)
	world.GoFunctions = eval.Symbols{
		"strings.ToUpper":   strings.ToUpper,
		".bigMulLimbs":      multiplyLimbs,
		".bigProbablyPrime": func(n *big.Int) bool { return n.ProbablyPrime(4) },
		".bigPowerMod":      func(x, exponent, modulus *big.Int) *big.Int { return new(big.Int).Exp(x, exponent, modulus) },
	}
	world.Load(l.prelude)
	world.Load(m)
	for _, text := range c.lines["root"] {
		printed += fmt.Sprintln(world.Run(expression(t, m, text)))
	}
	return printed
}

// multiplyLimbs stands in for the library's own Go, which is not exported.
func multiplyLimbs(u, v *rt.Vector) *rt.Vector {
	number := func(limbs *rt.Vector) (n rt.Int) {
		for i := range limbs.Len() {
			n = n.Add(rt.IntFromUint64(limbs.At(i).Word()).Shift(rt.FromGoInt(64 * i)))
		}
		return n
	}
	product := number(u).Mul(number(v))
	var limbs []rt.Value
	for i := range u.Len() + v.Len() {
		limbs = append(limbs, rt.WordValue(rt.IntToWord(product.Shift(rt.FromGoInt(-64*i)))))
	}
	return rt.NewVector(rt.WordType, limbs...)
}

func TestTablesAgreeWithTheEvaluator(t *testing.T) {
	dir := t.TempDir()
	write := func(name string, text []byte) {
		name = filepath.Join(dir, name)
		os.MkdirAll(filepath.Dir(name), 0o777)
		if err := os.WriteFile(name, text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var imports, calls, want string
	cases, _ := filepath.Glob("testdata/*.txtar")
	for i, file := range cases {
		c := readCase(t, file)
		own, private, err := c.generate(t)
		if err != nil {
			t.Fatal(file, err)
		}
		c.checkText(t, private)
		maps.Copy(own, private)
		for name, text := range own {
			write(filepath.Join(filepath.Base(c.path), name), text)
		}
		imports, calls, want = imports+fmt.Sprintf("import p%d %q\n", i, c.path), calls+fmt.Sprintf("p%d.Run()\n", i), want+c.evaluate(t)
	}
	// Pruning could hide a name that both rt and rtextra declare.
	whole, err := runtimeFiles()
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range whole {
		write(filepath.Join("rt", name), text)
	}
	imports += "import _ \"example.com/rt\"\n"
	write("go.mod", []byte("module example.com\n\ngo 1.24\n"))
	write("main.go", []byte("package main\n"+imports+"func main() {\n"+calls+"}\n"))
	run := exec.Command("go", "run", "-trimpath", "-gcflags=example.com/...=-N -l", ".")
	run.Dir, run.Env = dir, append(os.Environ(), "GOWORK=off")
	got, err := run.CombinedOutput()
	if err != nil || string(got) != want || len(cases) == 0 {
		t.Errorf("%v\ngot:\n%s\nwant:\n%s", err, got, want)
	}
}

func (c tableCase) checkText(t *testing.T, private map[string][]byte) {
	var all []byte
	runtimeLines := 0
	for name, text := range private {
		all = append(all, text...)
		if strings.HasPrefix(name, RuntimeDir) {
			runtimeLines += bytes.Count(text, []byte("\n"))
		}
		if tidy, _ := format.Source(text); !bytes.Equal(tidy, text) {
			t.Errorf("%s: %s is not formatted", c.path, name)
		}
	}
	t.Logf("%s: %d lines of tables, %d of runtime", c.path, bytes.Count(all, []byte("\n"))-runtimeLines, runtimeLines)
	for word, wanted := range map[string]bool{"has": true, "lacks": false} {
		for _, text := range c.lines[word] {
			if bytes.Contains(all, []byte(text)) != wanted {
				t.Errorf("%s: it is false that it %s %q", c.path, word, text)
			}
		}
	}
}

func TestTablesAreTheSameEveryTime(t *testing.T) {
	c := readCase(t, "testdata/loop.txtar")
	_, first, _ := c.generate(t)
	_, second, _ := c.generate(t)
	if len(first) == 0 || !maps.EqualFunc(first, second, bytes.Equal) {
		t.Error("two runs differ")
	}
}

func TestGoThatTablesCannotCall(t *testing.T) {
	for defgo, want := range map[string]string{
		`(defgo f ((s <string>)) <string> "ToUpper")`:                                                                      "main.nsp:1:8: error: the standalone package p cannot call f: its Go is in the package of a NEWSPEAK module",
		`(defgo f ((s <string>)) <string> "example.com/q/internal/r.ToUpper")`:                                             "is internal to another tree",
		`(defgo g ((n <integer>)) <integer> "example.com/q.Twice") (defproc f ((s <string>)) <integer> (g 1))`:             "a type of the shared runtime",
		`(defgo f ((s <string>)) <string> "example.com/p/internal/r.ToUpper") (defgo g ((s <string>)) <string> "ToUpper")`: "<nil>",
	} {
		c := tableCase{"example.com/p", map[string][]byte{"main.nsp": []byte(defgo)}, map[string][]string{"root": {`(f "a")`}}}
		if _, _, err := c.generate(t); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", defgo, err, want)
		}
	}
}

// A bundled module is read without its bodies, so the checker cannot mark the constants that its tables
// use. Go's own order of initialisation will do, as long as computing a constant runs no table's code.
func TestLibraryConstantsNeedNoTables(t *testing.T) {
	l, seen := wholeLibrary(), map[*sema.Proc]bool{}
	for _, g := range slices.Concat(l.prelude.Contents().Globals, l.algebra.Contents().Globals) {
		var visit func(x sema.Expr) bool
		visit = func(x sema.Expr) bool {
			needsTable := len(x.Info().Types) > 0 && x.Info().Types[0].Table() != nil
			switch x := x.(type) {
			case *sema.Apply, *sema.Dist:
				needsTable = true
			case *sema.Call:
				if !seen[x.Proc] {
					seen[x.Proc] = true
					sema.Inspect(x.Proc.Function.Body, visit)
				}
			}
			if needsTable {
				t.Errorf("computing %s may run a table's code, at %v", g.Name, x.Info().Span)
			}
			return true
		}
		sema.Inspect(g.Value.Body, visit)
	}
}
