package golden

import (
	"bytes"
	"fmt"
	"go/ast"
	goimporter "go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

// typedGo is the optimised Go of a case, parsed and type-checked. Line directives tie each function
// to its procedure, so nothing here depends on the names or comments that the generator chooses.
type typedGo struct {
	fset      *token.FileSet
	info      *types.Info
	packages  map[string]*types.Package // of the case, by import path
	files     []*ast.File
	procs     map[string]string // the name of the procedure that is defined at each "file:line"
	functions []*function
	byObject  map[types.Object]*function
}

// A function is one that typedGo declares.
type function struct {
	*ast.FuncDecl
	proc string // the procedure that it translates, if any
	fast bool   // the optimiser added it
}

func (f *function) isSpecialisation() bool { return f.fast && f.proc != "" }

// optimisedGo generates the case's own modules with the optimiser.
func (l *loader) optimisedGo() *typedGo {
	options := runOptions(optimisedOptions)
	options.Lines = gogen.StatementLines
	generated := l.generate(false, options)
	g := &typedGo{
		fset: token.NewFileSet(),
		info: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
			Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		},
		packages: map[string]*types.Package{}, procs: map[string]string{}, byObject: map[types.Object]*function{},
	}
	for _, m := range l.modules {
		g.addProcedures(m.checked)
		if m.isBundled() {
			continue
		}
		if err := g.addPackage(m, generated); err != nil {
			l.t.Fatalf("the optimised Go of %s: %v", m.dir, err)
		}
	}
	return g
}

func (g *typedGo) addProcedures(m *sema.Module) {
	for _, p := range m.Contents().Procs {
		if span := p.Span.Origin(); p.Role == sema.Written && span.Source != nil {
			line, _ := span.Position()
			g.procs[fmt.Sprint(span.Source.Name, ":", line)] = p.Name
		}
	}
}

func (g *typedGo) addPackage(m *module, generated files) error {
	texts, err := goFilesOf(m, generated)
	if err != nil {
		return err
	}
	var parsed []*ast.File
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		// The parser would put a file's folder before the paths in its line directives.
		file, err := parser.ParseFile(g.fset, path.Base(name), texts[name], parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		parsed = append(parsed, file)
	}
	config := types.Config{Importer: g}
	g.packages[m.importPath()], err = config.Check(m.importPath(), g.fset, parsed, g.info)
	if err != nil {
		return err
	}
	g.files = append(g.files, parsed...)
	for _, file := range parsed {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				at := g.fset.Position(decl.Pos())
				f := &function{decl, g.procs[fmt.Sprint(at.Filename, ":", at.Line)], g.isInFastFile(decl.Pos())}
				g.functions, g.byObject[g.info.Defs[decl.Name]] = append(g.functions, f), f
			}
		}
	}
	return nil
}

// goFilesOf returns the generated and the hand-written Go of a module, without its tests.
func goFilesOf(m *module, generated files) (files, error) {
	texts := maps.Clone(generated)
	entries, _ := os.ReadDir(onDisk(m.dir)) // a module that a test makes up has no folder
	for _, entry := range entries {
		if name := path.Join(m.dir, entry.Name()); path.Ext(name) == ".go" && !gogen.IsFileName(name) {
			text, err := os.ReadFile(onDisk(name))
			if err != nil {
				return nil, err
			}
			texts[name] = string(text)
		}
	}
	maps.DeleteFunc(texts, func(name, _ string) bool { return path.Dir(name) != m.dir || strings.HasSuffix(name, "_test.go") })
	return texts, nil
}

func (g *typedGo) isInFastFile(pos token.Pos) bool {
	return strings.HasSuffix(g.fset.File(pos).Name(), "_nsp_fast.go")
}

// Import gives a package of the case, or else a compiled one.
func (g *typedGo) Import(importPath string) (*types.Package, error) {
	if own, ok := g.packages[importPath]; ok {
		return own, nil
	}
	compiledMutex.Lock()
	defer compiledMutex.Unlock()
	return compiled.Import(importPath)
}

// All cases share the compiled packages, since finding one runs the go command.
var (
	compiled      = goimporter.ForCompiler(token.NewFileSet(), "gc", openExportData)
	compiledMutex sync.Mutex
)

func openExportData(importPath string) (io.ReadCloser, error) {
	name, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", importPath).Output()
	if err != nil {
		return nil, fmt.Errorf("go list %s: %w", importPath, err)
	}
	return os.Open(string(bytes.TrimSpace(name)))
}

// mentions returns the functions that some code calls or takes as values, once for each time.
func (g *typedGo) mentions(code ast.Node) (mentioned []*function) {
	for id := range nodesOf[*ast.Ident](code) {
		if f := g.byObject[g.info.Uses[id]]; f != nil {
			mentioned = append(mentioned, f)
		}
	}
	return mentioned
}

// reach returns the given functions, and all that they lead to by way of those that pass.
func (g *typedGo) reach(from []*function, passes func(*function) bool) (reached []*function) {
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if f := pending[0]; !slices.Contains(reached, f) {
			reached = append(reached, f)
			pending = append(pending, slices.DeleteFunc(g.mentions(f.Body), func(f *function) bool { return !passes(f) })...)
		}
	}
	return reached
}

func anyFunction(*function) bool { return true }

// specialisationsOf returns those of the procedures with a name. One that nothing can call is as
// good as lost, so it is left out.
func (g *typedGo) specialisationsOf(proc string) []*function {
	entries := slices.DeleteFunc(slices.Clone(g.functions), func(f *function) bool {
		return f.isSpecialisation() || f.fast && f.Recv == nil && !f.Name.IsExported()
	})
	return slices.DeleteFunc(g.reach(entries, anyFunction), func(f *function) bool { return !f.fast || f.proc != proc })
}

// codeOf returns the body of a specialisation, and those of the helpers that were lifted out of it.
func (g *typedGo) codeOf(f *function) *ast.BlockStmt {
	isHelper := func(f *function) bool { return f.fast && f.proc == "" && f.Recv == nil }
	code := new(ast.BlockStmt)
	for _, part := range g.reach([]*function{f}, isHelper) {
		code.List = append(code.List, part.Body)
	}
	return code
}
