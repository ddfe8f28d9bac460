package prune

// This file cuts the dead declarations out of the text. Each takes with it the comments since the one
// before, and the rest of its last line.

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"slices"
	"strings"
)

func (p *program) sweep() (map[string]map[string][]byte, error) {
	packages := map[string]map[string][]byte{}
	for _, u := range p.order {
		if u.Whole || !u.live {
			continue
		}
		packages[u.Path] = map[string][]byte{}
		for _, f := range u.files {
			s := &sweeper{program: p, file: f, text: u.Files[f.name], positions: p.fset.File(f.syntax.Pos())}
			if !s.declarations() {
				continue
			}
			text, err := format.Source(s.result())
			if err != nil {
				return nil, fmt.Errorf("pruning %s of %s: %w", f.name, u.Path, err)
			}
			packages[u.Path][f.name] = text
		}
	}
	return packages, nil
}

type sweeper struct {
	*program
	*file
	text      []byte
	positions *token.File
	edits     []edit
}

// An edit replaces a range of bytes.
type edit struct {
	start, end int
	with       string
}

func (s *sweeper) result() []byte {
	slices.SortFunc(s.edits, func(a, b edit) int { return cmp.Or(a.start-b.start, b.end-a.end) })
	var out []byte
	done := 0
	for _, e := range s.edits {
		if e.start >= done { // not inside an earlier one
			out = append(append(out, s.text[done:e.start]...), e.with...)
			done = e.end
		}
	}
	return append(out, s.text[done:]...)
}

// after returns the offset of what follows pos, past any semicolon, comment and end of line.
func (s *sweeper) after(pos token.Pos) int {
	rest := bytes.TrimLeft(s.text[s.positions.Offset(pos):], " \t;")
	if bytes.HasPrefix(rest, []byte("//")) || bytes.HasPrefix(rest, []byte("\n")) {
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
	}
	return len(s.text) - len(rest)
}

// filter cuts the nodes of a list that starts after pos, unless keep is true of them. It returns how many stay.
func filter[T ast.Node](s *sweeper, pos token.Pos, list []T, keep func(T) bool) (kept int) {
	for _, n := range list {
		if keep(n) {
			kept++
		} else {
			s.edits = append(s.edits, edit{start: s.after(pos), end: s.after(n.End())})
		}
		pos = n.End()
	}
	return kept
}

// declarations reports whether the file has anything left but imports.
func (s *sweeper) declarations() (live bool) {
	filter(s, s.syntax.Name.End(), s.syntax.Decls, func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		keep := ok && s.group(group) || !ok && s.parts[decl].live
		live = live || keep && (!ok || group.Tok != token.IMPORT)
		return keep
	})
	return live
}

func (s *sweeper) group(group *ast.GenDecl) bool {
	if !group.Lparen.IsValid() {
		return s.spec(group.Specs[0])
	}
	var last ast.Spec
	kept := filter(s, group.Lparen+1, group.Specs, func(spec ast.Spec) bool {
		keep := s.spec(spec)
		if keep {
			last = spec
		}
		return keep
	})
	if only, ok := last.(*ast.ImportSpec); ok && kept == 1 {
		text := s.text[s.positions.Offset(only.Pos()):s.positions.Offset(only.End())]
		s.replace(group.Lparen, group.Rparen+1, string(text))
	}
	return kept > 0
}

func (s *sweeper) replace(start, end token.Pos, with string) {
	s.edits = append(s.edits, edit{s.positions.Offset(start), s.positions.Offset(end), with})
}

func (s *sweeper) spec(spec ast.Spec) bool {
	switch spec := spec.(type) {
	case *ast.ImportSpec:
		name := s.localName(spec)
		return s.usedImports[name] || name == "_" || name == "."
	case *ast.TypeSpec:
		if structure, ok := spec.Type.(*ast.StructType); ok && s.parts[spec].live {
			filter(s, structure.Fields.Opening+1, structure.Fields.List, s.field)
		}
	}
	return s.parts[spec].live
}

func (s *sweeper) field(field *ast.Field) bool {
	var names []string
	for _, name := range field.Names {
		if s.parts[name].live {
			names = append(names, name.Name)
		}
	}
	if len(names) > 0 && len(names) < len(field.Names) {
		s.replace(field.Pos(), field.Names[len(field.Names)-1].End(), strings.Join(names, ", "))
	}
	return len(names) > 0 || len(field.Names) == 0
}
