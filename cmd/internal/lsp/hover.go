package lsp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema"
)

// maxOverloadsShown is how many procedures a hover shows of those that a call may mean.
const maxOverloadsShown = 8

func (s *server) hover(d *document, params documentParams) (any, error) {
	v, mentions := s.mentionsAt(d, params.Position)
	p := newPage(s.client.Capabilities.TextDocument.Hover.ContentFormat)
	offset, symbols := v.lines.offset(params.Position), symbolsOf(mentions)
	var span frontend.Span
	var values []sema.Knowledge
	if len(mentions) > 0 {
		span, values = mentions[0].Span, mentions[0].Values()
	}
	if slices.ContainsFunc(mentions, func(m *sema.Mention) bool { return summary(m.Values()) != summary(values) }) {
		values = nil // the uses of a macro differ
	}
	switch head := headAt(v.formAt(offset), offset); {
	case len(symbols) == 1:
		describeSymbol(p, symbols[0], values)
	case len(symbols) > 1:
		describeSeveral(p, symbols)
	case head != nil && forms[head.Text].shape != "":
		span = head.Span
		p.code(forms[head.Text].shape)
		p.prose(describeValues("The value", values))
		p.prose(forms[head.Text].doc)
	case len(values) > 0:
		p.code(summary(values))
		p.prose(describeValues("", values))
	}
	if p.blocks == nil {
		return nil, nil
	}
	return hover{p.content(), v.lines.rangeOf(span)}, nil
}

// headAt returns the name at offset if it heads a list within n, or else nil.
func headAt(n *frontend.Node, offset int) *frontend.Node {
	if n == nil {
		return nil
	}
	for i, item := range n.Items {
		if item.Span.Start <= offset && offset < item.Span.End {
			if i == 0 && n.Head() != "" {
				return item
			}
			return headAt(item, offset)
		}
	}
	return nil
}

func describeSymbol(p *page, symbol sema.Symbol, values []sema.Knowledge) {
	signature, subject := symbol.Signature, "The value"
	switch {
	case !isGlobal(symbol) && len(values) == 0:
		signature = symbol.Name
	case !isGlobal(symbol):
		signature, subject = "("+symbol.Name+" "+summary(values)+")", ""
	case symbol.Kind == sema.TypeSymbol:
		values = nil
	case symbol.Kind == sema.ProcSymbol, symbol.Kind == sema.SlotSymbol, symbol.Kind == sema.MacroSymbol:
		subject = "Here the result"
	}
	p.code(signature)
	p.prose(describeValues(subject, values))
	p.prose(docOf(symbol)...)
	p.prose(originOf(symbol))
}

func describeSeveral(p *page, symbols []sema.Symbol) {
	var lines []string
	for _, symbol := range symbols[:min(len(symbols), maxOverloadsShown)] {
		lines = append(lines, symbol.Signature)
	}
	if len(symbols) > maxOverloadsShown {
		lines = append(lines, fmt.Sprintf("; and %d more", len(symbols)-maxOverloadsShown))
	}
	p.code(strings.Join(lines, "\n"))
}

func docOf(symbol sema.Symbol) []string {
	if symbol.Span.Source == nil && builtins[symbol.Name] != "" {
		return []string{builtins[symbol.Name]}
	}
	return symbol.Doc
}

func originOf(symbol sema.Symbol) string {
	switch {
	case symbol.Owner == "":
		return ""
	case symbol.Kind == sema.SlotSymbol:
		return "A functional parameter of " + symbol.Owner + ": the exact type decides which procedure runs."
	case strings.HasPrefix(symbol.Owner, "<"):
		return fmt.Sprintf("A %s of %s.", symbol.Kind, symbol.Owner)
	}
	return fmt.Sprintf("A %s of the module %s.", symbol.Kind, symbol.Owner)
}

// summary writes the declared types as a signature would.
func summary(values []sema.Knowledge) string {
	var types []string
	for _, k := range values {
		if k.Objects != nil {
			k.Declared = "<= " + k.Objects.Declared
		}
		types = append(types, k.Declared)
	}
	if len(types) == 1 {
		return types[0]
	}
	return "(values " + strings.Join(types, " ") + ")"
}

// describeValues says what is known of the values. With no subject it leaves out their declared types.
func describeValues(subject string, values []sema.Knowledge) string {
	var sentences []string
	if subject != "" && len(values) == 1 && values[0].Objects != nil {
		sentences = append(sentences, subject+" is a type that restricts "+values[0].Objects.Declared+".")
	} else if subject != "" && len(values) > 0 {
		sentences = append(sentences, subject+" is declared "+summary(values)+".")
	}
	for i, k := range values {
		which := ""
		if len(values) > 1 {
			which = fmt.Sprintf(" of value %d", i+1)
		}
		if k.Objects != nil {
			k = *k.Objects
			sentences = append(sentences, describeExact("The type"+which, "that of", k))
		} else if k.Exact == "" && k.Sharing == nil {
			sentences = append(sentences, "No other variable is known to share the exact type"+which+".")
		} else {
			sentences = append(sentences, describeExact("The exact type"+which, "shared with", k))
		}
		if k.Also != nil {
			sentences = append(sentences, "Here the type"+which+" is also known to restrict "+listed(k.Also)+".")
		}
	}
	return strings.Join(slices.DeleteFunc(sentences, func(s string) bool { return s == "" }), " ")
}

func describeExact(subject, relation string, k sema.Knowledge) string {
	var facts []string
	if k.Exact != "" && k.Exact != k.Declared {
		facts = append(facts, k.Exact)
	}
	if k.Sharing != nil {
		facts = append(facts, relation+" "+listed(k.Sharing))
	}
	if facts == nil {
		return ""
	}
	return subject + " is " + strings.Join(facts, ", ") + "."
}

func listed(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
