package frontend

import (
	"fmt"
	"strings"
)

// This file is error recovery for unbalanced parentheses. Indentation means nothing in a balanced
// file. In an unbalanced one it is the best evidence of what the author meant: definitions start in
// column 1, and items are indented under their list. So recovery resumes at the next ( in column 1,
// and blames the first list that is still open when the indentation leaves it. In
//
//	(defproc f () <integer>
//	  (g 1
//	  (h 2))
//
// counting finds the ( of defproc unmatched, but the error is given at (g, since (h is not indented under it.

// recoverFromUnclosed reports the top-level ( at first, which is never closed, and returns where
// the next definition seems to start.
func (o *prescan) recoverFromUnclosed(first int) int {
	end := first + 1
	for enclosedUntil := 0; end < len(o.tokens); end++ {
		if o.tokens[end].kind == tokenUnterminated {
			return end + 1 // already reported, and it has swallowed the missing parentheses
		}
		if o.opensAtMargin(end) && (end > enclosedUntil || strings.HasPrefix(o.source.Text[o.tokens[end].start:], "(def")) {
			break
		}
		enclosedUntil = max(enclosedUntil, int(o.closer[end]))
	}

	culprit, before, missing := o.likeliestUnclosed(tokenRange{first, end})
	if o.tokens[culprit].invalid {
		return end
	}
	line, _ := o.span(before - 1).Position()
	d := &Diagnostic{
		Span:    o.span(culprit),
		Message: "this ( is never closed",
		Help:    fmt.Sprintf("add the missing ), probably after the code on line %d", line),
	}
	if missing > 1 {
		d.Notes = []string{fmt.Sprintf("the definition lacks %d closing parentheses in all", missing)}
	}
	o.report(d)
	return end
}

// likeliestUnclosed picks the first list that the indentation ends while it is still open, or else
// the innermost that is open at the end. It also says before which token the ) belongs, and how
// many are missing.
func (o *prescan) likeliestUnclosed(form tokenRange) (culprit, before, missing int) {
	type list struct{ opener, margin int } // a line that starts at or left of margin is outside it
	var open []list
	indent, outdented := 1, false
	for i := form.first; i < form.end; i++ {
		kind := o.tokens[i].kind
		if i == form.first || strings.Contains(o.gapBefore(i), "\n") {
			indent = o.column(i)
			if n := len(open); n > 0 && !outdented && kind != tokenClose && indent > 1 && indent <= open[n-1].margin {
				culprit, before, outdented = open[n-1].opener, i, true
			}
		}
		switch {
		case kind == tokenOpen && i+1 < form.end && o.tokens[i+1].kind == tokenOpen && o.gapBefore(i+1) == "":
			open = append(open, list{i, max(indent, o.column(i))}) // formals and bindings line up; calls may hang
		case kind == tokenOpen:
			open = append(open, list{i, indent})
		case kind == tokenClose:
			open = open[:len(open)-1]
		}
	}
	if !outdented {
		culprit, before = open[len(open)-1].opener, form.end
	}
	return culprit, before, len(open)
}

// column returns the column of token i, taking leading tabs as eight wide.
func (o *prescan) column(i int) int {
	_, column := o.span(i).Position()
	_, start, _ := o.source.lineAt(int(o.tokens[i].start))
	lead := o.source.Text[start:min(int(o.tokens[i].start), start+runeStride)]
	return column + 7*(len(lead)-len(strings.TrimLeft(lead, "\t")))
}

// recoverFromStray reports the ) at stray, which closes nothing, and returns where the next
// definition seems to start.
func (o *prescan) recoverFromStray(stray int) int {
	d := &Diagnostic{Span: o.span(stray), Message: "this ) has no ( to close", Help: "delete it, or add the missing ("}

	// If a definition was closed too early, what looked like forms after it are the rest of its body.
	if i := o.lastDefinition(stray); i >= 0 && o.wellFormed[i].end < stray {
		d.Notes = []string{"the definition above already ended at " + o.span(o.wellFormed[i].end-1).String()}
		d.Help = "look for a ) too many, or a missing (, at or before that place"
		o.wellFormed = o.wellFormed[:i]
	}
	if !o.tokens[stray].invalid {
		o.report(d)
	}
	end := stray + 1
	for end < len(o.tokens) && !o.opensAtMargin(end) {
		end++
	}
	return end
}

// lastDefinition returns the index in o.wellFormed of the form in column 1 from which well-formed forms run
// without a break up to token end, or -1.
func (o *prescan) lastDefinition(end int) int {
	for i := len(o.wellFormed) - 1; i >= 0 && o.wellFormed[i].end == end; i-- {
		end = o.wellFormed[i].first
		if o.opensAtMargin(end) {
			return i
		}
	}
	return -1
}
