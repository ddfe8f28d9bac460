package lsp

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// formatting leaves a file that does not parse as it is; its diagnostics say why.
func (s *server) formatting(d *document, _ documentParams) (any, error) {
	formatted, errors := frontend.Format(d.name, []byte(d.text))
	if _, _, readOnly := load.BundledSource(d.name); readOnly || len(errors) > 0 {
		return nil, nil
	}
	// How lines end, and whether there is a byte-order mark, is the editor's business.
	old := s.view(d).lines
	edits := []textEdit{}
	for _, change := range spaceChanges(old.text, string(formatted)) {
		edits = append(edits, textEdit{old.between(change.start, change.end), d.withLineEnds(change.text)})
	}
	return edits, nil
}

// A change puts text in place of the bytes from start up to end.
type change struct {
	start, end int
	text       string
}

// spaceChanges turns one text into another by replacing runs of white space, so that the editor's
// cursor and marks stay with their tokens. From any other difference on, it replaces the rest.
func spaceChanges(from, to string) (changes []change) {
	const spaces = " \t\n\f\v"
	for at := 0; at < len(from) || to != ""; {
		end, rest := len(from)-len(strings.TrimLeft(from[at:], spaces)), strings.TrimLeft(to, spaces)
		_, size := utf8.DecodeRuneInString(from[end:])
		if !strings.HasPrefix(rest, from[end:end+size]) || size == 0 && rest != "" {
			return append(changes, change{at, len(from), to})
		}
		if gap := to[:len(to)-len(rest)]; gap != from[at:end] {
			changes = append(changes, change{at, end, gap})
		}
		at, to = end+size, rest[size:]
	}
	return changes
}

// codeActions offers the missing procedures of each type whose definition touches the range.
func (s *server) codeActions(d *document, params documentParams) (any, error) {
	actions := []codeAction{}
	if only := params.Context.Only; len(only) > 0 && !slices.Contains(only, quickFix) {
		return actions, nil
	}
	v := s.view(d)
	start, end := v.lines.offset(params.Range.Start), v.lines.offset(params.Range.End)
	for _, gap := range v.index.Gaps {
		form := v.formAt(gap.Span.Start)
		if gap.Span.Source != v.file.Source || form == nil || end < form.Span.Start || start > form.Span.End {
			continue
		}
		// After an unclosed definition there is no error to answer, and its end is unknown.
		answered := slices.DeleteFunc(s.diagnosticsIn(v.file.Source, v.Errors), func(e diagnostic) bool {
			return e.Range != v.lines.rangeOf(gap.Span)
		})
		if len(answered) == 0 {
			continue
		}
		var names []string
		for _, slot := range gap.Slots {
			names = append(names, slot.Name)
		}
		at := v.endOfDefinition(form)
		edit := textEdit{v.lines.between(at, at), d.withLineEnds(proceduresFor(gap))}
		actions = append(actions, codeAction{
			Title: fmt.Sprintf("Write %s for %s", listed(names), gap.Type), Kind: quickFix, IsPreferred: true,
			Diagnostics: answered, Edit: workspaceEdit{map[string][]textEdit{d.uri: {edit}}},
		})
	}
	slices.SortFunc(actions, func(a, b codeAction) int { return strings.Compare(a.Title, b.Title) })
	return actions, nil
}

// endOfDefinition returns the offset after form, and after any comment beside it.
func (v *view) endOfDefinition(form *frontend.Node) int {
	rest, _, _ := strings.Cut(v.file.Source.Text[form.Span.End:], "\n")
	if next := strings.TrimSpace(rest); next == "" || next[0] == ';' {
		return form.Span.End + len(rest)
	}
	return form.Span.End
}

// proceduresFor writes a procedure for each slot, which passes the check and fails if it is called.
func proceduresFor(gap sema.Gap) (text string) {
	for _, slot := range gap.Slots {
		body := "(error " + strconv.Quote(slot.Name+" is not yet written for "+gap.Type) + ")"
		procedure := strings.TrimSuffix(slot.Signature, ")") + "\n  " + body + ")"
		if formatted, errors := frontend.Format("", []byte(procedure)); len(errors) == 0 {
			procedure = strings.TrimSpace(string(formatted))
		}
		text += "\n\n" + procedure
	}
	return text
}
