package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A document is a source that is open in the editor.
type document struct {
	uri, name string
	version   int
	text      string // as the editor has it, with any byte-order mark and carriage returns
	last      *view
}

const byteOrderMark = "\ufeff"

func (d *document) apply(params documentParams) {
	d.version = params.TextDocument.Version
	for _, change := range params.ContentChanges {
		if change.Range == nil {
			d.text = change.Text
			continue
		}
		lines := newLines(d.text)
		start := lines.offset(change.Range.Start)
		d.text = d.text[:start] + change.Text + d.text[max(start, lines.offset(change.Range.End)):]
	}
}

// withLineEnds gives new text the line ends that the document has.
func (d *document) withLineEnds(text string) string {
	if strings.Contains(d.text, "\r\n") {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// A view is a check of a module in which the code of one file was checked and indexed.
type view struct {
	*load.Analysis
	index *sema.Index
	file  *frontend.File
	lines lines

	symbols []sema.Symbol // those that are visible, once asked for
}

// view returns a current view of d.
func (s *server) view(d *document) *view {
	if d.last == nil || !s.editor.IsCurrent(d.last.Analysis) || d.last.Target != s.editor.TargetOf(d.name) {
		d.last = s.newView(d, func(source *frontend.Source) bool { return source.Name == d.name })
	}
	return d.last
}

func (s *server) newView(d *document, bodies func(*frontend.Source) bool) *view {
	v := &view{index: new(sema.Index), file: &frontend.File{Source: &frontend.Source{Name: d.name}}}
	v.Analysis = s.check(s.editor.TargetOf(d.name), bodies, v.index)
	if i := slices.IndexFunc(v.Files, func(f *frontend.File) bool { return f.Source.Name == d.name }); i >= 0 {
		v.file = v.Files[i]
	}
	v.lines = s.linesOf(v.file.Source)
	return v
}

// mentionsAt returns a view of d, and the mentions at a position or else those that end there.
// There are several in the template of a macro.
func (s *server) mentionsAt(d *document, at position) (v *view, found []*sema.Mention) {
	v = s.view(d)
	offset := v.lines.offset(at)
	if v.formAt(offset).Head() == "defmacro" {
		v = s.newView(d, nil) // a template is checked only at its uses, which may be in any file
	}
	var ending []*sema.Mention
	for _, m := range v.index.Mentions() {
		switch span := m.Span; {
		case span.Source != v.file.Source:
		case span.Start <= offset && offset < span.End:
			found = append(found, m)
		case span.End == offset && m.Name != "":
			ending = append(ending, m)
		}
	}
	if found == nil {
		return v, ending
	}
	return v, found
}

// formAt returns the top-level form that holds or touches offset, or nil.
func (v *view) formAt(offset int) *frontend.Node {
	for _, form := range slices.Backward(v.file.Forms) {
		if form.Span.Start <= offset && offset <= form.Span.End {
			return form
		}
	}
	return nil
}

// lines converts between byte offsets in a text and the protocol's positions.
type lines struct {
	text   string
	starts []int
	// hidden is 1 if the editor's first line starts with a byte-order mark that text lacks.
	hidden int
}

func newLines(text string) lines {
	l := lines{text: text, starts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			l.starts = append(l.starts, i+1)
		}
	}
	return l
}

func (s *server) linesOf(source *frontend.Source) lines {
	l := newLines(source.Text)
	if d := s.documents[source.Name]; d != nil && strings.HasPrefix(d.text, byteOrderMark) {
		l.hidden = 1
	}
	return l
}

// offset takes a position beyond its line for the end of that line, and one within a character for its start.
func (l lines) offset(p position) int {
	if p.Line >= len(l.starts) {
		return len(l.text)
	}
	if p.Line <= 0 {
		p = position{0, p.Character - l.hidden}
	}
	start := l.starts[p.Line]
	for i, r := range l.text[start:] {
		p.Character -= utf16.RuneLen(r)
		if p.Character < 0 || r == '\n' || r == '\r' {
			return start + i
		}
	}
	return len(l.text)
}

func (l lines) position(offset int) position {
	offset = min(max(offset, 0), len(l.text))
	line, exact := slices.BinarySearch(l.starts, offset)
	if !exact {
		line--
	}
	p := position{Line: line}
	if line == 0 {
		p.Character = l.hidden
	}
	for _, r := range l.text[l.starts[line]:offset] {
		p.Character += utf16.RuneLen(r)
	}
	return p
}

func (l lines) between(start, end int) textRange {
	return textRange{l.position(start), l.position(end)}
}

func (l lines) rangeOf(span frontend.Span) textRange { return l.between(span.Start, span.End) }
