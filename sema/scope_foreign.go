package sema

import (
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
)

// This file recognises the syntax of Go and of other Lisps. A // comment or a call f(x) would cause an
// error for each of its words, so the first error explains the mistake and the rest are dropped.

// lispNames holds what a Lisp or Go programmer is likely to try first.
var lispNames = map[string]string{
	"let": "bind", "let*": "bind", "cond": "if, with elseif", "begin": "progn", "setf": "setq",
	"print": "writeln", "println": "writeln", "==": "=", "len": "length", "%": "rem, or mod",
	"for": "repeat, as in (repeat (step i 1 1 10) ...)", "loop": "repeat, or do", "switch": "case, or if with elseif",
}

// goTypeNames holds what a Go programmer is likely to try first.
var goTypeNames = map[string]string{
	"int": "<integer>", "int64": "<integer>", "uint64": "<word>", "bool": "<boolean>", "float": "<real>", "float64": "<real>", "any": "<object>",
}

// explainGoComment makes d, an error about n, say that n does not start a comment, if it looks as if it did.
func (r reporter) explainGoComment(d *frontend.Diagnostic, n *frontend.Node) bool {
	rest := n.Span.Source.Text[n.Span.Start:]
	end := "\n"
	if strings.HasPrefix(rest, "/*") && strings.Contains(rest, "*/") {
		end = "*/"
	} else if !strings.HasPrefix(rest, "//") {
		return false
	}
	comment, _, _ := strings.Cut(rest, end)
	d.Message, d.Help = rest[:2]+" does not start a comment", "a comment runs from ; to the end of the line"
	r.markForeign(d, n.Span.Start+len(comment)+len(strings.TrimSpace(end)))
	return true
}

// explainGoCall makes d, an error about the name n, say where the parenthesis goes, if it is in f(x).
func (r reporter) explainGoCall(d *frontend.Diagnostic, n *frontend.Node) bool {
	if !strings.HasPrefix(n.Span.Source.Text[n.Span.End:], "(") {
		return false
	}
	d.Help = "a call has its name inside the parentheses: (" + n.Text + " ...)"
	// The first argument would be taken for a procedure.
	r.markForeign(d, n.Span.End+len("(x"))
	return true
}

// A foreignSyntax is text in another language's syntax. It gets one error, at its start.
type foreignSyntax struct {
	cause *frontend.Diagnostic
	end   int
}

func (r reporter) markForeign(d *frontend.Diagnostic, end int) {
	if !r.isForeign(d.Span) {
		*r.foreign = foreignSyntax{d, end}
	}
}

// isForeign reports whether span lies in the foreign syntax that the last error was about.
func (r reporter) isForeign(span frontend.Span) bool {
	cause, reported := r.foreign.cause, *r.sink
	return len(reported) > 0 && reported[len(reported)-1] == cause &&
		span.Source == cause.Span.Source && cause.Span.Start < span.Start && span.Start < r.foreign.end
}
