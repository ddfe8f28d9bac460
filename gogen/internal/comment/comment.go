// Package comment carries the comments of a definition over to its Go. Each goes to the statement whose source is nearest.
package comment

import (
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen/internal/ir"
)

// Notes holds the comments of one top-level form until each has found its place in the Go.
type Notes struct {
	form     *frontend.Node
	docTaken bool
	inner    []*comment
}

// A comment is the lines above a form, or the one beside it.
type comment struct {
	node   *frontend.Node
	lines  []string
	beside bool
	placed bool
}

// Of returns the comments in and above a form.
func Of(form *frontend.Node) *Notes {
	c := &Notes{form: form}
	var visit func(n *frontend.Node)
	add := func(n *frontend.Node, lines []string, beside bool) {
		lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == frontend.BlankLine })
		if len(lines) > 0 {
			c.inner = append(c.inner, &comment{node: n, lines: lines, beside: beside})
		}
	}
	visit = func(n *frontend.Node) {
		if n != form {
			add(n, n.Above, false)
		}
		for _, item := range n.Items {
			visit(item)
		}
		add(n, n.Below, true)
		if n.Beside != "" {
			add(n, []string{n.Beside}, true)
		}
	}
	visit(form)
	return c
}

// Doc returns the documentation for a Go declaration called name: a sentence that says what it is,
// and then the form's own documentation, which only the first to ask gets.
func (c *Notes) Doc(name, what string) []string {
	var own []string
	if !c.docTaken {
		own, c.docTaken = c.form.Doc(), true
	}
	if len(own) > 0 && strings.HasPrefix(own[0], name+" ") {
		return own
	}
	return append([]string{name + " " + what}, own...)
}

// SkipDoc notes that the form's documentation has a place already.
func (c *Notes) SkipDoc() { c.docTaken = true }

// Take returns the comments of a field or parameter.
func (c *Notes) Take(n *frontend.Node) (origin ir.Origin) {
	for _, note := range c.inner {
		inside := n != nil && note.node.Span.Start >= n.Span.Start && note.node.Span.End <= n.Span.End
		// A comment beside the last entry of a list belongs to the list, which ends on the same line.
		after := n != nil && note.beside && note.node.Span.End >= n.Span.End &&
			strings.Trim(n.Span.Source.Text[n.Span.End:note.node.Span.End], ") \t\n\f\v") == ""
		if note.placed || n == nil || note.node.Span.Source != n.Span.Source || !inside && !after {
			continue
		}
		note.placed = true
		note.addTo(&origin, true)
	}
	return origin
}

func (c *comment) addTo(origin *ir.Origin, mayBeBeside bool) {
	if c.beside && mayBeBeside && len(c.lines) == 1 && origin.Beside == "" {
		origin.Beside = c.lines[0]
	} else {
		origin.Above = append(origin.Above, c.lines...)
	}
}

// Finish gives each comment that is left to the statement nearest to it, and returns those that
// stand alone before the form.
func (c *Notes) Finish(decls []ir.Decl) []ir.Decl {
	stmts := statementsIn(decls, c.form.Span)
	var leftover []string
	for _, note := range c.inner {
		if note.placed {
			continue
		}
		if s := nearest(stmts, note); s != nil {
			note.addTo(s.Source(), isSimple(s))
		} else {
			leftover = append(leftover, note.lines...)
		}
	}
	above := c.form.Above
	if c.docTaken {
		above = above[:len(above)-len(c.form.Doc())]
	}
	if len(decls) == 0 {
		return Remarks(slices.Concat(above, leftover))
	}
	first := decls[0].Source()
	first.Above = append(first.Above, leftover...)
	return Remarks(above)
}

// Remarks makes a comment of each run of lines between blank ones.
func Remarks(lines []string) (remarks []ir.Decl) {
	for len(lines) > 0 {
		end := slices.Index(lines, frontend.BlankLine)
		if end < 0 {
			end = len(lines)
		}
		if end > 0 {
			remarks = append(remarks, &ir.Remark{Origin: ir.Origin{Above: lines[:end]}})
		}
		lines = lines[min(end+1, len(lines)):]
	}
	return remarks
}

// statementsIn returns the statements that come from the form's own code and have lines to themselves.
func statementsIn(decls []ir.Decl, form frontend.Span) (stmts []ir.Stmt) {
	var collect func(list []ir.Stmt)
	collect = func(list []ir.Stmt) {
		for _, s := range list {
			if span := s.Source().Span.Origin(); span.Source == form.Source && span.Start >= form.Start && span.End <= form.End {
				stmts = append(stmts, s)
			}
			for _, block := range ir.Blocks(s) {
				collect(*block)
			}
		}
	}
	literals := func(node any) bool {
		if f, ok := node.(*ir.Func); ok {
			collect(f.Body)
		}
		return true
	}
	for _, decl := range decls {
		switch decl := decl.(type) {
		case *ir.FuncDecl:
			if !decl.Derived {
				ir.Walk(decl.Func, literals)
			}
		case *ir.VarDecl:
			if decl.Value != nil {
				ir.Walk(decl.Value, literals)
			}
		}
	}
	return stmts
}

func isSimple(s ir.Stmt) bool { return ir.Blocks(s) == nil }

func nearest(stmts []ir.Stmt, note *comment) ir.Stmt {
	at := note.node.Span
	var around, within, before, after, last ir.Stmt
	start := func(s ir.Stmt) int { return s.Source().Span.Origin().Start }
	for _, s := range stmts {
		span := s.Source().Span.Origin()
		if span.Start < at.Start && span.End >= at.End && isSimple(s) && (around == nil || span.Start > start(around)) {
			around = s
		}
		if span.Start < at.End && (before == nil || span.Start >= start(before)) {
			before = s
		}
		if span.Start >= at.Start && span.End <= at.End && isSimple(s) && (last == nil || span.End >= last.Source().Span.Origin().End) {
			last = s
		}
		if span.Start >= at.Start && (after == nil || span.Start < start(after)) {
			after = s
			if span.Start < at.End {
				within = s
			}
		}
	}
	choices := []ir.Stmt{within, around, after}
	if note.beside {
		choices = []ir.Stmt{last, around, before}
	}
	for _, s := range choices {
		if s != nil {
			return s
		}
	}
	return nil
}
