package frontend

import (
	"fmt"
	"slices"
	"strings"
)

// An outline divides a file into top-level forms and reports the unsound ones. Participle stops at
// its first error and recurses without limit, so it is only given what has passed here.
type outline struct {
	source  *Source
	tokens  []token
	partner []int32 // for each (, the index of its ), or 0 if it has none
	sound   []extent
	errors  Diagnostics
}

// An extent is the tokens from first up to end.
type extent struct{ first, end int }

func newOutline(source *Source) *outline {
	o := &outline{source: source}
	s := scanner{text: source.Text, report: func(f flaw) {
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

func (o *outline) report(d *Diagnostic) {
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

func (o *outline) pairParentheses() {
	o.partner = make([]int32, len(o.tokens))
	var open []int32
	for i, t := range o.tokens {
		switch {
		case t.kind == tokenOpen:
			open = append(open, int32(i))
		case t.kind == tokenClose && len(open) > 0:
			o.partner[open[len(open)-1]] = int32(i)
			open = open[:len(open)-1]
		case t.kind == tokenUnended:
			open = open[:0]
		}
	}
}

// topLevelForm examines the form that starts at token first, and returns where the next one starts.
func (o *outline) topLevelForm(first int) int {
	operand := o.skip(first, tokenTilde)
	switch kind := o.tokens[operand].kind; {
	case kind == tokenClose:
		return o.recoverFromStray(operand)
	case kind == tokenOpen && o.partner[operand] == 0:
		return o.recoverFromUnclosed(operand)
	}
	form := extent{first, o.skip(o.operandEnd(operand), tokenSelector)}
	flawed := slices.ContainsFunc(o.tokens[form.first:form.end], func(t token) bool { return t.flawed })
	if o.withinLimits(form) && !flawed {
		o.sound = append(o.sound, form)
	}
	return form.end
}

// headingEnd returns where the body starts if the form is a defproc, and otherwise its end.
func (o *outline) headingEnd(form extent) int {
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

func (o *outline) withinLimits(form extent) bool {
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
func (o *outline) skip(i int, kind tokenKind) int {
	for i < len(o.tokens) && o.tokens[i].kind == kind {
		i++
	}
	return i
}

// operandEnd returns the index after the atom or the closed list that starts at i.
func (o *outline) operandEnd(i int) int {
	return max(i, int(o.partner[i])) + 1
}

func (o *outline) span(i int) Span {
	return o.source.span(int(o.tokens[i].start), int(o.tokens[i].end))
}

// gapBefore returns the white space and comments before token i, or before the end of the file.
func (o *outline) gapBefore(i int) string {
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
func (o *outline) opensAtMargin(i int) bool {
	before := strings.TrimRight(o.source.Text[:o.tokens[i].start], "\f")
	return o.tokens[i].kind == tokenOpen && (before == "" || strings.HasSuffix(before, "\n"))
}
