package doc

import (
	"maps"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A Subject is a module to describe.
type Subject struct {
	*sema.Module
	// GoDoc is the package comment of its hand-written Go, which serves if the sources have none.
	GoDoc string
}

// comment returns the comment that starts "Package" or "Command" at the top of a source, or the
// one in the Go, or that at the top of the only source.
func (s Subject) comment() []string {
	for _, file := range s.Files {
		lines := fileComment(file.Syntax)
		if len(lines) > 0 && (strings.HasPrefix(lines[0], "Package ") || strings.HasPrefix(lines[0], "Command ") || len(s.Files) == 1 && s.GoDoc == "") {
			return lines
		}
	}
	// The rest of it is for Go callers.
	first, _, _ := strings.Cut(s.GoDoc, "\n\n")
	return strings.Split(first, "\n")
}

// fileComment returns the comment at the top of a file, unless it belongs to a definition.
func fileComment(file *frontend.File) []string {
	lines := file.Below
	if len(file.Forms) > 0 {
		lines = file.Forms[0].Above
	}
	if end := slices.Index(lines, frontend.BlankLine); end >= 0 {
		return lines[:end]
	}
	if len(file.Forms) > 0 && file.Forms[0].Head() != "import" {
		return nil
	}
	return lines
}

func (l *library) overview(s Subject) *page {
	p, scope := &page{Kind: "module", Title: titleOf(s.Module), Doc: s.comment()}, l.scope(s.Module)
	l.addExports(p, s.Module)
	byKind := map[string][]entry{}
	for _, def := range scope.Types {
		byKind[kindOf(def)] = append(byKind[kindOf(def)], entry{Code: l.ref(def), Doc: docOf(def)})
	}
	p.add(phrasef("Abstract types"), table, byKind["abstract type"])
	p.add(phrasef("Types"), table, byKind["type"])
	p.add(phrasef("Subdomains"), table, byKind["subdomain"])

	var extended, operations, globals, macros []entry
	for _, d := range l.decls(s.Neighbours()[1:]...) {
		var gained []phrase
		for _, parent := range l.parentsOf(d) {
			if parent.Module == s.Module {
				gained = append(gained, l.ref(parent.Decl))
			}
		}
		if gained != nil {
			extended = append(extended, entry{Code: l.ref(d), Notes: []phrase{phrasef("gains %", join(gained, ", "))}})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(scope.named)) {
		found := scope.named[name]
		if found.procs != nil || slices.ContainsFunc(found.members, func(m *sema.Member) bool { return m.Shape != nil }) {
			operations = append(operations, entry{Code: nameLink(name)})
		}
	}
	for _, g := range scope.Globals {
		globals = append(globals, entry{Code: nameLink(g.Name), Doc: docOf(g)})
	}
	for _, macro := range scope.Macros {
		macros = append(macros, entry{Code: nameLink(macro.Name), Doc: commentOn(macro.Form)})
	}
	p.add(phrasef("Extended types"), table, extended)
	p.add(phrasef("Procedures and slots"), flow, operations)
	p.add(phrasef("Constants"), table, globals)
	p.add(phrasef("Macros"), table, macros)
	return p
}
