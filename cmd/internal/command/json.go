package command

import (
	"cmp"
	"encoding/json"
	"os"
	"slices"

	"github.com/newspeak-go/newspeak/frontend"
)

// A jsonRange counts lines and characters from 1. Its end is just past the last character.
type jsonRange struct {
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndLine   int    `json:"endLine,omitempty"`
	EndColumn int    `json:"endColumn,omitempty"`
}

type jsonDiagnostic struct {
	jsonRange
	Severity   string          `json:"severity"`
	Message    string          `json:"message"`
	Notes      []string        `json:"notes,omitempty"`
	Help       string          `json:"help,omitempty"`
	Expansions []jsonExpansion `json:"expansions,omitempty"`
}

// A jsonExpansion is a place in a macro's template.
type jsonExpansion struct {
	Macro string `json:"macro"`
	jsonRange
}

// CheckJSON is [Check] for other tools: it prints the errors on standard output, as one JSON array.
func CheckJSON(paths []string) error {
	found := []jsonDiagnostic{}
	seen := map[string]bool{}
	for _, d := range diagnosticsOf(Check(paths)) {
		if text := (frontend.Diagnostics{d}).Error(); !seen[text] {
			seen[text], found = true, append(found, toJSON(d))
		}
	}
	slices.SortStableFunc(found, func(a, b jsonDiagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	out := json.NewEncoder(os.Stdout)
	out.SetEscapeHTML(false) // types are written in angle brackets
	out.SetIndent("", "  ")
	if err := out.Encode(found); err != nil || len(found) == 0 {
		return err
	}
	return exitStatus(1)
}

func diagnosticsOf(err error) (all frontend.Diagnostics) {
	switch err := err.(type) {
	case nil:
	case frontend.Diagnostics:
		all = err
	case interface{ Unwrap() []error }:
		for _, each := range err.Unwrap() {
			all = append(all, diagnosticsOf(each)...)
		}
	default:
		all = frontend.Diagnostics{{Message: err.Error()}}
	}
	return all
}

func toJSON(d *frontend.Diagnostic) jsonDiagnostic {
	out := jsonDiagnostic{jsonRange: rangeOf(d.Span.Origin()), Severity: "error", Message: d.Message, Notes: d.Notes, Help: d.Help}
	for span := d.Span; span.Expansion != nil; span = span.Expansion.Use {
		out.Expansions = append(out.Expansions, jsonExpansion{span.Expansion.Macro.Name, rangeOf(span)})
	}
	slices.Reverse(out.Expansions)
	return out
}

func rangeOf(span frontend.Span) (r jsonRange) {
	if span.Source != nil {
		r.File = span.Source.Name
		r.Line, r.Column = span.Position()
		span.Start = max(span.Start, span.End)
		r.EndLine, r.EndColumn = span.Position()
	}
	return r
}
