// Package overlay lays an editor's unsaved buffers over the source files on disk, and caches their
// syntax trees.
//
// A name that is open has the editor's text. Any other is read from disk, and read again when its
// size or modification time changes. A text is parsed on demand, and keeps the same *frontend.File
// until it changes, so callers detect an edit by comparing pointers:
//
//	before, _ := o.Syntax(name)
//	o.Open(name, text)
//	after, _ := o.Syntax(name) // the same as before, unless text differs
//
// A tree also holds the forms that error recovery makes of text with syntax errors, so that a
// definition does not vanish while it is being typed.
package overlay

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
)

// An Overlay holds the current text of sources, by name.
type Overlay struct {
	texts map[string]*text
}

// New returns an overlay in which nothing is open.
func New() *Overlay { return &Overlay{texts: map[string]*text{}} }

// A text is one version of a source.
type text struct {
	data  string
	open  bool   // the editor's buffer, which hides the file on disk
	stamp string // of the file that it was read from

	file      *frontend.File // nil until it is needed; it has the recovered forms too
	recovered []*frontend.Node
	errors    frontend.Diagnostics
}

// Open gives the text that a source has in the editor.
func (o *Overlay) Open(name, data string) {
	if old := o.texts[name]; old == nil || old.data != data {
		o.texts[name] = &text{data: data}
	}
	o.texts[name].open = true
}

// Close has a source read from disk again.
func (o *Overlay) Close(name string) { delete(o.texts, name) }

// Substitute gives a source another text until undo is called, which also brings back its syntax tree.
func (o *Overlay) Substitute(name, data string) (undo func()) {
	old := o.texts[name]
	o.texts[name] = &text{data: data, open: true}
	return func() {
		if old == nil {
			o.Close(name)
		} else {
			o.texts[name] = old
		}
	}
}

// Syntax returns the tree of a source's current text. The error is for a file that cannot be read.
func (o *Overlay) Syntax(name string) (*frontend.File, error) {
	t, err := o.fetch(name)
	if err != nil {
		return nil, err
	}
	if t.file == nil {
		t.file, t.errors = frontend.Parse(name, []byte(t.data))
		if len(t.errors) > 0 {
			t.salvage()
		}
	}
	return t.file, nil
}

// SyntaxErrors returns the errors of the tree that [Overlay.Syntax] last gave for a source.
func (o *Overlay) SyntaxErrors(name string) frontend.Diagnostics {
	if t := o.texts[name]; t != nil {
		return t.errors
	}
	return nil
}

// salvage adds to the tree the forms that error recovery finds.
func (t *text) salvage() {
	t.recovered = t.file.Salvage()
	forms := t.file.Forms
	t.file.Forms = slices.Concat(forms, t.recovered)
	slices.SortFunc(t.file.Forms, func(a, b *frontend.Node) int { return a.Span.Start - b.Span.Start })
	// A form with one ) too many after it has parsed, but most likely not as it was meant.
	for _, form := range forms {
		if strings.HasPrefix(t.file.Source.Text[form.Span.End:], ")") {
			t.recovered = append(t.recovered, form)
		}
	}
}

// fetch returns the current text of a source, which may not have been parsed.
func (o *Overlay) fetch(name string) (*text, error) {
	t := o.texts[name]
	if t != nil && t.open {
		return t, nil
	}
	stamp := Stamp(name)
	if t != nil && t.stamp == stamp {
		return t, nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if t == nil || t.data != string(data) {
		t = &text{data: string(data)}
	}
	t.stamp, o.texts[name] = stamp, t
	return t, nil
}

// MayContain reports whether a source may have the word, without parsing it. A zero byte means UTF-16.
func (o *Overlay) MayContain(name, word string) bool {
	t, err := o.fetch(name)
	return err == nil && (strings.Contains(norm.NFC.String(t.data), word) || strings.Contains(t.data, "\x00"))
}

// IsRecovered reports whether span is in a form that may not be as it was meant, because of a syntax error.
func (o *Overlay) IsRecovered(span frontend.Span) bool {
	if span.Source == nil || o.texts[span.Source.Name] == nil {
		return false
	}
	return slices.ContainsFunc(o.texts[span.Source.Name].recovered, func(form *frontend.Node) bool {
		return form.Span.Start <= span.Start && span.Start < form.Span.End
	})
}

// Stamp returns a text that changes when a file does, or "" if there is no such file.
func Stamp(name string) string {
	info, err := os.Stat(name)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.ModTime().UnixNano(), info.Size())
}

// SourcesIn returns the names of the sources in a directory, with those that were never saved.
func (o *Overlay) SourcesIn(dir string) (names []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if srcdir.IsSource(entry) {
			names = append(names, filepath.Join(dir, entry.Name()))
		}
	}
	for name, t := range o.texts {
		if t.open && filepath.Dir(name) == dir && filepath.Ext(name) == srcdir.Ext && filepath.Base(name)[0] != '.' {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
