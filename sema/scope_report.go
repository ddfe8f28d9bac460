package sema

import (
	"fmt"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/sema/internal/explain"
	"github.com/newspeak-go/newspeak/sema/internal/solver"
)

// A reporter collects errors. Checking goes on after one, with an invalid type or expression in place
// of the faulty part, about which nothing more is said.
type reporter struct {
	sink    *frontend.Diagnostics
	foreign *foreignSyntax // the latest
}

func (r reporter) errorf(span frontend.Span, format string, args ...any) *frontend.Diagnostic {
	d := &frontend.Diagnostic{Span: span, Message: fmt.Sprintf(format, args...)}
	if !r.isForeign(span) {
		*r.sink = append(*r.sink, d)
	}
	return d
}

// suggest adds the likeliest meant name to an error, written by format, and reports whether there is one.
func suggest(d *frontend.Diagnostic, name string, known []string, format string) bool {
	best, ok := frontend.Suggest(name, known)
	if ok {
		d.Help = "did you mean " + fmt.Sprintf(format, best) + "?"
	}
	return ok
}

func (r reporter) checkpoint() int { return len(*r.sink) }

// rollBack forgets the errors since a checkpoint, and reports whether there were none.
func (r reporter) rollBack(checkpoint int) bool {
	clean := len(*r.sink) == checkpoint
	*r.sink = (*r.sink)[:checkpoint]
	return clean
}

func (r reporter) alreadyDefined(name *frontend.Node, what string, first frontend.Span) {
	r.errorf(name.Span, "%s is defined twice", what).Notes = []string{"the first is at " + first.Origin().String()}
}

func (r reporter) reportTooLarge(span frontend.Span) {
	r.errorf(span, "this type is too large: written out, it has more than %d parts", solver.MaxParts)
}

// abridged returns the errors with any huge types in them cut short. A help stays whole, since it may be code to paste.
func abridged(errors frontend.Diagnostics) frontend.Diagnostics {
	for _, d := range errors {
		d.Message, d.Notes = explain.Abridged(d.Message), mapped(d.Notes, explain.Abridged)
	}
	return errors
}
