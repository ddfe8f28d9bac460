package private

// This file writes the packages that run the roots on function tables. Package reach says which
// definitions, types and slots they need, and those are translated as they would be for any module,
// without the optimiser. The standalone module's own definitions are in package tables, beside the roots.

import (
	"bytes"
	"fmt"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/newspeak-go/newspeak/gogen/internal/emit"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
	"github.com/newspeak-go/newspeak/gogen/internal/lower"
	"github.com/newspeak-go/newspeak/gogen/internal/naming"
	"github.com/newspeak-go/newspeak/gogen/internal/prune"
	"github.com/newspeak-go/newspeak/gogen/internal/reach"
	"github.com/newspeak-go/newspeak/sema"
)

type tables struct {
	Config
	part  *lower.Part
	roots []lower.Root
}

func newTables(c Config) (*tables, error) {
	t := &tables{Config: c}
	var functions []*sema.Function
	var rootNames []string
	for _, root := range c.Roots {
		functions, rootNames, t.roots = append(functions, root.Function), append(rootNames, root.Name), append(t.roots, lower.Root(root))
	}
	reached := reach.From(c.Module, functions, func(m *sema.Module) bool { return c.handWritten(m) != nil })
	names := naming.New()
	names.Reserve(c.Module, rootNames, []string{lower.MakeObjectMethod, lower.FieldTypeMethod})
	for _, member := range reached.Absent() {
		delete(names.Type(member.Owner).Slots, member)
	}
	t.part = &lower.Part{Set: reached, Names: names, Packages: c.place(reached.Modules), Runtime: ir.Package{Path: c.importPath(RuntimeDir), Name: "rt"}}
	return t, t.checkGoCalls()
}

// handWritten returns nil unless m is a bundled module.
func (c Config) handWritten(m *sema.Module) map[string][]byte {
	if c.HandWritten == nil {
		return nil
	}
	return c.HandWritten(m)
}

// place gives each module a package, under its own name if that is free and means nothing to Go.
func (c Config) place(modules []*sema.Module) map[*sema.Module]ir.Package {
	packages := map[*sema.Module]ir.Package{}
	taken := map[string]bool{"internal": true, "testdata": true, "vendor": true, "main": true, "rt": true}
	for _, m := range modules {
		base := m.Name
		if !plainName.MatchString(base) || token.IsKeyword(base) {
			base = "module"
		}
		name := base
		for n := 2; taken[name]; n++ {
			name = base + strconv.Itoa(n)
		}
		taken[name] = true
		packages[m] = ir.Package{Path: c.importPath(path.Join(TablesDir, name)), Name: name}
	}
	packages[c.Module] = ir.Package{Path: c.importPath(TablesDir), Name: "tables"}
	return packages
}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// packages returns the Go of every module, before pruning.
func (t *tables) packages() (all []prune.Package, err error) {
	for _, m := range t.part.Modules {
		p := prune.Package{Path: t.part.Packages[m].Path, Files: map[string][]byte{}, Keep: t.initialisers(m)}
		var roots []lower.Root
		if m == t.Module {
			roots = t.roots
		}
		for _, root := range roots {
			p.Keep = append(p.Keep, root.Name)
		}
		for name, text := range t.handWritten(m) {
			p.Files[name] = t.relocate(text)
		}
		options := emit.Options{Package: t.part.Packages[m].Name, Runtime: t.part.Runtime, Taken: func(name string) bool { return t.part.Names.Taken(m, name) }}
		for _, out := range t.part.Module(m, roots) {
			options.Name = "roots.go"
			if out.Source != nil {
				options.Name = fileName(out.Source.Name, p.Files)
			}
			text, err := emit.File(out.Code, options)
			if err != nil {
				return nil, err
			}
			p.Files[options.Name] = text
		}
		for name, text := range p.Files {
			p.Files[name] = fromPackageClause(text)
		}
		all = append(all, p)
	}
	return all, nil
}

var oddInFileName = regexp.MustCompile(`^[_-]|[^\pL\p{Nd}_-]`)

// fileName sorts as the name of a module's own output does, which decides the order of initialisation,
// but cannot be taken for one.
func fileName(source string, taken map[string][]byte) string {
	stem := oddInFileName.ReplaceAllStringFunc(strings.TrimSuffix(filepath.Base(source), ".nsp"), func(string) string { return "x" })
	name := strings.ReplaceAll(stem+"_", "_nsp_", "_nsp-") + "ns.go"
	for taken[name] != nil {
		name = strings.TrimSuffix(name, ".go") + "s.go"
	}
	return name
}

var packageClause = regexp.MustCompile(`(?m)^package `)

// fromPackageClause drops a file's header, and any comment on a package that it no longer describes.
func fromPackageClause(text []byte) []byte { return text[packageClause.FindIndex(text)[0]:] }

// relocate makes a bundled module's hand-written Go import the private runtime.
func (t *tables) relocate(text []byte) []byte {
	return bytes.ReplaceAll(text, []byte(strconv.Quote(ourModule+"/rt")), []byte(strconv.Quote(t.part.Runtime.Path)))
}

// initialisers returns the Go names of what must run when m's package is imported, even if no Go reads it.
func (t *tables) initialisers(m *sema.Module) (names []string) {
	isBundled := t.handWritten(m) != nil
	for _, file := range m.Files {
		for _, def := range file.Definitions {
			switch def := def.(type) {
			case *sema.Law:
				if t.part.Laws[def] {
					names = append(names, t.part.Names.Func(def))
				}
			case *sema.Global:
				if t.part.Globals[def] && !isBundled {
					names = append(names, t.part.Names.Global(def).Var, t.part.Names.Global(def).Getter)
				}
			}
		}
	}
	return names
}

// addDocs gives each package that is left its comment. There, one that has initialisers imports the one
// that Go would initialise before it under the modules' own paths, so that they all run, and in that order.
func (t *tables) addDocs(live map[string]map[string][]byte) {
	previous := ""
	for _, m := range inGoOrder(t.part.Modules) {
		p := t.part.Packages[m]
		if live[p.Path] == nil {
			continue
		}
		what := "is the part of a NEWSPEAK module that package tables needs."
		if m == t.Module {
			what = "runs the code of package " + m.Name + " that makes types at run time."
		}
		doc := fmt.Appendf(nil, "// Package %s %s\npackage %[1]s\n", p.Name, what)
		if t.initialisers(m) != nil || m == t.Module {
			if previous != "" {
				doc = fmt.Appendf(doc, "\nimport _ %q // is initialised first\n", previous)
			}
			previous = p.Path
		}
		live[p.Path]["doc.go"] = doc
	}
}

// inGoOrder takes again and again the first module, by path, whose imports have all been taken.
func inGoOrder(modules []*sema.Module) (order []*sema.Module) {
	left := slices.SortedFunc(slices.Values(modules), func(a, b *sema.Module) int { return strings.Compare(a.Path, b.Path) })
	for len(left) > 0 {
		i := slices.IndexFunc(left, func(m *sema.Module) bool {
			return !slices.ContainsFunc(m.Neighbours()[1:], func(imported *sema.Module) bool { return slices.Contains(left, imported) })
		})
		order = append(order, left[i])
		left = slices.Delete(left, i, i+1)
	}
	return order
}
