package lsp

// This file completes names. The enclosing lists say which kinds of name can stand at the cursor, and
// the checker's index says which are in scope there. If nothing has been typed yet, the file is
// checked with a placeholder at the cursor: for (f p: the checker sees (f p:_cursor_), and records
// the fields of p as the choices.

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// placeholder is typed at the cursor where there is no name yet, for the checker to say what could stand there.
const placeholder = "_cursor_"

const keywordKind sema.SymbolKind = "keyword"

const wordEnds = " \t\n\f\v()[]{};:\"|~'"

var completionKinds = map[sema.SymbolKind]int{
	sema.SlotSymbol: 2, sema.ProcSymbol: 3, sema.MacroSymbol: 3, sema.FieldSymbol: 5, sema.VariableSymbol: 6,
	sema.TypeSymbol: 7, sema.ModuleSymbol: 9, sema.ParamSymbol: 10, keywordKind: 14, sema.TagSymbol: 20,
	sema.ConstantSymbol: 21, sema.DistSymbol: 21,
}

func (s *server) completion(d *document, params documentParams) (any, error) {
	v := s.view(d)
	text, cursor := v.file.Source.Text, v.lines.offset(params.Position)
	start := strings.LastIndexAny(text[:cursor], wordEnds) + 1
	typed, replaced := norm.NFC.String(text[start:cursor]), v.lines.between(start, cursor)
	list := completionList{Items: []completionItem{}}
	if isInCommentOrLiteral(text[strings.LastIndexByte(text[:start], '\n')+1 : start]) {
		return list, nil
	}
	if strings.HasPrefix(typed, "<") && strings.HasPrefix(text[cursor:], ">") {
		replaced = v.lines.between(start, cursor+1)
	}
	if typed == "" {
		defer s.editor.Substitute(d.name, text[:cursor]+placeholder+text[cursor:])()
		v = s.newView(d, func(source *frontend.Source) bool { return source.Name == d.name })
	}
	overloads := map[string]int{}
	var shown []sema.Symbol
	for _, symbol := range v.candidates(start, typed) {
		if symbol.Name != placeholder && symbol.Span != (frontend.Span{Source: v.file.Source, Start: start, End: cursor}) && matches(typed, symbol.Name) {
			overloads[symbol.Name]++
			if overloads[symbol.Name] == 1 {
				shown = append(shown, symbol)
			}
		}
	}
	for _, symbol := range shown {
		item := completionItem{
			Label: symbol.Name, Kind: completionKinds[symbol.Kind], TextEdit: textEdit{replaced, symbol.Name},
			SortText: fmt.Sprint(rank(typed, symbol), symbol.Name),
		}
		item.Detail, _, _ = strings.Cut(symbol.Signature, "\n")
		if symbol.Kind == sema.TypeSymbol {
			item.Detail = symbol.Owner
		} else if others := overloads[symbol.Name] - 1; others > 0 && symbol.Owner != "" {
			item.Detail += fmt.Sprintf(" and %d more", others)
		}
		p := newPage(s.client.Capabilities.TextDocument.Completion.CompletionItem.DocumentationFormat)
		p.prose(docOf(symbol)...)
		if p.blocks != nil {
			item.Documentation = new(p.content())
		}
		list.Items = append(list.Items, item)
	}
	slices.SortFunc(list.Items, func(a, b completionItem) int { return strings.Compare(a.SortText, b.SortText) })
	return list, nil
}

// isInCommentOrLiteral reports whether what follows the start of a line is in a comment, a string or a symbol.
func isInCommentOrLiteral(line string) bool {
	var quote byte
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && c == ';':
			return true
		case quote == 0 && (c == '"' || c == '|'):
			quote = c
		}
	}
	return quote != 0 || strings.HasSuffix(line, "'")
}

// matches reports whether name has the typed characters in order, in either case. Editors narrow that further.
func matches(typed, name string) bool {
	name = strings.ToLower(name)
	for _, r := range typed {
		_, rest, ok := strings.Cut(name, string(unicode.ToLower(r)))
		name = rest
		if !ok {
			return false
		}
	}
	return true
}

// rank puts first the names that start as typed, and among those the nearest in scope.
func rank(typed string, symbol sema.Symbol) int {
	rank := 0
	if !strings.HasPrefix(symbol.Name, typed) {
		rank = 3
	}
	switch {
	case symbol.Kind == sema.TypeSymbol:
		return rank + 2
	case symbol.Owner != "" || symbol.Kind == keywordKind:
		return rank + 1
	}
	return rank
}

