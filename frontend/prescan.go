package frontend

// This file is a pass over the tokens before they are parsed. Participle stops at its first error and
// recurses without limit, so it is given only the top-level forms that this pass finds well formed.
//
// The pass matches parentheses with a stack. It then steps from one top-level form to the next, and
// rejects any that has an invalid token, is unbalanced (balance.go), or is over a limit. In
//
//	(defconst a 1)
//	(defconst b (f #))
//	(defconst c 3)
//
// it reports the #, and a and c are still parsed.

import (
	"fmt"
	"slices"
	"strings"
)

// A prescan is the tokens of a file, divided into top-level forms.
type prescan struct {
	source     *Source
	tokens     []token
	closer     []int32 // for each (, the index of its ), or 0 if it has none
	wellFormed []tokenRange
	errors     Diagnostics
}

// A tokenRange is the tokens from first up to end.
type tokenRange struct{ first, end int }

func newPrescan(source *Source) *prescan {
	o := &prescan{source: source}
	s := scanner{text: source.Text, report: func(f lexError) {
		o.report(&Diagnostic{Span: source.span(f.start, f.end), Message: f.message, Help: f.help})
	}}
	for t := s.next(); t.kind != tokenEnd; t = s.next() {
		o.tokens = append(o.tokens, t)
	}
	o.pairParentheses()
	for i := 0; i < len(o.tokens); {
		i = o.topLevelForm(i)
	}
	slices.SortStableFunc(o.errors, comparePositions)
	return o
}

func (o *prescan) report(d *Diagnostic) {
	switch {
	case len(o.errors) < maxSyntaxErrors:
		o.errors = append(o.errors, d)
	case len(o.errors) == maxSyntaxErrors:
		o.errors = append(o.errors, &Diagnostic{
			Span:    d.Span,
			Message: fmt.Sprintf("more than %d syntax errors; the rest are not shown", maxSyntaxErrors),
		})
	}
}

func (o *prescan) pairParentheses() {
	o.closer = make([]int32, len(o.tokens))
	var open []int32
	for i, t := range o.tokens {
		switch {
		case t.kind == tokenOpen:
			open = append(open, int32(i))
		case t.kind == tokenClose && len(open) > 0:
			o.closer[open[len(open)-1]] = int32(i)
			open = open[:len(open)-1]
		case t.kind == tokenUnterminated:
			open = open[:0]
		}
	}
}

// topLevelForm examines the form that starts at token first, and returns where the next one starts.
func (o *prescan) topLevelForm(first int) int {
	operand := o.skip(first, tokenTilde)
	switch kind := o.tokens[operand].kind; {
	case kind == tokenClose:
		return o.recoverFromStray(operand)
	case kind == tokenOpen && o.closer[operand] == 0:
		return o.recoverFromUnclosed(operand)
	}
	form := tokenRange{first, o.skip(o.operandEnd(operand), tokenSelector)}
	invalid := slices.ContainsFunc(o.tokens[form.first:form.end], func(t token) bool { return t.invalid })
	if o.withinLimits(form) && !invalid {
		o.wellFormed = append(o.wellFormed, form)
	}
	return form.end
}

// signatureEnd returns where the body starts if the form is a defproc, and otherwise its end.
func (o *prescan) signatureEnd(form tokenRange) int {
	textOf := func(i int) string { return o.source.Text[o.tokens[i].start:o.tokens[i].end] }
	last := form.end - 1
	if o.tokens[form.first].kind != tokenOpen || o.tokens[last].kind != tokenClose || textOf(form.first+1) != "defproc" {
		return form.end
	}
	i := form.first + 1
	// The word defproc, the name, the formals and the result, and then each keyword with its value.
	for left := 4; i < last && (left > 0 || strings.HasSuffix(textOf(i), ":")); left-- {
		if left <= 0 {
			left = 2
		}
		i = o.skip(o.operandEnd(o.skip(i, tokenTilde)), tokenSelector)
	}
	return i
}

func (o *prescan) withinLimits(form tokenRange) bool {
	depths := []int{0} // of the lists that are open
	tildes := 0
	for i := form.first; i < form.end; i++ {
		switch kind := o.tokens[i].kind; kind {
		case tokenTilde:
			tildes++
		case tokenClose:
			depths = depths[:len(depths)-1]
		case tokenOpen, tokenAtom:
			end := o.operandEnd(i)
			depth := depths[len(depths)-1] + tildes + o.skip(end, tokenSelector) - end
			tildes = 0
			if kind == tokenOpen {
				depth++
				depths = append(depths, depth)
			}
			if depth > maxNesting {
				o.report(&Diagnostic{
					Span:    o.span(i),
					Message: fmt.Sprintf("this is nested more than %d levels deep", maxNesting),
					Help:    "move the inner part into a procedure of its own",
				})
				return false
			}
		}
	}
	if form.end-form.first > maxFormTokens {
		o.report(&Diagnostic{
			Span:    o.span(form.first),
			Message: fmt.Sprintf("this form is longer than the limit of %d tokens", maxFormTokens),
			Help:    "split it into several definitions",
		})
		return false
	}
	return true
}

// skip returns the index of the first token from i on that is not of the given kind.
func (o *prescan) skip(i int, kind tokenKind) int {
	for i < len(o.tokens) && o.tokens[i].kind == kind {
		i++
	}
	return i
}

// operandEnd returns the index after the atom or the closed list that starts at i.
func (o *prescan) operandEnd(i int) int {
	return max(i, int(o.closer[i])) + 1
}

func (o *prescan) span(i int) Span {
	return o.source.span(int(o.tokens[i].start), int(o.tokens[i].end))
}

// gapBefore returns the white space and comments before token i, or before the end of the file.
func (o *prescan) gapBefore(i int) string {
	gap := o.source.Text
	if i < len(o.tokens) {
		gap = gap[:o.tokens[i].start]
	}
	if i > 0 {
		gap = gap[o.tokens[i-1].end:]
	}
	return gap
}

// opensAtMargin reports whether token i is a ( in column 1.
func (o *prescan) opensAtMargin(i int) bool {
	before := strings.TrimRight(o.source.Text[:o.tokens[i].start], "\f")
	return o.tokens[i].kind == tokenOpen && (before == "" || strings.HasSuffix(before, "\n"))
}
