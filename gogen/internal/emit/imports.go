package emit

import (
	"bytes"
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// imports gives each package that the file mentions a name that nothing else has.
func (e *emitter) imports(out *jen.File, file *ir.File) {
	used := map[string]ir.Package{}
	for _, decl := range file.Decls {
		walkDecl(decl, func(node any) bool {
			if name, ok := node.(ir.Name); ok && name.Package.Path != "" && name.Package != e.Runtime {
				used[name.Package.Path] = name.Package
			}
			return true
		})
	}
	e.aliases = map[string]string{e.Runtime.Path: e.Runtime.Name}
	out.ImportName(e.Runtime.Path, e.Runtime.Name)
	for _, pkg := range slices.SortedFunc(maps.Values(used), func(a, b ir.Package) int { return cmp.Compare(a.Path, b.Path) }) {
		alias := pkg.Name
		for e.Taken(alias) || jen.IsReservedWord(alias) || slices.Contains(slices.Collect(maps.Values(e.aliases)), alias) {
			alias += "pkg"
		}
		// The name of a package that only a defgo mentions is a guess, unless it is a standard one.
		e.aliases[pkg.Path] = alias
		if alias == path.Base(pkg.Path) && alias == pkg.Name && (!pkg.Guessed || isStandard(pkg.Path) && !isVersion(alias)) {
			out.ImportName(pkg.Path, alias)
		} else {
			out.ImportAlias(pkg.Path, alias)
		}
	}
	for _, pkg := range file.Needs {
		if _, ok := used[pkg.Path]; !ok {
			out.Anon(pkg.Path)
		}
	}
}

func isVersion(element string) bool {
	return len(element) > 1 && element[0] == 'v' && strings.Trim(element[1:], "0123456789") == ""
}

// isStandard tells the standard library's paths as goimports does.
func isStandard(importPath string) bool {
	first, _, _ := strings.Cut(importPath, "/")
	return !strings.Contains(first, ".")
}

// groupImports puts the standard library first, and a blank line before the rest. Jennifer writes
// one sorted list, with an import to a line.
func groupImports(text []byte) []byte {
	const opening, closing = "\nimport (\n", "\n)\n"
	before, rest, found := bytes.Cut(text, []byte(opening))
	if !found {
		return text
	}
	list, after, _ := bytes.Cut(rest, []byte(closing))
	var standard, others []string
	for line := range strings.SplitSeq(string(list), "\n") {
		if _, importPath, _ := strings.Cut(line, `"`); isStandard(importPath) {
			standard = append(standard, line)
		} else {
			others = append(others, line)
		}
	}
	if standard == nil || others == nil {
		return text
	}
	grouped := strings.Join(standard, "\n") + "\n\n" + strings.Join(others, "\n")
	return slices.Concat(before, []byte(opening+grouped+closing), after)
}