// candidates returns what could stand in place of the word at start. Of two with one name, the first hides the other.
func (v *view) candidates(start int, typed string) []sema.Symbol {
	lists := listsAround(v.formAt(start), start)
	if len(lists) == 0 {
		return nil
	}
	list := lists[len(lists)-1]
	isHead := list.Items[0].Span.Start == start
	switch {
	case len(lists) == 1 && isHead:
		return append(formSymbols(atTopLevel), v.visible(sema.MacroSymbol)...)
	case list.Head() == "import" && list.Items[1].Span.Start == start:
		return words(sema.ModuleSymbol, slices.DeleteFunc(bundled.Modules(), func(name string) bool { return name == "prelude" })...)
	case strings.HasPrefix(typed, "<") && !isHead:
		return v.visible(sema.TypeSymbol)
	}
	locals, closed := v.choicesAt(lists[0], start)
	if choices, ok := v.exportChoices(lists, start); ok && !closed {
		return choices
	}
	switch {
	case closed:
		return locals
	case v.file.Source.Text[start-1] == ':':
		return nil
	case !isHead:
		return slices.Concat(locals, words(keywordKind, innerWords[list.Head()]...), words(keywordKind, "true", "false"),
			v.visible(sema.ConstantSymbol, sema.VariableSymbol, sema.TypeSymbol))
	}
	candidates := slices.DeleteFunc(locals, func(s sema.Symbol) bool { return !strings.Contains(s.Signature, "(fcn ") })
	if slices.Contains(loops, lists[len(lists)-2].Head()) {
		candidates = append(candidates, formSymbols(inLoop)...)
	}
	candidates = slices.Concat(candidates, v.visible(sema.SlotSymbol), v.visible(sema.ProcSymbol, sema.MacroSymbol), formSymbols(inCode))
	if head := lists[0].Head(); head == "deftype" || head == "extend" {
		candidates = slices.Concat(candidates, formSymbols(inDeftype), v.visible(sema.TypeSymbol)) // a parent heads its entry
	}
	return candidates
}

// exportChoices returns what could stand at start if that is in an item of an export form.
// It serves where the checker has no list of its own, as it has for the items of a type.
func (v *view) exportChoices(lists []*frontend.Node, start int) (choices []sema.Symbol, ok bool) {
	form, list := lists[0], lists[len(lists)-1]
	first, isExport := map[string]int{"export": 1, "export-type": 3}[form.Head()]
	if !isExport || len(lists) > 3 || len(form.Items) <= first || start < form.Items[first].Span.Start {
		return nil, false
	}
	i := slices.IndexFunc(list.Items, func(item *frontend.Node) bool { return start < item.Span.End })
	switch {
	case len(lists) == 3: // the types of args:
		return v.visible(sema.ConstantSymbol, sema.TypeSymbol), true
	case list == form || i == 0:
		return slices.Concat(v.visible(sema.SlotSymbol), v.visible(sema.ProcSymbol, sema.ConstantSymbol)), true
	case list.Items[i-1].Kind == frontend.Keyword:
		return words(keywordKind, itemKeywords[list.Items[i-1].Text+":"]...), true
	}
	return words(keywordKind, slices.Sorted(maps.Keys(itemKeywords))...), true
}

// listsAround returns the lists in n that hold the word at start, outermost first.
func listsAround(n *frontend.Node, start int) (lists []*frontend.Node) {
	for n != nil {
		i := slices.IndexFunc(n.Items, func(item *frontend.Node) bool { return item.Span.Start <= start && start < item.Span.End })
		if i < 0 {
			break
		}
		if n.Kind == frontend.List {
			lists = append(lists, n)
		}
		n = n.Items[i]
	}
	return lists
}

// choicesAt returns the names that the checker found possible at start, and whether no others are.
// If an error kept the checker from getting there, the variables
// are taken to be those of the last place that it did reach.
func (v *view) choicesAt(definition *frontend.Node, start int) (choices []sema.Symbol, closed bool) {
	for _, m := range slices.Backward(v.index.Mentions()) {
		if m.Span.Source != v.file.Source || m.Span.Start > start || m.Span.Start < definition.Span.Start {
			continue
		}
		choices, closed = m.Choices()
		if !closed || m.Span.Start == start {
			return choices, closed
		}
	}
	return nil, false
}

func (v *view) visible(kinds ...sema.SymbolKind) (symbols []sema.Symbol) {
	if v.symbols == nil {
		v.symbols = v.index.Visible()
	}
	for _, symbol := range v.symbols {
		if slices.Contains(kinds, symbol.Kind) {
			if symbol.Kind == sema.TypeSymbol {
				symbol.Doc, symbol.Name = docOf(symbol), "<"+symbol.Name+">"
			}
			symbols = append(symbols, symbol)
		}
	}
	return symbols
}

func formSymbols(where formContext) (symbols []sema.Symbol) {
	for _, name := range slices.Sorted(maps.Keys(forms)) {
		if f := forms[name]; f.where == where {
			symbols = append(symbols, sema.Symbol{Kind: keywordKind, Name: name, Signature: f.shape, Doc: []string{f.doc}})
		}
	}
	return symbols
}

func words(kind sema.SymbolKind, names ...string) (symbols []sema.Symbol) {
	for _, name := range names {
		symbols = append(symbols, sema.Symbol{Kind: kind, Name: name})
	}
	return symbols
}
