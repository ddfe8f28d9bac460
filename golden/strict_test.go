package golden

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// A strictCompiler takes any text as far as Go's type checker, all in this process. Its errors are
// the compiler's own faults: a panic, or Go that does not compile.
type strictCompiler struct {
	prelude    *sema.Module
	goPackages importer
}

type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if p := i[path]; p != nil {
		return p, nil
	}
	return nil, errors.New("generated code has no business with it")
}

func newStrictCompiler(t testing.TB) *strictCompiler {
	c := &strictCompiler{(&loader{t: t}).load("corpus/prelude").checked, importer{}}
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes},
		runtimePath, modulePath+"/corpus/prelude", "testing", "math", "math/bits")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("loading the runtime: %v", err)
	}
	for _, p := range loaded {
		c.goPackages[p.PkgPath] = p.Types
	}
	return c
}

// guard runs a step of the compiler. One that hangs cannot be stopped, and so ends the process.
func guard(text string, step func() error) (fault error) {
	watchdog := time.AfterFunc(2*time.Minute, func() {
		debug.SetTraceback("all")
		panic("the compiler hangs on\n" + text)
	})
	defer watchdog.Stop()
	defer func() {
		if raised := recover(); raised != nil {
			fault = fmt.Errorf("the compiler panics: %v\n%s", raised, debug.Stack())
		}
	}()
	return step()
}

// check checks a module of one file, whose every import means library.
func (c *strictCompiler) check(dir, text string, library *sema.Module) (m *sema.Module, refusal frontend.Diagnostics, fault error) {
	file, refusal := frontend.Parse("main.nsp", []byte(text))
	if len(refusal) > 0 {
		return nil, refusal, nil
	}
	return c.checkFile(dir, file, library)
}

func (c *strictCompiler) checkFile(dir string, file *frontend.File, library *sema.Module) (m *sema.Module, refusal frontend.Diagnostics, fault error) {
	files := []*frontend.File{file}
	config := sema.Config{
		Path: modulePath + "/" + dir, Name: path.Base(dir), Prelude: c.prelude,
		Import: func(sema.Import) *sema.Module { return library },
		GoFunc: func(_, _ string) (*types.Signature, error) { return nil, errors.New("there is no Go here") },
	}
	if sema.HasMain(files) {
		config.Name = "main"
	}
	fault = guard(file.Source.Text, func() error {
		if m, refusal = sema.Check(files, config); len(refusal) > 0 && !strings.Contains(refusal.Error(), "main.nsp:") {
			return fmt.Errorf("the refusal names no place in the source: %v", refusal)
		}
		return nil
	})
	return m, refusal, fault
}

// A goPackage is the generated Go of a module, with its types.
type goPackage struct {
	types *types.Package
	info  *types.Info
	fset  *token.FileSet
	texts map[string][]byte
	files map[string]*ast.File
}

// generate returns a package for each module, or none if the names in one are refused.
func (c *strictCompiler) generate(text string, options gogen.Options, modules ...*sema.Module) (generated []*goPackage, fault error) {
	known := maps.Clone(c.goPackages)
	fault = guard(text, func() error {
		for _, m := range modules {
			texts, err := gogen.Generate(m, options)
			if _, refused := errors.AsType[frontend.Diagnostics](err); refused {
				generated = nil
				return nil
			} else if err != nil {
				return err
			}
			if len(texts) == 0 {
				return errors.New("the module is accepted, but has no Go")
			}
			var p *goPackage
			if m.IsStandalone() {
				p, err = typeCheckStandalone(m.Path, texts)
			} else {
				p, err = typeCheck(m.Path, texts, known)
			}
			if err != nil {
				return fmt.Errorf("the Go does not compile: %w", err)
			}
			known[m.Path], generated = p.types, append(generated, p)
		}
		return nil
	})
	return generated, fault
}

func typeCheck(importPath string, texts map[string][]byte, known types.Importer) (p *goPackage, err error) {
	p = &goPackage{info: &types.Info{Defs: map[*ast.Ident]types.Object{}}, fset: token.NewFileSet(), texts: texts, files: map[string]*ast.File{}}
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if p.files[name], err = parser.ParseFile(p.fset, name, texts[name], parser.SkipObjectResolution); err != nil {
			return nil, err
		}
		files = append(files, p.files[name])
	}
	p.types, err = (&types.Config{Importer: known, GoVersion: "go1.24"}).Check(importPath, p.fset, files, p.info)
	return p, err
}

// compile takes a text through every step, in every build, unless it is refused on the way.
func (c *strictCompiler) compile(text string) (accepted bool, fault error) {
	m, refusal, fault := c.check("golden/mutant", text, nil)
	if fault != nil || len(refusal) > 0 {
		return false, fault
	}
	for _, b := range builds {
		if generated, fault := c.generate(text, b.options, m); fault != nil || generated == nil {
			return false, fault
		}
	}
	return true, nil
}

func FuzzCompile(f *testing.F) {
	c := newStrictCompiler(f)
	// A refusal is no fault, so a compiler that refused everything would pass.
	if accepted, fault := c.compile("(defproc main () (values) (writeln 1))"); !accepted {
		f.Fatalf("a sound program does not get through: %v", fault)
	}
	for _, original := range originals(f) {
		if text := sourceOf(original.Items); len(text) < 400 {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, fault := c.compile(text); fault != nil {
			t.Fatal(fault)
		}
	})
}
