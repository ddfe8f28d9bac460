package lsp

// This file finds definitions and references. Each check makes new objects, so symbols are compared
// by the position of their definition. For references to gcd, say, only the modules whose text has
// that word are checked, and in them only the bodies in the files that have it.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/cmd/internal/srcdir"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// A place is where a name is, in a form that can be compared across checks.
type place struct {
	source string
	offset int
}

func placeOf(span frontend.Span) place {
	if span.Source == nil {
		return place{}
	}
	return place{span.Source.Name, span.Start}
}

func isSame(a, b sema.Symbol) bool {
	return placeOf(a.Span) == placeOf(b.Span) && a.Name == b.Name && a.Kind == b.Kind
}

// symbolsOf returns what the mentions resolve to, or might, each once. A slot is left out if the
// procedure that fills it is known.
func symbolsOf(mentions []*sema.Mention) (all []sema.Symbol) {
	for _, m := range mentions {
		symbols := m.Symbols()
		if slices.ContainsFunc(symbols, func(s sema.Symbol) bool { return s.Kind == sema.ProcSymbol }) {
			symbols = slices.DeleteFunc(symbols, func(s sema.Symbol) bool { return s.Kind == sema.SlotSymbol })
		}
		for _, symbol := range append(symbols, m.Candidates()...) {
			if !slices.ContainsFunc(all, func(other sema.Symbol) bool { return isSame(symbol, other) }) {
				all = append(all, symbol)
			}
		}
	}
	return all
}

func (s *server) definition(d *document, params documentParams) (any, error) {
	_, mentions := s.mentionsAt(d, params.Position)
	var spans []frontend.Span
	for _, symbol := range symbolsOf(mentions) {
		spans = append(spans, symbol.Span)
	}
	return s.locations(spans...)
}

// references searches the document's module, the others in its Go module, and those that are open.
func (s *server) references(d *document, params documentParams) (any, error) {
	v, mentions := s.mentionsAt(d, params.Position)
	wanted := symbolsOf(mentions)
	found := map[place]frontend.Span{}
	search := func(a *load.Analysis, index *sema.Index) {
		for _, m := range index.Mentions() {
			if slices.ContainsFunc(wanted, func(w sema.Symbol) bool { return refersTo(m, w) }) &&
				slices.ContainsFunc(a.Files, func(f *frontend.File) bool { return f.Source == m.Span.Source }) {
				found[placeOf(m.Span)] = m.Span
			}
		}
	}
	search(v.Analysis, v.index)
	if slices.ContainsFunc(wanted, isGlobal) {
		for _, target := range s.mayUse(v.Target, wanted[0].Name) {
			search(s.indexUses(target, wanted[0].Name))
		}
	}
	for _, symbol := range wanted {
		delete(found, placeOf(symbol.Span))
		if params.Context.IncludeDeclaration && symbol.Span.Source != nil {
			found[placeOf(symbol.Span)] = symbol.Span
		}
	}
	return s.locations(slices.SortedFunc(maps.Values(found), func(a, b frontend.Span) int {
		return cmp.Or(cmp.Compare(a.Source.Name, b.Source.Name), a.Start-b.Start)
	})...)
}

// indexUses checks the code in which a name may be used: that of the files which spell it, or all
// if a macro's template does.
func (s *server) indexUses(target srcdir.Target, name string) (*load.Analysis, *sema.Index) {
	index, spelt := new(sema.Index), map[*frontend.Source]bool{}
	a := s.check(target, func(source *frontend.Source) bool {
		if _, known := spelt[source]; !known && source != nil {
			spelt[source] = strings.Contains(norm.NFC.String(source.Text), name)
		}
		return spelt[source]
	}, index)
	for _, file := range a.Files {
		for _, form := range file.Forms {
			if form.Head() == "defmacro" && strings.Contains(form.String(), name) {
				index = new(sema.Index)
				return s.check(target, nil, index), index
			}
		}
	}
	return a, index
}

func isGlobal(s sema.Symbol) bool { return s.Owner != "" || s.Kind == sema.ModuleSymbol }

func refersTo(m *sema.Mention, wanted sema.Symbol) bool {
	return m.Name == wanted.Name && slices.ContainsFunc(m.Symbols(), func(s sema.Symbol) bool { return isSame(s, wanted) })
}

func (s *server) mayUse(home srcdir.Target, name string) []srcdir.Target {
	homes := []srcdir.Target{home}
	for open := range s.documents {
		if t := s.editor.TargetOf(open); !slices.Contains(homes, t) {
			homes = append(homes, t)
		}
	}
	return s.editor.Users(homes, name)
}
