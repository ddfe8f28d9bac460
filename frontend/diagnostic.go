package frontend

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A Diagnostic is one error in the user's program.
type Diagnostic struct {
	Span    Span
	Message string
	Notes   []string // what explains the error; each may have several lines
	Help    string   // the likely fix; may have several lines
}

// Diagnostics is a list of errors, in any order.
type Diagnostics []*Diagnostic

// Error returns what Render writes, less the last newline.
func (ds Diagnostics) Error() string {
	var out strings.Builder
	ds.Render(&out)
	return strings.TrimSuffix(out.String(), "\n")
}

// Render writes the diagnostics for a terminal, sorted by file and position and without duplicates.
// Each starts with "file:line:col: error: message", and all its other lines are indented. An error
// in a macro's template is reported at the outermost use.
func (ds Diagnostics) Render(w io.Writer) {
	written := make(map[string]bool)
	for _, d := range slices.SortedStableFunc(slices.Values(ds), comparePositions) {
		if text := d.render(); !written[text] {
			written[text] = true
			io.WriteString(w, text)
		}
	}
}

func comparePositions(a, b *Diagnostic) int {
	fileName := func(s Span) string {
		if s.Source == nil {
			return ""
		}
		return s.Source.Name
	}
	x, y := a.Span.Origin(), b.Span.Origin()
	return cmp.Or(cmp.Compare(fileName(x), fileName(y)), cmp.Compare(x.Start, y.Start))
}

func (d *Diagnostic) render() string {
	var out strings.Builder
	origin := d.Span.Origin()
	if origin.Source != nil {
		out.WriteString(printable(origin.String()) + ": ")
	}
	writeLabelled(&out, "error: ", d.Message)
	writeExcerpt(&out, origin)
	writeExpansions(&out, d.Span)
	for _, note := range d.Notes {
		writeLabelled(&out, noteLabel, note)
	}
	if d.Help != "" {
		writeLabelled(&out, helpLabel, d.Help)
	}
	return out.String()
}

const (
	noteLabel = "  note: "
	helpLabel = "  help: "
)

// writeLabelled writes text after label, with its later lines indented to match.
func writeLabelled(out *strings.Builder, label, text string) {
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		out.WriteString(strings.TrimRight(label+printable(line), " ") + "\n")
		label = strings.Repeat(" ", len(label))
	}
}

// writeExpansions shows the templates that lead from the outermost macro use to span.
func writeExpansions(out *strings.Builder, span Span) {
	const shownAtEachEnd = 2
	var chain []Span
	for ; span.Expansion != nil; span = span.Expansion.Use {
		chain = append(chain, span)
	}
	slices.Reverse(chain)
	hidden := len(chain) - 2*shownAtEachEnd
	for i, link := range chain {
		switch {
		case hidden < 2 || i < shownAtEachEnd || i >= shownAtEachEnd+hidden:
			writeLabelled(out, noteLabel, fmt.Sprintf("in the template of macro %s, at %s",
				link.Expansion.Macro.Name, printable(link.String())))
			writeExcerpt(out, link)
		case i == shownAtEachEnd:
			writeLabelled(out, noteLabel, fmt.Sprintf("and through %d more expansions", hidden))
		}
	}
}
